"""The tabs that show a drawing, each with its legend, its zoom buttons and what it says when empty."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QEvent, Qt
from PySide6.QtWidgets import (
    QComboBox,
    QLabel,
    QStackedLayout,
    QVBoxLayout,
    QWidget,
)

from relay_planner.language import (
    tr,
)
from relay_planner.ui.charts.canvas import ZOOM_STEP, Canvas, picked
from relay_planner.ui.charts.coach_rows import CoachRows
from relay_planner.ui.charts.drawing import Drawing
from relay_planner.ui.charts.footer import Footer, no_trips_notice, notice
from relay_planner.ui.charts.gantt_legend import Legend
from relay_planner.ui.charts.ink import Fonts, screen_fonts
from relay_planner.ui.charts.network_map import NetworkMap
from relay_planner.ui.charts.time_distance import TimeDistance
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.selection import Selection
from relay_planner.view_models.diagram import busiest_line, day_diagram, line_diagram, shown_lines
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.index import Pick, PlanIndex

#: Makes a view's drawing. The screen and a picture each have their own fonts.
Maker = Callable[[Fonts], Drawing]


class Page(QWidget):
    def __init__(self, selection: Selection, canvas: Canvas, promise: str) -> None:
        super().__init__()
        self.canvas, self.legend, self.note = canvas, Legend(), ElidedLabel()
        self.maker: Maker | None = None
        self._selection = selection
        self._no_plan = notice(tr("No plan yet"), tr("Click <b>Solve</b>."), promise)
        self._index: PlanIndex | None = None
        self._shown = Shown()
        self.message = QLabel(self._no_plan, alignment=Qt.AlignmentFlag.AlignCenter, wordWrap=True)
        self._footer = Footer(
            self.legend, partial(canvas.zoom_by, 1 / ZOOM_STEP), partial(canvas.zoom_by, ZOOM_STEP)
        )
        self._footer.add_fit(tr("Fit it all"), canvas.fit)
        self._chart = QWidget()
        column = QVBoxLayout(self._chart)
        column.setContentsMargins(0, 0, 0, 0)
        column.setSpacing(0)
        column.addWidget(canvas, 1)
        column.addWidget(self.note)
        column.addLayout(self._footer)
        self._pages = QStackedLayout(self)
        self._pages.addWidget(self.message)
        self._pages.addWidget(self._chart)
        self.setFocusProxy(canvas)

    def show_plan(self, index: PlanIndex | None, shown: Shown, afresh: bool) -> None:
        """Another plan keeps the view's place, unless it is to start `afresh`."""
        if index is not self._index or shown is not self._shown:
            self._index, self._shown = index, shown
            self._redraw(keep_place=not afresh)

    def follow_selection(self) -> None:
        if self.canvas.picking:
            self.canvas.viewport().update()
        else:
            self.canvas.reveal()

    def _choose(self, index: PlanIndex, shown: Shown) -> Maker:
        raise NotImplementedError

    def _redraw(self, keep_place: bool) -> None:
        index, shown = self._index, self._shown
        self.maker = self._choose(index, shown) if index and len(index.crews) > shown.hidden_trips else None
        drawing = self.maker(screen_fonts(self.font())) if self.maker else None
        if drawing:
            self.legend.set_entries(drawing.legend)
            self.note.setText(drawing.note)
            self.note.setVisible(bool(drawing.note))
        elif index and index.crews:
            advice = tr("Click <b>Clear</b>, above, to see them all.")
            self.message.setText(notice(tr("No trip matches the filter"), advice))
        else:
            self.message.setText(self._no_plan if index is None else no_trips_notice())
        self._pages.setCurrentWidget(self._chart if drawing else self.message)
        self.canvas.set_drawing(drawing, keep_place)

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.FontChange:
            self._redraw(keep_place=True)


class CoachesPage(Page):
    def __init__(self, selection: Selection) -> None:
        canvas = Canvas(selection, tr("Chart of who is aboard each coach"))
        super().__init__(
            selection, canvas, tr("Each trip will appear here, with who has the wheel and who rides.")
        )

    def _choose(self, index: PlanIndex, shown: Shown) -> Maker:
        return partial(CoachRows, index, shown)


