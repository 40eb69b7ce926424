"""The main window. It only puts the parts together, and none of them points back to it."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QSettings, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QMainWindow, QStackedWidget

from relay_planner.ui.actions import icon
from relay_planner.ui.advice.tool import Advice
from relay_planner.ui.bench import Bench
from relay_planner.ui.commands import Commands
from relay_planner.ui.document import Document
from relay_planner.ui.filing.dialogs import FileDialogs
from relay_planner.ui.filing.exports import Exports
from relay_planner.ui.filing.projects import Projects
from relay_planner.ui.filing.recent import RecentFiles
from relay_planner.ui.overruling.tool import Overruling
from relay_planner.ui.replanning.tool import Replanning
from relay_planner.ui.scenarios.tool import Scenarios
from relay_planner.ui.solving.controls import SolveControls
from relay_planner.ui.solving.runner import Runner
from relay_planner.ui.start_page import StartPage
from relay_planner.ui.week.tool import Week
from relay_planner.ui.workspace import Workspace

_FIRST_SIZE = QSize(1500, 900)
_REMARK_MS = 12_000


def _dropped_file(event: QDropEvent) -> Path | None:
    urls = event.mimeData().urls()
    return Path(urls[0].toLocalFile()) if len(urls) == 1 and urls[0].isLocalFile() else None


class MainWindow(QMainWindow):
    def __init__(self, settings: QSettings) -> None:
        super().__init__()
        self._settings = settings
        self.document = document = Document(self)
        self.runner = Runner(document)
        dialogs, recent = FileDialogs(self, settings), RecentFiles(settings)
        self.projects = Projects(document, dialogs, recent)
        exports = Exports(document, dialogs)
        self.workspace = workspace = Workspace(document, self.runner)
        self.controls = SolveControls(document, self.runner, settings)
        self.commands = Commands(self, document, workspace, self.projects, exports, recent, self.controls)
        menu = self.commands.plan_menu
        bench = Bench(
            self, settings, document, workspace, self.runner, self.controls, self.projects, dialogs, menu
        )
        self.overruling = Overruling(bench)
        self.replanning = Replanning(bench)
        self.advice = Advice(bench)
        self.scenarios = Scenarios(bench)
        self.week = Week(bench, working_day_only=[self.replanning.action])
        self.commands.add_exports(self.week.exports.actions)
        self.start_page = StartPage(self.projects, exports, recent.paths())
        self._pages = QStackedWidget()
        self._pages.addWidget(self.start_page)
        self._pages.addWidget(workspace)
        self.setCentralWidget(self._pages)
        self.setWindowIcon(icon("app"))
        self.setWindowTitle("Relay Planner")
        self.statusBar().setSizeGripEnabled(False)
        self.setAcceptDrops(True)

        document.replaced.connect(self._show_workspace)
        document.status_changed.connect(self._show_title)
        document.turned.connect(self.replanning.shut_down)
        self.projects.noticed.connect(workspace.notify)
        self.projects.recorded.connect(workspace.progress.appendPlainText)
        exports.noticed.connect(workspace.notify)
        workspace.crew_offer.accepted.connect(self.controls.size_crew.trigger)
        document.remarked.connect(self._remark)
        self.controls.refused.connect(workspace.refuse)
        self.controls.day_chosen.connect(workspace.notices.clear)
        self.controls.noticed.connect(workspace.notify)
        self.projects.remarked.connect(self._remark)
        exports.remarked.connect(self._remark)
        for page in workspace.editors.pages:
            page.remarked.connect(self._remark)

        geometry = settings.value("layout/window")
        if not (isinstance(geometry, QByteArray) and self.restoreGeometry(geometry)):
            self.resize(_FIRST_SIZE.boundedTo(self.screen().availableSize() * 0.9))
            if self.size() != _FIRST_SIZE:
                self.setWindowState(Qt.WindowState.WindowMaximized)
        workspace.restore_layout(settings)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not self.projects.may_discard():
            event.ignore()
            return
        self.runner.abandon()
        for tool in (self.replanning, self.advice, self.scenarios, self.week):
            tool.shut_down()
        self._settings.setValue("layout/window", self.saveGeometry())
        self.workspace.save_layout(self._settings)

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
            self.setWindowTitle(f"{self.document.title.replace('[*]', '[*][*]')}[*] – Relay Planner")
            self.setWindowModified(self.document.unsaved)

    def _remark(self, text: str) -> None:
        self.statusBar().showMessage(text, _REMARK_MS)
