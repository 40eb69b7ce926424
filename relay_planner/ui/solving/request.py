"""What the user asks of a solve."""

from dataclasses import dataclass

from relay_planner.language import marked, tr


@dataclass(frozen=True, slots=True)
class Effort:
    """A solve ends within `gap` (a fraction) of the best cost, or after `seconds`."""

    #: The English name, which the settings keep.
    key: str
    gap: float
    seconds: float
    about: str

    @property
    def name(self) -> str:
        return tr(self.key)

    @property
    def meaning(self) -> str:
        return tr(self.about)


QUICK = Effort(
    marked("Quick"), 0.01, 15, marked("Stops within 1% of the best possible cost, or after 15 seconds")
)
GOOD = Effort(
    marked("Good"), 0.001, 120, marked("Stops within 0.1% of the best possible cost, or after 2 minutes")
)
PROVE = Effort(
    marked("Prove"), 0, 3600, marked("Goes on until the plan is proven the best, for up to an hour")
)
EFFORTS = (QUICK, GOOD, PROVE)


@dataclass(frozen=True, slots=True)
class Request:
    effort: Effort
    engine: str
    solver: str
    #: Cities that get as many new drivers as are worth having.
    homes: tuple[str, ...] = ()
