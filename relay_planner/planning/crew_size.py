"""Finds how many drivers each city needs.

The solve is given more drivers than it could use, and the idle ones are then taken away. An idle driver at
home costs nothing, so every plan of the smaller problem is a plan of the larger one at the same cost. Bounds
proven for the larger therefore hold for the problem that is returned.
"""

import math
import threading
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from typing import TypedDict, Unpack

from relay_planner.checking.checker import check
from relay_planner.checking.duty import may_take
from relay_planner.checking.report import Timeline
from relay_planner.language import marked, tr, tr_count
from relay_planner.model.conditions import Conditions
from relay_planner.model.edits import free_ids
from relay_planner.model.hiring import hiring_cities, skills_needed
from relay_planner.model.legs import legs_of
from relay_planner.model.problem import Problem
from relay_planner.model.validation import validate
from relay_planner.rules.crew import most_aboard
from relay_planner.rules.relay_cities import may_board
from relay_planner.solver.result import Progress, Result, SolverError
from relay_planner.solver.supervisor import solve
from relay_planner.values.faults import Fault, InputError, unknown
from relay_planner.values.plan import Plan, Role
from relay_planner.values.records import Driver


class _SolveArguments(TypedDict, total=False):
    time_limit: float
    gap: float
    iterations: int | None
    threads: int | None
    seed: int
    engine: str
    solver: str
    stop: threading.Event | None


def possible_homes(problem: Problem) -> list[str]:
    """Where drivers may be hired and could start a duty. Raises InputError if the problem has faults."""
    useful = _useful_drivers(problem)
    return [city.name for city in problem.cities if city.name in useful]


def size_crew(
    problem: Problem,
    cities: Collection[str] | None = None,
    *,
    on_progress: Callable[[Progress], None] | None = None,
    **arguments: Unpack[_SolveArguments],
) -> Result:
    """Solves with as many new drivers as are worth having in `cities`, by default all the possible homes.

    The result's `problem` has the existing drivers and then the new ones, as has each result that reaches
    `on_progress`. The other arguments and the errors are those of `solve`.
    """
    useful = _useful_drivers(problem)
    names = [city.name for city in problem.cities]
    if faults := [Fault("", unknown(tr("city"), name, names)) for name in cities or () if name not in names]:
        raise InputError(faults)
    allowed = hiring_cities(problem)
    if any(city.base for city in problem.cities) and (
        others := [n for n in cities or () if n not in allowed]
    ):
        text = marked("“{city}” is not a base, and drivers are hired only in the bases: {bases}")
        raise InputError(Fault("", tr(text, city=name, bases=", ".join(allowed))) for name in others)
    homes = [name for name in names if name in useful and (cities is None or name in cities)]
    ids = free_ids(problem.drivers)
    skills = skills_needed(problem)
    spare = [Driver(next(ids), home, skills=skills) for home in homes for _ in range(useful[home])]
    trimmer = _Trimmer(problem, homes)

    def relay(progress: Progress) -> None:
        if on_progress:
            on_progress(replace(progress, best=progress.best and trimmer.trim(progress.best)))

    try:
        staffed = replace(problem, drivers=(*problem.drivers, *spare))
        result = trimmer.trim(solve(staffed, on_progress=relay if on_progress else None, **arguments))
    except SolverError as error:
        error.best = error.best and trimmer.trim(error.best)
        raise
    return replace(result, notices=(*result.notices, _notice(result.problem.drivers[len(problem.drivers) :])))


def _useful_drivers(problem: Problem) -> dict[str, int]:
    """The most that could start in each city: one for each seat within reach, and each must work a leg."""
    validate(problem)
    legs, closed = legs_of(problem), problem.closed_cities
    conditions, places, seats = Conditions(problem), sum(leg.crew for leg in legs), Counter[str]()
    for leg in legs:
        if may_board(leg, closed):
            seats[leg.origin] += places if leg.ride_only else most_aboard(problem.rules, leg.crew)
    useful = {
        home: min(places, sum(n for city, n in seats.items() if conditions.reaches(home, city)))
        for home in hiring_cities(problem)
    }
    return {home: count for home, count in useful.items() if count}


def _notice(added: Sequence[Driver]) -> str:
    if not added:
        return tr("No drivers were added.")
    homes = Counter(driver.home for driver in added).most_common()
    places = ", ".join(tr("{count} in {city}", count=n, city=home) for home, n in homes)
    return tr_count(
        "Added {count:,} driver: {places}.", "Added {count:,} drivers: {places}.", len(added), places=places
    )


def _hired(id: str, duty: Timeline) -> Driver:
    """With the skills that this duty needs, and no more."""
    needs = {skill for step in duty.facts.steps if step.role is not Role.RIDE for skill in step.leg.needs}
    return Driver(id, duty.driver.home, skills=tuple(sorted(needs)))


class _Trimmer:
    """Restates a result for the given problem plus only the new drivers who work."""

    def __init__(self, problem: Problem, homes: Sequence[str]) -> None:
        self._problem, self._homes = problem, homes
        self._last: tuple[Plan, Result] | None = None

    def trim(self, result: Result) -> Result:
        # The window redraws when the report is a new object, so each plan is restated only once.
        if self._last is None or self._last[0] is not result.plan:
            self._last = result.plan, self._restated(result)
        known = self._last[1]
        return replace(result, problem=known.problem, plan=known.plan, report=known.report)

    def _restated(self, result: Result) -> Result:
        ids = free_ids(self._problem.drivers)
        added: list[Driver] = []
        successor: dict[str, str] = {}
        pinned = {pin.driver for pin in self._problem.pins}

        def is_free_in(home: str, driver: Driver) -> bool:
            is_usual = not driver.contract and driver.id not in pinned
            return is_usual and driver.home == driver.start_city == home

        for home in self._homes:
            drivers = [driver for driver in self._problem.drivers if is_free_in(home, driver)]
            duties = [duty for duty in result.report.timelines if is_free_in(home, duty.driver)]
            for duty, driver in _share_out(Conditions(result.problem), duties, drivers):
                if driver is None:
                    added.append(driver := _hired(next(ids), duty))
                successor[duty.driver.id] = driver.id
        problem = replace(self._problem, drivers=(*self._problem.drivers, *added))
        plan = Plan(
            tuple(replace(d, driver=successor.get(d.driver, d.driver)) for d in result.plan.duties if d.legs)
        )
        return Result(problem=problem, plan=plan, report=check(problem, plan))


def _share_out(
    conditions: Conditions, duties: list[Timeline], drivers: list[Driver]
) -> Iterator[tuple[Timeline, Driver | None]]:
    """Gives as many duties as it can to existing drivers, who cost the solver the same as new ones."""

    def until(driver: Driver) -> float:
        return math.inf if driver.available_until is None else driver.available_until

    # Whoever is in for one duty is in for all later ones, so it is best to use up those who leave first.
    idle = sorted(drivers, key=lambda driver: (until(driver), len(driver.skills)))
    for duty in sorted(duties, key=lambda duty: (not _hired("", duty).skills, duty.start)):
        position = next((n for n, driver in enumerate(idle) if may_take(conditions, driver, duty)), None)
        yield duty, None if position is None else idle.pop(position)
