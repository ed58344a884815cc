"""Fits a new order into a plan: as soon as harms no other order, and as a rush order."""
