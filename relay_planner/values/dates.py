"""Dates, weekdays and leave as people write them."""

import datetime as dt
import re
from collections.abc import Callable, Iterable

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

NOT_DAYS = marked("“{text}” is not a list of days; write it like sat, sun or mon-fri")

# What is read, folded, in English, Portuguese and Spanish. Brazilians number the working days: 2ª is Monday.
_SPELLINGS = (  # untranslated
    *("mondays segundas lunes 2a", "tuesdays tercas martes 3a", "wednesdays quartas miercoles 4a"),
    *("thursdays quintas jueves 5a", "fridays sextas viernes 6a", "saturdays sabados", "sundays domingos"),
)
EVERY_DAY = r"daily|every ?day|all days|all|diari[oa]s?|diariamente|todos( (os|los) dias)?"  # untranslated
EXCEPT = re.compile(r"\b(?:except|excepto|exceto|menos|salvo)\b")
_PHRASES = {  # untranslated
    EVERY_DAY: "mon-sun",
    r"weekdays?|dias? (util|uteis|habiles|laborables)|uteis|laborables": "mon-fri",
    r"weekends?|(fi[mn]s?|fines|final|finais) de semana": "sat-sun",
    r"[- ]feiras?|only|somente|solo|de|from|aos|and|e|y": " ",
}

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
    """Reads `sat, sun`, `Mon-Fri`, `segunda a sexta`, `weekends` or `daily except Sunday`.

    The days come in the order written. Raises ValueError unless the text names some, and nothing else.
    """
    usual, *excepted = EXCEPT.split(re.sub(r"(?<!\.)\.(?!\.)", " ", fold(text)), maxsplit=1)
    if excepted:
        days = _listed_days(usual.strip(" ,;(-–—") or "daily")
        left_out = _listed_days(excepted[0].strip(" )"))
        days = [day for day in days if day not in left_out] if left_out else []
    else:
        days = _listed_days(usual)
    if not days:
        raise ValueError(tr(NOT_DAYS, text=text))
    return tuple(dict.fromkeys(days))


def _listed_days(text: str) -> list[str]:
    """None at all if any word is not understood."""
    for phrase, meaning in _PHRASES.items():
        text = re.sub(rf"\b(?:{phrase})\b", meaning, text)
    days: list[int] = []
    for part in re.findall(r"[^\s,;/&+]+", re.sub(r"\s*[-–]\s*|\s+(?:to|a|ate|al)\s+", "-", text)):
        ends = [_weekday_number(word) for word in part.split("-")]
        if -1 in ends:
            return []
        # “seg-qua-sex” is a list, not a range.
        days += ends if len(ends) != 2 else (ends[0] + step for step in range((ends[1] - ends[0]) % 7 + 1))
    return [WEEKDAYS[day % 7] for day in days]


def _weekday_number(word: str) -> int:
    for day, names in enumerate(_SPELLINGS):
        if any(name == word or (len(word) > 2 and name.startswith(word)) for name in names.split()):
            return day
    return -1


def format_day(date: dt.date) -> str:
    """`2027-01-04`, or in Portuguese `4 jan 2027`, because 04/01/2027 could not be read back in English."""
    if language() == ENGLISH:
        return str(date)
    return f"{date.day} {tr(MONTH_NAMES[date.month - 1])} {date.year:04}"


def format_leave(leave: Iterable[Leave], show: Callable[[dt.date], str] = format_day) -> str:
    """`2027-01-04 to 2027-01-15, 2027-02-01`. In Portuguese, `4 jan 2027 a 15 jan 2027`."""
    return ", ".join(
        show(p.first)
        if p.first == p.last
        else tr("{first} to {last}", first=show(p.first), last=show(p.last))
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
