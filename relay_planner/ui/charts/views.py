"""The plan's four views as tabs, with one filter. Only the one in front is worked out."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QTabWidget, QWidget

from relay_planner.language import (
    tr,
    tr_as,
)
from relay_planner.solver.result import Result
from relay_planner.ui.actions import make_action
from relay_planner.ui.charts.filter_bar import FilterBar
from relay_planner.ui.charts.gantt import GanttView
from relay_planner.ui.charts.page import Page
from relay_planner.ui.charts.pages import CoachesPage, MapPage, TimeDistancePage
from relay_planner.ui.selection import Selection
from relay_planner.view_models.filtering import Shown, apply_filter
from relay_planner.view_models.index import PlanIndex


class PlanViews(QTabWidget):
    """Others may add tabs of their own, which the filter leaves alone."""

    def __init__(self, selection: Selection) -> None:
        super().__init__(documentMode=True)
        self._selection = selection
        self._result: Result | None = None
        self._index: PlanIndex | None = None
        self._shown = Shown()
        #: The pages that have yet to show this project or this filter, and so have no place to keep.
        self._afresh: set[QWidget] = set()
        self.drivers = GanttView(selection)
        self.coaches = CoachesPage(selection)
        self.time_distance = TimeDistancePage(selection)
        self.map = MapPage(selection)
        self._pages = (self.drivers, self.coaches, self.time_distance, self.map)
        self.filter_bar = FilterBar()
        self.setCornerWidget(self.filter_bar)

        #: For the View menu.
        self.view_actions = []
        for view, title, command, keys in (
            (self.drivers, tr("Drivers"), tr("Drivers' c&hart"), "Ctrl+5"),
            (self.coaches, tr_as("view", "Coaches"), tr_as("view", "C&oaches"), "Ctrl+6"),
            (self.time_distance, tr("Time-distance"), tr("Time-d&istance"), "Ctrl+7"),
            (self.map, tr("Map"), tr_as("view", "&Map"), "Ctrl+8"),
        ):
            self.addTab(view, title)
            self.view_actions.append(make_action(self, command, partial(self.turn_to, view), keys))
        self._filter_actions = [
            make_action(self, tr("&Search the plan"), self.filter_bar.search.setFocus, "Ctrl+Shift+F"),
            make_action(self, tr("&Filter the plan…"), self.filter_bar.open, "Ctrl+Shift+L"),
        ]
        self.view_actions += self._filter_actions
        self.addActions(self.view_actions)

        self.currentChanged.connect(self._show_front)
        self.filter_bar.changed.connect(self._refilter)
        selection.changed.connect(self._follow_selection)
        for page in (self.coaches, self.map):
            page.canvas.activated.connect(partial(self.turn_to, self.time_distance))
        self._show_front()

    @property
    def shows_plan(self) -> bool:
        """Whether one of the four is in front."""
        return self.currentWidget() in self._pages

    def set_result(self, result: Result | None) -> None:
        before, self._result = self._result, result
        if result is None or before is None or result.report is not before.report:
            self._index = PlanIndex(result) if result else None
            self._apply_filter()

    def start_over(self) -> None:
        """For another project."""
        self.set_result(None)
        for page in self._pages:
            page.show_plan(None, Shown(), afresh=True)
        self.filter_bar.clear()

    def turn_to(self, view: QWidget) -> None:
        self.setCurrentWidget(view)
        view.setFocus()

    def picture(self) -> tuple[str, Callable[[Result, Path], None]] | None:
        """What to call the view in front, and what writes it as it is filtered now, on any thread.

        None if it is empty. A tab that is not one of the four gives the drivers' chart.
        """
        from relay_planner.ui.charts.picture import write_picture

        front, conditions = self.currentWidget(), self.filter_bar.filter.conditions
        remark = (
            tr("Only: {conditions} · {hidden}", conditions=", ".join(conditions), hidden=self._shown.summary)
            if conditions
            else ""
        )
        write = partial(write_picture, shown=self._shown, remark=remark)
        names: dict[QWidget, str] = {
            self.coaches: tr("coaches"),
            self.time_distance: tr("time-distance diagram"),
            self.map: tr("map"),
        }
        if isinstance(front, Page) and front.maker is None:
            return None
        if isinstance(front, Page) and front in names:
            return names[front], partial(write, maker=front.maker)
        return tr("chart"), write

    def _refilter(self) -> None:
        # The drivers' chart keeps its hours, and its place among the homes.
        self._afresh = {page for page in self._pages if page is not self.drivers}
        self._apply_filter()
        self._follow_selection()

    def _apply_filter(self) -> None:
        self._shown = apply_filter(self._index, self.filter_bar.filter) if self._index else Shown()
        self._fill_front()

    def _show_front(self) -> None:
        self._fill_front()
        self._follow_selection()

    def _fill_front(self) -> None:
        front = self.currentWidget()
        index = self._index if self.shows_plan else None
        self.filter_bar.show_effect(index, self._shown)
        for action in self._filter_actions:
            action.setEnabled(index is not None)
        if isinstance(front, Page):
            front.show_plan(index, self._shown, front in self._afresh)
            self._afresh.discard(front)

    def _follow_selection(self) -> None:
        if isinstance(front := self.currentWidget(), Page):
            front.follow_selection()
