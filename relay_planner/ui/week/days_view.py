"""The chart across days, on which tours are dragged from row to row and checked on the way."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from PySide6.QtCore import QEvent, QObject, QPointF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent
from PySide6.QtWidgets import QApplication

from relay_planner.language import marked, tr
from relay_planner.planning.manual_edits.tours import Move
from relay_planner.rules.violations import Violation
from relay_planner.ui.actions import make_action
from relay_planner.ui.charts.canvas import Canvas, picked
from relay_planner.ui.charts.days_chart import DaysChart
from relay_planner.ui.charts.ink import DASHED, Ink, screen_fonts
from relay_planner.ui.charts.page import DrawingPage
from relay_planner.ui.jobs import Job
from relay_planner.ui.selection import Selection
from relay_planner.view_models.days_rows import DaysRows

_HINT = marked("Drag a tour to another row, where it swaps with what is there. With Shift, one duty moves.")


@dataclass(frozen=True, slots=True)
class Trial:
    """A move that the checker has judged."""

    #: What the document keeps if the move is made.
    outcome: Any
    new_violations: list[Violation]

    @classmethod
    def of(
        cls, outcome: Any, before: Sequence[tuple[Any, Violation]], after: Sequence[tuple[Any, Violation]]
    ) -> "Trial":
        known = Counter(before)
        return cls(outcome, [violation for when, violation in after if not known[when, violation]])

    @property
    def verdict(self) -> str:
        if not self.new_violations:
            return tr("This breaks no rule.")
        return tr("Breaks a rule: {fault}", fault=self.new_violations[0].message)


#: Checks a move, on any thread.
Judge = Callable[[Move], Trial]


class DaysView(DrawingPage):
    #: The outcome of a move that the user made.
    edited = Signal(object)
    #: The day of a double click, from 0.
    opened = Signal(int)

    def __init__(self, name: str) -> None:
        selection = Selection()
        super().__init__(Canvas(selection, name))
        self.selection = selection
        self.rows: DaysRows | None = None
        selection.setParent(self)
        self._judge: Judge | None = None
        self._pressed: tuple[QPointF, str, int] | None = None
        self._move: Move | None = None
        self._trial: Trial | None = None
        self._job = Job(self, queued=False)
        self._job.done.connect(self._show_trial)
        self.canvas.overlays.append(self._paint_move)
        self.canvas.viewport().installEventFilter(self)
        self.canvas.installEventFilter(self)
        self.canvas.activated.connect(self._open)
        selection.changed.connect(self.canvas.viewport().update)
        self.canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.ActionsContextMenu)
        for text, keys, rows in (
            (tr("Move the tour one row &up"), "Ctrl+Up", -1),
            (tr("Move the tour one row &down"), "Ctrl+Down", 1),
        ):
            action = make_action(self, text, partial(self._move_by, rows), keys)
            action.setShortcutContext(Qt.ShortcutContext.WidgetShortcut)
            self.canvas.addAction(action)

    def show_rows(self, rows: DaysRows | None, judge: Judge | None) -> None:
        """With no `judge`, nothing can be moved."""
        self._end_drag()
        keeps_place, self.rows, self._judge = self.rows is not None, rows, judge
        self.show_drawing(DaysChart(rows, screen_fonts(self.font())) if rows else None, keeps_place)
        self.note.setText(tr(_HINT) if judge else "")
        self.note.show()

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.key() == Qt.Key.Key_Escape and self._pressed:
            self._end_drag()
            return True
        if not isinstance(event, QMouseEvent) or watched is self.canvas:
            return False
        if event.type() == QEvent.Type.MouseButtonPress:
            spot = self.canvas.spot(event.position())
            pick = spot.picks[0] if spot and spot.picks else None
            if pick and event.button() == Qt.MouseButton.RightButton:
                self.selection.select(*pick)
            if (
                pick
                and pick.driver
                and pick.leg is not None
                and self._judge
                and event.button() == Qt.MouseButton.LeftButton
            ):
                self._pressed = event.position(), pick.driver, pick.leg
                self.selection.select(*pick)
                return True
        elif event.type() == QEvent.Type.MouseMove and self._pressed:
            self._drag(event)
            return True
        elif event.type() == QEvent.Type.MouseButtonRelease and self._pressed:
            move, trial = self._move, self._trial
            self._end_drag()
            if move:
                self._make(move, trial)
            return True
        return False

    def _drag(self, event: QMouseEvent) -> None:
        chart, port, point = self.canvas.drawing, self.canvas.port, event.position()
        assert self._pressed and self._judge and isinstance(chart, DaysChart) and port
        start, giver, duty = self._pressed
        if not self._move and (point - start).manhattanLength() < QApplication.startDragDistance():
            return
        self.canvas.scroll_by(
            down=min(0, point.y() - port.plot.top()) + max(0, point.y() - port.plot.bottom())
        )
        one = chart.row_at(port, point.y())
        is_whole = not event.modifiers() & Qt.KeyboardModifier.ShiftModifier
        move = Move(giver, duty, one.driver.id, is_whole) if one and one.driver.id != giver else None
        if move != self._move:
            self._move, self._trial, judge = move, None, self._judge
            self.note.setText(tr("Checking…") if move else tr(_HINT))
            self._job.abandon()
            if move:
                self._job.start(lambda *_: judge(move))
            self.canvas.viewport().update()

    def _show_trial(self, trial: Trial) -> None:
        self._trial = trial
        self.note.setText(trial.verdict)
        self.canvas.viewport().update()

    def _end_drag(self) -> None:
        self._job.abandon()
        self._pressed = self._move = self._trial = None
        self.note.setText(tr(_HINT))
        self.canvas.viewport().update()

    def _move_by(self, step: int) -> None:
        rows, pick = self.rows, picked(self.selection)
        if rows and pick.driver and (duty := rows.picked(pick)):
            row = rows.row_of[pick.driver] + step
            if 0 <= row < len(rows.rows):
                self._make(Move(pick.driver, duty.index, rows.rows[row].driver.id), None)

    def _make(self, move: Move, trial: Trial | None) -> None:
        if not (self._judge and self.rows and (moved := self.rows.picked(picked(self.selection)))):
            return
        trial = trial or self._judge(move)
        self.edited.emit(trial.outcome)
        self.note.setText(trial.verdict)
        if move.taker in self.rows.row_of:
            own = self.rows.own(self.rows.rows[self.rows.row_of[move.taker]])
            self.selection.select(
                None, move.taker, next((e.index for e in own if e.start == moved.start), None)
            )
            self.canvas.reveal()

    def _open(self) -> None:
        if self.rows and (duty := self.rows.picked(picked(self.selection))):
            self.opened.emit(duty.date)

    def _paint_move(self, ink: Ink) -> None:
        chart, port, move = self.canvas.drawing, self.canvas.port, self._move
        if not (move and port and isinstance(chart, DaysChart)):
            return
        theme, trial = ink.theme, self._trial
        colour = theme.muted if trial is None else theme.error if trial.new_violations else theme.good
        ink.outline(chart.strip(port, move.taker), colour, 2)
        with ink.clipped(port.plot):
            for each in chart.rows.lines.taken(move):
                ink.outline(chart.bar(port, move.giver, each.start, each.end), theme.text, 2, DASHED)
                ink.second(chart.bar(port, move.taker, each.start, each.end), colour)
