"""The nights in a row that a driver spends away from home are limited."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.records import Driver

#: What no limit counts as in a rotation.
USUAL_NIGHTS = 5


@dataclass(frozen=True, kw_only=True)
class NightsAwayParameters:
    max_nights_away: int | None = parameter(
        None, Unit.COUNT, Group.SEVERAL_DAYS, marked("Most nights away"),
        marked("Overnights in a row."), detail_of=("max_nights_away",))  # fmt: skip


def nights_left(rules: NightsAwayParameters, nights_away: int = 0) -> float:
    """How many more are allowed after so many. It is below 0 past the limit, and infinite with none."""
    return math.inf if rules.max_nights_away is None else rules.max_nights_away - nights_away


def _check(rules: NightsAwayParameters, driver: Driver, city: str) -> Iterator[Violation]:
    if nights_left(rules, nights := driver.nights_away + 1) < 0:
        text = (
            marked("Driver {driver} spends {nights} nights in a row away from home; the limit is {most}.")
            if nights > 1
            else marked("Driver {driver} spends the night away from home, in {city}; the limit is 0 nights.")
        )
        message = tr(text, driver=driver.id, nights=nights, most=rules.max_nights_away, city=city)
        yield violation(Breach.MAX_NIGHTS_AWAY, message, driver)


RULE = Rule(
    parameters=NightsAwayParameters,
    check_overnight=_check,
    hindrances={Breach.MAX_NIGHTS_AWAY: marked("{drivers} at the limit of nights away")},
)
