"""Generates duties from the items that are open."""

import math
from dataclasses import dataclass
from functools import partial

import numpy as np

from relay_planner.solver.arrays import Flags, Floats, Ints
from relay_planner.solver.duties.columns import Duties
from relay_planner.solver.duties.graph import build_graph
from relay_planner.solver.duties.network import BY_CITY, Network
from relay_planner.solver.duties.squads import Squad
from relay_planner.solver.duties.tools import Tools
from relay_planner.solver.duties.valuation import Valuation
from relay_planner.solver.kernels.pricing import price
from relay_planner.solver.kernels.records import Limits, Prices, Quest, Tolls

#: First runs in one call of the kernel. It must not depend on the number of threads.
_BATCH = 400
#: Labels for one first run, when the best duties are wanted and when all are.
_LABELS, _LABELS_TO_LIST = 20_000, 400_000


@dataclass(frozen=True, slots=True)
class Priced:
    duties: Duties
    #: By leg: no duty that starts with it has a lower reduced cost. Never above 0.
    floors: Floats


@dataclass(frozen=True, slots=True)
class _Search:
    squad: Squad
    is_open: Flags
    #: The vertices that its duties may start with.
    firsts: Ints


class Pricer:
    def __init__(self, tools: Tools, is_open: Flags) -> None:
        self._tools = tools
        net = tools.net
        runs = np.flatnonzero(net.runs_among(is_open))
        self._graph = graph = build_graph(net, runs)
        self._given = net.given.duties[~net.given.duties.sums(~is_open)]
        firsts = np.flatnonzero(graph.run >= 0)
        firsts = firsts[net.may_board[net.run_leg[graph.run[firsts]]]]
        firsts = firsts[np.argsort(graph.origin[firsts] * BY_CITY + graph.scheduled[firsts], kind="stable")]
        has_room = is_open[net.first_end :].reshape(-1, len(net.endings)).any(axis=1) & ~net.given.is_complete
        searches = (self._search(s, is_open, firsts) for s in net.squads if has_room[s.pools].any())
        self._searches = [search for search in searches if len(search.firsts)]

    def _search(self, squad: Squad, is_open: Flags, firsts: Ints) -> _Search:
        net, graph = self._tools.net, self._graph
        is_open = is_open & squad.allowed(net)
        is_staffed = np.zeros(len(net.cities), bool)
        is_staffed[net.pool_start[net.end_pool[is_open[net.first_end :]]]] = True
        runs = graph.run[firsts]
        may_start = is_staffed[graph.origin[firsts]] & (is_open[runs] | is_open[net.first_ride + runs])
        if len(squad.opening):
            may_start &= net.run_leg[runs] == squad.opening[0] % len(net.legs)
        elif len(squad.required):
            due = net.departure[squad.required % len(net.legs)].min() + net.rules.max_hold
            may_start &= graph.scheduled[firsts] <= due
        return _Search(squad, is_open, firsts[may_start])

    def best(self, valuation: Valuation, rough: bool = False, below: float = 0.0) -> Priced:
        """The best duties from each first run, where their reduced cost is under `below`."""
        net = self._tools.net
        duties, firsts, floors, _ = self._price(
            valuation, Quest(float(below), 1, False, rough, _LABELS, 1 << 60), _BATCH
        )
        by_leg = np.zeros(len(net.legs))
        np.minimum.at(by_leg, net.run_leg[self._graph.run[firsts]], floors)
        if len(self._given):
            np.minimum.at(by_leg, self._given.first_legs(net), valuation.reduced_costs(self._given))
        return Priced(duties, by_leg)

    def every(self, valuation: Valuation, below: float, most: int) -> Duties | None:
        """Every duty of a reduced cost under `below`, or None if they are more than about `most`."""
        quest = Quest(float(below), most, True, False, min(_LABELS_TO_LIST, 50 * most) + most, most)
        duties, _, _, rests = self._price(valuation, quest, len(self._graph.run))
        return duties if (rests >= below).all() else None

    def _price(self, valuation: Valuation, quest: Quest, batch: int) -> tuple[Duties, Ints, Floats, Floats]:
        """The duties, and the first runs with their two floors."""
        tools, net = self._tools, self._tools.net
        tolls, item_prices = valuation.cuts.tolls(net, valuation.cut_duals), valuation.item_prices
        duties, firsts, floors, rests = Duties(), [np.zeros(0, np.int64)], [np.zeros(0)], [np.zeros(0)]
        for search in self._searches:
            prices = Prices(
                _squad_prices(net, search, item_prices, quest.below),
                float(valuation.weight),
                net.first_ride,
                net.first_end,
                len(net.endings),
            )
            batches = [search.firsts[start : start + batch] for start in range(0, len(search.firsts), batch)]
            one = partial(self._run, search.squad.limits, prices, tolls, quest, self._fares(prices))
            *parts, steps = zip(*(tools.map if len(batches) > 1 else map)(one, batches), strict=True)
            tools.work += 5e-4 + 5e-9 * sum(steps)
            items, lengths, costs, floor, rest = map(np.concatenate, parts)
            if len(costs):
                found = Duties.of(net, items, lengths, costs)
                duties += found[search.squad.suits(net, found)] if len(search.squad.required) else found
            firsts.append(search.firsts)
            floors.append(floor)
            rests.append(rest)
            if len(duties) > 2 * quest.total:
                rests.append(np.array([-math.inf]))
                break
        if len(given := self._given):
            duties = duties.without(given) + given[valuation.reduced_costs(given) < quest.below]
        return duties, np.concatenate(firsts), np.concatenate(floors), np.concatenate(rests)

    def _fares(self, prices: Prices) -> Floats:
        graph = self._graph
        aboard = np.append(prices.item[: 2 * prices.first_ride].reshape(2, -1).min(axis=0), 0.0)
        fare: Floats = prices.weight * graph.cost + aboard[graph.run[graph.target]]
        return fare + np.where(graph.hold >= 0, prices.item[graph.hold], 0.0)

    def _run(
        self, limits: Limits, prices: Prices, tolls: Tolls, quest: Quest, fare: Floats, firsts: Ints
    ) -> tuple[Ints, Ints, Floats, Floats, Floats, int]:
        tools = self._tools
        tools.channel.checkpoint()
        return tools.kernels.run(
            price, self._graph, limits, tools.net.pools, prices, tolls, quest, firsts, fare
        )


def _squad_prices(net: Network, search: _Search, item_prices: Floats, below: float) -> Floats:
    """A duty pays a deposit for each slot that it must take, and gets it back by taking it."""
    prices, required = np.where(search.is_open, item_prices, math.inf), search.squad.required
    if len(required):
        # More than any duty could gain by leaving one out.
        deposit = (
            1
            + max(0.0, below)
            - np.minimum(prices, 0.0)[: net.first_end].sum()
            - min(0.0, prices[net.first_end :].min())
        )
        is_required = np.zeros(len(net.slot_size), bool)
        is_required[required] = True
        prices[is_required[net.item_slot]] -= deposit
        prices[net.first_end :] += deposit * len(required)
    return prices
