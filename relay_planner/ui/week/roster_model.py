"""The roster for a table view, which asks only for the cells in sight."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QObject, Qt

from relay_planner.checking.roster_report import DriverRoster
from relay_planner.language import marked, tr
from relay_planner.ui.editors.grid_model import ROOT, Index
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.values.clock import format_duration
from relay_planner.view_models.roster_table import RosterTable

_Role = Qt.ItemDataRole
#: The columns before the days.
SUMS = (marked("Work"), marked("Nights\naway"))


class RosterModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.table: RosterTable | None = None
        self.rows: list[DriverRoster] = []

    def show(self, table: RosterTable | None, rows: list[DriverRoster]) -> None:
        self.beginResetModel()
        self.table, self.rows = table, rows
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.rows)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() or self.table is None else len(SUMS) + len(self.table.report.days)

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if self.table is None or not index.isValid():
            return None
        one, day = self.rows[index.row()], index.column() - len(SUMS)
        if role == _Role.DisplayRole:
            if day >= 0:
                return self.table.cell(one, day).title
            return str(one.nights_away) if index.column() else format_duration(one.work)
        if role in (_Role.ToolTipRole, _Role.AccessibleTextRole):
            about = self.table.about_cell(one, day) if day >= 0 else self.table.about_driver(one)
            return plain_tooltip(about) if role == _Role.ToolTipRole else about
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if (table := self.table) is None:
            return None
        if orientation is Qt.Orientation.Vertical:
            one = self.rows[section]
            if role == _Role.DisplayRole:
                return one.driver.label
            return plain_tooltip(table.about_driver(one)) if role == _Role.ToolTipRole else None
        if (day := section - len(SUMS)) < 0:
            return tr(SUMS[section]) if role == _Role.DisplayRole else None
        if role == _Role.DisplayRole:
            return "\n".join(table.day_heading(day))
        if role == _Role.ForegroundRole and table.is_flawed(day):
            return current_theme().error
        return plain_tooltip(table.about_day(day)) if role == _Role.ToolTipRole else None
