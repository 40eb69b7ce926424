"""The first level of pricing tours: from each source, the best duties to each city, whoever works them.

A forward labelling runs through the vertices in order of time. Of two duties that end in one city, one that
ends no later and costs no more can take the other's place in any tour, so only it is listed.
"""

import math
from typing import NamedTuple

import numpy as np

from relay_planner.solver.arrays import Flags, Floats, Ints
from relay_planner.solver.kernels.arithmetic import lesser, signed
from relay_planner.solver.kernels.records import LONGER_WAIT, STAY, TRANSFER, UNLIMITED, Graph, Sources
from relay_planner.solver.kernels.resources import (
    RESOURCES,
    Limits,
    after_deadhead,
    after_drive,
    after_pause,
    after_wait,
    at_sign_on,
    closing_cost,
    dominates,
    resources_of,
    work_and_night,
)

#: The columns of the table. A duty's path lies between its two last ones, as `vertex * ROLES + role`.
SOURCE, CLOSING, BARRED, WORK, FIRST_STEP, LAST_STEP, TABLE_COLUMNS = range(7)
ROLES = 3
_DRIVE, _DEADHEAD, _SECOND = range(ROLES)
#: The columns of the labels, after the resources. `_STEP` is -1 for a wait, and `_PARENT` is never one.
_STEP, _PARENT, _NEXT, _BARRED, _COLUMNS = range(RESOURCES, RESOURCES + 5)
#: The columns of the duties that a source has so far.
_LABEL, _WAY, _END, _OTHER, _FOUND_COLUMNS = range(5)


class TableParameters(NamedTuple):
    #: How much the costs that belong to no item count.
    weight: float
    #: A duty is left out only if another is better by this much.
    margin: float
    #: The most labels at a vertex, and what a minute at the wheel since the last break weighs against them.
    width: int
    fatigue: float
    #: The most labels from one first leg.
    labels: int
    #: The bits of the sets of skills that some driver has.
    skills: int


