"""Writes the roster for the office and for each driver."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from relay_planner.checking.roster_report import RosterReport
from relay_planner.files.feed.choices import Progress
from relay_planner.language import tr, tr_count
from relay_planner.model.faults import InputError
from relay_planner.ui.actions import make_action
from relay_planner.ui.bench import Bench
from relay_planner.ui.filing.dialogs import Button
from relay_planner.ui.filing.waiting import wait_for, wait_or_cancel


def _write_pdfs(report: RosterReport, folder: Path, progress: Progress) -> list[Path]:
    from relay_planner.ui.handouts.roster_sheets import write_roster_pdfs

    return write_roster_pdfs(report, folder, progress)


def _write_calendars(report: RosterReport, folder: Path, progress: Progress) -> list[Path]:
    from relay_planner.files.roster.calendars import write_calendars

    return write_calendars(report, folder, progress=progress)


class RosterExports(QObject):
    def __init__(self, bench: Bench) -> None:
        super().__init__(bench.window)
        self._bench, self._document, self._dialogs = bench, bench.document, bench.dialogs
        action = partial(make_action, self)
        self.workbook = action(tr("Roster for E&xcel…"), self._export_workbook)
        self.pdfs = action(tr("Each driver's roster as PD&F…"), partial(self._hand_out, ".pdf", _write_pdfs))
        self.calendars = action(
            tr("Each driver's roster as &iCalendar…"), partial(self._hand_out, ".ics", _write_calendars)
        )
        self.actions = (self.workbook, self.pdfs, self.calendars)

    def print_preview(self) -> None:
        from relay_planner.ui.handouts import HandoutPreview

        if report := self._report(tr("Print it all the same?")):
            preview = HandoutPreview(report, self._bench.settings, self._bench.window)
            preview.exec()
            preview.deleteLater()

    def _report(self, question: str) -> RosterReport | None:
        """Under the project's name, unless it is out of date and the user backs out."""
        document = self._document
        document.typing_must_end.emit()
        if (roster := document.roster) is None:
            return None
        if not (roster.fits(document.problem) or roster.is_behind(document.problem)):
            text = tr("This roster is out of date: it lacks your latest changes.")
            if self._dialogs.ask(text, question, Button.Yes | Button.Cancel) != Button.Yes:
                return None
        named = replace(roster.timetable, name=document.problem.name or document.title)
        return replace(roster.report, roster=replace(roster.report.roster, problem=named))

    def _export_workbook(self) -> None:
        from relay_planner.files.roster.workbook import write_roster_workbook

        if (report := self._report(tr("Export it all the same?"))) is None:
            return
        name = tr("{title} roster {date}", title=self._document.title, date=report.roster.start)
        if path := self._dialogs.choose_new(tr("Export the roster"), name, {".xlsx": tr("Excel workbook")}):
            try:
                write = partial(write_roster_workbook, report, path)
                wait_for(self._bench.window, tr("Writing {name}…", name=path.name), write)
            except InputError as error:
                self._dialogs.complain(tr("The roster could not be exported."), error)
            else:
                self._document.remarked.emit(tr("Exported {path}", path=path))

    def _hand_out(self, suffix: str, write: Callable[[RosterReport, Path, Progress], list[Path]]) -> None:
        from relay_planner.files.roster.wording import driver_paths

        if (report := self._report(tr("Export it all the same?"))) is None:
            return
        if (folder := self._dialogs.choose_folder(tr("Choose a folder for the drivers' files"))) is None:
            return
        if there := sum(path.exists() for path in driver_paths(report.roster.problem, folder, suffix)):
            found = tr_count(
                "“{folder}” already has the file of {count:,} driver.",
                "“{folder}” already has the files of {count:,} drivers.",
                there,
                folder=folder.name,
            )
            if self._dialogs.ask(found, tr("Replace them?"), Button.Yes | Button.Cancel) != Button.Yes:
                return
        try:
            paths = wait_or_cancel(
                self._bench.window, tr("Writing the files…"), partial(write, report, folder)
            )
        except InputError as error:
            self._dialogs.complain(tr("The drivers' files could not all be exported."), error)
            return
        if paths is None:
            self._bench.workspace.notify(
                tr("Cancelled. Only some of the files in {folder} are of this roster.", folder=folder)
            )
        else:
            self._document.remarked.emit(
                tr_count(
                    "Exported {count:,} file to {folder}",
                    "Exported {count:,} files to {folder}",
                    len(paths),
                    folder=folder,
                )
            )
