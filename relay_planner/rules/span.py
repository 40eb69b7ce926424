"""A duty runs from signing on before its first leg to signing off after its last. That may be limited."""

from collections.abc import Iterator
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyTotals
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.two_drivers import TwoDriverParameters, has_own_limit
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import format_duration


@dataclass(frozen=True, kw_only=True)
class SpanParameters(TwoDriverParameters):
    sign_on: int = parameter(
        0, Unit.MINUTES, Group.WORKING_DAY, marked("Sign-on"),
        marked("Work before a driver's first leg."))  # fmt: skip
    sign_off: int = parameter(
        0, Unit.MINUTES, Group.WORKING_DAY, marked("Sign-off"),
        marked("Work after a driver's last leg."))  # fmt: skip
    max_span: int | None = parameter(
        None, Unit.MINUTES, Group.WORKING_DAY, marked("Longest duty"),
        marked("From sign-on to sign-off, unpaid time included."), detail_of=("max_span",))  # fmt: skip


def duty_start(rules: SpanParameters, departure: int) -> int:
    return departure - rules.sign_on


def duty_end(rules: SpanParameters, arrival: int) -> int:
    return arrival + rules.sign_off


def first_departure(rules: SpanParameters, start: int) -> int:
    """The earliest leg for a driver who can sign on at `start`."""
    return start + rules.sign_on


def span_of(rules: SpanParameters, minutes: int) -> int:
    """Of a duty with so many minutes from its first departure to its last arrival."""
    return rules.sign_on + minutes + rules.sign_off


def _check(rules: SpanParameters, duty: DutyTotals) -> Iterator[Violation]:
    if (most := rules.max_span) is not None and duty.span > most and not has_own_limit(rules, duty):
        text = marked("Driver {driver} is on duty for {span}; the limit is {most}.")
        message = tr(text, driver=duty.driver.id, span=format_duration(duty.span), most=format_duration(most))
        yield violation(Breach.MAX_SPAN, message, duty.driver)


RULE = Rule(
    parameters=SpanParameters,
    check_totals=_check,
    too_much_for_one={
        Breach.MAX_SPAN: marked("A duty from {origin} to {destination} alone would last too long.")
    },
    hindrances={Breach.MAX_SPAN: marked("{drivers} would be on duty over {most}")},
    limits={Breach.MAX_SPAN: lambda rules: rules.max_span},
)
