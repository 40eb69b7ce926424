"""Trips cut into timed legs."""

from typing import Any

from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.values.leg import Leg


def legs_of(problem: Problem) -> list[Leg]:
    """Every leg of a problem that has no faults, trip by trip and in order."""
    travel = Travel(problem)
    legs = []
    for trip in problem.trips:
        times = travel.stop_times(trip)
        shared: dict[str, Any] = {"vehicle": trip.vehicle, "needs": frozenset(trip.needs), "crew": trip.crew}
        if trip.ride_only:
            shared = {"vehicle": trip.vehicle, "crew": 0, "fare": trip.fare}
        others = {each.leg: each for each in trip.shared}
        for index in range(len(times) - 1):
            if others or trip.other_day:
                shared |= {"other_day": trip.other_day, "shared": others.get(index)}
            departure, arrival = times[index].depart, times[index + 1].arrive
            assert departure is not None and arrival is not None
            origin, destination = trip.stops[index].city, trip.stops[index + 1].city
            is_last = index == len(times) - 2
            legs.append(Leg(trip.id, index, origin, destination, departure, arrival, is_last, **shared))
    return legs
