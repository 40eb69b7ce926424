"""Weekdays and dates as people write them."""

import datetime as dt
import re
from functools import lru_cache

from relay_planner.model.faults import fold
from relay_planner.model.problem import WEEKDAYS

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
}
_DATE = re.compile(r"(\d{4})-(\d\d?)-(\d\d?)|(\d\d?)[-/._](\d\d?)[-/._](\d{4}|\d\d)")


@lru_cache(maxsize=1024)
def weekdays_of(text: str) -> tuple[str, ...] | None:
    """The days in “seg a sex”, “Sat, Sun” or “diario”. None if the text is anything else."""
    text = fold(text).replace(".", " ")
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


def _weekday(word: str) -> int:
    for day, names in enumerate(_NAMES):
        if any(name == word or (len(word) > 2 and name.startswith(word)) for name in names.split()):
            return day
    return -1


def split_date(text: str, *, month_first: bool = False) -> tuple[dt.date | None, str]:
    """The date that the text starts with, if it does, and the rest."""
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
