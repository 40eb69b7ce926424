"""Sorts the drivers into pools of those who are interchangeable today."""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from typing import NamedTuple

from relay_planner.model.conditions import Conditions
from relay_planner.rules.availability import earliest_start
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.daily_driving import most_driving
from relay_planner.rules.days_off import free_hours
from relay_planner.rules.nights_away import nights_left
from relay_planner.rules.span import duty_end
from relay_planner.rules.weekly_limits import weekly_allowances
from relay_planner.rules.weekly_rest import next_weekly_rest
from relay_planner.rules.work import longest_span
from relay_planner.solver.kernels.records import UNLIMITED
from relay_planner.solver.steering import Steering
from relay_planner.values.leg import Leg, TransferLeg
from relay_planner.values.records import Driver
from relay_planner.values.zones import Clock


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
    #: What the steering adds to the cost of any duty of his.
    duty_price: float
    contract: str = ""
    #: Those of his skills that some trip needs.
    skills: tuple[str, ...] = ()


def form_pools(
    conditions: Conditions, steering: Steering, legs: Sequence[Leg], cities: Mapping[str, int]
) -> dict[DriverClass, list[Driver]]:
    """In order of the city where they start."""
    problem = conditions.problem
    departures: dict[str, list[int]] = defaultdict(list)
    for leg in legs:
        departures[leg.origin].append(leg.departure)

    @cache
    def starts(city: str, sign_on: int) -> list[int]:
        ways = [(city, 0), *((t.destination, t.minutes) for t in transfers_from(city))]
        return sorted(time - minutes - sign_on for there, minutes in ways for time in departures[there])

    def transfers_from(city: str) -> Iterable[TransferLeg]:
        return conditions.transfers_from(city).values() if conditions.has_transfers else ()

    closing = max(
        (t.minutes for city in {leg.destination for leg in legs} for t in transfers_from(city)), default=0
    )
    last_arrival = max((leg.arrival for leg in legs), default=0) + problem.rules.max_hold + closing
    named = {pin.driver for pin in problem.pins} | {duty.driver for duty in steering.past.duties}
    needed, crew = {skill for leg in legs for skill in leg.needs}, max((leg.crew for leg in legs), default=1)
    pools: dict[DriverClass, list[Driver]] = defaultdict(list)
    for driver in problem.drivers:
        rules = conditions.rules_of(driver)
        driving, work = weekly_allowances(rules, driver.earlier)
        longest = longest_span(rules, crew)
        is_work_limited = work < rules.max_work or (
            crew == 2 and rules.max_span_two_drivers and work < UNLIMITED
        )
        hours = free_hours(rules, conditions.days_off_beside(driver))
        own_starts = starts(driver.start_city, rules.sign_on)
        driver_class = DriverClass(
            cities[driver.start_city],
            cities[driver.home],
            *_hours(
                rules, conditions.clock, driver, steering, hours, own_starts, duty_end(rules, last_arrival)
            ),
            int(driving) if driving < min(most_driving(rules), longest) else UNLIMITED,
            int(work) if is_work_limited else UNLIMITED,
            nights_left(rules, driver.nights_away) < 1,
            driver.id if driver.id in named else "",
            steering.duty_prices.get(driver.id, 0.0),
            driver.contract,
            tuple(sorted(needed.intersection(driver.skills))),
        )
        pools[driver_class].append(driver)
    return dict(sorted(pools.items()))


def _hours(
    rules: Rules,
    clock: Clock,
    driver: Driver,
    steering: Steering,
    hours: tuple[float, float],
    starts: Sequence[int],
    last_end: int,
) -> tuple[int, int, int, int]:
    """Times that allow the same duties come out the same. `starts` are those of duties from his city."""

    def next_start(time: int) -> int:
        later = bisect_left(starts, time)
        return UNLIMITED if later == len(starts) else starts[later] if later else -UNLIMITED

    since = int(min(max(-UNLIMITED, hours[0], earliest_start(rules, driver, clock)), UNLIMITED))
    since = max(since, steering.not_before.get(driver.id, since))
    until = UNLIMITED if driver.available_until is None else driver.available_until
    until = int(min(until, hours[1], steering.not_after.get(driver.id, until)))
    rested, due = next_weekly_rest(rules, driver.earlier, clock) or (-UNLIMITED, UNLIMITED)
    if not starts or due <= max(since, starts[0]):
        since = max(since, rested)
    since, rested = next_start(since), next_start(rested)
    if rested <= since or due >= min(until, last_end):
        rested, due = -UNLIMITED, UNLIMITED
    return since, until if until < last_end else UNLIMITED, rested, due
