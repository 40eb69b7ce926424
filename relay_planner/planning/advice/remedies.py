"""For each uncovered leg, the changes that cover it with every other duty left as it is.

A remedy comes with the duties that it makes possible, so it needs no solve. No two remedies count on the same
driver, so any choice of them can be followed together.
"""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from relay_planner.checking.checker import Checker
from relay_planner.checking.endings import with_best_endings
from relay_planner.checking.insertion import Candidate, breaches_alone
from relay_planner.model.conditions import Conditions
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.model.rest_stops import may_need_rest_stops, place_rest_stops
from relay_planner.planning.advice.staffing import Remedy, Staffing
from relay_planner.planning.advice.trip_changes import TripChanges
from relay_planner.planning.manual_edits.moves import endings_of
from relay_planner.planning.replanning.past import find_past
from relay_planner.rules.relay_cities import stretches_of
from relay_planner.rules.span import first_departure
from relay_planner.rules.work import longest_aboard
from relay_planner.solver.result import Result
from relay_planner.values.leg import Leg, LegKey, consecutive
from relay_planner.values.plan import Duty, DutyLeg, Plan, Role


def find_remedies(result: Result, now: int | None = None) -> Iterator[Remedy]:
    """In order of time. A leg has none if it is pinned, or if nobody could be had for it.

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
    legs, conditions = (
        (u.leg for u in result.report.uncovered if u.leg.trip in trips),
        Conditions(result.problem),
    )
    return [leg for leg in legs if breaches_alone(conditions, [leg], 0)]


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
    endings, busy = endings_of(result.plan), set()
    for assignment in (assignment for remedy in remedies for assignment in remedy.assignments):
        busy.add(driver := assignment.driver if isinstance(assignment.driver, str) else next(new).id)
        duties[driver] += [part for step in assignment.steps for part in parts(step.leg, step.role)]
    plan = Plan(
        tuple(Duty(driver, tuple(legs), ends_at=endings.get(driver)) for driver, legs in duties.items())
    )
    checker = Checker(problem)
    if checker.conditions.has_transfers:
        plan = with_best_endings(checker.conditions, checker.check(plan).crews, plan, busy)
    return Result(problem=problem, plan=plan, report=checker.check(plan))


class _Finder:
    def __init__(self, result: Result, now: int | None) -> None:
        problem, report = result.problem, result.report
        self._rules, self._staffing = problem.rules, Staffing(result)
        self._options = TripChanges(problem, self._staffing)
        # Whoever has signed off is not called back.
        self._staffing.taken.update(t.driver.id for t in report.timelines if now is not None and t.end <= now)
        pinned = {(i.trip, i.leg) for pin in problem.pins for i in pin.legs if i.role is not Role.RIDE}
        free = {item.leg.key for item in report.uncovered} - pinned - too_late(result, now)
        legs = [crew.leg for crew in report.crews.values()]
        runs = consecutive(legs) if self._rules.whole_trips else stretches_of(legs, problem.closed_cities)
        whole = sorted(
            (run for run in runs if all(leg.key in free for leg in run)), key=lambda r: r[0].departure
        )
        #: What must be covered as one and still has no remedy, by its first leg, in order of time.
        self._open: dict[LegKey, Sequence[Leg]] = {run[0].key: run for run in whole}
        self._leaving: dict[str, list[Sequence[Leg]]] = defaultdict(list)
        for run in whole:
            self._leaving[run[0].origin].append(run)

    def remedies(self) -> Iterator[Remedy]:
        for key in list(self._open):
            run = self._open.pop(key, None)
            if run and (remedy := self._staffed(run) or self._changed(run)):
                drivers = (assignment.driver for assignment in remedy.assignments)
                self._staffing.taken.update(driver for driver in drivers if isinstance(driver, str))
                for leg in remedy.legs:
                    self._open.pop(leg.key, None)
                yield remedy

    def _staffed(self, run: Sequence[Leg]) -> Remedy | None:
        """With no change to the timetable. A lone driver then takes as much more as he can."""
        if not (turns := self._staffing.turns(run)):
            return None
        covered, (crew, legs) = list(run), turns[-1]
        while len(crew) == 1 and (more := self._onward(crew[0], legs)):
            covered += self._open.pop(more[0].key)
            legs += more
        return self._staffing.remedy(covered, (), turns)

    def _onward(self, candidate: Candidate, legs: Sequence[Leg]) -> Sequence[Leg] | None:
        insertions, driver, last = self._staffing.insertions, candidate.driver, legs[-1]
        steps = insertions.with_legs(candidate, legs)
        until = steps[0].leg.departure + longest_aboard(insertions.conditions.rules_of(driver))
        later = [
            run
            for run in self._leaving[last.destination]
            if last.arrival <= run[0].departure and run[-1].arrival <= until
            if run[0].key in self._open and run[0].crew == 1
        ]
        # He stays on his coach if he can, and otherwise heads for home.
        later.sort(key=lambda r: (r[0].key != (last.trip, last.index + 1), r[-1].destination != driver.home))
        return next((run for run in later if not insertions.breaches(Candidate(driver, steps), run)), None)

    def _changed(self, run: Sequence[Leg]) -> Remedy | None:
        rest = list(run)
        while more := self._open.get((rest[-1].trip, rest[-1].index + 1)):
            rest += more
        found = sorted(self._options.remedies(run, rest), key=lambda remedy: remedy.cost)
        return replace(found[0], alternatives=tuple(found[1:])) if found else None
