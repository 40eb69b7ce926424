"""Pricing: finds the columns of least reduced cost that are made of open items."""

import math
from dataclasses import dataclass
from functools import partial
from typing import Protocol

import numpy as np

from relay_planner.solver.arrays import Flags, Floats, Ints
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.duties.instance.pricing_problems import PricingProblem
from relay_planner.solver.duties.relaxation.duals import PricingDuals
from relay_planner.solver.duties.relaxation.graph import build_graph, graph_for, sources_of
from relay_planner.solver.kernels.labelling import price
from relay_planner.solver.kernels.records import CutDuals, Graph, Pools, Prices, PricingParameters, Sources

#: Source vertices in one call of the kernel. It must not depend on the number of threads.
_BATCH = 400
#: The most labels for one source vertex, in pricing and in enumeration.
_LABELS, _LABELS_TO_ENUMERATE = 20_000, 400_000


@dataclass(frozen=True, slots=True)
class Priced:
    duties: Duties
    #: By leg: no duty that starts with it has a lower reduced cost. Never above 0.
    lower_bounds: Floats


@dataclass(frozen=True, slots=True)
class _Search:
    pricing_problem: PricingProblem
    is_open: Flags
    graph: Graph
    pools: Pools
    sources: Sources


class Pricing(Protocol):
    #: Whether exact pricing takes much longer than heuristic pricing, even with no cuts.
    is_slow: bool

    def best(
        self, pricing_duals: PricingDuals, heuristic: bool = False, threshold: float = 0.0
    ) -> Priced: ...

    def enumerate(self, pricing_duals: PricingDuals, threshold: float, most: int) -> Duties | None: ...


def pricer_for(context: Context, is_open: Flags) -> Pricing:
    pricer: Pricing = (context.pricer or Pricer)(context, is_open)
    return pricer


