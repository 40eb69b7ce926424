"""The tabs of the coaches, the map and the time-distance diagram."""

from functools import partial

from PySide6.QtCore import QPoint, QPointF, Qt, Signal
from PySide6.QtWidgets import (
    QComboBox,
    QMenu,
)

from relay_planner.language import (
    marked,
    tr,
)
from relay_planner.model.rest_stop_names import is_invented
from relay_planner.ui.actions import literal
from relay_planner.ui.charts.canvas import Canvas, picked
from relay_planner.ui.charts.coach_rows import CoachRows
from relay_planner.ui.charts.drawing import Maker
from relay_planner.ui.charts.network_map import NetworkMap
from relay_planner.ui.charts.page import Page
from relay_planner.ui.charts.time_distance import TimeDistance
from relay_planner.ui.selection import Selection
from relay_planner.values.records import City
from relay_planner.view_models.diagram import busiest_line, day_diagram, line_diagram, shown_lines
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.index import Pick, PlanIndex

_USES = {
    "base": marked("A &base, where drivers are hired"),
    "relay": marked("A &relay point"),
    "lodging": marked("A place to &sleep"),
}


def _has_trips(index: PlanIndex, shown: Shown) -> bool:
    return len(index.crews) > shown.hidden_trips


class CoachesPage(Page):
    def __init__(self, selection: Selection) -> None:
        canvas = Canvas(selection, tr("Chart of who is aboard each coach"))
        super().__init__(
            selection, canvas, tr("Each trip will appear here, with who has the wheel and who rides.")
        )

    def _choose(self, index: PlanIndex, shown: Shown) -> Maker | None:
        return partial(CoachRows, index, shown) if _has_trips(index, shown) else None


class MapPage(Page):
    #: A city's name, one of its yes-or-no fields, and the value that the user chose.
    city_set = Signal(str, str, bool)

    def __init__(self, selection: Selection) -> None:
        canvas = Canvas(selection, tr("Map of the legs, homes, relays and overnights"), wheel_zooms=True)
        super().__init__(selection, canvas, tr("The map will show where drivers live, relay and sleep away."))
        self._cities: tuple[City, ...] = ()
        canvas.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        canvas.customContextMenuRequested.connect(self._offer_uses)

    def _choose(self, index: PlanIndex, shown: Shown) -> Maker | None:
        return partial(NetworkMap, index, shown, cities=self._cities) if _has_trips(index, shown) else None

    def set_cities(self, cities: tuple[City, ...]) -> None:
        if cities != self._cities:
            self._cities = cities
            self._redraw(keep_place=True)

    def city_menu(self, point: QPoint) -> QMenu | None:
        """What the city under the pointer is used for."""
        drawing, port = self.canvas.drawing, self.canvas.port
        name = drawing.city_at(port, QPointF(point)) if isinstance(drawing, NetworkMap) and port else None
        city = next((city for city in self._cities if city.name == name), None)
        if city is None or is_invented(city):
            return None
        menu = QMenu(self)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        menu.addAction(literal(city.name)).setEnabled(False)
        for field, text in _USES.items():
            action = menu.addAction(tr(text))
            action.setCheckable(True)
            action.setChecked(getattr(city, field))
            action.toggled.connect(partial(self.city_set.emit, city.name, field))
        return menu

    def _offer_uses(self, point: QPoint) -> None:
        if menu := self.city_menu(point):
            menu.popup(self.canvas.viewport().mapToGlobal(point))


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

    def _choose(self, index: PlanIndex, shown: Shown) -> Maker | None:
        if not _has_trips(index, shown):
            return None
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
