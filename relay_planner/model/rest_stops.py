"""Puts the breaks and the meal that the rules need into long legs, as stops closed to relays.

Whoever is aboard must stay from one relay city to the next, so each such stretch is treated as a whole.
"""

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from fractions import Fraction

from relay_planner.model.calling import room_at
from relay_planner.model.following import split_legs
from relay_planner.model.problem import Problem
from relay_planner.model.rest_spacing import CutLeg, Road, driving_over, misses_meal, space_stops, span_over
from relay_planner.model.rest_stop_names import names_for
from relay_planner.model.stopping_places import Calling, call_at_stopping_places
from relay_planner.model.travel import StopTimes, Travel, point_between
from relay_planner.rules.breaks import longest_stint
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.crew import most_aboard
from relay_planner.rules.daily_driving import most_driving
from relay_planner.rules.pauses import is_pause
from relay_planner.rules.work import excess_work
from relay_planner.values.clock import MAX_MINUTES
from relay_planner.values.plan import Role
from relay_planner.values.records import City, Stop, StoppingPlace, Trip

#: Places are named to the nearest eighth of the way or so, which lets trips of other lengths share them.
_FINEST = 8


@dataclass(frozen=True, slots=True)
class RestStops:
    """A problem with its rest stops, and the trips, by id, that got some or are still in trouble."""

    problem: Problem
    stops: int
    changed: tuple[str, ...]
    #: Even with rest stops, these are too long for a crew between two relay cities.
    too_long: tuple[str, ...]
    #: These have a leg of unknown length, which was left alone.
    untimed: tuple[str, ...]
    #: Those of `changed` that got a listed stopping place.
    listed: tuple[str, ...] = field(default=(), kw_only=True)
    #: The stopping places that lie on the way of none of their line's trips.
    unplaced: tuple[StoppingPlace, ...] = field(default=(), kw_only=True)


def add_rest_stops(problem: Problem) -> Problem:
    """The problem with its lines' stopping places and the stops still due, or the same object if none are.

    Given times are kept, and pins follow their legs. A plan made before no longer fits the trips that change.
    """
    return place_rest_stops(problem).problem


def place_rest_stops(problem: Problem) -> RestStops:
    """`add_rest_stops`, with an account of what it did."""
    listed = _with_listed(problem)
    problem = listed.problem
    placer = _Placer(problem)
    trips = tuple(map(placer.trip, problem.trips))
    if placer.parts:
        pins = tuple(split_legs(pin, placer.parts) for pin in problem.pins)
        problem = replace(problem, trips=trips, cities=(*problem.cities, *placer.added), pins=pins)
    stops = sum(sum(parts) - len(parts) for parts in placer.parts.values())
    changed = tuple(dict.fromkeys((*listed.changed, *placer.parts)))
    troubles = tuple(placer.too_long), tuple(placer.untimed)
    return RestStops(
        problem, stops + listed.stops, changed, *troubles, listed=listed.changed, unplaced=listed.unplaced
    )


def _with_listed(problem: Problem) -> Calling:
    """A leg that is cut at one place may pass nearer to another, so this goes on until none is added."""
    listed = Calling(problem)
    while True:
        trial = _Placer(listed.problem)
        for trip in listed.problem.trips if any(not place.line for place in problem.stopping_places) else ():
            trial.trip(trip)
        more = call_at_stopping_places(listed.problem, {*trial.parts, *trial.too_long})
        changed = tuple(dict.fromkeys((*listed.changed, *more.changed)))
        listed = more._replace(stops=listed.stops + more.stops, changed=changed)
        if not more.changed:
            return listed


def trips_lacking_rest_stops(problem: Problem) -> int:
    """How many trips `add_rest_stops` would change. It costs nothing under rules that ask for no stops."""
    may_lack = may_need_rest_stops(problem.rules) or problem.stopping_places
    return len(place_rest_stops(problem).changed) if may_lack else 0


def may_need_rest_stops(rules: Rules) -> bool:
    """For a pause, or to hand the wheel to a rider."""
    return rules.has_pauses or math.isfinite(most_driving(rules))


def _fits_a_day(rules: Rules, legs: Sequence[CutLeg], crew: int) -> bool:
    can_share = driving_over(legs) <= most_driving(rules) * most_aboard(rules, crew)
    return can_share and excess_work(rules, span_over(rules, legs), crew) <= 0


def _two_might_manage(rules: Rules, legs: Sequence[CutLeg], crew: int) -> bool:
    """Whether drivers who take turns might do the stretch as it stands."""
    longest = max(drive for leg in legs for drive in leg.drives)
    if longest > min(longest_stint(rules), most_driving(rules)):
        return False
    has_meal = is_pause(rules, Role.SECOND if crew == 2 else Role.RIDE) or not misses_meal(rules, legs)
    return len(legs) > 1 and most_aboard(rules, crew) > 1 and has_meal and _fits_a_day(rules, legs, crew)


