"""The window's commands, set out in its menus and its toolbar."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QSettings, QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QInputDialog, QMainWindow, QMenu, QPushButton, QToolBar, QWidget

from relay_planner.language import tr, tr_as
from relay_planner.samples import SAMPLES
from relay_planner.ui.about import show_about
from relay_planner.ui.actions import icon, literal, make_action
from relay_planner.ui.document import Document
from relay_planner.ui.language_menu import LanguageMenu
from relay_planner.ui.project_files.exports import Exports
from relay_planner.ui.project_files.projects import Projects
from relay_planner.ui.project_files.recent import RecentFiles
from relay_planner.ui.solving.controls import SolveControls
from relay_planner.ui.workspace import Workspace


class Commands(QObject):
    """Those that need a project are off until `enable`."""

    roster_to_print = Signal()

    def __init__(
        self,
        window: QMainWindow,
        document: Document,
        workspace: Workspace,
        projects: Projects,
        exports: Exports,
        recent: RecentFiles,
        controls: SolveControls,
        settings: QSettings,
    ) -> None:
        super().__init__(window)
        self._window, self._document, self._workspace = window, document, workspace
        self._projects, self._recent = projects, recent
        action, stack = partial(make_action, self), document.undo_stack
        self.new = action(tr("&New"), projects.new, "Ctrl+N", "new")
        self.open = action(tr("&Open…"), projects.choose_and_open, "Ctrl+O", "open")
        self.import_timetable = action(tr("&Import…"), projects.choose_and_import, "Ctrl+I", "import")
        self.import_pasted = action(tr("Import &copied cells…"), projects.import_pasted, "Ctrl+Shift+V")
        self.template = action(tr("Empty Excel &template…"), exports.template)
        self.save = action(tr("&Save"), projects.save, "Ctrl+S", "save")
        self.save_as = action(tr("Save &as…"), projects.save_as, "Ctrl+Shift+S")
        self.reload = action(tr("Re&load"), projects.reload)
        self.rename = action(tr("Na&me the timetable…"), self._rename)
        self.export_schedule = action(tr("&Schedule for Excel…"), exports.schedule, "Ctrl+E")
        self.export_chart = action(tr("&Chart as PNG, SVG or PDF…"), exports.chart)
        self.export_plan = action(tr("&Plan as JSON…"), exports.plan)
        self.export_cards = action(tr("&Duty cards as PDF…"), exports.duty_cards)
        self.export_relays = action(tr("&Relay sheets as PDF…"), exports.relay_sheets)
        self.export_tods = action(tr("Runs as T&ODS…"), exports.tods)
        self.print_preview = action(tr("Print &duty cards or relay sheets…"), exports.print_preview, "Ctrl+P")
        self.print_roster = action(tr("Print each &driver's roster…"), self.roster_to_print.emit, "Ctrl+P")
        self.export_timetable = action(tr("&Timetable for Excel…"), exports.timetable)
        self.undo = action(tr("Undo"), partial(self._after_typing, stack.undo), "Ctrl+Z", "undo")
        self.redo = action(
            tr("Redo"), partial(self._after_typing, stack.redo), ["Ctrl+Y", "Ctrl+Shift+Z"], "redo"
        )
        self.filter = action(tr_as("menu", "Filter"), workspace.editors.focus_filter, "Ctrl+F")

        self._export = QMenu(tr("&Export"), window, icon=icon("export"))
        for_people = [self.export_schedule, self.export_cards, self.export_relays, self.export_chart]
        for_programs = [self.export_plan, self.export_tods]
        self._need_plan = [*for_people, *for_programs, self.print_preview]
        _fill(self._export, *for_people, None, *for_programs, None, self.export_timetable)
        self._add_file_menu()
        self._edit = window.menuBar().addMenu(tr("&Edit"))
        self._edit.aboutToShow.connect(self._fill_edit_menu)
        self._fill_edit_menu()
        self._view = view = self._add_view_menu()
        self.plan_menu = plan = window.menuBar().addMenu(tr("&Plan"))
        _fill(plan, controls.solve, controls.stop, controls.size_crew, None, controls.engine, controls.solver)
        self.language_menu = LanguageMenu(settings, window)
        window.menuBar().addMenu(self.language_menu)
        about = action(tr("&About Relay Planner"), partial(show_about, window))
        _fill(window.menuBar().addMenu(tr("&Help")), about)
        self._toolbar = self._add_toolbar(controls)

        menus = (self._export, self._edit, view, plan)
        self._need_project = [self.save, self.save_as, self.rename, *(menu.menuAction() for menu in menus)]
        self.enable(False)
        document.status_changed.connect(self._follow_document)
        workspace.views.currentChanged.connect(self._follow_view)
        self._follow_document()
        self._follow_view()

    def enable(self, has_project: bool) -> None:
        self._toolbar.setVisible(has_project)
        for action in self._need_project:
            action.setEnabled(has_project)

    def add_exports(self, actions: Sequence[QAction]) -> None:
        """A tool's own, as a group above the exports for other programs."""
        self._export.insertActions(self.export_plan, actions)
        self._export.insertSeparator(self.export_plan)

    def add_roster_view(self, show: QAction) -> None:
        """After the other views. It stands in for the tool's own command, which has the key."""
        key = show.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action = make_action(self, f"{tr('Rost&er')}\t{key}", show.trigger)
        action.setEnabled(show.isEnabled())
        show.enabledChanged.connect(action.setEnabled)
        views = self._workspace.views
        self._view.insertAction(views.view_actions[views.count()], action)
        self._view.insertSeparator(views.view_actions[views.count()])

    def _add_file_menu(self) -> None:
        recent, samples = QMenu(tr("Open &recent"), self._window), QMenu(tr("Open sam&ple"), self._window)
        for sample in SAMPLES:
            open_copy = partial(self._projects.open, sample.path, as_copy=True)
            samples.addAction(make_action(samples, sample.title, open_copy))
        menu = self._window.menuBar().addMenu(tr("&File"))
        menu.aboutToShow.connect(partial(self._fill_recent_menu, recent))
        _fill(
            menu,
            self.new,
            self.open,
            recent,
            samples,
            self.reload,
            None,
            self.save,
            self.save_as,
            self.rename,
            None,
        )
        _fill(menu, self.import_timetable, self.import_pasted, self.template, None)
        _fill(menu, self._export, self.print_preview, self.print_roster, None)
        _fill(menu, make_action(self, tr("&Quit"), self._window.close, "Ctrl+Q"))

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
        menu, workspace = self._window.menuBar().addMenu(tr("&View")), self._workspace
        editors = workspace.editors
        for number, page in enumerate(editors.pages, 1):
            _fill(
                menu, make_action(self, f"&{page.title}", partial(editors.open_page, page), f"Ctrl+{number}")
            )
        _fill(menu, None, *workspace.views.view_actions, None)
        _fill(menu, make_action(self, tr("&Next table or panel"), workspace.focus_next, "F6"), None)
        parts: list[tuple[str, QWidget, str]] = [
            (tr("Hide or sho&w the editors"), editors, "F9"),
            (tr("Hide or show the &panels"), workspace.panels, "F8"),
        ]
        for name, part, key in parts:
            _fill(menu, make_action(self, name, partial(_toggle, part), key))
        return menu

    def _add_toolbar(self, controls: SolveControls) -> QToolBar:
        bar = QToolBar(tr("Toolbar"), movable=False, iconSize=QSize(20, 20))
        bar.setContextMenuPolicy(Qt.ContextMenuPolicy.PreventContextMenu)
        bar.toggleViewAction().setVisible(False)
        bar.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        bar.addActions([self.open, self.import_timetable, self.save])
        bar.addSeparator()
        bar.addActions([self.undo, self.redo])
        bar.addSeparator()
        bar.addWidget(controls)
        export = QPushButton(self._export.icon(), tr("Export"), flat=True)
        export.setIconSize(bar.iconSize())
        export.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        export.setMenu(self._export)
        bar.addWidget(export)
        self._window.addToolBar(bar)
        return bar

    def _follow_document(self) -> None:
        stack = self._document.undo_stack
        for action, verb, whole, possible in (
            (self.undo, tr("Undo"), tr("Undo {step}", step=stack.undoText()), stack.canUndo()),
            (self.redo, tr("Redo"), tr("Redo {step}", step=stack.redoText()), stack.canRedo()),
        ):
            text = whole if possible else verb
            action.setText(text)
            action.setIconText(verb)
            action.setToolTip(f"{text} ({action.shortcut().toString()})")
            action.setEnabled(possible)
        self.reload.setEnabled(self._document.path is not None)
        for action in self._need_plan:
            action.setEnabled(self._document.result is not None)

    def _follow_view(self) -> None:
        """Print takes what is in front: the working day's cards would contradict a roster."""
        shows_plan = self._workspace.views.shows_plan
        self.print_preview.setVisible(shows_plan)
        self.print_roster.setVisible(not shows_plan)

    def _after_typing(self, run: Callable[[], None]) -> None:
        self._document.typing_must_end.emit()
        # What was said of the last edit no longer holds.
        self._document.remarked.emit("")
        run()

    def _rename(self) -> None:
        document, label = self._document, tr("The name at the head of exported schedules and charts:")
        document.typing_must_end.emit()
        name, accepted = QInputDialog.getText(self._window, tr("Name"), label, text=document.problem.name)
        if accepted:
            document.edit(tr("name the timetable"), replace(document.problem, name=name.strip()))


def _fill(menu: QMenu, *items: QAction | QMenu | None) -> None:
    """None is a separator."""
    for item in items:
        if item is None:
            menu.addSeparator()
        else:
            menu.addAction(item.menuAction() if isinstance(item, QMenu) else item)


def _toggle(widget: QWidget) -> None:
    widget.setVisible(widget.isHidden())
