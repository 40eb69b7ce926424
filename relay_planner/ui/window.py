"""The main window. It only puts the parts together, and none of them points back to it."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QPaintEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from relay_planner.language import tr
from relay_planner.ui.project_files.recent import RecentFiles
from relay_planner.ui.start_page import StartPage

_FIRST_SIZE = QSize(1500, 900)
_REMARK_MS = 12_000


def _dropped_file(event: QDropEvent) -> Path | None:
    urls = event.mimeData().urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings, *, start_page_only: bool = False) -> None:
        """A window with `start_page_only` has no more until `complete`, which loads most of the program."""
        super().__init__()
        self._settings, self._recent = settings, RecentFiles(settings)
        self.has_painted = self.was_closed = self._is_complete = False
        self.start_page = StartPage(self._recent.paths())
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self.setCentralWidget(self._pages)
        self.setWindowTitle(tr("Relay Planner"))
        self.statusBar().setSizeGripEnabled(False)
        # It holds the menus' room, so that the page does not jump when they come.
        self.menuBar().addAction(" ")
        geometry = settings.value("layout/window")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() * 0.9))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        if not start_page_only:
            self.complete()

    def complete(self) -> None:
        from relay_planner.ui.advice.tool import Advice
        from relay_planner.ui.commands import Commands
        from relay_planner.ui.document import Document
        from relay_planner.ui.jobs import job_queue
        from relay_planner.ui.manual_edits.tool import ManualEdits
        from relay_planner.ui.project_files.dialogs import FileDialogs
        from relay_planner.ui.project_files.exports import Exports
        from relay_planner.ui.project_files.projects import Projects
        from relay_planner.ui.replanning.tool import Replanning
        from relay_planner.ui.rotations.tool import Rotations
        from relay_planner.ui.scenarios.tool import Scenarios
        from relay_planner.ui.solving.controls import SolveControls
        from relay_planner.ui.solving.day_solver import DaySolver
        from relay_planner.ui.tool_context import ToolContext
        from relay_planner.ui.week.tool import Week
        from relay_planner.ui.workspace import Workspace

        settings, recent = self._settings, self._recent
        self.menuBar().clear()
        self.jobs = job_queue()
        self.document = document = Document(self)
        self.day_solver = DaySolver(document)
        self.dialogs = dialogs = FileDialogs(self, settings)
        self.projects = projects = Projects(document, dialogs, recent)
        self.workspace = workspace = Workspace(document, self.day_solver)
        exports = Exports(document, dialogs, workspace.views)
        self.controls = SolveControls(document, self.day_solver, settings)
        self.commands = Commands(
            self, document, workspace, projects, exports, recent, self.controls, settings
        )
        menu = self.commands.plan_menu
        context = ToolContext(
            self, settings, document, workspace, self.day_solver, self.controls, self.projects, dialogs, menu
        )
        self.manual_edits = ManualEdits(context)
        self.replanning = Replanning(context)
        self.advice = Advice(context)
        self.scenarios = Scenarios(context)
        self.rotations = Rotations(context)
        self.week = Week(context, [self.rotations.plan], working_day_only=[self.replanning.action])
        self.rotations.roster_wanted.connect(self.week.plan.trigger)
        self.commands.add_exports([self.rotations.export])
        self.commands.add_exports(self.week.exports.actions)
        self.commands.add_roster_view(self.week.back)
        self.commands.roster_to_print.connect(self.week.exports.print_preview)
        self._pages.addWidget(workspace)
        self.setAcceptDrops(True)

        self.start_page.new_chosen.connect(projects.new)
        self.start_page.open_chosen.connect(projects.choose_and_open)
        self.start_page.import_chosen.connect(projects.choose_and_import)
        self.start_page.template_chosen.connect(exports.template)
        self.start_page.sample_chosen.connect(lambda path: projects.open(path, as_copy=True))
        self.start_page.recent_chosen.connect(projects.open)
        document.replaced.connect(self._show_workspace)
        document.status_changed.connect(self._show_title)
        self.projects.noticed.connect(workspace.notify)
        self.projects.recorded.connect(workspace.progress.appendPlainText)
        exports.noticed.connect(workspace.notify)
        workspace.crew_offer.accepted.connect(self.controls.size_crew.trigger)
        document.remarked.connect(self._remark)
        self.controls.refused.connect(workspace.refuse)
        self.controls.day_chosen.connect(workspace.notices.clear)
        self.controls.noticed.connect(workspace.notify)
        self.projects.remarked.connect(self._remark)
        for page in workspace.editors.pages:
            page.remarked.connect(self._remark)
        workspace.restore_layout(settings)
        self._is_complete = True

    def shut_down(self) -> None:
        """Returns once the solver's process is gone. What the jobs found is dropped."""
        self.jobs.shut_down()
        for window in self.findChildren(QMainWindow):
            window.close()

    def save_layout(self) -> None:
        self._settings.setValue("layout/window", self.saveGeometry())
        self.workspace.save_layout(self._settings)

    def closeEvent(self, event: QCloseEvent) -> None:
        # First, so that an error in saving cannot take the window with it.
        event.ignore()
        if self._is_complete and not self.projects.may_discard():
            return
        event.accept()
        self.was_closed = True
        if self._is_complete:
            self.shut_down()
            self.save_layout()

    def paintEvent(self, event: QPaintEvent) -> None:
        self.has_painted = True
        super().paintEvent(event)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and self._is_complete:
            self.projects.look_at_file()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if _dropped_file(event):
            # Accepted as a move, the file would be deleted by the program that it came from.
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()

    def dropEvent(self, event: QDropEvent) -> None:
        if path := _dropped_file(event):
            event.setDropAction(Qt.DropAction.CopyAction)
            event.accept()
            # The file manager is frozen until this returns, so the dialog must come afterwards.
            QTimer.singleShot(0, self, lambda: self.projects.take_dropped(path))

    def _show_workspace(self) -> None:
        self._pages.setCurrentWidget(self.workspace)
        self.commands.enable(True)
        self.workspace.editors.open_page(self.workspace.editors.trips)
        self.statusBar().clearMessage()

    def _show_title(self) -> None:
        if self._pages.currentWidget() is self.workspace:
            # Qt would take `[*]` in a name for the place of its mark of unsaved work.
            name = self.document.title.replace("[*]", "[*][*]")
            self.setWindowTitle(f"{name}[*] – {tr('Relay Planner')}")
            self.setWindowModified(self.document.unsaved)

    def _remark(self, text: str) -> None:
        self.statusBar().showMessage(text, _REMARK_MS)
