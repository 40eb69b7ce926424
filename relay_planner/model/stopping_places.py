"""Puts each line's stopping places into all its trips that pass them."""

from collections import defaultdict
from collections.abc import Container
from dataclasses import replace
from typing import NamedTuple

from relay_planner.model.calling import Caller
from relay_planner.model.following import carry_pins
from relay_planner.model.problem import Problem
from relay_planner.values.records import StoppingPlace


class Calling(NamedTuple):
    problem: Problem
    #: How many stops were added or made longer, and in which trips.
    stops: int = 0
    changed: tuple[str, ...] = ()
    unplaced: tuple[StoppingPlace, ...] = ()


def call_at_stopping_places(problem: Problem, too_long: Container[str]) -> Calling:
    """Given times are kept. A trip that gains a stop loses its invented ones, which may no longer be due.

    A place with no line serves the trips that have invented stops, or are `too_long` to go without.
    """
    by_line: dict[str, list[StoppingPlace]] = defaultdict(list)
    for place in problem.stopping_places:
        by_line[place.line].append(place)
    if not by_line:
        return Calling(problem)
    caller, trips, changed, stops = Caller(problem), [], [], 0
    unplaced = dict.fromkeys(place for place in problem.stopping_places if place.line)
    for trip in problem.trips:
        bare = caller.without_invented(trip)
        needs_stops = trip.id in too_long or len(bare.stops) < len(trip.stops)
        places = [*by_line[trip.line] * bool(trip.line), *by_line[""] * needs_stops]
        new, added = caller.calling_at(bare, places) if places and not trip.ride_only else (trip, 0)
        for place in places:
            if any(stop.city == place.city for stop in new.stops):
                unplaced.pop(place, None)
        trips.append(new if added else trip)
        changed += [trip.id] * bool(added)
        stops += added
    if not changed:
        return Calling(problem, unplaced=tuple(unplaced))
    used = {stop.city for trip in trips for stop in trip.stops} | {d.home for d in problem.drivers}
    dropped = {stop.city for trip in problem.trips for stop in trip.stops} - used
    cities = tuple(city for city in problem.cities if city.name not in dropped)
    after, _ = carry_pins(problem, replace(problem, trips=tuple(trips), cities=cities))
    return Calling(after, stops, tuple(changed), tuple(unplaced))
