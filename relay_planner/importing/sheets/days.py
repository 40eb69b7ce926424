"""Weekdays and dates in the titles, headings and cells of a company's spreadsheet."""

# untranslated file

import datetime as dt
import re
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache

from relay_planner.values.dates import EXCEPT, parse_weekdays
from relay_planner.values.faults import fold
from relay_planner.values.records import WEEKDAYS

#: What stands beside the days in a title. Holidays are not known, so they are passed over too.
_OTHER_WORDS = re.compile(
    r"\b((public )?holidays|feriados?|festivos?"
    r"|horarios?|quadro|tabela|viagens|viajes|partidas|salidas|timetable|schedule|services?|trips)\b"
)
_HOLIDAYS = re.compile(
    r"((on|em|en|nos|aos|os|los|dias?|de|public|bank|national) )*(holidays?|feriados?|festivos?)"
    r"( (nacion|estadu|municip)a\w+)?"
)
_INITIALS = ("mtwtfss", "stqqssd", "lmxjvsd", "lmmjvsd", "23456sd")
_MONTHS = {
    name: number
    for language in (
        "jan feb mar apr may jun jul aug sep oct nov dec",
        "jan fev mar abr mai jun jul ago set out nov dez",
        "ene feb mar abr may jun jul ago sep oct nov dic",
    )
    for number, name in enumerate(language.split(), 1)
}
_NAMED_DATE = re.compile(r"(\d\d?)(?: de |[-/ ])([A-Za-z]{3})[^\W\d]*\.?(?: de |[-/ ])(\d{4})")
_DATE = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)|(\d\d?)[-/._](\d\d?)[-/._](\d{4}|\d\d)")


@lru_cache(maxsize=1024)
def weekdays_of(text: str) -> tuple[str, ...] | None:
    """The days in “seg a sex”, “Sat, Sun” or “diario”. None if the text is anything else."""
    usual, *excepted = EXCEPT.split(text := fold(text), maxsplit=1)
    if excepted and _HOLIDAYS.fullmatch(excepted[0].strip(" .)")):
        text = usual.strip(" ,;(-–—")
    try:
        return tuple(sorted(parse_weekdays(_OTHER_WORDS.sub(" ", text)), key=WEEKDAYS.index))
    except ValueError:
        return None


def title_days(title: str) -> tuple[str, ...] | None:
    """Also those at either end of a longer title, such as “Line 10 - Saturdays”."""
    return next(filter(None, map(weekdays_of, _title_parts(title))), None)


def may_be_march(title: str) -> bool:
    """Whether its only day is “Mar”, which is also a month."""
    return {fold(part).strip(". ") for part in _title_parts(title) if weekdays_of(part)} == {"mar"}


def are_weekdays(titles: Iterable[str]) -> bool:
    """Whether, “Mar” aside, some title names weekdays and none a month."""
    others = [title for title in titles if not may_be_march(title)]
    parts = (fold(part).strip(". ") for title in others for part in _title_parts(title))
    return any(map(title_days, others)) and _MONTHS.keys().isdisjoint(parts)


def _title_parts(title: str) -> list[str]:
    cuts = list(re.finditer(r"\s[-–—]\s|[:(]", title))
    ends = [*(title[cut.end() :].rstrip(")") for cut in cuts), *(title[: cut.start()] for cut in cuts[::-1])]
    return [title, *ends]


def weekday_columns(headings: Mapping[int, str]) -> dict[int, tuple[str, ...]]:
    """The days that each heading names. An initial does so only among the seven, in order."""
    found = {at: days for at, text in headings.items() if (days := weekdays_of(text))}
    for first in headings:
        week = [fold(headings.get(first + n, "")) for n in range(7)]
        for start in (0, 1) if all(0 < len(text) < 3 for text in week) else ():
            # The week starts on Monday or on Sunday.
            if "".join(text[0] for text in week[start:] + week[:start]) in _INITIALS:
                found |= {first + n: (WEEKDAYS[n - start],) for n in range(7)}
    return found


def is_month_first(text: str) -> bool:
    """Whether some date in the text can only have its month first."""
    return any(found[5] and int(found[5]) > 12 for found in _DATE.finditer(text))


def shown_order(texts: Iterable[str]) -> bool | None:
    """Whether the month comes first in the dates that start these texts. None unless they prove it."""
    dates = [found for text in texts if (found := _DATE.match(text)) and found[4] and split_date(text)[0]]
    day_first, month_first = (any(int(found[at]) > 12 for found in dates) for at in (4, 5))
    return None if day_first == month_first else month_first


def month_comes_first(texts: Collection[str], elsewhere: bool | None = None) -> bool:
    """`elsewhere` is the order that the rest of the file shows."""

    def span(month_first: bool) -> dt.timedelta:
        found = {date for text in texts if (date := split_date(text, month_first=month_first)[0])}
        return max(found) - min(found) if found else dt.timedelta()

    for order in (shown_order(texts), elsewhere):
        if order is not None:
            return order
    # 01/02 and 02/02 are neighbours when read one way, and a month apart when read the other.
    return span(True) < span(False)


def with_iso_dates(text: str, *, month_first: bool) -> str:
    """The text with each date in it written like 2027-01-04."""

    def written(found: re.Match[str]) -> str:
        return str(split_date(found[0], month_first=month_first)[0] or found[0])

    return _DATE.sub(written, _NAMED_DATE.sub(written, text))


def split_date(text: str, *, month_first: bool = False) -> tuple[dt.date | None, str]:
    """The date that the text starts with, if it does, and the rest."""
    if (named := _NAMED_DATE.match(text)) and (number := _MONTHS.get(fold(named[2]))):
        text = f"{named[3]}-{number}-{named[1]}{text[named.end() :]}"
    if not (found := _DATE.match(text)):
        return None, text
    if found[1]:
        year, month, day = map(int, found.groups()[:3])
    else:
        day, month, year = map(int, found.groups()[3:])
        year += 2000 if year < 100 else 0
        if month > 12 or (month_first and day <= 12):
            day, month = month, day
    try:
        return dt.date(year, month, day), text[found.end() :].lstrip("T ,")
    except ValueError:
        return None, text
