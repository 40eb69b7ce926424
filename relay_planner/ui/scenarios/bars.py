"""The buttons around the comparison, and the progress of its solves."""

from collections.abc import Iterable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import (
    QHBoxLayout,
    QLabel,
    QMenu,
    QPushButton,
    QToolBar,
    QToolButton,
    QWidget,
)

from relay_planner.language import tr, tr_as
from relay_planner.planning.scenarios.names import HOLDS, NIGHTS, SAVINGS
from relay_planner.planning.scenarios.solving import Search
from relay_planner.ui.actions import icon, make_action
from relay_planner.ui.jobs import job_queue
from relay_planner.ui.labels import ElidedLabel, progress_bar
from relay_planner.ui.scenarios.commands import ScenarioCommands
from relay_planner.ui.scenarios.solver import ScenarioSolver
from relay_planner.ui.solving.effort_box import EffortBox
from relay_planner.ui.tool_context import ToolContext

_BAR_STEPS = 1000


def new_bar(parent: QWidget, commands: ScenarioCommands, try_rules: QAction, export: QAction) -> QToolBar:
    """The ways to make a scenario, and Export."""
    action = partial(make_action, parent)
    bar = QToolBar(tr("Toolbar"), movable=False, iconSize=QSize(20, 20))
    bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
    bar.toggleViewAction().setVisible(False)
    bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
    bar.addActions([action(tr("&Keep the working day…"), commands.keep, "Ctrl+K", "save"), try_rules])
    menu = QMenu(bar)
    menu.addAction(action(tr(SAVINGS), commands.savings))
    menu.addSeparator()
    menu.addActions(
        [action(f"{tr(made.name)}…", partial(commands.sweep, made.rule)) for made in (HOLDS, NIGHTS)]
    )
    menu.addAction(action(tr("Sweep any rule…"), partial(commands.sweep, "max_overtime")))
    button = QPushButton(icon("repeat"), tr("Run a s&tudy"), flat=True)
    button.setIconSize(bar.iconSize())
    button.setMenu(menu)
    bar.addWidget(button)
    bar.addSeparator()
    bar.addAction(export)
    return bar


def button_row(actions: Iterable[QAction]) -> QHBoxLayout:
    row = QHBoxLayout()
    for action in actions:
        button = QToolButton(toolButtonStyle=Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        button.setDefaultAction(action)
        button.setMinimumHeight(28)
        row.addWidget(button)
    row.addStretch()
    return row


class SolveBar(QWidget):
    def __init__(self, context: ToolContext, solver: ScenarioSolver) -> None:
        super().__init__()
        self._controls, self._solver = context.controls, solver
        self.effort = EffortBox(context.settings, "scenarios/effort")
        label = QLabel(tr("E&ffort for each"))
        label.setBuddy(self.effort)
        self.bar = progress_bar(_BAR_STEPS)
        self.status = ElidedLabel()
        self.stop = QPushButton(icon("stop"), tr("St&op"))
        self.stop.clicked.connect(job_queue().stop)
        self.addAction(make_action(self, tr_as("verb", "Stop"), self.stop.click, ["Shift+F5", "Ctrl+."]))

        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.stop, self.bar, self.status, label, self.effort):
            layout.addWidget(widget)
        solver.progressed.connect(self._show_progress)
        solver.finished.connect(self.say)
        self.say("")

    def search(self) -> Search:
        effort, controls = self.effort.chosen, self._controls
        return Search(
            time_limit=effort.seconds,
            gap=effort.gap,
            engine=controls.engine.chosen,
            solver=controls.solver.chosen,
        )

    def say(self, text: str) -> None:
        self.status.setText(text)
        for widget in (self.stop, self.bar):
            widget.setVisible(self._solver.running)
        self.stop.setEnabled(self._solver.running)

    def _show_progress(self, share: float, text: str) -> None:
        self.bar.setValue(round(share * _BAR_STEPS))
        self.say(text)
