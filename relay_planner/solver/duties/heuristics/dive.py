"""The diving heuristic: fix the columns of largest value, generate columns again, and repeat."""

import math
import time
from dataclasses import dataclass, replace

import numpy as np

from relay_planner.solver.arrays import Ints
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.heuristics.greedy import fitting
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.column_generation import Point, reoptimise
from relay_planner.solver.duties.relaxation.master import Subproblem

#: A column with at least this value is always fixed.
_NEARLY_ONE = 0.9
#: Makes each dive take another way.
_NOISE = 0.15
#: As parts of a duty's cost: a rise in the objective that needs no more pricing, and the objective's error.
_SMALL_RISE, _SLACK = 0.04, 0.02
#: A trip that a dive has left half covered so many times is given up.
_TRIES = 2
#: A step of a dive on tours is tried again so often, if the objective rises by more than so many duties.
_RETRIES, _STEEP_RISE = 3, 0.6
#: A dive plans to end in this many times less than the time that is left.
_MARGIN = 2.0


@dataclass(frozen=True, slots=True)
class DiveSettings:
    #: The share of the fractional columns that is fixed at each step.
    share: float
    #: The most rounds of generating duties after each step.
    rounds: int


SLOW, MEDIUM, FAST = DiveSettings(0.035, 4), DiveSettings(0.1, 3), DiveSettings(0.15, 2)


def dive(
    context: Context, subproblem: Subproblem, point: Point, settings: DiveSettings, cutoff: float = math.inf
) -> Solution | None:
    """A legal plan, or None once this dive seems unable to end below `cutoff`."""
    solution = fix_columns(context, subproblem, point, settings, cutoff)
    return solution and solution.repaired()


def fix_columns(
    context: Context, subproblem: Subproblem, point: Point, settings: DiveSettings, cutoff: float
) -> Solution | None:
    """The end of a dive, which may still have riders on an uncovered leg, or part of a whole trip."""
    net, unit = context.net, subproblem.objective.unit(context.net)
    bias, start = context.random.uniform(-1, 1), subproblem.fixed
    failures = np.zeros(len(net.legs), np.int64)
    if point.duties.sums(~net.is_sound).any():
        subproblem, point = reoptimise(context, subproblem, point, 2 * settings.rounds, -math.inf)
    usual, step_seconds = settings, 0.0
    while point.value - _SLACK * unit < cutoff:
        settings, began = _in_time(context, usual, step_seconds), time.monotonic()
        chosen = _columns_to_fix(context, subproblem.fixed, point, settings.share, bias)
        if not len(chosen):
            fixed, begun = subproblem.fixed, subproblem.fixed.begun_groups
            is_freed = (fixed.duties.legs(net) @ begun > 0) & ~np.isin(fixed.duties.keys, start.duties.keys)
            if not is_freed.any() or failures.max() > _TRIES:
                return fixed
            # Dropping the duties of a half-covered trip would leave others half covered in turn.
            failures += begun
            allowed = subproblem.allowed.copy()
            allowed[: net.first_hold] &= net.for_each_role((failures < _TRIES)[net.copy_leg])
            subproblem = replace(subproblem, fixed=Solution(net, fixed.duties[~is_freed]), allowed=allowed)
            subproblem, point = reoptimise(
                context, subproblem, point.adding(fixed.duties[is_freed]), 2 * settings.rounds, -math.inf
            )
            continue
        step = _with_fixed(context, subproblem, point, chosen, settings)
        step_seconds = time.monotonic() - began
        # After a bad choice of tours the relaxation does not recover, so it is taken back for a smaller one.
        steep = unit * max(_STEEP_RISE, _SMALL_RISE * len(chosen))
        for retry in range(1, _RETRIES + 1) if context.pricer and settings is usual else ():
            if step[1].value <= point.value + steep:
                break
            chosen = _columns_to_fix(context, subproblem.fixed, point, settings.share / 3**retry, bias)
            other = _with_fixed(context, subproblem, point, chosen, settings) if len(chosen) else step
            step = min(step, other, key=lambda each: each[1].value)
        subproblem, point = step
    return None


def _in_time(context: Context, settings: DiveSettings, step_seconds: float) -> DiveSettings:
    """A dive on tours takes longer steps if it would not otherwise end in the time that is left."""
    if not (context.pricer and step_seconds):
        return settings
    # The steps get quicker in proportion as less is left, so together they take about 1 / share of this one.
    share = _MARGIN * step_seconds / max(context.channel.seconds_left, 1e-3)
    return settings if share <= settings.share else DiveSettings(min(share, 0.6), FAST.rounds)


def _with_fixed(
    context: Context, subproblem: Subproblem, point: Point, chosen: Duties, settings: DiveSettings
) -> tuple[Subproblem, Point]:
    subproblem = replace(subproblem, fixed=Solution(context.net, subproblem.fixed.duties + chosen))
    rest = replace(point, amounts=np.maximum(point.amounts - np.isin(point.duties.keys, chosen.keys), 0))
    target = point.value + _SMALL_RISE * subproblem.objective.unit(context.net)
    return reoptimise(context, subproblem, rest, settings.rounds, target)


def _columns_to_fix(context: Context, fixed: Solution, point: Point, share: float, bias: float) -> Duties:
    """A `bias` above 0 favours the later duties, and one below 0 the earlier."""
    net, duties, amounts = context.net, point.duties, point.amounts
    rank = amounts * context.random.uniform(1 - _NOISE, 1, len(amounts))
    starts = duties.departures(net)
    rank *= np.exp(bias * starts / net.time_scale)
    order = np.argsort(-rank, kind="stable")
    order = order[amounts[order] > 0.01]
    wanted = np.bincount(net.item_slot % len(fixed.room), duties.use(net, amounts), len(fixed.room))
    room = np.minimum(fixed.room, np.maximum(1, np.rint(wanted).astype(np.int64)))
    order = _with_consistent_delays(fixed, duties, fitting(context, duties, order, room))
    is_nearly_one = amounts[order] >= _NEARLY_ONE
    guesses = max(1, math.ceil(share * amounts[amounts < _NEARLY_ONE].sum()))
    return duties[
        _with_consistent_delays(
            fixed, duties, np.concatenate([order[is_nearly_one], order[~is_nearly_one][:guesses]])
        )
    ]


def _with_consistent_delays(fixed: Solution, duties: Duties, order: Ints) -> Ints:
    """The duties that agree on every delay and assume none that no hold causes. At least the first one."""
    if not fixed.net.has_holds:
        return order
    kept = order
    while len(kept):
        is_wrong = duties[kept].sums(Solution(fixed.net, fixed.duties + duties[kept]).mistimed_items())
        if not is_wrong.any():
            return kept
        kept = kept[~is_wrong]
    return order[:1]
