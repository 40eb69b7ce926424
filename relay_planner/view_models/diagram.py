"""Which coaches and cities a time-distance diagram has: those of a line, or of one driver's day."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import groupby

from relay_planner.checking.report import Crew
from relay_planner.language import tr
from relay_planner.values.leg import Leg
from relay_planner.view_models.axis import city_axis
from relay_planner.view_models.coaches import by_departure
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.index import PlanIndex


@dataclass(frozen=True, slots=True)
class Diagram:
    title: str
    #: From the top, with their minutes from it.
    cities: dict[str, float]
    #: Runs of consecutive legs of one trip, by departure.
    coaches: list[list[Crew]]
    #: Legs of other lines between these cities that the same drivers come from or go on to.
    others: list[Crew]
    start: int
    end: int


def shown_lines(index: PlanIndex, shown: Shown) -> list[str]:
    return [line.name for line in index.lines.values() if any(map(shown.has_trip, line.trips))]


def busiest_line(index: PlanIndex, names: Iterable[str]) -> str | None:
    """The one with most relays, and then most legs."""
    relays = Counter(index.line_of[relay.leg.trip] for relay in index.report.relays)
    legs = Counter(index.line_of[trip] for trip, _ in index.report.crews)
    return max(names, key=lambda name: (relays[name], legs[name]), default=None)


def line_diagram(index: PlanIndex, shown: Shown, name: str) -> Diagram:
    """The line must have a trip that is shown."""
    coaches = by_departure([index.crews[trip] for trip in index.lines[name].trips if shown.has_trip(trip)])
    cities = city_axis([crew.leg for crew in crews] for crews in coaches)
    drivers = dict.fromkeys(d for crews in coaches for crew in crews for d in crew.aboard)
    others = {
        crew.leg.key: crew
        for driver in drivers
        for crew in index.aboard(driver)
        if index.line_of[crew.leg.trip] != name
        and shown.has_trip(crew.leg.trip)
        and {crew.leg.origin, crew.leg.destination} <= cities.keys()
    }
    end = max(crews[-1].arrival for crews in coaches)
    return Diagram(
        tr("Line {line}", line=name), cities, coaches, list(others.values()), coaches[0][0].departure, end
    )


def day_diagram(index: PlanIndex, driver: str) -> Diagram:
    """His legs, and one more of each coach on either side, to show who brings it and who takes it on."""
    timeline, own = index.timelines[driver], index.aboard(driver)
    near = {(crew.leg.trip, crew.leg.index + step) for crew in own for step in (-1, 0, 1)}
    coaches = by_departure(
        [
            list(run)
            for trip in dict.fromkeys(crew.leg.trip for crew in own)
            for is_near, run in groupby(index.crews[trip], lambda crew: crew.leg.key in near)
            if is_near
        ]
    )
    ways = (
        [Leg("", 0, s.city, s.destination, s.start, s.end + 1, True)] for s in timeline.segments if s.transfer
    )
    cities = city_axis([*([crew.leg for crew in crews] for crews in coaches), *ways])
    start = min(timeline.start, coaches[0][0].departure)
    end = max(timeline.end, *(crews[-1].arrival for crews in coaches))
    return Diagram(tr("Day of driver {driver}", driver=index.label(driver)), cities, coaches, [], start, end)
