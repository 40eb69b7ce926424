"""Finds crews for uncovered legs among the free drivers and new ones, and prices them as a remedy."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from relay_planner.checking.duty import best_ending
from relay_planner.checking.insertion import Insertions, Turn
from relay_planner.language import tr
from relay_planner.model.conditions import Conditions
from relay_planner.model.hiring import hiring_cities
from relay_planner.planning.advice.changes import AddDriver, AddRelayStop, Change
from relay_planner.reporting.summary import format_cost
from relay_planner.rules.costs import duty_costs
from relay_planner.rules.duty import Step
from relay_planner.rules.relay_cities import stretches_of
from relay_planner.solver.result import Result
from relay_planner.values.clock import format_clock
from relay_planner.values.leg import Leg
from relay_planner.values.records import Driver


@dataclass(frozen=True, slots=True)
class Assignment:
    """Legs for a driver to add to his duty: one of the problem's, by id, or a new one."""

    driver: str | AddDriver
    steps: tuple[Step, ...]


@dataclass(frozen=True, slots=True)
class Remedy:
    #: The uncovered legs that it covers.
    legs: tuple[Leg, ...]
    #: To the timetable and the cities. The assignments speak of the legs as they are after these.
    changes: tuple[Change, ...]
    assignments: tuple[Assignment, ...]
    #: What it adds to the plan's cost.
    cost: float = field(default=0.0, kw_only=True)
    #: Dearer remedies for the same trip, the cheapest first. Follow one in its place, and no other with it.
    alternatives: tuple["Remedy", ...] = field(default=(), kw_only=True)

    def describe(self) -> str:
        stops = [change for change in self.changes if isinstance(change, AddRelayStop)]
        drivers = [assignment.driver for assignment in self.assignments]
        added = [driver for driver in drivers if isinstance(driver, AddDriver)]
        known = [driver for driver in drivers if isinstance(driver, str)]
        sentences = [change.describe() for change in self.changes if change not in stops]
        if len(stops) > 1:
            places = ", ".join(f"{stop.city.name} ({format_clock(stop.time)})" for stop in stops)
            sentences.append(tr("Add relay stops in {places}.", places=places))
        elif stops:
            sentences.append(stops[0].describe())
        if len(added) > 1:
            sentences.append(tr("Add drivers in {cities}.", cities=", ".join(d.home for d in added)))
        elif added:
            sentences.append(added[0].describe())
        elif len(known) > 1 and not self.changes:
            sentences.append(tr("Give it to drivers {drivers}.", drivers=", ".join(known)))
        elif not self.changes:
            sentences.append(tr("Give it to driver {driver}.", driver=known[0]))
        if len(self.legs) > 1:
            sentences.append(tr("That covers {legs:,} legs.", legs=len(self.legs)))
        if self.changes:
            sentences.append(tr("It costs {cost}.", cost=format_cost(self.cost)))
        return " ".join(sentences)


class Staffing:
    def __init__(self, result: Result) -> None:
        report = result.report
        self.insertions = Insertions(Conditions(result.problem), report.crews, report.timelines)
        #: The drivers that remedies already count on.
        self.taken: set[str] = set()
        self._paid = {timeline.driver.id: timeline.costs.total for timeline in report.timelines}

    def turns(self, legs: Sequence[Leg], insertions: Insertions | None = None) -> list[Turn]:
        """Crews for all these legs of one trip, or else none. `insertions` are those of a changed problem."""
        insertions = insertions or self.insertions
        conditions, skills = insertions.conditions, tuple(sorted(legs[0].needs))
        stretches = stretches_of(legs, conditions.closed)
        allowed = set(hiring_cities(conditions.problem))

        def newcomers(city: str) -> list[Driver]:
            return [Driver("", home, skills=skills) for home in insertions.near(city) if home in allowed]

        turns = insertions.relay_crews(stretches, self.taken, newcomers)
        return turns if sum(len(turn.legs) for turn in turns) == len(legs) else []

    def remedy(
        self,
        covered: Sequence[Leg],
        changes: Sequence[Change],
        turns: Sequence[Turn],
        insertions: Insertions | None = None,
    ) -> Remedy:
        insertions = insertions or self.insertions
        conditions, assignments, cost = insertions.conditions, [], 0.0
        for crew, legs in turns:
            for seat, candidate in enumerate(crew):
                driver, steps = candidate.driver, insertions.with_legs(candidate, legs, seat)
                duty = best_ending(conditions, driver, steps, insertions.delays)
                before = self._paid.get(driver.id, conditions.idle_costs(driver).total)
                cost += duty_costs(conditions.rules_of(driver), duty).total - before
                who = driver.id or AddDriver(driver.home, driver.skills)
                assignments.append(Assignment(who, tuple(steps[len(candidate.steps) :])))
        return Remedy(tuple(covered), tuple(changes), tuple(assignments), cost=round(cost, 6))
