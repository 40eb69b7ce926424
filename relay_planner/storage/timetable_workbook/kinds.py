"""The kinds of value in a timetable, each with its way into a cell and back."""

import math
import re
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

from relay_planner.fileio.xlsx_reading import BLANK, Cell, number_cell, time_cell
from relay_planner.language import marked, tr
from relay_planner.rules.parameters import RuleInfo, RuleValue, Unit
from relay_planner.storage.timetable_workbook import portuguese
from relay_planner.storage.timetable_workbook.quoting import quote, unquote
from relay_planner.values.clock import DAY, MAX_MINUTES, format_clock, parse_clock
from relay_planner.values.dates import format_weekdays, parse_leave, parse_weekdays
from relay_planner.values.faults import fold
from relay_planner.values.records import Leave

YES, NO = marked("yes", "stored"), marked("no", "stored")
NO_LIMIT, NEVER = marked("no limit", "stored"), marked("never", "stored")

_ANSWERS = {
    **dict.fromkeys((YES, "y", "true", "1", "s", "verdadeiro"), True),
    **dict.fromkeys((NO, "n", "false", "0", "falso"), False),
}
_EVERY_DAY = ("daily", "every day", "all")  # untranslated
#: From this many days on, a round number in a time cell is more likely 5.30 typed for 5:30 than 127:12.
DOUBTFUL_DAYS = 4


@dataclass(frozen=True, slots=True)
class Kind:
    """`read` takes a filled cell, and raises ValueError if it does not understand it for certain.

    That error is never shown: the cell's text is kept, and validation says what is wrong with it.
    """

    type: Any
    write: Callable[[Any], Cell]
    read: Callable[[Cell], Any]
    #: What an empty cell means.
    blank: Any = None
    is_text: bool = False
    is_duration: bool = False
    #: What None is written as.
    nothing: Cell = BLANK


def _in_english(cell: Cell) -> str:
    """By the frozen words, because the parsers know only the translations of today."""
    text = fold(cell.text)
    if text in portuguese.VALUES:
        return portuguese.VALUES[text]
    return re.sub(r"\w+", lambda word: portuguese.DAYS.get(word[0], word[0]), text)


def _looks_typed(number: float) -> bool:
    return abs(number - round(number, 2)) < 1e-7


def is_bare_number(cell: Cell) -> bool:
    """Whether a time is given as 530 or 5.30. Typed into a time cell, 530 shows as 12720:00."""
    if cell.number is None:
        return cell.text.replace(".", "").isdecimal()
    if not cell.number or not _looks_typed(cell.number):
        return False
    return not cell.is_time or cell.number * DAY > MAX_MINUTES


def is_minutes_as_days(cell: Cell) -> bool:
    """A cell that once held 8:00 keeps its time format, and takes a 30 typed later for 30 days."""
    return cell.is_time and cell.number is not None and cell.number > 1 and cell.number % 1 == 0


def _read_time(cell: Cell) -> int:
    number = cell.number
    if number is None:
        return parse_clock(cell.text)
    if is_bare_number(cell):
        if number < 2:
            raise ValueError("0.5 is noon as a part of a day, but 00:50 as hours and minutes")  # untranslated
        return parse_clock(f"{number:.2f}".removesuffix(".00"))
    if number >= DOUBTFUL_DAYS and (_looks_typed(number) or not cell.is_time):
        raise ValueError("too many days for a time")  # untranslated
    if not cell.is_time and abs(number * DAY - round(number * DAY)) > 0.01:
        raise ValueError("not a time that has lost its format")  # untranslated
    return round(number * DAY)


def _write_time(minutes: int) -> Cell:
    return time_cell(minutes / DAY) if 0 <= minutes < DOUBTFUL_DAYS * DAY else Cell(format_clock(minutes))


def _read_minutes(cell: Cell) -> int:
    if cell.number is not None and cell.is_time:
        return round(cell.number * DAY)
    if found := re.fullmatch(r"(\d+) ?(?:[:h] ?([0-5]\d)(?::00| ?min)?|h)", fold(cell.text)):
        return int(found[1]) * 60 + int(found[2] or 0)
    return int(fold(cell.text).removesuffix("min"))


