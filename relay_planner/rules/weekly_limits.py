"""The driving and the work in any seven days running are limited."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import format_duration
from relay_planner.values.records import EarlierDuty

WEEK_DAYS, FORTNIGHT_DAYS = 7, 14


@dataclass(frozen=True, kw_only=True)
class WeeklyLimitParameters:
    max_weekly_driving: int | None = parameter(
        None, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Most driving in a week"),
        marked("At the wheel in any 7 days running."), detail_of=("max_weekly_driving",))  # fmt: skip
    max_weekly_work: int | None = parameter(
        None, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Most work in a week"),
        marked("Work in any 7 days running."), detail_of=("max_weekly_work",))  # fmt: skip
    max_fortnight_driving: int | None = parameter(
        None, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Most driving in a fortnight"),
        marked("At the wheel in any 14 days running."), detail_of=("max_fortnight_driving",))  # fmt: skip


def days_counted(rules: WeeklyLimitParameters) -> int:
    """How far back a duty can matter."""
    return WEEK_DAYS if rules.max_fortnight_driving is None else FORTNIGHT_DAYS


def _left(most: int | None, earlier: Iterable[EarlierDuty], days: int, what: str) -> float:
    return math.inf if most is None else most - sum(getattr(d, what) for d in earlier if d.days_ago < days)


def weekly_allowances(
    rules: WeeklyLimitParameters, earlier: Sequence[EarlierDuty], days_ahead: int = 0
) -> tuple[float, float]:
    """The minutes of driving and of work that earlier duties leave for a day. Infinite with no limit."""
    driving = min(
        _left(rules.max_weekly_driving, earlier, WEEK_DAYS - days_ahead, "driving"),
        _left(rules.max_fortnight_driving, earlier, FORTNIGHT_DAYS - days_ahead, "driving"),
    )
    return driving, _left(rules.max_weekly_work, earlier, WEEK_DAYS - days_ahead, "work")


_LIMITS = (
    (Breach.MAX_WEEKLY_DRIVING, WEEK_DAYS, "driving",
     marked("Driver {driver} drives {total} in 7 days; the weekly limit is {most}.")),
    (Breach.MAX_WEEKLY_WORK, WEEK_DAYS, "work",
     marked("Driver {driver} works {total} in 7 days; the weekly limit is {most}.")),
    (Breach.MAX_FORTNIGHT_DRIVING, FORTNIGHT_DAYS, "driving",
     marked("Driver {driver} drives {total} in 14 days; the limit is {most}.")),
)  # fmt: skip


def _check(rules: WeeklyLimitParameters, duty: DutyTotals) -> Iterator[Violation]:
    for breach, days, what, text in _LIMITS:
        most = getattr(rules, breach)
        if (over := getattr(duty, what) - _left(most, duty.driver.earlier, days, what)) > 0:
            total = format_duration(most + over)
            yield violation(
                breach, tr(text, driver=duty.driver.id, total=total, most=format_duration(most)), duty.driver
            )


RULE = Rule(
    parameters=WeeklyLimitParameters,
    check_totals=_check,
    hindrances={
        Breach.MAX_WEEKLY_DRIVING: marked("{drivers} at the week's limit of driving"),
        Breach.MAX_WEEKLY_WORK: marked("{drivers} at the week's limit of work"),
        Breach.MAX_FORTNIGHT_DRIVING: marked("{drivers} at the fortnight's limit of driving"),
    },
)
