"""Weekdays and dates as people write them."""

# untranslated file

import datetime as dt
import re
from collections.abc import Collection, Iterable, Mapping
from functools import lru_cache

from relay_planner.values.faults import fold
from relay_planner.values.records import WEEKDAYS

_NAMES = (
    "mondays segundas lunes 2a",
    "tuesdays tercas martes 3a",
    "wednesdays quartas miercoles 4a",
    "thursdays quintas jueves 5a",
    "fridays sextas viernes 6a",
    "saturdays sabados",
    "sundays domingos",
)
_PHRASES = {
    r"daily|every ?day|all days|all|diari[oa]s?|diariamente|todos( (os|los) dias)?": "mon-sun",
    r"weekdays?|dias? (util|uteis|habiles|laborables)|uteis|laborables": "mon-fri",
    r"weekends?|(fi[mn]s?|fines|final|finais) de semana": "sat-sun",
    r"[- ]feiras?|(public )?holidays|feriados?|festivos?|only|somente|solo|de|from|aos|and|e|y": " ",
    r"horarios?|quadro|tabela|viagens|viajes|partidas|salidas|timetable|schedule|services?|trips": " ",
}
_EXCEPT = re.compile(r"\b(?:except|excepto|exceto|menos|salvo)\b")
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
    text = fold(text).replace(".", " ")
    if len(parts := _EXCEPT.split(text)) == 2:
        before, after = parts[0].strip(" ,;(-–—"), parts[1].strip(" )")
        if _HOLIDAYS.fullmatch(after):
            return weekdays_of(before)
        usual, excepted = weekdays_of(before or "daily"), weekdays_of(after)
        return tuple(day for day in usual if day not in excepted) or None if usual and excepted else None
    for phrase, days in _PHRASES.items():
        text = re.sub(rf"\b(?:{phrase})\b", days, text)
    found: set[int] = set()
    for part in re.findall(r"[^\s,;/&+]+", re.sub(r"\s*[-–]\s*|\s+(?:to|a|ate|al)\s+", "-", text)):
        ends = [_weekday(word) for word in part.split("-")]
        if -1 in ends:
            return None
        # “seg-qua-sex” is a list, not a range.
        found.update(ends if len(ends) != 2 else (ends[0] + n for n in range((ends[1] - ends[0]) % 7 + 1)))
    return tuple(WEEKDAYS[day] for day in sorted({day % 7 for day in found})) or None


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


def _weekday(word: str) -> int:
    for day, names in enumerate(_NAMES):
        if any(name == word or (len(word) > 2 and name.startswith(word)) for name in names.split()):
            return day
    return -1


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
