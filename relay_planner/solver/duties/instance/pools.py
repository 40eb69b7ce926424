"""Sorts the drivers into pools of those who are interchangeable today."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.solver.kernels.records import UNLIMITED, Limits
from relay_planner.solver.steering import Outlook, Steering
from relay_planner.values.clock import DAY
from relay_planner.values.leg import Leg
from relay_planner.values.records import Driver


class DriverClass(NamedTuple):
    """All that the search knows of a driver. Drivers of one class form a pool.

    A limit that no duty could reach is UNLIMITED.
    """

    start: int
    home: int
    available_from: int
    available_until: int
    #: A duty that starts before his weekly rest is complete must end by when the next one is due.
    rested_from: int
    rest_due: int
    max_driving: int
    max_work: int
    must_end_home: bool
    #: His id if he has pins or a past, which makes him a pool of his own.
    name: str
    outlook: Outlook


def form_pools(
    problem: Problem, steering: Steering, legs: Sequence[Leg], cities: Mapping[str, int], limits: Limits
) -> dict[DriverClass, list[Driver]]:
    """In order of the city where they start."""
    rules = problem.rules
    starts: dict[str, list[int]] = defaultdict(list)
    for leg in sorted(legs, key=lambda leg: leg.departure):
        starts[leg.origin].append(leg.departure - rules.sign_on)
    last_end = max((leg.arrival for leg in legs), default=0) + rules.max_hold + rules.sign_off
    named = {pin.driver for pin in problem.pins} | {duty.driver for duty in steering.past.duties}
    pools: dict[DriverClass, list[Driver]] = defaultdict(list)
    for driver in problem.drivers:
        driving, work = _weekly_allowances(rules, driver)
        nights = rules.max_nights_away
        driver_class = DriverClass(
            cities[driver.start_city],
            cities[driver.home],
            *_hours(rules, driver, steering, starts[driver.start_city], last_end),
            driving if driving < min(limits.max_driving, limits.max_span) else UNLIMITED,
            work if work < limits.max_work else UNLIMITED,
            nights is not None and driver.nights_away >= nights,
            driver.id if driver.id in named else "",
            steering.outlooks.get(driver.id, Outlook()),
        )
        pools[driver_class].append(driver)
    return dict(sorted(pools.items()))


def _hours(
    rules: Rules, driver: Driver, steering: Steering, starts: Sequence[int], last_end: int
) -> tuple[int, int, int, int]:
    """Times that allow the same duties come out the same. `starts` are those of duties from his city."""

    def next_start(time: int) -> int:
        later = bisect_left(starts, time)
        return UNLIMITED if later == len(starts) else starts[later] if later else -UNLIMITED

    since = (
        UNLIMITED if driver.off else -UNLIMITED if driver.available_from is None else driver.available_from
    )
    since = max(since, steering.not_before.get(driver.id, since))
    until = UNLIMITED if driver.available_until is None else driver.available_until
    until = min(until, steering.not_after.get(driver.id, until))
    rested, due = -UNLIMITED, UNLIMITED
    spans = sorted((d.start - DAY * d.days_ago, d.end - DAY * d.days_ago) for d in driver.earlier)
    if spans:
        first_start, free = spans[0]
        for start, end in spans[1:]:
            if start - free >= (rules.weekly_rest or 0):
                first_start = start
            free = max(free, end)
        since = max(since, free + rules.min_rest)
        if rules.weekly_rest is not None:
            rested, due = free + rules.weekly_rest, first_start + 6 * DAY
    if not starts or due <= max(since, starts[0]):
        since = max(since, rested)
    since, rested = next_start(since), next_start(rested)
    if rested <= since or due >= min(until, last_end):
        rested, due = -UNLIMITED, UNLIMITED
    return since, until if until < last_end else UNLIMITED, rested, due


def _weekly_allowances(rules: Rules, driver: Driver) -> tuple[int, int]:
    """The driving and the work that the six days before leave for today."""
    week = [duty for duty in driver.earlier if duty.days_ago < 7]
    driving, work = rules.max_weekly_driving, rules.max_weekly_work
    return (
        UNLIMITED if driving is None else driving - sum(duty.driving for duty in week),
        UNLIMITED if work is None else work - sum(duty.work for duty in week),
    )
