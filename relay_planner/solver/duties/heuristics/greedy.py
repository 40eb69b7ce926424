"""Greedy covering: price long duties on the uncovered legs, take those that fit together, and repeat."""

import numpy as np

from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.solution import Solution
from relay_planner.solver.duties.relaxation.cuts import Cuts
from relay_planner.solver.duties.relaxation.duals import PricingDuals
from relay_planner.solver.duties.relaxation.pricing import pricer_for
from relay_planner.solver.kernels.packing import pack


def fitting(context: Context, duties: Duties, order: Ints, room: Ints) -> Ints:
    """Those of `order` that there is room for, taken in that order."""
    slots = context.net.item_slot[duties.items] % len(room)
    return order[context.kernels.run(pack, order, duties.starts, slots, room.copy())]


def greedy_cover(context: Context, solution: Solution, allowed: Flags) -> Solution:
    """Adds duties for the uncovered legs and the unmet drivers. `allowed` must leave holds out."""
    net, start = context.net, solution
    while (begun := (solution := _cover(context, solution, allowed)).begun_groups).any():
        allowed = allowed.copy()
        allowed[: net.first_hold] &= net.for_each_role(~begun[net.copy_leg])
        is_kept = (solution.duties.legs(net) @ begun == 0) | np.isin(solution.duties.keys, start.duties.keys)
        if is_kept.all():
            break
        solution = Solution(net, solution.duties[is_kept])
    return solution.repaired() if net.has_groups else solution


def _cover(context: Context, solution: Solution, allowed: Flags) -> Solution:
    net, count = context.net, len(context.net.legs)
    minutes = net.arrival - net.departure
    worth = net.cost_scale * (1 + 4 * minutes / max(1, minutes.mean()))
    while solution.shortfall:
        prices = net.item_cost.copy()
        # Noise keeps the duties of one round from all wanting the same legs.
        reward = worth * context.random.uniform(1, 1.1, count) * ~solution.is_covered
        prices[: net.copies] -= reward[net.copy_leg]
        if net.roles == 3:
            prices[net.first_second : net.first_hold] -= worth[net.copy_leg]
        prices[net.first_end :] -= 4 * worth.max() * net.must_work[net.end_pool]
        is_open = allowed & net.is_sound & solution.open_items()
        is_open[net.first_deadhead : net.first_second] &= solution.is_covered[net.copy_leg]
        pricing_duals = PricingDuals(net, 1.0, net.item_cost - prices, Cuts.none(net), np.zeros(0))
        duties = pricer_for(context, is_open).best(pricing_duals).duties
        if not len(duties):
            break
        room = solution.room.copy()
        room[:count][~solution.is_covered] = 1
        gain = -duties.sums(prices)
        order = np.argsort(-gain, kind="stable")
        fuller = Solution(net, solution.duties + duties[fitting(context, duties, order, room)])
        if (fuller.unmet, fuller.vacancies) >= (solution.unmet, solution.vacancies):
            break
        solution = fuller
    return solution
