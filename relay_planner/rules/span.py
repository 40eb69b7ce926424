"""A duty runs from signing on before its first leg to signing off after its last."""

from dataclasses import dataclass

from relay_planner.language import marked
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule


@dataclass(frozen=True, kw_only=True)
class SpanParameters:
    sign_on: int = parameter(
        0, Unit.MINUTES, Group.WORKING_DAY, marked("Sign-on"),
        marked("Work before a driver's first leg."))  # fmt: skip
    sign_off: int = parameter(
        0, Unit.MINUTES, Group.WORKING_DAY, marked("Sign-off"),
        marked("Work after a driver's last leg."))  # fmt: skip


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


RULE = Rule[SpanParameters](parameters=SpanParameters)
