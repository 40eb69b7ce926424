"""Writes the plan or the timetable for other people and programs."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from relay_planner.files.formats import save
from relay_planner.model.faults import InputError
from relay_planner.ui.document import Document
from relay_planner.ui.filing.dialogs import Button, FileDialogs
from relay_planner.ui.filing.waiting import wait_for

_WORKBOOK = {".xlsx": "Excel workbook"}
_PICTURES = {".png": "PNG picture", ".svg": "SVG drawing", ".pdf": "PDF document"}


def _write_template(path: Path) -> None:
    # The spreadsheet libraries take a second to load, which the window's start should not pay.
    from relay_planner.files.timetable_workbook import write_template

    write_template(path)


class Exports(QObject):
    #: What has just been done.
    remarked = Signal(str)

    def __init__(self, document: Document, dialogs: FileDialogs) -> None:
        super().__init__(document)
        self._document, self._dialogs = document, dialogs

    def schedule(self) -> None:
        self._export_plan("schedule", _WORKBOOK)

    def chart(self) -> None:
        self._export_plan("chart", _PICTURES)

    def plan(self) -> None:
        self._export_plan("plan", {".json": "Plan file"})

    def timetable(self) -> None:
        document = self._document
        document.typing_must_end.emit()
        self._export("timetable", f"{document.title} timetable", _WORKBOOK, partial(save, document.problem))

    def template(self) -> None:
        self._export("empty template", "Timetable", _WORKBOOK, _write_template)

    def _export_plan(self, what: str, kinds: Mapping[str, str]) -> None:
        document = self._document
        document.typing_must_end.emit()
        result = document.result
        if result is None or (document.out_of_date and not self._wants_old_plan()):
            return
        named = replace(result, problem=replace(result.problem, name=document.problem.name or document.title))
        self._export(what, f"{document.title} {what}", kinds, partial(save, named))

    def _wants_old_plan(self) -> bool:
        text, detail = "This plan is out of date: it lacks your latest changes.", "Export it all the same?"
        return self._dialogs.ask(text, detail, Button.Yes | Button.Cancel) == Button.Yes

    def _export(self, what: str, name: str, kinds: Mapping[str, str], write: Callable[[Path], None]) -> None:
        path, project = self._dialogs.choose_new(f"Export the {what}", name, kinds), self._document.path
        if path is None:
            return
        try:
            if project and path.resolve() == project.resolve():
                raise InputError("this is the open project, which would be lost; choose another name", path)
            wait_for(self._dialogs.parent, f"Writing {path.name}…", partial(write, path))
        except InputError as error:
            self._dialogs.complain(f"The {what} was not exported.", error)
        else:
            self.remarked.emit(f"Exported {path}")
