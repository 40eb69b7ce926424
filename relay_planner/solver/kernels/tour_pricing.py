"""The second level of pricing tours: joins the listed duties by rests, from a pool's start to its home.

A backward pass gives, for each count of nights so far, the least reduced cost of getting home from each
source. It ignores the weekly rules, so it is a lower bound. A best-first search from each first source then
follows those bounds to whole tours, and can pass over the unsound ones: those that break a weekly rule or,
in a cycle of one day, are on a leg twice.
"""

import heapq
import math
from typing import NamedTuple

import numpy as np

from relay_planner.solver.arrays import Flags, Floats, Ints
from relay_planner.solver.kernels.arithmetic import lesser
from relay_planner.solver.kernels.duty_table import (
    BARRED,
    CLOSING,
    FIRST_STEP,
    LAST_STEP,
    ROLES,
    SOURCE,
    TABLE_COLUMNS,
)
from relay_planner.solver.kernels.duty_table import WORK as LISTED_WORK
from relay_planner.solver.kernels.rests import (
    DATE,
    DAY,
    DRIVING,
    DUTY_COLUMNS,
    END,
    ENDS_AWAY,
    FROM_HOME,
    REAL_END,
    REAL_START,
    START,
    WORK,
    RestLimits,
    find_excess,
)

#: The columns of an arrival: a city, the date of the duty that ends there, and its end and the end of the
#: rest, both from that date's midnight. The first sources that can follow, on the nearest dates, come last.
_CITY, _DAY, _END, _READY, _FOLLOWING = range(5)
_NEAR_DATES = 3
#: The columns of a label of the search. It is at a source, or after a duty, or a whole tour.
_SOURCE, _DUTY, _PARENT, _NIGHTS, _DATE, _COLUMNS = range(6)
_NONE, _DONE = -1, -2


class TourGraph(NamedTuple):
    """The dates repeat if `period` is above 0. Otherwise idle dates count up to `days`."""

    period: int
    days: int
    cities: int
    #: By date: how far the clocks have gone forward.
    clock_shift: Ints
    #: Sources are in order of date, city and start, which counts from the date's midnight.
    first_source: Ints
    source_date: Ints
    source_start: Ints
    #: By closing. `ready` is when the rest after it is over.
    closing_city: Ints
    closing_end: Ints
    closing_ready: Ints
    #: By vertex: its leg, the cycle that its trip is in, and its times.
    leg: Ints
    cycle: Ints
    time: Ints
    minutes: Ints


class TourItems(NamedTuple):
    """How the items are numbered."""

    legs: int
    #: The markers of a duty's last city, of cycle 0 and of an unsound tour.
    first_city: int
    cycle_zero: int
    unsound: int


class TourPools(NamedTuple):
    """By pool. The tables have a row for each pool, and are flat."""

    home: Ints
    start: Ints
    skills: Ints
    #: The nights that he has been away, or -1 if they are not to count. From `idle_from` each date adds one.
    nights: Ints
    idle_from: Ints
    idle_price: Floats
    #: The most nights that are counted, and the most allowed. With `is_unlimited`, any more count as `most`.
    most: Ints
    allowed: Ints
    is_unlimited: Flags
    #: Whether a tour may leave him away to the end of the days.
    may_stay: Flags
    #: By date, from its midnight: the earliest start and the latest end of a duty.
    earliest: Ints
    latest: Ints
    #: By city: the price of a night, or -1 where he cannot sleep.
    overnight: Floats
    #: By city and nights: how late he may be rested, after the last day, and still get home in time.
    last_start: Ints
    #: By nights away: the end item, and its price.
    end_item: Ints
    end_price: Floats
    #: His other duties, as rows of `rests`: each pool has those before the tour, and then those after.
    first_other: Ints
    others: Ints


class TourParameters(NamedTuple):
    weight: float
    #: Only tours of a lower reduced cost are wanted, and only those within `slack` of their source's best.
    threshold: float
    slack: float
    #: The most tours and labels from one source, and the most tours in all.
    most: int
    labels: int
    total: int
    #: Whether unsound tours are passed over. Otherwise they get a marker.
    is_strict: bool
    #: Of leaving a driver where he cannot get home in time.
    stranded_price: float


