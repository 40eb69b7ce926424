"""A column's value as a spreadsheet's cell, and back. Text in a cell is read as if it were typed."""

from typing import Any

from relay_planner.fileio.xlsx_reading import BLANK, Cell, number_cell, time_cell
from relay_planner.language import ENGLISH, in_language, tr
from relay_planner.model import kinds
from relay_planner.model.columns import CityNames, Column
from relay_planner.rules.catalogue import Rules
from relay_planner.storage.timetable_workbook.quoting import quote, unquote
from relay_planner.values.clock import DAY, format_clock, parse_clock
from relay_planner.values.dates import format_leave, format_weekdays

#: A field's value, and the text typed for it if that was not understood.
Reading = tuple[Any, str | None]

#: From this many days on, a round number in a time cell is taken as 5.30 typed for 5:30, not as 127:12.
DOUBTFUL_DAYS = 4


def write_cell(column: Column, value: Any) -> Cell:
    kind = column.kind
    if value is None:
        return Cell(tr("no limit")) if column.record is Rules else BLANK
    if kind is kinds.TIME:
        return time_cell(value / DAY) if 0 <= value < DOUBTFUL_DAYS * DAY else Cell(format_clock(value))
    if isinstance(value, int | float) and not isinstance(value, bool):
        # A spreadsheet keeps 15 digits, so a longer number goes in as text.
        fits = abs(value) < 1e15 and float(f"{value:.15g}") == value
        return number_cell(value) if fits else Cell(repr(value))
    if kind is kinds.LEAVE:
        # Unlike 04/01/2027 or a month's name, 2027-01-04 means the same everywhere.
        text = format_leave(value, str)
    elif kind in (kinds.DAYS, kinds.DAYS_OFF) and value:
        text = format_weekdays(value, ", ")
    else:
        text = kind.show(value)
    # An empty name is written `""`, so that its row is not taken for a blank one.
    return Cell(quote(text)) if text or column.required or column.blank is None else BLANK


def read_cell(column: Column, cell: Cell, cities: CityNames) -> Reading:
    kind, text = column.kind, unquote(cell.text)
    if not cell.text:
        return column.blank, None
    try:
        if kind is kinds.TIME and cell.number is not None:
            # The number as it was typed says more than the 127:12 that a time cell makes of it.
            text = f"{cell.number:g}"
            return _number_as_time(cell, cell.number), None
        if kind is kinds.CITY:
            return cities.spell(text), None
        # Whoever opens a file must get the same problem, and Portuguese would take a side on 04/01/2027.
        with in_language(ENGLISH):
            # A spreadsheet makes a date cell of a single day.
            return kind.parse(text.removesuffix(" 00:00:00") if cell.is_time else text), None
    except ValueError:
        return column.blank, text


def is_bare_number(cell: Cell) -> bool:
    """Whether a time is given as 530 or 5.30. Typed into a time cell, 530 shows as 12720:00."""
    if cell.number is None:
        return cell.text.replace(".", "").replace(",", "").isdecimal()
    looks_typed = cell.number != 0 and abs(cell.number - round(cell.number, 2)) < 1e-7
    return looks_typed and (not cell.is_time or cell.number >= DOUBTFUL_DAYS)


def _number_as_time(cell: Cell, number: float) -> int:
    if is_bare_number(cell):
        if number < 2:
            raise ValueError("0.5 is noon as a part of a day, but 00:50 as hours and minutes")  # untranslated
        return parse_clock(f"{number:.2f}".removesuffix(".00"))
    if not cell.is_time and (number >= DOUBTFUL_DAYS or abs(number * DAY - round(number * DAY)) > 0.01):
        raise ValueError("not a time that has lost its format")  # untranslated
    return round(number * DAY)
