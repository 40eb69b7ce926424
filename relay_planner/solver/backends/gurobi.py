"""Gurobi, through gurobipy."""

import math
import threading
from functools import cache
from typing import Any

import gurobipy
import numpy as np
from gurobipy import GRB

from relay_planner.language import tr
from relay_planner.solver.backends.program import ABSOLUTE_GAP, Program, ProgramResult, Settings
from relay_planner.solver.channel import Channel

#: One more variable than the licence that comes with gurobipy allows.
_BEYOND_TRIAL = 2001


class Refused(Exception):
    """Gurobi will not solve this, for want of a licence or for any other reason of its own."""


#: An environment serves one thread at a time.
_lock = threading.Lock()


@cache
def _environment() -> gurobipy.Env:
    """One for the process, because each takes a licence or queues a job on a server."""
    return gurobipy.Env(params={"OutputFlag": 0})


def has_full_licence() -> bool:
    """Only solving shows it: a limited licence builds any model. Raises Refused if it solves none."""
    try:
        with _lock, gurobipy.Model(env=_environment()) as model:
            model.addVars(_BEYOND_TRIAL)
            model.optimize()
    except gurobipy.GurobiError as error:
        if error.errno != GRB.Error.SIZE_LIMIT_EXCEEDED:
            raise Refused(str(error).rstrip(". ")) from error
        return False
    return True


def solve(program: Program, settings: Settings, channel: Channel) -> ProgramResult:
    try:
        with _lock, gurobipy.Model(env=_environment()) as model:
            return _solve(model, program, settings, channel)
    except gurobipy.GurobiError as error:
        if error.errno == GRB.Error.SIZE_LIMIT_EXCEEDED:
            raise Refused(tr("its licence is too limited for a problem of this size")) from error
        raise Refused(str(error).rstrip(". ")) from error


def _solve(model: Any, program: Program, settings: Settings, channel: Channel) -> ProgramResult:
    integer = np.zeros(len(program.costs), bool) if program.integer is None else program.integer
    variables = model.addMVar(
        len(integer),
        ub=program.variable_upper,
        obj=program.costs,
        vtype=np.where(integer, GRB.INTEGER, GRB.CONTINUOUS),
    )
    model.ObjCon = program.offset
    matrix, equal = program.matrix.tocsr(), program.lower == program.upper
    sides = [
        (rows, model.addMConstr(matrix[rows], variables, sense, limit[rows]))
        for rows, sense, limit in (
            (np.flatnonzero(equal), GRB.EQUAL, program.lower),
            (np.flatnonzero(~equal & np.isfinite(program.lower)), GRB.GREATER_EQUAL, program.lower),
            (np.flatnonzero(~equal & np.isfinite(program.upper)), GRB.LESS_EQUAL, program.upper),
        )
        if len(rows)
    ]
    limits = model.Params
    limits.Seed, limits.Threads, limits.TimeLimit = settings.seed, settings.threads, channel.seconds_left
    if program.integer is not None:
        limits.MIPGap, limits.MIPGapAbs, limits.Cutoff = settings.gap, ABSOLUTE_GAP, settings.cutoff
    if settings.nodes is not None:
        limits.NodeLimit = settings.nodes

    def relay(model: Any, where: int) -> None:
        if channel.stop.is_set():
            model.terminate()
        if settings.on_progress and where == GRB.Callback.MIPSOL:
            bound = _finite(model.cbGet(GRB.Callback.MIPSOL_OBJBND))
            settings.on_progress(model.cbGetSolution(variables), bound)
        elif settings.on_progress and where == GRB.Callback.MIP:
            settings.on_progress(None, _finite(model.cbGet(GRB.Callback.MIP_OBJBND)))

    model.optimize(
        relay if settings.on_progress or (integer.any() and not settings.uninterruptible) else None
    )

    # No program here is unbounded.
    none_exists = model.Status in (GRB.INFEASIBLE, GRB.INF_OR_UNBD, GRB.CUTOFF)
    bound, duals = math.inf if none_exists else -math.inf, None
    if model.IsMIP and model.Status in (GRB.OPTIMAL, GRB.TIME_LIMIT, GRB.NODE_LIMIT, GRB.INTERRUPTED):
        bound = _finite(model.ObjBound)
    elif model.Status == GRB.OPTIMAL:
        bound, duals = model.ObjVal, np.zeros(len(equal))
        for rows, constraints in sides:
            duals[rows] += constraints.Pi
    return ProgramResult(
        values=variables.X if model.SolCount else None,
        duals=duals,
        bound=min(bound, settings.cutoff),
        finished=none_exists or model.Status == GRB.OPTIMAL,
        pivots=int(model.IterCount),
    )


def _finite(bound: float) -> float:
    return -math.inf if bound <= -GRB.INFINITY else bound
