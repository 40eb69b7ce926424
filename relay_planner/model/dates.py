"""Dates, weekdays and leave as people write them."""

import datetime as dt
import re
from collections.abc import Iterable

from relay_planner.model.faults import fold
from relay_planner.model.problem import WEEKDAYS, Leave

DAY_NAMES = ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday")
MONTH_NAMES = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")

_DATE = r"\d{4}-\d\d?-\d\d?|\d\d?[/.]\d\d?[/.]\d{4}"
_PERIOD = re.compile(rf"({_DATE})(?: ?(?:to|ate|a|al|\.\.|[-–—]) ?({_DATE}))?", re.ASCII)


def next_monday(today: dt.date) -> dt.date:
    """The first Monday after today."""
    return today + dt.timedelta(7 - today.weekday())


def format_date(date: dt.date, *, year: bool = False) -> str:
    """`Mon 4 Jan`, or `Mon 4 Jan 2027`."""
    text = f"{DAY_NAMES[date.weekday()][:3]} {date.day} {MONTH_NAMES[date.month - 1]}"
    return f"{text} {date.year}" if year else text


def parse_weekdays(text: str) -> tuple[str, ...]:
    """Reads `sat, sun`, `Mon-Fri` or `fri to mon` in the order given, or raises ValueError."""

    def number(word: str) -> int:
        for day, name in enumerate(DAY_NAMES):
            if len(word) > 2 and name.lower().startswith(word):
                return day
        raise ValueError(f"“{text}” is not a list of days; write it like sat, sun or mon-fri")

    days: list[str] = []
    for part in re.findall(r"[^\s,;/]+", re.sub(r" ?[-–] ?| to ", "-", fold(text))):
        start, dash, end = part.partition("-")
        first, last = number(start), number(end if dash else start)
        days += (WEEKDAYS[(first + step) % 7] for step in range((last - first) % 7 + 1))
    return tuple(days)


def format_leave(leave: Iterable[Leave]) -> str:
    """`2027-01-04 to 2027-01-15, 2027-02-01`."""
    return ", ".join(str(p.first) if p.first == p.last else f"{p.first} to {p.last}" for p in leave)


def parse_leave(text: str) -> tuple[Leave, ...]:
    """Reads what `format_leave` writes, or raises ValueError.

    Dates like 25/01/2027 are read too, where some date in the text shows that the day comes first, or last.
    """
    refusal = ValueError(f"“{text}” is not leave; write it like 2027-01-04 to 2027-01-15, 2027-02-01")
    parts = [fold(part) for part in re.split(r"[,;\n]", text) if part.strip()]
    periods = [found for part in parts if (found := _PERIOD.fullmatch(part))]
    if len(periods) < len(parts):
        raise refusal
    readings = set()
    for month_first in (False, True):
        try:
            readings.add(
                tuple(Leave(_date(p[1], month_first), _date(p[2] or p[1], month_first)) for p in periods)
            )
        except ValueError:
            continue
    if len(readings) > 1:
        raise ValueError(f"“{text}” can be read two ways; write dates like 2027-01-04")
    if not readings:
        raise refusal
    return readings.pop()


def _date(text: str, month_first: bool) -> dt.date:
    first, second, third = map(int, re.split(r"[-/.]", text))
    if "-" in text:
        return dt.date(first, second, third)
    return dt.date(third, first, second) if month_first else dt.date(third, second, first)