class _Placer:
    def __init__(self, problem: Problem) -> None:
        self.rules, self.travel = problem.rules, Travel(problem)
        self.cities = {city.name: city for city in problem.cities}
        self.closed = problem.closed_cities
        self.added: list[City] = []
        #: The two stops that each new place lies between.
        self.sites: dict[str, set[str]] = {}
        #: For each trip that changes, how many legs each of its legs has become.
        self.parts: dict[str, list[int]] = {}
        self.too_long: dict[str, None] = {}
        self.untimed: dict[str, None] = {}

    def trip(self, trip: Trip) -> Trip:
        parts: list[int] = []
        first, times = 0, self.travel.stop_times(trip)
        while first < len(trip.stops) - 1 and not trip.ride_only:
            inner = itertools.takewhile(lambda stop: stop.city in self.closed, trip.stops[first + 1 : -1])
            last = first + 1 + len(list(inner))
            legs = self.stretch(trip, times, first, last)
            counts = [len(leg.drives) for leg in legs] if legs else [1] * (last - first)
            if legs and max(counts) > 1:
                stops = self.stops(trip.stops[first : last + 1], times[first].depart or 0, legs)
                trip = replace(trip, stops=(*trip.stops[: first + 1], *stops, *trip.stops[last + 1 :]))
                times = self.travel.stop_times(trip)
            parts += counts
            first += sum(counts)
        if sum(parts) > len(parts):
            self.parts[trip.id] = parts
        return trip

    def stretch(
        self, trip: Trip, times: Sequence[StopTimes], first: int, last: int
    ) -> Sequence[CutLeg] | None:
        roads = []
        for index in range(first + 1, last + 1):
            stop, start, (arrive, depart) = trip.stops[index], times[index - 1].depart, times[index]
            if start is None or arrive is None or depart is None or not start < arrive <= depart:
                self.untimed[trip.id] = None
                return None
            # Capped, so that trips which differ only in their hour share one cached answer.
            room = min(room_at(self.rules, self.travel, self.closed, trip, index), MAX_MINUTES // 2)
            dwell = depart - arrive if index < last else 0
            roads.append(Road(arrive - start, dwell, room, stop.arrive is not None, stop.depart is not None))
        legs = space_stops(self.rules, tuple(roads), trip.crew)
        if legs is None or not _fits_a_day(self.rules, legs, trip.crew):
            # Stops that overfill the day must not spoil what two drivers could do without them.
            if _two_might_manage(
                self.rules, [CutLeg((road.minutes,), (), road.dwell) for road in roads], trip.crew
            ):
                return None
            self.too_long[trip.id] = None
        return legs

    def stops(self, old: Sequence[Stop], clock: int, legs: Sequence[CutLeg]) -> Iterator[Stop]:
        """The stretch after its first stop. A leg that is cut gets its arrival written out."""
        total, driven = driving_over(legs), 0
        finest = max(_FINEST, sum(len(leg.drives) for leg in legs))
        passed = {stop.city for stop in old}
        for (origin, destination), leg in zip(itertools.pairwise(old), legs, strict=True):
            for done, drive, pause in zip(
                itertools.accumulate(leg.drives), leg.drives, leg.pauses, strict=False
            ):
                share = Fraction(driven + done, total)
                names = names_for(old[0].city, old[-1].city, share, finest)
                # A place that was added in another language is still the same place.
                name = next((name for name in names if name in self.closed), names[0])
                name = self.place(name, origin.city, destination.city, done / sum(leg.drives), passed)
                passed.add(name)
                yield Stop(name, clock + drive, clock + drive + pause)
                clock += drive + pause
            clock += leg.drives[-1]
            yield replace(destination, arrive=clock) if leg.pauses else destination
            clock += leg.dwell
            driven += sum(leg.drives)

    def place(self, stem: str, origin: str, destination: str, share: float, passed: set[str]) -> str:
        """The closed place of this name on this road, which is added if there is none."""
        road, name = {origin, destination}, stem
        for number in itertools.count(2):
            if name not in self.cities:
                break
            if name in self.closed and name not in passed and self.sites.get(name, road) == road:
                return name
            name = f"{stem} ({number})"
        ends = [self.cities.get(end, City(end)) for end in (origin, destination)]
        lat, lon = point_between(ends[0], ends[1], share) or (None, None)
        self.cities[name], self.sites[name] = City(name, lat, lon, relay=False, lodging=False), road
        self.closed.add(name)
        self.added.append(self.cities[name])
        return name
