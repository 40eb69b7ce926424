"""The Plan menu's advice. Its panels are made, and get a tab, only when they are needed or asked for."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtWidgets import QWidget

from relay_planner.language import tr
from relay_planner.ui.actions import make_action
from relay_planner.ui.jobs import job_queue
from relay_planner.ui.tool_context import ToolContext

if TYPE_CHECKING:
    from relay_planner.ui.advice.bases import BasesPanel
    from relay_planner.ui.advice.suggestions import SuggestionsPanel
    from relay_planner.ui.advice.uncovered import UncoveredPanel


class Advice(QObject):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context.window)
        self._context, self._document, self._panels = context, context.document, context.workspace.panels
        self.uncovered: UncoveredPanel | None = None
        self.suggestions: SuggestionsPanel | None = None
        self.bases: BasesPanel | None = None
        self.explain = make_action(self, tr("Why are legs &uncovered?"), self._explain)
        self.suggest = make_action(self, tr("Su&ggest changes"), self._suggest)
        self.choose_bases = make_action(self, tr("Find the best &bases"), self._choose_bases)
        context.menu.addSeparator()
        context.menu.addActions([self.explain, self.suggest, self.choose_bases])

        self._document.replaced.connect(self._start_over)
        for signal in (
            self._document.result_changed,
            context.day_solver.started,
            context.day_solver.finished,
        ):
            signal.connect(self._follow)
        self._follow()

    def _start_over(self) -> None:
        for panel in (self.uncovered, self.suggestions, self.bases):
            if panel:
                panel.job.abandon()
        self._context.workspace.remove_tab(self.suggestions)
        self._context.workspace.remove_tab(self.bases)

    def _follow(self) -> None:
        kept = self._document.kept
        legs = len(kept.report.uncovered) if kept else 0
        self.explain.setEnabled(legs > 0)
        for action in (self.suggest, self.choose_bases):
            action.setEnabled(bool(self._document.problem.trips) and not self._context.day_solver.running)
        if not legs:
            self._context.workspace.remove_tab(self.uncovered)
            return
        if self.uncovered is None:
            from relay_planner.ui.advice.uncovered import UncoveredPanel

            self.uncovered = UncoveredPanel(self._context)
        self._context.workspace.add_panel(self.uncovered, tr("Uncovered ({legs:,})", legs=legs))

    def _explain(self) -> None:
        if self.uncovered:
            self._turn_to(self.uncovered)

    def _is_sound(self) -> bool:
        document = self._document
        document.typing_must_end.emit()
        if faults := document.faults:
            self._context.workspace.refuse(
                tr("Put the problems right first. See Problems, below."), faults[0].place
            )
        return not faults

    def _choose_bases(self) -> None:
        if not self._is_sound():
            return
        if self.bases is None:
            from relay_planner.ui.advice.bases import BasesPanel

            self.bases = panel = BasesPanel(self._context)
            panel.button.clicked.connect(
                lambda: panel.job.stop() if panel.job.running else self._choose_bases()
            )
        self._context.workspace.add_panel(self.bases, tr("Best bases"))
        self._turn_to(self.bases)
        self.bases.start()

    def _suggest(self) -> None:
        if not self._is_sound():
            return
        if self.suggestions is None:
            from relay_planner.ui.advice.suggestions import SuggestionsPanel

            self.suggestions = panel = SuggestionsPanel(self._context)
            panel.button.clicked.connect(lambda: job_queue().stop() if panel.job.running else self._suggest())
        self._context.workspace.add_panel(self.suggestions, tr("Suggestions"))
        self._turn_to(self.suggestions)
        self.suggestions.start()

    def _turn_to(self, panel: QWidget) -> None:
        self._panels.show()
        self._panels.setCurrentWidget(panel)
        panel.setFocus()
