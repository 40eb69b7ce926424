"""Finds a sheet's columns by their headings, and reads its rows."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from openpyxl.utils import get_column_letter

from relay_planner.files.timetable_workbook.kept import NOTHING, Kept, Reading
from relay_planner.files.timetable_workbook.kinds import TIME, Kind, is_bare_number, is_minutes_as_days
from relay_planner.files.timetable_workbook.layout import KEPT, KEPT_CHANGED, Layout
from relay_planner.files.xlsx_reading import BLANK, Cell, Grid
from relay_planner.model.clock import DAY, format_clock
from relay_planner.model.faults import Fault, closest, fold

# Filled rows that may stand above the headings.
_MOST_TITLE_ROWS = 30
_MOST_LISTED = 3


def plain(heading: str) -> str:
    """A title or heading without what people vary: case, accents, punctuation and words in brackets."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\([^()]*\)", "", fold(heading))))


@dataclass(slots=True)
class Remarks:
    """What stops a workbook from being read, and what was assumed in reading it."""

    faults: list[Fault] = field(default_factory=list)
    #: The cases of each assumption, by sheet and wording.
    assumed: dict[tuple[str, str], list[str]] = field(default_factory=dict)

    def notices(self) -> Iterator[str]:
        for (sheet, what), cases in self.assumed.items():
            more = f" and {len(cases) - _MOST_LISTED:,} more" if len(cases) > _MOST_LISTED else ""
            listed = f": {', '.join(cases[:_MOST_LISTED])}{more}" if cases else ""
            yield f"sheet “{sheet}”: {what}{listed}."

    def assume(self, sheet: str, what: str, *cases: str) -> None:
        self.assumed.setdefault((sheet, what), []).extend(cases)


class SheetTable:
    """`rows` are the numbers of the rows that hold data. There are none if the headings have faults."""

    def __init__(self, title: str, layout: Layout, grid: Grid, remarks: Remarks) -> None:
        self.title, self.layout, self.grid, self.remarks = title, layout, grid, remarks
        self.columns: dict[str, int] = {}
        self.rows: list[int] = []
        self._kinds = {column.field: column.kind for column in layout.columns}
        self._headings = {
            plain(words): column
            for column in (*layout.columns, KEPT)
            for words in (column.field, column.heading, *column.aliases)
        }
        if grid:
            self._find_rows()

    def _find_rows(self) -> None:
        def known(row: int) -> int:
            return len({plain(cell.text) for cell in self.grid[row].values()} & self._headings.keys())

        header = max(islice(self.grid, _MOST_TITLE_ROWS), key=known)
        if not known(header):
            wanted = ", ".join(column.heading for column in self.layout.columns)
            self.remarks.faults.append(Fault(f"sheet “{self.title}”", f"no row has the headings {wanted}"))
            return
        before = len(self.remarks.faults)
        self._match_headings(header)
        if len(self.remarks.faults) > before:
            return
        used = set(self.columns.values())
        unused: set[int] = set()
        for row, cells in self.grid.items():
            if row < header and len({cells[column] for column in used & cells.keys()}) > 1:
                self.remarks.assume(self.title, "rows above the headings were left out", f"row {row}")
            elif row > header and cells != self.grid[header]:
                unused |= cells.keys() - used
                if used & cells.keys():
                    self.rows.append(row)
        for column in sorted(unused):
            heading = self.grid[header].get(column)
            case = get_column_letter(column) + (f" “{heading.text}”" if heading else "")
            self.remarks.assume(self.title, "these columns were left out", case)

    def _match_headings(self, header: int) -> None:
        def refuse(column: int, cause: str) -> None:
            where = f"sheet “{self.title}”, cell {get_column_letter(column)}{header}"
            self.remarks.faults.append(Fault(where, cause))

        strangers = {}
        for number, cell in self.grid[header].items():
            if (column := self._headings.get(plain(cell.text))) is None:
                strangers[number] = cell.text
            elif (first := self.columns.setdefault(column.field, number)) != number:
                refuse(number, f"“{cell.text}” repeats column {get_column_letter(first)}; rename one of them")
        absent = {words: c for words, c in self._headings.items() if c.field not in self.columns}
        missing = [c for c in self.layout.columns if c.required and c.field not in self.columns]
        # Passing over a misspelt "Arrive" would quietly plan with estimated times.
        for number, text in strangers.items():
            if match := closest(plain(text), absent, cutoff=0.8):
                refuse(number, f"unknown heading “{text}”; did you mean “{absent[match].heading}”?")
                missing = [column for column in missing if column is not absent[match]]
        for column in missing:
            where = f"sheet “{self.title}”, row {header}"
            self.remarks.faults.append(Fault(where, f"the heading “{column.heading}” is missing"))

    def cell(self, row: int, name: str) -> Cell:
        return self.grid[row].get(self.columns.get(name, 0), BLANK)

    def address(self, row: int, name: str | None) -> str:
        """`cell C7`, or `row 7` where the sheet has no such column."""
        return f"cell {get_column_letter(self.columns[name])}{row}" if name in self.columns else f"row {row}"

    def where(self, row: int, name: str | None) -> str:
        return f"sheet “{self.title}”, {self.address(row, name)}"

    def refuse(self, row: int, name: str, cause: str) -> None:
        self.remarks.faults.append(Fault(self.where(row, name), cause))

    def kept(self, row: int) -> Kept:
        try:
            return Kept.from_cell(self.cell(row, KEPT.field))
        except (ValueError, RecursionError):
            self.refuse(row, KEPT.field, KEPT_CHANGED)
            return NOTHING

    def read(self, row: int, name: str, kept: Kept, kind: Kind | None = None) -> Reading:
        cell, kind = self.cell(row, name), kind or self._kinds[name]
        if cell.fault:
            self.refuse(row, name, cell.fault)
        elif kind.is_text and cell.is_time:
            cause = "the spreadsheet has made a date or time of this; format the cell as text and retype it"
            self.refuse(row, name, cause)
        elif kind.is_duration and is_minutes_as_days(cell):
            days = f"{cell.number:g}"
            cause = f"in a time cell, {days} means {days} days; for minutes, format the cell as a number"
            self.refuse(row, name, cause)
        try:
            value, unread = kept.recall(name, kind, cell)
        except ValueError:
            self.refuse(row, KEPT.field, KEPT_CHANGED)
            return kind.blank, None
        if kind is TIME and value is not None:
            if is_bare_number(cell):
                typed = cell.text if cell.number is None else f"{cell.number:g}"
                case = f"{typed} as {format_clock(value)} in {self.address(row, name)}"
                self.remarks.assume(self.title, "plain numbers were read as hours and minutes", case)
            elif cell.number is not None and abs(cell.number * DAY - value) > 0.01:
                self.remarks.assume(self.title, "seconds were rounded", self.address(row, name))
        return value, unread

    def record(self, row: int, names: Iterable[str], kept: Kept) -> dict[str, Any]:
        return record_values({name: self.read(row, name, kept) for name in names}, kept)


def record_values(readings: Mapping[str, Reading], kept: Kept) -> dict[str, Any]:
    """The arguments that make a record of these fields."""
    unread = {name: text for name, (_, text) in readings.items() if text is not None}
    values = {name: value for name, (value, _) in readings.items()}
    return values | {"extra": dict(kept.extra), "unread": kept.unread | unread}
