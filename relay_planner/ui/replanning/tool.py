"""Re-plan in the Plan menu, and the panel that is there while the project has a list of who to tell."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from relay_planner.language import tr
from relay_planner.planning.replanning.calls import calls_after
from relay_planner.ui.actions import make_action
from relay_planner.ui.solving.controls import put_right
from relay_planner.ui.tool_context import ToolContext

if TYPE_CHECKING:
    from relay_planner.planning.replanning.adopting import Adopted
    from relay_planner.ui.replanning.dialog import ReplanDialog
    from relay_planner.ui.replanning.panel import CallsPanel


class Replanning(QObject):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context.window)
        self._context, self._document, self._workspace = context, context.document, context.workspace
        self.dialog: ReplanDialog | None = None
        self.panel: CallsPanel | None = None
        self.action = make_action(self, tr("&Re-plan…"), self._open, "F7")
        context.menu.addSeparator()
        context.menu.addAction(self.action)

        self._document.replaced.connect(self._dismiss)
        self._document.turned.connect(self._dismiss)
        self._document.calls_changed.connect(self._place_panel)
        context.controls.replan_chosen.connect(self.action.trigger)
        for signal in (
            self._document.result_changed,
            context.day_solver.started,
            context.day_solver.finished,
        ):
            signal.connect(self._follow)
        self._follow()

    def _dismiss(self) -> None:
        if self.dialog:
            self.dialog.reject()

    def _follow(self) -> None:
        self.action.setEnabled(self._document.kept is not None and not self._context.day_solver.running)

    def _open(self) -> None:
        from relay_planner.planning.replanning.edits import is_of_another_day
        from relay_planner.ui.replanning.dialog import ReplanDialog

        document = self._document
        document.typing_must_end.emit()
        if (kept := document.kept) is None:
            return
        if faults := document.faults:
            self._workspace.refuse(put_right(len(faults)), faults[0].place)
        elif is_of_another_day(kept.problem, document.problem, document.day):
            self._workspace.refuse(
                tr("The plan is of another day. Choose that day, or solve this one."), None
            )
        else:
            self.dialog = ReplanDialog(self._context, kept)
            self.dialog.finished.connect(self._close)
            self.dialog.show()

    def _close(self, accepted: int) -> None:
        if dialog := self.dialog:
            self.dialog = None
            dialog.deleteLater()
            if accepted and dialog.adopted:
                self._apply(dialog.adopted, dialog.now)

    def _apply(self, adopted: "Adopted", now: int) -> None:
        document, result = self._document, adopted.outcome.result
        last = None if document.replanned_at is None else document.calls
        calls = calls_after(result, adopted.outcome.messages, now, document.day, last)
        document.keep_replanned(tr("re-plan"), adopted.problem, result, calls)
        self._workspace.notices.clear()
        self._workspace.panels.show()
        for text in (*adopted.effects, *result.notices):
            self._workspace.progress.appendPlainText(text)

    def _place_panel(self) -> None:
        if self._document.calls is None:
            self._workspace.remove_tab(self.panel)
            return
        if self.panel is None:
            from relay_planner.ui.replanning.panel import CallsPanel

            self.panel = CallsPanel(self._context)
        self._workspace.add_panel(self.panel, tr("Who to tell"))
        self._workspace.panels.setCurrentWidget(self.panel)
