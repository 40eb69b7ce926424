"""Solves the relaxation for its duals, and puts them to the pricer on looser problems."""

import time
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import replace

import numpy as np

from relay_planner.model.problem import Problem
from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.first_plan import first_plan
from relay_planner.solver.duties.master import PRICE_FACTOR, Goal, Master, Scope
from relay_planner.solver.duties.network import Network
from relay_planner.solver.duties.pricer import Pricer
from relay_planner.solver.duties.relaxation import Relaxed, day_effort, first_point, relax
from relay_planner.solver.duties.rows import Keyed, Kind, keys_of
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.findings import Channel, Interrupted
from relay_planner.solver.kernels.compiling import Kernels
from relay_planner.solver.prices import Bargain, Prices
from relay_planner.solver.result import StoppedBy

_MOST_BARGAINS = 3000


def price(problem: Problem, looser: Sequence[Problem], seconds: float) -> Prices:
    """The problem needs a leg. Its pins and those of the others are ignored."""
    channel, net = Channel(), Network(replace(problem, pins=()))
    tools = Tools(net, channel, Backend("highs", channel), Kernels(lambda: None), np.random.default_rng(0))
    if not tools.is_small:
        tools.kernels.compile()
    goal = Goal(1.0, PRICE_FACTOR * net.cost_scale)
    duals = _duals(tools, goal, time.monotonic() + seconds)
    pools = -duals.at(keys_of(Kind.POOL, np.arange(len(net.pool_drivers))))
    drivers = {d.id: max(0.0, float(pools[n])) for n, pool in enumerate(net.pool_drivers) for d in pool}
    others = (replace(tools, net=Network(replace(other, pins=()))) for other in looser)
    return Prices(drivers, tuple(_bargains(other, goal, duals, drivers) for other in others))


def _duals(tools: Tools, goal: Goal, deadline: float) -> Keyed:
    net, plan = tools.net, first_plan(tools.net)
    scope = Scope(goal, Crewing(net), net.is_possible)
    point = first_point(scope, plan.duties)

    def on_round(relaxed: Relaxed) -> None:
        nonlocal point
        point = relaxed.point
        if time.monotonic() > deadline:
            raise Interrupted(StoppedBy.TIME)

    with suppress(Interrupted):
        relax(tools, scope, point, day_effort(plan.cost), on_round)
    return point.duals


def _bargains(tools: Tools, goal: Goal, duals: Keyed, drivers: Mapping[str, float]) -> list[Bargain]:
    net = tools.net
    master = Master(Scope(goal, Crewing(net), net.is_possible))
    # Legs keep their numbers in a looser problem, and pools do not.
    legs = np.concatenate([keys_of(kind, np.arange(len(net.legs))) for kind in (Kind.WHEEL, Kind.SEATS)])
    pools = [-min(drivers.get(driver.id, 0.0) for driver in pool) for pool in net.pool_drivers]
    carried = Keyed(
        np.concatenate([legs, keys_of(Kind.POOL, np.arange(len(pools)))]),
        np.concatenate([duals.at(legs), pools]),
    )
    valuation = master.valuation(master.usable(carried.at(master.row_keys)))
    duties = Pricer(tools, master.is_open).best(valuation, below=-1e-3 * goal.unit(net)).duties
    gains, found = -valuation.reduced_costs(duties), []
    for duty in np.argsort(-gains, kind="stable")[:_MOST_BARGAINS]:
        items = duties.items[duties.starts[duty] : duties.starts[duty + 1]][::-1]
        aboard = net.run_leg[items[items < net.first_hold] % net.runs]
        found.append(Bargain(float(gains[duty]), tuple(net.legs[leg] for leg in aboard)))
    return found
