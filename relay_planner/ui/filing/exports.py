"""Writes the plan or the timetable for other people and programs."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from relay_planner.files.formats import save
from relay_planner.model.faults import InputError
from relay_planner.solver.result import Result
from relay_planner.ui.charts.views import PlanViews
from relay_planner.ui.document import Document
from relay_planner.ui.filing.dialogs import Button, FileDialogs
from relay_planner.ui.filing.waiting import wait_for
from relay_planner.ui.handouts import HandoutPreview, write_duty_cards, write_relay_sheets

_WORKBOOK = {".xlsx": "Excel workbook"}
_PDF = {".pdf": "PDF document"}
_TODS = {".zip": "TODS feed", ".txt": "run_events.txt alone"}
_PICTURES = {".png": "PNG picture", ".svg": "SVG drawing", **_PDF}


def _write_template(path: Path) -> None:
    # The spreadsheet libraries take a second to load, which the window's start should not pay.
    from relay_planner.files.timetable_workbook import write_template

    write_template(path)


class Exports(QObject):
    #: What has just been done.
    remarked = Signal(str)
    #: An assumption that was made in writing a file.
    noticed = Signal(str)

    def __init__(self, document: Document, dialogs: FileDialogs) -> None:
        super().__init__(document)
        self._document, self._dialogs = document, dialogs

    def schedule(self) -> None:
        self._export_plan("schedule", _WORKBOOK)

    def chart(self) -> None:
        """The view in front, as it is filtered."""
        self._document.typing_must_end.emit()
        views = self._dialogs.parent.findChild(PlanViews)
        assert views is not None
        if picture := views.picture():
            self._export_plan(picture[0], _PICTURES, picture[1])
        else:
            self.remarked.emit("This view is empty, so there is no picture to export.")

    def plan(self) -> None:
        self._export_plan("plan", {".json": "Plan file"})

    def duty_cards(self) -> None:
        self._export_plan("duty cards", _PDF, write_duty_cards)

    def relay_sheets(self) -> None:
        self._export_plan("relay sheets", _PDF, write_relay_sheets)

    def tods(self) -> None:
        from relay_planner.files.tods import write_tods

        notices: list[str] = []
        self._export_plan("TODS runs", _TODS, partial(write_tods, notify=notices.append))
        for notice in notices:
            self.noticed.emit(notice)

    def print_preview(self) -> None:
        if result := self._plan("Print"):
            preview = HandoutPreview(result, self._dialogs.settings, self._dialogs.parent)
            preview.exec()
            preview.deleteLater()

    def timetable(self) -> None:
        document = self._document
        document.typing_must_end.emit()
        self._export("timetable", f"{document.title} timetable", _WORKBOOK, partial(save, document.problem))

    def template(self) -> None:
        self._export("empty template", "Timetable", _WORKBOOK, _write_template)

    def _export_plan(
        self, what: str, kinds: Mapping[str, str], write: Callable[[Result, Path], None] = save
    ) -> None:
        if result := self._plan("Export"):
            self._export(what, f"{self._document.title} {what}", kinds, partial(write, result))

    def _plan(self, verb: str) -> Result | None:
        """The plan on screen under the project's name, unless it is out of date and the user backs out."""
        document = self._document
        document.typing_must_end.emit()
        result = document.result
        if result is None or (document.out_of_date and not self._wants_old_plan(verb)):
            return None
        return replace(result, problem=replace(result.problem, name=document.problem.name or document.title))

    def _wants_old_plan(self, verb: str) -> bool:
        text, detail = "This plan is out of date: it lacks your latest changes.", f"{verb} it all the same?"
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
            self._dialogs.complain(f"The {what} could not be exported.", error)
        else:
            self.remarked.emit(f"Exported {path}")
