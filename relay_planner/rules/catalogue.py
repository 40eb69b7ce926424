"""The parameters of a day's plan, each with its range and the words that explain it."""

from dataclasses import dataclass, field, fields
from types import NoneType
from typing import Any, get_args

from relay_planner.language import marked, tr
from relay_planner.rules.parameters import RuleInfo, RuleValue, Unit
from relay_planner.values.faults import fold, unknown

_DAY = marked("Working day")
_RELAYS = marked("Relays and rides")
_DRIVING = marked("Driving and breaks")
_MEAL = marked("Meal")
_WEEK = marked("Several days")
_COSTS = marked("Costs")
_TRAVEL = marked("Estimated travel times")


def _rule(default: RuleValue, unit: Unit, group: str, label: str, meaning: str) -> Any:
    texts = {"group_key": group, "label_key": label, "meaning_key": meaning}
    return field(default=default, metadata={"unit": unit, **texts})


@dataclass(frozen=True, slots=True, kw_only=True)
class Rules:
    """Limits in minutes, where None is no limit, and costs in any one currency."""

    # fmt: off
    regular_minutes: int = _rule(
        480, Unit.MINUTES, _DAY, marked("Regular day"),
        marked("Work paid at the normal rate."))
    max_overtime: int = _rule(
        120, Unit.MINUTES, _DAY, marked("Most overtime"),
        marked("The most work beyond the regular day."))
    sign_on: int = _rule(
        0, Unit.MINUTES, _DAY, marked("Sign-on"),
        marked("Work before a driver's first leg."))
    sign_off: int = _rule(
        0, Unit.MINUTES, _DAY, marked("Sign-off"),
        marked("Work after a driver's last leg."))
    max_riders: int = _rule(
        1, Unit.COUNT, _RELAYS, marked("Most riders"),
        marked("Drivers who may ride one leg as passengers."))
    max_hold: int = _rule(
        0, Unit.MINUTES, _RELAYS, marked("Longest hold"),
        marked("How late a coach may run to wait for drivers."))
    min_connection: int = _rule(
        0, Unit.MINUTES, _RELAYS, marked("Time to change"),
        marked("What a change of coach takes."))
    max_driving: int | None = _rule(
        None, Unit.MINUTES, _DRIVING, marked("Most driving"),
        marked("Time at the wheel in one duty."))
    max_continuous_driving: int | None = _rule(
        None, Unit.MINUTES, _DRIVING, marked("Most driving between breaks"),
        marked("Time at the wheel before a break is due."))
    break_minutes: int = _rule(
        30, Unit.MINUTES, _DRIVING, marked("Break"),
        marked("Pauses must add up to this to make a break."))
    break_min_part: int = _rule(
        0, Unit.MINUTES, _DRIVING, marked("Shortest part of a break"),
        marked("A shorter pause does not count."))
    break_min_last_part: int = _rule(
        0, Unit.MINUTES, _DRIVING, marked("Shortest last part"),
        marked("A shorter pause counts, but cannot finish the break."))
    riding_is_break: bool = _rule(
        False, Unit.YES_NO, _DRIVING, marked("Riding is a pause"),
        marked("Whether a ride counts towards breaks and the meal."))
    meal_minutes: int = _rule(
        0, Unit.MINUTES, _MEAL, marked("Meal"),
        marked("One unbroken pause in a long duty; 0 asks for none."))
    meal_required_over: int = _rule(
        360, Unit.MINUTES, _MEAL, marked("Meal needed over"),
        marked("A duty longer than this needs the meal."))
    meal_paid: bool = _rule(
        True, Unit.YES_NO, _MEAL, marked("Meal is paid"),
        marked("An unpaid meal does not count as work."))
    min_rest: int = _rule(
        660, Unit.MINUTES, _WEEK, marked("Daily rest"),
        marked("From the end of one duty to the start of the next."))
    weekly_rest: int | None = _rule(
        2100, Unit.MINUTES, _WEEK, marked("Weekly rest"),
        marked("A rest this long is due after six days at most."))
    max_weekly_driving: int | None = _rule(
        None, Unit.MINUTES, _WEEK, marked("Most driving in a week"),
        marked("At the wheel in any 7 days running."))
    max_weekly_work: int | None = _rule(
        None, Unit.MINUTES, _WEEK, marked("Most work in a week"),
        marked("Work in any 7 days running."))
    max_nights_away: int | None = _rule(
        None, Unit.COUNT, _WEEK, marked("Most nights away"),
        marked("Overnights in a row."))
    cost_driver: float = _rule(
        900.0, Unit.COST, _COSTS, marked("Driver"),
        marked("Each driver who works."))
    cost_overtime_minute: float = _rule(
        1.8, Unit.COST, _COSTS, marked("Minute of overtime"),
        marked("Each minute beyond the regular day."))
    cost_overnight: float = _rule(
        480.0, Unit.COST, _COSTS, marked("Overnight"),
        marked("Each driver who ends the day away from home."))
    cost_ride: float = _rule(
        10.0, Unit.COST, _COSTS, marked("Ride", "cost"),
        marked("Each leg that a driver travels as a passenger."))
    cost_change: float = _rule(
        1.0, Unit.COST, _COSTS, marked("Change", "cost"),
        marked("Each time a driver leaves a coach mid-trip for another."))
    cost_step_down: float = _rule(
        1.0, Unit.COST, _COSTS, marked("Step down", "cost"),
        marked("Each time a driver gives up the wheel and stays aboard."))
    cost_hold_minute: float = _rule(
        0.0, Unit.COST, _COSTS, marked("Minute late"),
        marked("Each minute that a held trip ends late."))
    road_factor: float = _rule(
        1.15, Unit.NUMBER, _TRAVEL, marked("Road factor"),
        marked("Road distance over the straight line."))
    speed_kmh: float = _rule(
        80.0, Unit.NUMBER, _TRAVEL, marked("Speed (km/h)"),
        marked("A coach's average speed."))
    # fmt: on

    @property
    def max_work(self) -> int:
        """In one duty, with all the overtime."""
        return self.regular_minutes + self.max_overtime

    @property
    def has_pauses(self) -> bool:
        """Whether a duty can need a break or a meal."""
        return self.max_continuous_driving is not None or self.meal_minutes > 0


RULES = {
    rule.name: RuleInfo(
        rule.name, getattr(Rules(), rule.name), **rule.metadata, optional=NoneType in get_args(rule.type)
    )
    for rule in fields(Rules)
}


def rule_named(name: str) -> RuleInfo:
    """Raises ValueError, with the closest name, if there is no such rule."""
    if name not in RULES:
        # Files and flags take the key, so someone who gives a label is told which key it has.
        for rule in RULES.values():
            if fold(name) in map(fold, rule.labels):
                raise ValueError(tr("write the rule “{label}” as “{key}”", label=name, key=rule.name))
        raise ValueError(unknown(tr("rule"), name, RULES))
    return RULES[name]
