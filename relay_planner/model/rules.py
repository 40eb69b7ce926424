"""The parameters of a day's plan, each with its range and the words that explain it."""

import math
import re
from dataclasses import dataclass, field, fields
from enum import StrEnum
from types import NoneType
from typing import Any, get_args

from relay_planner.model.clock import MAX_MINUTES
from relay_planner.model.faults import fold, unknown

RuleValue = int | float | bool | None


class Unit(StrEnum):
    MINUTES = "minutes"
    COUNT = "count"
    COST = "cost"
    NUMBER = "number"
    YES_NO = "yes or no"


def _rule(default: RuleValue, unit: Unit, group: str, label: str, meaning: str) -> Any:
    return field(default=default, metadata={"unit": unit, "group": group, "label": label, "meaning": meaning})


@dataclass(frozen=True, slots=True, kw_only=True)
class Rules:
    """Limits in minutes, where None is no limit, and costs in any one currency."""

    # fmt: off
    regular_minutes: int = _rule(
        480, Unit.MINUTES, "Working day", "Regular day", "Work paid at the normal rate.")
    max_overtime: int = _rule(
        120, Unit.MINUTES, "Working day", "Most overtime", "The most work beyond the regular day.")
    sign_on: int = _rule(
        0, Unit.MINUTES, "Working day", "Sign-on", "Work before a driver's first leg.")
    sign_off: int = _rule(
        0, Unit.MINUTES, "Working day", "Sign-off", "Work after a driver's last leg.")
    max_riders: int = _rule(
        1, Unit.COUNT, "Relays and rides", "Most riders", "Drivers who may ride one leg as passengers.")
    max_hold: int = _rule(
        0, Unit.MINUTES, "Relays and rides", "Longest hold", "How late a coach may run to wait for drivers.")
    min_connection: int = _rule(
        0, Unit.MINUTES, "Relays and rides", "Time to change", "What a change of coach takes.")
    max_driving: int | None = _rule(
        None, Unit.MINUTES, "Driving and breaks", "Most driving", "Time at the wheel in one duty.")
    max_continuous_driving: int | None = _rule(
        None, Unit.MINUTES, "Driving and breaks", "Most driving between breaks",
        "Time at the wheel before a break is due.")
    break_minutes: int = _rule(
        30, Unit.MINUTES, "Driving and breaks", "Break", "Pauses must add up to this to make a break.")
    break_min_part: int = _rule(
        0, Unit.MINUTES, "Driving and breaks", "Shortest part of a break", "A shorter pause does not count.")
    break_min_last_part: int = _rule(
        0, Unit.MINUTES, "Driving and breaks", "Shortest last part",
        "A shorter pause counts, but cannot finish the break.")
    riding_is_break: bool = _rule(
        False, Unit.YES_NO, "Driving and breaks", "Riding is a pause",
        "Whether a ride counts towards breaks and the meal.")
    meal_minutes: int = _rule(
        0, Unit.MINUTES, "Meal", "Meal", "One unbroken pause in a long duty; 0 asks for none.")
    meal_required_over: int = _rule(
        360, Unit.MINUTES, "Meal", "Meal needed over", "A duty longer than this needs the meal.")
    meal_paid: bool = _rule(
        True, Unit.YES_NO, "Meal", "Meal is paid", "An unpaid meal does not count as work.")
    min_rest: int = _rule(
        660, Unit.MINUTES, "Several days", "Daily rest", "From the end of one duty to the start of the next.")
    weekly_rest: int | None = _rule(
        2100, Unit.MINUTES, "Several days", "Weekly rest", "A rest this long is due after six days at most.")
    max_weekly_driving: int | None = _rule(
        None, Unit.MINUTES, "Several days", "Most driving in a week", "At the wheel in any 7 days running.")
    max_weekly_work: int | None = _rule(
        None, Unit.MINUTES, "Several days", "Most work in a week", "Work in any 7 days running.")
    max_nights_away: int | None = _rule(
        None, Unit.COUNT, "Several days", "Most nights away", "Overnights in a row.")
    cost_driver: float = _rule(
        900.0, Unit.COST, "Costs", "Driver", "Each driver who works.")
    cost_overtime_minute: float = _rule(
        1.8, Unit.COST, "Costs", "Minute of overtime", "Each minute beyond the regular day.")
    cost_overnight: float = _rule(
        480.0, Unit.COST, "Costs", "Overnight", "Each driver who ends the day away from home.")
    cost_ride: float = _rule(
        10.0, Unit.COST, "Costs", "Ride", "Each leg that a driver travels as a passenger.")
    cost_change: float = _rule(
        1.0, Unit.COST, "Costs", "Change", "Each time a driver leaves a coach mid-trip for another.")
    cost_step_down: float = _rule(
        1.0, Unit.COST, "Costs", "Step down", "Each time a driver gives up the wheel and stays aboard.")
    cost_hold_minute: float = _rule(
        0.0, Unit.COST, "Costs", "Minute late", "Each minute that a held trip ends late.")
    road_factor: float = _rule(
        1.15, Unit.NUMBER, "Estimated travel times", "Road factor", "Road distance over the straight line.")
    speed_kmh: float = _rule(
        80.0, Unit.NUMBER, "Estimated travel times", "Speed (km/h)", "A coach's average speed.")
    # fmt: on


