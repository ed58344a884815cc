"""The eight formulations: their variables, the thesis's constraints, the shop-floor rules and the goals."""
