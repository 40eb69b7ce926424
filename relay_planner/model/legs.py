"""Trips cut into timed legs."""

from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.values.leg import Leg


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
