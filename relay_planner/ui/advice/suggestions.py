"""Runs the search for changes that save, and lists them as they are confirmed."""

from collections.abc import Sequence

from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QPushButton, QWidget

from relay_planner.language import format_number, tr, tr_as
from relay_planner.model.problem import Problem
from relay_planner.planning.advice.changes import MoveDriver
from relay_planner.planning.advice.suggestions import DEFAULT_SECONDS, Advice, Suggestion, suggest
from relay_planner.reporting.summary import format_cost
from relay_planner.ui.advice.offer_table import APPLY, OfferTable, arrange
from relay_planner.ui.jobs import WAITING, Job, describe_failure
from relay_planner.ui.labels import ElidedLabel, progress_bar
from relay_planner.ui.tool_context import ToolContext
from relay_planner.values.clock import format_clock
from relay_planner.view_models.listing import Line


def _line(suggestion: Suggestion) -> Line:
    change, report = suggestion.change, suggestion.result.report
    return Line(
        (
            change.describe(),
            suggestion.effect(),
            format_number(report.totals.drivers),
            format_cost(report.cost),
            tr(APPLY),
        ),
        trip=suggestion.trip,
        driver=change.driver if isinstance(change, MoveDriver) else None,
    )


class SuggestionsPanel(QWidget):
    def __init__(self, context: ToolContext) -> None:
        super().__init__()
        self._context, self._document = context, context.document
        #: What the search was given. Its findings hold for as long as this is the problem on screen.
        self._problem: Problem | None = None
        self._now: int | None = None
        self._advice, self._failure = Advice(), ""
        self._shown: Sequence[Suggestion] = ()
        self.job = Job(self)
        self.summary = ElidedLabel()
        self.bar = progress_bar()
        self.button = QPushButton()
        self.table = OfferTable(
            (tr_as("noun", "Change"), tr("Confirmed by a solve"), tr("Drivers"), tr("Cost")),
            context.workspace.selection,
        )
        self.table.setAccessibleName(tr("Suggested changes"))
        arrange(self, (self.summary, self.bar, self.button), self.table)

        self.job.progressed.connect(self._show_advice)
        self.job.failed.connect(self._fail)
        self.job.running_changed.connect(self._show_state)
        self.table.applied.connect(self._apply)
        for signal in (self._document.result_changed, context.day_solver.finished):
            signal.connect(self._show_state)
        # The user's own solve gets the cores.
        context.day_solver.started.connect(self.job.abandon)
        context.day_solver.started.connect(self._show_state)

    def showEvent(self, event: QShowEvent) -> None:
        self._show_state()

    def start(self) -> None:
        """The problem must have no faults."""
        document, controls = self._document, self._context.controls
        self.job.abandon()
        problem = self._problem = document.planned
        start = None if document.out_of_date else document.kept
        solver, now = controls.solver.chosen, self._document.replanned_at
        seconds = max(DEFAULT_SECONDS, controls.effort.chosen.seconds)
        self._now = now
        self._advice, self._failure, self._shown = Advice(), "", ()
        self.table.set_lines([], tr("Each change appears here once a solve has confirmed it."))
        self.job.start(
            lambda stop, tell: suggest(
                problem, start, now=now, time_limit=seconds, solver=solver, on_progress=tell, stop=stop
            )
        )

    def _show_advice(self, advice: Advice) -> None:
        # While the search runs the lines keep their places, so that none moves from under the pointer.
        shown = {suggestion.change: n for n, suggestion in enumerate(self._shown)}
        self._advice = advice
        self._list(sorted(advice.suggestions, key=lambda each: shown.get(each.change, len(shown))))
        self._show_state()

    def _fail(self, error: Exception) -> None:
        self._failure = describe_failure(error)
        self._show_state()

    def _show_state(self) -> None:
        advice, is_solving = self._advice, self._context.day_solver.running
        is_current = (self._problem, self._now) == (self._document.planned, self._document.replanned_at)
        if not is_current:
            self.job.abandon()
        is_running = self.job.running
        self.table.allow(is_current and not is_solving)
        self.button.setText(tr_as("verb", "Stop") if is_running else tr("Look again"))
        self.button.setEnabled(not is_solving)
        self.bar.setVisible(is_running)
        self.bar.setRange(0, advice.ideas or 0)
        self.bar.setValue(advice.tried)
        if not is_running:
            self._list(advice.suggestions)
        if not is_current:
            self.summary.setText(tr("The problem has changed since, so these no longer hold."))
        elif self.job.is_waiting:
            self.summary.setText(tr(WAITING))
        elif is_running and advice.ideas is None:
            self.summary.setText(
                tr("Pricing the legs and the drivers…") if advice.before else tr("Solving the day as it is…")
            )
        else:
            self.summary.setText(self._failure or " ".join([advice.summary(), *self._caveat()]))

    def _caveat(self) -> list[str]:
        before, kept = self._advice.before, self._document.kept
        if self._now is not None:
            return [tr("What left before {time} stays as it was.", time=format_clock(self._now))]
        if not (before and self._advice.suggestions) or (kept and kept.cost == before.cost):
            return []
        return [tr("With no change, a plan costs {cost}.", cost=format_cost(before.cost))]

    def _list(self, suggestions: Sequence[Suggestion]) -> None:
        if [each.change for each in suggestions] != [each.change for each in self._shown]:
            self._shown = suggestions
            self.table.set_lines([_line(suggestion) for suggestion in suggestions])
        elif not suggestions and not self.job.running:
            self.table.set_lines([], tr("No change was confirmed to save."))

    def _apply(self, row: int) -> None:
        document, suggestion = self._document, self._shown[row]
        document.typing_must_end.emit()
        if self.table.can_apply:
            problem = suggestion.change.apply(document.problem)
            document.keep_with_problem(tr("apply a suggestion"), problem, suggestion.result)
            document.remarked.emit(tr("Done: {change}", change=suggestion.change.describe()))
