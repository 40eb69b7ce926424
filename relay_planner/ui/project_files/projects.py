"""New, Open, Import and Save. A file that cannot be used leaves the open project as it was."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QGuiApplication

from relay_planner.fileio.disk import fingerprint
from relay_planner.fileio.progress import Progress
from relay_planner.importing.formats import INPUT_SUFFIXES
from relay_planner.importing.opening import Opened, OwnFile, open_input, open_pasted
from relay_planner.language import tr, tr_as
from relay_planner.model.problem import Problem
from relay_planner.places import fill_coordinates
from relay_planner.samples import SAMPLES
from relay_planner.storage.project import Project, Unused, write_project
from relay_planner.ui.document import Document
from relay_planner.ui.project_files.dialogs import Button, FileDialogs
from relay_planner.ui.project_files.on_disk import FileOnDisk
from relay_planner.ui.project_files.recent import RecentFiles
from relay_planner.ui.project_files.state import OpenProject
from relay_planner.ui.project_files.waiting import wait_or_cancel
from relay_planner.values.faults import InputError


def _kinds() -> str:
    patterns = " ".join(f"*{suffix}" for suffix in INPUT_SUFFIXES)
    return f"{tr('Projects, spreadsheets and feeds')} ({patterns})"


def _named_if_sample(file: OwnFile, path: Path) -> OwnFile:
    """A sample's file has its name in English only."""
    for sample in SAMPLES:
        if sample.path == path:
            problem = replace(file.project.problem, name=sample.title)
            return replace(file, project=replace(file.project, problem=problem))
    return file


