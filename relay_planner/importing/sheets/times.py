"""Times in cells. A clock speaks for itself, but a plain number takes its sense from its whole table."""

import datetime as dt
import re
from collections.abc import Sequence
from functools import lru_cache

from relay_planner.fileio.xlsx_reading import Cell, is_minutes_as_days
from relay_planner.importing.sheets.block import TimeForm
from relay_planner.importing.sheets.days import month_comes_first, split_date
from relay_planner.importing.sheets.words import words_of
from relay_planner.language import tr
from relay_planner.values.clock import DAY, MAX_MINUTES, NOT_A_DURATION, parse_duration, parse_exact_clock
from relay_planner.values.faults import fold

_NUMBER = re.compile(r"\d{1,9}(?:[.,]\d+)?(?:[eE][-+]0\d)?", re.ASCII)
_MARKED = re.compile(r"\W?\d{1,3}[:h.]\d\d(?:.{0,4}|\W{1,3}\d{1,3}[:h.]\d\d)")
_TWELVE_HOURS = re.compile(r"(?:[1-9]|1[0-2])[:.]\d\d(?: ?[ap]\.? ?m\.?)?")
_NOT_SERVED = re.compile(r"[-–—−_.|¦:/*x~<>↓↑→←…\s]*|n/?a", re.IGNORECASE)
# Six in ten minute counts pass for a clock, so this many in a row do so by chance once in 165 tables.
_CONVINCING = 10
_MINUTES = {"min", "mins", "minutes", "minutos"}
_HOURS = {"h", "hr", "hrs", "hours", "horas"}


def is_not_served(cell: Cell) -> bool:
    """Blank, or a mark such as a dash."""
    return bool(_NOT_SERVED.fullmatch(cell.text))


def plain_number(cell: Cell) -> float | None:
    """The cell's number, with either decimal mark, unless it is a time."""
    if cell.number is not None:
        # 530 typed into a time cell shows as 12720:00.
        return None if cell.is_time and cell.number * DAY <= MAX_MINUTES else cell.number
    return float(cell.text.replace(",", ".")) if _NUMBER.fullmatch(cell.text) else None


def is_clock(cell: Cell) -> bool:
    """Whether the cell is a time beyond doubt."""
    return plain_number(cell) is None and (cell.is_time or _clock(split_date(cell.text)[1]) is not None)


def is_timelike(cell: Cell) -> bool:
    """Also a time with a footnote mark, or two times, which must be refused rather than taken for a name."""
    if (number := plain_number(cell)) is not None:
        return 0 <= number < 10_000
    return is_clock(cell) or bool(_MARKED.fullmatch(cell.text))


def fits_twelve_hours(cell: Cell) -> bool:
    return not cell.is_time and bool(_TWELVE_HOURS.fullmatch(fold(cell.text)))


@lru_cache(maxsize=8192)
def _clock(text: str) -> float | None:
    """In minutes, with any seconds as a fraction."""
    if not text[:1].isdecimal() or text.isdecimal():
        return None
    try:
        return parse_exact_clock(text)
    except ValueError:
        return None


def form_in_heading(heading: str) -> TimeForm | None:
    words = set(words_of(heading))
    if "hhmm" in words or "hhmm" in heading.lower():
        return TimeForm.PACKED
    if re.search(r"h[.,]mm", heading.lower()):
        return TimeForm.DOTTED
    if "decimal" in words or "decimais" in words:
        return TimeForm.HOURS
    if words & _MINUTES and not words & _HOURS:
        return TimeForm.MINUTES
    # In “Horas de viagem (min)” the unit is what stands in brackets.
    bracketed = set(words_of(" ".join(re.findall(r"[(\[]([^()\[\]]*)[)\]]", heading))))
    return TimeForm.MINUTES if bracketed & _MINUTES and not bracketed & _HOURS else None


def unit_text(captions: Sequence[str]) -> str:
    """The words that give a travel time's unit. Of a heading and its titles, the nearest with one wins."""
    for at, caption in enumerate(captions):
        if form_in_heading(caption):
            return caption
        if _HOURS & set(words_of(caption)):
            # A title may still say how the hours are written.
            forms = (text for text in captions[at:] if form_in_heading(text) not in (None, TimeForm.MINUTES))
            return next(forms, caption)
    return ""


