"""Reads a timetable workbook, and remembers the cell that each value came from."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

from relay_planner.fileio.disk import Notify
from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.fileio.schema import require_format
from relay_planner.fileio.xlsx_reading import BLANK, Cell, Grid, read_workbook
from relay_planner.language import in_every_language, marked, tr
from relay_planner.model.columns import CityNames, columns_of
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.storage.timetable_workbook import layout
from relay_planner.storage.timetable_workbook.cells import Reading
from relay_planner.storage.timetable_workbook.kept import NOTHING, Kept
from relay_planner.storage.timetable_workbook.quoting import unquote
from relay_planner.storage.timetable_workbook.recognition import is_schedule, is_start, is_title, plain
from relay_planner.storage.timetable_workbook.table import Remarks, SheetTable, cell_address, sheet_place
from relay_planner.storage.timetable_workbook.trip_rows import group_rows, read_trip
from relay_planner.values.faults import Fault, InputError, Place, Table, closest, unknown
from relay_planner.values.records import City, Record


def read_timetable(path: Path, notify: Notify, progress: Progress = no_progress) -> Problem:
    """The problem, faults and all, so that an editor can show them.

    Raises InputError only for what a problem cannot hold, such as a missing heading or a broken formula.
    """
    return _Reader(path, progress).problem(notify)


def with_cells(faults: Iterable[Fault], problem: Problem, path: Path) -> list[Fault]:
    """The faults of a problem that was read from this workbook, each led by its sheet and cell."""
    reader = _Reader(path)
    if len(problem.trips) < len(reader.trips):
        # The problem holds only one day's trips.
        running, table = set(problem.trips), reader.tables[Table.TRIPS]
        reader.trips = [rows for rows in reader.trips if read_trip(table, rows) in running]
    return [replace(f, where=f"{reader.cell_of(f.place)}, {f.where}") if f.place else f for f in faults]


def _labelled_cells(title: str, grid: Grid) -> Iterator[tuple[str, tuple[Cell, str]]]:
    """Each label of the first sheet, with the nearest filled cell in its row and where that is."""
    labels = {
        plain(words): label
        for label in (layout.NAME_LABEL, layout.FORMAT_LABEL, layout.KEPT.title)
        for words in in_every_language(label)
    }
    for row, cells in grid.items():
        columns = {plain(cell.text): column for column, cell in reversed(cells.items())}
        # The leftmost, because a timetable may itself be named "Formato".
        at, label = min(
            ((columns[words], labels[words]) for words in columns.keys() & labels), default=(0, "")
        )
        if label and len(cells) > 1:
            _, _, column = min((other < at, abs(other - at), other) for other in cells if other != at)
            yield label, (cells[column], sheet_place(title, cell_address(column, row)))


class _Reader:
    def __init__(self, path: Path, progress: Progress = no_progress) -> None:
        self.path = path
        self.remarks = Remarks()
        contents = read_workbook(path, progress)
        self.unused = dict(contents.sheets)
        start = next((title for title in self.unused if is_start(title)), "")
        self.is_english = not start or plain(start) == plain(layout.START_TITLE)
        labelled = list(_labelled_cells(start, self.unused.pop(start, {})))
        self.about = dict(labelled)
        self.kept_cells = [found for label, found in labelled if label == layout.KEPT.title]
        self.require_timetable(contents.format)
        #: Made by the first release, so that a later sheet or heading in it may be the user's own.
        self.is_old = not any(self.has_own(sheet) for sheet in layout.SHEETS if sheet.is_later)
        self.tables = {sheet.table: self.table(sheet) for sheet in layout.SHEETS}
        cities = self.tables[Table.CITIES]
        names = CityNames(
            cities.read(row, columns_of(City)["name"], cities.kept(row))[0] for row in cities.rows
        )
        for table in self.tables.values():
            table.cities = names
        self.trips = group_rows(self.tables[Table.TRIPS])
        self.rule_rows: dict[str, int] = {}
        self.rules = self.read_rules()

    def labelled(self, label: str) -> Cell:
        cell, where = self.about.get(label, (BLANK, ""))
        if cell.fault:
            self.remarks.faults.append(Fault(where, cell.fault))
        return cell

    def require_timetable(self, mark: str | None) -> None:
        """The format stands both in a cell and in a property, because people and programs each drop one."""
        if (mark or "").startswith("relay-planner-schedule/") or (
            is_schedule(self.unused) and not any(is_title(title, layout.TRIPS.title) for title in self.unused)
        ):
            cause = tr(
                "this is a schedule workbook, made for printing; open the timetable that it was made from"
            )
            raise InputError(cause, self.path)
        for given in filter(None, (mark, self.labelled(layout.FORMAT_LABEL).text.lower())):
            require_format({"format": given}, layout.FORMAT, marked("timetable workbook"), self.path)

    def has_own(self, wanted: layout.Layout) -> bool:
        """Whether there is a sheet with its title and its headings."""
        remarks = Remarks()
        titles = (title for title in self.unused if is_title(title, wanted.title))
        tables = [SheetTable(title, wanted, self.unused[title], remarks) for title in titles]
        return any(table.columns for table in tables) and not remarks.faults

    def table(self, wanted: layout.Layout) -> SheetTable:
        own = tr(wanted.title)
        if wanted.is_later and self.is_old:
            return SheetTable(own, wanted, {}, self.remarks)
        titles = [title for title in self.unused if is_title(title, wanted.title)]
        if titles:
            # "Trips (2)" is a copy that someone keeps beside the sheet itself, and "Viagens" their own sheet.
            title = min(
                titles,
                key=lambda title: ((plain(title) == plain(wanted.title)) != self.is_english, len(title)),
            )
            return SheetTable(title, wanted, self.unused.pop(title), self.remarks, self.is_old)
        for meant in in_every_language(wanted.title):
            if match := closest(meant, self.unused, cutoff=0.75):
                cause = tr("unknown sheet; did you mean “{title}”?", title=meant)
                self.remarks.faults.append(Fault(sheet_place(match), cause))
                return SheetTable(own, wanted, {}, self.remarks)
        if wanted is layout.TRIPS:
            cause = tr(
                "this is not a timetable workbook: it has no sheet “{title}”; start from the template",
                title=own,
            )
            raise InputError(cause, self.path)
        if wanted is layout.RULE_SHEET:
            self.remarks.assume(own, tr("there is no such sheet, so every rule has its default"))
        elif not wanted.is_later:
            self.remarks.assume(own, tr("there is no such sheet, so it was taken as empty"))
        return SheetTable(own, wanted, {}, self.remarks)

    def problem(self, notify: Notify) -> Problem:
        (kept, own), rules = self.kept(), self.rules
        values: dict[str, Any] = {name: value for name, (value, _) in rules.items()}
        tables: dict[str, Any] = {
            sheet.table: self.records(record) for record, sheet in layout.PLAIN_SHEETS.items()
        }
        problem = Problem(
            name=unquote(self.labelled(layout.NAME_LABEL).text),
            rules=Rules(**values),
            trips=tuple(read_trip(self.tables[Table.TRIPS], rows) for rows in self.trips),
            extra=dict(kept.extra),
            unread=kept.unread | {name: text for name, (_, text) in rules.items() if text is not None},
            **tables,
            **own,
        )
        if self.remarks.faults:
            raise InputError(dict.fromkeys(self.remarks.faults), self.path)
        for title, grid in self.unused.items():
            if grid:
                self.remarks.assume(title, tr("it is not part of a timetable and was left out"))
        for notice in self.remarks.notices():
            notify(f"{self.path}: {notice}")
        return problem

    def kept(self) -> tuple[Kept, dict[str, Any]]:
        """What the first sheet keeps, and the problem's fields in it. Later cells hold more pins."""
        parts, values = [], dict[str, Any]()
        for cell, where in self.kept_cells:
            try:
                parts.append(Kept.from_cell(cell))
                more = parts[-1].values_for(Problem)
                values |= more | {"pins": (*values.get("pins", ()), *more.get("pins", ()))}
            except (ValueError, RecursionError):
                self.remarks.faults.append(Fault(where, cell.fault or tr(layout.KEPT_CHANGED)))
        return next(iter(parts), NOTHING), values

    def records(self, record: type[Record]) -> tuple[Record, ...]:
        table = self.tables[layout.PLAIN_SHEETS[record].table]
        return tuple(table.record_in(record, row) for row in table.rows)

    def read_rules(self) -> dict[str, Reading]:
        table, readings = self.tables[Table.RULES], {}
        by_words = {plain(words): rule for name, rule in RULES.items() for words in (name, *rule.labels)}
        for row in table.rows:
            column = "key" if table.cell(row, "key").text else "label"
            words, given = table.cell(row, column).text, table.cell(row, "value").text
            rule = by_words.get(plain(words))
            by_label = by_words.get(plain(table.cell(row, "label").text), rule)
            if rule is None:
                if given:
                    known = RULES if column == "key" else [rule.label for rule in RULES.values()]
                    table.refuse(
                        row, column, unknown(tr("rule"), words, known) if words else tr("the rule is missing")
                    )
            elif by_label is not rule:
                cause = tr(
                    "the key “{key}” belongs to “{rule}”, not to this row's rule", key=words, rule=rule.label
                )
                table.refuse(row, column, cause)
            elif (first := self.rule_rows.setdefault(rule.name, row)) != row:
                cause = tr("the rule “{rule}” is also in row {row}", rule=rule.label, row=first)
                table.refuse(row, column, cause)
            else:
                readings[rule.name] = table.read(row, layout.rule_column(rule.name), table.kept(row), "value")
                if not given and rule.default is not None:
                    table.remarks.assume(table.title, tr("blank values have their defaults"), rule.label)
        return readings

    def cell_of(self, place: Place) -> str:
        table = self.tables[place.table]
        if place.row is None:
            row = self.rule_rows.get(place.field or "")
            return table.where(row, "value") if row else sheet_place(table.title)
        if place.table is not Table.TRIPS:
            return table.where(table.rows[place.row], place.field)
        trip = self.trips[place.row]
        row = trip.row_of(place.field) if place.stop is None else trip.stops[place.stop]
        return table.where(row, "id" if place.field == "stops" else place.field)
