"""Column generation: solves the master's linear relaxation, adding columns of negative reduced cost."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from relay_planner.solver.arrays import Floats
from relay_planner.solver.backends.program import Program
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.relaxation.cuts import Cuts, find_cuts
from relay_planner.solver.duties.relaxation.duals import PricingDuals
from relay_planner.solver.duties.relaxation.master import Master, Subproblem
from relay_planner.solver.duties.relaxation.pricing import pricer_for
from relay_planner.solver.duties.relaxation.rows import Keyed, Kind, keys_of
from relay_planner.solver.kernels.pdhg import pdhg

_DUTIES_PER_LEG, _TOURS_PER_LEG = 3, 10
#: When no bound is wanted: the PDHG steps in a round, and the part of a duty's cost that is negligible.
_QUICK_STEPS, _NEGLIGIBLE = 200, 0.01
#: With tours, so many times the steps and the rounds are spent while the value is this far from settled.
_TOUR_PATIENCE, _ROUGH = 4, 0.15
#: The highest primal weight in a dive on tours, as a part of a duty's cost.
_HEAVIEST = 0.3
#: A delay gets its linking rows once the columns that use it have this much value.
_NOTICEABLE = 0.02
#: Where exact pricing is slow, so many heuristic rounds come between two that give a bound.
_BETWEEN_BOUNDS = 20


@dataclass(frozen=True, slots=True)
class Point:
    """A primal and dual solution of a restricted master. It can warm-start any other."""

    duties: Duties = field(default_factory=Duties)
    amounts: Floats = field(default_factory=lambda: np.zeros(0))
    others: Keyed = field(default_factory=Keyed)
    duals: Keyed = field(default_factory=Keyed)
    primal_weight: float = 1.0
    #: The restricted master's approximate objective value. It is not a bound.
    value: float = -math.inf

    def uncovered(self, net: Network) -> float:
        return float(self.others.at(keys_of(Kind.UNCOVERED, net.group)).sum())

    def adding(self, duties: Duties) -> "Point":
        new = duties.without(self.duties).distinct()
        return replace(self, duties=self.duties + new, amounts=np.append(self.amounts, np.zeros(len(new))))


@dataclass(frozen=True, slots=True)
class RelaxationResult:
    subproblem: Subproblem
    point: Point
    #: The Lagrangian bound. Each plan's value is at least this plus the reduced cost of any one of its
    #: duties.
    bound: float
    #: From the duals of that bound.
    pricing_duals: PricingDuals

    @property
    def value(self) -> float:
        return self.point.value


@dataclass(frozen=True, slots=True)
class StoppingRule:
    rounds: int
    #: Steps of the first-order method in the first round and, at most, in a later one.
    first_steps: int
    last_steps: int
    #: It is enough when the bound is this close to the value.
    tolerance: float
    #: Or when it has reached this.
    cutoff: float = math.inf
    #: The last round comes once no more than so many seconds are left.
    reserve: float = 0.0


def root_stopping_rule(cost: float) -> StoppingRule:
    """For a whole day, which has a plan of that cost."""
    return StoppingRule(120, 30, 1000, 2e-4 * cost + 1e-3)


def first_point(subproblem: Subproblem, duties: Duties) -> Point:
    """Initial duals: each leg's share of a driver's day. The small primal weight makes them move slowly."""
    net, objective = subproblem.fixed.net, subproblem.objective
    rules = net.rules
    day = rules.cost_driver + rules.cost_overnight / 2 + rules.cost_work_minute * rules.regular_minutes
    shares = np.minimum((net.arrival - net.departure) / max(1, net.rules.regular_minutes), 1.0)
    duals = Keyed(
        np.concatenate([keys_of(kind, np.arange(len(net.legs))) for kind in (Kind.COVER, Kind.SECOND)]),
        np.tile(objective.weight * (day * shares + net.refund), 2),
    )
    return Point(
        duties, np.zeros(len(duties)), duals=duals, primal_weight=0.15 * objective.unit(net) * shares.mean()
    )


class Relaxation:
    """Alternates between solving the restricted master and pricing."""

    def __init__(self, context: Context, subproblem: Subproblem, point: Point) -> None:
        self._context, self.subproblem = context, subproblem
        self._master = Master(subproblem)
        self._pricer = pricer_for(context, self._master.is_open)
        admitted = self._master.admits(point.duties)
        self.point = replace(point, duties=point.duties[admitted], amounts=point.amounts[admitted])
        #: An estimate of the error in the point's value that comes from its primal infeasibility.
        self.value_error = math.inf
        #: The error from primal infeasibility over the error from columns not yet generated.
        self.error_ratio = math.inf
        self._infeasibility = math.inf
        context.work += 0.003 + 2e-6 * len(self._master.row_keys)

    @property
    def is_slow(self) -> bool:
        return self._pricer.is_slow

    @property
    def _duals(self) -> Floats:
        return self._master.sign_feasible(self.point.duals.at(self._master.row_keys))

    def generate(self, heuristic: bool = False, threshold: float = 0.0) -> RelaxationResult:
        """One round of pricing. If it is `heuristic`, the bound may be only a guess."""
        duals = self._duals
        pricing_duals = self._master.pricing_duals(duals)
        priced = self._pricer.best(pricing_duals, heuristic, threshold)
        self.point = self.point.adding(priced.duties)
        pricing_gap = self._master.pricing_gap(priced.lower_bounds)
        self.error_ratio = 3 * self._infeasibility / (pricing_gap + 1e-9)
        return RelaxationResult(
            self.subproblem, self.point, self._master.dual_objective(duals) - pricing_gap, pricing_duals
        )

    def solve(self, steps: int, max_primal_weight: float = math.inf) -> None:
        context, master, point = self._context, self._master, self.point
        context.channel.checkpoint()
        program, duals = master.program(point.duties), self._duals
        values = np.concatenate([point.others.at(master.variable_keys), point.amounts])
        primal_weight = _improve(
            context, program, values, duals, min(point.primal_weight, max_primal_weight), steps
        )
        others, amounts = np.split(values, [len(master.variable_keys)])
        activity = program.matrix @ values
        error = np.maximum(program.lower - activity, 0) + np.maximum(activity - program.upper, 0)
        self._infeasibility = float(error @ np.abs(duals))
        self.value_error = self._infeasibility / 10

        reduced = (program.costs - duals @ program.matrix)[len(others) :]
        is_used, to_cover = amounts > 1e-6, len(master.to_cover)
        each = _TOURS_PER_LEG if context.pricer else _DUTIES_PER_LEG
        room = max(int(is_used.sum()) + to_cover, each * to_cover, 200)
        kept = np.sort(np.argsort(np.where(is_used, -math.inf, reduced), kind="stable")[:room])
        self.point = Point(
            point.duties[kept],
            amounts[kept],
            Keyed(master.variable_keys, others),
            Keyed(master.row_keys, duals),
            primal_weight,
            float(program.offset + program.costs @ values),
        )
        if context.net.has_holds:
            subproblem = self.subproblem.linking(
                np.flatnonzero(point.duties.use(context.net, amounts) > _NOTICEABLE)
            )
            if len(subproblem.linked_delays) > len(self.subproblem.linked_delays):
                self.subproblem, self._master, self.value_error = subproblem, Master(subproblem), math.inf


def relax(
    context: Context,
    subproblem: Subproblem,
    point: Point,
    stopping: StoppingRule,
    on_round: Callable[[RelaxationResult], None] | None = None,
) -> RelaxationResult:
    """Generates columns until `stopping` says that the Lagrangian bound is good enough."""
    relaxation, steps = Relaxation(context, subproblem, point), stopping.first_steps
    best: RelaxationResult | None = None
    primal_weight, waited = math.inf, 0

    def is_enough(bound: float) -> bool:
        return (
            bound >= stopping.cutoff
            or abs(relaxation.point.value - bound) + relaxation.value_error <= stopping.tolerance
        )

    for rounds_left in reversed(range(stopping.rounds)):
        # Dual stabilisation: oscillating duals generate useless columns. While error_ratio < 1 the primal
        # weight, which is the dual step size, shrinks. While error_ratio > 1 the master gets more steps.
        primal_weight = min(
            relaxation.point.primal_weight, primal_weight * min(max(relaxation.error_ratio**0.3, 0.6), 1.3)
        )
        relaxation.solve(steps, primal_weight)
        if relaxation.error_ratio > 1:
            steps = min(stopping.last_steps, math.ceil(steps * 1.07))
        is_last = not rounds_left or context.channel.seconds_left < stopping.reserve
        if (subproblem.cuts or relaxation.is_slow) and not is_last:
            guess, waited = relaxation.generate(heuristic=True).bound, waited + 1
            is_due = relaxation.is_slow and waited > _BETWEEN_BOUNDS and guess > 0.98 * relaxation.point.value
            if not (is_due or is_enough(guess)):
                continue
            waited = 0
        relaxed = relaxation.generate()
        if best and best.bound > relaxed.bound:
            relaxed = replace(relaxed, bound=best.bound, pricing_duals=best.pricing_duals)
        best = relaxed
        if on_round:
            on_round(best)
        if is_last or is_enough(best.bound):
            break
    assert best
    return best


def reoptimise(
    context: Context, subproblem: Subproblem, point: Point, rounds: int, target: float
) -> tuple[Subproblem, Point]:
    """A few rounds of heuristic pricing, with no bound. Stops at a value of `target`, or on a stall."""
    subproblem = replace(subproblem, allowed=subproblem.allowed & context.net.is_sound)
    relaxation, unit, before = (
        Relaxation(context, subproblem, point),
        subproblem.objective.unit(context.net),
        math.inf,
    )
    # Long columns overlap in more ways, and a dive that fixes them on a rough solution goes far astray.
    patience = _TOUR_PATIENCE if context.pricer else 1
    # Unchecked, their primal weight feeds on itself, and the duals run away.
    heaviest = _HEAVIEST * unit if context.pricer else math.inf
    for done in range(1, patience * rounds + 1):
        relaxation.generate(heuristic=True, threshold=_NEGLIGIBLE * unit)
        for _ in range(patience):
            relaxation.solve(_QUICK_STEPS, heaviest)
            if relaxation.value_error < _ROUGH * unit:
                break
        value = relaxation.point.value + relaxation.value_error
        if value <= target or abs(before - value) < _NEGLIGIBLE * unit:
            break
        if done >= rounds and abs(before - value) < _ROUGH * unit:
            break
        before = value
    return relaxation.subproblem, relaxation.point


def cut(context: Context, subproblem: Subproblem, point: Point) -> Subproblem:
    """The subproblem with cuts that the point violates, in place of those that no longer bind."""
    cuts = subproblem.cuts or Cuts.none(context.net)
    cuts = cuts[point.duals.at(keys_of(Kind.CUT, cuts.keys)) > 1e-6 * subproblem.objective.unit(context.net)]
    return replace(subproblem, cuts=cuts + find_cuts(context, point.duties, point.amounts, cuts))


def _improve(
    context: Context, program: Program, values: Floats, duals: Floats, primal_weight: float, steps: int
) -> float:
    """Solves the restricted master, in place, and returns the primal weight for next time."""
    if context.is_small:
        solution = context.backend.solve(program, context.settings())
        context.count_work(program, solution)
        if solution.values is not None and solution.duals is not None:
            values[:], duals[:] = solution.values, solution.duals
        return primal_weight
    matrix = program.matrix
    context.work += 1e-3 + 1.5e-9 * steps * (matrix.nnz + sum(matrix.shape))
    return context.kernels.run(
        pdhg, matrix.indptr.astype(np.uint32), matrix.indices.astype(np.uint32), matrix.data,
        program.costs, program.variable_upper, program.lower, program.upper,
        values, duals, primal_weight, steps,
    )  # fmt: skip
