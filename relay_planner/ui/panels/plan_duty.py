"""The Duty panel: the story of what is selected, beside its costs."""

from collections.abc import Sequence

from PySide6.QtWidgets import QHBoxLayout, QToolButton, QVBoxLayout, QWidget

from relay_planner.language import (
    marked,
    tr,
)
from relay_planner.reporting.cost_lines import driver_cost_lines
from relay_planner.solver.result import Result
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.panels.plan_costs import CostList
from relay_planner.ui.panels.plan_table import PlanTable
from relay_planner.ui.selection import Selection
from relay_planner.values.plan import Pin
from relay_planner.view_models.details import details_of
from relay_planner.view_models.index import Pick

_TITLES = (marked("Time", "of day"), marked("What"), marked("Where"), marked("Notes"))
_HINT = marked("Click a driver or a trip in the chart to see it step by step.")


class DutyPanel(QWidget):
    def __init__(self, selection: Selection, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._selection = selection
        self._result: Result | None = None
        self._pins: Sequence[Pin] = ()
        self.heading, self.costs = ElidedLabel(), CostList()
        self.back = QToolButton(autoRaise=True)
        self.back.setText(tr("Whole plan"))
        self.back.setToolTip(tr("Clear the selection, and list any uncovered legs and violations"))
        self.back.clicked.connect(self._clear_selection)
        # Before the table connects, so that it marks the selection among the new lines.
        selection.changed.connect(self._refresh)
        self.table = PlanTable([*map(tr, _TITLES)], selection)
        self.table.setAccessibleName(tr("Steps of the selected duty or trip"))

        heading = QHBoxLayout()
        heading.setContentsMargins(0, 0, 2, 0)
        heading.addWidget(self.heading, 1)
        heading.addWidget(self.back)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addLayout(heading)
        body = QHBoxLayout()
        body.addWidget(self.table, 1)
        body.addWidget(self.costs)
        layout.addLayout(body, 1)
        self._refresh()

    def set_result(self, result: Result | None) -> None:
        same_plan = result and self._result and result.report is self._result.report
        self._result = result
        if not same_plan:
            self._refresh()

    def set_pins(self, pins: Sequence[Pin]) -> None:
        """Those of the problem as it is now, which may be newer than the plan."""
        if pins != self._pins:
            self._pins = pins
            self._refresh()

    def _clear_selection(self) -> None:
        self._selection.select()

    def _refresh(self) -> None:
        selection = self._selection
        self.back.setEnabled(bool(self._result) and (selection.driver, selection.trip) != (None, None))
        # A list must not change under someone who is going down it.
        if self.table.picking:
            return
        pick = Pick(selection.trip, selection.driver)
        heading, lines = details_of(self._result, pick, self._pins) if self._result else ("", [])
        self.heading.setText(heading)
        self.costs.set_terms(driver_cost_lines(self._result.report, selection.driver) if self._result else [])
        if not lines or lines != self.table.lines:
            self.table.set_lines(lines, tr(_HINT) if self._result else tr("Solve to see each driver's day."))
