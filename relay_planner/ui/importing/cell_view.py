"""A sheet's cells as the file has them, with the table that is read from them marked."""

from collections.abc import Sequence
from itertools import islice
from typing import Any

from openpyxl.utils import get_column_letter
from PySide6.QtCore import QAbstractTableModel, QItemSelection, QItemSelectionModel, Qt
from PySide6.QtWidgets import QTableView, QWidget

from relay_planner.fileio.xlsx_reading import BLANK, Grid
from relay_planner.importing.sheets import Area, Block, Layout, Meaning
from relay_planner.importing.sheets.block import extent
from relay_planner.language import tr
from relay_planner.ui.editors.grid_model import ROOT, Index
from relay_planner.ui.theme import current_theme, plain_tooltip

_Role = Qt.ItemDataRole
#: ZZZ, the last that has letters.
_LAST_COLUMN = 18_278
_MEASURED_ROWS, _WIDEST = 30, 180


def is_turned(block: Block) -> bool:
    """Whether its rows have the meanings that columns usually have."""
    return block.layout is Layout.STOPS_DOWN


def column_name(number: int) -> str:
    return str(get_column_letter(number)) if number <= _LAST_COLUMN else str(number)


def _is_read(block: Block, row: int, column: int) -> bool:
    top, left, bottom, right = block.area
    meaning = block.meanings.get(row if is_turned(block) else column, Meaning.IGNORED)
    return top <= row <= bottom and left <= column <= right and meaning is not Meaning.IGNORED


class _Cells(QAbstractTableModel):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.grid: Grid = {}
        self.block: Block | None = None
        self.used: Sequence[Block] = ()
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
        words = meaning.label if meaning and meaning is not Meaning.IGNORED else ""
        return f"{column_name(section + 1)}\n{words}" if across else f"{section + 1}  {words}"

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        row, column = index.row() + 1, index.column() + 1
        if role in (_Role.DisplayRole, _Role.ToolTipRole):
            text = self.grid.get(row, {}).get(column, BLANK).text
            return text if role == _Role.DisplayRole else plain_tooltip(text)
        if role not in (_Role.ForegroundRole, _Role.BackgroundRole):
            return None
        block, theme = next((b for b in self.used if _is_read(b, row, column)), None), current_theme()
        if block is None:
            return theme.muted if role == _Role.ForegroundRole else theme.rule
        is_heading = (column if is_turned(block) else row) < block.body
        return theme.accent_fill if is_heading and role == _Role.BackgroundRole else None


class CellView(QTableView):
    def __init__(self) -> None:
        super().__init__(wordWrap=False)
        self.setTabKeyNavigation(False)
        self._cells = _Cells(self)
        self.setModel(self._cells)
        self.setAccessibleName(tr("The file's cells"))
        self.setSelectionMode(QTableView.SelectionMode.ContiguousSelection)
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 6)

    @property
    def selected_area(self) -> Area | None:
        ranges = self.selectionModel().selection()
        if ranges.isEmpty():
            return None
        first = ranges.first()
        return Area(first.top() + 1, first.left() + 1, first.bottom() + 1, first.right() + 1)

    def show_table(self, grid: Grid, block: Block | None, used: Sequence[Block]) -> None:
        """The headers give the meanings of `block`. Cells that no table of `used` reads are grey."""
        cells = self._cells
        cells.block, cells.used = block, used
        if grid is not cells.grid:
            cells.set_grid(grid)
        if grid:
            cells.headerDataChanged.emit(Qt.Orientation.Horizontal, 0, cells.columnCount() - 1)
            cells.headerDataChanged.emit(Qt.Orientation.Vertical, 0, cells.rowCount() - 1)
        self._fit_columns(block.area.top if block else 1)
        self.viewport().update()

    def _fit_columns(self, top: int) -> None:
        """To the table's first rows. A title above them would widen every column that it is merged over."""
        widths: dict[int, int] = {}
        for cells in islice((cells for row, cells in self._cells.grid.items() if row >= top), _MEASURED_ROWS):
            for at, cell in cells.items():
                widths[at] = max(widths.get(at, 0), self.fontMetrics().horizontalAdvance(cell.text[:40]) + 14)
        header = self.horizontalHeader()
        for column in range(header.count()):
            wanted = min(widths.get(column + 1, 0), _WIDEST)
            self.setColumnWidth(column, max(wanted, header.sectionSizeHint(column)))

    def go_to(self, area: Area) -> None:
        first = self._cells.index(area.top - 1, area.left - 1)
        last = self._cells.index(area.bottom - 1, area.right - 1)
        self.setCurrentIndex(first)
        self.selectionModel().select(
            QItemSelection(first, last), QItemSelectionModel.SelectionFlag.ClearAndSelect
        )
        self.scrollTo(first)
