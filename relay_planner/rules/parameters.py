"""The description of one parameter: its unit, its range and the words that explain it."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, field, fields
from enum import StrEnum
from inspect import get_annotations
from types import NoneType
from typing import Any, get_args

from relay_planner.language import in_every_language, marked, tr
from relay_planner.values.clock import MAX_MINUTES, parse_duration
from relay_planner.values.faults import fold
from relay_planner.values.numbers import parse_number, parse_yes_no

RuleValue = int | float | bool | None


class Unit(StrEnum):
    MINUTES = marked("minutes")
    COUNT = marked("count")
    COST = marked("cost")
    NUMBER = marked("number")
    YES_NO = marked("yes or no")

    @property
    def label(self) -> str:
        return tr(self.value)


class Group(StrEnum):
    """The headings under which parameters are shown, in order."""

    WORKING_DAY = marked("Working day")
    RELAYS = marked("Relays and rides")
    TRANSFERS = marked("Transfers")
    DRIVING = marked("Driving and breaks")
    MEAL = marked("Meal")
    SPLIT = marked("Split duties")
    NIGHT = marked("Night work")
    TWO_DRIVERS = marked("Two drivers")
    SEVERAL_DAYS = marked("Several days")
    COSTS = marked("Costs")
    TRAVEL = marked("Estimated travel times")


_RANGES = {
    Unit.MINUTES: (0, MAX_MINUTES),
    Unit.COUNT: (0, 1000),
    # Above this, a hundredth of the total is lost in the solvers' rounding.
    Unit.COST: (0, 10_000_000),
    Unit.NUMBER: (0.001, 10_000),
}
NO_LIMIT = ("", "null", "none", "no limit", "nenhum", "nenhuma", "sem limite")  # untranslated


@dataclass(frozen=True, slots=True)
class RuleInfo:
    """What an editor or a file reader needs to know about one rule."""

    name: str
    default: RuleValue
    unit: Unit
    #: The marked English texts, which are the same in every language.
    group_key: str
    label_key: str
    meaning_key: str
    #: It may be None, for no limit.
    optional: bool
    #: It has an effect only while one of these parameters is switched on. Empty if it always has.
    detail_of: tuple[str, ...] = ()
    #: The least and the most that it may be, where those are not its unit's.
    limits: tuple[float, float] | None = None
    #: It is the same for all drivers, so no contract may set it.
    is_shared: bool = False

    @property
    def off(self) -> RuleValue:
        """The value at which it switches its details off."""
        return None if self.optional else 0 if self.unit is not Unit.NUMBER else self.default

    @property
    def group(self) -> str:
        return tr(self.group_key)

    @property
    def label(self) -> str:
        return tr(self.label_key)

    @property
    def full_label(self) -> str:
        """For a list with no headings, where “Driver” alone would not say that it is a price."""
        return tr("Cost: {rule}", rule=self.label.lower()) if self.unit is Unit.COST else self.label

    @property
    def meaning(self) -> str:
        return tr(self.meaning_key)

    @property
    def labels(self) -> tuple[str, ...]:
        """In every language, for reading what people type."""
        return in_every_language(self.label_key)

    def accept(self, value: object) -> RuleValue:
        """The value in this rule's own type. Raises ValueError with the cause if it does not fit."""
        if value is None:
            if self.optional:
                return None
            raise ValueError(tr("needs a value"))
        if self.unit is Unit.YES_NO:
            if value not in (True, False):
                raise ValueError(tr("must be true or false, not “{value}”", value=str(value)))
            return bool(value)
        if isinstance(value, bool) or not isinstance(value, int | float):
            raise ValueError(tr("must be a number, not “{value}”", value=str(value)))
        low, high = self.limits or _RANGES[self.unit]
        if not low <= value <= high:
            raise ValueError(
                tr("must lie between {low:,} and {high:,}, not {value}", low=low, high=high, value=value)
            )
        if self.unit in (Unit.COST, Unit.NUMBER):
            return float(value)
        if value != math.floor(value):
            raise ValueError(tr("must be a whole number, not {value}", value=value))
        return int(value)

    def parse(self, text: str) -> RuleValue:
        """Reads either language: `1.8` or `1,8`, `480` or `8:00`, `yes`, or nothing for no limit."""
        if fold(text) in NO_LIMIT:
            return self.accept(None)
        if self.unit is Unit.YES_NO:
            return parse_yes_no(text)
        if self.unit is Unit.MINUTES:
            return self.accept(parse_duration(text))
        number = parse_number(text, is_small=self.unit is Unit.NUMBER)
        if number is None:
            return self.accept(text)
        return self.accept(int(number) if number.is_integer() else number)


def parameter(default: RuleValue, unit: Unit, group: Group, label: str, meaning: str, **more: Any) -> Any:
    """A field of a rule's dataclass. `more` sets the optional fields of its RuleInfo."""
    texts = {"group_key": group.value, "label_key": label, "meaning_key": meaning}
    return field(default=default, metadata={"default": default, "unit": unit, **texts, **more})


def describe_parameters(classes: Iterable[type | None]) -> list[RuleInfo]:
    """Each class's own parameters, without those that it inherits, in the order of their groups."""
    described = [
        RuleInfo(part.name, **part.metadata, optional=NoneType in get_args(part.type))
        for owner in filter(None, classes)
        for part in fields(owner)
        if part.name in get_annotations(owner)
    ]
    return sorted(described, key=lambda info: list(Group).index(Group(info.group_key)))
