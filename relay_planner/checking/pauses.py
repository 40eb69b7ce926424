"""Pauses, and the breaks and the meal that they make."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

from relay_planner.checking.report import Breach, Violation
from relay_planner.checking.steps import LegKey, Step, violation
from relay_planner.language import tr
from relay_planner.rules.catalogue import Rules
from relay_planner.values.clock import format_duration
from relay_planner.values.plan import Role
from relay_planner.values.records import Driver


@dataclass(frozen=True, slots=True)
class Pause:
    """`slots` says what it takes in: slot 2i is the gap before step i, and slot 2i + 1 is step i."""

    minutes: int
    slots: range


def find_pauses(rules: Rules, steps: Sequence[Step], delays: Mapping[LegKey, int]) -> list[Pause]:
    pauses: list[Pause] = []

    def add(minutes: int, slot: int) -> None:
        first = slot
        if pauses and pauses[-1].slots.stop == slot:
            joined = pauses.pop()
            minutes, first = minutes + joined.minutes, joined.slots.start
        pauses.append(Pause(minutes, range(first, slot + 1)))

    for index, step in enumerate(steps):
        if step.before:
            lost = 0 if step.is_stay else delays[step.before.key]
            add(max(0, step.leg.departure - step.before.arrival - lost), 2 * index)
        if step.role is Role.RIDE and rules.riding_is_break:
            add(step.leg.minutes, 2 * index + 1)
    return pauses


def find_breaks(
    rules: Rules, driver: Driver, steps: Sequence[Step], pauses: Sequence[Pause], violations: list[Violation]
) -> list[Pause]:
    """The pauses that complete a break. Too much driving between two of them is a violation."""
    limit = rules.max_continuous_driving
    if limit is None:
        return []
    starting = {pause.slots.start: pause for pause in pauses}
    breaks: list[Pause] = []
    stints: list[list[Step]] = [[]]
    tally = 0
    for index, step in enumerate(steps):
        pause = starting.get(2 * index)
        if pause and stints[-1] and pause.minutes >= rules.break_min_part:
            tally += pause.minutes
            if tally >= rules.break_minutes and pause.minutes >= rules.break_min_last_part:
                breaks.append(pause)
                stints.append([])
                tally = 0
        if step.role is Role.DRIVE:
            stints[-1].append(step)
    for stint in stints:
        if (driving := sum(step.leg.minutes for step in stint)) > limit:
            message = tr(
                "Driver {driver} drives {driving} without a break; the limit is {most}.",
                driver=driver.id,
                driving=format_duration(driving),
                most=format_duration(limit),
            )
            violations.append(violation(Breach.MAX_CONTINUOUS_DRIVING, message, driver, stint[-1].leg))
    return breaks


def needs_meal(rules: Rules, span: int) -> bool:
    return rules.meal_minutes > 0 and span > rules.meal_required_over


def find_meal(
    rules: Rules, driver: Driver, span: int, pauses: Sequence[Pause], violations: list[Violation]
) -> Pause | None:
    """The longest pause, where the duty needs a meal and that pause is long enough."""
    if not needs_meal(rules, span):
        return None
    longest = max(pauses, key=lambda pause: pause.minutes, default=None)
    if longest and longest.minutes >= rules.meal_minutes:
        return longest
    message = tr(
        "Driver {driver} is on duty for {span} with no meal: the longest pause is {pause} "
        "min, and the meal takes {meal}.",
        driver=driver.id,
        span=format_duration(span),
        pause=longest.minutes if longest else 0,
        meal=rules.meal_minutes,
    )
    violations.append(violation(Breach.MEAL, message, driver))
    return None
