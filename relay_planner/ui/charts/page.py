"""A tab that shows a drawing, with its scroll bars, its legend, its buttons and what it says when empty."""

from collections.abc import Callable
from functools import partial
from html import escape

from PySide6.QtCore import QEvent, QSignalBlocker, Qt
from PySide6.QtWidgets import (
    QGridLayout,
    QHBoxLayout,
    QLabel,
    QScrollBar,
    QStackedLayout,
    QToolButton,
    QWidget,
)

from relay_planner.language import (
    tr,
    tr_as,
)
from relay_planner.ui.charts.canvas import SCROLL_STEP, ZOOM_STEP, Canvas
from relay_planner.ui.charts.drawing import Drawing, Maker
from relay_planner.ui.charts.ink import screen_fonts
from relay_planner.ui.charts.legend import Legend
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.selection import Selection
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.index import PlanIndex


def notice(title: str, *lines: str) -> str:
    """As rich text, which `lines` are too."""
    return f"<h3>{escape(title)}</h3><p>{'<br>'.join(lines)}</p>"


class DrawingPage(QWidget):
    def __init__(self, canvas: Canvas, message: str = "") -> None:
        super().__init__()
        self.canvas, self.legend, self.note = canvas, Legend(), ElidedLabel()
        self.message = QLabel(message, alignment=Qt.AlignmentFlag.AlignCenter, wordWrap=True)
        self._across, self._down = QScrollBar(Qt.Orientation.Horizontal), QScrollBar(Qt.Orientation.Vertical)
        self._footer = QHBoxLayout()
        self._footer.setContentsMargins(6, 2, 2, 2)
        self._footer.setSpacing(2)
        self._footer.addWidget(self.legend, 1)
        self.add_button("−", tr("Zoom out"), tr("− or Ctrl+wheel"), partial(canvas.zoom_by, 1 / ZOOM_STEP))
        self.add_button("+", tr("Zoom in"), tr("+ or Ctrl+wheel"), partial(canvas.zoom_by, ZOOM_STEP))
        self.add_button(tr_as("zoom", "Fit"), tr("Fit it all"), "0", canvas.fit)

        self._chart = QWidget()
        grid = QGridLayout(self._chart)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setSpacing(0)
        grid.addWidget(canvas, 0, 0)
        grid.addWidget(self._down, 0, 1)
        grid.addWidget(self._across, 1, 0)
        grid.addWidget(self.note, 2, 0, 1, 2)
        grid.addLayout(self._footer, 3, 0, 1, 2)
        grid.setRowStretch(0, 1)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.message)
        self._pages.addWidget(self._chart)
        self.setFocusProxy(canvas)
        self._down.setVisible(not canvas.wheel_zooms)
        self._across.hide()

        canvas.moved.connect(self._follow_canvas)
        for bar in (self._across, self._down):
            bar.setSingleStep(SCROLL_STEP)
            bar.valueChanged.connect(self._follow_bars)

    def add_button(self, text: str, name: str, hint: str, act: Callable[[], None]) -> QToolButton:
        button = QToolButton(autoRaise=True)
        button.setText(text)
        button.setToolTip(f"{name} ({hint})")
        button.setAccessibleName(name)
        button.clicked.connect(lambda: act())
        self._footer.addWidget(button)
        return button

    def show_drawing(self, drawing: Drawing | None, keep_place: bool) -> None:
        """With none, the `message` shows."""
        if drawing:
            self.legend.set_entries(drawing.legend)
            self.note.setText(drawing.note)
            self.note.setVisible(bool(drawing.note))
        self._pages.setCurrentWidget(self._chart if drawing else self.message)
        self.canvas.set_drawing(drawing, keep_place)

    def _follow_bars(self) -> None:
        if port := self.canvas.port:
            self.canvas.scroll_by(
                self._across.value() - port.scrolled.x(), self._down.value() - port.scrolled.y()
            )

    def _follow_canvas(self) -> None:
        # Where the wheel zooms, bars that come and go would change the scale under the pointer.
        if (port := self.canvas.port) is None or self.canvas.wheel_zooms:
            return
        for bar, whole, seen, scrolled in (
            (self._across, port.sheet.width(), port.plot.width(), port.scrolled.x()),
            (self._down, port.sheet.height(), port.plot.height(), port.scrolled.y()),
        ):
            with QSignalBlocker(bar):
                bar.setRange(0, round(whole - seen))
                bar.setPageStep(round(seen))
                bar.setValue(round(scrolled))
        self._across.setVisible(self._across.maximum() > 0)
        # Not hidden: the chart would change width as plans with more or fewer drivers arrive.
        self._down.setEnabled(self._down.maximum() > 0)


class Page(DrawingPage):
    """Of one day's plan."""

    def __init__(self, selection: Selection, canvas: Canvas, promise: str) -> None:
        """`promise` says what will appear once there is a plan."""
        no_plan = notice(
            tr("No plan yet"), tr("Enter or import the trips and drivers, then click <b>Solve</b>."), promise
        )
        super().__init__(canvas, no_plan)
        self.maker: Maker | None = None
        self._selection, self._no_plan = selection, no_plan
        self._index: PlanIndex | None = None
        self._shown = Shown()

    def show_plan(self, index: PlanIndex | None, shown: Shown, afresh: bool) -> None:
        """Another plan keeps the view's place, unless it is to start `afresh`."""
        if index is not self._index or shown != self._shown:
            self._index, self._shown = index, shown
            self._redraw(keep_place=not afresh)

    def follow_selection(self) -> None:
        if self.canvas.picking:
            self.canvas.viewport().update()
        else:
            self.canvas.reveal()

    def _choose(self, index: PlanIndex, shown: Shown) -> Maker | None:
        """None if there is nothing to draw."""
        raise NotImplementedError

    def _redraw(self, keep_place: bool) -> None:
        index = self._index
        self.maker = self._choose(index, self._shown) if index else None
        drawing = self.maker(screen_fonts(self.font())) if self.maker else None
        if index is None:
            self.message.setText(self._no_plan)
        elif not drawing and index.crews:
            advice = tr("Click <b>Clear</b>, above, to see them all.")
            self.message.setText(notice(tr("Nothing matches the filter"), advice))
        elif not drawing:
            advice = tr("This timetable has no trips. Add some, then click <b>Solve</b>.")
            self.message.setText(notice(tr("Nothing to drive"), advice))
        self.show_drawing(drawing, keep_place)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._redraw(keep_place=True)
