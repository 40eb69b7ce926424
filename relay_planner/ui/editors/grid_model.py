"""What a grid needs of its table: cells as text, and a way to write many of them in one undo step."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from PySide6.QtCore import QAbstractTableModel, QModelIndex, QPersistentModelIndex, Qt

from relay_planner.language import (
    tr,
)
from relay_planner.ui.document import Document
from relay_planner.ui.theme import plain_tooltip
from relay_planner.values.faults import Place
from relay_planner.values.numbers import format_yes_no

Index = QModelIndex | QPersistentModelIndex
#: The index that stands for the table as a whole.
ROOT = QModelIndex()
_Role = Qt.ItemDataRole
_READ_ONLY = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
_EDITABLE = _READ_ONLY | Qt.ItemFlag.ItemIsEditable
_CHECKABLE = _EDITABLE | Qt.ItemFlag.ItemIsUserCheckable


@dataclass(frozen=True, slots=True)
class Cell:
    """`text` is what was typed. Where there is none, an `estimate` or a `hint` may show in its place."""

    text: str = ""
    estimate: str = ""
    hint: str = ""
    fault: str = ""
    tip: str = ""
    checked: bool | None = None
    editable: bool = True
    bold: bool = False
    heading: bool = False
    #: A spreadsheet must not read it as a number, a time or a formula.
    is_text: bool = True


class GridModel(QAbstractTableModel):
    """Subclasses call `forget_cells` whenever what they show may have changed."""

    #: Marked texts.
    titles: Sequence[str]

    def __init__(self, document: Document) -> None:
        super().__init__(document)
        self.document = document
        self._cells: dict[tuple[int, int], Cell] = {}

    def make_cell(self, row: int, column: int) -> Cell:
        raise NotImplementedError

    def write(self, texts: Mapping[tuple[int, int], str], label: str = "") -> None:
        """Puts text in cells, by row and column. Without a label, it was typed in a single cell."""
        raise NotImplementedError

    def index_of(self, place: Place) -> QModelIndex:
        """An invalid index if the table does not show that place."""
        raise NotImplementedError

    def completions(self, column: int) -> Sequence[str]:
        return ()

    def cell(self, index: Index) -> Cell:
        key = index.row(), index.column()
        if key not in self._cells:
            self._cells[key] = self.make_cell(*key)
        return self._cells[key]

    def forget_cells(self) -> None:
        self._cells.clear()

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.titles)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        if orientation is Qt.Orientation.Horizontal and role == _Role.DisplayRole:
            return tr(self.titles[section])
        return None

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        cell = self.cell(index)
        return _READ_ONLY if not cell.editable else _EDITABLE if cell.checked is None else _CHECKABLE

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        if not index.isValid():
            return None
        cell = self.cell(index)
        if role == _Role.DisplayRole:
            return cell.text or cell.estimate
        if role == _Role.EditRole:
            return cell.text
        if role == _Role.ToolTipRole and (cell.fault or cell.tip):
            return plain_tooltip(cell.fault or cell.tip)
        if role == _Role.CheckStateRole and cell.checked is not None:
            return Qt.CheckState.Checked if cell.checked else Qt.CheckState.Unchecked
        return None

    def setData(self, index: Index, value: Any, role: int = _Role.EditRole) -> bool:
        if role == _Role.CheckStateRole:
            value = format_yes_no(Qt.CheckState(value) is Qt.CheckState.Checked)
        if value != self.cell(index).text:
            self.write({(index.row(), index.column()): value.strip()})
        return True
