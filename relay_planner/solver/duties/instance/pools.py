"""Sorts the drivers into pools of those who are interchangeable today."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Mapping, Sequence
from typing import NamedTuple

from relay_planner.model.problem import Problem
from relay_planner.rules.availability import earliest_start
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.nights_away import nights_left
from relay_planner.rules.span import duty_end, duty_start
from relay_planner.rules.weekly_limits import weekly_allowances
from relay_planner.rules.weekly_rest import next_weekly_rest
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.kernels.resources import Limits
from relay_planner.solver.steering import Outlook, Steering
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
        starts[leg.origin].append(duty_start(rules, leg.departure))
    last_end = duty_end(rules, max((leg.arrival for leg in legs), default=0) + rules.max_hold)
    named = {pin.driver for pin in problem.pins} | {duty.driver for duty in steering.past.duties}
    pools: dict[DriverClass, list[Driver]] = defaultdict(list)
    for driver in problem.drivers:
        driving, work = weekly_allowances(rules, driver.earlier)
        driver_class = DriverClass(
            cities[driver.start_city],
            cities[driver.home],
            *_hours(rules, driver, steering, starts[driver.start_city], last_end),
            int(driving) if driving < min(limits.max_driving, limits.max_span) else UNLIMITED,
            int(work) if work < limits.max_work else UNLIMITED,
            nights_left(rules, driver.nights_away) < 1,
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

    since = int(max(-UNLIMITED, min(earliest_start(rules, driver), UNLIMITED)))
    since = max(since, steering.not_before.get(driver.id, since))
    until = UNLIMITED if driver.available_until is None else driver.available_until
    until = min(until, steering.not_after.get(driver.id, until))
    rested, due = next_weekly_rest(rules, driver.earlier) or (-UNLIMITED, UNLIMITED)
    if not starts or due <= max(since, starts[0]):
        since = max(since, rested)
    since, rested = next_start(since), next_start(rested)
    if rested <= since or due >= min(until, last_end):
        rested, due = -UNLIMITED, UNLIMITED
    return since, until if until < last_end else UNLIMITED, rested, due
