"""What a tool of the Plan menu works with."""

from dataclasses import dataclass

from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMainWindow, QMenu

from relay_planner.ui.document import Document
from relay_planner.ui.project_files.dialogs import FileDialogs
from relay_planner.ui.project_files.projects import Projects
from relay_planner.ui.solving.controls import SolveControls
from relay_planner.ui.solving.day_solver import DaySolver
from relay_planner.ui.workspace import Workspace


@dataclass(frozen=True, slots=True)
class ToolContext:
    #: Only to be the parent of dialogs and actions.
    window: QMainWindow
    settings: QSettings
    document: Document
    workspace: Workspace
    day_solver: DaySolver
    controls: SolveControls
    projects: Projects
    dialogs: FileDialogs
    menu: QMenu
