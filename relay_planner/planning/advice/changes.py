"""Changes to a problem, as values. Each applies to a day's problem and to the project that it came from."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from relay_planner.language import marked, tr
from relay_planner.model.edits import free_ids, shifted_stops
from relay_planner.model.following import split_legs
from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.values.clock import format_clock
from relay_planner.values.records import City, Driver, Stop, Trip


@dataclass(frozen=True, slots=True)
class AddDriver:
    """He comes last among the drivers."""

    home: str
    skills: tuple[str, ...] = ()

    def describe(self) -> str:
        if self.skills:
            return tr("Add a driver in {city}, with {skills}.", city=self.home, skills=", ".join(self.skills))
        return tr("Add a driver in {city}.", city=self.home)

    def apply(self, problem: Problem) -> Problem:
        new = Driver(next(free_ids(problem.drivers)), self.home, skills=self.skills)
        return replace(problem, drivers=(*problem.drivers, new))


@dataclass(frozen=True, slots=True)
class MoveDriver:
    driver: str
    old_home: str
    home: str

    def describe(self) -> str:
        return tr(
            "Move driver {driver}'s home from {old} to {new}.",
            driver=self.driver,
            old=self.old_home,
            new=self.home,
        )

    def apply(self, problem: Problem) -> Problem:
        drivers = (
            replace(d, home=self.home, starts_at=None) if d.id == self.driver else d for d in problem.drivers
        )
        return replace(problem, drivers=tuple(drivers))


@dataclass(frozen=True, slots=True)
class OpenCity:
    city: str

    def describe(self) -> str:
        return tr("Open {city} for relays.", city=self.city)

    def apply(self, problem: Problem) -> Problem:
        cities = (replace(city, relay=True) if city.name == self.city else city for city in problem.cities)
        return replace(problem, cities=tuple(cities))


@dataclass(frozen=True, slots=True)
class ShiftTrip:
    """The whole trip moves from its first `departure`. Estimated times stay estimates."""

    trip: str
    departure: int
    minutes: int

    def describe(self) -> str:
        old, new = format_clock(self.departure), format_clock(self.departure + self.minutes)
        if self.minutes > 0:
            return tr(
                "Run trip {trip} later by {minutes} min, at {new} instead of {old}.",
                trip=self.trip,
                minutes=self.minutes,
                new=new,
                old=old,
            )
        return tr(
            "Run trip {trip} earlier by {minutes} min, at {new} instead of {old}.",
            trip=self.trip,
            minutes=-self.minutes,
            new=new,
            old=old,
        )

    def apply(self, problem: Problem) -> Problem:
        return _with_stops(problem, self.trip, lambda trip: shifted_stops(trip, self.minutes))


@dataclass(frozen=True, slots=True)
class AddRelayStop:
    """Cuts in two the leg that is under way at `time`. Every published time stays."""

    trip: str
    city: City
    time: int

    def describe(self) -> str:
        return tr("Add a relay stop in {city} ({time}).", city=self.city.name, time=format_clock(self.time))

    def apply(self, problem: Problem) -> Problem:
        times = Travel(problem).stop_times(next(trip for trip in problem.trips if trip.id == self.trip))
        after = next(n for n, (arrive, _) in enumerate(times) if n and arrive and arrive > self.time)

        def cut(trip: Trip) -> tuple[Stop, ...]:
            # An arrival that was estimated from the stop before would now come out differently.
            beyond = replace(trip.stops[after], arrive=times[after].arrive)
            return (*trip.stops[:after], Stop(self.city.name, self.time), beyond, *trip.stops[after + 1 :])

        pins = tuple(split_legs(pin, {self.trip: [1] * (after - 1) + [2]}) for pin in problem.pins)
        is_known = any(city.name == self.city.name for city in problem.cities)
        cities = problem.cities if is_known else (*problem.cities, self.city)
        problem = replace(_with_stops(problem, self.trip, cut), cities=cities, pins=pins)
        return OpenCity(self.city.name).apply(problem)


@dataclass(frozen=True, slots=True)
class LengthenStop:
    """The stop that the coach reaches at `time` lasts `minutes`, which makes the rest `extra` later."""

    trip: str
    city: str
    time: int
    minutes: int
    extra: int

    def describe(self) -> str:
        text = marked("Stop {minutes} min in {city} ({time}), and run {extra} min later from there.")
        return tr(text, minutes=self.minutes, city=self.city, time=format_clock(self.time), extra=self.extra)

    def apply(self, problem: Problem) -> Problem:
        def longer(trip: Trip) -> tuple[Stop, ...]:
            at = [time.arrive for time in Travel(problem).stop_times(trip)].index(self.time, 1)
            stop = replace(trip.stops[at], depart=self.time + self.minutes)
            return (*trip.stops[:at], stop, *shifted_stops(trip, self.extra)[at + 1 :])

        return _with_stops(problem, self.trip, longer)


@dataclass(frozen=True, slots=True)
class AddSecondDriver:
    trip: str

    def describe(self) -> str:
        return tr("Give trip {trip} a crew of two.", trip=self.trip)

    def apply(self, problem: Problem) -> Problem:
        trips = (replace(trip, crew=2) if trip.id == self.trip else trip for trip in problem.trips)
        return replace(problem, trips=tuple(trips))


Change = AddDriver | MoveDriver | OpenCity | ShiftTrip | AddRelayStop | LengthenStop | AddSecondDriver


def _with_stops(problem: Problem, trip: str, stops: Callable[[Trip], tuple[Stop, ...]]) -> Problem:
    trips = (replace(each, stops=stops(each)) if each.id == trip else each for each in problem.trips)
    return replace(problem, trips=tuple(trips))
