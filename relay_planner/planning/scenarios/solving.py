"""Solves scenarios one at a time, and puts each plan where it belongs."""

import threading
from collections.abc import Callable, Iterable, Sequence
from dataclasses import asdict, dataclass, replace
from functools import reduce
from typing import TypeVar

from relay_planner.checking.checker import check
from relay_planner.checking.rotations import check_rotations
from relay_planner.model.patterns import RestPattern
from relay_planner.planning.crew_size import size_crew
from relay_planner.planning.rotations.planner import plan_rotations, require_engine
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.scenarios.savings import follow_ups
from relay_planner.planning.scenarios.scenario import Scenario, members, studies
from relay_planner.solver.options import DEFAULT_TIME_LIMIT
from relay_planner.solver.result import Progress, Result, Status, StoppedBy, checked_bound
from relay_planner.solver.supervisor import solve

_Solved = TypeVar("_Solved", Result, RotationResult)


@dataclass(frozen=True, slots=True, kw_only=True)
class Search:
    """The arguments of `solve`, for each scenario alike."""

    time_limit: float = DEFAULT_TIME_LIMIT
    gap: float = 0.0
    iterations: int | None = None
    threads: int | None = None
    seed: int = 0
    engine: str = "auto"
    solver: str = "auto"


def is_settled(scenario: Scenario) -> bool:
    """Whether there is nothing that a solve could add."""
    return bool(scenario.unreadable or (scenario.outcome and scenario.outcome.status is Status.OPTIMAL))


def solve_scenario(
    scenario: Scenario,
    search: Search,
    others: Iterable[Scenario] = (),
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> Scenario:
    """The scenario with the best plan known, which is never worse than the one it had.

    A solve that ends short of the proof also tries the plans of `others`, so that a looser rule does not look
    costlier by bad luck. Raises what `solve` raises.
    """
    if scenario.pattern:
        return _solve_rotations(scenario, scenario.pattern, search, others, on_progress, stop)
    solver: Callable[..., Result] = size_crew if scenario.sizes_crew else solve
    result = solver(scenario.planned, **asdict(search), on_progress=on_progress, stop=stop)
    if result.stopped_by is StoppedBy.USER and not result.plan.duties:
        return scenario
    solved = replace(scenario, result=_better(result, scenario.result) if scenario.result else result)
    for other in others:
        if not (stop and stop.is_set()):
            solved = borrowing(solved, other)
    return solved


def _solve_rotations(
    scenario: Scenario,
    pattern: RestPattern,
    search: Search,
    others: Iterable[Scenario],
    on_progress: Callable[[Progress], None] | None,
    stop: threading.Event | None,
) -> Scenario:
    limits, old = asdict(search), scenario.rotations
    require_engine(limits.pop("engine"))
    found = plan_rotations(scenario.problem, pattern=pattern, **limits, on_progress=on_progress, stop=stop)
    if found.stopped_by is StoppedBy.USER:
        return (
            replace(scenario, rotations=_better(found, old) if old else found)
            if found.rotations
            else scenario
        )
    return reduce(borrowing, others, replace(scenario, rotations=_better(found, old) if old else found))


def borrowing(scenario: Scenario, other: Scenario) -> Scenario:
    """The scenario with the other's plan, if by its own rules that is legal and better than its own."""
    if (ours := scenario.rotations) and (theirs := other.rotations) and scenario.pattern == other.pattern:
        if (
            ours.status is Status.OPTIMAL
            or not (report := check_rotations(scenario.problem, theirs.rotations)).legal
        ):
            return scenario
        taken = replace(ours, report=report, lower_bound=None, uncovered_bound=0)
        return replace(scenario, rotations=_better(taken, ours))
    own, problem = scenario.result, scenario.planned
    if own is None or other.result is None or own.status is Status.OPTIMAL:
        return scenario
    if scenario.sizes_crew:
        # Only in its own study are another's drivers its own, plus new ones.
        if other.study != scenario.study:
            return scenario
        problem = replace(problem, drivers=other.result.problem.drivers)
    borrowed = Result(
        problem=problem,
        plan=other.result.plan,
        report=check(problem, other.result.plan),
        stopped_by=own.stopped_by,
        seconds=own.seconds,
        engine=own.engine,
        solver=own.solver,
    )
    return replace(scenario, result=_better(borrowed, own)) if borrowed.report.legal else scenario


def _better(new: _Solved, old: _Solved) -> _Solved:
    """The better plan, or else the old, with all that the two prove about plans that cover as many legs."""

    def rank(result: _Solved) -> tuple[bool, int, float]:
        return not result.report.legal, len(result.report.uncovered), result.cost

    best = min(old, new, key=rank)
    bounds = [
        r.lower_bound for r in (new, old) if r.lower_bound is not None and rank(r)[:2] == rank(best)[:2]
    ]
    best = replace(
        best,
        lower_bound=checked_bound(max(bounds), best.cost) if bounds else None,
        uncovered_bound=max(new.uncovered_bound, old.uncovered_bound),
    )
    return replace(best, stopped_by=StoppedBy.PROOF) if best.status is Status.OPTIMAL else best


def with_plan(scenarios: Sequence[Scenario], solved: Scenario) -> tuple[tuple[Scenario, ...], list[Scenario]]:
    """The list with that plan wherever the same is asked, and the scenarios that this added."""
    after = [
        replace(s, result=solved.result, rotations=solved.rotations)
        if solved.outcome and _takes(s, solved)
        else s
        for s in scenarios
    ]
    added = [s for study in studies(after) if not study.rule for s in follow_ups(members(after, study))]
    return (*after, *added), added


def _takes(scenario: Scenario, solved: Scenario) -> bool:
    """Another scenario's own plan stays, since it may have been kept for its hand edits."""
    is_target = scenario.is_called_like(solved)
    return not scenario.unreadable and (is_target or not scenario.outcome) and scenario.asks_the_same(solved)
