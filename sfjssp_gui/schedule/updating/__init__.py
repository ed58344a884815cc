"""Moves a plan on to a later moment: what it foresaw by then, the planner's corrections, and breakdowns."""
