"""The open project on screen: the editors on the left, and the plan with its panels on the right."""

from collections.abc import Sequence

from PySide6.QtCore import QByteArray, QSettings, Qt
from PySide6.QtWidgets import QSplitter, QTabWidget, QVBoxLayout, QWidget

from relay_planner.language import tr
from relay_planner.model.edits import with_cities_set
from relay_planner.ui.charts.views import PlanViews
from relay_planner.ui.document import Document
from relay_planner.ui.editors.tabs import EditorTabs
from relay_planner.ui.notice_bar import NoticeBar
from relay_planner.ui.panels.plan_connections import ConnectionsPanel
from relay_planner.ui.panels.plan_duty import DutyPanel
from relay_planner.ui.panels.plan_totals import TotalsPanel
from relay_planner.ui.panels.problems import ProblemsPanel
from relay_planner.ui.panels.progress import ProgressPanel
from relay_planner.ui.selection import Selection
from relay_planner.ui.solving.crew import CrewOffer
from relay_planner.ui.solving.day_solver import DaySolver
from relay_planner.values.faults import Place, Table
from relay_planner.values.records import Driver, Trip


def _is_removed(id: str | None, before: Sequence[Driver | Trip], after: Sequence[Driver | Trip]) -> bool:
    return any(one.id == id for one in before) and not any(one.id == id for one in after)


