"""For each uncovered leg, the changes that cover it with every other duty left as it is.

A remedy comes with the duties that it makes possible, so it needs no solve. No two remedies count on the same
driver, so any choice of them can be followed together.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from relay_planner.checking.checker import check
from relay_planner.checking.insertion import Insertions, breaches, breaches_alone, driving_on
from relay_planner.language import tr
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.model.rest_stops import may_need_rest_stops, place_rest_stops
from relay_planner.planning.advice.changes import AddDriver, AddRelayStop, Change, OpenCity
from relay_planner.planning.advice.relay_stops import RelayStops
from relay_planner.planning.replanning.past import find_past
from relay_planner.rules.duty import Step
from relay_planner.rules.nights_away import nights_left
from relay_planner.rules.relay_cities import stretch_at
from relay_planner.rules.span import first_departure
from relay_planner.rules.work import longest_aboard
from relay_planner.solver.result import Result
from relay_planner.values.clock import format_clock
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role
from relay_planner.values.records import Driver

#: Rules that allow less driving than this at a time are past helping by relay stops.
_SHORTEST_PART = 15


@dataclass(frozen=True, slots=True)
class Assignment:
    """Legs for a driver to add to his duty: one of the problem's, by id, or a new one."""

    driver: str | AddDriver
    legs: tuple[Leg, ...]


@dataclass(frozen=True, slots=True)
class Remedy:
    #: The uncovered legs that it covers.
    legs: tuple[Leg, ...]
    #: To the timetable and the cities. The turns speak of the legs as they are after these.
    changes: tuple[Change, ...]
    assignments: tuple[Assignment, ...]

    def describe(self) -> str:
        stops = [change for change in self.changes if isinstance(change, AddRelayStop)]
        added = [
            assignment.driver for assignment in self.assignments if isinstance(assignment.driver, AddDriver)
        ]
        sentences = [change.describe() for change in self.changes if change not in stops]
        if len(stops) > 1:
            places = ", ".join(f"{stop.city.name} ({format_clock(stop.time)})" for stop in stops)
            sentences.append(tr("Add relay stops in {places}.", places=places))
        elif stops:
            sentences.append(stops[0].describe())
        if len(added) > 1:
            sentences.append(
                tr("Add drivers in {cities}.", cities=", ".join(driver.home for driver in added))
            )
        elif added:
            sentences.append(added[0].describe())
        elif not self.changes:
            sentences.append(tr("Give it to driver {driver}.", driver=self.assignments[0].driver))
        if len(self.legs) > 1:
            sentences.append(tr("That covers {legs:,} legs.", legs=len(self.legs)))
        return " ".join(sentences)


def find_remedies(result: Result, now: int | None = None) -> Iterator[Remedy]:
    """In order of time. A leg has none if it is pinned, or if the rules allow next to no duty.

    `now` is the minute that a day under way has reached.
    """
    return _Finder(result, now).remedies() if result.report.uncovered else iter(())


def too_late(result: Result, now: int | None) -> frozenset[LegKey]:
    """The legs that are past, or that leave before a driver could sign on for them."""
    if now is None:
        return frozenset()
    return find_past(result.problem, result.plan, first_departure(result.problem.rules, now)).frozen


def helped_by_rest_stops(result: Result) -> list[Leg]:
    """The uncovered legs that `add_rest_stops` would cut into parts that a crew can do. It needs a solve."""
    rules = result.problem.rules
    if not result.report.uncovered or not may_need_rest_stops(rules):
        return []
    placed = place_rest_stops(result.problem)
    trips = set(placed.changed).difference(placed.too_long)
    legs = (item.leg for item in result.report.uncovered if item.leg.trip in trips)
    return [leg for leg in legs if breaches_alone(rules, [leg], 0)]


def changed(problem: Problem, remedies: Iterable[Remedy]) -> Problem:
    for remedy in remedies:
        for change in (*remedy.changes, *(assignment.driver for assignment in remedy.assignments)):
            problem = problem if isinstance(change, str) else change.apply(problem)
    return problem


def follow(result: Result, remedies: Sequence[Remedy]) -> Result:
    """The changed problem, with the plan that covers the remedies' legs too."""
    problem = changed(result.problem, remedies)
    by_trip: dict[str, list[Leg]] = defaultdict(list)
    for leg in legs_of(problem):
        by_trip[leg.trip].append(leg)

    def parts(leg: Leg, role: Role) -> list[DutyLeg]:
        """New stops renumber a trip's legs, but leave its times alone."""
        within = (part for part in by_trip[leg.trip] if leg.departure <= part.departure < leg.arrival)
        return [DutyLeg(part.trip, part.index, role) for part in within]

    duties: dict[str, list[DutyLeg]] = defaultdict(list)
    for duty in result.plan.duties:
        for item in duty.legs:
            crew = result.report.crews.get((item.trip, item.leg))
            duties[duty.driver] += parts(crew.leg, item.role) if crew else [item]
    new = iter(problem.drivers[len(result.problem.drivers) :])
    for assignment in (assignment for remedy in remedies for assignment in remedy.assignments):
        driver = assignment.driver if isinstance(assignment.driver, str) else next(new).id
        duties[driver] += [part for leg in assignment.legs for part in parts(leg, Role.DRIVE)]
    plan = Plan(tuple(Duty(driver, tuple(legs)) for driver, legs in duties.items()))
    return Result(problem=problem, plan=plan, report=check(problem, plan))


