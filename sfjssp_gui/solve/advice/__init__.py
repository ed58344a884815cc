"""Tries changes to a shop, and ranks them against the unchanged shop."""
