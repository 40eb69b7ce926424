"""Lists the uncovered trips, each with its reason and its remedies."""

import itertools
from collections.abc import Sequence

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from relay_planner.language import tr, tr_count
from relay_planner.model.rest_stops import add_rest_stops
from relay_planner.planning.advice.offers import NO_REMEDY, offers_for
from relay_planner.planning.advice.remedies import (
    changed,
    find_remedies,
    follow,
    helped_by_rest_stops,
    too_late,
)
from relay_planner.planning.advice.staffing import Remedy
from relay_planner.solver.result import Result
from relay_planner.ui.advice.offer_table import APPLY, OfferTable, arrange
from relay_planner.ui.jobs import Job
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.tool_context import ToolContext
from relay_planner.values.clock import format_clock
from relay_planner.view_models.listing import Line


def _legs(remedies: Sequence[Remedy]) -> str:
    return tr_count("{count:,} leg", "{count:,} legs", sum(len(remedy.legs) for remedy in remedies))


class UncoveredPanel(QWidget):
    #: The remedies of the plan on screen are in the table.
    filled = Signal()

    def __init__(self, context: ToolContext) -> None:
        super().__init__()
        self._context, self._document = context, context.document
        self._result: Result | None = None
        self._now: int | None = None
        #: None until they are found.
        self._remedies: list[Remedy] | None = None
        self._by_row: list[Remedy | None] = []
        self.job = Job(self, queued=False)
        self.summary = ElidedLabel()
        self.rest_stops = QPushButton(tr("Add rest stops instead"))
        self.rest_stops.setToolTip(
            tr("Put breaks into the long legs, so that one driver can do them, and solve")
        )
        self.apply_all = QPushButton(tr("Apply all"))
        self.table = OfferTable(
            (tr("Trip, from"), tr("Why it has no driver"), tr("Remedy")), context.workspace.selection
        )
        self.table.setAccessibleName(tr("Uncovered legs"))
        arrange(self, (self.summary, self.rest_stops, self.apply_all), self.table)
        self.rest_stops.hide()

        self.job.done.connect(self._fill)
        self.table.applied.connect(lambda row: self._apply([*filter(None, [self._by_row[row]])]))
        self.apply_all.clicked.connect(lambda: self._apply(self._remedies or ()))
        self.rest_stops.clicked.connect(self._add_rest_stops)
        for signal in (
            self._document.result_changed,
            context.day_solver.started,
            context.day_solver.finished,
        ):
            signal.connect(self._refresh)

    def showEvent(self, event: QShowEvent) -> None:
        self._refresh()

    def _refresh(self) -> None:
        """Only while in view, and not for each plan of a running solve."""
        result, now = self._document.kept, self._document.replanned_at
        if (result is not self._result or now != self._now) and self.isVisible():
            self._result, self._now, self._remedies, self._by_row = result, now, None, []
            self.job.abandon()
            self.rest_stops.hide()
            if result and result.report.uncovered:
                self.table.set_lines([], tr("Looking for remedies…"))
                self.job.start(
                    lambda stop, _: (
                        list(itertools.takewhile(lambda _: not stop.is_set(), find_remedies(result, now))),
                        # Rest stops take a solve of the whole day.
                        now is None and bool(helped_by_rest_stops(result)),
                    )
                )
            else:
                self.table.set_lines([], tr("Every leg has a driver.") if result else tr("Solve first."))
        self._show_state()

    def _fill(self, found: tuple[list[Remedy], bool]) -> None:
        assert self._result
        self._remedies, can_rest = found
        lines, late = [], too_late(self._result, self._now)
        for stretch, choice in offers_for(self._result.report, self._remedies):
            leg, numbers = stretch.whole, tuple(leg.index for leg in stretch.legs)
            cells = f"{leg.trip}: {leg.origin} {format_clock(leg.departure)}", stretch.reason
            for remedy in choice:
                lines.append(Line((*cells, remedy.describe(), tr(APPLY)), leg.trip, legs=numbers))
                cells = "", tr("Or, at a higher cost:")
            if not choice:
                words = tr("It is too late for one.") if leg.key in late else tr(NO_REMEDY)
                lines.append(Line((*cells, words, ""), leg.trip, legs=numbers))
            self._by_row += choice or [None]
        self.table.set_lines(lines)
        self.rest_stops.setVisible(can_rest)
        self._show_state()
        self.filled.emit()

    def _show_state(self) -> None:
        document, remedies = self._document, self._remedies or []
        is_current = self._result is document.kept and not (
            document.out_of_date or self._context.day_solver.running
        )
        self.apply_all.setEnabled(is_current and bool(remedies))
        self.rest_stops.setEnabled(is_current)
        self.table.allow(is_current)
        if self._context.day_solver.running:
            self.summary.setText(tr("Remedies follow when the solve has ended."))
        elif document.out_of_date:
            self.summary.setText(tr("The plan is out of date. Solve again for remedies that fit."))
        elif remedies:
            self.summary.setText(
                tr_count(
                    "{count:,} remedy for {legs}. Other duties stay as they are.",
                    "{count:,} remedies for {legs}. Other duties stay as they are.",
                    len(remedies),
                    legs=_legs(remedies),
                )
            )
        else:
            self.summary.setText("")

    def _apply(self, remedies: Sequence[Remedy]) -> None:
        document = self._document
        document.typing_must_end.emit()
        if self._result and self.table.can_apply:
            label = tr("apply the remedies") if len(remedies) > 1 else tr("apply a remedy")
            document.keep_with_problem(
                label, changed(document.problem, remedies), follow(self._result, remedies)
            )
            advice = [tr("Solve may now find a cheaper plan.")] if self._now is None else []
            document.remarked.emit(" ".join([tr("Covered {legs}.", legs=_legs(remedies)), *advice]))

    def _add_rest_stops(self) -> None:
        self._document.typing_must_end.emit()
        if self.table.can_apply:
            self._document.edit(tr("add rest stops"), add_rest_stops(self._document.problem))
            self._context.controls.solve.trigger()
