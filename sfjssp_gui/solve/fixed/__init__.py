"""Internal. What a solve may not change: pins, the past and hand edits."""
