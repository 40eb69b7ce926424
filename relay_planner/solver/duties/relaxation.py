"""Column generation: solves the master with fractions of duties, generating them as their prices call for."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from relay_planner.solver.arrays import Floats
from relay_planner.solver.backends.program import Program
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.cuts import Cuts, find_cuts
from relay_planner.solver.duties.master import Master, Scope
from relay_planner.solver.duties.pricer import Pricer
from relay_planner.solver.duties.rows import Keyed, Kind, keys_of
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.valuation import Valuation
from relay_planner.solver.kernels.pdhg import pdhg

_DUTIES_PER_LEG = 3
#: When no bound is wanted: the steps in a round and, as a part of a duty's worth, what counts as nothing.
_QUICK_STEPS, _TRIFLE = 200, 0.01
#: A delay is watched once this much of a duty reckons with it.
_NOTICEABLE = 0.02


@dataclass(frozen=True, slots=True)
class Point:
    """A solution of a master, which may be the start for any other."""

    duties: Duties = field(default_factory=Duties)
    amounts: Floats = field(default_factory=lambda: np.zeros(0))
    others: Keyed = field(default_factory=Keyed)
    duals: Keyed = field(default_factory=Keyed)
    balance: float = 1.0
    #: About the least value with fractions allowed. It proves nothing.
    value: float = -math.inf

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
    #: Every plan in the scope is worth at least this, plus the reduced cost of any one of its duties.
    bound: float
    #: From the duals of that bound.
    valuation: Valuation

    @property
    def value(self) -> float:
        return self.point.value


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


def day_effort(cost: float) -> Effort:
    """For a whole day, which has a plan of that cost."""
    return Effort(120, 30, 1000, 2e-4 * cost + 1e-3)


def first_point(scope: Scope, duties: Duties) -> Point:
    """Guesses that each leg is worth its share of a driver's day, and lets that guess move only slowly."""
    net, goal = scope.fixed.net, scope.goal
    day = net.rules.cost_driver + net.rules.cost_overnight / 2
    shares = np.minimum((net.arrival - net.departure) / max(1, net.rules.regular_minutes), 1.0)
    duals = Keyed(keys_of(Kind.WHEEL, np.arange(len(net.legs))), goal.weight * (day * shares + net.refund))
    return Point(duties, np.zeros(len(duties)), duals=duals, balance=0.15 * goal.unit(net) * shares.mean())


class Relaxation:
    """Alternates between solving the master on the duties in hand and generating more."""

    def __init__(self, tools: Tools, scope: Scope, point: Point) -> None:
        self._tools, self.scope = tools, scope
        self._master = Master(scope)
        self._pricer = Pricer(tools, self._master.is_open)
        admitted = self._master.admits(point.duties)
        self.point = replace(point, duties=point.duties[admitted], amounts=point.amounts[admitted])
        #: How far the point's value may be off because it does not quite keep its rows.
        self.doubt = math.inf
        #: How that error compares with the one that comes from duties not yet generated.
        self.lag = math.inf
        self._infeasibility = math.inf
        tools.work += 0.003 + 2e-6 * len(self._master.row_keys)

    @property
    def _duals(self) -> Floats:
        return self._master.usable(self.point.duals.at(self._master.row_keys))

    def generate(self, rough: bool = False, below: float = 0.0) -> Relaxed:
        """The bound is only a guess if `rough` and there are cuts."""
        duals = self._duals
        valuation = self._master.valuation(duals)
        priced = self._pricer.best(valuation, rough, below)
        self.point = self.point.adding(priced.duties)
        missing = self._master.missing(priced.floors)
        self.lag = 3 * self._infeasibility / (missing + 1e-9)
        return Relaxed(self.scope, self.point, self._master.dual_value(duals) - missing, valuation)

    def solve(self, steps: int, most_balance: float = math.inf) -> None:
        tools, master, point = self._tools, self._master, self.point
        tools.channel.checkpoint()
        program, duals = master.program(point.duties), self._duals
        values = np.concatenate([point.others.at(master.variable_keys), point.amounts])
        balance = _improve(tools, program, values, duals, min(point.balance, most_balance), steps)
        others, amounts = np.split(values, [len(master.variable_keys)])
        activity = program.matrix @ values
        error = np.maximum(program.lower - activity, 0) + np.maximum(activity - program.upper, 0)
        self._infeasibility = float(error @ np.abs(duals))
        self.doubt = self._infeasibility / 10

        reduced = (program.costs - duals @ program.matrix)[len(others) :]
        is_used, needy = amounts > 1e-6, len(master.needy)
        room = max(int(is_used.sum()) + needy, _DUTIES_PER_LEG * needy, 200)
        kept = np.sort(np.argsort(np.where(is_used, -math.inf, reduced), kind="stable")[:room])
        self.point = Point(
            point.duties[kept],
            amounts[kept],
            Keyed(master.variable_keys, others),
            Keyed(master.row_keys, duals),
            balance,
            float(program.offset + program.costs @ values),
        )
        if tools.net.has_holds:
            scope = self.scope.watching(np.flatnonzero(point.duties.use(tools.net, amounts) > _NOTICEABLE))
            if len(scope.watches) > len(self.scope.watches):
                self.scope, self._master, self.doubt = scope, Master(scope), math.inf


