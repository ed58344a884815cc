"""Internal. The Shop page: an editable table for every sheet."""
