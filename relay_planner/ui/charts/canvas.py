"""The surface that pans, zooms and picks from any drawing, through a pyqtgraph ViewBox."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QGraphicsView, QToolTip

from relay_planner.ui.charts.drawing import Drawing, Spot, Viewport
from relay_planner.ui.charts.ink import Ink
from relay_planner.ui.selection import Selection
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.view_models.index import Pick

if TYPE_CHECKING:
    from relay_planner.ui.charts.scene import SheetBox

ZOOM_STEP = 1.5
_WHEEL_NOTCH = 120
#: In pixels, for one line of the wheel or one step of a scroll bar.
SCROLL_STEP = 36
_Key = Qt.Key
#: Rows down, pages down, and legs along.
_STEPS: dict[int, tuple[int, int, int]] = {
    _Key.Key_Up: (-1, 0, 0),
    _Key.Key_Down: (1, 0, 0),
    _Key.Key_PageUp: (0, -1, 0),
    _Key.Key_PageDown: (0, 1, 0),
    _Key.Key_Home: (-(10**6), 0, 0),
    _Key.Key_End: (10**6, 0, 0),
    _Key.Key_Left: (0, 0, -1),
    _Key.Key_Right: (0, 0, 1),
}
_ZOOMS: dict[int, float] = {
    _Key.Key_Plus: ZOOM_STEP,
    _Key.Key_Equal: ZOOM_STEP,
    _Key.Key_Minus: 1 / ZOOM_STEP,
}


def picked(selection: Selection) -> Pick:
    return Pick(selection.trip, selection.driver, selection.leg)


class Canvas(QGraphicsView):
    #: The sheet has been panned, zoomed or replaced.
    moved = Signal()
    #: Enter or a double click.
    activated = Signal()

    def __init__(self, selection: Selection, name: str, wheel_zooms: bool = False) -> None:
        super().__init__()
        self.drawing: Drawing | None = None
        #: None while there is no drawing.
        self.port: Viewport | None = None
        self.zoom = 1.0
        #: True while the selection changes because of a click or a key here.
        self.picking = False
        #: What tools paint over the drawing on screen.
        self.overlays: list[Callable[[Ink], None]] = []
        self._selection, self.wheel_zooms = selection, wheel_zooms
        self._pressed_at: QPointF | None = None
        self.setFrameShape(self.Shape.NoFrame)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setMouseTracking(True)
        self.setAccessibleName(name)

    @cached_property
    def _box(self) -> "SheetBox":
        from relay_planner.ui.charts.scene import SheetBox

        box = SheetBox(self, self._paint)
        box.sigRangeChanged.connect(self._follow_box)
        return box

    def set_drawing(self, drawing: Drawing | None, keep_place: bool) -> None:
        before, port, self.drawing, self.port = self.drawing, self.port, drawing, None
        if drawing and before and port and keep_place:
            self._show(*drawing.same_place(QRectF(self.rect()), before, port, self.zoom))
        else:
            self._show(1.0, QPointF())

    def fit(self) -> None:
        if self.port:
            self._show(1.0, self.port.scrolled)

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        """Above 1 zooms in. The point `about` stays where it is; by default, the drawing chooses it."""
        if self.drawing and (port := self.port):
            about = self.drawing.focus(port, picked(self._selection)) if about is None else about
            zoom = min(max(self.zoom * factor, 1.0), self.drawing.most_zoom)
            old, new = port.sheet, self.drawing.extent(port.plot.size(), zoom)
            inside = about - old.topLeft()
            moved = QPointF(inside.x() * new.width() / old.width(), inside.y() * new.height() / old.height())
            self._show(zoom, moved - (about - port.plot.topLeft()))

    def scroll_by(self, across: float = 0, down: float = 0) -> None:
        if self.port:
            self._box.translateBy(x=across, y=down)

    def reveal(self) -> None:
        """Scrolls only if the selection is out of sight."""
        self.viewport().update()
        port = self.port
        if not (self.drawing and port and (found := self.drawing.locate(port, picked(self._selection)))):
            return
        plot, offset = port.plot, found.center() - port.plot.center()
        is_in_sight = found.right() > plot.left() and found.left() < plot.right()
        across = 0 if is_in_sight else min(offset.x(), found.left() - plot.left() - plot.width() / 10)
        down = min(0, found.top() - plot.top()) + max(0, found.bottom() - plot.bottom())
        self.scroll_by(across, offset.y() if abs(down) > 2 * found.height() else down)

    def spot(self, point: QPointF) -> Spot | None:
        return self.drawing.spot(self.port, point) if self.drawing and self.port else None

    def tip_at(self, point: QPointF) -> str:
        return spot.tip if (spot := self.spot(point)) else ""

    def _show(self, zoom: float, scrolled: QPointF) -> None:
        self.zoom = zoom
        if self.drawing:
            port = self.drawing.port(QRectF(self.rect()), zoom)
            self.setSceneRect(port.box)
            self._box.setGeometry(port.plot)
            self._box.setLimits(xMin=0, xMax=port.sheet.width(), yMin=0, yMax=port.sheet.height())
            self._box.setRange(QRectF(scrolled, port.plot.size()), padding=0)
        self._follow_box()

    def _follow_box(self) -> None:
        if self.drawing:
            (left, _), (top, _) = self._box.viewRange()
            # Whole pixels keep the rows' lines sharp.
            self.port = self.drawing.port(QRectF(self.rect()), self.zoom, left, round(top))
        self.viewport().update()
        self.moved.emit()

    def _select(self, pick: Pick) -> None:
        self.picking = True
        self._selection.select(*pick)
        self.picking = False

    def _paint(self, painter: QPainter) -> None:
        theme = current_theme()
        painter.fillRect(self.rect(), theme.background)
        if self.drawing and self.port:
            ink = Ink(painter, theme, self.drawing.fonts)
            self.drawing.paint(ink, self.port, picked(self._selection))
            for paint in self.overlays:
                paint(ink)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.set_drawing(self.drawing, keep_place=True)

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain_tooltip(self.tip_at(QPointF(event.pos()))), self)
            return True
        return super().viewportEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """As in a spreadsheet: the wheel scrolls, sideways with Shift, and zooms with Ctrl."""
        across, down = event.angleDelta().x() / _WHEEL_NOTCH, event.angleDelta().y() / _WHEEL_NOTCH
        if self.wheel_zooms or event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(1.25**down, event.position())
            return
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            across, down = across + down, 0
        self.scroll_by(-across * self.width() / 10, -down * QApplication.wheelScrollLines() * SCROLL_STEP)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, drawing, port = event.key(), self.drawing, self.port
        if key in _STEPS and drawing and port:
            rows, pages, along = _STEPS[key]
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
                self.scroll_by(60 * along, 60 * rows + pages * port.plot.height())
            else:
                down = rows + pages * drawing.rows_in_page(port)
                self._select(drawing.step(port, picked(self._selection), down, along))
                self.reveal()
        elif key in _ZOOMS:
            self.zoom_by(_ZOOMS[key])
        elif key == _Key.Key_0:
            self.fit()
        elif key in (_Key.Key_Return, _Key.Key_Enter):
            self.activated.emit()
        elif key == _Key.Key_Escape:
            self._select(Pick())
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position() if event.button() == Qt.MouseButton.LeftButton else None
        super().mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        start = self._pressed_at
        if start and (event.position() - start).manhattanLength() >= QApplication.startDragDistance():
            self._pressed_at = None
        super().mouseMoveEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        is_click, self._pressed_at = self._pressed_at is not None, None
        if is_click:
            spot, now = self.spot(event.position()), picked(self._selection)
            picks = list(spot.picks if spot else ()) or [Pick()]
            self._select(picks[(picks.index(now) + 1) % len(picks)] if now in picks else picks[0])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.spot(event.position()):
            self.activated.emit()
