"""A driver has no duty on a day off or on leave, and may be kept from working into one."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import DAY, format_duration


@dataclass(frozen=True, kw_only=True)
class DayOffParameters:
    max_into_day_off: int | None = parameter(
        None, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Most work into a day off"),
        marked("How far a duty may reach into a day off or a day of leave."),
        detail_of=("max_into_day_off",))  # fmt: skip


def free_hours(rules: DayOffParameters, days_off_beside: Sequence[int]) -> tuple[float, float]:
    """The earliest start and the latest end that his days off allow."""
    most = math.inf if rules.max_into_day_off is None else rules.max_into_day_off
    after = min((days for days in days_off_beside if days > 0), default=math.inf)
    return -most if -1 in days_off_beside else -math.inf, after * DAY + most


def _check(rules: DayOffParameters, duty: DutyTotals) -> Iterator[Violation]:
    if duty.driver.off:
        message = tr("Driver {driver} has a duty on a day off.", driver=duty.driver.id)
        yield violation(Breach.DAY_OFF, message, duty.driver)
    earliest, latest = free_hours(rules, duty.days_off_beside)
    if (most := rules.max_into_day_off) is not None and (
        over := max(earliest - duty.start, duty.end - latest)
    ) > 0:
        message = tr(
            "Driver {driver} works {time} into a day off; the limit is {most}.",
            driver=duty.driver.id,
            time=format_duration(most + int(over)),
            most=format_duration(most),
        )
        yield violation(Breach.MAX_INTO_DAY_OFF, message, duty.driver)


RULE = Rule(
    parameters=DayOffParameters,
    check_totals=_check,
    hindrances={
        Breach.DAY_OFF: marked("{drivers} off"),
        Breach.MAX_INTO_DAY_OFF: marked("{drivers} would work into a day off"),
    },
)
