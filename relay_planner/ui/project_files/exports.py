"""Writes the plan or the timetable for other people and programs."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject, Signal

from relay_planner.exporting.formats import write_problem, write_result
from relay_planner.language import marked, tr, tr_as
from relay_planner.solver.result import Result
from relay_planner.ui.charts.views import PlanViews
from relay_planner.ui.document import Document
from relay_planner.ui.project_files.dialogs import Button, FileDialogs
from relay_planner.ui.project_files.exporting import WORKBOOK, export_file

_PDF = {".pdf": marked("PDF document")}
_TODS = {".zip": marked("TODS feed"), ".txt": marked("run_events.txt alone")}
_PICTURES = {".png": marked("PNG picture"), ".svg": marked("SVG drawing"), **_PDF}


def _write_template(path: Path) -> None:
    # The spreadsheet libraries take a second to load, which the window's start should not pay.
    from relay_planner.storage.timetable_workbook import write_template

    write_template(path)


class Exports(QObject):
    #: An assumption that was made in writing a file.
    noticed = Signal(str)

    def __init__(self, document: Document, dialogs: FileDialogs, views: PlanViews) -> None:
        super().__init__(document)
        self._document, self._dialogs, self._views = document, dialogs, views

    def schedule(self) -> None:
        self._export_plan(tr_as("file name", "schedule"), WORKBOOK)

    def chart(self) -> None:
        """The view in front, as it is filtered."""
        self._document.typing_must_end.emit()
        if picture := self._views.picture():
            self._export_plan(picture[0], _PICTURES, picture[1])
        else:
            self._document.remarked.emit(tr("This view is empty, so there is no picture to export."))

    def plan(self) -> None:
        self._export_plan(tr_as("file name", "plan"), {".json": marked("Plan file")})

    def duty_cards(self) -> None:
        from relay_planner.ui.handouts import write_duty_cards

        self._export_plan(tr_as("file name", "duty cards"), _PDF, write_duty_cards)

    def relay_sheets(self) -> None:
        from relay_planner.ui.handouts import write_relay_sheets

        self._export_plan(tr_as("file name", "relay sheets"), _PDF, write_relay_sheets)

    def tods(self) -> None:
        from relay_planner.exporting.tods import write_tods

        notices: list[str] = []
        self._export_plan(tr_as("file name", "TODS runs"), _TODS, partial(write_tods, notify=notices.append))
        for notice in dict.fromkeys(notices):
            self.noticed.emit(notice)

    def print_preview(self) -> None:
        from relay_planner.ui.handouts import HandoutPreview

        if result := self._plan(tr("Print it all the same?")):
            preview = HandoutPreview(result, self._dialogs.settings, self._dialogs.parent)
            preview.exec()
            preview.deleteLater()

    def timetable(self) -> None:
        document, what = self._document, tr_as("file name", "timetable")
        document.typing_must_end.emit()
        self._export(what, f"{document.title} {what}", WORKBOOK, partial(write_problem, document.problem))

    def template(self) -> None:
        self._export(tr("empty template"), tr_as("file name", "Timetable"), WORKBOOK, _write_template)

    def _export_plan(
        self, what: str, kinds: Mapping[str, str], write: Callable[[Result, Path], None] = write_result
    ) -> None:
        if result := self._plan(tr("Export it all the same?")):
            self._export(what, f"{self._document.title} {what}", kinds, partial(write, result))

    def _plan(self, question: str) -> Result | None:
        """The plan on screen under the project's name, unless it is out of date and the user backs out."""
        document = self._document
        document.typing_must_end.emit()
        result = document.result
        if result is None or (document.out_of_date and not self._wants_old_plan(question)):
            return None
        return replace(result, problem=replace(result.problem, name=document.problem.name or document.title))

    def _wants_old_plan(self, question: str) -> bool:
        text = tr("This plan is out of date: it was made before your latest changes.")
        return self._dialogs.ask(text, question, Button.Yes | Button.Cancel) == Button.Yes

    def _export(self, what: str, name: str, kinds: Mapping[str, str], write: Callable[[Path], None]) -> None:
        title, failure = (
            tr("Export the {what}", what=what),
            tr("The {what} could not be exported.", what=what),
        )
        export_file(
            self._document, self._dialogs, write, title=title, name=name, kinds=kinds, failure=failure
        )
