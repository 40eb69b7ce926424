"""Reads a timetable workbook, and remembers the cell that each value came from."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any, TypeVar

from openpyxl.utils import get_column_letter

from relay_planner.files.disk import Notify
from relay_planner.files.feed.choices import Progress, no_progress
from relay_planner.files.schema import require_format
from relay_planner.files.timetable_workbook import layout
from relay_planner.files.timetable_workbook.kept import NOTHING, Kept, Reading
from relay_planner.files.timetable_workbook.kinds import rule_kind
from relay_planner.files.timetable_workbook.quoting import unquote
from relay_planner.files.timetable_workbook.table import Remarks, SheetTable, plain
from relay_planner.files.timetable_workbook.trip_rows import group_rows, read_trip
from relay_planner.files.xlsx_reading import BLANK, Cell, Grid, read_workbook
from relay_planner.model.faults import Fault, InputError, Place, Table, closest, unknown
from relay_planner.model.problem import City, Driver, Problem, Record, TravelTime
from relay_planner.model.rules import RULES, Rules

_R = TypeVar("_R", bound=Record)
_LABELS = (layout.NAME_LABEL, layout.FORMAT_LABEL, layout.KEPT.heading)
_RULES_BY_WORDS = {plain(words): rule for rule in RULES.values() for words in (rule.name, rule.label)}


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
    for row, cells in grid.items():
        columns = {plain(cell.text): column for column, cell in reversed(cells.items())}
        label = next((label for label in _LABELS if plain(label) in columns), None)
        if label and len(cells) > 1:
            at = columns[plain(label)]
            _, _, column = min((other < at, abs(other - at), other) for other in cells if other != at)
            yield label, (cells[column], f"sheet “{title}”, cell {get_column_letter(column)}{row}")


class _Reader:
    def __init__(self, path: Path, progress: Progress = no_progress) -> None:
        self.path = path
        self.remarks = Remarks()
        contents = read_workbook(path, progress)
        self.unused = dict(contents.sheets)
        start = next((title for title in self.unused if plain(title) == plain(layout.START_TITLE)), "")
        labelled = list(_labelled_cells(start, self.unused.pop(start, {})))
        self.about = dict(labelled)
        self.kept_cells = [found for label, found in labelled if label == layout.KEPT.heading]
        self.require_timetable(contents.format)
        self.tables = {
            Table.TRIPS: self.table(layout.TRIPS),
            Table.DRIVERS: self.table(layout.DRIVERS),
            Table.CITIES: self.table(layout.CITIES),
            Table.TRAVEL_TIMES: self.table(layout.TRAVEL_TIMES),
            Table.RULES: self.table(layout.RULE_SHEET),
        }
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
            {"Duties", "Crews"} <= self.unused.keys() and layout.TRIPS.title not in self.unused
        ):
            cause = "this is a schedule workbook, made for printing; open the timetable that it was made from"
            raise InputError(cause, self.path)
        for given in filter(None, (mark, self.labelled(layout.FORMAT_LABEL).text.lower())):
            require_format({"format": given}, layout.FORMAT, "timetable workbook", self.path)

    def table(self, wanted: layout.Layout) -> SheetTable:
        names = {plain(words) for words in (wanted.title, *wanted.aliases)}
        # "Trips (2)" is a copy that someone keeps beside the sheet itself.
        titles = sorted((title for title in self.unused if plain(title) in names), key=len)
        if titles:
            return SheetTable(titles[0], wanted, self.unused.pop(titles[0]), self.remarks)
        if match := closest(wanted.title, self.unused, cutoff=0.75):
            self.remarks.faults.append(
                Fault(f"sheet “{match}”", f"unknown sheet; did you mean “{wanted.title}”?")
            )
        elif wanted is layout.TRIPS:
            cause = (
                f"this is not a timetable workbook: it has no sheet “{wanted.title}”; start from the template"
            )
            raise InputError(cause, self.path)
        else:
            default = "every rule has its default" if wanted is layout.RULE_SHEET else "it was taken as empty"
            self.remarks.assume(wanted.title, f"there is no such sheet, so {default}")
        return SheetTable(wanted.title, wanted, {}, self.remarks)

    def problem(self, notify: Notify) -> Problem:
        (kept, own), rules = self.kept(), self.rules
        values: dict[str, Any] = {name: value for name, (value, _) in rules.items()}
        problem = Problem(
            name=unquote(self.labelled(layout.NAME_LABEL).text),
            rules=Rules(**values),
            cities=tuple(self.records(Table.CITIES, City)),
            travel_times=tuple(self.records(Table.TRAVEL_TIMES, TravelTime)),
            drivers=tuple(self.records(Table.DRIVERS, Driver)),
            trips=tuple(read_trip(self.tables[Table.TRIPS], rows) for rows in self.trips),
            extra=dict(kept.extra),
            unread=kept.unread | {name: text for name, (_, text) in rules.items() if text is not None},
            **own,
        )
        if self.remarks.faults:
            raise InputError(dict.fromkeys(self.remarks.faults), self.path)
        for title, grid in self.unused.items():
            if grid:
                self.remarks.assume(title, "it is not part of a timetable and was left out")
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
                self.remarks.faults.append(Fault(where, cell.fault or layout.KEPT_CHANGED))
        return next(iter(parts), NOTHING), values

    def records(self, part: Table, record: type[_R]) -> Iterator[_R]:
        table = self.tables[part]
        for row in table.rows:
            kept = table.kept(row)
            values = table.record(row, table.layout.fields, kept)
            try:
                values |= kept.values_for(record)
            except ValueError:
                table.refuse(row, layout.KEPT.field, layout.KEPT_CHANGED)
            yield record(**values)

    def read_rules(self) -> dict[str, Reading]:
        table, readings = self.tables[Table.RULES], {}
        for row in table.rows:
            column = "key" if table.cell(row, "key").text else "label"
            words, given = table.cell(row, column).text, table.cell(row, "value").text
            rule = _RULES_BY_WORDS.get(plain(words))
            by_label = _RULES_BY_WORDS.get(plain(table.cell(row, "label").text), rule)
            if rule is None:
                if given:
                    known = RULES if column == "key" else [rule.label for rule in RULES.values()]
                    table.refuse(
                        row, column, unknown("rule", words, known) if words else "the rule is missing"
                    )
            elif by_label is not rule:
                table.refuse(
                    row, column, f"the key “{words}” belongs to “{rule.label}”, not to this row's rule"
                )
            elif (first := self.rule_rows.setdefault(rule.name, row)) != row:
                table.refuse(row, column, f"the rule “{rule.label}” is also in row {first}")
            else:
                readings[rule.name] = table.read(row, "value", table.kept(row), rule_kind(rule))
                if not given and rule.default is not None:
                    table.remarks.assume(table.title, "blank values have their defaults", rule.label)
        return readings

    def cell_of(self, place: Place) -> str:
        table = self.tables[place.table]
        if place.row is None:
            row = self.rule_rows.get(place.field or "")
            return table.where(row, "value") if row else f"sheet “{table.title}”"
        if place.table is not Table.TRIPS:
            return table.where(table.rows[place.row], place.field)
        trip = self.trips[place.row]
        row = trip.row_of(place.field) if place.stop is None else trip.stops[place.stop]
        return table.where(row, "id" if place.field == "stops" else place.field)
