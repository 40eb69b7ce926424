"""The time at the wheel in one duty is limited."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Cause, Reason, Violation, violation
from relay_planner.values.clock import format_duration
from relay_planner.values.leg import Leg


@dataclass(frozen=True, kw_only=True)
class DailyDrivingParameters:
    max_driving: int | None = parameter(
        None, Unit.MINUTES, Group.DRIVING, marked("Most driving"),
        marked("Time at the wheel in one duty."))  # fmt: skip


def most_driving(rules: DailyDrivingParameters) -> float:
    """Infinite where there is no limit."""
    return math.inf if rules.max_driving is None else rules.max_driving


def _check(rules: DailyDrivingParameters, duty: DutyTotals) -> Iterator[Violation]:
    if (most := rules.max_driving) is not None and duty.driving > most:
        message = tr(
            "Driver {driver} drives {driving}; the limit is {most}.",
            driver=duty.driver.id,
            driving=format_duration(duty.driving),
            most=format_duration(most),
        )
        yield violation(Breach.MAX_DRIVING, message, duty.driver)


def _rules_out(rules: DailyDrivingParameters, leg: Leg, _: Sequence[Leg]) -> Reason | None:
    if (most := rules.max_driving) is None or leg.minutes <= most:
        return None
    return Cause.TOO_MUCH_DRIVING, tr(
        "It takes {takes}; nobody may drive over {most} in a day.",
        takes=format_duration(leg.minutes),
        most=format_duration(most),
    )


_ALONE = marked("One driver alone would pass the day's driving limit between {origin} and {destination}.")
RULE = Rule(
    parameters=DailyDrivingParameters,
    check_totals=_check,
    rules_out=_rules_out,
    too_much_for_one={Breach.MAX_DRIVING: _ALONE},
    hindrances={Breach.MAX_DRIVING: marked("{drivers} would drive over {most} in the day")},
    limits={Breach.MAX_DRIVING: lambda rules: rules.max_driving},
)