class _Finder:
    def __init__(self, result: Result, now: int | None) -> None:
        problem, report = result.problem, result.report
        self._rules, self._stops = problem.rules, RelayStops(problem)
        self._insertions = Insertions(problem, report.crews, report.timelines)
        # Whoever has signed off is not called back.
        self._taken = {t.driver.id for t in report.timelines if now is not None and t.end <= now}
        legs = [crew.leg for crew in report.crews.values()]
        pinned = {(i.trip, i.leg) for pin in problem.pins for i in pin.legs if i.role is Role.DRIVE}
        free = {item.leg.key for item in report.uncovered} - pinned - too_late(result, now)
        stretches = (
            stretch_at(legs, at, self._insertions.closed) for at, g in enumerate(legs) if g.key in free
        )
        whole = (stretch for stretch in stretches if all(leg.key in free for leg in stretch))
        #: The stretches that still have no remedy, by their first leg, in order of time.
        self._open: dict[LegKey, Sequence[Leg]] = {
            stretch[0].key: stretch for stretch in sorted(whole, key=lambda stretch: stretch[0].departure)
        }
        self._leaving: dict[str, list[Sequence[Leg]]] = defaultdict(list)
        for stretch in self._open.values():
            self._leaving[stretch[0].origin].append(stretch)

    def remedies(self) -> Iterator[Remedy]:
        for key in list(self._open):
            stretch = self._open.pop(key, None)
            if stretch and (remedy := self._staffed(stretch) or self._cut_up(stretch)):
                self._taken.update(
                    assignment.driver
                    for assignment in remedy.assignments
                    if isinstance(assignment.driver, str)
                )
                yield remedy

    def _staffed(self, stretch: Sequence[Leg]) -> Remedy | None:
        """One driver takes the stretch, and then as much more as he can."""
        driver, steps = next(self._insertions.takers(stretch, self._taken), (None, ()))
        newcomer = Driver("", stretch[0].origin)
        if driver is None and self._insertions.breaches(newcomer, (), stretch):
            return None
        legs = list(stretch)
        while more := self._onward(driver or newcomer, driving_on(steps, legs)):
            legs += self._open.pop(more[0].key)
        return Remedy(
            tuple(legs), (), (Assignment(driver.id if driver else AddDriver(newcomer.home), tuple(legs)),)
        )

    def _onward(self, driver: Driver, steps: Sequence[Step]) -> Sequence[Leg] | None:
        last, rules = steps[-1].leg, self._rules
        until = steps[0].leg.departure + longest_aboard(rules)
        later = [
            stretch
            for stretch in self._leaving[last.destination]
            if last.arrival <= stretch[0].departure and stretch[-1].arrival <= until
            if stretch[0].key in self._open
        ]
        # He stays on his coach if he can, and otherwise heads for home.
        later.sort(key=lambda s: (s[0].key != (last.trip, last.index + 1), s[-1].destination != driver.home))
        return next(
            (stretch for stretch in later if not self._insertions.breaches(driver, steps, stretch)), None
        )

    def _cut_up(self, stretch: Sequence[Leg]) -> Remedy | None:
        """Relays part a stretch that is too much for one driver."""
        rules, delay = self._rules, self._insertions.delays[stretch[0].key]
        changes: list[Change] = []
        pieces: list[list[Leg]] = []
        for leg in stretch:
            longest = self._longest(leg, delay)
            if longest < min(leg.minutes, _SHORTEST_PART):
                return None
            cuts = self._stops.cuts(leg, longest) if longest < leg.minutes else []
            changes += [AddRelayStop(leg.trip, city, leg.departure + at) for city, at in cuts]
            calls = [(leg.origin, 0), *((city.name, at) for city, at in cuts), (leg.destination, leg.minutes)]
            for (origin, start), (destination, end) in pairwise(calls):
                index = stretch[0].index + sum(map(len, pieces))
                times = leg.departure + start, leg.departure + end
                part = Leg(leg.trip, index, origin, destination, *times, leg.is_last and end == leg.minutes)
                if pieces and not start and not breaches_alone(rules, [*pieces[-1], part], delay):
                    pieces[-1].append(part)
                    continue
                if pieces and not start:
                    changes.append(OpenCity(origin))
                pieces.append([part])
        if not changes or not nights_left(rules):
            return None
        return Remedy(tuple(stretch), tuple(changes), tuple(self._turns(pieces, delay)))

    def _turns(self, pieces: Sequence[Sequence[Leg]], delay: int) -> Iterator[Assignment]:
        taken = self._taken | self._insertions.pinned
        for piece in pieces:
            steps, delays = driving_on((), piece), {leg.key: delay for leg in piece}
            idle = (d for d in self._insertions.idle[piece[0].origin] if d.id not in taken)
            if driver := next((d for d in idle if not breaches(self._rules, d, steps, delays, ())), None):
                taken.add(driver.id)
            yield Assignment(driver.id if driver else AddDriver(piece[0].origin), tuple(piece))

    def _longest(self, leg: Leg, delay: int) -> int:
        """The most minutes of the leg that one driver could do."""

        def is_too_long(minutes: int) -> bool:
            return bool(breaches_alone(self._rules, [replace(leg, arrival=leg.departure + minutes)], delay))

        return bisect_left(range(1, leg.minutes + 1), True, key=is_too_long)
