"""Trips gathered into lines."""

from collections import defaultdict
from dataclasses import dataclass

from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.values.records import Trip
from relay_planner.view_models.order import natural_key


@dataclass(frozen=True, slots=True)
class Line:
    name: str
    trips: tuple[str, ...]


def city_label(name: str) -> str:
    """A bare number would pass for a driver or a count."""
    return tr("City {name}", name=name) if name.isdigit() else name


def lines_of(problem: Problem) -> dict[str, Line]:
    """By name, in order. Trips that name no line make one with the others between the same two ends."""
    trips: dict[str, list[str]] = defaultdict(list)
    for trip in problem.trips:
        trips[trip.line or _ends(trip)].append(trip.id)
    names = sorted(trips, key=lambda name: (natural_key(name), name))
    return {name: Line(name, tuple(trips[name])) for name in names}


def _ends(trip: Trip) -> str:
    first, last = sorted((trip.stops[0].city, trip.stops[-1].city))
    if first == last:
        turn = trip.stops[len(trip.stops) // 2].city
        return tr("{city} and back, by {turn}", city=city_label(first), turn=city_label(turn))
    return f"{city_label(first)} – {city_label(last)}"
