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
from relay_planner.solver.kernels.arithmetic import lesser, signed
from relay_planner.solver.kernels.cut_states import (
    clear_cut_state,
    cut_penalty,
    dominance_penalty,
    extend_cut_state,
)
from relay_planner.solver.kernels.records import (
    LONGER_WAIT,
    STAY,
    TRANSFER,
    UNLIMITED,
    CutDuals,
    Graph,
    Pools,
    Prices,
    PricingParameters,
    Sources,
)
from relay_planner.solver.kernels.resources import (
    RESOURCES,
    SPLIT_LEVELS,
    Limits,
    Resources,
    after_deadhead,
    after_drive,
    after_pause,
    after_wait,
    at_sign_on,
    closing_cost,
    dominates,
    least_closing_cost,
    resources_of,
    split_level,
    unpaid_at_level,
)

#: Sources that leave within this many minutes share a sweep.
_SHARED_MINUTES = 25
#: The columns of the table of labels, after the resources.
_VERTEX, _PARENT, _ITEM, _HOLD, _NEXT, _CUT_STATE, _BARRED, _COLUMNS = range(RESOURCES, RESOURCES + 8)
#: The vertex of a label that is a whole duty.
_DONE = -1
#: The states of the sweep are no meal yet, a meal begun, and then each level of a split.
_STATES = 2 + SPLIT_LEVELS
_DRIVE, _DEADHEAD, _SECOND = range(3)


def sweep(
    graph: Graph,
    limits: Limits,
    pools: Pools,
    prices: Prices,
    sources: Sources,
    low: int,
    high: int,
    arc_bounds: Floats,
    arc_states: Ints,
    ending: Floats,
    completion: Floats,
) -> int:
    """Fills `completion[vertex, state]` for these sources, and `ending` with the least price of each.

    Returns the first vertex that is too late for their duties.
    """
    cities, city = len(pools.first_of_city) - 1, sources.city[low]
    start = sources.time[high - 1] - limits.sign_on
    ending[:] = math.inf
    for pool in range(pools.first_of_city[city], pools.first_of_city[city + 1]):
        if pools.available_from[pool] <= start and pools.skills[pool]:
            for end in range(prices.endings):
                ending[end] = min(ending[end], prices.item[prices.first_end + pool * prices.endings + end])
    earliest = stop = sources.vertex[low]
    set_out = UNLIMITED
    for source in range(low, high):
        first = sources.vertex[source]
        earliest = min(earliest, first)
        set_out = min(set_out, sources.time[source] + graph.time[first] - graph.scheduled[first])
    while stop < len(graph.time) and graph.time[stop] < start + limits.max_span:
        stop += 1
    distance = pools.distance[pools.row_of_city[city] * cities :]
    splits = limits.split_max_unpaid > 0
    tracks_meal = limits.meal_minutes > 0 and not (limits.riding_is_break or limits.second_is_break)
    # Listing those in reach takes no branch, where skipping the others would take an unpredictable one.
    in_reach, count = np.empty(stop - earliest + 1, np.uint32), 0
    for later in range(stop - 1, earliest - 1, -1):
        in_reach[count] = later
        count += int(graph.time[later] >= set_out + distance[graph.origin[later]])
    for vertex in in_reach[:count]:
        # The first two states are kept in variables, because most of a solve is spent in this loop.
        before_meal = after_meal = math.inf
        for state in range(2, completion.shape[1]):
            completion[vertex, state] = math.inf
        arcs = range(graph.first_arc[vertex], graph.first_arc[vertex + 1])
        if splits:
            for arc in arcs:
                target, step, reached = graph.target[arc], arc_bounds[arc], arc_states[arc]
                if target < stop:
                    before_meal = lesser(before_meal, step + completion[target, reached])
                    after_meal = lesser(after_meal, step + completion[target, max(1, reached)])
                    for level in range(2, _STATES):
                        onward = step + completion[target, max(level, reached)]
                        completion[vertex, level] = lesser(completion[vertex, level], onward)
        else:
            for arc in arcs:
                target, step = graph.target[arc], arc_bounds[arc]
                if target < stop:
                    after_meal = lesser(after_meal, step + completion[target, 1])
                    if tracks_meal:
                        before_meal = lesser(before_meal, step + completion[target, arc_states[arc]])
        # Closing comes last, since going on is often cheaper than the end item alone.
        for way in range(graph.first_closing[vertex], graph.first_closing[vertex + 1]):
            price = ending[graph.closing_ending[way]] + prices.weight * graph.closing_cost[way]
            end = graph.time[vertex] + graph.minutes[vertex] + graph.closing_minutes[way] + limits.sign_off
            if price >= (before_meal if tracks_meal else after_meal) or end - start > limits.max_span:
                continue
            for state in range(completion.shape[1] - 1, 0, -1):
                unpaid = unpaid_at_level(limits, state - 1) if state > 1 else 0
                closing = least_closing_cost(limits, start, end, unpaid)
                if closing == math.inf:
                    break
                total = price + prices.weight * closing
                if state > 1:
                    completion[vertex, state] = lesser(completion[vertex, state], total)
                else:
                    after_meal = lesser(after_meal, total)
                    if end - start <= limits.meal_required_over:
                        before_meal = lesser(before_meal, total)
        completion[vertex, 0] = before_meal if tracks_meal else after_meal
        completion[vertex, 1] = after_meal
    return int(stop)


