"""Everything that needs putting right: mistakes in the timetable, and what the plan leaves undone."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QSize, Qt, Signal
from PySide6.QtWidgets import QPushButton, QStackedLayout, QTreeView, QVBoxLayout, QWidget

from relay_planner.checking.report import Report
from relay_planner.language import (
    tr,
)
from relay_planner.model import edits
from relay_planner.model.warnings import find_warnings
from relay_planner.rules.catalogue import RULES
from relay_planner.ui.actions import literal
from relay_planner.ui.document import Document
from relay_planner.ui.editors.grid_model import ROOT, Index
from relay_planner.ui.editors.placing import edit_naming_cities
from relay_planner.ui.labels import plain_label
from relay_planner.ui.selection import Selection
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.values.clock import format_clock
from relay_planner.values.faults import Fault, Place, Table

_Role = Qt.ItemDataRole


@dataclass(frozen=True, slots=True)
class _Entry:
    """It leads to a `place` in the editors, or else to a trip, a driver and a leg in the chart."""

    where: str
    cause: str
    place: Place | None = None
    pick: tuple[str | None, str | None, int | None] = (None, None, None)


def _sentence(text: str) -> str:
    return text[:1].upper() + text[1:]


def _of_fault(fault: Fault) -> _Entry:
    place, where = fault.place, fault.where
    if place and place.table is Table.RULES and place.field in RULES:
        # The editor shows a rule's label, not its name in files.
        where = tr("Rule “{rule}”", rule=RULES[place.field].label)
    return _Entry(_sentence(where), _sentence(fault.cause), place)


def _of_plan(report: Report) -> Iterator[_Entry]:
    for broken in report.violations:
        where = (
            tr("Driver “{driver}”", driver=broken.driver)
            if broken.driver is not None
            else tr("Trip “{trip}”", trip=broken.trip)
        )
        yield _Entry(where, broken.message, pick=(broken.trip, broken.driver, broken.leg))
    for item in report.uncovered_stretches:
        leg = item.whole
        where = tr(
            "Trip “{trip}”, {time} {origin} → {destination}",
            trip=leg.trip,
            time=format_clock(leg.departure),
            origin=leg.origin,
            destination=leg.destination,
        )
        yield _Entry(
            where, tr("No driver. {reason}", reason=_sentence(item.reason)), pick=(leg.trip, None, leg.index)
        )


class _Entries(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.entries: list[_Entry] = []
        self._cell_size = QSize(0, parent.fontMetrics().height() + 8)

    def replace(self, entries: list[_Entry]) -> None:
        self.beginResetModel()
        self.entries = entries
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.entries)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 2

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        entry = self.entries[index.row()]
        if role == _Role.DisplayRole:
            return entry.cause if index.column() else entry.where
        if role == _Role.SizeHintRole:
            return self._cell_size
        if role == _Role.ToolTipRole:
            return plain_tooltip(f"{entry.where}\n{entry.cause}")
        if role == _Role.ForegroundRole and not index.column():
            return current_theme().error
        return None


class ProblemsPanel(QWidget):
    #: The Place of the mistake that was clicked.
    chosen = Signal(object)
    #: How many entries there now are.
    counted = Signal(int)

    def __init__(self, document: Document, selection: Selection) -> None:
        super().__init__()
        self._document, self._selection = document, selection
        self._model = _Entries(self)
        self._faults: list[_Entry] = []
        self._report: Report | None = None
        self.list = QTreeView(
            rootIsDecorated=False, uniformRowHeights=True, headerHidden=True, wordWrap=False
        )
        self.list.setAccessibleName(tr("Problems"))
        self.list.setModel(self._model)
        self.list.clicked.connect(self._go)
        self.list.activated.connect(self._go)
        self.add_cities = QPushButton()
        self.add_cities.hide()
        self.add_cities.clicked.connect(self._add_cities)
        self._all_well = plain_label(tr("Nothing needs putting right."))
        self._all_well.setAlignment(Qt.AlignmentFlag.AlignCenter)

        self.setFocusProxy(self.list)
        self._pages = QStackedLayout()
        self._pages.addWidget(self._all_well)
        self._pages.addWidget(self.list)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(self._pages, 1)
        layout.addWidget(self.add_cities, alignment=Qt.AlignmentFlag.AlignLeft)
        document.faults_changed.connect(self.refresh)
        document.result_changed.connect(self._follow_plan)

    @property
    def is_empty(self) -> bool:
        return not self._model.entries

    def refresh(self) -> None:
        problem, faults = self._document.problem, self._document.faults
        self._faults = [_of_fault(fault) for fault in (*faults, *find_warnings(problem))]
        missing = edits.missing_cities(problem) if faults else []
        self.add_cities.setVisible(bool(missing))
        if len(missing) == 1:
            self.add_cities.setText(literal(tr("Add “{city}” as a new city", city=missing[0][:40])))
        else:
            self.add_cities.setText(tr("Add the {count:,} unknown cities as new ones", count=len(missing)))
        self._show()

    def _follow_plan(self) -> None:
        document, result = self._document, self._document.result
        # What a running solve has yet to cover is no problem of the user's.
        report = result.report if result and document.is_checked else None
        if report is not self._report:
            self._report = report
            self._show()

    def _show(self) -> None:
        entries = [*self._faults, *(_of_plan(self._report) if self._report else ())]
        if entries == self._model.entries:
            return
        self._model.replace(entries)
        self._pages.setCurrentWidget(self.list if entries else self._all_well)
        widest = max((self.fontMetrics().horizontalAdvance(e.where) for e in entries[:100]), default=0)
        self.list.setColumnWidth(0, min(widest + 24, self.fontMetrics().averageCharWidth() * 55))
        self.counted.emit(len(entries))

    def _go(self, index: QModelIndex) -> None:
        entry = self._model.entries[index.row()]
        if entry.place:
            self.chosen.emit(entry.place)
        else:
            self._selection.select(*entry.pick)

    def _add_cities(self) -> None:
        self._document.typing_must_end.emit()
        problem = self._document.problem
        after = edits.add_cities(problem, edits.missing_cities(problem))
        edit_naming_cities(self._document, tr("add cities"), after, Place(Table.CITIES, len(problem.cities)))
