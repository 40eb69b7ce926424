"""A long duty has one unbroken pause for a meal, which may be unpaid."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from relay_planner.language import marked, tr
from relay_planner.rules.duty import DutyFacts, Pause
from relay_planner.rules.parameters import Group, Unit, parameter
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, violation
from relay_planner.values.clock import format_duration

_SWITCH = ("meal_minutes",)


@dataclass(frozen=True, kw_only=True)
class MealParameters:
    meal_minutes: int = parameter(
        0, Unit.MINUTES, Group.MEAL, marked("Meal"),
        marked("One unbroken pause in a long duty; 0 asks for none."), detail_of=_SWITCH)  # fmt: skip
    meal_required_over: int = parameter(
        360, Unit.MINUTES, Group.MEAL, marked("Meal needed over"),
        marked("A duty longer than this needs the meal."), detail_of=_SWITCH)  # fmt: skip
    meal_paid: bool = parameter(
        True, Unit.YES_NO, Group.MEAL, marked("Meal is paid"),
        marked("An unpaid meal does not count as work."), detail_of=_SWITCH)  # fmt: skip


def meal_length(rules: MealParameters) -> int:
    """The shortest pause that serves as the meal, or 0 where there is no meal rule."""
    return rules.meal_minutes


def needs_meal(rules: MealParameters, span: int) -> bool:
    return rules.meal_minutes > 0 and span >= shortest_with_meal(rules)


def shortest_with_meal(rules: MealParameters) -> int:
    """The span from which the meal is due."""
    return rules.meal_required_over + 1


def lacks_meal(rules: MealParameters, span: int, pauses: Iterable[int]) -> bool:
    """`pauses` are the lengths of the duty's pauses."""
    return needs_meal(rules, span) and max(pauses, default=0) < rules.meal_minutes


def find_meal(rules: MealParameters, span: int, pauses: Sequence[Pause]) -> Pause | None:
    """The longest pause, where the duty needs a meal and has one."""
    if not needs_meal(rules, span) or lacks_meal(rules, span, (pause.minutes for pause in pauses)):
        return None
    return max(pauses, key=lambda pause: pause.minutes)


def most_unpaid(rules: MealParameters) -> int:
    return 0 if rules.meal_paid else rules.meal_minutes


def unpaid_in(rules: MealParameters, span: int) -> int:
    return most_unpaid(rules) if needs_meal(rules, span) else 0


def _check(rules: MealParameters, duty: DutyFacts) -> Iterator[Violation]:
    pauses = [pause.minutes for pause in duty.pauses]
    if lacks_meal(rules, duty.span, pauses):
        message = tr(
            "Driver {driver} is on duty for {span} with no meal: the longest pause is {pause} "
            "min, and the meal takes {meal}.",
            driver=duty.driver.id,
            span=format_duration(duty.span),
            pause=max(pauses, default=0),
            meal=rules.meal_minutes,
        )
        yield violation(Breach.MEAL, message, duty.driver)


_ALONE = marked(
    "Between {origin} and {destination} a driver is due a meal, and no stop is long enough for it."
)
RULE = Rule(parameters=MealParameters, check_duty=_check, too_much_for_one={Breach.MEAL: _ALONE})
