"""A table that is worked like a spreadsheet: its keys, its clipboard and its row commands."""

from collections.abc import Callable

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, Qt, Signal
from PySide6.QtGui import QAction, QGuiApplication, QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QHeaderView, QLineEdit, QTableView

from relay_planner.language import (
    in_every_language,
    tr,
    tr_count,
)
from relay_planner.model.kinds import CITY
from relay_planner.ui.actions import Keys, make_action
from relay_planner.ui.editors import clipboard
from relay_planner.ui.editors.cell_delegate import CellDelegate
from relay_planner.ui.editors.grid_model import GridModel
from relay_planner.ui.editors.sheet_model import SheetModel
from relay_planner.values.faults import Place, fold

_Key = Qt.Key
_LONGEST_ID, _WIDEST_CITY = 20, 16
_INSERT_KEYS = ["Ctrl++", "Ins"]  # untranslated
#: Where each key goes with Ctrl, down and across: 1 to the end, -1 to the start.
_EDGES: dict[int, tuple[int, int]] = {
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
    _Key.Key_Home: (-1, -1),
    _Key.Key_End: (1, 1),
}


class Grid(QTableView):
    #: A sentence about something that a command left undone.
    remarked = Signal(str)

    def __init__(self, model: GridModel, name: str) -> None:
        super().__init__()
        self.cells = model
        self.setModel(model)
        self.setAccessibleName(name)
        # The delegate rules the cells. The style's lines vanish in the dark theme, and a style sheet
        # would keep its colours when the theme changes.
        self.setShowGrid(False)
        self._delegate = CellDelegate(model, self)
        self._delegate.left_by.connect(self.keyPressEvent)
        self.setItemDelegate(self._delegate)
        #: The column in which a run of Tabs began, and to which Enter returns.
        self._run_start: int | None = None
        trigger = QTableView.EditTrigger
        self.setEditTriggers(trigger.AnyKeyPressed | trigger.DoubleClicked | trigger.EditKeyPressed)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        self.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        self.horizontalHeader().setDefaultAlignment(
            Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
        )
        self.horizontalHeader().setStretchLastSection(True)
        # Highlighting asks about every selected cell of a row or column each time its header is painted.
        for header in (self.horizontalHeader(), self.verticalHeader()):
            header.setHighlightSections(False)
        self.add_command(tr("Cu&t"), self.cut, "Ctrl+X")
        self.add_command(tr("&Copy"), self.copy, "Ctrl+C")
        self.add_command(tr("&Paste"), self.paste, "Ctrl+V")
        self.add_command(tr("C&lear"), self.clear_cells, ["Del", "Backspace"])  # untranslated
        self.add_command(tr("&Fill down"), self.fill_down, "Ctrl+D")
        model.document.typing_must_end.connect(self.end_typing)
        model.document.faults_changed.connect(self.viewport().update)

    def add_command(self, text: str, run: Callable[[], object], keys: Keys = (), icon: str = "") -> QAction:
        """A command for the context menu and the Edit menu. Its keys work while this grid has the focus."""
        action = make_action(self, text, self.end_typing, keys, icon)
        action.triggered.connect(lambda: run())
        action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
        self.addAction(action)
        return action

    def add_separator(self) -> None:
        separator = QAction(self)
        separator.setSeparator(True)
        self.addAction(separator)

    def set_width(self, column: int, digits: int) -> None:
        self.setColumnWidth(column, self.fontMetrics().horizontalAdvance("0" * digits) + 10)

    def go_to(self, index: QModelIndex) -> None:
        if index.isValid():
            self.selectionModel().setCurrentIndex(index, QItemSelectionModel.SelectionFlag.ClearAndSelect)
            self.scrollTo(index)

    def reveal(self, place: Place) -> bool:
        """Puts the cursor on a place. Returns whether this grid shows it."""
        index = self.cells.index_of(place)
        self.go_to(index)
        return index.isValid()

    def end_typing(self) -> None:
        editor = self.indexWidget(self.currentIndex())
        if isinstance(editor, QLineEdit):
            self._delegate.finish(editor)

    def selected_cells(self) -> list[tuple[int, int]]:
        """Rows and columns in reading order. With nothing selected, the cursor's."""
        cells = {
            (row, column)
            for block in self.selectionModel().selection().toList()
            for row in range(block.top(), block.bottom() + 1)
            for column in range(block.left(), block.right() + 1)
        }
        cursor = self.currentIndex()
        return sorted(cells) or ([(cursor.row(), cursor.column())] if cursor.isValid() else [])

    def copy(self) -> None:
        if cells := self.selected_cells():
            rows, columns = (sorted(set(part)) for part in zip(*cells, strict=True))
            block = [[self.cells.make_cell(row, column) for column in columns] for row in rows]
            QGuiApplication.clipboard().setMimeData(clipboard.to_mime(block))

    def cut(self) -> None:
        self.copy()
        self.cells.write(dict.fromkeys(self.selected_cells(), ""), tr("cut"))

    def clear_cells(self) -> None:
        self.cells.write(dict.fromkeys(self.selected_cells(), ""), tr("clear cells"))

    def fill_down(self) -> None:
        """Copies the top of the selection down it, or the row above into a selection of one row."""
        cells = self.selected_cells()
        if cells and (top := cells[0][0] - (cells[0][0] == cells[-1][0])) >= 0:
            texts = {(row, column): self.cells.make_cell(top, column).text for row, column in cells}
            self.cells.write(texts, tr("fill down"))

    def paste(self) -> None:
        """One value fills the selection. A range starts at its first cell, less any row of our titles."""
        rows = clipboard.from_text(QGuiApplication.clipboard().text())
        cells = self.selected_cells() or [(self.cells.rowCount() - 1, 0)]
        top, left = cells[0]
        titles = [set(map(fold, in_every_language(title))) for title in self.cells.titles[left:]]
        if len(rows) > 1 and all(fold(text) in title for text, title in zip(rows[0], titles, strict=False)):
            del rows[0]
        if len(rows) == 1 and len(rows[0]) == 1:
            texts = dict.fromkeys(cells, rows[0][0])
        else:
            texts = {
                (top + down, left + across): text
                for down, row in enumerate(rows)
                for across, text in enumerate(row[: len(titles)])
            }
        self.cells.write(texts, tr("paste"))
        if lost := sum(bool(text) for row in rows for text in row[len(titles) :]):
            self.remarked.emit(
                tr_count(
                    "Left out of the paste: {count:,} cell beyond the last column.",
                    "Left out of the paste: {count:,} cells beyond the last column.",
                    lost,
                )
            )

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cursor, key = self.currentIndex(), event.key()
        if key in (_Key.Key_Return, _Key.Key_Enter):
            step = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            column = cursor.column() if self._run_start is None else self._run_start
            self._run_start = None
            self.go_to(self.cells.index(cursor.row() + step, column))
            return
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier and key in _EDGES:
            self._jump(*_EDGES[key], extend=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))
            return
        if key == _Key.Key_Tab and cursor.column() == self.cells.columnCount() - 1:
            self._run_start = None
        elif key == _Key.Key_Tab and self._run_start is None:
            self._run_start = cursor.column()
        elif key in (_Key.Key_Up, _Key.Key_Down, _Key.Key_Left, _Key.Key_Right):
            self._run_start = None
        super().keyPressEvent(event)

    def _jump(self, down: int, across: int, *, extend: bool) -> None:
        """Qt would move the cursor without the selection, and the next paste would land out of sight."""
        cursor, cells = self.currentIndex(), self.cells
        row = (cursor.row(), cells.rowCount() - 1, 0)[down]
        column = (cursor.column(), cells.columnCount() - 1, 0)[across]
        self._run_start = None
        self.go_to(cells.index(row, column))
        if extend:
            block = QItemSelection(cursor, self.currentIndex())
            self.selectionModel().select(block, QItemSelectionModel.SelectionFlag.ClearAndSelect)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._run_start = None
        super().mousePressEvent(event)


