"""Re-plan in the Plan menu. The list of who must be told comes and goes with its step of Undo."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject
from PySide6.QtGui import QUndoCommand

from relay_planner.language import marked, tr
from relay_planner.ui.actions import make_action
from relay_planner.ui.bench import Bench

if TYPE_CHECKING:
    from relay_planner.planning.replanning.adopting import Adopted
    from relay_planner.ui.replanning.calls import Calls
    from relay_planner.ui.replanning.dialog import ReplanDialog
    from relay_planner.ui.replanning.panel import CallsPanel

_LABEL = marked("re-plan")


class _ListStep(QUndoCommand):
    def __init__(self, show: Callable[["Calls | None"], None], old: "Calls | None", new: "Calls") -> None:
        super().__init__(tr(_LABEL))
        self._show, self._old, self._new = show, old, new

    def redo(self) -> None:
        self._show(self._new)

    def undo(self) -> None:
        self._show(self._old)


class Replanning(QObject):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench.window)
        self._bench, self._document, self._workspace = bench, bench.document, bench.workspace
        self._calls: Calls | None = None
        self.dialog: ReplanDialog | None = None
        self.panel: CallsPanel | None = None
        self.action = make_action(self, tr("&Re-plan…"), self._open, "F7")
        bench.menu.addSeparator()
        bench.menu.addAction(self.action)

        self._document.replaced.connect(self._start_over)
        for signal in (self._document.result_changed, bench.runner.started, bench.runner.finished):
            signal.connect(self._follow)
        bench.runner.started.connect(self._warn_of_solve)
        self._follow()

    @property
    def now(self) -> int | None:
        """When the day on screen was last re-planned, if it was."""
        return self._calls.now if self._calls and self._calls.day == self._day else None

    @property
    def _day(self) -> object:
        return self._document.problem.date, self._document.day, self._document.open_day

    def shut_down(self) -> None:
        if self.dialog:
            self.dialog.reject()

    def _start_over(self) -> None:
        self.shut_down()
        self._show_calls(None)

    def _follow(self) -> None:
        self.action.setEnabled(self._document.kept is not None and not self._bench.runner.running)

    def _open(self) -> None:
        from relay_planner.planning.replanning.edits import is_of_another_day
        from relay_planner.ui.replanning.dialog import ReplanDialog

        document = self._document
        document.typing_must_end.emit()
        if (kept := document.kept) is None:
            return
        if faults := document.faults:
            self._workspace.refuse(tr("Put the problems right first. See Problems, below."), faults[0].place)
        elif is_of_another_day(kept.problem, document.problem, document.day):
            self._workspace.refuse(
                tr("The plan is of another day. Choose that day, or solve this one."), None
            )
        else:
            self.dialog = ReplanDialog(self._bench, kept, self.now)
            self.dialog.finished.connect(self._close)
            self.dialog.show()

    def _close(self, accepted: int) -> None:
        if dialog := self.dialog:
            self.dialog = None
            dialog.deleteLater()
            if accepted and dialog.adopted:
                self._apply(dialog.adopted, dialog.now)

    def _apply(self, adopted: "Adopted", now: int) -> None:
        from relay_planner.planning.replanning.messages import with_untold
        from relay_planner.planning.replanning.wording import solve_warning
        from relay_planner.ui.replanning.calls import Calls

        result, stack, last = adopted.outcome.result, self._document.undo_stack, self._calls
        messages = with_untold(last.untold if last else (), adopted.outcome.messages)
        stack.beginMacro(tr(_LABEL))
        self._document.keep_with_problem(tr(_LABEL), adopted.problem, result)
        stack.push(_ListStep(self._show_calls, last, Calls(now, result.plan, messages, day=self._day)))
        stack.endMacro()
        self._workspace.notices.clear()
        self._workspace.notify(solve_warning(now))
        for text in (*adopted.effects, *result.notices):
            self._workspace.progress.appendPlainText(text)

    def _warn_of_solve(self) -> None:
        if self.now is not None:
            self._workspace.notify(
                tr(
                    "This solve plans the whole day afresh, also what has already happened. When it ends,"
                    " Undo brings back the re-planned day."
                )
            )

    def _show_calls(self, calls: "Calls | None") -> None:
        self._calls, panels = calls, self._workspace.panels
        if calls is None:
            if self.panel and panels.indexOf(self.panel) >= 0:
                if panels.currentWidget() is self.panel:
                    panels.setCurrentWidget(self._workspace.duty)
                panels.removeTab(panels.indexOf(self.panel))
            return
        if self.panel is None:
            from relay_planner.ui.replanning.panel import CallsPanel

            self.panel = CallsPanel(self._bench, calls)
        if panels.indexOf(self.panel) < 0:
            panels.addTab(self.panel, tr("Who to tell"))
        panels.show()
        panels.setCurrentWidget(self.panel)
        self.panel.show_calls(calls)


def replanned_at(bench: Bench) -> int | None:
    """For the window's other tools, which must leave alone what happened before then."""
    tool = bench.window.findChild(Replanning)
    return tool.now if tool else None
