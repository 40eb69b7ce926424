"""A long rest is due after six days of duties at most."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.daily_rest import last_end
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import DAY, MAX_MINUTES, format_duration
from relay_planner.values.records import EarlierDuty
from relay_planner.values.zones import Clock

#: The duties between two weekly rests fit in this, from first start to last end.
LONGEST_PERIOD = 6 * DAY
#: Later than any duty.
_NEVER = 4 * MAX_MINUTES


@dataclass(frozen=True, kw_only=True)
class WeeklyRestParameters:
    weekly_rest: int | None = parameter(
        2100, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Weekly rest"),
        marked("A rest this long is due after six days at most."), detail_of=("weekly_rest",))  # fmt: skip
    weekly_rest_at_home: bool = parameter(
        False, Unit.YES_NO, Group.SEVERAL_DAYS, marked("Weekly rest at home"),
        marked("Only a rest at home counts as the weekly rest."),
        detail_of=("weekly_rest_at_home",))  # fmt: skip


def weekly_rest_length(rules: WeeklyRestParameters) -> float:
    """Infinite where there is no such rule, so that no rest counts as one."""
    return math.inf if rules.weekly_rest is None else rules.weekly_rest


def may_rest_weekly(rules: WeeklyRestParameters, is_away: bool) -> bool:
    return not (is_away and rules.weekly_rest_at_home)


def since_weekly_rest(
    rules: WeeklyRestParameters, earlier: Sequence[EarlierDuty], start: int, clock: Clock
) -> Sequence[EarlierDuty]:
    """The earlier duties that no weekly rest parts from a duty that starts at `start` today."""
    if rules.weekly_rest is None:
        return ()
    for count in range(len(earlier), 0, -1):
        end = last_end(earlier[:count])
        is_rest = end is not None and clock.between(end, start) >= rules.weekly_rest
        if is_rest and may_rest_weekly(rules, earlier[count - 1].away):
            return earlier[count:]
        start = earlier[count - 1].start - earlier[count - 1].days_ago * DAY
    return earlier


def next_weekly_rest(
    rules: WeeklyRestParameters, earlier: Sequence[EarlierDuty], clock: Clock
) -> tuple[int, int] | None:
    """When a weekly rest after the last duty would be complete, and by when any duty before that must end.

    Both are in today's minutes. It is None if there is no such rule.
    """
    if rules.weekly_rest is None or (end := last_end(earlier)) is None:
        return None
    complete = clock.after(end, rules.weekly_rest) if may_rest_weekly(rules, earlier[-1].away) else _NEVER
    if not (duties := since_weekly_rest(rules, earlier, complete - 1, clock)):
        return None
    began = min(duty.start - duty.days_ago * DAY for duty in duties)
    return complete, clock.after(began, LONGEST_PERIOD + 1) - 1


def _check(rules: WeeklyRestParameters, duty: DutyTotals) -> Iterator[Violation]:
    if rules.weekly_rest is None:
        return
    since = since_weekly_rest(rules, duty.driver.earlier, duty.start, duty.clock)
    began = min([duty.start, *(done.start - done.days_ago * DAY for done in since)])
    if (period := duty.clock.between(began, duty.end)) > LONGEST_PERIOD:
        message = tr(
            "Driver {driver} goes {span} without a weekly rest of {rest}; the limit is {most} (six days).",
            driver=duty.driver.id,
            span=format_duration(period),
            rest=format_duration(rules.weekly_rest),
            most=format_duration(LONGEST_PERIOD),
        )
        yield violation(Breach.WEEKLY_REST, message, duty.driver)


RULE = Rule(
    parameters=WeeklyRestParameters,
    check_totals=_check,
    hindrances={Breach.WEEKLY_REST: marked("{drivers} due a weekly rest")},
)