def list_duties(
    graph: Graph,
    limits: Limits,
    sources: Sources,
    aboard: Floats,
    may_end: Flags,
    parameters: TableParameters,
) -> tuple[Ints, Floats, Ints, bool, int]:
    """`sources` are in order of vertex. `aboard` is by vertex and role, and `may_end` is by city.

    Returns the table, each duty's reduced cost and its cost beyond the items', the paths, whether no label
    was dropped for lack of room, and a count of the steps taken.
    """
    weight, margin, cities = parameters.weight, parameters.margin, len(may_end)
    step_down, vertices = weight * limits.cost_step_down, len(graph.time)
    tracks_waits = limits.split_max_unpaid > 0 or limits.max_span_two_drivers < limits.max_span
    labels, values = np.empty((parameters.labels, _COLUMNS), np.int64), np.empty((parameters.labels, 2))
    found, totals = np.empty((parameters.labels, _FOUND_COLUMNS), np.int64), np.empty((parameters.labels, 2))
    first_label = np.zeros(vertices, np.int64)
    # Each list starts with an element that gives numba its type.
    table, costs, paths = [0], [0.0], [0]
    low, steps, is_whole = 0, 0, True
    while low < len(sources.vertex):
        first, high, latest = sources.vertex[low], low, -UNLIMITED
        while high < len(sources.vertex) and sources.vertex[high] == first:
            latest = max(latest, sources.time[high] - limits.sign_on + limits.max_span - limits.sign_off)
            high += 1
        first_found = np.zeros((high - low) * cities, np.int64)
        fresh = at_sign_on(limits)
        for column in range(RESOURCES):
            labels[1, column] = fresh[column]
        labels[1, _STEP], labels[1, _PARENT], labels[1, _NEXT], labels[1, _BARRED] = (
            -1,
            0,
            0,
            ~parameters.skills,
        )
        values[1, 0] = values[1, 1] = 0.0
        # Label 1 stands before the first vertex, and has one arc of its own.
        used, listed, vertex, furthest = 2, 1, first - 1, first
        while vertex <= furthest:
            is_start = vertex < first
            head = 1 if is_start else first_label[vertex]
            if not head:
                vertex += 1
                continue
            first_arc, last_arc, first_way, last_way, least = -1, 0, 0, 0, math.inf
            if not is_start:
                first_label[vertex] = 0
                first_arc, last_arc = signed(graph.first_arc[vertex]), signed(graph.first_arc[vertex + 1])
                first_way, last_way = (
                    signed(graph.first_closing[vertex]),
                    signed(graph.first_closing[vertex + 1]),
                )

            label = head
            while label:
                resources, barred, step = (
                    resources_of(labels, label),
                    labels[label, _BARRED],
                    labels[label, _STEP],
                )
                value, own_cost = values[label, 0], values[label, 1]
                least = lesser(least, value)
                parent = label if step >= 0 else labels[label, _PARENT]
                at_wheel = step >= 0 and step % ROLES == _DRIVE
                steps += last_arc - first_arc
                for arc in range(first_arc, last_arc):
                    target, kind, gap, cost = first, -1, 0, 0.0
                    if not is_start:
                        target, kind = signed(graph.target[arc]), graph.kind[arc]
                        gap, cost = graph.pause[arc], graph.cost[arc]
                    minutes = graph.minutes[target]
                    left = latest - graph.time[target] - minutes
                    if left < 0 or kind == LONGER_WAIT:
                        continue
                    is_copy = graph.leg_copy[target] >= 0
                    for role in range(graph.roles[target]):
                        own = cost
                        if role == _DEADHEAD:
                            own += graph.deadhead_cost[target]
                            own += limits.cost_step_down if at_wheel and kind == STAY else 0.0
                        total = value + weight * own + aboard[target * ROLES + role]
                        now_barred = barred if role == _DEADHEAD else barred | graph.barred[target]
                        if total == math.inf or now_barred == -1:
                            continue
                        reached = resources
                        if kind == TRANSFER and resources.pause:
                            reached = after_pause(limits, resources, 0)
                        if not is_copy:
                            reached = after_pause(limits, reached, gap)
                        elif role == _DRIVE:
                            reached = after_drive(limits, reached, gap, minutes, left)
                        else:
                            is_pause = limits.riding_is_break if role == _DEADHEAD else limits.second_is_break
                            reached = after_deadhead(limits, reached, gap, minutes, is_pause)
                        if reached.driving == UNLIMITED:
                            continue
                        if tracks_waits:
                            wait = graph.wait[arc] if not is_start and graph.may_split[target] else 0
                            is_alone = is_copy and (role == _DEADHEAD or graph.roles[target] <= _SECOND)
                            reached = after_wait(limits, reached, wait, is_copy, is_alone)

                        # It joins the target's labels unless one dominates it, and ousts those that it does.
                        drives = is_copy and role == _DRIVE
                        other, before, count, free = first_label[target], 0, 0, 0
                        worst, worst_rank = 0, total + parameters.fatigue * reached.continuous_driving
                        while other:
                            lead, theirs = total - values[other, 0], labels[other, _BARRED]
                            other_drives = is_copy and labels[other, _STEP] % ROLES == _DRIVE
                            rival = resources_of(labels, other)
                            if (
                                lead >= margin + (step_down if other_drives and not drives else 0.0)
                                and theirs | now_barred == now_barred
                                and dominates(rival, reached)
                            ):
                                break
                            if (
                                -lead >= margin + (step_down if drives and not other_drives else 0.0)
                                and theirs | now_barred == theirs
                                and dominates(reached, rival)
                            ):
                                free = other
                                if before:
                                    labels[before, _NEXT] = labels[other, _NEXT]
                                else:
                                    first_label[target] = labels[other, _NEXT]
                            else:
                                rank = values[other, 0] + parameters.fatigue * rival.continuous_driving
                                if rank > worst_rank:
                                    worst, worst_rank = other, rank
                                before, count = other, count + 1
                            other = labels[other, _NEXT]
                        steps += count
                        if other:
                            continue
                        if count >= parameters.width or (not free and used == parameters.labels):
                            is_whole, free = False, worst
                            if not worst:
                                continue
                        else:
                            if not free:
                                free, used = used, used + 1
                            labels[free, _NEXT], first_label[target] = first_label[target], free
                        for column in range(RESOURCES):
                            labels[free, column] = reached[column]
                        labels[free, _STEP] = target * ROLES + role if is_copy else -1
                        labels[free, _PARENT], labels[free, _BARRED] = parent, now_barred
                        values[free, 0], values[free, 1] = total, own_cost + own
                        furthest = max(furthest, target)
                label = labels[label, _NEXT]

            for way in range(first_way, last_way):
                city = signed(graph.closing_ending[way])
                end = (
                    graph.time[vertex] + graph.minutes[vertex] + graph.closing_minutes[way] + limits.sign_off
                )
                for source in range(
                    low, high if may_end[city] and graph.closing_cost[way] < math.inf else low
                ):
                    start, place = sources.time[source] - limits.sign_on, (source - low) * cities + city
                    if end - start > limits.max_span:
                        continue
                    # Closing costs no less than nothing, so most labels fall to a duty that anybody may work.
                    fixed, wanted, other = (
                        sources.cost[source] + graph.closing_cost[way],
                        math.inf,
                        first_found[place],
                    )
                    while other:
                        if (
                            found[other, _END] <= end
                            and labels[found[other, _LABEL], _BARRED] == ~parameters.skills
                        ):
                            wanted = lesser(wanted, totals[other, 0] + margin - weight * fixed)
                        other = found[other, _OTHER]
                    steps += 1
                    label = head if least < wanted else 0
                    while label:
                        own = math.inf
                        if values[label, 0] < wanted:
                            own = fixed + closing_cost(limits, start, end, resources_of(labels, label))
                        if own < math.inf:
                            total, barred = values[label, 0] + weight * own, labels[label, _BARRED]
                            other, before, free = first_found[place], 0, 0
                            while other:
                                lead, theirs = total - totals[other, 0], labels[found[other, _LABEL], _BARRED]
                                if lead >= margin and found[other, _END] <= end and theirs | barred == barred:
                                    break
                                if (
                                    -lead >= margin
                                    and found[other, _END] >= end
                                    and theirs | barred == theirs
                                ):
                                    free = other
                                    if before:
                                        found[before, _OTHER] = found[other, _OTHER]
                                    else:
                                        first_found[place] = found[other, _OTHER]
                                else:
                                    before = other
                                other = found[other, _OTHER]
                            if not other and not free and listed == parameters.labels:
                                is_whole = False
                            elif not other:
                                if not free:
                                    free, listed = listed, listed + 1
                                found[free, _LABEL], found[free, _WAY], found[free, _END] = label, way, end
                                found[free, _OTHER], first_found[place] = first_found[place], free
                                totals[free, 0], totals[free, 1] = total, values[label, 1] + own
                                if barred == ~parameters.skills:
                                    wanted = lesser(wanted, total + margin - weight * fixed)
                        label = labels[label, _NEXT]
            vertex += 1

        for place in range(len(first_found)):
            other, source = first_found[place], low + place // cities
            while other:
                label, begun = found[other, _LABEL], len(paths) - 1
                start, unpaid = sources.time[source] - limits.sign_on, resources_of(labels, label).unpaid_wait
                work, barred = (
                    work_and_night(limits, start, found[other, _END], unpaid)[0],
                    labels[label, _BARRED],
                )
                while label:
                    paths.append(labels[label, _STEP])
                    label = labels[label, _PARENT]
                for entry in (source, found[other, _WAY], barred, work, begun, len(paths) - 1):
                    table.append(entry)
                costs.append(totals[other, 0])
                costs.append(totals[other, 1])
                other = found[other, _OTHER]
        low = high
    return np.array(table)[1:], np.array(costs)[1:], np.array(paths)[1:], is_whole, steps
