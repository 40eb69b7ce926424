"""Covers more at once: generate long duties on the legs still uncovered, take those that fit, and repeat."""

import numpy as np

from relay_planner.solver.arrays import Flags, Ints
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.crewing import Crewing
from relay_planner.solver.duties.cuts import Cuts
from relay_planner.solver.duties.pricer import Pricer
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.valuation import Valuation
from relay_planner.solver.kernels.packing import pack


def fitting(tools: Tools, duties: Duties, order: Ints, room: Ints) -> Ints:
    """Those of `order` that there is room for, taken in that order."""
    slots = tools.net.item_slot[duties.items] % len(room)
    return order[tools.kernels.run(pack, order, duties.starts, slots, room.copy())]


def fill(tools: Tools, crewing: Crewing, allowed: Flags) -> Crewing:
    """Adds duties for the uncovered legs and the unmet drivers. `allowed` must leave holds out."""
    net, count = tools.net, len(tools.net.legs)
    minutes = net.arrival - net.departure
    worth = net.cost_scale * (1 + 4 * minutes / max(1, minutes.mean()))
    while crewing.shortfall:
        prices = net.item_cost.copy()
        # Noise keeps the duties of one round from all wanting the same legs.
        reward = worth * tools.random.uniform(1, 1.1, count) * ~crewing.is_covered
        prices[: net.runs] -= reward[net.run_leg]
        prices[net.first_end :] -= 4 * worth.max() * net.must_work[net.end_pool]
        is_open = allowed & crewing.open_items()
        is_open[net.first_ride : net.first_hold] &= crewing.is_covered[net.run_leg]
        valuation = Valuation(net, 1.0, net.item_cost - prices, Cuts.none(net), np.zeros(0))
        duties = Pricer(tools, is_open).best(valuation).duties
        if not len(duties):
            break
        room = crewing.room.copy()
        room[:count][~crewing.is_covered] = 1
        gain = -duties.sums(prices)
        order = np.argsort(-gain, kind="stable")
        fuller = Crewing(net, crewing.duties + duties[fitting(tools, duties, order, room)])
        if fuller.shortfall >= crewing.shortfall:
            break
        crewing = fuller
    return crewing
