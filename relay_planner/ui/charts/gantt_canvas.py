"""The chart's surface. A pyqtgraph ViewBox pans and zooms it, and only what is in view is painted."""

from collections.abc import Callable
from functools import cached_property
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, QPointF, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QHelpEvent, QKeyEvent, QMouseEvent, QPainter, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QGraphicsView, QToolTip

from relay_planner.checking.report import Segment
from relay_planner.language import (
    tr,
)
from relay_planner.ui.charts.gantt_frame import Frame, Sizes, whole_day
from relay_planner.ui.charts.gantt_painter import paint_frame
from relay_planner.ui.charts.ink import Ink, screen_fonts
from relay_planner.ui.selection import Selection
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.view_models.gantt_rows import GanttRows, Row
from relay_planner.view_models.gantt_tips import describe_row, describe_segment

if TYPE_CHECKING:
    from relay_planner.ui.charts.gantt_pan import PanBox

_LEAST_MINUTES = 30
_WHEEL_NOTCH = 120
#: A click this many pixels from a leg still picks it.
_REACH = 2


class GanttCanvas(QGraphicsView):
    """Minutes run across the ViewBox and rows down it."""

    moved = Signal()
    activated = Signal()

    def __init__(self, selection: Selection) -> None:
        self.rows: GanttRows | None = None
        #: What tools paint over the chart on screen.
        self.overlays: list[Callable[[Ink, Frame], None]] = []
        super().__init__()
        self._selection = selection
        self._compact = False
        self._pressed_at = QPointF()
        self.setFrameShape(self.Shape.NoFrame)
        self.setAlignment(Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignTop)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setMouseTracking(True)
        self.setViewportUpdateMode(self.ViewportUpdateMode.FullViewportUpdate)
        self.setAccessibleName(tr("Gantt chart of the drivers' duties"))

    @cached_property
    def _box(self) -> "PanBox":
        from relay_planner.ui.charts.gantt_pan import PanBox

        box = PanBox(self)
        box.sigRangeChanged.connect(self._range_changed)
        return box

    @property
    def frame(self) -> Frame | None:
        if self.rows is None:
            return None
        (start, end), (top, _) = self._box.viewRange()
        return Frame(self.rows, self._sizes, QRectF(self.rect()), start, end, top)

    def set_rows(self, rows: GanttRows | None) -> None:
        """Keeps the zoom, and the same home at the top."""
        before, self.rows = self.frame, rows
        if rows is not None:
            fitted = before is None or before.end - before.start >= _length(before.rows) - 0.01
            self._arrange(rows, _same_place(before, rows) if before else 0)
            if fitted:
                self.fit()

    def set_compact(self, compact: bool) -> None:
        self._compact = compact
        self._rearrange()

    def fit(self) -> None:
        if self.rows:
            self._box.setXRange(*whole_day(self.rows), padding=0)

    def zoom(self, factor: float, about: float | None = None) -> None:
        """Above 1 zooms in. The minute `about` stays where it is; by default, the middle one."""
        if frame := self.frame:
            span = frame.end - frame.start
            about = frame.start + span / 2 if about is None else about
            new_span = max(_LEAST_MINUTES, span / factor)
            start = about - (about - frame.start) * new_span / span
            self._box.setXRange(start, start + new_span, padding=0)

    def scroll_to(self, start: float | None = None, top: float | None = None) -> None:
        if frame := self.frame:
            across = 0 if start is None else start - frame.start
            self._box.translateBy(x=across, y=0 if top is None else top - frame.top)

    def reveal(self, index: int, segments: list[Segment]) -> None:
        """Scrolls only if the row or all of the segments are out of sight."""
        if (frame := self.frame) is None:
            return
        page = frame.plot.height() / frame.sizes.row
        top = min(index, max(frame.top, index + 1 - page))
        if abs(top - frame.top) > 2:
            top = index - page // 2
        start = None
        if segments and (segments[-1].end <= frame.start or segments[0].start >= frame.end):
            start = segments[0].start - (frame.end - frame.start) / 10
        self.scroll_to(start, top)

    def tip_at(self, point: QPointF) -> str:
        row, segment = self.under(point)
        if self.rows is None or row is None:
            return ""
        return describe_segment(self.rows, row, segment) if segment else describe_row(self.rows, row)

    def under(self, point: QPointF) -> tuple[Row | None, Segment | None]:
        if (frame := self.frame) is None or (index := frame.row_at(point.y())) is None:
            return None, None
        row = frame.rows.rows[index]
        if not frame.plot.contains(point):
            return row, None
        minute = frame.minute_at(point.x())

        def pixels_away(segment: Segment) -> float:
            return max(segment.start - minute, minute - segment.end, 0) * frame.scale

        nearest = min(row.segments, key=pixels_away, default=None)
        return row, nearest if nearest and pixels_away(nearest) <= _REACH else None

    def _rearrange(self) -> None:
        if frame := self.frame:
            self._arrange(frame.rows, frame.top)

    def _arrange(self, rows: GanttRows, top: float) -> None:
        self._fonts = screen_fonts(self.font())
        self._sizes = Sizes(rows, self._fonts, self._compact, self.width())
        plot = self._sizes.plot_in(QRectF(self.rect()))
        page = max(1.0, plot.height() / self._sizes.row)
        start, end = whole_day(rows)
        self.setSceneRect(QRectF(self.rect()))
        self._box.setLimits(xMin=start, xMax=end, yMin=0, yMax=max(page, len(rows.rows)))
        self._box.setGeometry(plot)
        self._box.setYRange(top, top + page, padding=0)
        self._range_changed()

    def _range_changed(self) -> None:
        self.viewport().update()
        self.moved.emit()

    def drawBackground(self, painter: QPainter, exposed: QRectF | QRect) -> None:
        theme = current_theme()
        painter.fillRect(exposed, theme.background)
        if frame := self.frame:
            ink = Ink(painter, theme, self._fonts)
            paint_frame(ink, frame, self._selection)
            for paint in self.overlays:
                paint(ink, frame)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._rearrange()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() in (QEvent.Type.FontChange, QEvent.Type.PaletteChange):
            self._rearrange()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), plain_tooltip(self.tip_at(QPointF(event.pos()))), self)
            return True
        return bool(super().viewportEvent(event))

    def wheelEvent(self, event: QWheelEvent) -> None:
        """As in a spreadsheet: the wheel scrolls, sideways with Shift, and zooms with Ctrl."""
        if (frame := self.frame) is None:
            return
        across, down = event.angleDelta().x() / _WHEEL_NOTCH, event.angleDelta().y() / _WHEEL_NOTCH
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.zoom(1.25**down, frame.minute_at(event.position().x()))
            return
        if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            across, down = across + down, 0
        start = frame.start - across * (frame.end - frame.start) / 10
        self.scroll_to(start, frame.top - down * QApplication.wheelScrollLines())

    def keyPressEvent(self, event: QKeyEvent) -> None:
        # Not a shortcut, so that the window may keep Escape for itself.
        if event.key() == Qt.Key.Key_Escape:
            self._selection.select()
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed_at = event.position()
        super().mousePressEvent(event)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        super().mouseReleaseEvent(event)
        dragged = (event.position() - self._pressed_at).manhattanLength() >= QApplication.startDragDistance()
        if event.button() == Qt.MouseButton.LeftButton and not dragged:
            row, segment = self.under(event.position())
            driver = row.driver_id if row else None
            if segment and segment.leg:
                self._selection.select(segment.leg.trip, driver, segment.leg.index)
            else:
                self._selection.select(driver=driver)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        # The release that follows must not pick whatever has scrolled under the pointer.
        self._pressed_at = QPointF(-1000, -1000)
        self.activated.emit()


def _length(rows: GanttRows) -> float:
    start, end = whole_day(rows)
    return end - start


def _same_place(before: Frame, rows: GanttRows) -> float:
    """The row of a new plan that is as far into the same home as the top row was."""
    if before.top < 0.5 or not before.visible:
        return 0
    index = before.visible[0]
    old = before.rows.rows[index]
    same = [i for i, r in enumerate(rows.rows) if r.group == old.group and bool(r.driver) == bool(old.driver)]
    return min(same[0] + before.top - before.rows.groups[index][1], same[-1]) if same else before.top
