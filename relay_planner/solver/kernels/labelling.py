"""Pricing as a shortest path problem with resource constraints, solved by labelling.

A backward sweep gives completion bounds: lower bounds on the reduced cost of finishing a duty from each
vertex. It ignores the driving limits, and serves a few sources that leave one city at about one time. An A*
search from each source then extends labels under every rule and drops those that are dominated. The least key
in its queue is always a lower bound on the duties that it has not yet returned.
"""

import heapq
import math

import numpy as np

from relay_planner.solver.arrays import Floats, Ints
from relay_planner.solver.kernels.cut_states import (
    clear_cut_state,
    cut_penalty,
    dominance_penalty,
    extend_cut_state,
)
from relay_planner.solver.kernels.records import (
    UNLIMITED,
    CutDuals,
    Graph,
    Pools,
    Prices,
    PricingParameters,
)
from relay_planner.solver.kernels.resources import (
    RESOURCES,
    Limits,
    Resources,
    after_deadhead,
    after_drive,
    after_pause,
    at_sign_on,
    closing_cost,
    dominates,
    least_closing_cost,
    resources_of,
)

#: Sources that leave within this many minutes share a sweep.
_SHARED_MINUTES = 25
#: The columns of the table of labels, after the resources.
_VERTEX, _PARENT, _ITEM, _HOLD, _NEXT, _CUT_STATE, _COLUMNS = range(RESOURCES, RESOURCES + 7)
#: The vertex of a label that is a whole duty.
_DONE = -1


def sweep(
    graph: Graph,
    limits: Limits,
    pools: Pools,
    prices: Prices,
    firsts: Ints,
    arc_bounds: Floats,
    completion: Floats,
) -> int:
    """Fills `completion[vertex, had_meal]`, and returns the first vertex too late for these duties."""
    cities, city = len(pools.first_of_city) - 1, graph.origin[firsts[0]]
    start = graph.scheduled[firsts[-1]] - limits.sign_on
    ending = np.full(prices.endings, math.inf)
    for pool in range(pools.first_of_city[city], pools.first_of_city[city + 1]):
        if pools.available_from[pool] <= start:
            for end in range(prices.endings):
                ending[end] = min(ending[end], prices.item[prices.first_end + pool * prices.endings + end])
    earliest = stop = firsts[0]
    for first in firsts:
        earliest = min(earliest, first)
    while stop < len(graph.time) and graph.time[stop] < start + limits.max_span:
        stop += 1
    distance = pools.distance[pools.row_of_city[city] * cities :]
    tracks_meal = limits.meal_minutes > 0 and not limits.riding_is_break
    for vertex in range(stop - 1, earliest - 1, -1):
        if graph.time[vertex] < graph.time[earliest] + distance[graph.origin[vertex]]:
            continue
        had_meal = without_meal = math.inf
        if graph.may_leave[vertex]:
            end = graph.time[vertex] + graph.minutes[vertex] + limits.sign_off
            closing = least_closing_cost(limits, start, end)
            if closing < math.inf:
                had_meal = ending[graph.ending[vertex]] + prices.weight * closing
                if end - start <= limits.meal_required_over:
                    without_meal = had_meal
        for arc in range(graph.first_arc[vertex], graph.first_arc[vertex + 1]):
            target = graph.target[arc]
            if target < stop:
                step = arc_bounds[arc]
                had_meal = min(had_meal, step + completion[target, 1])
                if tracks_meal:
                    without_meal = min(
                        without_meal, step + completion[target, int(graph.pause[arc] >= limits.meal_minutes)]
                    )
        completion[vertex, 0] = without_meal if tracks_meal else had_meal
        completion[vertex, 1] = had_meal
    return int(stop)


def store(
    labels: Ints, label: int, vertex: int, parent: int, item: int, hold: int, resources: Resources
) -> None:
    labels[label, _VERTEX] = vertex
    labels[label, _PARENT] = parent
    labels[label, _ITEM] = item
    labels[label, _HOLD] = hold
    for column in range(RESOURCES):
        labels[label, column] = resources[column]


