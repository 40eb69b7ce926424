"""A sheet of records as a grid, sorted and filtered, with a blank last row for a new record."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from typing import Any

from PySide6.QtCore import QModelIndex, Qt

from relay_planner.language import (
    marked,
    tr,
    tr_as,
)
from relay_planner.model.columns import CityNames
from relay_planner.model.edits import follow_typed_cities
from relay_planner.model.kinds import CITY, CONTRACT, LINE, RULE, SKILLS, TIME, YES_NO, Kind
from relay_planner.model.travel import Travel
from relay_planner.rules.catalogue import RULES
from relay_planner.ui.document import Document
from relay_planner.ui.editors.grid_model import ROOT, Cell, GridModel, Index
from relay_planner.ui.editors.placing import edit_naming_cities
from relay_planner.ui.editors.sheet import Sheet
from relay_planner.ui.theme import plain_tooltip
from relay_planner.values.faults import Place, fold
from relay_planner.view_models.order import natural_key

#: Marks an estimated time. It is read back as “not given”, so estimates survive copy and paste.
ESTIMATE = "~"


def _natural(value: Any) -> Any:
    return natural_key(value) if isinstance(value, str) else value


class SheetModel(GridModel):
    """Sorting and filtering change only the view, and never move or hide a row that is being typed in."""

    def __init__(self, document: Document, sheet: Sheet) -> None:
        super().__init__(document)
        self.sheet = sheet
        self.titles = [column.title for column in sheet.columns]
        self._problem = document.problem
        self._records = sheet.records(self._problem)
        self._travel = Travel(self._problem)
        #: For each row on screen but the blank one, its row in the sheet.
        self.order = list(range(len(self._records)))
        self._row_count = len(self.order) + sheet.takes_rows
        self._faults: dict[tuple[int, int], str] = {}
        self._words: list[str] = []
        self._sort_column, self._descending = -1, False
        document.replaced.connect(self._start_over)
        document.problem_changed.connect(self._follow_problem)
        document.faults_changed.connect(self._mark_faults)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._row_count

    def headerData(
        self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole
    ) -> Any:
        if orientation is Qt.Orientation.Vertical and role == Qt.ItemDataRole.DisplayRole:
            return str(self.order[section] + 1) if section < len(self.order) else "+"
        if orientation is Qt.Orientation.Horizontal and role == Qt.ItemDataRole.ToolTipRole:
            hint = self.sheet.columns[section].hint
            return plain_tooltip(tr(hint)) if hint else None
        return super().headerData(section, orientation, role)

    def sheet_row(self, row: int) -> int | None:
        """None for the blank row."""
        return self.order[row] if 0 <= row < len(self.order) else None

    def make_cell(self, row: int, column: int) -> Cell:
        spec, source = self.sheet.columns[column], self.sheet_row(row)
        if source is None:
            return Cell(hint=tr_as("row", "new…") if column == 0 else "")
        record = self._records[source]
        text, estimate, checked = spec.text(record), "", None
        if spec.kind is YES_NO:
            checked = getattr(record, spec.field) and spec.field not in record.unread
        if not text and spec.kind is TIME:
            time = self.sheet.value(self._problem, source, spec, self._travel)
            estimate = "" if time is None else ESTIMATE + TIME.show(time)
        return Cell(
            text,
            estimate,
            fault=self._faults.get((source, column), ""),
            tip=tr("Estimated. Type a time to fix it.")
            if estimate
            else text
            if len(text) > spec.width
            else "",
            checked=checked,
            is_text=spec.kind.is_text,
        )

    def completions(self, column: int) -> Sequence[str]:
        problem, kind = self._problem, self.sheet.columns[column].kind
        names: dict[Kind, Iterable[str]] = {
            CITY: (city.name for city in problem.cities),
            CONTRACT: (term.contract for term in problem.contracts),
            LINE: (trip.line for trip in problem.trips),
            RULE: (rule.full_label for rule in RULES.values() if not rule.is_shared),
            SKILLS: (skill for trip in problem.trips for skill in trip.needs),
        }
        return sorted(set(names.get(kind, ())), key=fold)

    def index_of(self, place: Place) -> QModelIndex:
        found = self.sheet.locate(self._problem, place)
        if found is None or found[0] not in self.order:
            return QModelIndex()
        return self.index(self.order.index(found[0]), found[1])

    def write(self, texts: Mapping[tuple[int, int], str], label: str = "") -> None:
        """Rows past the last become new records."""
        sheet, before, shown = self.sheet, self._problem, len(self.order)
        texts = {(row, column): text for (row, column), text in texts.items() if text or row < shown}
        if not texts or not sheet.takes_rows:
            return
        new_rows = sorted({row for row, _ in texts if row >= shown})
        records = [*self._records, *sheet.as_new(before, [sheet.blank] * len(new_rows))]
        sources = dict(enumerate(self.order)) | {r: len(self._records) + n for n, r in enumerate(new_rows)}
        (row, column), text = next(iter(texts.items()))
        first = sheet.columns[column]
        place = sheet.place(sources[row], first)
        if len(texts) == 1 and not new_rows and (edit := sheet.retype(before, sources[row], first, text)):
            edit_naming_cities(self.document, *edit, place)
            return
        cities = CityNames(city.name for city in before.cities)
        for (row, column), text in texts.items():
            spec, source = sheet.columns[column], sources[row]
            is_estimate = spec.kind is TIME and text.startswith(ESTIMATE)
            records[source] = spec.write(records[source], "" if is_estimate else text, cities)
        after = sheet.with_records(before, records)
        if any(sheet.columns[column].kind is CITY for _, column in texts):
            after = follow_typed_cities(before, after)
        label = label or tr(
            marked("add {records}") if new_rows else marked("edit {records}"), records=tr(sheet.noun)
        )
        edit_naming_cities(self.document, label, after, place)

    def insert_above(self, rows: Collection[int]) -> Place:
        """Inserts as many new records as there are rows. Returns the place of the first."""
        at = self.sheet_row(min(rows))
        return self._add(
            marked("insert {records}"),
            len(self._records) if at is None else at,
            [self.sheet.blank] * len(rows),
        )

    def duplicate(self, rows: Collection[int]) -> Place | None:
        """Returns the place of the first copy."""
        if sources := self._sources(rows):
            return self._add(
                marked("duplicate {records}"), max(sources) + 1, [self._records[source] for source in sources]
            )
        return None

    def delete(self, rows: Collection[int]) -> None:
        if gone := set(self._sources(rows)):
            kept = [record for source, record in enumerate(self._records) if source not in gone]
            self._replace(marked("delete {records}"), len(gone), min(gone), kept)

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        """Column -1 is the order of the file."""
        self._sort_column, self._descending = column, order is Qt.SortOrder.DescendingOrder
        self._show(self._arranged())

    def set_filter(self, text: str) -> None:
        """Keeps the rows that hold every word, in any case and with any accents."""
        self._words = fold(text).split()
        self._show(self._arranged())

    def set_sheet(self, sheet: Sheet) -> None:
        """Shows another sheet that has the same columns."""
        self.sheet = sheet
        self._start_over()
        self._mark_faults()

    def _sources(self, rows: Collection[int]) -> list[int]:
        return [self.order[row] for row in sorted(rows) if row < len(self.order)]

    def _add(self, verb: str, at: int, records: Sequence[Any]) -> Place:
        new = self.sheet.as_new(self._problem, records)
        return self._replace(verb, len(new), at, [*self._records[:at], *new, *self._records[at:]])

    def _replace(self, verb: str, number: int, at: int, records: Sequence[Any]) -> Place:
        sheet = self.sheet
        place = sheet.place(at, sheet.columns[0])
        label = tr(verb, records=sheet.count(number))
        self.document.edit(label, sheet.with_records(self._problem, records), place)
        return place

    def _read_problem(self) -> None:
        self._problem = self.document.problem
        self._records = self.sheet.records(self._problem)
        self._travel = Travel(self._problem)

    def _start_over(self) -> None:
        self.beginResetModel()
        self._read_problem()
        self._faults = {}
        self.order = self._arranged()
        self._row_count = len(self.order) + self.sheet.takes_rows
        self.forget_cells()
        self.endResetModel()

    def _follow_problem(self) -> None:
        old = self._records
        self._read_problem()
        new = self._records
        if len(new) >= len(old) and (len(new) == len(old) or new[: len(old)] == old):
            self._show(self.order + list(range(len(old), len(new))))
        else:
            hidden = set(map(id, old)) - {id(old[source]) for source in self.order}
            self._show(self._sorted([row for row, record in enumerate(new) if id(record) not in hidden]))

    def _arranged(self) -> list[int]:
        def matches(record: Any) -> bool:
            text = fold(" ".join(column.text(record) for column in self.sheet.columns))
            return all(word in text for word in self._words)

        return self._sorted([row for row, r in enumerate(self._records) if not self._words or matches(r)])

    def _sorted(self, rows: list[int]) -> list[int]:
        if self._sort_column < 0:
            return rows
        column = self.sheet.columns[self._sort_column]
        keys = {row: _natural(self.sheet.value(self._problem, row, column, self._travel)) for row in rows}
        filled = [row for row in rows if keys[row] not in (None, "")]
        empty = [row for row in rows if keys[row] in (None, "")]
        return sorted(filled, key=keys.__getitem__, reverse=self._descending) + empty

    def _show(self, order: list[int]) -> None:
        """Rows come and go at the end, so that the cursor and the scroll position stay where they are."""
        old, new = self._row_count, len(order) + self.sheet.takes_rows
        self.order = order
        self.forget_cells()
        if new > old:
            self.beginInsertRows(ROOT, old, new - 1)
            self._row_count = new
            self.endInsertRows()
        elif new < old:
            self.beginRemoveRows(ROOT, new, old - 1)
            self._row_count = new
            self.endRemoveRows()
        if new:
            self.dataChanged.emit(self.index(0, 0), self.index(new - 1, len(self.titles) - 1))
            self.headerDataChanged.emit(Qt.Orientation.Vertical, 0, new - 1)

    def _mark_faults(self) -> None:
        self._faults = {}
        for fault in self.document.faults:
            if fault.place and (cell := self.sheet.locate(self._problem, fault.place)):
                self._faults.setdefault(cell, str(fault))
        self.forget_cells()
