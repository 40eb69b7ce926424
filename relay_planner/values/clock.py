"""Times and durations as people write them. Everything that reads one calls the parsers here."""

import math
import re

from relay_planner.language import marked, tr
from relay_planner.values.faults import fold
from relay_planner.values.numbers import parse_number

DAY = 1440
# Far beyond any timetable, and small enough for the solver's 32-bit sums.
MAX_MINUTES = 100_000
NOT_A_TIME = marked("“{text}” is not a time; write it like 5:30, or 01:10+1 for the next day")
NOT_A_DURATION = marked("“{text}” is not a duration; write it like 135 or 2:15")

# Both are matched against folded text, in English, Portuguese and Spanish. Python prints `1 day, 1:10:00`.
_DAYS_FIRST = r"(?: (?P<days_first>\d{1,3}) \s days? ,? \s )?"  # untranslated
_HOURS = r"h (?: rs? | s | ours? | oras? )? \.?"  # untranslated
_MINUTES = r"(?: m (?: in (?: ut[eo] )? s? )? \.? | ' )"  # untranslated
_SECONDS = r"(?: : (?P<seconds>[0-5]\d (?: [.,]\d+ )? ) )?"  # untranslated
_CLOCK = re.compile(
    rf"""{_DAYS_FIRST}
        (?: (?P<hours>\d{{1,4}}) \s?
            (?: (?: [:.,] | {_HOURS} ) \s? (?P<minutes>[0-5]\d) {_SECONDS}
                (?: \s? (?: {_HOURS} | {_MINUTES} ) )?
              | {_HOURS} )
          | (?P<packed>\d{{1,4}}) )
        \s? (?: (?P<half>[ap]) \.? \s? m \.? )?
        \s? (?: \(? \s? (?P<days>[+-] \s? \d{{1,2}}) \s? (?: d | days? | dias? )? \s? \)? )?""",
    re.VERBOSE | re.ASCII,
)
_DURATION = re.compile(
    rf"""\+? (?=\d) {_DAYS_FIRST}
        (?: (?P<hours>\d{{1,6}}) \s? (?: {_HOURS} | : (?= \s? [0-5]\d (?!\d) ) ) \s? )?
        (?: (?P<minutes>\d{{1,6}}) (?(hours) {_SECONDS} (?: \s? {_HOURS} )? ) (?: \s? {_MINUTES} )? )?""",
    re.VERBOSE | re.ASCII,
)


def format_clock(minutes: int) -> str:
    """`05:30`, or `01:10+1` on the next day."""
    days, rest = divmod(minutes, DAY)
    return f"{rest // 60:02}:{rest % 60:02}" + (f"{days:+}" if days else "")


def format_duration(minutes: int) -> str:
    """`6:46`."""
    hours, rest = divmod(abs(minutes), 60)
    return f"{'-' if minutes < 0 else ''}{hours}:{rest:02}"


def round_minutes(minutes: float) -> int:
    """Half a minute always rounds up, where `round` would move neighbouring stops apart."""
    return math.floor(minutes + 0.5)


def parse_clock(text: str) -> int:
    """Reads `5:30`, `530`, `5h30`, `5.30`, `5`, `5:30 pm`, `25:10` or `01:10+1`, or raises ValueError."""
    return round_minutes(parse_exact_clock(text))


def parse_exact_clock(text: str) -> float:
    """As `parse_clock`, with any seconds as a fraction, for a reader that tells of rounding."""
    if found := _CLOCK.fullmatch(fold(text)):
        if packed := found["packed"]:
            hours, minutes = divmod(int(packed), 100) if len(packed) > 2 else (int(packed), 0)
        else:
            hours, minutes = int(found["hours"]), int(found["minutes"] or 0)
        if minutes < 60 and (not found["half"] or 1 <= hours <= 12):
            if found["half"]:
                hours = hours % 12 + (12 if found["half"] == "p" else 0)
            return int((found["days"] or "0").replace(" ", "")) * DAY + _total(found, hours, minutes)
    raise ValueError(tr(NOT_A_TIME, text=text))


def parse_duration(text: str) -> int:
    """Reads `135`, `135 min`, `2:15`, `2h15`, `2 h 15 min` or `2h` as minutes, or raises ValueError."""
    word = fold(text)
    if found := _DURATION.fullmatch(word):
        return round_minutes(_total(found, int(found["hours"] or 0), int(found["minutes"] or 0)))
    if re.fullmatch(r"[1-9]\d?[.,][0-5]\d", word):
        raise ValueError(tr("“{text}” can be read two ways; write minutes, or hours like 8:00", text=text))
    number = parse_number(text)
    if number is None or not number.is_integer():
        raise ValueError(tr(NOT_A_DURATION, text=text))
    return int(number)


def _total(found: re.Match[str], hours: int, minutes: int) -> float:
    seconds = float((found["seconds"] or "0").replace(",", "."))
    return int(found["days_first"] or 0) * DAY + hours * 60 + minutes + seconds / 60
