"""Internal. The course of one solve."""
