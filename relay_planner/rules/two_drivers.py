"""A trip with a crew of two has a driver and a second on each leg, and their duty may be longer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import Aboard, DutyTotals, Step
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, describe, violation
from relay_planner.values.clock import format_duration
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Role


@dataclass(frozen=True, kw_only=True)
class TwoDriverParameters:
    second_is_break: bool = parameter(
        False, Unit.YES_NO, Group.TWO_DRIVERS, marked("The second driver rests"),
        marked("Whether time as the second driver counts towards breaks and the meal."))  # fmt: skip
    max_span_two_drivers: int | None = parameter(
        None, Unit.MINUTES, Group.TWO_DRIVERS, marked("Longest duty of two drivers"),
        marked("For a duty spent wholly in a crew of two. It is then the only limit on the length."),
        detail_of=("max_span_two_drivers",))  # fmt: skip


def is_two_driver(steps: Sequence[Step]) -> bool:
    return all(step.leg.crew == 2 and step.role is not Role.RIDE for step in steps)


def has_own_limit(rules: TwoDriverParameters, duty: DutyTotals) -> bool:
    """Whether `max_span_two_drivers` takes the place of the other limits on this duty's length."""
    return rules.max_span_two_drivers is not None and duty.is_two_driver


def _check_leg(_: object, leg: Leg, aboard: Aboard) -> Iterator[Violation]:
    if aboard.seconds and leg.crew != 2:
        text = marked("{leg} has no crew of two, so {seconds} cannot be its second driver.")
    elif len(aboard.seconds) > 1:
        text = marked("{leg} has more than one second driver: {seconds}.")
    elif leg.crew == 2 and aboard.drivers and not aboard.seconds:
        text = marked("{leg} needs two drivers, and has no second.")
    elif aboard.seconds and not aboard.drivers:
        text = marked("{leg} has a second driver, {seconds}, and nobody at the wheel.")
    else:
        return
    message = tr(text, leg=describe(leg), seconds=", ".join(aboard.seconds))
    yield violation(Breach.SECOND_DRIVER, message, leg=leg)


def _check(rules: TwoDriverParameters, duty: DutyTotals) -> Iterator[Violation]:
    if (most := rules.max_span_two_drivers) is not None and duty.is_two_driver and duty.span > most:
        message = tr(
            "Driver {driver} is on duty for {span}; the limit for a crew of two is {most}.",
            driver=duty.driver.id,
            span=format_duration(duty.span),
            most=format_duration(most),
        )
        yield violation(Breach.MAX_SPAN_TWO_DRIVERS, message, duty.driver)


RULE = Rule(
    parameters=TwoDriverParameters,
    check_leg=_check_leg,
    check_totals=_check,
    hindrances={Breach.MAX_SPAN_TWO_DRIVERS: marked("{drivers} would be on duty over {most}")},
    limits={Breach.MAX_SPAN_TWO_DRIVERS: lambda rules: rules.max_span_two_drivers},
)