_RANGES = {
    Unit.MINUTES: (0, MAX_MINUTES),
    Unit.COUNT: (0, 1000),
    # Above this, a hundredth of the total is lost in the solvers' rounding.
    Unit.COST: (0, 10_000_000),
    Unit.NUMBER: (0.001, 10_000),
}
_WORDS: dict[str, RuleValue] = {
    **dict.fromkeys(("true", "yes", "sim", "verdadeiro"), True),
    **dict.fromkeys(("false", "no", "nao", "falso"), False),
    **dict.fromkeys(("", "null", "none", "no limit"), None),
}


@dataclass(frozen=True, slots=True)
class RuleInfo:
    """What an editor or a file reader needs to know about one rule."""

    name: str
    default: RuleValue
    unit: Unit
    group: str
    label: str
    meaning: str
    #: It may be None, for no limit.
    optional: bool

    def accept(self, value: object) -> RuleValue:
        """The value in this rule's own type. Raises ValueError with the cause if it does not fit."""
        if value is None:
            if self.optional:
                return None
            raise ValueError("needs a value")
        if self.unit is Unit.YES_NO:
            if value not in (True, False):
                raise ValueError(f"must be true or false, not “{value}”")
            return bool(value)
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValueError(f"must be a number, not “{value}”")
        low, high = _RANGES[self.unit]
        if not low <= value <= high:
            raise ValueError(f"must lie between {low:,} and {high:,}, not {value}")
        if self.unit in (Unit.COST, Unit.NUMBER):
            return float(value)
        if value != math.floor(value):
            raise ValueError(f"must be a whole number, not {value}")
        return int(value)

    def parse(self, text: str) -> RuleValue:
        """Reads typed text: `1.8` or `1,8`, `480` or `8:00`, `yes`, or nothing for no limit."""
        word = fold(text)
        if word in _WORDS:
            meant = _WORDS[word]
            return self.accept(meant if meant is None or self.unit is Unit.YES_NO else text)
        if self.unit is Unit.MINUTES and (span := re.fullmatch(r"(\d+)(?:[:h]([0-5]\d)|h)", word)):
            return self.accept(int(span[1]) * 60 + int(span[2] or 0))
        if self.unit is Unit.MINUTES and re.fullmatch(r"[1-9]\d?[.,][0-5]\d", word):
            raise ValueError(f"“{text}” can be read two ways; write minutes, or hours like 8:00")
        if re.fullmatch(r"[1-9]\d{0,2},\d{3}", word):
            raise ValueError(f"“{text}” can be read two ways; leave out the thousands mark, or use a point")
        if self.unit is not Unit.NUMBER and re.fullmatch(r"[1-9]\d{0,2}\.\d\d0", word):
            raise ValueError(f"“{text}” can be read two ways; leave out the thousands mark, or the last zero")
        try:
            number = float(word.replace(",", "."))
        except ValueError:
            return self.accept(text)
        return self.accept(int(number) if number.is_integer() else number)


RULES = {
    rule.name: RuleInfo(
        rule.name, getattr(Rules(), rule.name), **rule.metadata, optional=NoneType in get_args(rule.type)
    )
    for rule in fields(Rules)
}


def rule_named(name: str) -> RuleInfo:
    """Raises ValueError, with the closest name, if there is no such rule."""
    if name not in RULES:
        raise ValueError(unknown("rule", name, RULES))
    return RULES[name]