class MapPage(Page):
    def __init__(self, selection: Selection) -> None:
        canvas = Canvas(selection, tr("Map of the legs, homes, relays and overnights"), wheel_zooms=True)
        super().__init__(selection, canvas, tr("The map will show where drivers live, relay and sleep away."))

    def _choose(self, index: PlanIndex, shown: Shown) -> Maker:
        return partial(NetworkMap, index, shown)


class TimeDistancePage(Page):
    """Turns to what is selected elsewhere, but never changes under a click of its own."""

    def __init__(self, selection: Selection) -> None:
        canvas = Canvas(selection, tr("Time-distance diagram"))
        super().__init__(
            selection, canvas, tr("A line's coaches will appear here, with a relay where two meet.")
        )
        #: The diagram is of this driver's day, or else of this line.
        self._driver: str | None = None
        self._line: str | None = None
        self._followed = Pick()
        self.subject = QComboBox(maxVisibleItems=20, minimumContentsLength=24)
        self.subject.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.subject.setAccessibleName(tr("Line or driver's day"))
        self.subject.setToolTip(
            tr("A line, or the selected driver's day. Enter in the diagram switches between them.")
        )
        self._footer.insertWidget(0, self.subject)
        self._footer.insertSpacing(1, 6)
        self.subject.activated.connect(self._take_choice)
        canvas.activated.connect(self._switch)

    def show_plan(self, index: PlanIndex | None, shown: Shown, afresh: bool) -> None:
        if index is None:
            self._driver, self._line, self._followed = None, None, Pick()
        super().show_plan(index, shown, afresh)

    def follow_selection(self) -> None:
        pick, index = picked(self._selection), self._index
        if index and self.maker and pick != self._followed:
            self._followed, line = pick, index.line_of.get(pick.trip or "")
            if not self.canvas.picking:
                if self._has_day(pick.driver) and (self._driver or line is None or line != self._line):
                    self._turn_to(pick.driver, line or self._line)
                elif line in shown_lines(index, self._shown):
                    self._turn_to(None, line)
            self._list_subjects(index, self._shown)
        super().follow_selection()

    def _has_day(self, driver: str | None) -> bool:
        return self._index is not None and driver in self._index.timelines and self._shown.has_driver(driver)

    def _turn_to(self, driver: str | None, line: str | None) -> None:
        is_same = driver == self._driver and (driver is not None or line == self._line)
        self._driver, self._line = driver, line
        if not is_same:
            self._redraw(keep_place=False)

    def _take_choice(self) -> None:
        kind, name = self.subject.currentData()
        self._turn_to(*((name, self._line) if kind == "driver" else (None, name)))

    def _switch(self) -> None:
        """From a line to the selected driver's day, and from a day to the selected trip's line."""
        if index := self._index:
            driver, line = self._selection.driver, index.line_of.get(self._selection.trip or "", self._line)
            self._turn_to(driver if driver != self._driver and self._has_day(driver) else None, line)

    def _choose(self, index: PlanIndex, shown: Shown) -> Maker:
        lines = shown_lines(index, shown)
        if self._line not in lines:
            self._line = busiest_line(index, lines)
        if not self._has_day(self._driver):
            self._driver = None
        self._list_subjects(index, shown)
        if self._driver is not None:
            return partial(TimeDistance, index, day_diagram(index, self._driver), driver=self._driver)
        assert self._line is not None
        return partial(TimeDistance, index, line_diagram(index, shown, self._line))

    def _list_subjects(self, index: PlanIndex, shown: Shown) -> None:
        drivers = [d for d in dict.fromkeys((self._driver, self._selection.driver)) if d and self._has_day(d)]
        lines = shown_lines(index, shown)
        self.subject.clear()
        for driver in drivers:
            self.subject.addItem(tr("Day of driver {driver}", driver=index.label(driver)), ("driver", driver))
        for line in lines:
            self.subject.addItem(tr("Line {line}", line=line), ("line", line))
        is_line = self._driver is None and self._line is not None
        self.subject.setCurrentIndex(len(drivers) + lines.index(str(self._line)) if is_line else 0)
