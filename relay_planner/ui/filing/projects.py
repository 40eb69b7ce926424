"""New, Open, Import and Save. A file that cannot be used leaves the open project as it was."""

from pathlib import Path

from PySide6.QtCore import QObject, Signal

from relay_planner.files.formats import open_project
from relay_planner.files.project import Project, write_project
from relay_planner.model.faults import InputError
from relay_planner.model.problem import Problem
from relay_planner.ui.document import Document
from relay_planner.ui.filing.dialogs import Button, FileDialogs
from relay_planner.ui.filing.recent import RecentFiles
from relay_planner.ui.filing.waiting import wait_for


class Projects(QObject):
    #: An assumption that was made in reading a file.
    noticed = Signal(str)
    #: What has just been done.
    remarked = Signal(str)

    def __init__(self, document: Document, dialogs: FileDialogs, recent: RecentFiles) -> None:
        super().__init__(document)
        self._document, self._dialogs, self._recent = document, dialogs, recent

    def may_discard(self) -> bool:
        """Whether the open project may go. Offers to save it first."""
        self._document.typing_must_end.emit()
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
        if path := self._dialogs.choose_existing("Open", "Projects and timetables (*.json *.xlsx)"):
            self.open(path)

    def open(self, path: Path, *, as_copy: bool = False) -> None:
        """A copy is never saved back to its file. Nor is a workbook, which cannot hold the plan."""
        notices: list[str] = []
        # Asked first, because saving may change the very file that is to be read.
        if not self.may_discard() or (project := self._read(path, notices)) is None:
            return
        self._document.load(project, path if not as_copy and path.suffix.lower() == ".json" else None)
        if not as_copy:
            self._recent.add(path)
        self._tell(notices)

    def import_timetable(self) -> None:
        """Replaces the open project's timetable as one undo step. With no project, starts one."""
        self._document.typing_must_end.emit()
        notices: list[str] = []
        path = self._dialogs.choose_existing("Import a timetable", "Timetables (*.xlsx *.json)")
        if path is None or (project := self._read(path, notices)) is None:
            return
        if self._document.problem == Problem() and not self._document.path and not self._document.unsaved:
            self._document.load(Project(project.problem), None)
            self.remarked.emit(f"Imported {path.name}")
        else:
            self._document.edit("import", project.problem)
            self.remarked.emit(f"Imported {path.name}. Undo brings the earlier timetable back.")
        self._tell(notices)

    def save(self) -> bool:
        """Returns whether it was saved."""
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self._dialogs.choose_new("Save as", self._document.title, {".json": "Relay Planner project"})
        return path is not None and self._write(path)

    def _read(self, path: Path, notices: list[str]) -> Project | None:
        try:
            return wait_for(
                self._dialogs.parent, f"Reading {path.name}…", lambda: open_project(path, notices.append)
            )
        except InputError as error:
            self._dialogs.complain("The file could not be opened.", error)
            return None

    def _write(self, path: Path) -> bool:
        document = self._document
        document.typing_must_end.emit()
        try:
            write_project(Project(document.problem, document.result), path)
        except InputError as error:
            self._dialogs.complain("The project was not saved.", error)
            return False
        document.mark_saved(path)
        self._recent.add(path)
        self.remarked.emit(f"Saved {path}")
        return True

    def _tell(self, notices: list[str]) -> None:
        for notice in notices:
            self.noticed.emit(notice)
