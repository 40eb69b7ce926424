"""Prices tours in two levels: the best duties, whoever works them, and then the best ways to join them."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import partial

import numpy as np

from relay_planner.solver.arrays import Flags, Floats, Ints
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.instance.columns import Duties
from relay_planner.solver.duties.instance.pricing_problems import PricingProblem
from relay_planner.solver.duties.relaxation.duals import PricingDuals
from relay_planner.solver.duties.relaxation.graph import build_graph, graph_for, sources_of
from relay_planner.solver.duties.relaxation.pricing import Priced
from relay_planner.solver.kernels import duty_table
from relay_planner.solver.kernels.compiling import SMALL_LEGS
from relay_planner.solver.kernels.duty_table import TableParameters, list_duties
from relay_planner.solver.kernels.records import UNLIMITED, Graph, Sources
from relay_planner.solver.kernels.tour_pricing import TourGraph, TourParameters, TourPools, price_tours
from relay_planner.solver.tours.columns import columns_of
from relay_planner.solver.tours.network import TourNetwork
from relay_planner.solver.tours.tour import rest_limits
from relay_planner.values.clock import DAY

#: First legs in one call of the kernel. It must not depend on the number of threads.
_BATCH = 200
#: The most labels from one first leg.
_LABELS = 300_000
#: The most labels at one vertex: in a dive, in heuristic pricing before a bound, and in an enumeration.
DIVE_WIDTH, _ROOT_WIDTH, _ENUMERATION_WIDTH = 4, 12, 2_000
#: With more closings than this for each vertex, a dive mostly does without transfers to a bed elsewhere.
_MANY_CLOSINGS = 3
#: The most labels of the search for tours from one source, in pricing and in enumeration.
_TOUR_LABELS, _TOUR_LABELS_TO_ENUMERATE = 600, 1_000_000
#: Stands for the reduced cost of tours of which nothing is known.
_UNKNOWN = -1e12
#: The tours that one source gives in a round. With fewer, a dive runs out of tours that fit together.
_EACH = 4
#: With no more first legs open than this, a dive can afford the wider search.
_FEW_SOURCES = 120


@dataclass(frozen=True, slots=True)
class DutyTable:
    """As `duty_table.list_duties` gives it, in order of source."""

    rows: Ints
    costs: Floats
    paths: Ints
    is_whole: bool


@dataclass(frozen=True, slots=True)
class Group:
    """Pools whose duties come from the same pricing problems, and so from one table."""

    pools: list[int]
    problems: list[tuple[PricingProblem, Graph]]
    bits: Ints
    graph: TourGraph
    #: By source of `graph`, its number among the pricer's own.
    order: Ints


class TourPricer:
    def __init__(self, context: Context, is_open: Flags) -> None:
        assert isinstance(context.net, TourNetwork)
        self._context, self._is_open = context, is_open
        self._net = net = context.net
        unrolled, pools = net.unrolled, net.tour_pools
        is_aboard = net.copies_among(is_open & net.is_possible)[net.leg_of[unrolled.copy_leg]]
        copies = np.flatnonzero(is_aboard & (unrolled.departure[unrolled.copy_leg] >= 0))
        self._graph, pays_change = graph, _ = build_graph(unrolled, copies)
        self._legs = unrolled.copy_leg[graph.leg_copy] if len(copies) else graph.leg_copy
        has_room = is_open[net.first_end :].reshape(-1, net.endings).any(axis=1)
        self._may_end = net.has_lodging & any(pool.most or pool.may_stay for pool in pools)
        for pool in pools:
            self._may_end[[net.cities[pool.start], net.cities[net.kinds[pool.kind].home]]] = True
        sources = sources_of(unrolled, graph, np.flatnonzero(self._may_end))
        own = np.flatnonzero(graph.scheduled[sources.vertex] < net.dates * DAY)
        own = own[np.argsort(sources.vertex[own], kind="stable")]
        self.sources = Sources._make(part[own] for part in sources)
        problems_of = defaultdict(list)
        for number, problem in enumerate(unrolled.pricing_problems):
            for pool in problem.pools.tolist():
                problems_of[pool].append(number)
        members = defaultdict(list)
        for number in np.flatnonzero(has_room).tolist() if len(own) else ():
            members[tuple(problems_of[net.unrolled_pool[pools[number].kind]])].append(number)
        self.groups = [self._group(pays_change, *each) for each in members.items()]
        self.is_slow = len(self.sources.vertex) > SMALL_LEGS and any(
            problem.limits.max_continuous_driving < UNLIMITED for problem in unrolled.pricing_problems
        )
        closed = np.repeat(self._legs, np.diff(graph.first_closing).astype(np.int64))
        there, here = graph.closing_ending, unrolled.destination[closed]
        is_home = np.isin(there, [net.cities[kind.home] for kind in net.kinds])
        self._is_detour = (there != here) & net.has_lodging[here] & ~is_home
        self._pools = [self._pool_arrays(group) for group in self.groups]

    def _group(self, pays_change: Flags, numbers: tuple[int, ...], pools: list[int]) -> Group:
        net, graph, sources = self._net, self._graph, self.sources
        problems = [net.unrolled.pricing_problems[number] for number in numbers]
        graphs = [graph_for(net.unrolled, graph, pays_change, problem) for problem in problems]
        rules, cities = problems[0].rules, len(net.cities)
        date = graph.scheduled[sources.vertex] // DAY
        start = sources.time - rules.sign_on - date * DAY
        order = np.lexsort((start, sources.city, date))
        closed = np.repeat(np.arange(len(graph.time)), np.diff(graph.first_closing).astype(np.int64))
        end = (graph.time + graph.minutes)[closed] + graph.closing_minutes + rules.sign_off
        ready = end + rules.min_rest
        if net.clock.changes:
            ready = np.array([net.clock.after(minute, rules.min_rest) for minute in end.tolist()], np.int64)
        noons = range(DAY // 2, net.dates * DAY, DAY)
        tour_graph = TourGraph(
            period=net.period,
            days=net.days,
            cities=cities,
            clock_shift=np.array([noon - net.clock.real(noon) for noon in noons], np.int64),
            first_source=np.searchsorted(
                (date * cities + sources.city)[order], np.arange(net.dates * cities + 1)
            ),
            source_date=date[order],
            source_start=start[order],
            closing_city=graph.closing_ending.astype(np.int64),
            closing_end=end,
            closing_ready=ready,
            leg=net.leg_of[self._legs],
            cycle=net.cycle_of[self._legs],
            time=graph.time,
            minutes=graph.minutes,
        )
        bits = graphs[0][1][[net.unrolled_pool[net.tour_pools[pool].kind] for pool in pools]]
        return Group(
            pools, [(p, own) for p, (own, _) in zip(problems, graphs, strict=True)], bits, tour_graph, order
        )

    def _pool_arrays(self, group: Group) -> TourPools:
        net, pools = self._net, [self._net.tour_pools[pool] for pool in group.pools]
        kinds = [pool.kind for pool in pools]
        start = np.array([net.cities[pool.start] for pool in pools], np.int64)
        always = np.array([[-UNLIMITED], [UNLIMITED]]).repeat(net.dates, axis=1)
        hours = np.array([always if pool.hours is None else pool.hours for pool in pools], np.int64)
        last_start = np.full((len(pools), len(net.cities), net.endings), UNLIMITED)
        if net.last_start is not None:
            layers = np.minimum(np.arange(net.endings), net.last_start.shape[2] - 1)
            last_start = net.last_start[kinds][:, :, layers]
        others = [rows for pool in pools for rows in (pool.before, pool.after)]

        def each(name: str) -> Ints:
            return np.array([getattr(pool, name) for pool in pools], np.int64)

        return TourPools(
            home=np.array([net.cities[net.kinds[kind].home] for kind in kinds], np.int64),
            start=start,
            skills=group.bits,
            nights=each("nights"),
            idle_from=each("idle_from"),
            idle_price=np.array([pool.idle_price for pool in pools], float),
            most=each("most"),
            allowed=each("allowed"),
            is_unlimited=each("is_unlimited") > 0,
            may_stay=each("may_stay") > 0,
            earliest=hours[:, 0].ravel().copy(),
            latest=hours[:, 1].ravel().copy(),
            overnight=np.where(net.has_lodging, net.kind_overnight[kinds], -1.0).ravel(),
            last_start=last_start.ravel(),
            end_item=(
                net.first_end + np.array(group.pools)[:, None] * net.endings + np.arange(net.endings)
            ).ravel(),
            end_price=np.zeros(0),
            first_other=np.cumsum([0, *map(len, others)]),
            others=np.concatenate(others).ravel(),
        )

    def best(self, pricing_duals: PricingDuals, heuristic: bool = False, threshold: float = 0.0) -> Priced:
        """The best tours from each source. The bounds also hold for unsound tours, unless `heuristic`."""
        net, weight = self._net, float(pricing_duals.weight)
        is_strict = not self._is_open[net.numbers.unsound]
        slack = math.inf if is_strict else 0.1 * (weight * net.cost_scale or 1.0)
        parameters = TourParameters(
            weight, float(threshold), slack, _EACH, _TOUR_LABELS, 1 << 60, is_strict, net.stranded_price
        )
        is_narrow = is_strict and len(np.unique(self.sources.vertex)) > _FEW_SOURCES
        width = DIVE_WIDTH if is_narrow else _ROOT_WIDTH if heuristic or is_strict else UNLIMITED
        tours, lower_bounds, is_whole, _ = self._price(pricing_duals, parameters, 0.0, width)
        if not (is_whole or heuristic):
            lower_bounds[:] = _UNKNOWN
        return Priced(tours, lower_bounds)

    def enumerate(self, pricing_duals: PricingDuals, threshold: float, most: int) -> Duties | None:
        """Every sound tour of a reduced cost under `threshold`, or None if they are more than `most`."""
        net, weight = self._net, float(pricing_duals.weight)
        if net.clock.changes:
            # The kernel judges a weekly rest across the change only roughly.
            return None
        none = TourParameters(weight, -math.inf, 0.0, 0, 0, 0, True, net.stranded_price)
        _, lower_bounds, is_whole, _ = self._price(pricing_duals, none, 0.0, UNLIMITED)
        if not is_whole:
            return None
        labels = min(_TOUR_LABELS_TO_ENUMERATE, 40 * most)
        parameters = none._replace(
            threshold=float(threshold), slack=math.inf, most=most, labels=labels, total=most
        )
        # No such tour has a duty that another beats by all the room from the best tour to the threshold.
        margin = float(threshold - lower_bounds.min(initial=0.0)) + 1e-6
        tours, _, _, is_complete = self._price(pricing_duals, parameters, margin, _ENUMERATION_WIDTH, most)
        return tours.distinct() if is_complete and len(tours) <= most else None

    def _price(
        self,
        pricing_duals: PricingDuals,
        parameters: TourParameters,
        margin: float,
        width: int,
        most: int = 0,
    ) -> tuple[Duties, Floats, bool, bool]:
        """Also whether the tables lack no duty, and whether the search of them found all that is wanted."""
        context, net = self._context, self._net
        prices = np.where(self._is_open & net.is_possible, pricing_duals.item_prices, math.inf)
        tours, lower_bounds, is_whole, is_complete = Duties(), np.zeros(len(net.legs)), True, True
        for group, pools in zip(self.groups, self._pools, strict=True):
            table = self.table(group, prices, parameters.weight, margin, width, most)
            if most and not table.is_whole:
                return tours, lower_bounds, False, False
            context.channel.checkpoint()
            items, lengths, costs, bounds, found_all, steps = context.kernels.run(
                price_tours, group.graph, net.numbers, pools._replace(end_price=prices[pools.end_item]),
                rest_limits(group.problems[0][0].rules), parameters,
                table.rows.ravel(), table.costs.ravel(), table.paths,
            )  # fmt: skip
            context.work += 5e-4 + 3e-9 * steps
            firsts = group.graph.leg[self.sources.vertex[group.order]]
            np.minimum.at(lower_bounds, firsts, bounds)
            is_whole &= table.is_whole
            tours, is_complete = tours + columns_of(net, items, lengths, costs), is_complete and found_all
        return tours, lower_bounds, is_whole, is_complete

    def table(
        self, group: Group, prices: Floats, weight: float, margin: float, width: int, most: int = 0
    ) -> DutyTable:
        """With `most`, it is given up once it has many times so many duties."""
        context, net, sources = self._context, self._net, self.sources
        is_copy, legs = self._graph.leg_copy >= 0, group.graph.leg
        aboard = np.zeros((len(legs), duty_table.ROLES))
        aboard[is_copy, : net.roles] = prices[: net.first_hold].reshape(net.roles, -1)[:, legs[is_copy]].T
        firsts = np.flatnonzero(np.diff(sources.vertex, prepend=-1))[:: 8 if most else _BATCH]
        batches = [slice(low, high) for low, high in zip(firsts, [*firsts[1:], None], strict=True)]
        fatigue = 0.3 * weight * net.cost_scale / max(1, net.rules.regular_minutes)
        parameters = TableParameters(
            weight, margin, width, fatigue, _LABELS, int(np.bitwise_or.reduce(group.bits))
        )
        is_dense = len(self._is_detour) > _MANY_CLOSINGS * len(legs)
        is_hurried = width == DIVE_WIDTH and is_dense and context.random.random() < 0.8
        rank, parts, steps, count = np.argsort(group.order), [], 0, 0
        for problem, graph in group.problems:
            own = aboard.copy()
            if problem.for_two:
                own[is_copy & (net.crew[legs] != 2)] = own[is_copy, 1] = math.inf
            if is_hurried:
                graph = graph._replace(closing_cost=np.where(self._is_detour, math.inf, graph.closing_cost))
            priced = sources._replace(cost=sources.cost + problem.rules.cost_driver + net.novelty_price)
            one = partial(self._list, graph, problem, priced, own.ravel(), parameters)
            found = (context.map if len(batches) > 1 and not most else map)(one, batches)
            for batch, (flat, costs, paths, is_whole, work) in zip(batches, found, strict=True):
                rows = flat.reshape(-1, duty_table.TABLE_COLUMNS)
                rows[:, duty_table.SOURCE] = rank[rows[:, duty_table.SOURCE] + batch.start]
                rows[:, duty_table.FIRST_STEP :] += steps
                parts.append(DutyTable(rows, costs.reshape(-1, 2), paths, is_whole))
                steps, count = steps + len(paths), count + len(rows)
                context.work += 1e-4 + 2e-8 * work
                if most and (count > 40 * most or not is_whole):
                    return DutyTable(rows, costs, paths, False)
        rows = np.concatenate([part.rows for part in parts])
        order = np.argsort(rows[:, duty_table.SOURCE], kind="stable")
        return DutyTable(
            rows[order],
            np.concatenate([part.costs for part in parts])[order],
            np.concatenate([part.paths for part in parts]),
            all(part.is_whole for part in parts),
        )

    def _list(
        self,
        graph: Graph,
        problem: PricingProblem,
        sources: Sources,
        aboard: Floats,
        parameters: TableParameters,
        batch: slice,
    ) -> tuple[Ints, Floats, Ints, bool, int]:
        self._context.channel.checkpoint()
        own = Sources._make(part[batch] for part in sources)
        return self._context.kernels.run(
            list_duties, graph, problem.limits, own, aboard, self._may_end, parameters
        )
