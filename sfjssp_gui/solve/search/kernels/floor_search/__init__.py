"""Internal. Anneals a stretch of a plan, timed by the shop-floor rules."""
