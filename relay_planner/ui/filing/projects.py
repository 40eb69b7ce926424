"""New, Open, Import and Save. A file that cannot be used leaves the open project as it was."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from relay_planner.files.feed.choices import Progress
from relay_planner.files.formats import INPUT_SUFFIXES
from relay_planner.files.project import Project, write_project
from relay_planner.model.faults import InputError
from relay_planner.model.problem import Problem
from relay_planner.places import fill_coordinates
from relay_planner.ui.document import Document
from relay_planner.ui.filing.dialogs import Button, FileDialogs
from relay_planner.ui.filing.recent import RecentFiles
from relay_planner.ui.filing.waiting import wait_or_cancel
from relay_planner.ui.importing.opening import Opened, OwnFile, open_input, open_pasted

_KINDS = f"Projects, spreadsheets and feeds ({' '.join(f'*{suffix}' for suffix in INPUT_SUFFIXES)})"


class Projects(QObject):
    #: An assumption that was made in reading a file.
    noticed = Signal(str)
    #: The same, which the user has already seen in the import dialog.
    recorded = Signal(str)
    #: What has just been done.
    remarked = Signal(str)
    #: The project is about to be saved or to go, so a tool must put in what it has been holding back.
    gathering = Signal()

    def __init__(self, document: Document, dialogs: FileDialogs, recent: RecentFiles) -> None:
        super().__init__(document)
        self._document, self._dialogs, self._recent = document, dialogs, recent

    def may_discard(self) -> bool:
        """Whether the open project may go. Offers to save it first."""
        self._document.typing_must_end.emit()
        self.gathering.emit()
        if not self._document.unsaved:
            return True
        answer = self._dialogs.ask(
            f"Save the changes to “{self._document.title}”?",
            "Otherwise they will be lost.",
            Button.Save | Button.Discard | Button.Cancel,
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    def new(self) -> None:
        if self.may_discard():
            self._document.load(Project(Problem()), None)

    def choose_and_open(self) -> None:
        if path := self._dialogs.choose_existing("Open", _KINDS):
            self.open(path)

    def open(self, path: Path, *, as_copy: bool = False) -> None:
        """Only a project is saved back to its file, and not even that if it is opened as a copy."""
        # Asked first, because saving may change the very file that is to be read.
        if not self.may_discard() or (opened := self._read(path.name, partial(open_input, path))) is None:
            return
        if isinstance(opened, OwnFile):
            self._load(opened, path if not as_copy and path.suffix.lower() == ".json" else None)
        elif not self._import(path.name, opened, None):
            return
        if not as_copy:
            self._recent.add(path)

    def choose_and_import(self) -> None:
        self._document.typing_must_end.emit()
        if path := self._dialogs.choose_existing("Import a timetable", _KINDS):
            self.import_file(path)

    def import_file(self, path: Path) -> None:
        """Replaces or adds to the open project's timetable as one undo step. With no project, starts one."""
        self._import_from(path.name, partial(open_input, path))

    def import_pasted(self) -> None:
        if (text := QGuiApplication.clipboard().text()).strip():
            self._import_from("the copied cells", partial(open_pasted, text))
        else:
            advice = "Select the table in your spreadsheet, with its headings, and copy it first."
            self._dialogs.complain("There are no copied cells.", InputError(advice))

    def take_dropped(self, path: Path) -> None:
        (self.open if path.suffix.lower() == ".json" else self.import_file)(path)

    def save(self) -> bool:
        """Returns whether it was saved."""
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self._dialogs.choose_new("Save as", self._document.title, {".json": "Relay Planner project"})
        return path is not None and self._write(path)

    def _read(self, name: str, work: Callable[[Progress], Opened]) -> "Opened | None":
        try:
            return wait_or_cancel(self._dialogs.parent, f"Reading {name}…", work)
        except InputError as error:
            self._dialogs.complain("The file could not be opened.", error)
            return None

    def _load(self, file: OwnFile, path: Path | None) -> None:
        project, placing = file.project, list[str]()
        if file.is_workbook:
            problem, placing = fill_coordinates(project.problem)
            project = Project(problem)
        self._document.load(project, path)
        for notice in (*file.notices, *placing):
            self.noticed.emit(notice)

    def _import_from(self, name: str, work: Callable[[Progress], Opened]) -> None:
        document = self._document
        document.typing_must_end.emit()
        if (opened := self._read(name, work)) is None:
            return
        if document.problem != Problem() or document.path or document.unsaved:
            self._import(name, opened, document.problem)
        elif isinstance(opened, OwnFile) and opened.is_workbook:
            self._load(opened, None)
        else:
            self._import(name, opened, None)

    def _import(self, name: str, opened: Opened, current: Problem | None) -> bool:
        """With no `current` problem, into a new project. Returns whether the user went through with it."""
        # The spreadsheet libraries take a second to load, which the window's start should not pay.
        from relay_planner.ui.importing.dialog import ImportDialog

        document = self._document
        if (outcome := ImportDialog(self._dialogs.parent, name, opened, current).ask()) is None:
            return False
        if current is None:
            document.load(Project(outcome.problem), None)
            document.mark_unsaved()
        else:
            document.edit("import", outcome.problem)
            document.imported.emit()
        if not outcome.is_added or outcome.understood.day:
            document.choose_day(outcome.understood.day)
        for finding in outcome.findings:
            self.recorded.emit(f"{name}: {finding.note}")
        undoing = "" if current is None else " Undo brings the earlier timetable back."
        self.remarked.emit(f"Imported {outcome.contents} from {name}.{undoing}")
        return True

    def _write(self, path: Path) -> bool:
        document = self._document
        document.typing_must_end.emit()
        self.gathering.emit()
        try:
            write_project(Project(document.problem, document.stored, document.scenarios), path)
        except InputError as error:
            self._dialogs.complain("The project was not saved.", error)
            return False
        document.mark_saved(path)
        self._recent.add(path)
        self.remarked.emit(f"Saved {path}")
        return True
