"""The pyqtgraph items under every chart. pyqtgraph is slow to import, so this waits for the first plan."""

from collections.abc import Callable
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter
from PySide6.QtWidgets import QGraphicsView

# Qt already merges repaints, and a dropped move would leave a drag short of the pointer.
pg.setConfigOption("mouseRateLimit", 0)


class _DrawingItem(pg.GraphicsWidget):  # type: ignore[misc]
    """One item for a whole drawing, which paints only what is in view. An item for each bar is far slower."""

    def __init__(self, paint: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._paint = paint
        self.setGeometry(QRectF(0, 0, 100_000, 100_000))

    def paint(self, painter: QPainter, *_: Any) -> None:
        self._paint(painter)


class SheetBox(pg.ViewBox):  # type: ignore[misc]
    """Its range is the part of a drawing's sheet that is in view, in pixels. It gives `view` its scene."""

    def __init__(self, view: QGraphicsView, paint: Callable[[QPainter], None]) -> None:
        super().__init__(enableMenu=False, invertY=True, defaultPadding=0)
        self.disableAutoRange()
        scene = pg.GraphicsScene(parent=view)
        view.setScene(scene)
        self._item = _DrawingItem(paint)
        self._item.setZValue(self.zValue() - 1)
        scene.addItem(self._item)
        scene.addItem(self)

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        """Pans only: pyqtgraph's right-button drag would also stretch the rows."""
        if event.button() == Qt.MouseButton.RightButton:
            event.ignore()
        else:
            # The box's transform is otherwise worked out only by pyqtgraph's own view.
            self.scene().prepareForPaint()
            super().mouseDragEvent(event, axis)
