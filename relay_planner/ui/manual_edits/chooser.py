"""The list of drivers to give a piece to, or to swap with."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QObject, QSize, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import (
    QApplication,
    QDialog,
    QDialogButtonBox,
    QLineEdit,
    QTreeView,
    QVBoxLayout,
    QWidget,
)

from relay_planner.language import (
    marked,
    tr,
    tr_count,
)
from relay_planner.planning.manual_edits.options import Options
from relay_planner.planning.manual_edits.wording import consequence, describe_legs, format_change
from relay_planner.ui.editors.grid_model import ROOT, Index
from relay_planner.ui.labels import plain_label
from relay_planner.ui.manual_edits.marks import colour_of
from relay_planner.ui.sizing import resize_within_screen
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.values.faults import fold
from relay_planner.values.records import Driver

_Role = Qt.ItemDataRole
_COLUMNS = marked("Driver"), marked("Home"), marked("Today"), marked("Cost"), marked("Rules")
_COST, _RULES = 3, 4
_WIDEST_COLUMN, _PADDING = 170, 12
#: Wide enough for most reasons to be read whole.
_SIZE = QSize(1240, 440)
_ON_DUTY, _OFF, _IDLE = marked("on duty", "today"), marked("off", "today"), marked("idle", "today")
_LIST_KEYS = Qt.Key.Key_Up, Qt.Key.Key_Down, Qt.Key.Key_PageUp, Qt.Key.Key_PageDown


class _Takers(QAbstractTableModel):
    """Those who cannot take the piece legally are judged only as they scroll into view."""

    def __init__(self, parent: QWidget, options: Options) -> None:
        super().__init__(parent)
        self._options, drivers = options, options.moves.drivers
        ids = dict.fromkeys([*(o.taker for o in options.legal if o.taker is not None), *drivers])
        self._all = [drivers[id] for id in ids if id != options.piece.driver]
        self.drivers: list[Driver] = self._all

    def search(self, text: str) -> None:
        """A driver with exactly that id comes first."""
        wanted = fold(text)
        self.beginResetModel()
        found = (driver for driver in self._all if wanted in fold(f"{driver.label} {driver.home}"))
        self.drivers = sorted(found, key=lambda driver: fold(driver.id) != wanted)
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.drivers)

    def columnCount(self, parent: Index = ROOT) -> int:
        return len(_COLUMNS)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = _Role.DisplayRole) -> Any:
        return tr(_COLUMNS[section]) if role == _Role.DisplayRole else None

    def data(self, index: Index, role: int = _Role.DisplayRole) -> Any:
        driver, column = self.drivers[index.row()], index.column()
        if role == _Role.ToolTipRole:
            return plain_tooltip(self.verdict(index.row()) if column == _RULES else self.data(index))
        if role == _Role.ForegroundRole and column == _RULES and (option := self._options.of(driver.id)):
            return colour_of(current_theme(), option)
        if role != _Role.DisplayRole:
            return None
        if column < _COST:
            today = _ON_DUTY if self._options.moves.duty(driver.id) else _OFF if driver.off else _IDLE
            return (driver.label, driver.home, tr(today))[column]
        option = self._options.of(driver.id)
        if column == _COST:
            return format_change(option.outcome.cost) if option else ""
        # The reason alone, so that there is room to read it.
        return option.obstacles[0].message if option and option.obstacles else self.verdict(index.row())

    def verdict(self, row: int) -> str:
        option = self._options.of(self.drivers[row].id)
        return consequence(option) if option else tr("Nothing would change.")


class Chooser(QDialog):
    def __init__(self, parent: QWidget, options: Options) -> None:
        super().__init__(parent)
        moves, piece = options.moves, options.piece
        self.setWindowTitle(tr("Swap the rest of the duty") if options.swap else tr("Move to another driver"))
        legs = piece.legs
        if options.swap and piece.driver is not None:
            legs = moves.duty(piece.driver)[moves.duty(piece.driver).index(legs[0]) :]
        able = tr_count(
            "{count:,} driver could take this within the rules.",
            "{count:,} drivers could take this within the rules.",
            len(options.legal),
        )
        self.model = _Takers(self, options)
        self.search = QLineEdit(placeholderText=tr("Find a driver or a home city"), clearButtonEnabled=True)
        self.list = QTreeView(rootIsDecorated=False, uniformRowHeights=True, wordWrap=False)
        self.list.setAccessibleName(tr("Drivers"))
        self.list.setModel(self.model)
        self._fit_columns(self.model.drivers)
        self.detail = plain_label()
        self.detail.setMinimumHeight(2 * self.fontMetrics().lineSpacing())
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton(
            tr("Swap") if options.swap else tr("Move"), QDialogButtonBox.ButtonRole.AcceptRole
        )
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(describe_legs([moves.leg(item) for item in legs]), bold=True))
        layout.addWidget(
            plain_label(able if options.legal else tr("Nobody could take this within the rules."))
        )
        for widget in (self.search, self.list, self.detail, buttons):
            layout.addWidget(widget)
        self.go.setDefault(True)
        self.search.setFocus()
        resize_within_screen(self, _SIZE)

        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        self.list.doubleClicked.connect(self.accept)
        self.list.selectionModel().currentChanged.connect(self._follow_list)
        self.search.textChanged.connect(self._find)
        self.search.installEventFilter(self)
        # Enter must not make an illegal edit that nobody chose.
        if options.legal:
            self.list.setCurrentIndex(self.model.index(0, 0))
        self._follow_list()

    @property
    def taker(self) -> str | None:
        index = self.list.currentIndex()
        return self.model.drivers[index.row()].id if index.isValid() else None

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if (
            isinstance(event, QKeyEvent)
            and event.type() == QEvent.Type.KeyPress
            and event.key() in _LIST_KEYS
        ):
            QApplication.sendEvent(self.list, event)
            return True
        return False

    def _fit_columns(self, drivers: list[Driver]) -> None:
        """Not by Qt, which would judge a thousand drivers to measure their costs."""
        advance = self.list.fontMetrics().horizontalAdvance
        texts = (
            [driver.label for driver in drivers],
            [driver.home for driver in drivers],
            [tr(_ON_DUTY), tr(_OFF), tr(_IDLE)],
            [format_change(0), format_change(10_000)],
        )
        for column, cells in enumerate(texts):
            widest = max(map(advance, {tr(_COLUMNS[column]), *cells}))
            self.list.setColumnWidth(column, min(widest, _WIDEST_COLUMN) + _PADDING)

    def _find(self, text: str) -> None:
        self.model.search(text)
        self.list.setCurrentIndex(self.model.index(0, 0))
        self._follow_list()

    def _follow_list(self) -> None:
        self.go.setEnabled(self.taker is not None)
        self.detail.setText("" if self.taker is None else self.model.verdict(self.list.currentIndex().row()))


def choose_taker(parent: QWidget, options: Options) -> str | None:
    """None if the user cancels."""
    dialog = Chooser(parent.window(), options)
    accepted = dialog.exec() == QDialog.DialogCode.Accepted
    dialog.deleteLater()
    return dialog.taker if accepted else None