class Pricer:
    is_slow = False

    def __init__(self, context: Context, is_open: Flags) -> None:
        self._context = context
        net = context.net
        copies = np.flatnonzero(net.copies_among(is_open))
        self._graph, self._pays_change = graph, _ = build_graph(net, copies)
        self._given = net.given.duties[~net.given.duties.sums(~is_open)]
        has_room = is_open[net.first_end :].reshape(-1, net.endings).any(axis=1) & ~net.given.is_complete
        sources = sources_of(net, graph, np.unique(net.pool_start[has_room]))
        searches = (
            self._search(s, is_open, sources) for s in net.pricing_problems if has_room[s.pools].any()
        )
        self._searches = [search for search in searches if len(search.sources.vertex)]

    def _search(self, pricing_problem: PricingProblem, is_open: Flags, sources: Sources) -> _Search:
        net, graph = self._context.net, self._graph
        is_open = is_open & pricing_problem.allowed(net, net.is_reserved)
        is_staffed = np.zeros(len(net.cities), bool)
        is_staffed[net.pool_start[net.end_pool[is_open[net.first_end :]]]] = True
        copies = graph.leg_copy[sources.vertex]
        may_start = is_staffed[sources.city] & net.copies_among(is_open)[copies]
        if len(pricing_problem.prefix):
            may_start &= net.copy_leg[copies] == pricing_problem.prefix[0] % len(net.legs)
        elif len(pricing_problem.required):
            due = net.departure[pricing_problem.required % len(net.legs)].min() + net.rules.max_hold
            may_start &= graph.scheduled[sources.vertex] <= due

        graph, bits = graph_for(net, graph, self._pays_change, pricing_problem)
        own = Sources._make(part[may_start] for part in sources)
        return _Search(pricing_problem, is_open, graph, net.pools._replace(skills=bits), own)

    def best(self, pricing_duals: PricingDuals, heuristic: bool = False, threshold: float = 0.0) -> Priced:
        """The best duties from each source vertex, where their reduced cost is under `threshold`."""
        net = self._context.net
        duties, firsts, lower_bounds, _ = self._price(
            pricing_duals, PricingParameters(float(threshold), 1, False, heuristic, _LABELS, 1 << 60), _BATCH
        )
        by_leg = np.zeros(len(net.legs))
        np.minimum.at(by_leg, net.copy_leg[self._graph.leg_copy[firsts]], lower_bounds)
        if len(self._given):
            np.minimum.at(by_leg, self._given.first_legs(net), pricing_duals.reduced_costs(self._given))
        return Priced(duties, by_leg)

    def enumerate(self, pricing_duals: PricingDuals, threshold: float, most: int) -> Duties | None:
        """Every duty of a reduced cost under `threshold`, or None if they are more than about `most`."""
        parameters = PricingParameters(
            float(threshold), most, True, False, min(_LABELS_TO_ENUMERATE, 50 * most) + most, most
        )
        duties, _, _, remaining_bounds = self._price(pricing_duals, parameters, 1 << 60)
        if self._context.net.roles == 3:
            duties = duties.distinct()
        return duties if (remaining_bounds >= threshold).all() else None

    def _price(
        self, pricing_duals: PricingDuals, parameters: PricingParameters, batch: int
    ) -> tuple[Duties, Ints, Floats, Floats]:
        """The duties, the source vertices, and the two lower bounds that the kernel gives for each."""
        context, net = self._context, self._context.net
        cut_duals, item_prices = (
            pricing_duals.cuts.for_pricing(net, pricing_duals.cut_duals),
            pricing_duals.item_prices,
        )
        duties, firsts, lower_bounds, remaining_bounds = (
            Duties(),
            [np.zeros(0, np.int64)],
            [np.zeros(0)],
            [np.zeros(0)],
        )
        for search in self._searches:
            prices = Prices(
                _item_costs(net, search, item_prices, parameters.threshold),
                float(pricing_duals.weight),
                net.first_deadhead,
                net.first_end,
                net.endings,
            )
            batches = [slice(start, start + batch) for start in range(0, len(search.sources.vertex), batch)]
            one = partial(
                self._run, search, prices, cut_duals, parameters, self._arc_bounds(search.graph, prices)
            )
            *parts, steps = zip(*(context.map if len(batches) > 1 else map)(one, batches), strict=True)
            context.work += 5e-4 + 5e-9 * sum(steps)
            items, lengths, costs, bound, remaining = map(np.concatenate, parts)
            if len(costs):
                found = Duties.of(net, items, lengths, costs)
                duties += (
                    found[search.pricing_problem.is_valid(net, found)]
                    if len(search.pricing_problem.required)
                    else found
                )
            firsts.append(search.sources.vertex)
            lower_bounds.append(bound)
            remaining_bounds.append(remaining)
            if len(duties) > 2 * parameters.total:
                remaining_bounds.append(np.array([-math.inf]))
                break
        if len(given := self._given):
            duties = duties.without(given) + given[pricing_duals.reduced_costs(given) < parameters.threshold]
        return duties, np.concatenate(firsts), np.concatenate(lower_bounds), np.concatenate(remaining_bounds)

    def _arc_bounds(self, graph: Graph, prices: Prices) -> Floats:
        net = self._context.net
        aboard = np.append(prices.item[: net.first_hold].reshape(net.roles, -1).min(axis=0), 0.0)
        arc_bounds: Floats = prices.weight * graph.cost + aboard[graph.leg_copy[graph.target]]
        return arc_bounds + np.where(graph.hold >= 0, prices.item[graph.hold], 0.0)

    def _run(
        self,
        search: _Search,
        prices: Prices,
        cut_duals: CutDuals,
        parameters: PricingParameters,
        arc_bounds: Floats,
        batch: slice,
    ) -> tuple[Ints, Ints, Floats, Floats, Floats, int]:
        context = self._context
        context.channel.checkpoint()
        limits, sources = search.pricing_problem.limits, Sources._make(part[batch] for part in search.sources)
        return context.kernels.run(
            price, search.graph, limits, search.pools, prices, cut_duals, parameters, sources, arc_bounds
        )


def _item_costs(net: Network, search: _Search, item_prices: Floats, threshold: float) -> Floats:
    """The items' reduced costs. Each required slot earns a big M, and the end item charges them all back."""
    prices, required = np.where(search.is_open, item_prices, math.inf), search.pricing_problem.required
    if len(required):
        # More than any duty could gain by leaving one out.
        big_m = (
            1
            + max(0.0, threshold)
            - np.minimum(prices, 0.0)[: net.first_end].sum()
            - min(0.0, prices[net.first_end :].min())
        )
        is_required = np.zeros(len(net.slot_size), bool)
        is_required[required] = True
        prices[is_required[net.item_slot]] -= big_m
        prices[net.first_end :] += big_m * len(required)
    return prices