def state_of(limits: Limits, used: Resources) -> int:
    """The label's state in the sweep. A wait that is under way may yet reach any length."""
    if used.wait:
        return _STATES - 1
    return 1 + split_level(limits, used.unpaid_wait) if used.unpaid_wait else int(used.meal_tally > 0)


def states_of_arcs(graph: Graph, limits: Limits) -> Ints:
    """The least state that each arc leads to. Any part of a meal counts as the whole.

    It is empty where the sweep has no use for it.
    """
    states = np.zeros(len(graph.target) if limits.split_max_unpaid or limits.meal_minutes else 0, np.int64)
    for arc in range(len(states)):
        wait = graph.longest_wait[arc]
        if limits.split_max_unpaid and wait >= limits.split_min_wait and graph.may_split[graph.target[arc]]:
            states[arc] = 1 + split_level(limits, wait)
        elif graph.pause[arc] >= min(limits.meal_minutes, limits.meal_min_part):
            states[arc] = 1
    return states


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
    sources: Sources,
    source: int,
    stop: int,
    arc_bounds: Floats,
    ending: Floats,
    completion: Floats,
    labels: Ints,
    label_costs: Floats,
    last_kept: Ints,
    found: Ints,
    cut_state: Ints,
    stored_states: Ints,
) -> tuple[int, float, float, int]:
    """Puts the last labels of duties from one source in `found`.

    `label_costs` has each label's reduced cost and its cost beyond the items'. Returns how many were found,
    lower bounds on the reduced cost of all duties and of those not found, and the labels used.
    """
    first, city, start = sources.vertex[source], sources.city[source], sources.time[source] - limits.sign_on
    latest = start + limits.max_span - limits.sign_off
    store(labels, 0, first, -1, -1, -1, at_sign_on(limits))
    label_costs[0, 0], label_costs[0, 1] = prices.weight * sources.cost[source], sources.cost[source]
    labels[0, _BARRED] = -1
    for pool in range(pools.first_of_city[city], pools.first_of_city[city + 1]):
        labels[0, _BARRED] &= ~pools.skills[pool]
    tracks_waits = limits.split_max_unpaid > 0 or limits.max_span_two_drivers < limits.max_span
    best_state = completion.shape[1] - 1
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
        resources, barred = resources_of(labels, label), labels[label, _BARRED]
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
                    and labels[other, _BARRED] | barred == barred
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

        first_way, last_way = (
            graph.first_closing[vertex],
            graph.first_closing[vertex + 1 if label else vertex],
        )
        for way in range(first_way, last_way):
            # Of the many closing transfers, only the best so far is worth a label.
            wanted = parameters.threshold
            if way > first_way and fallback and parameters.most == 1:
                wanted = label_costs[fallback, 0]
            if value + prices.weight * graph.closing_cost[way] + ending[graph.closing_ending[way]] >= wanted:
                continue
            end = graph.time[vertex] + graph.minutes[vertex] + graph.closing_minutes[way] + limits.sign_off
            closing = closing_cost(limits, start, end, resources) + graph.closing_cost[way]
            for pool in range(pools.first_of_city[city], pools.first_of_city[city + 1]):
                fits = pools.available_from[pool] <= start and end <= pools.available_until[pool]
                is_rested = pools.rested_from[pool] <= start or end <= pools.rest_due[pool]
                if fits and is_rested and closing < math.inf and pools.skills[pool] & ~barred:
                    item = prices.first_end + pool * prices.endings + graph.closing_ending[way]
                    total = value + prices.weight * closing + prices.item[item]
                    if total < wanted:
                        store(labels, used, _DONE, label, item, -1, resources)
                        label_costs[used, 0], label_costs[used, 1] = total, own_cost + closing
                        heapq.heappush(queue, (total, -used))
                        if fallback == 0 or total < label_costs[fallback, 0]:
                            fallback = used
                        used += 1

        # Label 0 stands before the source, and has one arc of its own, to the source.
        low, high = (
            (signed(graph.first_arc[vertex]), signed(graph.first_arc[vertex + 1])) if label else (-1, 0)
        )
        for arc in range(high - 1, low - 1, -1):
            target, kind, gap, hold, cost = first, -1, 0, -1, 0.0
            if label:
                # Most arcs fail this, which needs no role. The margin allows for rounding.
                least_total = value + arc_bounds[arc] + completion[graph.target[arc], best_state]
                if least_total >= parameters.threshold + 1e-6:
                    continue
                target, kind, gap = signed(graph.target[arc]), graph.kind[arc], graph.pause[arc]
                hold, cost = graph.hold[arc], graph.cost[arc]
            left = latest - graph.time[target] - graph.minutes[target]
            if target >= stop or left < 0 or kind == LONGER_WAIT:
                continue
            copy, minutes = graph.leg_copy[target], graph.minutes[target]
            least_completion = completion[target, best_state]
            for role in range(graph.roles[target]):
                item, own = copy + role * prices.first_deadhead, cost
                if role == _DEADHEAD:
                    own += graph.deadhead_cost[target] + (
                        limits.cost_step_down if at_wheel and kind == STAY else 0.0
                    )
                total = value + prices.weight * own
                total += (prices.item[item] if copy >= 0 else 0.0) + (prices.item[hold] if hold >= 0 else 0.0)
                if copy >= 0 and role == _DRIVE and len(cut_state):
                    total += cut_penalty(cut_duals, cut_state, copy)
                now_barred = barred if role == _DEADHEAD else barred | graph.barred[target]
                if total + least_completion >= parameters.threshold or now_barred == -1:
                    continue
                reached = (
                    after_pause(limits, resources, 0) if kind == TRANSFER and resources.pause else resources
                )
                if copy < 0:
                    reached = after_pause(limits, reached, gap)
                elif role == _DRIVE:
                    reached = after_drive(limits, reached, gap, minutes, left)
                else:
                    is_pause = limits.riding_is_break if role == _DEADHEAD else limits.second_is_break
                    reached = after_deadhead(limits, reached, gap, minutes, is_pause)
                if tracks_waits:
                    wait = graph.wait[arc] if label and graph.may_split[target] else 0
                    is_alone = copy >= 0 and (role == _DEADHEAD or graph.roles[target] <= _SECOND)
                    reached = after_wait(limits, reached, wait, copy >= 0, is_alone)
                bound = total + completion[target, state_of(limits, reached)]
                if bound < parameters.threshold and reached.driving < UNLIMITED:
                    store(labels, used, target, label, item, hold, reached)
                    labels[used, _BARRED] = now_barred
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
    sources: Sources,
    arc_bounds: Floats,
) -> tuple[Ints, Ints, Floats, Floats, Floats, int]:
    """Prices from each of the sources.

    `arc_bounds` is the least that each arc adds to a reduced cost. Returns the duties' items, how many each
    has, their costs beyond the items', two lower bounds for each source (on all of its duties, and on those
    left out) and a count of the steps taken.
    """
    vertices, firsts, widest, closings = len(graph.leg_copy), sources.vertex, 1, 1
    for vertex in range(vertices):
        widest = max(widest, signed(graph.first_arc[vertex + 1]) - signed(graph.first_arc[vertex]))
        closings = max(
            closings, signed(graph.first_closing[vertex + 1]) - signed(graph.first_closing[vertex])
        )
    room = parameters.labels + 3 * widest + closings * len(pools.available_from)
    arc_states, ending = states_of_arcs(graph, limits), np.empty(prices.endings)
    labels, label_costs = np.empty((room, _COLUMNS), np.int64), np.empty((room, 2))
    states = _STATES if limits.split_max_unpaid else 2
    completion, last_kept = np.full((vertices, states), math.inf), np.zeros(vertices, np.int64)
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
                and sources.city[shared_until] == sources.city[index]
                and sources.time[shared_until] <= sources.time[index] + _SHARED_MINUTES
            ):
                shared_until += 1
            stop = sweep(
                graph,
                limits,
                pools,
                prices,
                sources,
                index,
                shared_until,
                arc_bounds,
                arc_states,
                ending,
                completion,
            )
            steps += (signed(graph.first_arc[stop]) - signed(graph.first_arc[first])) * (
                2 if limits.split_max_unpaid else 1
            )
        count, lower_bounds[index], remaining_bounds[index], used = search(
            graph,
            limits,
            pools,
            prices,
            cut_duals,
            parameters,
            sources,
            index,
            stop,
            arc_bounds,
            ending,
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