class Projects(QObject):
    #: An assumption that was made in reading a file.
    noticed = Signal(str)
    #: The same, which the user has already seen in the import dialog.
    recorded = Signal(str)
    #: What has just been done.
    remarked = Signal(str)
    #: The project is about to be saved or to go, so a tool must put in what it has been holding back.
    flushing = Signal()

    def __init__(self, document: Document, dialogs: FileDialogs, recent: RecentFiles) -> None:
        super().__init__(document)
        self._document, self._dialogs, self._recent = document, dialogs, recent
        self._file, self._unused = FileOnDisk(), Unused()
        document.replaced.connect(self._forget_file)

    def flush_pending(self) -> None:
        """Makes a half-typed cell, and what tools hold back, part of the project."""
        self._document.typing_must_end.emit()
        self.flushing.emit()

    def state(self) -> OpenProject:
        document = self._document
        project = Project(
            document.problem,
            document.stored,
            document.scenarios,
            document.roster,
            document.open_day,
            document.calls,
            self._unused,
            rotations=document.rotations,
            earlier_rosters=document.earlier_rosters,
        )
        return OpenProject(
            project, document.title, document.path, self._file.fingerprint, document.day, document.unsaved
        )

    def restore(self, state: OpenProject) -> None:
        document = self._document
        self._show(state.project, state.path, state.fingerprint)
        if document.day != state.day:
            document.choose_day(state.day)
            document.turn_to(state.project.open_day)
        if state.unsaved:
            document.mark_unsaved()
        self.look_at_file()

    def look_at_file(self) -> None:
        """Says so, once, if the project's file is no longer what was last read or saved here."""
        if not self._file.has_news() or (path := self._file.path) is None:
            return
        if os.path.isfile(path):  # noqa: PTH113
            text = tr(
                "“{name}” was changed outside this window. To see that version, use File, Reload.",
                name=path.name,
            )
        else:
            text = tr("“{name}” is no longer on the disk. Save, to keep this project.", name=path.name)
            self._document.mark_unsaved()
        self.noticed.emit(text)

    def reload(self) -> None:
        self.flush_pending()
        if path := self._document.path:
            text = tr("Reload “{name}” from the disk?", name=path.name)
            detail, buttons = (
                tr("The changes that you have not saved will be lost."),
                Button.Discard | Button.Cancel,
            )
            if (
                not self._document.unsaved
                or self._dialogs.warn(text, detail, buttons, Discard=tr("Re&load")) == Button.Discard
            ):
                self._open(path, as_copy=False)

    def may_discard(self) -> bool:
        """Whether the open project may go. Offers to save it first."""
        self.flush_pending()
        if not self._document.unsaved:
            return True
        answer = self._dialogs.ask(
            tr("Save the changes to “{name}”?", name=self._document.title),
            tr("Otherwise they will be lost."),
            Button.Save | Button.Discard | Button.Cancel,
        )
        return self.save() if answer == Button.Save else answer == Button.Discard

    def new(self) -> None:
        if self.may_discard():
            self._document.load(Project(Problem()), None)

    def choose_and_open(self) -> None:
        if path := self._dialogs.choose_existing(tr("Open"), _kinds()):
            self.open(path)

    def open(self, path: Path, *, as_copy: bool = False) -> None:
        """Only a project is saved back to its file, and not even that if it is opened as a copy."""
        # Asked first, because saving may change the very file that is to be read.
        if self.may_discard():
            self._open(path, as_copy=as_copy)

    def choose_and_import(self) -> None:
        self._document.typing_must_end.emit()
        if path := self._dialogs.choose_existing(tr("Import a timetable"), _kinds()):
            self.import_file(path)

    def import_file(self, path: Path) -> None:
        """Replaces or adds to the open project's timetable as one undo step. With no project, starts one."""
        self._import_from(path.name, partial(open_input, path))

    def import_pasted(self) -> None:
        if (text := QGuiApplication.clipboard().text()).strip():
            self._import_from(tr("the copied cells"), partial(open_pasted, text))
        else:
            advice = tr("Select the table in your spreadsheet, with its headings, and copy it first.")
            self._dialogs.complain(tr("There are no copied cells."), InputError(advice))

    def take_dropped(self, path: Path) -> None:
        (self.open if path.suffix.lower() == ".json" else self.import_file)(path)

    def save(self) -> bool:
        """Returns whether it was saved."""
        return self._write(self._document.path) if self._document.path else self.save_as()

    def save_as(self) -> bool:
        path = self._dialogs.choose_new(
            tr("Save as"), self._document.title, {".json": tr("Relay Planner project")}
        )
        return path is not None and self._write(path)

    def _open(self, path: Path, *, as_copy: bool) -> None:
        own = path.absolute() if not as_copy and path.suffix.lower() == ".json" else None
        # Before reading, so that a change in between is noticed.
        known = fingerprint(own) if own else None
        if (opened := self._read(path.name, partial(open_input, path))) is None:
            return
        if isinstance(opened, OwnFile):
            self._load(_named_if_sample(opened, path) if as_copy else opened, own, known)
        elif not self._import(path.name, opened, None):
            return
        if not as_copy:
            self._recent.add(path)

    def _show(self, project: Project, path: Path | None, known: str | None) -> None:
        self._document.load(project, path)
        self._file, self._unused = FileOnDisk(path, known), project.unused

    def _forget_file(self) -> None:
        self._file, self._unused = FileOnDisk(), Unused()

    def _read(self, name: str, work: Callable[[Progress], Opened]) -> "Opened | None":
        try:
            return wait_or_cancel(self._dialogs.parent, tr("Reading {name}…", name=name), work)
        except InputError as error:
            self._dialogs.complain(tr("The file could not be opened."), error)
            return None

    def _load(self, file: OwnFile, path: Path | None, known: str | None = None) -> None:
        project, placing = file.project, list[str]()
        if file.is_workbook:
            problem, placing = fill_coordinates(project.problem)
            project = Project(problem)
        self._show(project, path, known)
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
            document.edit(tr_as("undo", "import"), outcome.problem)
            document.imported.emit()
        if not outcome.is_added or outcome.understood.day:
            document.choose_day(outcome.understood.day)
        for finding in outcome.findings:
            self.recorded.emit(f"{name}: {finding.note}")
        done = tr("Imported {contents} from {name}.", contents=outcome.contents, name=name)
        self.remarked.emit(
            done if current is None else f"{done} {tr('Undo brings the earlier timetable back.')}"
        )
        return True

    def _write(self, path: Path) -> bool:
        if self._file.would_be_lost(path):
            answer = self._dialogs.warn(
                tr("“{name}” was changed outside this window.", name=path.name),
                tr("Replacing it loses those changes. Saving under another name keeps both versions."),
                Button.Save | Button.Yes | Button.Cancel,
                Save=tr("Save &as…"),
                Yes=tr("&Replace"),
            )
            if answer != Button.Yes:
                return answer == Button.Save and self.save_as()
        self.flush_pending()
        # The project is read at each try, since a solve goes on behind the dialog.
        if not self._dialogs.attempt(
            tr("The project was not saved."), lambda: write_project(self.state().project, path)
        ):
            return False
        self._file = FileOnDisk(path, fingerprint(path))
        self._document.mark_saved(path)
        self._recent.add(path)
        self.remarked.emit(tr("Saved {file}", file=path))
        return True
