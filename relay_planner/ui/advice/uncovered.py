"""Lists the uncovered legs, each with its reason and its remedy."""

import itertools
from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from relay_planner.model.clock import format_clock
from relay_planner.model.rest_stops import add_rest_stops
from relay_planner.planning.advice.remedies import (
    Remedy,
    changed,
    find_remedies,
    follow,
    helped_by_rest_stops,
)
from relay_planner.solver.result import Result
from relay_planner.summary import count
from relay_planner.ui.advice.offer_table import APPLY, OfferTable, arrange
from relay_planner.ui.background import Background
from relay_planner.ui.bench import Bench
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.panels.plan_table import Line


class UncoveredPanel(QWidget):
    #: The remedies of the plan on screen are in the table.
    filled = Signal()

    def __init__(self, bench: Bench) -> None:
        super().__init__()
        self._bench, self._document = bench, bench.document
        self._result: Result | None = None
        #: None until they are found.
        self._remedies: list[Remedy] | None = None
        self._by_row: list[Remedy | None] = []
        self.background = Background(self)
        self.summary = ElidedLabel()
        self.rest_stops = QPushButton("Add rest stops instead")
        self.rest_stops.setToolTip("Put breaks into the long legs, so that one driver can do them, and solve")
        self.apply_all = QPushButton("Apply all")
        self.table = OfferTable(("Trip, from", "Why it has no driver", "Remedy"), bench.workspace.selection)
        self.table.setAccessibleName("Uncovered legs")
        arrange(self, (self.summary, self.rest_stops, self.apply_all), self.table)
        self.rest_stops.hide()

        self.background.done.connect(self._fill)
        self.table.applied.connect(lambda row: self._apply([*filter(None, [self._by_row[row]])]))
        self.apply_all.clicked.connect(lambda: self._apply(self._remedies or ()))
        self.rest_stops.clicked.connect(self._add_rest_stops)
        for signal in (self._document.result_changed, bench.runner.started, bench.runner.finished):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        """Only while in view, and not for each plan of a running solve."""
        result = self._document.kept
        if result is not self._result and self.isVisible():
            self._result, self._remedies, self._by_row = result, None, []
            self.background.abandon()
            self.rest_stops.hide()
            if result and result.report.uncovered:
                self.table.set_lines([], "Looking for remedies…")
                self.background.start(
                    lambda stop, _: (
                        list(itertools.takewhile(lambda _: not stop.is_set(), find_remedies(result))),
                        bool(helped_by_rest_stops(result)),
                    )
                )
            else:
                self.table.set_lines([], "Every leg has a driver." if result else "Solve first.")
        self._show_state()

    def _fill(self, found: tuple[list[Remedy], bool]) -> None:
        assert self._result
        self._remedies, can_rest = found
        offers = {leg: (remedy, remedy.describe()) for remedy in self._remedies for leg in remedy.legs}
        lines = []
        for item in self._result.report.uncovered:
            leg = item.leg
            remedy, words = offers.get(leg, (None, "None was found."))
            where = f"{leg.trip}: {leg.origin} {format_clock(leg.departure)}"
            lines.append(
                Line((where, item.reason, words, APPLY if remedy else ""), leg.trip, legs=(leg.index,))
            )
            self._by_row.append(remedy)
        self.table.set_lines(lines)
        self.rest_stops.setVisible(can_rest)
        self._show_state()
        self.filled.emit()

    def _show_state(self) -> None:
        document, remedies = self._document, self._remedies or []
        is_current = self._result is document.kept and not (
            document.out_of_date or self._bench.runner.running
        )
        for button in (self.apply_all, self.rest_stops):
            button.setEnabled(is_current and bool(remedies))
        self.table.allow(is_current)
        if self._bench.runner.running:
            self.summary.setText("Remedies follow when the solve has ended.")
        elif document.out_of_date:
            self.summary.setText("The plan is out of date. Solve again for remedies that fit.")
        elif remedies:
            legs = count(sum(len(remedy.legs) for remedy in remedies), "leg")
            self.summary.setText(
                f"{count(len(remedies), 'remedy', 'remedies')} for {legs}. Other duties stay as they are."
            )
        else:
            self.summary.setText("")

    def _apply(self, remedies: Sequence[Remedy]) -> None:
        document = self._document
        document.typing_must_end.emit()
        if self._result and self.table.can_apply:
            label = "apply the remedies" if len(remedies) > 1 else "apply a remedy"
            legs = count(sum(len(remedy.legs) for remedy in remedies), "leg")
            document.keep_with_problem(
                label, changed(document.problem, remedies), follow(self._result, remedies)
            )
            document.remarked.emit(f"Covered {legs}. Solve may now find a cheaper plan.")

    def _add_rest_stops(self) -> None:
        self._document.typing_must_end.emit()
        if self.table.can_apply:
            self._document.edit("add rest stops", add_rest_stops(self._document.problem))
            self._bench.controls.solve.trigger()
