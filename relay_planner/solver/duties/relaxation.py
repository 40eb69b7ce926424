"""Column generation: solves the master with fractions of duties, generating them as their prices call for."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from relay_planner.solver.arrays import Floats
from relay_planner.solver.backends.program import Program, Settings
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.master import Master, Scope
from relay_planner.solver.duties.pricer import Pricer
from relay_planner.solver.duties.rows import Keyed, Kind, keys_of
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.kernels.pdhg import pdhg

import os
_DUTIES_PER_LEG = int(os.environ.get('DPL',3))
EACH=int(os.environ.get('EACH',1))
#: A delay is watched once this much of a duty reckons with it.
_NOTICEABLE = 0.02


@dataclass(frozen=True, slots=True)
class Point:
    """A solution of a master, which may be the start for any other."""

    duties: Duties = field(default_factory=Duties)
    amounts: Floats = field(default_factory=lambda: np.zeros(0))
    others: Keyed = field(default_factory=Keyed)
    duals: Keyed = field(default_factory=Keyed)
    balance: float = 0.0

    @property
    def uncovered(self) -> float:
        return self.others.total(Kind.UNCOVERED)

    def adding(self, duties: Duties) -> "Point":
        new = duties.without(self.duties).distinct()
        return replace(self, duties=self.duties + new, amounts=np.append(self.amounts, np.zeros(len(new))))


@dataclass(frozen=True, slots=True)
class Relaxed:
    scope: Scope
    point: Point
    #: About the least value with fractions allowed. It proves nothing.
    value: float
    #: Every plan in the scope is worth at least this, plus the reduced cost of any one of its duties.
    bound: float
    #: The duals of that bound, by item.
    item_duals: Floats

    @property
    def item_prices(self) -> Floats:
        return self.scope.goal.weight * self.scope.fixed.net.item_cost - self.item_duals

    def reduced_costs(self, duties: Duties) -> Floats:
        return self.scope.goal.weight * duties.costs - duties.sums(self.item_duals)


@dataclass(frozen=True, slots=True)
class Effort:
    rounds: int
    #: Steps of the first-order method in the first round and, at most, in a later one.
    first_steps: int
    last_steps: int
    #: It is enough when the bound is this close to the value.
    tolerance: float
    #: Or when it has reached this.
    cutoff: float = math.inf


def first_point(tools: Tools, scope: Scope, duties: Duties) -> Point:
    """Guesses that each leg is worth its share of a driver's day."""
    net = tools.net
    day = scope.goal.weight * (net.rules.cost_driver + net.rules.cost_overnight / 2)
    shares = np.minimum((net.arrival - net.departure) / max(1, net.rules.regular_minutes), 1.0)
    duals = Keyed(
        keys_of(Kind.WHEEL, np.arange(len(net.legs))), day * shares + scope.goal.weight * net.refund
    )
    return Point(duties, np.ones(len(duties)), duals=duals)


def relax(
    tools: Tools,
    scope: Scope,
    point: Point,
    effort: Effort,
    on_round: Callable[[Relaxed], None] | None = None,
) -> Relaxed:
    net, weight = tools.net, scope.goal.weight
    master = Master(scope)
    pricer = Pricer(tools, master.is_open)
    admitted = master.admits(point.duties)
    point = replace(point, duties=point.duties[admitted], amounts=point.amounts[admitted])
    best = Relaxed(scope, point, math.inf, -math.inf, np.zeros(net.items))
    steps = effort.first_steps
    for _ in range(effort.rounds):
        tools.channel.checkpoint()
        program = master.program(point.duties)
        values = np.concatenate([point.others.at(master.variable_keys), point.amounts])
        duals = master.usable(point.duals.at(master.row_keys))
        balance = _improve(tools, program, values, duals, point.balance or _first_balance(scope), steps)
        duals = master.usable(duals)
        others, amounts = np.split(values, [len(master.variable_keys)])
        item_duals = master.item_duals(duals)
        priced = pricer.best(weight * net.item_cost - item_duals, weight, EACH)
        bound = master.bound(duals, priced.floors)
        if bound > best.bound:
            best = replace(best, bound=bound, item_duals=item_duals)

        activity = program.matrix @ values
        error = np.maximum(program.lower - activity, 0) + np.maximum(activity - program.upper, 0)
        value = float(program.offset + program.costs @ values)
        doubt = float(error @ np.abs(duals))
        reduced = weight * point.duties.costs - point.duties.sums(item_duals)
        rank = np.where(amounts > 1e-6, -math.inf, reduced)
        room = max(int((amounts > 1e-6).sum()) + len(master.needy), _DUTIES_PER_LEG * len(master.needy), 200)
        kept = np.sort(np.argsort(rank, kind="stable")[:room])
        watches = len(scope.watches)
        if net.has_holds:
            scope = scope.watching(np.flatnonzero(point.duties.use(net, amounts) > _NOTICEABLE))
        point = Point(
            point.duties[kept],
            amounts[kept],
            Keyed(master.variable_keys, others),
            Keyed(master.row_keys, duals),
            balance,
        ).adding(priced.duties)
        best = replace(best, scope=scope, point=point, value=value)
        if on_round:
            on_round(best)
        if best.bound >= effort.cutoff:
            break
        if len(scope.watches) > watches:
            master = Master(scope)
        elif abs(value - best.bound) + doubt / 10 <= effort.tolerance:
            break
        steps = min(effort.last_steps, int(steps * 1.15))
    return best


def _first_balance(scope: Scope) -> float:
    return scope.goal.unit(scope.fixed.net) / 8


def _improve(
    tools: Tools, program: Program, values: Floats, duals: Floats, balance: float, steps: int
) -> float:
    """Updates the values and the duals in place, and returns the balance for next time."""
    if tools.is_small:
        solution = tools.solve(program, Settings())
        if solution.values is not None and solution.duals is not None:
            values[:], duals[:] = solution.values, solution.duals
        return balance
    matrix = program.matrix
    tools.work += 1e-3 + 1.5e-9 * steps * (matrix.nnz + sum(matrix.shape))
    return tools.kernels.run(
        pdhg, matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data,
        program.costs, program.ceilings, program.lower, program.upper, values, duals, balance, steps,
    )  # fmt: skip