class SheetGrid(Grid):
    """A grid whose rows are records, which can be added, taken out and sorted."""

    #: The row in the sheet that the user went to. Getting the focus is not going anywhere.
    picked = Signal(int)

    def __init__(self, model: SheetModel) -> None:
        super().__init__(model, tr(model.sheet.title))
        self.rows = model
        self.setWordWrap(False)
        numbers = self.verticalHeader()
        numbers.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        numbers.setDefaultSectionSize(self.fontMetrics().height() + 9)
        numbers.setDefaultAlignment(Qt.AlignmentFlag.AlignCenter)
        numbers.setMinimumWidth(self.fontMetrics().horizontalAdvance("000") + 6)
        self._fit_columns()
        model.document.replaced.connect(self._fit_columns)
        model.document.imported.connect(self._fit_columns)
        self.selectionModel().selectionChanged.connect(self._pick)
        self.pressed.connect(self._pick)
        if model.sheet.sortable:
            self.horizontalHeader().setSortIndicatorClearable(True)
            self.horizontalHeader().sectionPressed.connect(self.end_typing)
            self._unsort()
            self.setSortingEnabled(True)
            model.document.replaced.connect(self._unsort)
        self.add_separator()
        self.row_commands = [
            self.add_command(tr("&Insert row"), self._insert, _INSERT_KEYS, "insert"),
            self.add_command(tr("D&uplicate row"), self._duplicate, "Ctrl+Shift+D", "duplicate"),
            self.add_command(tr("&Delete row"), self._delete, ["Ctrl+-", "Ctrl+Del"], "delete"),
        ]

    @property
    def current_row(self) -> int | None:
        """The cursor's row in the sheet."""
        return self.rows.sheet_row(self.currentIndex().row())

    def clear_cells(self) -> None:
        """Clearing whole rows would leave nothing but faults, so it deletes them."""
        if len(self.selected_cells()) == len(self._selected_rows()) * self.rows.columnCount():
            self._delete()
        else:
            super().clear_cells()

    def _pick(self) -> None:
        if (row := self.current_row) is not None:
            self.picked.emit(row)

    def _fit_columns(self) -> None:
        """Each fits its title and most cities. The first fits its ids, which look alike when cut short."""
        sheet, advance = self.rows.sheet, self.fontMetrics().horizontalAdvance
        names = (advance(city.name) for city in self.rows.document.problem.cities)
        most = advance("0" * _WIDEST_CITY)
        city = max((width for width in names if width <= most), default=0) + 8
        for index, column in enumerate(sheet.columns):
            self.set_width(index, column.width)
            title = self.horizontalHeader().fontMetrics().horizontalAdvance(tr(column.title)) + 12
            self.setColumnWidth(index, max(self.columnWidth(index), title, city * (column.kind is CITY)))
        texts = map(sheet.columns[0].text, sheet.records(self.rows.document.problem))
        longest = max(texts, key=len, default="")[:_LONGEST_ID]
        self.setColumnWidth(0, max(self.columnWidth(0), advance(longest) + 14))

    def _unsort(self) -> None:
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)

    def _selected_rows(self) -> set[int]:
        return {row for row, _ in self.selected_cells()}

    def _insert(self) -> None:
        if self.rows.sheet.takes_rows:
            self.reveal(self.rows.insert_above(self._selected_rows() or {len(self.rows.order)}))
            self.setFocus()

    def _duplicate(self) -> None:
        if place := self.rows.duplicate(self._selected_rows()):
            self.reveal(place)

    def _delete(self) -> None:
        if rows := self._selected_rows():
            column = max(0, self.currentIndex().column())
            self.rows.delete(rows)
            self.go_to(self.rows.index(min(*rows, self.rows.rowCount() - 1), column))
