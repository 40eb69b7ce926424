"""“What if” in the Plan menu. Its window is made when it is first asked for."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject

from relay_planner.language import tr
from relay_planner.ui.actions import make_action
from relay_planner.ui.tool_context import ToolContext

if TYPE_CHECKING:
    from relay_planner.ui.scenarios.window import ScenarioWindow


class Scenarios(QObject):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context.window)
        self._context = context
        self.window: ScenarioWindow | None = None
        self.action = make_action(self, tr("What &if…"), self.open, "Ctrl+Shift+I")
        context.menu.addAction(self.action)

    def open(self) -> None:
        if self.window is None:
            from relay_planner.ui.scenarios.window import ScenarioWindow

            self.window = ScenarioWindow(self._context)
            self.window.solver.finished.connect(self._tell)
        self._context.document.typing_must_end.emit()
        if self.window.isMinimized():
            self.window.showNormal()
        self.window.show()
        self.window.raise_()
        self.window.activateWindow()

    def _tell(self, ending: str) -> None:
        """The solves go on while the window is closed."""
        if ending and self.window and not self.window.isActiveWindow():
            self._context.document.remarked.emit(ending)
