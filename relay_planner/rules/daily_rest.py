"""A driver rests between two duties."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import DAY, format_duration
from relay_planner.values.records import EarlierDuty
from relay_planner.values.zones import STEADY, Clock


@dataclass(frozen=True, kw_only=True)
class DailyRestParameters:
    min_rest: int = parameter(
        660, Unit.MINUTES, Group.SEVERAL_DAYS, marked("Daily rest"),
        marked("From the end of one duty to the start of the next."))  # fmt: skip


def last_end(earlier: Iterable[EarlierDuty]) -> int | None:
    """When the driver last came off duty, in today's minutes."""
    return max((duty.end - duty.days_ago * DAY for duty in earlier), default=None)


def rested_after(rules: DailyRestParameters, end: int, clock: Clock = STEADY) -> int:
    """When the rest that follows a duty is over."""
    return clock.after(end, rules.min_rest)


def rested_at(rules: DailyRestParameters, earlier: Iterable[EarlierDuty], clock: Clock) -> int | None:
    """When his daily rest is over, in today's minutes."""
    end = last_end(earlier)
    return None if end is None else rested_after(rules, end, clock)


def _check(rules: DailyRestParameters, duty: DutyTotals) -> Iterator[Violation]:
    ended = last_end(duty.driver.earlier)
    if ended is not None and duty.start < rested_after(rules, ended, duty.clock):
        gap, due = (
            format_duration(abs(duty.clock.between(ended, duty.start))),
            format_duration(rules.min_rest),
        )
        text = (
            marked("Driver {driver} rests {gap} between two duties; the daily rest is {due}.")
            if duty.start >= ended
            else marked("Driver {driver} starts {gap} before his last duty ends; the daily rest is {due}.")
        )
        yield violation(Breach.MIN_REST, tr(text, driver=duty.driver.id, gap=gap, due=due), duty.driver)


RULE = Rule(
    parameters=DailyRestParameters,
    check_totals=_check,
    hindrances={Breach.MIN_REST: marked("{drivers} not rested")},
)
