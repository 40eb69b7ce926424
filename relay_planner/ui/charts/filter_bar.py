"""The views' filter: a search field and one button, which say how much is hidden while anything is."""

from collections.abc import Iterable

from PySide6.QtCore import QEvent, QPoint, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPalette
from PySide6.QtWidgets import (
    QCheckBox,
    QComboBox,
    QFormLayout,
    QFrame,
    QHBoxLayout,
    QLabel,
    QLineEdit,
    QToolButton,
    QWidget,
)

from relay_planner.language import (
    tr,
    tr_as,
)
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.values.faults import fold
from relay_planner.view_models.filtering import Filter, Shown
from relay_planner.view_models.index import PlanIndex


def _offer(box: QComboBox, names: Iterable[str]) -> None:
    """Keeps the choice, even where the plan no longer has it."""
    chosen = box.currentData()
    with QSignalBlocker(box):
        box.clear()
        box.addItem(tr_as("home or line", "Any"))
        for name in dict.fromkeys([*names, *([] if chosen is None else [chosen])]):
            box.addItem(name, name)
        box.setCurrentIndex(0 if chosen is None else box.findData(chosen))


class FilterBar(QWidget):
    changed = Signal()

    def __init__(self) -> None:
        super().__init__()
        self._index: PlanIndex | None = None
        self.summary = QLabel(textFormat=Qt.TextFormat.PlainText)
        self.clear_button, self.button = QToolButton(autoRaise=True), QToolButton(autoRaise=True)
        self.clear_button.setText(tr("Clear"))
        self.clear_button.setToolTip(tr("Show the whole plan again"))
        self.button.setToolTip(tr("Filter by home city, line, overnights or overtime"))
        self.search = QLineEdit(placeholderText=tr("Search the plan"))
        self.search.setAccessibleName(tr("Search the plan"))
        self.search.setToolTip(tr("Show only these drivers, trips, lines or cities"))
        self.search.setFixedWidth(self.fontMetrics().horizontalAdvance(self.search.placeholderText()) + 24)
        row = QHBoxLayout(self)
        row.setContentsMargins(0, 0, 2, 1)
        row.setSpacing(4)
        for widget in (self.summary, self.clear_button, self.search, self.button):
            row.addWidget(widget)

        self.popup = QFrame(self, Qt.WindowType.Popup, frameShape=QFrame.Shape.StyledPanel)
        self.home, self.line = QComboBox(maxVisibleItems=20), QComboBox(maxVisibleItems=20)
        self.overnights = QCheckBox(tr("Only drivers with an &overnight"))
        self.overtime = QCheckBox(tr("Only drivers with over&time"))
        form = QFormLayout(self.popup)
        form.addRow(tr_as("plan filter", "&Home city"), self.home)
        form.addRow(tr_as("plan filter", "&Line"), self.line)
        for box in (self.home, self.line):
            box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
            box.setMinimumContentsLength(28)
            box.currentIndexChanged.connect(self.changed)
        for tick in (self.overnights, self.overtime):
            form.addRow(tick)
            tick.toggled.connect(self.changed)
        self.search.textChanged.connect(self.changed)
        self.button.clicked.connect(self.open)
        self.clear_button.clicked.connect(self.clear)

    @property
    def filter(self) -> Filter:
        ticks = self.overnights.isChecked(), self.overtime.isChecked()
        return Filter(self.home.currentData(), self.line.currentData(), *ticks, self.search.text())

    def show_effect(self, index: PlanIndex | None, shown: Shown) -> None:
        self._index, conditions = index, self.filter.conditions
        self.setVisible(index is not None)
        self.summary.setText(shown.summary)
        self.summary.setToolTip(
            plain_tooltip(tr("Showing only: {conditions}", conditions=", ".join(conditions)))
        )
        self._tint()
        self.summary.setVisible(bool(conditions))
        self.clear_button.setVisible(bool(conditions))
        self.button.setText(
            tr("Filter ({number})", number=len(conditions)) if conditions else tr_as("noun", "Filter")
        )

    def open(self) -> None:
        if index := self._index:
            _offer(self.home, sorted({driver.home for driver in index.drivers.values()}, key=fold))
            _offer(self.line, index.lines)
            self.popup.adjustSize()
            self.popup.move(self.mapToGlobal(QPoint(self.width() - self.popup.width(), self.height())))
            self.popup.show()
            self.home.setFocus()

    def clear(self) -> None:
        with QSignalBlocker(self):
            self.search.clear()
            for box in (self.home, self.line):
                box.setCurrentIndex(0)
            for tick in (self.overnights, self.overtime):
                tick.setChecked(False)
        self.changed.emit()

    def _tint(self) -> None:
        palette = QPalette()
        palette.setColor(QPalette.ColorRole.WindowText, current_theme().warning)
        self.summary.setPalette(palette)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._tint()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.clear()
        else:
            event.ignore()
