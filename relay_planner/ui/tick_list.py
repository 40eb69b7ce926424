"""A list in which any number of things are ticked."""

from collections.abc import Collection, Hashable, Mapping
from typing import Any

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLineEdit,
    QListWidget,
    QListWidgetItem,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from relay_planner.language import tr, tr_as
from relay_planner.ui.theme import plain_tooltip
from relay_planner.values.faults import fold


def _state(ticked: bool) -> Qt.CheckState:
    return Qt.CheckState.Checked if ticked else Qt.CheckState.Unchecked


class _Lines(QListWidget):
    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        """A click anywhere on a line ticks it, where Qt wants the small box."""
        item = self.itemAt(event.position().toPoint())
        before = item.checkState() if item else None
        super().mouseReleaseEvent(event)
        if item and item.checkState() == before and event.button() == Qt.MouseButton.LeftButton:
            item.setCheckState(_state(before != Qt.CheckState.Checked))


class TickList(QWidget):
    #: The user changed the ticks.
    changed = Signal()

    def __init__(self, things: str) -> None:
        super().__init__()
        self._options: dict[Any, str] = {}
        self.list = _Lines()
        self.list.setUniformItemSizes(True)
        self.list.setAccessibleName(things)
        self.list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.list.itemChanged.connect(self.changed)
        self.filter = QLineEdit(placeholderText=tr("Find {things}", things=things), clearButtonEnabled=True)
        self.filter.textChanged.connect(self._apply_filter)
        self.all = QPushButton(tr_as("tick", "All"), autoDefault=False)
        self.none = QPushButton(tr_as("tick", "None"), autoDefault=False)
        self.all.clicked.connect(lambda: self._tick_shown(True))
        self.none.clicked.connect(lambda: self._tick_shown(False))
        bar = QHBoxLayout()
        for widget in (self.filter, self.all, self.none):
            bar.addWidget(widget)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(bar)
        layout.addWidget(self.list)
        self.setFocusProxy(self.list)

    @property
    def ticked(self) -> tuple[Any, ...]:
        """The keys, in order."""
        states = (item.checkState() for item in self._items())
        return tuple(key for key, state in zip(self._options, states, strict=True) if state == _state(True))

    def offer(self, options: Mapping[Any, str], ticked: Collection[Hashable] = ()) -> None:
        """`options` gives each key's text. The same options again keep their ticks and their place."""
        if options == self._options:
            return
        self._options = dict(options)
        self.list.clear()
        for key, text in options.items():
            item = QListWidgetItem(text)
            item.setToolTip(plain_tooltip(text))
            item.setCheckState(_state(key in ticked))
            self.list.addItem(item)
        self._apply_filter()

    def _items(self) -> list[QListWidgetItem]:
        return [self.list.item(row) for row in range(self.list.count())]

    def _apply_filter(self) -> None:
        words = fold(self.filter.text()).split()
        for item in self._items():
            item.setHidden(not all(word in fold(item.text()) for word in words))

    def _tick_shown(self, ticked: bool) -> None:
        self.list.blockSignals(True)
        for item in self._items():
            if not item.isHidden():
                item.setCheckState(_state(ticked))
        self.list.blockSignals(False)
        self.changed.emit()
