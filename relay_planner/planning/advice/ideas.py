"""The changes that are worth a solve, ranked by the solver's prices.

Each kind of change loosens the problem everywhere at once: a driver at every base, every city open, every
connection and every day a little longer. A duty that then pays at today's prices shows where it matters.
"""

import itertools
import math
import threading
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from relay_planner.model.conditions import Conditions
from relay_planner.model.edits import free_ids
from relay_planner.model.hiring import hiring_cities, skills_needed
from relay_planner.model.problem import Problem
from relay_planner.model.rest_stop_names import is_invented
from relay_planner.planning.advice.changes import AddDriver, Change, MoveDriver, OpenCity, ShiftTrip
from relay_planner.planning.replanning.past import find_past
from relay_planner.rules.connections import earliest_connection
from relay_planner.rules.duty import Step
from relay_planner.rules.relay_cities import may_board, may_leave
from relay_planner.rules.span import span_of
from relay_planner.rules.work import excess_work
from relay_planner.solver.price_finding import find_prices
from relay_planner.solver.prices import ImprovingColumn, Prices
from relay_planner.solver.result import Result
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver

#: Trips move by at most so many minutes, in steps that look right in a timetable.
MOST_SHIFT, _SHIFT_STEP = 15, 5
_MOST_OF_A_KIND = 10


@dataclass(frozen=True, slots=True)
class Idea:
    change: Change
    #: What the prices promise, which may be far more than a plan gains.
    estimate: float
    #: Where in the day it would be felt.
    legs: tuple[Leg, ...]


def find_ideas(
    result: Result, seconds: float, stop: threading.Event | None = None, now: int | None = None
) -> list[Idea]:
    """The best of each kind take turns, so that a short search tries every kind."""
    prices = find_prices(result.problem, loosened(result.problem), seconds, stop)
    return ideas_from(result, prices, now) if prices else []


def loosened(problem: Problem) -> list[Problem]:
    rules, ids = problem.rules, free_ids(problem.drivers)
    calls = dict.fromkeys(stop.city for trip in problem.trips for stop in trip.stops[:-1])
    conditions, skills = Conditions(problem), skills_needed(problem)
    allowed = hiring_cities(problem)
    homes = [city for city in calls if city in allowed]
    homes += [h for h in allowed if h not in calls and any(conditions.reaches(h, city) for city in calls)]
    opened = (city if is_invented(city) else replace(city, relay=True) for city in problem.cities)
    return [
        replace(problem, drivers=tuple(Driver(next(ids), city, skills=skills) for city in homes)),
        replace(problem, cities=tuple(opened)),
        replace(problem, rules=replace(rules, max_hold=rules.max_hold + MOST_SHIFT)),
        replace(problem, rules=replace(rules, max_overtime=rules.max_overtime + MOST_SHIFT)),
    ]


def ideas_from(result: Result, prices: Prices, now: int | None = None) -> list[Idea]:
    def best(ideas: Iterable[Idea]) -> list[Idea]:
        return _best(ideas if now is None else _still_possible(ideas, result, now))

    staffed, opened, held, longer = prices.columns
    added = best(Idea(_driver_for(b), b.gain, b.legs) for b in staffed)
    kinds = [
        added,
        best(_moves(result, prices, added)),
        best(_insertions(result.problem, opened)),
        best(_shifts(result, [*held, *longer])),
    ]
    rounds = (filter(None, ideas) for ideas in itertools.zip_longest(*kinds))
    return [idea for ideas in rounds for idea in sorted(ideas, key=lambda idea: -idea.estimate)]


def _driver_for(column: ImprovingColumn) -> AddDriver:
    return AddDriver(column.home, tuple(sorted({skill for leg in column.legs for skill in leg.needs})))


def _steps(column: ImprovingColumn) -> list[Step]:
    return [Step(leg, Role.DRIVE, before) for before, leg in pairwise((None, *column.legs)) if leg]


def _still_possible(ideas: Iterable[Idea], result: Result, now: int) -> Iterator[Idea]:
    """A trip that has left stays where it is, and nobody moves house in the middle of the day."""
    frozen = find_past(result.problem, result.plan, now).frozen
    for idea in ideas:
        change = idea.change
        has_left = isinstance(change, ShiftTrip) and (
            (change.trip, 0) in frozen or change.departure + change.minutes < now
        )
        if not (has_left or isinstance(change, MoveDriver) or all(leg.key in frozen for leg in idea.legs)):
            yield idea


def _best(ideas: Iterable[Idea]) -> list[Idea]:
    best: dict[Change, Idea] = {}
    for idea in sorted(ideas, key=lambda idea: -idea.estimate):
        best.setdefault(idea.change, idea)
    return [idea for idea in best.values() if idea.estimate > 0][:_MOST_OF_A_KIND]


def _moves(result: Result, prices: Prices, added: Sequence[Idea]) -> Iterator[Idea]:
    """Each city that wants a driver gets the one who is least missed."""
    problem = result.problem
    working = {timeline.driver.id for timeline in result.report.timelines}
    pinned = {pin.driver for pin in problem.pins}
    movable = [d for d in problem.drivers if not d.off and d.start_city == d.home and d.id not in pinned]

    def loss(driver: Driver) -> tuple[bool, bool, float]:
        is_limited = driver.available_from is not None or driver.available_until is not None
        return driver.id in working, is_limited, prices.drivers.get(driver.id, 0.0)

    for idea in added:
        assert isinstance(idea.change, AddDriver)
        city, skills = idea.change.home, set(idea.change.skills)
        if driver := min(
            (d for d in movable if d.home != city and skills <= set(d.skills)), key=loss, default=None
        ):
            change = MoveDriver(driver.id, driver.home, city)
            yield Idea(change, idea.estimate - prices.drivers.get(driver.id, 0.0), idea.legs)


def _insertions(problem: Problem, columns: Sequence[ImprovingColumn]) -> Iterator[Idea]:
    closed = problem.closed_cities
    for column in columns:
        steps = _steps(column)
        boarded = [step.leg for step in steps if not step.is_stay]
        left = [*filter(None, (step.changed_from for step in steps)), column.legs[-1]]
        cities = [leg.origin for leg in boarded if not may_board(leg, closed)]
        cities += [leg.destination for leg in left if not may_leave(leg, closed)]
        for city in (needed := dict.fromkeys(cities)):
            yield Idea(OpenCity(city), column.gain / len(needed), column.legs)


def _shifts(result: Result, columns: Sequence[ImprovingColumn]) -> Iterator[Idea]:
    rules, crews = result.problem.rules, result.report.crews

    def nearer(later: Leg, earlier: Leg, minutes: int, column: ImprovingColumn) -> Iterator[Idea]:
        """Either the one trip runs later, or the other earlier."""
        minutes = _SHIFT_STEP * math.ceil(minutes / _SHIFT_STEP)
        if 0 < minutes <= MOST_SHIFT and later.trip != earlier.trip:
            for trip, shift in ((later.trip, minutes), (earlier.trip, -minutes)):
                if (departure := crews[trip, 0].leg.departure) + shift >= 0:
                    # Of two that promise the same, the smaller shift comes first.
                    yield Idea(ShiftTrip(trip, departure, shift), column.gain - minutes / 100, column.legs)

    for column in columns:
        first, last = column.legs[0], column.legs[-1]
        yield from nearer(
            first, last, excess_work(rules, span_of(rules, last.arrival - first.departure)), column
        )
        for step in _steps(column):
            if left := step.changed_from:
                missed = earliest_connection(rules, left.arrival) - step.leg.departure
                yield from nearer(step.leg, left, missed, column)
