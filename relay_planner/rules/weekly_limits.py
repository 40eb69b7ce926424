"""The driving and the work in any seven days running are limited."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import format_duration
from relay_planner.values.records import EarlierDuty

WEEK_DAYS = 7


@dataclass(frozen=True, kw_only=True)
class WeeklyLimitParameters:
    max_weekly_driving: int | None = parameter(
        None, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Most driving in a week"),
        marked("At the wheel in any 7 days running."), detail_of=("max_weekly_driving",))  # fmt: skip
    max_weekly_work: int | None = parameter(
        None, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Most work in a week"),
        marked("Work in any 7 days running."), detail_of=("max_weekly_work",))  # fmt: skip


def weekly_allowances(
    rules: WeeklyLimitParameters, earlier: Iterable[EarlierDuty], days_ahead: int = 0
) -> tuple[float, float]:
    """The minutes of driving and of work that earlier duties leave for a day. Infinite with no limit."""
    week = [duty for duty in earlier if duty.days_ago + days_ahead < WEEK_DAYS]
    driving, work = rules.max_weekly_driving, rules.max_weekly_work
    return (
        math.inf if driving is None else driving - sum(duty.driving for duty in week),
        math.inf if work is None else work - sum(duty.work for duty in week),
    )


def _check(rules: WeeklyLimitParameters, duty: DutyTotals) -> Iterator[Violation]:
    driver = duty.driver
    driving_left, work_left = weekly_allowances(rules, driver.earlier)
    if (most := rules.max_weekly_driving) is not None and duty.driving > driving_left:
        message = tr(
            "Driver {driver} drives {driving} in 7 days; the weekly limit is {most}.",
            driver=driver.id,
            driving=format_duration(most - int(driving_left) + duty.driving),
            most=format_duration(most),
        )
        yield violation(Breach.MAX_WEEKLY_DRIVING, message, driver)
    if (most := rules.max_weekly_work) is not None and duty.work > work_left:
        message = tr(
            "Driver {driver} works {work} in 7 days; the weekly limit is {most}.",
            driver=driver.id,
            work=format_duration(most - int(work_left) + duty.work),
            most=format_duration(most),
        )
        yield violation(Breach.MAX_WEEKLY_WORK, message, driver)


RULE = Rule(
    parameters=WeeklyLimitParameters,
    check_totals=_check,
    hindrances={
        Breach.MAX_WEEKLY_DRIVING: marked("{drivers} at the week's limit of driving"),
        Breach.MAX_WEEKLY_WORK: marked("{drivers} at the week's limit of work"),
    },
)
