"""Picks and drags legs in the Gantt chart. Anywhere off a leg or a name, the mouse still pans it."""

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, QTimer
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication

from relay_planner.planning.manual_edits.options import Option, Options
from relay_planner.ui.charts.gantt import GanttView
from relay_planner.ui.charts.ink import Ink
from relay_planner.ui.manual_edits.chooser import choose_taker
from relay_planner.ui.manual_edits.marks import paint_aim, paint_options, paint_piece
from relay_planner.ui.manual_edits.plan_editor import PlanEditor
from relay_planner.ui.manual_edits.tray import Tray
from relay_planner.values.leg import LegKey

#: The chart scrolls while the pointer is within this many pixels of its top or bottom, or beyond.
_EDGE = 14
_SCROLL_MS = 30
_MOUSE = QEvent.Type.MouseButtonPress, QEvent.Type.MouseMove, QEvent.Type.MouseButtonRelease


class Dragging(QObject):
    def __init__(self, view: GanttView, editor: PlanEditor) -> None:
        super().__init__(view)
        self._view, self._canvas, self._editor = view, view.canvas, editor
        self.tray = Tray(view)
        #: Of the drag under way.
        self.options: Options | None = None
        #: What the button went down on, until that becomes a click or a drag.
        self._pressed: tuple[QPointF, str | None, LegKey | None] | None = None
        #: The canvas has not seen the press, so it must not see the rest.
        self._owns_mouse = False
        self._swaps = False
        self._pointer = QPointF()
        self._scrolling = QTimer(self, interval=_SCROLL_MS)
        self._scrolling.timeout.connect(self._scroll)
        self._canvas.installEventFilter(self)
        self._canvas.viewport().installEventFilter(self)
        self._canvas.overlays.append(self._paint)
        editor.changed.connect(self._follow_editor)

    @property
    def aim(self) -> Option | None:
        """What letting go would do."""
        frame, options = self._view.frame, self.options
        if frame is None or options is None:
            return None
        if chip := self.tray.pointed:
            return chip.option
        index = frame.row_at(self._pointer.y()) if frame.box.contains(self._pointer) else None
        return None if index is None else options.of(frame.rows.rows[index].driver_id)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        kind = event.type()
        if isinstance(event, QMouseEvent) and kind in _MOUSE and watched is not self._canvas:
            return dict(zip(_MOUSE, (self._press, self._move, self._release), strict=True))[kind](event)
        if kind == QEvent.Type.FocusOut and self._owns_mouse:
            self._end()
        elif isinstance(event, QKeyEvent) and self.options:
            if kind == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Escape:
                self._end()
            # Also keeps the shortcuts from editing what is being dragged.
            event.accept()
            return True
        return False

    def _press(self, event: QMouseEvent) -> bool:
        if self.options:
            self._end()
            return True
        self._owns_mouse = False
        point, frame, editor = event.position(), self._view.frame, self._editor
        row, segment = frame.under(point) if frame else (None, None)
        if frame is None or row is None or editor.moves is None:
            return False
        key = segment.leg.key if segment and segment.leg else None
        if event.button() == Qt.MouseButton.RightButton:
            if not (key and editor.holds(row.driver_id, key)):
                editor.pick(row.driver_id, key)
            return False
        on_name = row.driver is not None and point.x() < frame.plot.left()
        if event.button() != Qt.MouseButton.LeftButton or not (key or on_name):
            return False
        self._canvas.setFocus()
        self._owns_mouse = True
        if key and event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            editor.stretch_to(row.driver_id, key)
        else:
            self._pressed = point, row.driver_id, key
            self._swaps = bool(event.modifiers() & Qt.KeyboardModifier.ControlModifier)
        return True

    def _move(self, event: QMouseEvent) -> bool:
        self._pointer = event.position()
        if self._pressed and event.buttons() & Qt.MouseButton.LeftButton:
            start, driver, key = self._pressed
            if (self._pointer - start).manhattanLength() >= QApplication.startDragDistance():
                self._begin(driver, key)
        if self.options:
            self.tray.point_at(self.tray.mapFromGlobal(event.globalPosition()))
            self._canvas.viewport().update()
        return self._owns_mouse

    def _release(self, event: QMouseEvent) -> bool:
        if not self._owns_mouse or event.button() != Qt.MouseButton.LeftButton:
            return self._owns_mouse
        pressed, options, aim, chip = self._pressed, self.options, self.aim, self.tray.pointed
        self._end()
        self._owns_mouse = False
        if pressed:
            self._editor.pick(*pressed[1:])
        elif options and aim:
            self._editor.give(options, aim.taker)
        elif options and chip and (taker := choose_taker(self._view, options)) is not None:
            self._editor.give(options, taker)
        return True

    def _begin(self, driver: str | None, key: LegKey | None) -> None:
        self._pressed = None
        if not (key and self._editor.holds(driver, key)):
            self._editor.pick(driver, key)
        self.options = self._editor.options(self._swaps)
        if self.options:
            self.tray.offer(
                self.options, self._canvas.mapTo(self._view, self._canvas.rect().bottomLeft()).y()
            )
            self._canvas.viewport().setCursor(Qt.CursorShape.ClosedHandCursor)
            self._scrolling.start()

    def _end(self) -> None:
        self._pressed = self.options = None
        self._scrolling.stop()
        self.tray.withdraw()
        self._canvas.viewport().unsetCursor()
        self._canvas.viewport().update()

    def _follow_editor(self) -> None:
        if self.options and self.options.moves is not self._editor.moves:
            self._end()
        self._canvas.viewport().update()

    def _scroll(self) -> None:
        """The further out, the faster. Never sideways, since a leg keeps its times."""
        frame = self._view.frame
        if frame is None or self.tray.is_under_pointer:
            return
        y = self._pointer.y()
        if beyond := min(0, y - frame.plot.top() - _EDGE) + max(0, y - frame.plot.bottom() + _EDGE):
            self._canvas.scroll_by(down=beyond)

    def _paint(self, ink: Ink) -> None:
        if (frame := self._view.frame) is None:
            return
        piece = self._editor.piece
        if piece and len(piece.legs) > 1 and self._editor.selection.leg is not None:
            paint_piece(ink, frame, piece)
        if self.options:
            paint_options(ink, frame, self.options)
            if aim := self.aim:
                paint_aim(ink, frame, self.options, aim, self._pointer)