def search(
    graph: Graph,
    limits: Limits,
    pools: Pools,
    prices: Prices,
    cut_duals: CutDuals,
    parameters: PricingParameters,
    first: int,
    stop: int,
    completion: Floats,
    labels: Ints,
    label_costs: Floats,
    last_kept: Ints,
    found: Ints,
    cut_state: Ints,
    stored_states: Ints,
) -> tuple[int, float, float, int]:
    """Puts the last labels of duties from `first` in `found`.

    `label_costs` has each label's reduced cost and its cost beyond the items'. Returns how many were found,
    lower bounds on the reduced cost of all duties and of those not found, and the labels used.
    """
    city = graph.origin[first]
    start = graph.scheduled[first] - limits.sign_on
    latest = start + limits.max_span - limits.sign_off
    store(labels, 0, first, -1, -1, -1, at_sign_on(limits))
    label_costs[0, 0] = label_costs[0, 1] = 0.0
    # Later labels go first among equals, so that the search runs deep and not wide.
    queue = [(-math.inf, 0)]
    used, count, least, remaining, fallback = 1, 0, parameters.threshold, parameters.threshold, 0
    stored_states[0], cut_entry, written = -1, 0, 1
    labels[0, _CUT_STATE] = 0
    while queue:
        bound, label = heapq.heappop(queue)
        label = -label
        vertex = labels[label, _VERTEX]
        if (
            count == parameters.most
            or used >= parameters.labels
            or written + 2 * len(cut_state) >= len(stored_states)
        ):
            remaining = bound
            break
        if vertex == _DONE:
            found[count] = label
            count += 1
            least = min(least, bound)
            continue
        resources = resources_of(labels, label)
        value, own_cost = label_costs[label, 0], label_costs[label, 1]
        at_wheel = 0 <= labels[label, _ITEM] < prices.first_deadhead
        if label and len(cut_state):
            clear_cut_state(cut_state, stored_states, cut_entry)
            before, cut_entry = labels[labels[label, _PARENT], _CUT_STATE], written
            driven = labels[label, _ITEM] if at_wheel else -1
            written = extend_cut_state(
                cut_duals,
                cut_state,
                stored_states,
                before,
                written,
                driven,
                graph.time[vertex] - (graph.leg_copy[vertex] < 0),
            )
        labels[label, _CUT_STATE] = cut_entry
        if label and not parameters.enumerates:
            other = last_kept[vertex]
            while other:
                margin = value - label_costs[other, 0]
                if (
                    graph.leg_copy[vertex] >= 0
                    and not at_wheel
                    and labels[other, _ITEM] < prices.first_deadhead
                ):
                    margin -= prices.weight * limits.cost_step_down
                if (
                    margin >= 0
                    and dominates(resources_of(labels, other), resources)
                    and (
                        parameters.heuristic
                        or dominance_penalty(cut_duals, cut_state, stored_states, labels[other, _CUT_STATE])
                        <= margin
                    )
                ):
                    break
                other = labels[other, _NEXT]
            if other:
                continue
            labels[label, _NEXT] = last_kept[vertex]
            last_kept[vertex] = label

        if label and graph.may_leave[vertex]:
            end = graph.time[vertex] + graph.minutes[vertex] + limits.sign_off
            closing = closing_cost(limits, start, end, resources.had_meal)
            for pool in range(pools.first_of_city[city], pools.first_of_city[city + 1]):
                fits = pools.available_from[pool] <= start and end <= pools.available_until[pool]
                is_rested = pools.rested_from[pool] <= start or end <= pools.rest_due[pool]
                if fits and is_rested and closing < math.inf:
                    item = prices.first_end + pool * prices.endings + graph.ending[vertex]
                    total = value + prices.weight * closing + prices.item[item]
                    if total < parameters.threshold:
                        store(labels, used, _DONE, label, item, -1, resources)
                        label_costs[used, 0], label_costs[used, 1] = total, own_cost + closing
                        heapq.heappush(queue, (total, -used))
                        if fallback == 0 or total < label_costs[fallback, 0]:
                            fallback = used
                        used += 1

        # Label 0 stands before the source, and has one arc of its own, to the source.
        low, high = (graph.first_arc[vertex], graph.first_arc[vertex + 1]) if label else (-1, 0)
        for arc in range(high - 1, low - 1, -1):
            target, gap, hold, cost = first, 0, -1, 0.0
            if label:
                target, gap, hold, cost = (
                    graph.target[arc],
                    graph.pause[arc],
                    graph.hold[arc],
                    graph.cost[arc],
                )
            left = latest - graph.time[target] - graph.minutes[target]
            if target >= stop or left < 0:
                continue
            copy, minutes = graph.leg_copy[target], graph.minutes[target]
            for is_deadhead in range(2 if limits.roles and copy >= 0 else 1):
                item, own = copy + is_deadhead * prices.first_deadhead, cost
                if is_deadhead and at_wheel and graph.is_stay[arc]:
                    own += limits.cost_step_down
                total = value + prices.weight * own
                total += (prices.item[item] if copy >= 0 else 0.0) + (prices.item[hold] if hold >= 0 else 0.0)
                if copy >= 0 and not is_deadhead and len(cut_state):
                    total += cut_penalty(cut_duals, cut_state, copy)
                if total + completion[target, 1] >= parameters.threshold:
                    continue
                if copy < 0:
                    reached = after_pause(limits, resources, gap)
                elif is_deadhead:
                    reached = after_deadhead(limits, resources, gap, minutes)
                else:
                    reached = after_drive(limits, resources, gap, minutes, left)
                bound = total + completion[target, reached.had_meal]
                if bound < parameters.threshold and reached.driving < UNLIMITED:
                    store(labels, used, target, label, item, hold, reached)
                    label_costs[used, 0], label_costs[used, 1] = total, own_cost + own
                    heapq.heappush(queue, (bound, -used))
                    used += 1
    clear_cut_state(cut_state, stored_states, cut_entry)
    for label in range(used):
        if labels[label, _VERTEX] >= 0:
            last_kept[labels[label, _VERTEX]] = 0
    if count == 0 and fallback:
        found[0], count = fallback, 1
    return count, min(least, remaining), remaining, used


