"""A printed table: a title, headings that repeat on each page, and rows as tall as their text."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cache
from typing import Any

import pandas as pd

from relay_planner.fileio.xlsx_writing import (
    HEADING,
    INK,
    LINE_HEIGHT,
    MUTED,
    NAVY,
    PALE,
    ROW_PADDING,
    RULE,
    TITLE,
    Book,
    Sheet,
    Style,
    Value,
    height_for,
)
from relay_planner.reporting.frames import records
from relay_planner.values.clock import DAY, format_clock, format_duration

WARNING, WARNING_FILL, ERROR, ERROR_FILL = "8A4A00", "FFF0CF", "C01F2B", "FDE3E3"


class Shows(Enum):
    TEXT = auto()
    CLOCK = auto()
    DURATION = auto()
    NUMBER = auto()
    COST = auto()


@dataclass(frozen=True, slots=True)
class Column:
    """`heading` is already translated. A text column is as wide as its text needs, up to `width`."""

    heading: str
    shows: Shows = Shows.TEXT
    width: float = 22


PLAIN = Style(below=RULE, colour=INK)
QUIET = Style(below=RULE, colour=MUTED)
GROUP = Style(above=NAVY, below=RULE, bold=True, fill=PALE)
WARNED = Style(below=RULE, colour=WARNING, fill=WARNING_FILL)
WRONG = Style(below=RULE, colour=ERROR, fill=ERROR_FILL)

# Upright, a page holds twice the rows. Wider than this, its letters would print under 7 points.
_WIDEST_PORTRAIT = 142
_FORMATS = {Shows.DURATION: "[h]:mm", Shows.NUMBER: "#,##0", Shows.COST: "#,##0.00"}


@dataclass(frozen=True, slots=True)
class Row:
    """Clocks and durations are in minutes. The last of too few values is text that spans the rest."""

    values: Sequence[Value]
    look: Style = PLAIN
    #: A page breaks only above such a row.
    starts_group: bool = True


@cache
def _style(look: Style, shows: Shows, day: int = 0) -> Style:
    if shows is Shows.TEXT:
        return replace(look, wrap=True, indent=1)
    if shows is Shows.CLOCK:
        return replace(look, format=f'hh:mm"+{day}"' if day > 0 else "hh:mm", indent=1)
    return replace(look, format=_FORMATS[shows], align="right", indent=1)


def styled(value: Value, shows: Shows, look: Style = PLAIN) -> tuple[Value, Style]:
    """Times are real times, to sort and add up, and read `01:10+1` as they do in the window."""
    if isinstance(value, str) or value is None or shows not in (Shows.CLOCK, Shows.DURATION):
        return value, _style(look, shows)
    minutes = int(value)
    # Excel shows a negative time as ####.
    if minutes < 0:
        return (format_clock if shows is Shows.CLOCK else format_duration)(minutes), _style(look, shows)
    return minutes / DAY, _style(look, shows, minutes // DAY if shows is Shows.CLOCK else 0)


def _width(column: Column, index: int, rows: Sequence[Row], count: int) -> float:
    # The heading may wrap, and leaves room for the filter's button.
    heading = max(map(len, column.heading.split())) + 4
    texts = (row.values[index] for row in rows if len(row.values) == count)
    longest = max((len(text) for text in texts if isinstance(text, str)), default=0)
    if column.shows is not Shows.TEXT:
        return max(heading, longest + 2, 12 if column.shows is Shows.COST else 10)
    return max(heading, min(column.width, longest + 4))


def add_table(
    book: Book, title: str, about: str, columns: Sequence[Column], rows: Sequence[Row], *, if_empty: str
) -> None:
    widths = [_width(column, index, rows, len(columns)) for index, column in enumerate(columns)]
    widths[-1] += max(0, 90 - sum(widths))
    sheet = Sheet(book, title, widths, landscape=sum(widths) > _WIDEST_PORTRAIT)
    sheet.paragraph(title, TITLE)
    sheet.paragraph(about if rows else if_empty)
    if not rows:
        return
    sheet.add(
        ((column.heading, _style(HEADING, column.shows)) for column in columns),
        max(height_for(c.heading, width - 3) for c, width in zip(columns, widths, strict=True)) + 4,
    )
    sheet.end_header()
    header, groups = sheet.row, []
    for row in rows:
        _add_row(sheet, columns, row)
        if row.starts_group:
            groups.append(sheet.row)
    sheet.worksheet.autofilter(header - 1, 0, sheet.row - 1, len(columns) - 1)
    sheet.keep_together(groups)


def _add_row(sheet: Sheet, columns: Sequence[Column], row: Row) -> None:
    last = len(row.values) - 1
    widths = [*sheet.widths[:last], sum(sheet.widths[last:])]
    heights = (
        height_for(value, (width - 2.5) * (0.93 if row.look.bold else 1))
        for value, width in zip(row.values, widths, strict=True)
        if isinstance(value, str) and len(value) > width - 4
    )
    cells = (
        styled(value, column.shows, row.look) for value, column in zip(row.values, columns, strict=False)
    )
    sheet.add(cells, max(heights, default=LINE_HEIGHT + ROW_PADDING))
    if spare := len(columns) - len(row.values):
        sheet.put(last + 1, row.values[last], _style(row.look, Shows.TEXT), span=spare + 1)


def add_listing(
    book: Book,
    title: str,
    about: str,
    table: pd.DataFrame,
    columns: Mapping[str, Column],
    *,
    if_empty: str,
    look: Callable[[Mapping[str, Any]], Style] = lambda record: PLAIN,
) -> None:
    """A row for each of a table's records. `columns` are by the table's names for them.

    If the table has `is_first`, pages break only above the records where that is true.
    """
    rows = [Row([r[name] for name in columns], look(r), r.get("is_first", True)) for r in records(table)]
    add_table(book, title, about, list(columns.values()), rows, if_empty=if_empty)