def relax(
    tools: Tools,
    scope: Scope,
    point: Point,
    effort: Effort,
    on_round: Callable[[Relaxed], None] | None = None,
) -> Relaxed:
    """Works towards the best bound that fractions allow."""
    relaxation, steps = Relaxation(tools, scope, point), effort.first_steps
    best: Relaxed | None = None
    balance = math.inf

    def is_enough(bound: float) -> bool:
        return (
            bound >= effort.cutoff
            or abs(relaxation.point.value - bound) + relaxation.doubt <= effort.tolerance
        )

    for rounds_left in reversed(range(effort.rounds)):
        # Duals that run ahead of the duties in hand call for useless ones. So they are held back while the
        # missing duties are the larger error, and the steps grow while they are not.
        balance = min(relaxation.point.balance, balance * min(max(relaxation.lag**0.3, 0.6), 1.3))
        relaxation.solve(steps, balance)
        if relaxation.lag > 1:
            steps = min(effort.last_steps, math.ceil(steps * 1.07))
        if scope.cuts and rounds_left and not is_enough(relaxation.generate(rough=True).bound):
            continue
        relaxed = relaxation.generate()
        if best and best.bound > relaxed.bound:
            relaxed = replace(relaxed, bound=best.bound, valuation=best.valuation)
        best = relaxed
        if on_round:
            on_round(best)
        if is_enough(best.bound):
            break
    assert best
    return best


def settle(tools: Tools, scope: Scope, point: Point, rounds: int, content: float) -> tuple[Scope, Point]:
    """Finds good fractions quickly, with no bound. Stops once the value is down to `content`, or stalls."""
    relaxation, unit, before = Relaxation(tools, scope, point), scope.goal.unit(tools.net), math.inf
    for _ in range(rounds):
        relaxation.generate(rough=True, below=_TRIFLE * unit)
        relaxation.solve(_QUICK_STEPS)
        value = relaxation.point.value + relaxation.doubt
        if value <= content or abs(before - value) < _TRIFLE * unit:
            break
        before = value
    return relaxation.scope, relaxation.point


def cut(tools: Tools, scope: Scope, point: Point) -> Scope:
    """The scope with cuts that the point breaks, in place of those that no longer bind."""
    cuts = scope.cuts or Cuts.none(tools.net)
    cuts = cuts[point.duals.at(keys_of(Kind.CUT, cuts.keys)) > 1e-6 * scope.goal.unit(tools.net)]
    return replace(scope, cuts=cuts + find_cuts(tools, point.duties, point.amounts, cuts))


def _improve(
    tools: Tools, program: Program, values: Floats, duals: Floats, balance: float, steps: int
) -> float:
    """Updates the values and the duals in place, and returns the balance for next time."""
    if tools.is_small:
        solution = tools.backend.solve(program, tools.settings())
        tools.charge(program, solution)
        if solution.values is not None and solution.duals is not None:
            values[:], duals[:] = solution.values, solution.duals
        return balance
    matrix = program.matrix
    tools.work += 1e-3 + 1.5e-9 * steps * (matrix.nnz + sum(matrix.shape))
    return tools.kernels.run(
        pdhg, matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data,
        program.costs, program.ceilings, program.lower, program.upper, values, duals, balance, steps,
    )  # fmt: skip