def price(
    graph: Graph,
    limits: Limits,
    pools: Pools,
    prices: Prices,
    cut_duals: CutDuals,
    parameters: PricingParameters,
    firsts: Ints,
    arc_bounds: Floats,
) -> tuple[Ints, Ints, Floats, Floats, Floats, int]:
    """Prices from the sources `firsts`, which are in order of city and scheduled time.

    `arc_bounds` is the least that each arc adds to a reduced cost. Returns the duties' items, how many each
    has, their costs beyond the items', two lower bounds for each source (on all of its duties, and on those
    left out) and a count of the steps taken.
    """
    vertices, widest = len(graph.leg_copy), 1
    for vertex in range(vertices):
        widest = max(widest, graph.first_arc[vertex + 1] - graph.first_arc[vertex])
    room = parameters.labels + 2 * widest + len(pools.available_from)
    labels, label_costs = np.empty((room, _COLUMNS), np.int64), np.empty((room, 2))
    completion, last_kept = np.empty((vertices, 2)), np.zeros(vertices, np.int64)
    found = np.empty(parameters.most + 1, np.int64)
    cut_state = np.zeros(len(cut_duals.dual), np.int64)
    stored_states = np.empty(
        2 + min(len(cut_state), 16) * 2 * parameters.labels + 2 * len(cut_state), np.int64
    )
    lower_bounds, remaining_bounds = np.full(len(firsts), -math.inf), np.full(len(firsts), -math.inf)
    # Each list starts with an element that gives numba its type.
    items, lengths, costs = [0], [0], [0.0]
    steps = shared_until = stop = 0
    for index in range(len(firsts)):
        first = firsts[index]
        if index == shared_until:
            while (
                shared_until < len(firsts)
                and graph.origin[firsts[shared_until]] == graph.origin[first]
                and graph.scheduled[firsts[shared_until]] <= graph.scheduled[first] + _SHARED_MINUTES
            ):
                shared_until += 1
            stop = sweep(graph, limits, pools, prices, firsts[index:shared_until], arc_bounds, completion)
            steps += graph.first_arc[stop] - graph.first_arc[first]
        count, lower_bounds[index], remaining_bounds[index], used = search(
            graph,
            limits,
            pools,
            prices,
            cut_duals,
            parameters,
            first,
            stop,
            completion,
            labels,
            label_costs,
            last_kept,
            found,
            cut_state,
            stored_states,
        )
        steps += 16 * used
        for label in found[:count]:
            before = len(items)
            costs.append(label_costs[label, 1])
            while label:
                for column in range(_ITEM, _HOLD + 1):
                    if labels[label, column] >= 0:
                        items.append(labels[label, column])
                label = labels[label, _PARENT]
            lengths.append(len(items) - before)
        if len(costs) > parameters.total:
            break
    return (
        np.array(items)[1:],
        np.array(lengths)[1:],
        np.array(costs)[1:],
        lower_bounds,
        remaining_bounds,
        steps,
    )
