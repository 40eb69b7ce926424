"""Generates duties from the items that are open."""

import math
from dataclasses import dataclass

import numpy as np

from relay_planner.solver.arrays import Flags, Floats, Ints
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.graph import build_graph
from relay_planner.solver.duties.network import BY_CITY
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.valuation import Valuation
from relay_planner.solver.kernels.pricing import price
from relay_planner.solver.kernels.records import Prices, Quest

#: First runs in one call of the kernel. It must not depend on the number of threads.
_BATCH = 400
#: Labels for one first run, when the best duties are wanted and when all are.
_LABELS, _LABELS_TO_LIST = 20_000, 400_000


@dataclass(frozen=True, slots=True)
class Priced:
    duties: Duties
    #: By leg: no duty that starts with it has a lower reduced cost. Never above 0.
    floors: Floats


class Pricer:
    def __init__(self, tools: Tools, is_open: Flags) -> None:
        self._tools, self._is_open = tools, is_open
        net = tools.net
        runs = np.flatnonzero(is_open[: net.first_hold].reshape(2, -1).any(axis=0))
        self._graph = graph = build_graph(net, runs)
        is_staffed = np.zeros(len(net.cities), bool)
        is_staffed[net.pool_start[net.end_pool[is_open[net.first_end :]]]] = True
        firsts = np.flatnonzero(graph.run >= 0)
        firsts = firsts[net.may_board[net.run_leg[graph.run[firsts]]] & is_staffed[graph.origin[firsts]]]
        self._firsts = firsts[
            np.argsort(graph.origin[firsts] * BY_CITY + graph.scheduled[firsts], kind="stable")
        ]

    def best(self, valuation: Valuation, rough: bool = False, below: float = 0.0) -> Priced:
        """The best duties from each first run, where their reduced cost is under `below`."""
        net = self._tools.net
        quest = Quest(float(below), 1, False, rough, _LABELS, 1 << 60)
        batches = [self._firsts[start : start + _BATCH] for start in range(0, len(self._firsts), _BATCH)]
        duties, floors, _ = self._price(valuation, quest, batches)
        by_leg = np.zeros(len(net.legs))
        np.minimum.at(by_leg, net.run_leg[self._graph.run[self._firsts]], floors)
        return Priced(duties, by_leg)

    def every(self, valuation: Valuation, below: float, most: int) -> Duties | None:
        """Every duty of a reduced cost under `below`, or None if they are more than about `most`."""
        quest = Quest(float(below), most, True, False, min(_LABELS_TO_LIST, 50 * most) + most, most)
        duties, _, rests = self._price(valuation, quest, [self._firsts])
        return duties if (rests >= below).all() else None

    def _price(
        self, valuation: Valuation, quest: Quest, batches: list[Ints]
    ) -> tuple[Duties, Floats, Floats]:
        tools, net, graph = self._tools, self._tools.net, self._graph
        if not len(self._firsts):
            return Duties(), np.zeros(0), np.zeros(0)
        weight, tolls = valuation.weight, valuation.cuts.tolls(net, valuation.cut_duals)
        prices = Prices(
            np.where(self._is_open, valuation.item_prices, math.inf),
            float(weight),
            net.first_ride,
            net.first_end,
        )
        aboard = np.append(prices.item[: net.first_hold].reshape(2, -1).min(axis=0), 0.0)
        fare = weight * graph.cost + aboard[graph.run[graph.target]]
        fare += np.where(graph.hold >= 0, prices.item[graph.hold], 0.0)

        def one(firsts: Ints) -> tuple[Ints, Ints, Floats, Floats, Floats, int]:
            tools.channel.checkpoint()
            return tools.kernels.run(price, graph, net.limits, net.pools, prices, tolls, quest, firsts, fare)

        *parts, steps = zip(*tools.map(one, batches), strict=True)
        tools.work += 5e-4 + 5e-9 * sum(steps)
        items, lengths, costs, floors, rests = map(np.concatenate, parts)
        return Duties.of(net, items, lengths, costs), floors, rests
