"""A long duty has a meal, which may be unpaid. A shorter one may have a short meal, which is paid."""

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyFacts, Pause
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import format_duration

_SWITCH, _SHORT = ("meal_minutes",), ("short_meal_minutes",)


@dataclass(frozen=True, kw_only=True)
class MealParameters:
    meal_minutes: int = parameter(
        0, Unit.MINUTES, Group.MEAL, marked("Meal"),
        marked("The pause that a long duty needs; 0 asks for none."), detail_of=_SWITCH)  # fmt: skip
    meal_required_over: int = parameter(
        360, Unit.MINUTES, Group.MEAL, marked("Meal needed over"),
        marked("A duty longer than this needs the meal."), detail_of=_SWITCH)  # fmt: skip
    meal_paid: bool = parameter(
        True, Unit.YES_NO, Group.MEAL, marked("Meal is paid"),
        marked("An unpaid meal does not count as work."), detail_of=_SWITCH)  # fmt: skip
    meal_min_part: int | None = parameter(
        None, Unit.MINUTES, Group.MEAL, marked("Shortest part of a meal"),
        marked("Pauses this long add up to a meal. No limit means that it is one pause."),
        detail_of=("meal_min_part",))  # fmt: skip
    short_meal_minutes: int = parameter(
        0, Unit.MINUTES, Group.MEAL, marked("Short meal"),
        marked("A second, shorter meal, which is always paid; 0 asks for none."),
        detail_of=_SHORT)  # fmt: skip
    short_meal_over: int = parameter(
        240, Unit.MINUTES, Group.MEAL, marked("Short meal needed over"),
        marked("A duty longer than this needs the short meal."), detail_of=_SHORT)  # fmt: skip


def has_meals(rules: MealParameters) -> bool:
    return max(rules.meal_minutes, rules.short_meal_minutes) > 0


def meal_length(rules: MealParameters, span: float = math.inf) -> int:
    """The one pause that gives a duty of that span all its meals, or 0 where it needs none."""
    return max(_due(rules, span).values(), default=0)


def needs_meal(rules: MealParameters, span: float) -> bool:
    return rules.meal_minutes > 0 and span > rules.meal_required_over


def _due(rules: MealParameters, span: float) -> dict[Breach, int]:
    due = {Breach.MEAL: rules.meal_minutes} if needs_meal(rules, span) else {}
    if rules.short_meal_minutes and span > rules.short_meal_over:
        due[Breach.SHORT_MEAL] = rules.short_meal_minutes
    return due


def shortest_part(rules: MealParameters, minutes: int) -> int:
    """The shortest pause that counts towards a meal of that length."""
    return minutes if rules.meal_min_part is None else min(rules.meal_min_part, minutes)


def _had(rules: MealParameters, minutes: int, pauses: Iterable[int]) -> int:
    return sum(pause for pause in pauses if pause >= shortest_part(rules, minutes))


def lacks_meal(rules: MealParameters, span: int, pauses: Iterable[int]) -> bool:
    """`pauses` are the lengths of the duty's pauses."""
    pauses = list(pauses)
    return any(_had(rules, minutes, pauses) < minutes for minutes in _due(rules, span).values())


def find_meal(rules: MealParameters, span: int, pauses: Sequence[Pause]) -> list[Pause]:
    """The fewest and longest pauses that make the meals which the duty needs and has."""
    longest, count = sorted(pauses, key=lambda pause: -pause.minutes), 0
    for minutes in _due(rules, span).values():
        if _had(rules, minutes, (pause.minutes for pause in pauses)) >= minutes:
            totals = accumulate(pause.minutes for pause in longest)
            count = max(count, next(n for n, total in enumerate(totals, 1) if total >= minutes))
    return longest[:count]


def most_unpaid(rules: MealParameters) -> int:
    return 0 if rules.meal_paid else rules.meal_minutes


def unpaid_in(rules: MealParameters, span: int) -> int:
    return most_unpaid(rules) if needs_meal(rules, span) else 0


def _check(rules: MealParameters, duty: DutyFacts) -> Iterator[Violation]:
    pauses = [pause.minutes for pause in duty.pauses]
    for breach, minutes in _due(rules, duty.span).items():
        if (had := _had(rules, minutes, pauses)) >= minutes:
            continue
        text = marked(
            "Driver {driver} is on duty for {span} with no meal: the longest pause is {pause} "
            "min, and the meal takes {meal}."
        )
        if (part := shortest_part(rules, minutes)) < minutes:
            text = marked(
                "Driver {driver} is on duty for {span} with no meal: his pauses of {part} min or more "
                "add up to {had}, and the meal takes {meal}."
            )
        values = {"pause": max(pauses, default=0), "meal": minutes, "part": part, "had": had}
        message = tr(text, driver=duty.driver.id, span=format_duration(duty.span), **values)
        yield violation(breach, message, duty.driver)
        return


_MEALS = (Breach.MEAL, Breach.SHORT_MEAL)
_ALONE = marked(
    "Between {origin} and {destination} a driver is due a meal, and no stop is long enough for it."
)
RULE = Rule(
    parameters=MealParameters,
    check_duty=_check,
    too_much_for_one=dict.fromkeys(_MEALS, _ALONE),
    hindrances=dict.fromkeys(_MEALS, marked("{drivers} would miss a meal")),
)
