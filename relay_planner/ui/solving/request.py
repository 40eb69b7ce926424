"""What the user asks of a solve."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Effort:
    """A solve ends within `gap` (a fraction) of the best cost, or after `seconds`."""

    name: str
    gap: float
    seconds: float
    meaning: str


QUICK = Effort("Quick", 0.01, 15, "Stops within 1% of the best possible cost, or after 15 seconds")
GOOD = Effort("Good", 0.001, 120, "Stops within 0.1% of the best possible cost, or after 2 minutes")
PROVE = Effort("Prove", 0, 3600, "Goes on until the plan is proven the best, for up to an hour")
EFFORTS = (QUICK, GOOD, PROVE)


@dataclass(frozen=True, slots=True)
class Request:
    effort: Effort
    engine: str
    solver: str
    #: Cities that get as many new drivers as are worth having.
    homes: tuple[str, ...] = ()
