"""How long work on a file says how far it is."""

from collections.abc import Callable

#: Told the share of the work that is done, from 0 to 1. It may raise to cancel.
Progress = Callable[[float], None]


def no_progress(done: float) -> None:
    """For a caller that shows none."""
