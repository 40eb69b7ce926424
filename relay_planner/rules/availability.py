"""A duty lies within the hours in which its driver is available."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.daily_rest import DailyRestParameters, rested_at
from relay_planner.rules.days_running import DaysRunningParameters, days_left
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import DAY, format_clock
from relay_planner.values.records import Driver
from relay_planner.values.zones import Clock


@dataclass(frozen=True, kw_only=True)
class AvailabilityParameters(DailyRestParameters, DaysRunningParameters):
    pass


def earliest_start(rules: AvailabilityParameters, driver: Driver, clock: Clock) -> float:
    """By his hours and his daily rest. It is infinite on a day that he may not work."""
    if driver.off or days_left(rules, driver.earlier) < 1:
        return math.inf
    limits = (driver.available_from, rested_at(rules, driver.earlier, clock))
    return max((limit for limit in limits if limit is not None), default=-math.inf)


def usual_hours(driver: Driver) -> list[tuple[float, float]]:
    """In a roster, a duty lies within one of these, from the midnight that begins its date."""
    since, until = -math.inf if driver.own_from is None else driver.own_from, driver.available_until
    if until is None:
        return [(-math.inf if since >= DAY else since, math.inf)]
    return [(since, until), (since - DAY, until - DAY)]


def free_from(driver: Driver) -> float:
    """The part of `available_from` that binds once, as a moment: carried over, or on a later day."""
    since = driver.available_from
    is_later = since is not None and since >= DAY and driver.available_until is None
    return since if since is not None and (driver.is_carried or is_later) else -math.inf


def _check(rules: DailyRestParameters, duty: DutyTotals) -> Iterator[Violation]:
    driver, start, end = duty.driver, duty.start, duty.end
    hours = () if duty.driving_later is None else usual_hours(driver)
    if any(max(since, free_from(driver)) <= start and end <= until for since, until in hours):
        return
    if driver.available_from is not None and start < driver.available_from:
        rested = rested_at(rules, driver.earlier, duty.clock)
        # Otherwise the daily rest is broken, which says it all.
        if rested is None or rested < driver.available_from:
            message = tr(
                "Driver {driver} starts at {start} but is available from {time}.",
                driver=driver.id,
                start=format_clock(start),
                time=format_clock(driver.available_from),
            )
            yield violation(Breach.AVAILABILITY, message, driver)
    if driver.available_until is not None and end > driver.available_until:
        message = tr(
            "Driver {driver} ends at {end} but is available until {time}.",
            driver=driver.id,
            end=format_clock(end),
            time=format_clock(driver.available_until),
        )
        yield violation(Breach.AVAILABILITY, message, driver)


RULE = Rule(
    check_totals=_check, hindrances={Breach.AVAILABILITY: marked("{drivers} not available at that time")}
)
