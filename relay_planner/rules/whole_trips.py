"""A trip may be required to have a driver on all of its legs, or on none."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, describe, violation
from relay_planner.values.leg import Leg


@dataclass(frozen=True, kw_only=True)
class WholeTripParameters:
    whole_trips: bool = parameter(
        False, Unit.YES_NO, Group.RELAYS, marked("Whole trips only"),
        marked("A trip has a driver on all of its legs, or on none."), is_shared=True)  # fmt: skip


def _check(rules: WholeTripParameters, legs: Sequence[Leg], uncovered: Sequence[Leg]) -> Iterator[Violation]:
    if rules.whole_trips and 0 < len(uncovered) < len(legs):
        message = tr(
            "{leg} has no driver, though other legs of the trip have one.", leg=describe(uncovered[0])
        )
        yield violation(Breach.WHOLE_TRIPS, message, leg=uncovered[0])


RULE = Rule(parameters=WholeTripParameters, check_trip=_check)
