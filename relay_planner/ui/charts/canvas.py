"""The surface that pans, zooms and picks from a drawing."""

from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QAbstractScrollArea, QApplication, QFrame, QToolTip

from relay_planner.ui.charts.drawing import Drawing, Port, Spot
from relay_planner.ui.charts.ink import Ink
from relay_planner.ui.selection import Selection
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.view_models.coaches import step
from relay_planner.view_models.index import Pick

ZOOM_STEP = 1.5
_WHEEL_NOTCH = 120
_Key = Qt.Key
#: Trips down, and legs along.
_STEPS: dict[int, tuple[int, int]] = {
    _Key.Key_Up: (-1, 0),
    _Key.Key_Down: (1, 0),
    _Key.Key_PageUp: (-8, 0),
    _Key.Key_PageDown: (8, 0),
    _Key.Key_Home: (-(10**9), 0),
    _Key.Key_End: (10**9, 0),
    _Key.Key_Left: (0, -1),
    _Key.Key_Right: (0, 1),
}
_ZOOMS: dict[int, float] = {
    _Key.Key_Plus: ZOOM_STEP,
    _Key.Key_Equal: ZOOM_STEP,
    _Key.Key_Minus: 1 / ZOOM_STEP,
}


def picked(selection: Selection) -> Pick:
    return Pick(selection.trip, selection.driver, selection.leg)


class Canvas(QAbstractScrollArea):
    #: Enter or a double click.
    activated = Signal()

    def __init__(self, selection: Selection, name: str, wheel_zooms: bool = False) -> None:
        super().__init__()
        self.drawing: Drawing | None = None
        self.zoom = 1.0
        #: True while the selection changes because of a click or a key here.
        self.picking = False
        self._selection, self._wheel_zooms = selection, wheel_zooms
        #: Where the button went down and how far the sheet was scrolled, until it comes up.
        self._grip: tuple[QPointF, QPoint] | None = None
        self._dragged = False
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName(name)
        if wheel_zooms:
            # Bars that come and go would change the room, and so the scale, under the pointer.
            self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
            self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for bar in (self.horizontalScrollBar(), self.verticalScrollBar()):
            bar.setSingleStep(36)

    @property
    def port(self) -> Port | None:
        if self.drawing is None:
            return None
        scrolled = self._scrolled()
        return self.drawing.port(QRectF(self.viewport().rect()), self.zoom, scrolled.x(), scrolled.y())

    def set_drawing(self, drawing: Drawing | None, keep_place: bool) -> None:
        self.drawing = drawing
        if not keep_place:
            self.zoom = 1.0
            self._scroll_to(QPointF())
        self._arrange()

    def fit(self) -> None:
        self.zoom = 1.0
        self._arrange()

    def zoom_by(self, factor: float, about: QPointF | None = None) -> None:
        """Above 1 zooms in. The point `about` stays where it is; by default, the selection or the middle."""
        if self.drawing is None or (before := self.port) is None:
            return
        if about is None:
            found = self.drawing.locate(before, picked(self._selection))
            about = found.center() if found and before.plot.contains(found.center()) else before.plot.center()
        self.zoom = min(max(self.zoom * factor, 1.0), self.drawing.most_zoom)
        self._arrange()
        old, new = before.sheet, self.drawing.extent(before.plot.size(), self.zoom)
        inside = about - old.topLeft()
        moved = QPointF(inside.x() * new.width() / old.width(), inside.y() * new.height() / old.height())
        self._scroll_to(moved - (about - before.plot.topLeft()))

    def reveal(self) -> None:
        """Scrolls only if the selection is out of sight."""
        self.viewport().update()
        port = self.port
        if not (self.drawing and port and (found := self.drawing.locate(port, picked(self._selection)))):
            return
        plot, offset = port.plot, found.center() - port.plot.center()
        across = 0 if plot.left() <= found.center().x() <= plot.right() else offset.x()
        down = min(0, found.top() - plot.top()) + max(0, found.bottom() - plot.bottom())
        if abs(down) > 2 * found.height():
            down = offset.y()
        self._scroll_to(QPointF(self._scrolled()) + QPointF(across, down))

    def spot(self, point: QPointF) -> Spot | None:
        port = self.port
        return self.drawing.spot(port, point) if self.drawing and port else None

    def _scrolled(self) -> QPoint:
        return QPoint(self.horizontalScrollBar().value(), self.verticalScrollBar().value())

    def _scroll_to(self, corner: QPointF) -> None:
        self.horizontalScrollBar().setValue(round(corner.x()))
        self.verticalScrollBar().setValue(round(corner.y()))

    def _arrange(self) -> None:
        if port := self.port:
            for bar, whole, seen in (
                (self.horizontalScrollBar(), port.sheet.width(), port.plot.width()),
                (self.verticalScrollBar(), port.sheet.height(), port.plot.height()),
            ):
                bar.setRange(0, round(whole - seen))
                bar.setPageStep(round(seen))
        self.viewport().update()

    def _select(self, pick: Pick) -> None:
        self.picking = True
        self._selection.select(*pick)
        self.picking = False

    def paintEvent(self, event: QPaintEvent) -> None:
        theme = current_theme()
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), theme.background)
            if self.drawing and (port := self.port):
                self.drawing.paint(Ink(painter, theme, self.drawing.fonts), port, picked(self._selection))

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._arrange()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            spot = self.spot(QPointF(event.pos()))
            QToolTip.showText(event.globalPos(), plain_tooltip(spot.tip if spot else ""), self)
            return True
        return super().viewportEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        modifiers, turn = event.modifiers(), event.angleDelta().y() / _WHEEL_NOTCH
        if self._wheel_zooms or modifiers & Qt.KeyboardModifier.ControlModifier:
            self.zoom_by(1.25**turn, event.position())
        elif modifiers & Qt.KeyboardModifier.ShiftModifier:
            self._scroll_to(QPointF(self._scrolled()) - QPointF(turn * self.width() / 10, 0))
        else:
            super().wheelEvent(event)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key = event.key()
        if key in _STEPS and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            down, along = (max(-10_000, min(count, 10_000)) for count in _STEPS[key])
            self._scroll_to(QPointF(self._scrolled()) + QPointF(along, down) * 60)
        elif key in _STEPS and self.drawing:
            self._select(step(self.drawing.coaches, picked(self._selection), *_STEPS[key]))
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
        if event.button() == Qt.MouseButton.LeftButton:
            self._grip, self._dragged = (event.position(), self._scrolled()), False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._grip:
            moved = event.position() - self._grip[0]
            self._dragged |= moved.manhattanLength() >= QApplication.startDragDistance()
            if self._dragged:
                self._scroll_to(QPointF(self._grip[1]) - moved)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        grip, self._grip = self._grip, None
        if grip and not self._dragged:
            spot, now = self.spot(event.position()), picked(self._selection)
            picks = list(spot.picks if spot else ()) or [Pick()]
            self._select(picks[(picks.index(now) + 1) % len(picks)] if now in picks else picks[0])

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.LeftButton and self.spot(event.position()):
            self.activated.emit()