class Workspace(QSplitter):
    def __init__(self, document: Document, day_solver: DaySolver) -> None:
        super().__init__(childrenCollapsible=False)
        self.setObjectName("workspace")
        self._document = document
        self._problem = document.problem
        self._refusing = False
        self._panels_are_away = False
        self.selection = selection = Selection(self)
        self.editors = EditorTabs(document, selection)
        self.notices = NoticeBar()
        self.crew_offer = CrewOffer(document, day_solver)
        self.totals = TotalsPanel()
        self.views = PlanViews(selection)
        self.chart = self.views.drivers
        self.problems = ProblemsPanel(document, selection)
        self.connections = ConnectionsPanel(selection)
        self.duty = DutyPanel(selection)
        self.progress = ProgressPanel(day_solver)
        self.panels = QTabWidget(documentMode=True)
        self._arrange()

        document.replaced.connect(self._start_over)
        document.result_changed.connect(self._show_result)
        document.problem_changed.connect(self._withdraw_refusal)
        document.problem_changed.connect(self._forget_removed)
        document.problem_changed.connect(self._show_pins)
        document.problem_changed.connect(lambda: self.views.map.set_cities(document.problem.cities))
        self.views.map.city_set.connect(self._set_city)
        document.roster_changed.connect(self._show_pins)
        self.views.currentChanged.connect(self._show_totals)
        self.views.currentChanged.connect(self._show_panels)
        document.revisited.connect(self.editors.reveal)
        self.problems.chosen.connect(self.editors.reveal)
        self.problems.counted.connect(self._count_problems)
        self.panels.currentChanged.connect(self._fill_panel)
        day_solver.started.connect(self._clear_notices)
        day_solver.noticed.connect(self.notify)
        day_solver.failed.connect(self._show_failure)
        day_solver.finished.connect(self._turn_to_plan)
        day_solver.finished.connect(self.chart.show_drivers)
        self._show_result()

    def notify(self, text: str) -> None:
        self.notices.add(text)
        self.progress.appendPlainText(text)

    def refuse(self, why: str, place: Place | None) -> None:
        """Says why Solve did nothing, and goes to where that is put right."""
        self.notices.clear()
        self.notices.add(why)
        self._refusing = True
        if self._document.faults:
            self.problems.refresh()
            self.panels.show()
            self.panels.setCurrentWidget(self.problems)
        if place:
            self.editors.reveal(place)

    def add_strip(self, strip: QWidget) -> None:
        """Above the totals and the views."""
        self._plan_layout.insertWidget(self._plan_layout.indexOf(self.totals), strip)

    def add_panel(self, panel: QWidget, title: str) -> None:
        """A tool's tab among the panels. If it is there already, it only gets the title."""
        if self.panels.indexOf(panel) < 0:
            self.panels.addTab(panel, title)
        self.panels.setTabText(self.panels.indexOf(panel), title)

    def remove_tab(self, page: QWidget | None) -> None:
        """A tool's panel or view, if it is there."""
        for tabs, usual in ((self.panels, self.duty), (self.views, self.chart)):
            if page and tabs.indexOf(page) >= 0:
                if tabs.currentWidget() is page:
                    tabs.setCurrentWidget(usual)
                tabs.removeTab(tabs.indexOf(page))

    def focus_next(self) -> None:
        """Tab stays inside a table, so this is the keyboard's way from one to the next."""
        every: list[QWidget] = [*self.editors.page.grids, self.views.currentWidget(), self.panels]
        parts, focus = [part for part in every if part.isVisible()], self.window().focusWidget()
        at = next((index for index, part in enumerate(parts) if part.isAncestorOf(focus)), -1)
        if parts:
            parts[(at + 1) % len(parts)].setFocus()

    def save_layout(self, settings: QSettings) -> None:
        for splitter in self._splitters():
            settings.setValue(f"layout/{splitter.objectName()}", splitter.saveState())

    def restore_layout(self, settings: QSettings) -> None:
        for splitter in self._splitters():
            if isinstance(state := settings.value(f"layout/{splitter.objectName()}"), QByteArray):
                splitter.restoreState(state)

    def _splitters(self) -> list[QSplitter]:
        return [self, *self.findChildren(QSplitter)]

    def _arrange(self) -> None:
        self.panels.addTab(self.problems, tr("Problems"))
        self.panels.addTab(self.connections, tr("Relays and rides"))
        self.panels.addTab(self.duty, tr("Duty"))
        self.panels.addTab(self.progress, tr("Progress"))
        plan = QWidget()
        self._plan_layout = layout = QVBoxLayout(plan)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.notices)
        layout.addWidget(self.crew_offer)
        layout.addWidget(self.totals)
        layout.addWidget(self.views, 1)
        right = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        right.setObjectName("plan")
        right.addWidget(plan)
        right.addWidget(self.panels)
        right.setStretchFactor(0, 1)
        right.setSizes([490, 160])
        self.addWidget(self.editors)
        self.addWidget(right)
        self.setStretchFactor(1, 1)
        self.setSizes([490, 870])

    def _start_over(self) -> None:
        self.selection.select()
        self.views.start_over()
        self.notices.clear()
        self.progress.clear()
        self.problems.refresh()
        self.panels.setCurrentWidget(self.problems)
        self._turn_to_plan()

    def _forget_removed(self) -> None:
        """Only what the edit took away: a plan on screen may have drivers that the problem never had."""
        before, after, picked = self._problem, self._document.problem, self.selection
        self._problem = after
        if _is_removed(picked.driver, before.drivers, after.drivers) or _is_removed(
            picked.trip, before.trips, after.trips
        ):
            picked.select()

    def _show_result(self) -> None:
        result = self._document.result
        self._show_totals()
        self.totals.set_result(result, self._document.out_of_date)
        self.views.set_result(result)
        self._fill_panel()

    def _show_totals(self) -> None:
        """They are one day's, and would pass for those of a tool's own tab."""
        self.totals.setVisible(self._document.result is not None and self.views.shows_plan)

    def _show_panels(self) -> None:
        """They are one day's too, and a tool's own tab can use their room."""
        if not self.views.shows_plan and not self.panels.isHidden():
            self._panels_are_away = True
            self.panels.hide()
        elif self.views.shows_plan and self._panels_are_away:
            self._panels_are_away = False
            self.panels.show()

    def _fill_panel(self) -> None:
        """Only the one in view, because a large plan's table is slow to make."""
        for panel in (self.connections, self.duty):
            if panel is self.panels.currentWidget():
                panel.set_result(self._document.result)

    def _set_city(self, name: str, field: str, value: bool) -> None:
        problem = self._document.problem
        place = Place(Table.CITIES, [city.name for city in problem.cities].index(name), field)
        label = tr("edit {records}", records=tr("city"))
        self._document.edit(label, with_cities_set(problem, {name}, field, value), place)

    def _show_pins(self) -> None:
        self.duty.set_pins(self._document.pins)

    def _turn_to_plan(self) -> None:
        """An empty list of problems is not worth the room once there is a plan to explain."""
        if self._document.result and self.panels.currentWidget() is self.problems and self.problems.is_empty:
            self.panels.setCurrentWidget(self.duty)

    def _count_problems(self, number: int) -> None:
        self.panels.setTabText(0, tr("Problems ({count:,})", count=number) if number else tr("Problems"))

    def _show_failure(self, text: str) -> None:
        self.notices.add(text, is_error=True)
        self.progress.appendPlainText(text)

    def _clear_notices(self) -> None:
        self._refusing = False
        self.notices.clear()

    def _withdraw_refusal(self) -> None:
        if self._refusing:
            self._clear_notices()
