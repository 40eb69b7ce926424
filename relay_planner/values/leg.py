"""A trip between two neighbouring stops."""

from collections.abc import Iterable, Iterator
from dataclasses import KW_ONLY, dataclass
from itertools import groupby

from relay_planner.values.records import SharedLeg

#: A trip's id, and the leg's number in it.
LegKey = tuple[str, int]


@dataclass(frozen=True, slots=True)
class Leg:
    """A trip between two neighbouring stops, at its scheduled times."""

    trip: str
    index: int
    origin: str
    destination: str
    departure: int
    arrival: int
    is_last: bool
    _: KW_ONLY
    #: These are its trip's. A leg that is only ridden has a crew of 0, and only such a leg has a fare.
    vehicle: str = ""
    needs: frozenset[str] = frozenset()
    crew: int = 1
    fare: float | None = None
    #: In one date of a roster: whether its trip is another day's, and who is aboard from other dates.
    other_day: bool = False
    shared: SharedLeg | None = None

    @property
    def ride_only(self) -> bool:
        return self.crew == 0

    @property
    def needs_cover(self) -> bool:
        """Whether it counts as uncovered unless this plan gives it a driver."""
        return not (self.ride_only or self.other_day or (self.shared and self.shared.drivers))

    @property
    def minutes(self) -> int:
        return self.arrival - self.departure

    @property
    def key(self) -> LegKey:
        return self.trip, self.index


@dataclass(frozen=True, slots=True)
class TransferLeg:
    """A transfer in one direction, with its price."""

    origin: str
    destination: str
    minutes: int
    cost: float


def consecutive(legs: Iterable[Leg]) -> Iterator[list[Leg]]:
    """The legs in runs, each of those that follow one another in a trip."""
    for _, run in groupby(enumerate(legs), lambda item: (item[1].trip, item[1].index - item[0])):
        yield [leg for _, leg in run]
