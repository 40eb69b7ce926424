"""What an edit would cost and break, by checking only the part of the day that it touches."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import pairwise

from relay_planner.checking.checker import Checker
from relay_planner.model.problem import Problem
from relay_planner.planning.manual_edits.moves import Change, Legs, Moves, endings_of
from relay_planner.rules.violations import Violation
from relay_planner.values.plan import Duty, DutyLeg, Plan


@dataclass(frozen=True, slots=True)
class Outcome:
    """The rise in cost and in uncovered legs. Pins are not judged, since they follow an edit."""

    cost: float
    uncovered: int
    #: Those that the plan did not have, and any that remain in the duties that change.
    violations: tuple[Violation, ...]


def _links(duty: Legs) -> set[tuple[DutyLeg | None, DutyLeg]]:
    """Each leg with the one before it, which is all that a leg's crew and hold depend on."""
    return {(before, item) for before, item in pairwise((None, *duty)) if item}


class Trial:
    def __init__(self, moves: Moves) -> None:
        self._moves = moves
        problem, report = moves.result.problem, moves.result.report
        self._endings = endings_of(moves.result.plan)
        self._trips = {trip.id: trip for trip in problem.trips}
        self._cities = {city.name: city for city in problem.cities}
        self._rank = {driver: row for row, driver in enumerate(moves.drivers)}
        self._aboard: dict[str, set[str]] = defaultdict(set)
        for driver in moves.drivers:
            for item in moves.duty(driver):
                self._aboard[item.trip].add(driver)
        self._holders: dict[str, set[str]] = defaultdict(set)
        for hold in report.holds:
            self._holders[hold.leg.trip].add(hold.driver)
        self._times = defaultdict(list)
        for time in problem.travel_times:
            self._times[time.origin].append(time)

    def outcome(self, change: Change) -> Outcome:
        """The part's edge is judged wrongly, but alike before and after, so the difference is true."""
        drivers = sorted(self._involved(change), key=self._rank.__getitem__)
        plan = Plan(tuple(Duty(d, self._moves.duty(d), ends_at=self._endings.get(d)) for d in drivers))
        edited = self._moves.apply(plan, change)
        endings = {*endings_of(plan).values(), *endings_of(edited).values()}
        checker = Checker(self._part(drivers, change, endings & self._cities.keys()))
        before, after = checker.check(plan), checker.check(edited)
        known = set(before.violations)
        return Outcome(
            round(after.cost - before.cost, 6),
            len(after.uncovered) - len(before.uncovered),
            tuple(v for v in after.violations if v not in known or v.driver in change),
        )

    def _involved(self, change: Change) -> set[str]:
        """Those aboard a trip whose crew or delay may change, and those who hold any of their coaches."""
        duty = self._moves.duty
        altered = {i.trip for driver, legs in change.items() for _, i in _links(legs) ^ _links(duty(driver))}
        affected = set(change).union(*(self._aboard[trip] for trip in altered))
        return affected.union(*(self._holders[item.trip] for driver in affected for item in duty(driver)))

    def _part(self, ids: list[str], change: Change, endings: set[str]) -> Problem:
        drivers = tuple(self._moves.drivers[id] for id in ids)
        duties = (*map(self._moves.duty, ids), *change.values())
        trips = tuple(self._trips[id] for id in sorted({item.trip for legs in duties for item in legs}))
        names = endings | {stop.city for trip in trips for stop in trip.stops}
        names |= {name for driver in drivers for name in (driver.home, driver.start_city)}
        problem = self._moves.result.problem
        return replace(
            problem,
            cities=tuple(self._cities[name] for name in names),
            travel_times=tuple(t for name in names for t in self._times[name] if t.destination in names),
            transfers=tuple(t for t in problem.transfers if t.origin in names and t.destination in names),
            stopping_places=(),
            drivers=drivers,
            trips=trips,
            pins=(),
        )
