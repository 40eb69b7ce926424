"""Counts the work before a solve against its time limit."""


def seconds_left(limit: float, spent: float) -> float:
    """A limit that is out of range stays as it is, for the solve to refuse."""
    return limit - max(0.0, min(limit, spent))
