"""A leg has at most one driver, and a few riders if it has one. Another operator's has only riders."""

from collections.abc import Iterator
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import Aboard
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, describe, violation
from relay_planner.values.leg import Leg


@dataclass(frozen=True, kw_only=True)
class CrewParameters:
    max_riders: int = parameter(
        1, Unit.COUNT, Group.RELAYS, marked("Most riders"),
        marked("Drivers who may ride one leg as passengers."), is_shared=True)  # fmt: skip


def most_aboard(rules: CrewParameters, crew: int = 1) -> int:
    """The crew and the riders."""
    return crew + rules.max_riders


def _check(rules: CrewParameters, leg: Leg, aboard: Aboard) -> Iterator[Violation]:
    drivers, _, riders = aboard
    if leg.ride_only:
        if drivers:
            text = marked("{leg} is another operator's, so {drivers} cannot drive it.")
            yield violation(
                Breach.RIDE_ONLY, tr(text, leg=describe(leg), drivers=", ".join(drivers)), leg=leg
            )
        return
    if len(drivers) > 1:
        message = tr(
            "{leg} has more than one driver at the wheel: {drivers}.",
            leg=describe(leg),
            drivers=", ".join(drivers),
        )
        yield violation(Breach.TWO_DRIVERS, message, leg=leg)
    if riders and not drivers:
        message = tr(
            "{leg} has no driver, so {riders} cannot ride it.",
            leg=describe(leg),
            riders=", ".join(riders),
        )
        yield violation(Breach.RIDE_UNCOVERED, message, leg=leg)
    if len(riders) > rules.max_riders:
        message = tr(
            "{leg} has {riders} riding; the limit is {most}.",
            leg=describe(leg),
            riders=len(riders),
            most=rules.max_riders,
        )
        yield violation(Breach.MAX_RIDERS, message, leg=leg)


RULE = Rule(parameters=CrewParameters, check_leg=_check)
