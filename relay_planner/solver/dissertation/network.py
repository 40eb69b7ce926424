"""A problem as the dissertation's index sets: legs, drivers, and which leg may follow which."""

from functools import cached_property

import numpy as np

from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.solver.arrays import Flags, Ints


class Network:
    """Cities and trips are numbers here. Making one is cheap at any size, until `links` is read."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.legs = legs = legs_of(problem)
        cities = {city.name: number for number, city in enumerate(problem.cities)}
        self.homes = np.array([cities[driver.home] for driver in problem.drivers], np.int64)
        self.origins = np.array([cities[leg.origin] for leg in legs], np.int64)
        self.destinations = np.array([cities[leg.destination] for leg in legs], np.int64)
        self.departures = np.array([leg.departure for leg in legs], np.int64)
        self.arrivals = np.array([leg.arrival for leg in legs], np.int64)
        self.minutes = self.arrivals - self.departures
        self.trips = np.cumsum([leg.index == 0 for leg in legs], dtype=np.int64)
        self.unfinished = np.array([not leg.is_last for leg in legs], bool)
        self._leaving = [np.flatnonzero(self.origins == city) for city in cities.values()]

    def followers(self, leg: int) -> Ints:
        """The legs that leave where this one ends, at most `max_hold` early, and fit in a day with it."""
        rules, others = self.problem.rules, self._leaving[self.destinations[leg]]
        waits = self.departures[others] - self.arrivals[leg]
        work = self.minutes[leg] + np.maximum(waits, 0) + self.minutes[others]
        fits = work <= rules.regular_minutes + rules.max_overtime
        followers: Ints = others[(waits >= -rules.max_hold) & fits & (others != leg)]
        return followers

    def is_change(self, before: int | Ints, after: Ints) -> Flags:
        """Whether a link leaves an unfinished trip for another."""
        changes: Flags = self.unfinished[before] & (self.trips[before] != self.trips[after])
        return changes

    @cached_property
    def links(self) -> tuple[Ints, Ints]:
        """Each pair of a leg and one of its followers."""
        followers = [self.followers(leg) for leg in range(len(self.legs))]
        before = np.repeat(np.arange(len(followers)), [len(found) for found in followers])
        return before, np.concatenate([np.zeros(0, np.int64), *followers])