def following(graph: TourGraph, city: int, date: int, ready: int) -> int:
    """The first source of that city and date that starts no earlier than `ready`, or -1."""
    place = (date % graph.period if graph.period else date) * graph.cities + city
    if place + 1 >= len(graph.first_source):
        return -1
    for source in range(graph.first_source[place], graph.first_source[place + 1]):
        if graph.source_start[source] >= ready:
            return source
    return -1


def nights_until(graph: TourGraph, date: int, later: int) -> int:
    """The overnights from a duty of `date` that ends away, to one of the date `later`."""
    return max(1, (later if graph.period else min(later, graph.days)) - date)


def list_arrivals(graph: TourGraph, table: Ints) -> tuple[Ints, Ints, Ints]:
    """Each duty's arrival, the arrivals in order of date, and the first of each date."""
    lags, dates = 1, len(graph.clock_shift)
    for duty in range(len(table)):
        lag = graph.closing_end[table[duty, CLOSING]] // DAY - graph.source_date[table[duty, SOURCE]]
        lags = max(lags, lag + 1)
    number, first = np.full(len(graph.closing_end) * lags, -1), np.zeros(dates + 1, np.int64)
    arrival_of = np.empty(len(table), np.int64)
    arrivals = np.empty((min(len(table), len(number)), _FOLLOWING + _NEAR_DATES), np.int64)
    count = 0
    for duty in range(len(table)):
        closing, date = table[duty, CLOSING], graph.source_date[table[duty, SOURCE]]
        key = closing * lags + graph.closing_end[closing] // DAY - date
        if number[key] < 0:
            city, ready = graph.closing_city[closing], graph.closing_ready[closing] - date * DAY
            arrivals[count, _CITY], arrivals[count, _DAY] = city, date
            arrivals[count, _END], arrivals[count, _READY] = graph.closing_end[closing] - date * DAY, ready
            for days in range(_NEAR_DATES):
                arrivals[count, _FOLLOWING + days] = following(graph, city, date + days, ready - days * DAY)
            number[key], count = count, count + 1
            first[date + 1] = count
        arrival_of[duty] = number[key]
    for date in range(dates):
        first[date + 1] = max(first[date], first[date + 1])
    return arrival_of, arrivals[:count], first


def staying_cost(
    graph: TourGraph,
    pools: TourPools,
    pool: int,
    city: int,
    date: int,
    ready: int,
    nights: int,
    stranded: float,
) -> float:
    """Of a driver whose last duty ends away. Infinite if that is too many nights."""
    more = nights_until(graph, date, graph.days)
    if nights + more > pools.allowed[pool]:
        return math.inf
    layers = len(pools.end_item) // len(pools.home)
    latest = pools.last_start[(pool * graph.cities + city) * layers + min(nights + more, layers - 1)]
    price: float = more * pools.overnight[pool * graph.cities + city]
    return price + (stranded if date * DAY + ready > latest else 0.0)


