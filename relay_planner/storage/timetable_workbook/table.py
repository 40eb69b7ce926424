"""Finds a sheet's columns by their headings, and reads its rows."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import Any

from openpyxl.utils import get_column_letter

from relay_planner.fileio.xlsx_reading import BLANK, Cell, Grid
from relay_planner.language import first_few, format_number, tr
from relay_planner.storage.timetable_workbook import portuguese
from relay_planner.storage.timetable_workbook.kept import NOTHING, Kept, Reading
from relay_planner.storage.timetable_workbook.kinds import TIME, Kind, is_bare_number, is_minutes_as_days
from relay_planner.storage.timetable_workbook.layout import KEPT, KEPT_CHANGED, Layout
from relay_planner.storage.timetable_workbook.recognition import plain
from relay_planner.values.clock import DAY, format_clock
from relay_planner.values.faults import Fault, closest

# Filled rows that may stand above the headings.
_MOST_TITLE_ROWS = 30
_MOST_LISTED = 3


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

    def __init__(self, title: str, layout: Layout, grid: Grid, remarks: Remarks) -> None:
        self.title, self.layout, self.grid, self.remarks = title, layout, grid, remarks
        self.columns: dict[str, int] = {}
        self.rows: list[int] = []
        self._kinds = {column.field: column.kind for column in layout.columns}
        columns = (*layout.columns, KEPT)
        #: The columns by what they may be called, for each language.
        self._vocabularies = [
            {plain(words): c for c in columns for words in (c.field, c.heading, *c.aliases)},
            {plain(words): c for c in columns for words in portuguese.HEADINGS[c.heading]},
        ]
        self._headings = self._vocabularies[0] | self._vocabularies[1]
        if grid:
            self._find_rows()

    def _find_rows(self) -> None:
        def known(row: int) -> int:
            return len({plain(cell.text) for cell in self.grid[row].values()} & self._headings.keys())

        header = max(islice(self.grid, _MOST_TITLE_ROWS), key=known)
        if not known(header):
            wanted = ", ".join(tr(column.heading) for column in self.layout.columns)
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
        absent = {spelt: c for spelt, c in self._headings.items() if c.field not in self.columns}
        missing = [c for c in self.layout.columns if c.required and c.field not in self.columns]
        # Passing over a misspelt "Arrive" would quietly plan with estimated times.
        for number in (number for number in cells if words[number] not in self._headings):
            if match := closest(words[number], absent, cutoff=0.8):
                cause = tr(
                    "unknown heading “{text}”; did you mean “{match}”?",
                    text=cells[number].text,
                    match=tr(absent[match].heading),
                )
                refuse(cell_address(number, header), cause)
                missing = [column for column in missing if column is not absent[match]]
        for column in missing:
            refuse(row_address(header), tr("the heading “{heading}” is missing", heading=tr(column.heading)))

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

    def read(self, row: int, name: str, kept: Kept, kind: Kind | None = None) -> Reading:
        cell, kind = self.cell(row, name), kind or self._kinds[name]
        if cell.fault:
            self.refuse(row, name, cell.fault)
        elif kind.is_text and cell.is_time:
            cause = tr(
                "the spreadsheet has made a date or time of this; format the cell as text and retype it"
            )
            self.refuse(row, name, cause)
        elif kind.is_duration and is_minutes_as_days(cell):
            cause = tr(
                "in a time cell, {days:g} means {days:g} days; for minutes, format the cell as a number",
                days=cell.number,
            )
            self.refuse(row, name, cause)
        try:
            value, unread = kept.recall(name, kind, cell)
        except ValueError:
            self.refuse(row, KEPT.field, tr(KEPT_CHANGED))
            return kind.blank, None
        if kind is TIME and value is not None:
            if is_bare_number(cell):
                typed = cell.text if cell.number is None else format_number(cell.number, "g")
                case = tr(
                    "{typed} as {time} in {cell}",
                    typed=typed,
                    time=format_clock(value),
                    cell=self.address(row, name),
                )
                self.remarks.assume(self.title, tr("plain numbers were read as hours and minutes"), case)
            elif cell.number is not None and abs(cell.number * DAY - value) > 0.01:
                self.remarks.assume(self.title, tr("seconds were rounded"), self.address(row, name))
        return value, unread

    def record(self, row: int, names: Iterable[str], kept: Kept) -> dict[str, Any]:
        return record_values({name: self.read(row, name, kept) for name in names}, kept)


def record_values(readings: Mapping[str, Reading], kept: Kept) -> dict[str, Any]:
    """The arguments that make a record of these fields."""
    unread = {name: text for name, (_, text) in readings.items() if text is not None}
    values = {name: value for name, (value, _) in readings.items()}
    return values | {"extra": dict(kept.extra), "unread": kept.unread | unread}
