"""HiGHS, through highspy."""

import math
from typing import Any

import highspy
import numpy as np

from relay_planner.language import tr
from relay_planner.solver.backends.program import ABSOLUTE_GAP, Program, ProgramResult, Settings
from relay_planner.solver.channel import Channel

_STATUS = highspy.HighsModelStatus
_WITH_BOUND = (_STATUS.kOptimal, _STATUS.kTimeLimit, _STATUS.kSolutionLimit, _STATUS.kInterrupt)


def load(program: Program, options: dict[str, object]) -> Any:
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    # The count of threads is fixed for each calling thread, and more than one gains HiGHS next to nothing.
    options = {"output_flag": False, "threads": 1} | options
    for name, value in options.items():
        _require(highs.setOptionValue(name, value), name)
    matrix = program.matrix
    height, width = matrix.shape
    integer = np.zeros(width) if program.integer is None else program.integer
    passed = highs.passModel(
        width, height, matrix.nnz, int(highspy.MatrixFormat.kColwise), int(highspy.ObjSense.kMinimize),
        program.offset, program.costs, np.zeros(width), program.variable_upper, program.lower, program.upper,
        matrix.indptr, matrix.indices, matrix.data, integer.astype(np.int32),
    )  # fmt: skip
    _require(passed, "passModel")
    return highs


def solve(program: Program, settings: Settings, channel: Channel) -> ProgramResult:
    options: dict[str, object] = {"random_seed": settings.seed}
    if program.integer is not None:
        options |= {
            "mip_rel_gap": settings.gap,
            "mip_abs_gap": ABSOLUTE_GAP,
            "objective_bound": settings.cutoff,
        }
        if settings.nodes is not None:
            options["mip_max_nodes"] = min(settings.nodes, 2**31 - 1)
    highs = load(program, options)
    if tell := settings.on_progress:
        highs.cbMipImprovingSolution += lambda event: tell(
            np.array(event.data_out.mip_solution), event.data_out.mip_dual_bound
        )
        highs.cbMipInterrupt += lambda event: tell(None, event.data_out.mip_dual_bound)
    highs.cbMipInterrupt += lambda event: event.interrupt(channel.stop.is_set())
    highs.setOptionValue("time_limit", float(channel.seconds_left))
    highs.run()

    status, info, found = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
    # No program here is unbounded.
    none_exists = status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible, _STATUS.kObjectiveBound)
    if none_exists:
        bound = math.inf
    elif program.integer is not None and program.integer.any() and status in _WITH_BOUND:
        bound = info.mip_dual_bound
    else:
        bound = info.objective_function_value if status == _STATUS.kOptimal else -math.inf
    feasible = info.primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible
    # What presolve or a heuristic finds is returned even above the cutoff.
    wanted = feasible and (program.integer is None or info.objective_function_value <= settings.cutoff)
    return ProgramResult(
        values=np.array(found.col_value) if wanted else None,
        duals=np.array(found.row_dual) if found.dual_valid else None,
        bound=min(bound, settings.cutoff),
        finished=none_exists or status == _STATUS.kOptimal,
        pivots=max(0, info.simplex_iteration_count),
    )


def _require(status: object, what: str) -> None:
    """HiGHS would carry on without it, and answer another question."""
    if status == highspy.HighsStatus.kError:
        raise ValueError(tr("HiGHS refused {what}", what=what))