def bound_tours(
    graph: TourGraph,
    pools: TourPools,
    pool: int,
    parameters: TourParameters,
    table: Ints,
    costs: Floats,
    first_duty: Ints,
    arrival_of: Ints,
    arrivals: Ints,
    first_arrival: Ints,
    onward: Floats,
    from_source: Floats,
    from_later: Floats,
) -> int:
    """The least reduced costs, by nights: after an arrival, from a source, and from it or a later one."""
    home, most, skills, weight = pools.home[pool], pools.most[pool], pools.skills[pool], parameters.weight
    dates, layers, steps = len(graph.clock_shift), len(pools.end_item) // len(pools.home), 0
    is_unlimited, may_stay = pools.is_unlimited[pool], pools.may_stay[pool]
    for nights in range(most, -1, -1):
        from_source[nights] = from_later[nights] = math.inf
        at_home, staying = pools.end_price[pool * layers + nights], pools.end_price[pool * layers]
        date = dates - 1
        while date >= 0:
            earliest, latest = pools.earliest[pool * dates + date], pools.latest[pool * dates + date]
            if earliest >= latest:
                date -= 1
                continue
            for arrival in range(first_arrival[date], first_arrival[date + 1]):
                city, ready, least = arrivals[arrival, _CITY], arrivals[arrival, _READY], math.inf
                price = pools.overnight[pool * graph.cities + city]
                if arrivals[arrival, _END] > latest or (city != home and price < 0):
                    least = math.inf
                elif city == home:
                    least = at_home
                else:
                    if may_stay:
                        own = staying_cost(
                            graph, pools, pool, city, date, ready, nights, parameters.stranded_price
                        )
                        least = staying + weight * own if own < math.inf else own
                    for days in range(most + 1 if graph.period else dates - date):
                        more = nights_until(graph, date, date + days)
                        if nights + more > most and not is_unlimited:
                            break
                        if days < _NEAR_DATES:
                            source = arrivals[arrival, _FOLLOWING + days]
                        else:
                            source = following(graph, city, date + days, ready - days * DAY)
                        if source >= 0:
                            least = lesser(
                                least, weight * price * more + from_later[min(nights + more, most), source]
                            )
                onward[nights, arrival] = least
            has_fallen = False
            for city in range(graph.cities):
                if (city == home) if nights else (city != pools.start[pool]):
                    continue
                place, later = date * graph.cities + city, math.inf
                for source in range(graph.first_source[place + 1] - 1, graph.first_source[place] - 1, -1):
                    least = math.inf
                    if graph.source_start[source] >= earliest:
                        steps += first_duty[source + 1] - first_duty[source]
                        for duty in range(first_duty[source], first_duty[source + 1]):
                            if not table[duty, BARRED] & skills:
                                least = lesser(least, costs[duty, 0] + onward[nights, arrival_of[duty]])
                    has_fallen |= least < from_source[nights, source]
                    later = lesser(later, least)
                    from_source[nights, source], from_later[nights, source] = least, later
            # Without a limit, the last count of nights leads to itself, also by a second duty of one date.
            if not (has_fallen and is_unlimited and nights == most):
                date -= 1
    return steps


