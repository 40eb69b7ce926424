"""Finds where a roster may leave a driver, so that the days after it can still bring him home in time."""

from collections.abc import Sequence

import numpy as np

from relay_planner.solver.arrays import Ints
from relay_planner.solver.kernels import duty_table
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.tours.network import TourNetwork
from relay_planner.solver.tours.pricing import DIVE_WIDTH, TourPricer
from relay_planner.solver.tours.search import Session
from relay_planner.solver.tours.staff import open_pool
from relay_planner.values.clock import DAY
from relay_planner.values.records import Trip

#: A driver who has more nights than this left is taken to get home.
DAYS_AHEAD = 4


def last_starts(
    session: Session, net: TourNetwork, following: Sequence[Sequence[Trip]], seconds: float
) -> Ints | None:
    """By kind, city and nights so far: the latest start of a duty that leads home. None is any time.

    `following` has the trips of the days after the last. Seats are taken to be free.
    """
    limits = [rules.max_nights_away for rules in net.kind_rules]
    if not any(limits):
        return None
    after = TourNetwork(net.timetable, following, net.kinds, is_cyclic=False)
    after = after.with_pools([open_pool(after, kind) for kind in range(len(net.kinds))])
    latest = np.full(
        (len(limits), len(net.cities), 1 + min(2 * net.dates, max(filter(None, limits)))), UNLIMITED
    )
    with session.stage(after, seconds) as (context, _):
        pricer = TourPricer(context, np.ones(after.items, bool))
        for kind, limit in enumerate(limits):
            latest[kind, :, max(0, limit - DAYS_AHEAD + 1) if limit else latest.shape[2] :] = -UNLIMITED
        for group in pricer.groups:
            rows = pricer.table(group, np.where(after.is_possible, 0.0, np.inf), 0.0, 0.0, DIVE_WIDTH).rows
            graph, source, closing = group.graph, rows[:, duty_table.SOURCE], rows[:, duty_table.CLOSING]
            date, city = graph.source_date[source], pricer.sources.city[group.order][source]
            duties = np.array([
                city, date, date * DAY + graph.source_start[source],
                graph.closing_city[closing], graph.closing_ready[closing],
            ])  # fmt: skip
            for kind, bit in zip(group.pools, group.bits.tolist(), strict=True):
                if limit := limits[kind]:
                    by_left = _by_nights_left(after, kind, duties[:, rows[:, duty_table.BARRED] & bit == 0])
                    for nights in range(max(0, limit - DAYS_AHEAD + 1), min(limit + 1, latest.shape[2])):
                        latest[kind, :, nights] = by_left[limit - nights] + net.days * DAY
        return latest
    return None


def _by_nights_left(net: TourNetwork, kind: int, duties: Ints) -> list[Ints]:
    """For each city, by how many more nights away he may have once the first of these days has begun."""
    city, date, start, end_city, ready = duties
    is_home = end_city == net.cities[net.kinds[kind].home]
    # By nights left as the duty starts, city and date: the latest start.
    best = np.full((DAYS_AHEAD, len(net.cities), net.dates + DAYS_AHEAD), -UNLIMITED)
    for left in range(DAYS_AHEAD):
        leads_home = is_home.copy()
        for days in range(left + 1 if left else 0):
            leads_home |= net.has_lodging[end_city] & (
                best[left - max(1, days)][end_city, date + days] >= ready
            )
        np.maximum.at(best[left], (city[leads_home], date[leads_home]), start[leads_home])
    return [
        np.max([best[left - idle][:, idle] for idle in range(left + 1)], axis=0) for left in range(DAYS_AHEAD)
    ]
