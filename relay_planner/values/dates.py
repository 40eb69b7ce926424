"""Dates, weekdays and leave as people write them."""

import datetime as dt
import re
from collections.abc import Iterable

from relay_planner.language import ENGLISH, in_every_language, language, marked, tr
from relay_planner.values.faults import fold
from relay_planner.values.records import WEEKDAYS, Leave

DAY_NAMES = (
    *(marked("Monday"), marked("Tuesday"), marked("Wednesday"), marked("Thursday")),
    *(marked("Friday"), marked("Saturday"), marked("Sunday")),
)
SHORT_DAY_NAMES = (
    *(marked("Mon"), marked("Tue"), marked("Wed"), marked("Thu")),
    *(marked("Fri"), marked("Sat"), marked("Sun")),
)
MONTH_NAMES = (
    *(marked("Jan"), marked("Feb"), marked("Mar"), marked("Apr"), marked("May"), marked("Jun")),
    *(marked("Jul"), marked("Aug"), marked("Sep"), marked("Oct"), marked("Nov"), marked("Dec")),
)

_DATE = r"\d{4}-\d\d?-\d\d?|\d\d?[/.]\d\d?[/.]\d{4}|\d\d?[ /][a-z]{3}[ /]\d{4}"
_PERIOD = re.compile(rf"(?:de |from )?({_DATE})(?: ?(?:to|ate|a|al|\.\.|[-–—]) ?({_DATE}))?", re.ASCII)


def next_monday(today: dt.date) -> dt.date:
    """The first Monday after today."""
    return today + dt.timedelta(7 - today.weekday())


def format_date(date: dt.date, *, year: bool = False) -> str:
    """`Mon 4 Jan`, or `Mon 4 Jan 2027`. In Portuguese, `seg, 4 jan 2027`."""
    weekday, month = tr(SHORT_DAY_NAMES[date.weekday()]), tr(MONTH_NAMES[date.month - 1])
    text = tr("{weekday} {day} {month}", weekday=weekday, day=date.day, month=month)
    return f"{text} {date.year}" if year else text


def format_weekdays(days: Iterable[str], separator: str = " ") -> str:
    """`sat sun` or `sáb dom`. What is not one of `WEEKDAYS` is left as it is."""
    names = dict(zip(WEEKDAYS, SHORT_DAY_NAMES, strict=True))
    return separator.join(tr(names[day]).lower() if day in names else day for day in days)


def parse_weekdays(text: str) -> tuple[str, ...]:
    """Reads `sat, sun`, `Mon-Fri`, `fri to mon` or `segunda a sexta` in order, or raises ValueError."""
    names = [[fold(name).removesuffix("-feira") for name in in_every_language(day)] for day in DAY_NAMES]

    def number(word: str) -> int:
        # Brazilians number the working days: 2ª is Monday.
        if re.fullmatch(r"[2-6]a", word):
            return int(word[0]) - 2
        for day, spellings in enumerate(names):
            if len(word) > 2 and any(f"{name}s".startswith(word) for name in spellings):
                return day
        raise ValueError(tr("“{text}” is not a list of days; write it like sat, sun or mon-fri", text=text))

    words = re.sub(r"^(?:de|from) |[- ]feiras?\b|(?<=[a-z])\.(?!\.)(?!\w)", "", fold(text))
    words = re.sub(r" ?[-–] ?| (?:to|a|ate) ", "-", re.sub(r" (?:and|e) ", " ", words))
    days: list[str] = []
    for part in re.findall(r"[^\s,;/]+", words):
        start, dash, end = part.partition("-")
        first, last = number(start), number(end if dash else start)
        days += (WEEKDAYS[(first + step) % 7] for step in range((last - first) % 7 + 1))
    return tuple(days)


def format_day(date: dt.date) -> str:
    """`2027-01-04`, or in Portuguese `4 jan 2027`, because 04/01/2027 could not be read back in English."""
    if language() == ENGLISH:
        return str(date)
    return f"{date.day} {tr(MONTH_NAMES[date.month - 1])} {date.year:04}"


def format_leave(leave: Iterable[Leave]) -> str:
    """`2027-01-04 to 2027-01-15, 2027-02-01`. In Portuguese, `4 jan 2027 a 15 jan 2027`."""
    return ", ".join(
        format_day(p.first)
        if p.first == p.last
        else tr("{first} to {last}", first=format_day(p.first), last=format_day(p.last))
        for p in leave
    )


def parse_leave(text: str) -> tuple[Leave, ...]:
    """Reads what `format_leave` writes in either language, or raises ValueError.

    Dates like 25/01/2027 are read too. In English some date in the text must show that the day comes first,
    or last. In Portuguese it comes first unless one shows otherwise.
    """
    refusal = ValueError(
        tr("“{text}” is not leave; write it like 2027-01-04 to 2027-01-15, 2027-02-01", text=text)
    )
    parts = [fold(part) for part in re.split(r"[,;\n]", text) if part.strip()]
    periods = [found for part in parts if (found := _PERIOD.fullmatch(part))]
    if len(periods) < len(parts):
        raise refusal
    readings = []
    for month_first in (False, True):
        try:
            readings.append(
                tuple(Leave(_date(p[1], month_first), _date(p[2] or p[1], month_first)) for p in periods)
            )
        except ValueError:
            continue
    if not readings:
        raise refusal
    if len(set(readings)) > 1 and language() == ENGLISH:
        raise ValueError(tr("“{text}” can be read two ways; write dates like 2027-01-04", text=text))
    return readings[0]


def _date(text: str, month_first: bool) -> dt.date:
    parts = re.split(r"[-/. ]", text)
    for month, name in enumerate(MONTH_NAMES, 1):
        if parts[1] in map(fold, in_every_language(name)):
            return dt.date(int(parts[2]), month, int(parts[0]))
    first, second, third = map(int, parts)
    if "-" in text:
        return dt.date(first, second, third)
    return dt.date(third, first, second) if month_first else dt.date(third, second, first)