def in_form(number: float, form: TimeForm) -> int | None:
    """The minutes, or None if the number cannot be of that form."""
    if not 0 <= number <= MAX_MINUTES:
        return None
    if form in (TimeForm.PACKED, TimeForm.DOTTED):
        packed = number * 100 if form is TimeForm.DOTTED else number
        hours, minutes = divmod(round(packed), 100)
        return hours * 60 + minutes if minutes < 60 and abs(packed - round(packed)) < 1e-6 else None
    if form is TimeForm.MINUTES:
        return int(number) if number % 1 == 0 else None
    return round(number * (60 if form is TimeForm.HOURS else DAY))


def settle_form(cells: Sequence[Cell]) -> TimeForm | None:
    """The one form that a table's plain numbers can have, or None if they leave it open."""
    plain = {cell.text: number for cell in cells if (number := plain_number(cell)) is not None}
    if not plain:
        return None
    numbers = set(plain.values())
    among_clocks = sum(map(is_clock, cells)) >= len(plain)
    if any(number % 1 for number in numbers):
        return _fractional_form(plain, among_clocks)
    if any(len(text) > 2 and text.startswith("0") and text.isdecimal() for text in plain):
        return TimeForm.PACKED
    if max(numbers) < 100:
        return TimeForm.DOTTED if among_clocks and max(numbers) <= 24 else None
    misfits = sum(in_form(number, TimeForm.PACKED) is None for number in numbers)
    if not misfits:
        return TimeForm.PACKED if among_clocks or len(numbers) >= _CONVINCING else None
    # A few misfits among many may be slips of the finger.
    return TimeForm.MINUTES if misfits > len(numbers) / 5 and not among_clocks else None


def _fractional_form(plain: dict[str, float], among_clocks: bool) -> TimeForm | None:
    numbers = set(plain.values())
    if max(numbers) < 3:
        unrounded = any(abs(number - round(number, 2)) > 1e-6 for number in numbers)
        if unrounded and all(abs(number * DAY - round(number * DAY)) < 0.1 for number in numbers):
            return TimeForm.DAYS
    if not 2 <= max(numbers) < 200:
        return None
    misfits = sum(in_form(number, TimeForm.DOTTED) is None for number in numbers)
    if misfits:
        return TimeForm.HOURS if misfits > len(numbers) / 5 and not among_clocks else None
    if all(number * 4 % 1 == 0 for number in numbers):
        return None
    written_out = all(re.search(r"[.,]\d\d$", text) for text in plain)
    return TimeForm.DOTTED if written_out or among_clocks or len(numbers) >= 4 else None


class Clocks:
    """Reads a table's times. Where they carry dates, the earliest is the day being planned."""

    def __init__(self, cells: Sequence[Cell]) -> None:
        texts = {cell.text for cell in cells if cell.number is None}
        dated = {text for text in texts if split_date(text)[0]}
        self.month_first = month_comes_first(dated)
        dates = (split_date(text, month_first=self.month_first)[0] for text in dated)
        self.first_date = min(filter(None, dates), default=None)

    @property
    def has_real_dates(self) -> bool:
        """A spreadsheet shows a time of 24:00 or more as a date in 1899, 1900 or 1904."""
        return self.first_date is not None and self.first_date.year > 1904

    def minutes(self, cell: Cell) -> float | None:
        """Of a cell that is not a plain number. None if it is no time."""
        if cell.number is not None:
            return cell.number * DAY
        date, text = split_date(cell.text, month_first=self.month_first)
        if date is None or self.first_date is None:
            return _clock(text)
        # OpenDocument leaves the clock off a date at midnight.
        minutes = 0 if cell.is_time and not text else _clock(text)
        epoch = dt.date(1904, 1, 1) if date.year == 1904 else dt.date(1899, 12, 30 if cell.is_time else 31)
        start = self.first_date if self.has_real_dates else min(epoch, self.first_date)
        return None if minutes is None else (date - start).days * DAY + minutes


def duration_of(cell: Cell, heading: str, form: TimeForm | None) -> int:
    """In minutes. Raises ValueError with the cause."""
    number = plain_number(cell)
    if number is None:
        if is_minutes_as_days(cell):
            raise ValueError(tr(NOT_A_DURATION, text=cell.text))
        return parse_duration(cell.text)
    form = form or form_in_heading(heading)
    if form is None and _HOURS & set(words_of(heading)):
        # Quarters mean the same to everyone, but 2.30 may be 2:30 or 2:18.
        form = TimeForm.HOURS if number * 4 % 1 == 0 else TimeForm.MINUTES
    thousands = cell.number is None and re.fullmatch(r"\d+[.,]\d{3}", cell.text)
    if thousands or (whole := in_form(number, form or TimeForm.MINUTES)) is None:
        raise ValueError(tr("“{text}” may be hours or minutes; write it like 135 or 2:15", text=cell.text))
    return whole
