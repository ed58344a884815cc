"""The error of a solve."""


class SolveError(Exception):
    """The solve cannot run as asked. The message says why, in a planner's words."""