def _read_degrees(cell: Cell) -> float:
    if cell.number is not None and not cell.is_time:
        return float(cell.number)
    degrees = float(cell.text.replace("−", "-").replace(",", ".").removesuffix("°"))
    if not math.isfinite(degrees):
        raise ValueError("not a number")  # untranslated
    return degrees


def _write_number(number: float) -> Cell:
    """A spreadsheet keeps 15 digits, so a longer number goes in as text."""
    fits = abs(number) < 1e15 and float(f"{number:.15g}") == number
    return number_cell(number) if fits else Cell(repr(number))


def _read_answer(cell: Cell) -> bool:
    if (text := _in_english(cell)) not in _ANSWERS:
        raise ValueError("neither yes nor no")  # untranslated
    return _ANSWERS[text]


def _read_days(cell: Cell) -> tuple[str, ...] | None:
    text = _in_english(cell)
    if text in _EVERY_DAY:
        return None
    if text == NEVER:
        return ()
    if not (days := parse_weekdays(text)):
        raise ValueError("no day is named")  # untranslated
    return days


def _read_days_off(cell: Cell) -> tuple[str, ...]:
    text = _in_english(cell)
    return () if text in (NEVER, "none", "-") else parse_weekdays(text)


def _read_leave(cell: Cell) -> tuple[Leave, ...]:
    """A spreadsheet makes a date cell of a single day."""
    return parse_leave(cell.text.removesuffix(" 00:00:00") if cell.is_time else cell.text)


def _write_leave(leave: tuple[Leave, ...]) -> Cell:
    """Unlike 04/01/2027 or a month's name, 2027-01-04 means the same everywhere."""
    span = marked("{first} to {last}", "stored")
    return Cell(
        ", ".join(str(p.first) if p.first == p.last else tr(span, first=p.first, last=p.last) for p in leave)
    )


def _write_text(text: str) -> Cell:
    return Cell(quote(text))


def _read_text(cell: Cell) -> str:
    return unquote(cell.text)


def _write_answer(answer: bool) -> Cell:
    return Cell(tr(YES if answer else NO))


#: An empty name is written `""`, so that its row is not taken for a blank one.
NAME = Kind(str, _write_text, _read_text, blank="", is_text=True)
LABEL = Kind(str, lambda text: _write_text(text) if text else BLANK, _read_text, blank="", is_text=True)
OPTIONAL_NAME = Kind(str | None, _write_text, _read_text, is_text=True)
TIME = Kind(int | None, _write_time, _read_time)
MINUTES = Kind(int | None, _write_number, _read_minutes, is_duration=True)
DEGREES = Kind(float | None, _write_number, _read_degrees)
ANSWER = Kind(bool, _write_answer, _read_answer, blank=True)
DAYS = Kind(
    tuple[str, ...] | None, lambda days: _write_text(format_weekdays(days, ", ") or tr(NEVER)), _read_days
)
DAYS_OFF = Kind(
    tuple[str, ...], lambda days: LABEL.write(format_weekdays(days, ", ")), _read_days_off, blank=()
)
LEAVE = Kind(tuple[Leave, ...], _write_leave, _read_leave, blank=())


def rule_kind(rule: RuleInfo) -> Kind:
    def write(value: float) -> Cell:
        return _write_answer(value) if isinstance(value, bool) else _write_number(value)

    def read(cell: Cell) -> RuleValue:
        if cell.number is not None and not cell.is_time:
            return rule.accept(cell.number)
        text = portuguese.VALUES.get(fold(cell.text), cell.text)
        # 8:00 is a number of minutes, and `parse` refuses it for any other unit.
        return rule.parse(text.removesuffix(":00") if text.count(":") == 2 else text)

    is_duration = rule.unit is Unit.MINUTES
    return Kind(
        RuleValue, write, read, blank=rule.default, is_duration=is_duration, nothing=Cell(tr(NO_LIMIT))
    )
