"""Each trip cut into the stints of those who drive it and ride on it."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from relay_planner.checking.report import Crew
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.index import Pick, PlanIndex


@dataclass(frozen=True, slots=True)
class Stint:
    """Consecutive legs with one driver in one role, or with no driver."""

    driver: str | None
    crews: tuple[Crew, ...]

    @property
    def is_uncovered(self) -> bool:
        return self.driver is None and self.crews[0].is_uncovered

    @property
    def is_second(self) -> bool:
        return self.driver is not None and self.driver == self.crews[0].second

    @property
    def start(self) -> int:
        return self.crews[0].departure

    @property
    def end(self) -> int:
        return self.crews[-1].arrival


def coach_rows(index: PlanIndex, shown: Shown) -> list[list[Crew]]:
    """The trips that pass, by line and then by departure."""
    return [
        crews
        for line in index.lines.values()
        for crews in by_departure([index.crews[trip] for trip in line.trips if shown.has_trip(trip)])
    ]


def by_departure(trips: list[list[Crew]]) -> list[list[Crew]]:
    return sorted(trips, key=lambda crews: crews[0].departure)


def wheel_stints(crews: Sequence[Crew]) -> list[Stint]:
    return [Stint(driver, tuple(run)) for driver, run in groupby(crews, lambda crew: crew.driver)]


def rider_lanes(crews: Sequence[Crew]) -> list[list[Stint]]:
    """A trip's second drivers in one lane, and then its rides in as few as keep them apart."""
    seconds = [Stint(who, tuple(run)) for who, run in groupby(crews, lambda crew: crew.second) if who]
    rides = []
    for rider in dict.fromkeys(rider for crew in crews for rider in crew.riders):
        for rides_here, run in groupby(crews, lambda crew: rider in crew.riders):  # noqa: B023
            if rides_here:
                rides.append(Stint(rider, tuple(run)))
    lanes: list[list[Stint]] = []
    for ride in sorted(rides, key=lambda ride: ride.start):
        if lane := next((lane for lane in lanes if lane[-1].end <= ride.start), None):
            lane.append(ride)
        else:
            lanes.append([ride])
    return [seconds, *lanes] if seconds else lanes


def step(trips: Sequence[Sequence[Crew]], pick: Pick, down: int, along: int) -> Pick:
    """Where the arrow keys lead: `down` so many trips, and `along` so many legs."""
    if not trips:
        return pick

    def holds(crew: Crew) -> bool:
        if pick.trip is None:
            return pick.driver is not None and crew.driver == pick.driver
        return crew.leg.trip == pick.trip and pick.leg in (None, crew.leg.index)

    found = ((row, at) for row, crews in enumerate(trips) for at, crew in enumerate(crews) if holds(crew))
    row, at = next(found, (None, 0))
    if row is None:
        return Pick.of(trips[-1 if down >= len(trips) else 0][0])
    if down:
        return Pick.of(trips[min(max(row + down, 0), len(trips) - 1)][0])
    if pick.leg is not None:
        at = min(max(at + along, 0), len(trips[row]) - 1)
    return Pick.of(trips[row][at])
