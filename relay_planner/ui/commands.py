"""The window's commands, set out in its menus and its toolbar."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QSize, Qt
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QInputDialog, QMainWindow, QMenu, QMessageBox, QPushButton, QToolBar, QWidget

from relay_planner.samples import SAMPLES
from relay_planner.ui.actions import icon, literal, make_action
from relay_planner.ui.document import Document
from relay_planner.ui.filing.exports import Exports
from relay_planner.ui.filing.projects import Projects
from relay_planner.ui.filing.recent import RecentFiles
from relay_planner.ui.solving.controls import SolveControls
from relay_planner.ui.workspace import Workspace

_ABOUT = (
    "<h3>Relay Planner</h3><p>Schedules the drivers of intercity coaches, with relays and rides.</p>"
    "<p>The problem and its first model are from the dissertation of "
    "Roza Maria Zoellner Lopes (UFPR, 2021).</p>"
    "<p>Cities' coordinates are a rounded selection from "
    "<a href='https://www.geonames.org'>GeoNames</a>, under the "
    "<a href='https://creativecommons.org/licenses/by/4.0/'>Creative Commons Attribution 4.0 licence</a>. "
    "Countries' names are from the Unicode CLDR (© Unicode, Inc., "
    "<a href='https://www.unicode.org/license.txt'>Unicode licence</a>).</p>"
)


class Commands(QObject):
    """Those that need a project are off until `enable`."""

    def __init__(
        self,
        window: QMainWindow,
        document: Document,
        workspace: Workspace,
        projects: Projects,
        exports: Exports,
        recent: RecentFiles,
        controls: SolveControls,
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._workspace = window, document, workspace
        self._projects, self._recent = projects, recent
        action, stack = partial(make_action, self), document.undo_stack
        self.new = action("&New", projects.new, "Ctrl+N", "new")
        self.open = action("&Open…", projects.choose_and_open, "Ctrl+O", "open")
        self.import_timetable = action("&Import…", projects.choose_and_import, "Ctrl+I", "import")
        self.import_pasted = action("Import &copied cells…", projects.import_pasted, "Ctrl+Shift+V")
        self.template = action("Empty Excel &template…", exports.template)
        self.save = action("&Save", projects.save, "Ctrl+S", "save")
        self.save_as = action("Save &as…", projects.save_as, "Ctrl+Shift+S")
        self.rename = action("Na&me the timetable…", self._rename)
        self.export_schedule = action("&Schedule for Excel…", exports.schedule, "Ctrl+E")
        self.export_chart = action("&Chart as PNG, SVG or PDF…", exports.chart)
        self.export_plan = action("&Plan as JSON…", exports.plan)
        self.export_cards = action("&Duty cards as PDF…", exports.duty_cards)
        self.export_relays = action("&Relay sheets as PDF…", exports.relay_sheets)
        self.export_tods = action("Runs as T&ODS…", exports.tods)
        self.print_preview = action("Print &duty cards or relay sheets…", exports.print_preview, "Ctrl+P")
        self.export_timetable = action("&Timetable for Excel…", exports.timetable)
        self.undo = action("Undo", partial(self._after_typing, stack.undo), "Ctrl+Z", "undo")
        self.redo = action(
            "Redo", partial(self._after_typing, stack.redo), ["Ctrl+Y", "Ctrl+Shift+Z"], "redo"
        )
        self.filter = action("F&ilter", workspace.editors.focus_filter, "Ctrl+F")

        self._export = QMenu("&Export", window, icon=icon("export"))
        for_people = [self.export_schedule, self.export_cards, self.export_relays, self.export_chart]
        for_programs = [self.export_plan, self.export_tods]
        self._need_plan = [*for_people, *for_programs, self.print_preview]
        _fill(self._export, *for_people, None, *for_programs, None, self.export_timetable)
        self._add_file_menu()
        self._edit = window.menuBar().addMenu("&Edit")
        self._edit.aboutToShow.connect(self._fill_edit_menu)
        self._fill_edit_menu()
        view = self._add_view_menu()
        self.plan_menu = plan = window.menuBar().addMenu("&Plan")
        _fill(plan, controls.solve, controls.stop, controls.size_crew, None, controls.engine, controls.solver)
        about = action("&About Relay Planner", self._about)
        _fill(window.menuBar().addMenu("&Help"), about)
        self._toolbar = self._add_toolbar(controls)

        menus = (self._export, self._edit, view, plan)
        self._need_project = [self.save, self.save_as, self.rename, *(menu.menuAction() for menu in menus)]
        self.enable(False)
        document.status_changed.connect(self._follow_document)
        self._follow_document()

    def enable(self, has_project: bool) -> None:
        self._toolbar.setVisible(has_project)
        for action in self._need_project:
            action.setEnabled(has_project)

    def add_exports(self, actions: Sequence[QAction]) -> None:
        """A tool's own, as a group above the exports for other programs."""
        self._export.insertActions(self.export_plan, actions)
        self._export.insertSeparator(self.export_plan)

    def _add_file_menu(self) -> None:
        recent, samples = QMenu("Open &recent", self._window), QMenu("Open sam&ple", self._window)
        for sample in SAMPLES:
            open_copy = partial(self._projects.open, sample.path, as_copy=True)
            samples.addAction(make_action(samples, sample.title, open_copy))
        menu = self._window.menuBar().addMenu("&File")
        menu.aboutToShow.connect(partial(self._fill_recent_menu, recent))
        _fill(menu, self.new, self.open, recent, samples, None, self.save, self.save_as, self.rename, None)
        _fill(menu, self.import_timetable, self.import_pasted, self.template, None)
        _fill(menu, self._export, self.print_preview, None)
        _fill(menu, make_action(self, "&Quit", self._window.close, "Ctrl+Q"))

    def _fill_recent_menu(self, menu: QMenu) -> None:
        menu.clear()
        for path in self._recent.paths():
            menu.addAction(make_action(menu, literal(str(path)), partial(self._projects.open, path)))
        menu.setEnabled(not menu.isEmpty())

    def _fill_edit_menu(self) -> None:
        """With the commands of the grid that was last worked in."""
        self._edit.clear()
        editors = self._workspace.editors
        grid = () if editors.isHidden() else editors.page.active_grid.actions()
        _fill(self._edit, self.undo, self.redo, None, *grid, None, self.filter)

    def _add_view_menu(self) -> QMenu:
        menu, workspace = self._window.menuBar().addMenu("&View"), self._workspace
        editors = workspace.editors
        for number, page in enumerate(editors.pages, 1):
            _fill(
                menu, make_action(self, f"&{page.title}", partial(editors.open_page, page), f"Ctrl+{number}")
            )
        _fill(menu, make_action(self, "C&hart", workspace.chart.setFocus, "Ctrl+5"))
        _fill(menu, make_action(self, "&Next table or panel", workspace.focus_next, "F6"), None)
        parts: list[tuple[str, QWidget, str]] = [
            ("&editors", editors, "F9"),
            ("&panels", workspace.panels, "F8"),
        ]
        for name, part, key in parts:
            _fill(menu, make_action(self, f"Hide or show the {name}", partial(_toggle, part), key))
        return menu

    def _add_toolbar(self, controls: SolveControls) -> QToolBar:
        bar = QToolBar("Toolbar", movable=False, iconSize=QSize(20, 20))
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        bar.toggleViewAction().setVisible(False)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addActions([self.open, self.import_timetable, self.save])
        bar.addSeparator()
        bar.addActions([self.undo, self.redo])
        bar.addSeparator()
        bar.addWidget(controls)
        export = QPushButton(self._export.icon(), "Export", flat=True)
        export.setIconSize(bar.iconSize())
        export.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        export.setMenu(self._export)
        bar.addWidget(export)
        self._window.addToolBar(bar)
        return bar

    def _follow_document(self) -> None:
        stack = self._document.undo_stack
        for action, verb, label, possible in (
            (self.undo, "Undo", stack.undoText(), stack.canUndo()),
            (self.redo, "Redo", stack.redoText(), stack.canRedo()),
        ):
            text = f"{verb} {label}".strip()
            action.setText(text)
            action.setIconText(verb)
            action.setToolTip(f"{text} ({action.shortcut().toString()})")
            action.setEnabled(possible)
        for action in self._need_plan:
            action.setEnabled(self._document.result is not None)

    def _after_typing(self, run: Callable[[], None]) -> None:
        self._document.typing_must_end.emit()
        # What was said of the last edit no longer holds.
        self._document.remarked.emit("")
        run()

    def _rename(self) -> None:
        document, label = self._document, "The name at the head of exported schedules and charts:"
        document.typing_must_end.emit()
        name, accepted = QInputDialog.getText(self._window, "Name", label, text=document.problem.name)
        if accepted:
            document.edit("name the timetable", replace(document.problem, name=name.strip()))

    def _about(self) -> None:
        QMessageBox.about(self._window, "About Relay Planner", _ABOUT)


def _fill(menu: QMenu, *items: QAction | QMenu | None) -> None:
    """None is a separator."""
    for item in items:
        if item is None:
            menu.addSeparator()
        else:
            menu.addAction(item.menuAction() if isinstance(item, QMenu) else item)


def _toggle(widget: QWidget) -> None:
    widget.setVisible(widget.isHidden())
