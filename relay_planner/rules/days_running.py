"""The dates in a row that have a duty are limited."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.records import EarlierDuty


@dataclass(frozen=True, kw_only=True)
class DaysRunningParameters:
    max_days_running: int | None = parameter(
        None, Unit.COUNT, Group.SEVERAL_DAYS, marked("Most days running"),
        marked("Dates in a row that have a duty."), detail_of=("max_days_running",))  # fmt: skip


def days_left(rules: DaysRunningParameters, earlier: Iterable[EarlierDuty]) -> float:
    """How many more he may work in a row, from today on. It is infinite with no limit."""
    if rules.max_days_running is None:
        return math.inf
    worked, running = {duty.days_ago for duty in earlier}, 0
    while running + 1 in worked:
        running += 1
    return rules.max_days_running - running


def _check(rules: DaysRunningParameters, duty: DutyTotals) -> Iterator[Violation]:
    if (most := rules.max_days_running) is not None and (left := days_left(rules, duty.driver.earlier)) < 1:
        text = marked("Driver {driver} works {days} days running; the limit is {most}.")
        message = tr(text, driver=duty.driver.id, days=most - int(left) + 1, most=most)
        yield violation(Breach.MAX_DAYS_RUNNING, message, duty.driver)


RULE = Rule(
    parameters=DaysRunningParameters,
    check_totals=_check,
    hindrances={Breach.MAX_DAYS_RUNNING: marked("{drivers} at the limit of days running")},
)
