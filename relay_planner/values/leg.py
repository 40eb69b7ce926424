"""A trip between two neighbouring stops."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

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

    @property
    def minutes(self) -> int:
        return self.arrival - self.departure

    @property
    def key(self) -> LegKey:
        return self.trip, self.index


def consecutive(legs: Iterable[Leg]) -> Iterator[list[Leg]]:
    """The legs in runs, each of those that follow one another in a trip."""
    for _, run in groupby(enumerate(legs), lambda item: (item[1].trip, item[1].index - item[0])):
        yield [leg for _, leg in run]
