"""The driving and the work in any week of calendar days are limited, and so is the driving in a fortnight."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import DAY, format_duration
from relay_planner.values.records import EarlierDuty

WEEK_DAYS, FORTNIGHT_DAYS = 7, 14


@dataclass(frozen=True, kw_only=True)
class WeeklyLimitParameters:
    max_weekly_driving: int | None = parameter(
        None, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Most driving in a week"),
        marked("At the wheel in any week of days running."), detail_of=("max_weekly_driving",))  # fmt: skip
    max_weekly_work: int | None = parameter(
        None, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Most work in a week"),
        marked("Work in any week of days running."), detail_of=("max_weekly_work",))  # fmt: skip
    max_fortnight_driving: int | None = parameter(
        None, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Most driving in a fortnight"),
        marked("At the wheel in any 14 days running."), detail_of=("max_fortnight_driving",))  # fmt: skip
    weekly_limit_days: int = parameter(
        WEEK_DAYS, Unit.COUNT, Group.SEVERAL_DAYS, marked("Days in that week"),
        marked("The days running that the weekly limits count, such as 8 for 70 h in 8 days."),
        limits=(1, 31), detail_of=("max_weekly_driving", "max_weekly_work"))  # fmt: skip
    regular_weekly_minutes: int = parameter(
        2640, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Regular week"),
        marked("Work beyond this, from Monday to Sunday, is reported. It is no limit and has no cost."),
        detail_of=("regular_weekly_minutes",))  # fmt: skip


def days_counted(rules: WeeklyLimitParameters) -> int:
    """How far back a duty can matter."""
    return max(
        WEEK_DAYS, rules.weekly_limit_days, 0 if rules.max_fortnight_driving is None else FORTNIGHT_DAYS
    )


def weekly_overtime(rules: WeeklyLimitParameters, work: int) -> int:
    """Of so much work from a Monday to a Sunday."""
    return max(0, work - rules.regular_weekly_minutes)


def _driving(duty: EarlierDuty, days: range) -> int:
    """Each minute counts in the day in which it falls. Today is day 0."""
    by_day = (duty.driving - sum(duty.driving_later), *duty.driving_later)
    return sum(minutes for day, minutes in enumerate(by_day, -duty.days_ago) if day in days)


def _work(duty: EarlierDuty, days: range) -> int:
    """Of a duty that straddles an edge, the part of its span that is inside, and at most its work."""
    low, high = ((day + duty.days_ago) * DAY for day in (days.start, days.stop))
    if low <= duty.start and duty.end <= high:
        return duty.work
    return max(0, min(duty.work, min(duty.end, high) - max(duty.start, low)))


_Measure = Callable[[EarlierDuty, range], int]


def _used(measure: _Measure, duties: Iterable[EarlierDuty], length: int, last: int = 0) -> int:
    return sum(measure(duty, range(last + 1 - length, last + 1)) for duty in duties)


def weekly_allowances(rules: WeeklyLimitParameters, earlier: Sequence[EarlierDuty]) -> tuple[float, float]:
    """The minutes of driving and of work that earlier duties leave for today. Infinite with no limit."""

    def left(most: int | None, measure: _Measure, length: int) -> float:
        return math.inf if most is None else most - _used(measure, earlier, length)

    driving = min(
        left(rules.max_weekly_driving, _driving, rules.weekly_limit_days),
        left(rules.max_fortnight_driving, _driving, FORTNIGHT_DAYS),
    )
    return driving, left(rules.max_weekly_work, _work, rules.weekly_limit_days)


_LIMITS = (
    (Breach.MAX_WEEKLY_DRIVING, _driving,
     marked("Driver {driver} drives {total} in {days} days; the weekly limit is {most}.")),
    (Breach.MAX_WEEKLY_WORK, _work,
     marked("Driver {driver} works {total} in {days} days; the weekly limit is {most}.")),
    (Breach.MAX_FORTNIGHT_DRIVING, _driving,
     marked("Driver {driver} drives {total} in {days} days; the limit is {most}.")),
)  # fmt: skip


def _check(rules: WeeklyLimitParameters, duty: DutyTotals) -> Iterator[Violation]:
    """Every window is judged at the last duty that reaches into it, as one that ends with that duty."""
    for breach, measure, text in _LIMITS:
        if (most := getattr(rules, breach)) is None:
            continue
        start, end = (0, DAY) if duty.driving_later is None else (duty.start, duty.end)
        own = EarlierDuty(0, start, end, duty.driving, duty.work, driving_later=duty.driving_later or ())
        length = FORTNIGHT_DAYS if breach is Breach.MAX_FORTNIGHT_DRIVING else rules.weekly_limit_days
        lasts = range(start // DAY, (end - 1) // DAY + 1)
        if (total := max(_used(measure, (*duty.driver.earlier, own), length, last) for last in lasts)) > most:
            values = {"total": format_duration(total), "days": length, "most": format_duration(most)}
            yield violation(breach, tr(text, driver=duty.driver.id, **values), duty.driver)


RULE = Rule(
    parameters=WeeklyLimitParameters,
    check_totals=_check,
    hindrances={
        Breach.MAX_WEEKLY_DRIVING: marked("{drivers} at the week's limit of driving"),
        Breach.MAX_WEEKLY_WORK: marked("{drivers} at the week's limit of work"),
        Breach.MAX_FORTNIGHT_DRIVING: marked("{drivers} at the fortnight's limit of driving"),
    },
)
