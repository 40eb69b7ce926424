"""Solves the root relaxation for its duals, then prices looser problems at those duals."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from relay_planner.model.problem import Problem
from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.channel import Channel, Interrupted
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.heuristics.first_plan import first_plan
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.column_generation import (
    RelaxationResult,
    first_point,
    relax,
    root_stopping_rule,
)
from relay_planner.solver.duties.relaxation.master import PENALTY_FACTOR, Master, Objective, Subproblem
from relay_planner.solver.duties.relaxation.pricing import Pricer
from relay_planner.solver.duties.relaxation.rows import Keyed, Kind, keys_of
from relay_planner.solver.kernels.compiling import Kernels
from relay_planner.solver.prices import ImprovingColumn, Prices
from relay_planner.solver.result import StoppedBy

_MOST_COLUMNS = 3000


def price(problem: Problem, looser: Sequence[Problem], seconds: float) -> Prices:
    """The problem needs a leg. Its pins and those of the others are ignored."""
    channel, net = Channel(), Network(replace(problem, pins=()))
    context = Context(
        net, channel, Backend("highs", channel), Kernels(lambda: None), np.random.default_rng(0)
    )
    if not context.is_small:
        context.kernels.compile()
    objective = Objective(1.0, PENALTY_FACTOR * net.cost_scale)
    duals = _duals(context, objective, time.monotonic() + seconds)
    pools = -duals.at(keys_of(Kind.POOL, np.arange(len(net.pool_drivers))))
    drivers = {d.id: max(0.0, float(pools[n])) for n, pool in enumerate(net.pool_drivers) for d in pool}
    others = (replace(context, net=Network(replace(other, pins=()))) for other in looser)
    return Prices(drivers, tuple(_improving_columns(other, objective, duals, drivers) for other in others))


def _duals(context: Context, objective: Objective, deadline: float) -> Keyed:
    net, plan = context.net, first_plan(context.net)
    subproblem = Subproblem(objective, Solution(net), net.is_possible)
    point = first_point(subproblem, plan.duties)

    def on_round(relaxed: RelaxationResult) -> None:
        nonlocal point
        point = relaxed.point
        if time.monotonic() > deadline:
            raise Interrupted(StoppedBy.TIME)

    with suppress(Interrupted):
        relax(context, subproblem, point, root_stopping_rule(plan.cost), on_round)
    return point.duals


def _improving_columns(
    context: Context, objective: Objective, duals: Keyed, drivers: Mapping[str, float]
) -> list[ImprovingColumn]:
    net = context.net
    master = Master(Subproblem(objective, Solution(net), net.is_possible))
    # Legs keep their numbers in a looser problem, and pools do not.
    legs = np.concatenate(
        [keys_of(kind, np.arange(len(net.legs))) for kind in (Kind.COVER, Kind.SEATS, Kind.SECOND)]
    )
    pools = [-min(drivers.get(driver.id, 0.0) for driver in pool) for pool in net.pool_drivers]
    carried = Keyed(
        np.concatenate([legs, keys_of(Kind.POOL, np.arange(len(pools)))]),
        np.concatenate([duals.at(legs), pools]),
    )
    pricing_duals = master.pricing_duals(master.sign_feasible(carried.at(master.row_keys)))
    duties = Pricer(context, master.is_open).best(pricing_duals, threshold=-1e-3 * objective.unit(net)).duties
    gains, owners, found = -pricing_duals.reduced_costs(duties), duties.pools(net), []
    for duty in np.argsort(-gains, kind="stable")[:_MOST_COLUMNS]:
        items = duties.items[duties.starts[duty] : duties.starts[duty + 1]][::-1]
        aboard = net.copy_leg[items[items < net.first_hold] % net.copies]
        home = net.pool_drivers[owners[duty]][0].home
        found.append(ImprovingColumn(float(gains[duty]), tuple(net.legs[leg] for leg in aboard), home))
    return found
