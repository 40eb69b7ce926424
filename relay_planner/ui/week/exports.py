"""Writes the roster for the office and for each driver."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from PySide6.QtCore import QObject

from relay_planner.checking.roster_report import RosterReport
from relay_planner.exporting.roster.leftovers import old_driver_files, set_aside
from relay_planner.fileio.progress import Progress
from relay_planner.language import first_few, tr, tr_count
from relay_planner.ui.actions import make_action
from relay_planner.ui.project_files.dialogs import Button
from relay_planner.ui.project_files.exporting import WORKBOOK, export_file
from relay_planner.ui.project_files.waiting import wait_or_cancel
from relay_planner.ui.tool_context import ToolContext

_MOST_NAMED = 3


def _write_pdfs(report: RosterReport, folder: Path, progress: Progress) -> list[Path]:
    from relay_planner.ui.handouts.roster_sheets import write_roster_pdfs

    return write_roster_pdfs(report, folder, progress)


def _write_calendars(report: RosterReport, folder: Path, progress: Progress) -> list[Path]:
    from relay_planner.exporting.roster.calendars import write_calendars

    return write_calendars(report, folder, progress=progress)


class RosterExports(QObject):
    def __init__(self, context: ToolContext) -> None:
        super().__init__(context.window)
        self._context, self._document, self._dialogs = context, context.document, context.dialogs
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
            preview = HandoutPreview(report, self._context.settings, self._context.window)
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
        from relay_planner.exporting.roster.workbook import write_roster_workbook

        if (report := self._report(tr("Export it all the same?"))) is None:
            return
        export_file(
            self._document,
            self._dialogs,
            partial(write_roster_workbook, report),
            title=tr("Export the roster"),
            name=tr("{title} roster {date}", title=self._document.title, date=report.roster.start),
            kinds=WORKBOOK,
            failure=tr("The roster could not be exported."),
        )

    def _hand_out(self, suffix: str, write: Callable[[RosterReport, Path, Progress], list[Path]]) -> None:
        from relay_planner.exporting.roster.wording import driver_paths

        if (report := self._report(tr("Export it all the same?"))) is None:
            return
        if (folder := self._dialogs.choose_folder(tr("Choose a folder for the drivers' files"))) is None:
            return
        own = list(driver_paths(report.roster.problem, folder, suffix))
        if not self._may_replace(folder, own) or (old := self._to_set_aside(folder, own, suffix)) is None:
            return

        def export() -> None:
            set_aside([path for path in old if path.exists()])
            work = partial(write, report, folder)
            self._tell(folder, wait_or_cancel(self._context.window, tr("Writing the files…"), work))

        self._dialogs.attempt(tr("The drivers' files could not all be exported."), export)

    def _may_replace(self, folder: Path, paths: Sequence[Path]) -> bool:
        if not (there := sum(path.exists() for path in paths)):
            return True
        found = tr_count(
            "“{folder}” already has the file of {count:,} driver.",
            "“{folder}” already has the files of {count:,} drivers.",
            there,
            folder=folder.name,
        )
        return self._dialogs.ask(found, tr("Replace them?"), Button.Yes | Button.Cancel) == Button.Yes

    def _to_set_aside(self, folder: Path, own: Sequence[Path], suffix: str) -> list[Path] | None:
        """None if the user backs out. She is asked, since the folder may hold her own files too."""
        if not (old := [path for path in old_driver_files(folder, own) if path.suffix == suffix]):
            return []
        found = tr_count(
            "“{folder}” has {count:,} file that is not of a driver in this roster: {names}.",
            "“{folder}” has {count:,} files that are not of a driver in this roster: {names}.",
            len(old),
            folder=folder.name,
            names=first_few([path.name for path in old], _MOST_NAMED),
        )
        answer = self._dialogs.ask(
            found,
            tr("A file that is set aside gets the ending .old, so that nobody hands it out."),
            Button.Yes | Button.No | Button.Cancel,
            Yes=tr("&Set aside"),
            No=tr("&Leave as is"),
        )
        return {Button.Yes: old, Button.No: []}.get(answer)

    def _tell(self, folder: Path, paths: Sequence[Path] | None) -> None:
        if paths is None:
            self._context.workspace.notify(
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
