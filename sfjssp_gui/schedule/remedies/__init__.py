"""Changes to the shop that might help a plan: which are worth a trial, and what came of the trials."""
