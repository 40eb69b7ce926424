"""Finds a sheet's columns by their headings, and reads its rows."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any, TypeVar

from openpyxl.utils import get_column_letter

from relay_planner.fileio.xlsx_reading import BLANK, Cell, Grid, is_minutes_as_days
from relay_planner.language import LANGUAGES, first_few, format_number, tr
from relay_planner.model.columns import CityNames, Column
from relay_planner.model.kinds import CITY, CONTRACT, DURATION, TEXT, TIME
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.rules.parameters import Unit
from relay_planner.storage.timetable_workbook.cells import Reading, is_bare_number, read_cell
from relay_planner.storage.timetable_workbook.kept import NOTHING, Kept
from relay_planner.storage.timetable_workbook.layout import (
    KEPT,
    KEPT_CHANGED,
    Layout,
    heading_of,
    stored_columns,
)
from relay_planner.storage.timetable_workbook.quoting import unquote
from relay_planner.storage.timetable_workbook.recognition import headings_in, plain
from relay_planner.values.clock import DAY, format_clock, parse_exact_clock
from relay_planner.values.faults import Fault, closest
from relay_planner.values.records import Record, Trip

# Filled rows that may stand above the headings.
_MOST_TITLE_ROWS = 30
_MOST_LISTED = 3
_R = TypeVar("_R", bound=Record)


def sheet_place(title: str, address: str = "") -> str:
    place = tr("sheet “{title}”", title=title)
    return f"{place}, {address}" if address else place


def cell_address(column: int, row: int) -> str:
    return tr("cell {cell}", cell=f"{get_column_letter(column)}{row}")


def row_address(row: int) -> str:
    return tr("row {row}", row=row)


@dataclass(slots=True)
class Remarks:
    """What stops a workbook from being read, and what was assumed in reading it."""

    faults: list[Fault] = field(default_factory=list)
    #: The cases of each assumption, by sheet and wording.
    assumed: dict[tuple[str, str], list[str]] = field(default_factory=dict)

    def notices(self) -> Iterator[str]:
        for (sheet, what), cases in self.assumed.items():
            listed = first_few(cases, _MOST_LISTED)
            yield f"{sheet_place(sheet)}: {what}: {listed}." if cases else f"{sheet_place(sheet)}: {what}."

    def assume(self, sheet: str, what: str, *cases: str) -> None:
        self.assumed.setdefault((sheet, what), []).extend(cases)


class SheetTable:
    """`rows` are the numbers of the rows that hold data. There are none if the headings have faults."""

    def __init__(
        self, title: str, layout: Layout, grid: Grid, remarks: Remarks, is_old: bool = False
    ) -> None:
        """In a workbook that `is_old`, a later column counts only if its cells fit what it means now."""
        self._is_old = is_old
        self.title, self.layout, self.grid, self.remarks = title, layout, grid, remarks
        self.columns: dict[str, int] = {}
        self.rows: list[int] = []
        #: Set once the sheet of cities has been read.
        self.cities = CityNames()
        #: The columns by what they may be called, for each language.
        self._vocabularies = [headings_in(code, (*layout.columns, KEPT)) for code in LANGUAGES]
        self._headings = self._vocabularies[0] | self._vocabularies[1]
        if grid:
            self._find_rows()

    def _find_rows(self) -> None:
        def known(row: int) -> int:
            return len({plain(cell.text) for cell in self.grid[row].values()} & self._headings.keys())

        header = max(islice(self.grid, _MOST_TITLE_ROWS), key=known)
        if not known(header):
            wanted = ", ".join(tr(heading_of(column)) for column in self.layout.columns)
            cause = tr("no row has the headings {headings}", headings=wanted)
            self.remarks.faults.append(Fault(sheet_place(self.title), cause))
            return
        before = len(self.remarks.faults)
        self._match_headings(header)
        if len(self.remarks.faults) > before:
            return
        used = set(self.columns.values())
        unused: set[int] = set()
        for row, cells in self.grid.items():
            if row < header and len({cells[column] for column in used & cells.keys()}) > 1:
                self.remarks.assume(self.title, tr("rows above the headings were left out"), row_address(row))
            elif row > header and cells != self.grid[header]:
                unused |= cells.keys() - used
                if used & cells.keys():
                    self.rows.append(row)
        for column in sorted(unused):
            heading = self.grid[header].get(column)
            case = get_column_letter(column) + (f" “{heading.text}”" if heading else "")
            self.remarks.assume(self.title, tr("these columns were left out"), case)

    def _match_headings(self, header: int) -> None:
        def refuse(address: str, cause: str) -> None:
            self.remarks.faults.append(Fault(sheet_place(self.title, address), cause))

        cells = self.grid[header]
        words = {number: plain(cell.text) for number, cell in cells.items()}
        words |= {number: "" for number in cells if self._is_users_own(header, number, words)}
        main, other = sorted(self._vocabularies, key=lambda known: -len(known.keys() & words.values()))
        for number in (number for number in cells if words[number] in main):
            if (first := self.columns.setdefault(main[words[number]].field, number)) != number:
                cause = tr(
                    "“{text}” repeats column {column}; rename one of them",
                    text=cells[number].text,
                    column=get_column_letter(first),
                )
                refuse(cell_address(number, header), cause)
        # Beside "Line", a "Linha" is a column of the user's own.
        for number in (number for number in cells if words[number] in other):
            self.columns.setdefault(other[words[number]].field, number)
        absent = {
            spelt: c
            for spelt, c in self._headings.items()
            if c.field not in self.columns and not (self._is_old and c.is_later)
        }
        missing = [c for c in self.layout.columns if c.required and c.field not in self.columns]
        # Passing over a misspelt "Arrive" would quietly plan with estimated times.
        for number in (number for number in cells if words[number] not in self._headings):
            if match := closest(words[number], absent, cutoff=0.8):
                cause = tr(
                    "unknown heading “{text}”; did you mean “{match}”?",
                    text=cells[number].text,
                    match=tr(heading_of(absent[match])),
                )
                refuse(cell_address(number, header), cause)
                missing = [column for column in missing if column is not absent[match]]
        for column in missing:
            refuse(
                row_address(header), tr("the heading “{heading}” is missing", heading=tr(heading_of(column)))
            )

    def _is_users_own(self, header: int, number: int, words: Mapping[int, str]) -> bool:
        column = self._headings.get(words[number])
        if not (self._is_old and column and column.is_later):
            return False
        is_repeated = sum(self._headings.get(other) is column for other in words.values()) > 1
        cells = [row[number] for at, row in self.grid.items() if at > header and number in row]
        # It has no contracts to name, and a note on a trip may differ from stop to stop.
        if is_repeated or column.kind is CONTRACT or column.record is Trip:
            return True
        return any(cell.fault or read_cell(column, cell, self.cities)[1] is not None for cell in cells)

    def cell(self, row: int, name: str) -> Cell:
        return self.grid[row].get(self.columns.get(name, 0), BLANK)

    def address(self, row: int, name: str | None) -> str:
        """`cell C7`, or `row 7` where the sheet has no such column."""
        return cell_address(self.columns[name], row) if name in self.columns else row_address(row)

    def where(self, row: int, name: str | None) -> str:
        return sheet_place(self.title, self.address(row, name))

    def refuse(self, row: int, name: str, cause: str) -> None:
        self.remarks.faults.append(Fault(self.where(row, name), cause))

    def kept(self, row: int) -> Kept:
        try:
            return Kept.from_cell(self.cell(row, KEPT.field))
        except (ValueError, RecursionError):
            self.refuse(row, KEPT.field, tr(KEPT_CHANGED))
            return NOTHING

    def read(self, row: int, column: Column, kept: Kept, name: str = "") -> Reading:
        """`name` is the field whose heading the cell stands under, where that is not the column's own."""
        name = name or column.field
        cell = self.cell(row, name)
        is_duration = column.kind is DURATION or (
            column.record is Rules and RULES[column.field].unit is Unit.MINUTES
        )
        if cell.fault:
            self.refuse(row, name, cell.fault)
        elif column.kind in (TEXT, CITY) and cell.is_time:
            cause = tr(
                "the spreadsheet has made a date or time of this; format the cell as text and retype it"
            )
            self.refuse(row, name, cause)
        elif is_duration and is_minutes_as_days(cell):
            cause = tr(
                "in a time cell, {days:g} means {days:g} days; for minutes, format the cell as a number",
                days=cell.number,
            )
            self.refuse(row, name, cause)
        try:
            value, unread = kept.recall(name, column, cell, self.cities)
        except ValueError:
            self.refuse(row, KEPT.field, tr(KEPT_CHANGED))
            return column.blank, None
        if value is not None and not kept.holds(name, cell):
            self._tell_assumption(row, column, cell, value)
        return value, unread

    def _tell_assumption(self, row: int, column: Column, cell: Cell, value: Any) -> None:
        def tell(what: str, typed: str, meant: str) -> None:
            where = self.address(row, column.field)
            self.remarks.assume(
                self.title, what, tr("{typed} as {time} in {cell}", typed=typed, time=meant, cell=where)
            )

        if column.kind is CITY and value != unquote(cell.text):
            tell(tr("cities were read as they are spelt on their own sheet"), cell.text, value)
        elif column.kind is TIME and is_bare_number(cell):
            typed = cell.text if cell.number is None else format_number(cell.number, "g")
            tell(tr("plain numbers were read as hours and minutes"), typed, format_clock(value))
        elif column.kind is TIME:
            exact = parse_exact_clock(unquote(cell.text)) if cell.number is None else cell.number * DAY
            if abs(exact - value) > 0.01:
                self.remarks.assume(self.title, tr("seconds were rounded"), self.address(row, column.field))

    def record(self, record: type[_R], row_of: Callable[[str], int], kept: Kept, **given: Any) -> _R:
        """Reads each field from the row that `row_of` gives for it. `given` are those with no cell."""
        values, unread = given, dict(kept.unread)
        for name, column in stored_columns(record).items():
            values[name], text = self.read(row_of(name), column, kept)
            if text is not None:
                unread[name] = text
        try:
            values |= kept.values_for(record)
        except ValueError:
            self.refuse(row_of(KEPT.field), KEPT.field, tr(KEPT_CHANGED))
        return record(**values, extra=dict(kept.extra), unread=unread)

    def record_in(self, record: type[_R], row: int) -> _R:
        return self.record(record, lambda _: row, self.kept(row))
