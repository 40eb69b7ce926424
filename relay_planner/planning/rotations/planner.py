"""`plan_rotations`: asks the solver for rotations, and checks them."""

import threading
import time
from collections.abc import Callable, Sequence
from dataclasses import replace

from relay_planner.checking.rotations import RotationReport, check_rotations
from relay_planner.language import marked, tr
from relay_planner.model.patterns import RestPattern
from relay_planner.model.problem import Problem
from relay_planner.model.roster import whole_timetable
from relay_planner.model.rotation import Rotation, rotation_kinds
from relay_planner.model.validation import validate
from relay_planner.planning.rotations.result import USUAL_ALLOWANCE, RotationResult, require_allowance
from relay_planner.planning.week.starting import one_date_caution
from relay_planner.solver.channel import EngineState
from relay_planner.solver.options import DEFAULT_TIME_LIMIT, Options
from relay_planner.solver.result import (
    Progress,
    SolverError,
    Status,
    StoppedBy,
    confirmed_bounds,
    require_same_cost,
)
from relay_planner.solver.supervisor import cores
from relay_planner.solver.tours.finding import ask_for_rotations
from relay_planner.solver.tours.jobs import FoundRotations
from relay_planner.values.faults import InputError

#: What checking takes, for each leg of the timetable.
_CHECKING_SECONDS = 0.002
NO_HOMES = marked("No city is a base and there are no drivers, so a rotation has no home. Mark the bases.")


def default_seconds(problem: Problem) -> float:
    return float(min(max(30, round(problem.leg_count / 4, -1)), 1200))


def plan_rotations(
    problem: Problem,
    *,
    pattern: RestPattern | str = "6x1",
    allowance: float = USUAL_ALLOWANCE,
    time_limit: float = DEFAULT_TIME_LIMIT,
    gap: float = 0.0,
    iterations: int | None = None,
    threads: int | None = None,
    seed: int = 0,
    solver: str = "auto",
    on_progress: Callable[[Progress], None] | None = None,
    stop: threading.Event | None = None,
) -> RotationResult:
    """Finds the rotations that cover the most of the timetable's week and, among those, cost least.

    The limits and the errors are those of `solve`. A `Progress` says what is being done, and has no `best`.
    """
    began, threads = time.monotonic(), cores() if threads is None else threads
    options = Options(
        time_limit=time_limit, gap=gap, iterations=iterations, threads=threads, seed=seed, solver=solver
    )
    pattern = RestPattern.named(pattern) if isinstance(pattern, str) else pattern
    require_allowance(allowance)
    validate(problem := whole_timetable(problem))

    def tell(state: EngineState) -> None:
        if on_progress:
            on_progress(Progress(time.monotonic() - began, state.activity, None, state.notices))

    kept = min(_CHECKING_SECONDS * problem.leg_count, time_limit / 10)
    options = replace(options, time_limit=time_limit - kept)
    found, state = ask_for_rotations(problem, pattern, options, tell, stop or threading.Event())
    report = check_rotations(problem, found.rotations if found else ())
    result = RotationResult(
        report=report,
        lower_bound=_confirmed(found, report) if found else None,
        uncovered_bound=found.uncovered_bound if found else 0,
        seconds=time.monotonic() - began,
        solver=state.solver,
        notices=(*state.notices, *cautions(problem)),
        pattern=pattern,
        allowance=allowance,
    )
    if result.status is Status.OPTIMAL:
        return replace(result, stopped_by=StoppedBy.PROOF)
    return replace(result, stopped_by=found.stopped_by if found else StoppedBy.USER)


def cautions(problem: Problem) -> list[str]:
    found = [tr(NO_HOMES)] if problem.trips and not rotation_kinds(problem) else []
    if problem.only_on:
        found.append(one_date_caution(problem.only_on))
    return found


def _confirmed(found: FoundRotations, report: RotationReport) -> float | None:
    """The bound, if the checker confirms the solver."""
    if not report.legal:
        fault = report.violations[0][1]
        raise SolverError(tr("The solver made a plan that breaks a rule. {fault}", fault=fault))
    require_same_cost(found.cost, report)
    return confirmed_bounds(report, found.lower_bound, found.uncovered_bound)


def require_engine(engine: str) -> None:
    if engine != "auto":
        raise InputError(tr("the dissertation's model plans one day, and no rotations"))


def edited(result: RotationResult, rotations: Sequence[Rotation]) -> RotationResult:
    """With the same duties in other weeks. They cover the same legs, so the bounds still hold."""
    return replace(result, report=check_rotations(result.problem, rotations, result.report), stopped_by=None)
