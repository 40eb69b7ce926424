"""The Gantt chart as the window shows it: the canvas with its scroll bars, legend, buttons and keys."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt
from PySide6.QtGui import QKeySequence, QShortcut
from PySide6.QtWidgets import (
    QGridLayout,
    QLabel,
    QScrollBar,
    QStackedLayout,
    QWidget,
)

from relay_planner.checking.report import Activity
from relay_planner.language import (
    tr,
)
from relay_planner.solver.result import Result
from relay_planner.ui.charts.footer import Footer, no_trips_notice, notice
from relay_planner.ui.charts.gantt_canvas import GanttCanvas
from relay_planner.ui.charts.gantt_frame import whole_day
from relay_planner.ui.charts.gantt_keys import follow_coach, step_leg, step_row
from relay_planner.ui.charts.gantt_legend import Legend, legend_entries
from relay_planner.ui.selection import Selection
from relay_planner.view_models.gantt_rows import GanttRows

_ZOOM_STEP = 1.5


def _no_plan_notice() -> str:
    return notice(
        tr("No plan yet"),
        tr("Enter or import the trips and drivers, then click <b>Solve</b>."),
        tr(
            "Each driver's day will appear here: who drives what,<br>"
            "who hands over to whom, and who sleeps away."
        ),
    )


@dataclass(frozen=True, slots=True)
class DrawnSegment:
    """An uncovered leg has no driver, and a segment off the road has no trip or leg."""

    driver: str | None
    activity: Activity
    start: int
    end: int
    trip: str | None
    leg: int | None


class GanttView(QWidget):
    def __init__(self, selection: Selection, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._selection = selection
        self._result: Result | None = None
        #: The drivers and trips of `show_only`. A picture gets the same rows from `GanttRows(result, *only)`.
        self.only: tuple[frozenset[str] | None, frozenset[str] | None] = (None, None)
        self.canvas = GanttCanvas(selection)
        self.legend = Legend()
        self.message = QLabel(_no_plan_notice(), alignment=Qt.AlignmentFlag.AlignCenter, wordWrap=True)
        self._across = QScrollBar(Qt.Orientation.Horizontal)
        self._down = QScrollBar(Qt.Orientation.Vertical)

        self._chart = QWidget()
        grid = QGridLayout(self._chart)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(self.canvas, 0, 0)
        grid.addWidget(self._down, 0, 1)
        grid.addWidget(self._across, 1, 0)
        grid.addLayout(self._footer(), 2, 0, 1, 2)
        grid.setRowStretch(0, 1)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.message)
        self._pages.addWidget(self._chart)
        self.setFocusProxy(self.canvas)

        self._add_keys()
        self._across.valueChanged.connect(self._scroll_across)
        self._down.valueChanged.connect(self._scroll_down)
        self.canvas.moved.connect(self._follow_canvas)
        self.canvas.activated.connect(self._follow_coach)
        selection.changed.connect(self._show_selection)

    def set_result(self, result: Result | None) -> None:
        """Another plan keeps the view's place. Pass None first to start afresh."""
        before, self._result = self._result, result
        if result is None or before is None or before.report is not result.report:
            self._show_rows()

    def show_only(self, drivers: frozenset[str] | None, trips: frozenset[str] | None) -> None:
        """Only these drivers' rows and these trips' uncovered legs, in later plans too. None is all."""
        if (drivers, trips) != self.only:
            self.only = drivers, trips
            self._show_rows()

    def _show_rows(self) -> None:
        rows = GanttRows(self._result, *self.only) if self._result else None
        if rows and rows.rows:
            self.legend.set_entries(legend_entries(rows.report, rows.has_pins, bool(rows.split_breaks)))
            self._pages.setCurrentWidget(self._chart)
            self.canvas.set_rows(rows)
        else:
            if rows is None:
                self.message.setText(_no_plan_notice())
            else:
                self.message.setText(
                    notice(tr("Nothing matches the filter")) if rows.report.crews else no_trips_notice()
                )
            self._pages.setCurrentWidget(self.message)
            self.canvas.set_rows(None)

    def segments(self) -> list[DrawnSegment]:
        """All that the chart holds, in view or not, row by row from the top."""
        return [
            DrawnSegment(row.driver_id, s.activity, s.start, s.end, *(s.leg.key if s.leg else (None, None)))
            for row in (self.canvas.rows.rows if self.canvas.rows else ())
            for s in row.segments
        ]

    def show_drivers(self) -> None:
        """Where uncovered legs fill the view, scrolls to the last two of their rows."""
        if (frame := self.canvas.frame) and frame.rows.row_of:
            first = min(frame.rows.row_of.values())
            if first > max(frame.visible, default=first):
                self.canvas.scroll_to(top=max(0, first - 2))

    def zoom_in(self) -> None:
        self._zoom(_ZOOM_STEP)

    def zoom_out(self) -> None:
        self._zoom(1 / _ZOOM_STEP)

    def fit(self) -> None:
        self.canvas.fit()

    def _zoom(self, factor: float) -> None:
        """About the selection, or else the bars in view: the middle of the day may well be empty."""
        if (frame := self.canvas.frame) is None:
            return
        found = frame.rows.find(self._selection.trip, self._selection.driver, self._selection.leg)
        segments = [s for index in frame.visible for s in frame.rows.rows[index].segments]
        if found and found[0] in frame.visible:
            segments = found[1]
        middles = sorted(m for s in segments if frame.start <= (m := (s.start + s.end) / 2) <= frame.end)
        self.canvas.zoom(factor, middles[len(middles) // 2] if middles else None)

    def _footer(self) -> Footer:
        footer = Footer(self.legend, self.zoom_out, self.zoom_in)
        footer.add_fit(tr("Fit the whole day"), self.fit)
        compact = footer.add_button(tr("Compact"), tr("Compact rows"), tr("more drivers at once"))
        compact.setCheckable(True)
        compact.toggled.connect(self.canvas.set_compact)
        return footer

    def _add_keys(self) -> None:
        keys: dict[str, Callable[[], None]] = {  # untranslated
            "Up": partial(self._step_row, -1),
            "Down": partial(self._step_row, 1),
            "PgUp": partial(self._step_page, -1),
            "PgDown": partial(self._step_page, 1),
            "Home": partial(self._step_row, -(10**9)),
            "End": partial(self._step_row, 10**9),
            "Left": partial(self._step_leg, -1),
            "Right": partial(self._step_leg, 1),
            "Return; Enter": self._follow_coach,
            "+; =": self.zoom_in,
            "-": self.zoom_out,
            "0": self.fit,
        }
        for names, action in keys.items():
            shortcut = QShortcut(self.canvas)
            shortcut.setKeys(QKeySequence.listFromString(names))
            shortcut.setContext(Qt.ShortcutContext.WidgetShortcut)
            shortcut.activated.connect(action)

    def _step_row(self, rows: int) -> None:
        if frame := self.canvas.frame:
            step_row(frame, self._selection, rows)

    def _step_page(self, pages: int) -> None:
        if frame := self.canvas.frame:
            step_row(frame, self._selection, pages * max(1, len(frame.visible) - 2))

    def _step_leg(self, legs: int) -> None:
        if frame := self.canvas.frame:
            step_leg(frame, self._selection, legs)

    def _follow_coach(self) -> None:
        if self.canvas.rows:
            follow_coach(self.canvas.rows, self._selection)

    def _show_selection(self) -> None:
        selection, rows = self._selection, self.canvas.rows
        if rows and (found := rows.find(selection.trip, selection.driver, selection.leg)):
            self.canvas.reveal(*found)
        self.canvas.viewport().update()

    def _scroll_across(self, minute: int) -> None:
        self.canvas.scroll_to(start=minute)

    def _scroll_down(self, pixels: int) -> None:
        if frame := self.canvas.frame:
            self.canvas.scroll_to(top=pixels / frame.sizes.row)

    def _follow_canvas(self) -> None:
        if (frame := self.canvas.frame) is None:
            return
        first, last = whole_day(frame.rows)
        span, height, row = frame.end - frame.start, frame.plot.height(), frame.sizes.row
        for bar, least, most, page, step, value in (
            (self._across, first, last - span, span, span / 10, frame.start),
            (self._down, 0, len(frame.rows.rows) * row - height, height, row, frame.top * row),
        ):
            with QSignalBlocker(bar):
                bar.setRange(round(least), round(most))
                bar.setPageStep(round(page))
                bar.setSingleStep(round(step))
                bar.setValue(round(value))
        self._across.setVisible(last - first - span > 1)
        # Not hidden: the chart would change width as plans with more or fewer drivers arrive.
        self._down.setEnabled(self._down.maximum() > 0)
