"""Trips cut into timed legs."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import groupby

from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel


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
    def key(self) -> tuple[str, int]:
        return self.trip, self.index


def legs_of(problem: Problem) -> list[Leg]:
    """Every leg of a problem that has no faults, trip by trip and in order."""
    travel = Travel(problem)
    legs = []
    for trip in problem.trips:
        times = travel.stop_times(trip)
        for index in range(len(times) - 1):
            departure, arrival = times[index].depart, times[index + 1].arrive
            assert departure is not None and arrival is not None
            origin, destination = trip.stops[index].city, trip.stops[index + 1].city
            legs.append(Leg(trip.id, index, origin, destination, departure, arrival, index == len(times) - 2))
    return legs


def consecutive(legs: Iterable[Leg]) -> Iterator[list[Leg]]:
    """The legs in runs, each of those that follow one another in a trip."""
    for _, run in groupby(enumerate(legs), lambda item: (item[1].trip, item[1].index - item[0])):
        yield [leg for _, leg in run]
