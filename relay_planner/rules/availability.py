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
from relay_planner.values.clock import format_clock
from relay_planner.values.records import Driver


@dataclass(frozen=True, kw_only=True)
class AvailabilityParameters(DailyRestParameters, DaysRunningParameters):
    pass


def earliest_start(rules: AvailabilityParameters, driver: Driver) -> float:
    """By his hours and his daily rest. It is infinite on a day that he may not work."""
    if driver.off or days_left(rules, driver.earlier) < 1:
        return math.inf
    limits = (driver.available_from, rested_at(rules, driver.earlier))
    return max((limit for limit in limits if limit is not None), default=-math.inf)


def _check(rules: DailyRestParameters, duty: DutyTotals) -> Iterator[Violation]:
    driver, start, end = duty.driver, duty.start, duty.end
    if driver.available_from is not None and start < driver.available_from:
        rested = rested_at(rules, driver.earlier)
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
