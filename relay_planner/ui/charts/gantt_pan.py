"""What pans and zooms the drivers' chart. pyqtgraph is slow to import, so this waits for the first plan."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QGraphicsView


class PanBox(pg.ViewBox):  # type: ignore[misc]
    """Gives `view` a scene that holds only this box."""

    def __init__(self, view: QGraphicsView) -> None:
        super().__init__(enableMenu=False, invertY=True, defaultPadding=0)
        self.disableAutoRange()
        scene = pg.GraphicsScene(parent=view)
        view.setScene(scene)
        scene.addItem(self)

    def mouseDragEvent(self, event: Any, axis: int | None = None) -> None:
        """Pans only: pyqtgraph's right-button drag would also stretch the rows."""
        if event.button() == Qt.MouseButton.RightButton:
            event.ignore()
        else:
            # The box's pixels to the minute are otherwise worked out only by pyqtgraph's own view.
            self.scene().prepareForPaint()
            super().mouseDragEvent(event, axis)
