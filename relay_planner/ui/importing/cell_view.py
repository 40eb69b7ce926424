"""A sheet's cells as the file has them, with the table that is read from them marked."""

from typing import Any

from openpyxl.utils import get_column_letter
from PySide6.QtCore import QAbstractTableModel, QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QTableView, QWidget

from relay_planner.files.sheets import Area, Block, Layout, Meaning
from relay_planner.files.sheets.block import extent
from relay_planner.files.xlsx_reading import BLANK, Grid
from relay_planner.ui.editors.grid_model import ROOT, Index
from relay_planner.ui.theme import current_theme, plain_tooltip

_Role = Qt.ItemDataRole
#: ZZZ, the last that has letters.
_LAST_COLUMN = 18_278


def is_turned(block: Block) -> bool:
    """Whether its rows have the meanings that columns usually have."""
    return block.layout is Layout.STOPS_DOWN


def column_name(number: int) -> str:
    return str(get_column_letter(number)) if number <= _LAST_COLUMN else str(number)


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.grid: Grid = {}
        self.block: Block | None = None
        self._size = Area(1, 1, 0, 0)

    def set_grid(self, grid: Grid) -> None:
        self.beginResetModel()
        self.grid, self._size = grid, extent(grid) if grid else Area(1, 1, 0, 0)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._size.bottom

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else self._size.right

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if role != _Role.DisplayRole:
            return None
        across, block = orientation is Qt.Orientation.Horizontal, self.block
        meaning = block.meanings.get(section + 1) if block and is_turned(block) != across else None
        words = "" if meaning in (None, Meaning.IGNORED) else str(meaning)
        return f"{column_name(section + 1)}\n{words}" if across else f"{section + 1}  {words}"

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = index.row() + 1, index.column() + 1
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            text = self.grid.get(row, {}).get(column, BLANK).text
            return text if role == _Role.DisplayRole else plain_tooltip(text)
        if role == _Role.ForegroundRole and not self._is_read(row, column):
            return current_theme().muted
        if role == _Role.BackgroundRole and self.block:
            if not self._is_read(row, column):
                return current_theme().rule
            if (column if is_turned(self.block) else row) < self.block.body:
                return current_theme().accent_fill
        return None

    def _is_read(self, row: int, column: int) -> bool:
        if (block := self.block) is None:
            return False
        meaning = block.meanings.get(row if is_turned(block) else column, Meaning.IGNORED)
        return block.area.top <= row <= block.area.bottom and (
            block.area.left <= column <= block.area.right and meaning is not Meaning.IGNORED
        )


class CellView(QTableView):
    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self._cells = _Cells(self)
        self.setModel(self._cells)
        self.setAccessibleName("The file's cells")
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)
        self.horizontalHeader().setResizeContentsPrecision(40)
        self.horizontalHeader().setMaximumSectionSize(220)

    @property
    def selected_area(self) -> Area | None:
        ranges = self.selectionModel().selection()
        if ranges.isEmpty():
            return None
        first = ranges.first()
        return Area(first.top() + 1, first.left() + 1, first.bottom() + 1, first.right() + 1)

    def show_table(self, grid: Grid, block: Block | None) -> None:
        cells = self._cells
        cells.block = block
        if grid is not cells.grid:
            cells.set_grid(grid)
        if grid:
            cells.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, cells.columnCount() - 1)
            cells.headerDataChanged.emit(Qt.Orientation.Vertical, 0, cells.rowCount() - 1)
        self.resizeColumnsToContents()
        self.viewport().update()

    def go_to(self, area: Area) -> None:
        first = self._cells.index(area.top - 1, area.left - 1)
        last = self._cells.index(area.bottom - 1, area.right - 1)
        self.setCurrentIndex(first)
        self.selectionModel().select(
            QItemSelection(first, last), QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        self.scrollTo(first)
