"""The driving between two breaks is limited. A break may be taken in parts."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyFacts, Pause, Step
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Cause, Reason, Violation, violation
from relay_planner.values.clock import format_duration
from relay_planner.values.leg import Leg
from relay_planner.values.plan import Role

_SWITCH = ("max_continuous_driving",)


@dataclass(frozen=True, kw_only=True)
class BreakParameters:
    max_continuous_driving: int | None = parameter(
        None, Unit.MINUTES, Group.DRIVING, marked("Most driving between breaks"),
        marked("Time at the wheel before a break is due."))  # fmt: skip
    break_minutes: int = parameter(
        30, Unit.MINUTES, Group.DRIVING, marked("Break"),
        marked("Pauses must add up to this to make a break."), detail_of=_SWITCH)  # fmt: skip
    break_min_part: int = parameter(
        0, Unit.MINUTES, Group.DRIVING, marked("Shortest part of a break"),
        marked("A shorter pause does not count."), detail_of=_SWITCH)  # fmt: skip
    break_min_last_part: int = parameter(
        0, Unit.MINUTES, Group.DRIVING, marked("Shortest last part"),
        marked("A shorter pause counts, but cannot finish the break."), detail_of=_SWITCH)  # fmt: skip


@dataclass(frozen=True, slots=True)
class Stint:
    """The legs driven from one break to the next."""

    legs: tuple[Leg, ...]
    #: The pauses that were needed to make the break that ends it. It has none if the duty ends first.
    parts: tuple[Pause, ...] = ()

    @property
    def driving(self) -> int:
        return sum(leg.minutes for leg in self.legs)


def needs_breaks(rules: BreakParameters) -> bool:
    return rules.max_continuous_driving is not None


def longest_stint(rules: BreakParameters) -> float:
    """Infinite where there is no limit."""
    return math.inf if rules.max_continuous_driving is None else rules.max_continuous_driving


def rest_of_break(rules: BreakParameters, tally: int = 0) -> int:
    """The shortest pause that completes a break, once earlier pauses have added up to `tally`."""
    if not needs_breaks(rules):
        return 0
    return max(rules.break_minutes - tally, rules.break_min_part, rules.break_min_last_part)


def tally_of(rules: BreakParameters, minutes: int) -> int:
    """What a pause of that length adds towards a break."""
    return minutes if minutes >= rules.break_min_part else 0


def find_stints(rules: BreakParameters, steps: Sequence[Step], pauses: Sequence[Pause]) -> list[Stint]:
    """Only pauses that follow some driving count."""
    starting = {pause.slots.start: pause for pause in pauses} if needs_breaks(rules) else {}
    stints: list[Stint] = []
    driven: list[Leg] = []
    counted: list[Pause] = []
    for index, step in enumerate(steps):
        if driven and (pause := starting.get(2 * index)):
            if pause.minutes >= rest_of_break(rules, sum(part.minutes for part in counted)):
                earlier = counted if pause.minutes < rules.break_minutes else ()
                stints.append(Stint(tuple(driven), (*earlier, pause)))
                driven, counted = [], []
            elif tally_of(rules, pause.minutes):
                counted.append(pause)
        if step.role is Role.DRIVE:
            driven.append(step.leg)
    return [*stints, Stint(tuple(driven))]


def _check(rules: BreakParameters, duty: DutyFacts) -> Iterator[Violation]:
    if (most := rules.max_continuous_driving) is None:
        return
    for stint in find_stints(rules, duty.steps, duty.pauses):
        if stint.driving > most:
            message = tr(
                "Driver {driver} drives {driving} without a break; the limit is {most}.",
                driver=duty.driver.id,
                driving=format_duration(stint.driving),
                most=format_duration(most),
            )
            yield violation(Breach.MAX_CONTINUOUS_DRIVING, message, duty.driver, stint.legs[-1])


def _rules_out(rules: BreakParameters, leg: Leg, _: Sequence[Leg]) -> Reason | None:
    if (most := rules.max_continuous_driving) is None or leg.minutes <= most:
        return None
    return Cause.NO_BREAK, tr(
        "It takes {takes}; nobody may drive over {most} without a break.",
        takes=format_duration(leg.minutes),
        most=format_duration(most),
    )


_ALONE = marked("One driver alone would drive too long without a break between {origin} and {destination}.")
RULE = Rule(
    parameters=BreakParameters,
    check_duty=_check,
    rules_out=_rules_out,
    too_much_for_one={Breach.MAX_CONTINUOUS_DRIVING: _ALONE},
    hindrances={Breach.MAX_CONTINUOUS_DRIVING: marked("{drivers} would drive over {most} without a break")},
    limits={Breach.MAX_CONTINUOUS_DRIVING: lambda rules: rules.max_continuous_driving},
)
