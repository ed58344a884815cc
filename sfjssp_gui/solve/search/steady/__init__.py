"""Re-planning that stays close to the earlier plan."""
