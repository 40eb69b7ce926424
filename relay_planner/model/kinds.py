"""The kinds of value that a column can hold, each with its way to text and back."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any

from relay_planner.language import LANGUAGES, in_language, marked, tr, tr_as
from relay_planner.rules.catalogue import RULES
from relay_planner.rules.parameters import NO_LIMIT
from relay_planner.values import clock, dates, numbers
from relay_planner.values.faults import fold
from relay_planner.values.records import NEVER, ONLY

NOT_UNDERSTOOD = marked("“{text}” is not understood")
_NO_DAYS = ("never", "none", "nunca", "nenhum", "nenhuma", "-")
_ON_HOLIDAYS = {
    ONLY: ("only", "somente", "so", "apenas"),
    NEVER: ("never", "no", "not", "except", "nunca", "nao", "exceto"),
}


@dataclass(frozen=True, eq=False)
class Kind:
    """`parse` takes text that is not empty, and raises ValueError unless it understands it for certain."""

    parse: Callable[[str], Any]
    show: Callable[[Any], str] = str
    #: The marked cause of the fault, where `{text}` could not be parsed.
    mistake: str = NOT_UNDERSTOOD
    #: A spreadsheet must not turn it into a number or a date.
    is_text: bool = False


def _parse_degrees(text: str) -> float:
    degrees = float(text.replace(",", ".").replace("−", "-").removesuffix("°"))
    if not math.isfinite(degrees):
        raise ValueError(text)
    return degrees


def _parse_days_off(text: str) -> tuple[str, ...]:
    return () if fold(text) in _NO_DAYS else dates.parse_weekdays(text)


def _parse_days(text: str) -> tuple[str, ...] | None:
    return None if re.fullmatch(dates.EVERY_DAY, fold(text)) else _parse_days_off(text)


def _parse_holidays(text: str) -> str:
    for value, words in _ON_HOLIDAYS.items():
        if fold(text) in words:
            return value
    raise ValueError(text)


def _show_holidays(value: str) -> str:
    return {ONLY: tr_as("on holidays", "only"), NEVER: tr("never")}.get(value, value)


def _parse_list(text: str) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, (" ".join(part.split()) for part in re.split("[;,]", text)))))


def _parse_price(text: str) -> float:
    if (price := numbers.parse_number(text)) is None or not math.isfinite(price):
        raise ValueError(text)
    return price


def _parse_crew(text: str) -> int:
    return ("1", "2").index(text.strip()) + 1


@cache
def _rule_keys() -> dict[str, str]:
    keys = {fold(words): name for name, rule in RULES.items() for words in (name, *rule.labels)}
    for code in LANGUAGES:
        with in_language(code):
            keys |= {fold(rule.full_label): name for name, rule in RULES.items()}
    return keys


def _parse_rule(text: str) -> str:
    """A rule's key, also from its label in either language. Anything else stays as it is, and is a fault."""
    return _rule_keys().get(fold(text), text)


def _show_rule(name: str) -> str:
    return RULES[name].full_label if name in RULES else name


def _parse_rule_value(text: str) -> float | bool | None:
    """Which of these the rule takes is judged with the rule."""
    if fold(text) in NO_LIMIT:
        return None
    if (number := numbers.parse_number(text)) is not None and math.isfinite(number):
        return int(number) if number.is_integer() else number
    try:
        return numbers.parse_yes_no(text)
    except ValueError:
        return clock.parse_duration(text)


def _show_rule_value(value: float | bool) -> str:
    return numbers.format_yes_no(value) if isinstance(value, bool) else numbers.format_exact(value)


TEXT = Kind(str, is_text=True)
#: The name of one of the problem's contracts.
CONTRACT = Kind(str, is_text=True)
#: The line of some of its trips.
LINE = Kind(str, is_text=True)
SKILLS = Kind(_parse_list, ", ".join, is_text=True)
PRICE = Kind(_parse_price, numbers.format_exact, marked("“{text}” is not a price, such as 45 or 45.5"))
CREW = Kind(_parse_crew, str, marked("“{text}” is not a crew; write 1 or 2"))
RULE = Kind(_parse_rule, _show_rule, is_text=True)
RULE_VALUE = Kind(_parse_rule_value, _show_rule_value)
#: The name of one of the problem's cities. It is completed, checked, and renamed with the city.
CITY = Kind(str, is_text=True)
TIME = Kind(clock.parse_clock, clock.format_clock, clock.NOT_A_TIME)
DURATION = Kind(clock.parse_duration, str, clock.NOT_A_DURATION)
YES_NO = Kind(numbers.parse_yes_no, numbers.format_yes_no, numbers.NOT_YES_OR_NO)
DEGREES = Kind(
    _parse_degrees, numbers.format_exact, marked("“{text}” is not a number of degrees, such as -25.43")
)
DAYS_OFF = Kind(_parse_days_off, dates.format_weekdays, dates.NOT_DAYS, is_text=True)
#: None is every day.
DAYS = replace(DAYS_OFF, parse=_parse_days, show=lambda days: dates.format_weekdays(days) or tr("never"))
LEAVE = Kind(
    dates.parse_leave,
    dates.format_leave,
    marked("“{text}” is not a list of dates like 2027-01-04 to 2027-01-15, 2027-02-01"),
    is_text=True,
)
ON_HOLIDAYS = Kind(
    _parse_holidays, _show_holidays, marked("“{text}” is not understood; write only or never"), is_text=True
)