def is_sound(
    graph: TourGraph,
    pools: TourPools,
    pool: int,
    limits: RestLimits,
    table: Ints,
    paths: Ints,
    labels: Ints,
    label: int,
    is_whole: bool,
    duties: Ints,
    excess: Ints,
    seen: Flags,
) -> bool:
    """Of the tour whose last duty has that label, among the pool's other duties."""
    others = pools.others.reshape(-1, DUTY_COLUMNS)
    low, middle, high = (
        pools.first_other[2 * pool],
        pools.first_other[2 * pool + 1],
        pools.first_other[2 * pool + 2],
    )
    count, each, is_repeated = middle - low, label, False
    while each >= 0:
        count, each = count + 1, labels[each, _PARENT]
    row, each = count, label
    while each >= 0:
        row, duty, date = row - 1, labels[each, _DUTY], labels[each, _DATE]
        source, closing = table[duty, SOURCE], table[duty, CLOSING]
        midnight, shift = graph.source_date[source] * DAY, graph.clock_shift[graph.source_date[source]]
        start, end = (
            date * DAY + graph.source_start[source],
            date * DAY + graph.closing_end[closing] - midnight,
        )
        duties[row, START], duties[row, END], duties[row, DATE] = start, end, date
        duties[row, REAL_START], duties[row, REAL_END] = start - shift, end - shift
        duties[row, WORK], duties[row, FROM_HOME] = table[duty, LISTED_WORK], 0
        duties[row, ENDS_AWAY] = graph.closing_city[closing] != pools.home[pool]
        for later in range(3):
            duties[row, DRIVING + later] = 0
        for step in paths[table[duty, FIRST_STEP] : table[duty, LAST_STEP]]:
            vertex = step // ROLES
            is_repeated |= seen[graph.leg[vertex]]
            seen[graph.leg[vertex]] = graph.period == 1
            for later in range(0 if step % ROLES else 3):
                leaves = graph.time[vertex] - midnight - later * DAY
                duties[row, DRIVING + later] += max(
                    0, min(leaves + graph.minutes[vertex], DAY) - max(leaves, 0)
                )
        each = labels[each, _PARENT]
    each = label if graph.period == 1 else -1
    while each >= 0:
        for step in paths[table[labels[each, _DUTY], FIRST_STEP] : table[labels[each, _DUTY], LAST_STEP]]:
            seen[graph.leg[step // ROLES]] = False
        each = labels[each, _PARENT]
    for other in range(low, high if is_whole else middle):
        row = other - low if other < middle else count + other - middle
        for column in range(DUTY_COLUMNS):
            duties[row, column] = others[other, column]
    count += high - middle if is_whole else 0
    return not is_repeated and not find_excess(limits, duties, middle - low, count, excess)


def price_tours(
    graph: TourGraph,
    numbers: TourItems,
    pools: TourPools,
    limits: RestLimits,
    parameters: TourParameters,
    flat_table: Ints,
    flat_costs: Floats,
    paths: Ints,
) -> tuple[Ints, Ints, Floats, Floats, bool, int]:
    """The table of duties is in order of source.

    Returns the tours' items, from the end back, how many each has, their costs beyond the items', a lower
    bound on the reduced cost from each source, whether no wanted tour is missing, and a count of the steps.
    """
    table, costs = flat_table.reshape(-1, TABLE_COLUMNS), flat_costs.reshape(-1, 2)
    sources, dates, weight = len(graph.source_date), len(graph.clock_shift), parameters.weight
    layers, first_duty = len(pools.end_item) // len(pools.home), np.zeros(sources + 1, np.int64)
    for duty in range(len(table)):
        first_duty[table[duty, SOURCE] + 1] += 1
    widest = sources * (_NEAR_DATES + layers)
    for source in range(sources):
        widest = max(widest, first_duty[source + 1])
        first_duty[source + 1] += first_duty[source]
    arrival_of, arrivals, first_arrival = list_arrivals(graph, table)
    onward = np.empty((layers, len(arrivals)))
    from_source, from_later = np.empty((layers, sources)), np.empty((layers, sources))
    room = parameters.labels + widest + 1
    labels, values = np.empty((room, _COLUMNS), np.int64), np.empty((room, 2))
    rows = len(pools.others) // DUTY_COLUMNS + room
    duties, excess = np.empty((rows, DUTY_COLUMNS), np.int64), np.empty(rows, np.int64)
    seen, lower_bounds = np.zeros(numbers.legs, np.bool_), np.zeros(sources)
    # Each list starts with an element that gives numba its type.
    items, lengths, own_costs = [0], [0], [0.0]
    steps, is_complete = 0, True
    for pool in range(len(pools.home)):
        home, start, most = pools.home[pool], pools.start[pool], pools.most[pool]
        steps += bound_tours(
            graph, pools, pool, parameters, table, costs, first_duty, arrival_of, arrivals, first_arrival,
            onward, from_source, from_later,
        )  # fmt: skip
        for date in range(dates):
            idle = 0 if start == home else max(0, min(date, graph.days) - pools.idle_from[pool])
            waiting = idle * pools.idle_price[pool]
            nights = min(pools.nights[pool] + idle, most) if pools.nights[pool] >= 0 else 0
            place = date * graph.cities + start
            for first in range(graph.first_source[place], graph.first_source[place + 1]):
                best = weight * waiting + from_source[nights, first]
                lower_bounds[first] = lesser(lower_bounds[first], best)
                if best >= parameters.threshold:
                    continue
                wanted, queue, used, count = (
                    lesser(parameters.threshold, best + parameters.slack),
                    [(best, 0)],
                    1,
                    0,
                )
                labels[0, _SOURCE], labels[0, _DUTY], labels[0, _PARENT] = first, _NONE, -1
                labels[0, _NIGHTS], labels[0, _DATE] = nights, date
                values[0, 0], values[0, 1] = weight * waiting, waiting
                while queue:
                    if (
                        count == parameters.most
                        or used > parameters.labels
                        or len(lengths) > parameters.total
                    ):
                        is_complete = False
                        break
                    # Later labels go first among equals, so that the search runs deep and not wide.
                    label = -heapq.heappop(queue)[1]
                    source, duty, parent = (
                        labels[label, _SOURCE],
                        labels[label, _DUTY],
                        labels[label, _PARENT],
                    )
                    spent, day = labels[label, _NIGHTS], labels[label, _DATE]
                    value, own = values[label, 0], values[label, 1]
                    if duty == _NONE:
                        for duty in range(first_duty[source], first_duty[source + 1]):
                            total = value + costs[duty, 0] + onward[spent, arrival_of[duty]]
                            if total < wanted and not table[duty, BARRED] & pools.skills[pool]:
                                labels[used, _DUTY], labels[used, _PARENT] = duty, parent
                                labels[used, _NIGHTS], labels[used, _DATE] = spent, day
                                values[used, 0], values[used, 1] = (
                                    value + costs[duty, 0],
                                    own + costs[duty, 1],
                                )
                                heapq.heappush(queue, (total, -used))
                                used += 1
                        continue
                    is_done = duty == _DONE
                    sound = (not is_done and not parameters.is_strict) or is_sound(
                        graph, pools, pool, limits, table, paths, labels,
                        parent if is_done else label, is_done,
                        duties, excess, seen,
                    )  # fmt: skip
                    if parameters.is_strict and not sound:
                        continue
                    if is_done:
                        before, count = len(items), count + 1
                        items.append(pools.end_item[pool * layers + spent])
                        if not sound:
                            items.append(numbers.unsound)
                        add_items(graph, numbers, table, paths, labels, parent, items)
                        lengths.append(len(items) - before)
                        own_costs.append(own)
                        continue
                    city, ready = arrivals[arrival_of[duty], _CITY], arrivals[arrival_of[duty], _READY]
                    ending, extra = spent, 0.0
                    if city != home:
                        ending, extra = 0, math.inf
                        if pools.may_stay[pool]:
                            extra = staying_cost(
                                graph, pools, pool, city, day, ready, spent, parameters.stranded_price
                            )
                    if extra < math.inf:
                        total = value + weight * extra + pools.end_price[pool * layers + ending]
                        if total < wanted:
                            labels[used, _DUTY], labels[used, _PARENT], labels[used, _NIGHTS] = (
                                _DONE,
                                label,
                                ending,
                            )
                            values[used, 0], values[used, 1] = total, own + extra
                            heapq.heappush(queue, (total, -used))
                            used += 1
                    for days in range(0 if city == home else most + 1 if graph.period else dates - day):
                        more = nights_until(graph, day, day + days)
                        if spent + more > most and not pools.is_unlimited[pool]:
                            break
                        extra, later = (
                            more * pools.overnight[pool * graph.cities + city],
                            min(spent + more, most),
                        )
                        source = following(graph, city, day + days, ready - days * DAY)
                        if source < 0:
                            continue
                        stop = graph.first_source[graph.source_date[source] * graph.cities + city + 1]
                        while source < stop and value + weight * extra + from_later[later, source] < wanted:
                            total = value + weight * extra + from_source[later, source]
                            if total < wanted:
                                labels[used, _SOURCE], labels[used, _DUTY] = source, _NONE
                                labels[used, _PARENT], labels[used, _NIGHTS] = label, later
                                labels[used, _DATE] = day + days
                                values[used, 0], values[used, 1] = value + weight * extra, own + extra
                                heapq.heappush(queue, (total, -used))
                                used += 1
                            source += 1
                steps += 16 * used
    return (
        np.array(items)[1:],
        np.array(lengths)[1:],
        np.array(own_costs)[1:],
        lower_bounds,
        is_complete,
        steps,
    )


def add_items(
    graph: TourGraph, numbers: TourItems, table: Ints, paths: Ints, labels: Ints, label: int, items: list[int]
) -> None:
    """From the last duty back: its last city, and each leg after a marker of its cycle, unless that is 0."""
    while label >= 0:
        duty = labels[label, _DUTY]
        items.append(numbers.first_city + graph.closing_city[table[duty, CLOSING]])
        cycles = labels[label, _DATE] // max(1, graph.period) * min(1, graph.period)
        for step in paths[table[duty, FIRST_STEP] : table[duty, LAST_STEP]]:
            cycle = cycles + graph.cycle[step // ROLES]
            if cycle != 0:
                items.append(numbers.cycle_zero + cycle)
            items.append(graph.leg[step // ROLES] + step % ROLES * numbers.legs)
        label = labels[label, _PARENT]
