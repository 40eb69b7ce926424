"""The folder that `week` fills: tried before the work, and written after it."""

from argparse import Namespace
from collections.abc import Callable
from functools import partial
from pathlib import Path

from relay_planner.api.saving import save
from relay_planner.checking.roster_report import RosterReport
from relay_planner.cli.outputs import Output, require_possible, write_all
from relay_planner.cli.reading import input_files
from relay_planner.cli.streams import tell
from relay_planner.exporting.roster.calendars import write_calendars
from relay_planner.exporting.roster.days import day_paths, write_days
from relay_planner.exporting.roster.leftovers import old_day_files, old_driver_files, set_aside
from relay_planner.exporting.roster.wording import driver_paths
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.planning.week.result import WeekResult
from relay_planner.solver.result import StoppedBy
from relay_planner.values.faults import InputError


def _write_pdfs(report: RosterReport, folder: Path) -> list[Path]:
    from relay_planner.ui.handouts.roster_sheets import write_roster_pdfs

    return write_roster_pdfs(report, folder)


class Folder:
    """Making one raises InputError for whatever is bound to fail, and leaves nothing on the disk."""

    def __init__(self, options: Namespace, problem: Problem) -> None:
        self._path: Path = options.output
        self._drivers = self._path / "drivers"
        wanted = ((".pdf", _write_pdfs, options.pdfs), (".ics", write_calendars, options.calendars))
        self._handouts = {suffix: write for suffix, write, is_wanted in wanted if is_wanted}
        self._singles: list[Output[WeekResult]] = [
            Output(self._path / "roster.json", (".json",), save),
            Output(
                self._path / "next.problem.json", (".json",), lambda done, to: save(done.report.following, to)
            ),
            Output(self._path / "roster.xlsx", (".xlsx",), save),
        ]
        if self._path.exists() and not self._path.is_dir():
            raise InputError(tr("this is a file; the output of week is a folder"), self._path)
        days = [path for number in range(1, options.days + 1) for path in day_paths(self._path, number)]
        own = [path for suffix in self._handouts for path in driver_paths(problem, self._drivers, suffix)]
        self._old = [*old_day_files(self._path, days), *old_driver_files(self._drivers, own)]
        many: list[Output[WeekResult]] = [Output(path, (path.suffix,), save) for path in (*days, *own)]
        require_possible([*self._singles, *many], [*input_files(options), *filter(None, [options.rotations])])
        for path in self._old:
            if path.exists() and path.samefile(options.input):
                raise InputError(tr("this is the input, which would be renamed; choose another folder"), path)

    def write(self, result: WeekResult) -> bool:
        """Whether all was written. A part that fails does not cost the others."""
        report, stopped_by = result.report, result.stopped_by
        # A proof about the roster is none about any of its days.
        stopped_by = StoppedBy.GAP if stopped_by is StoppedBy.PROOF else stopped_by
        done = [
            _attempt(self._set_old_aside),
            _attempt(
                partial(self._write_many, partial(write_days, stopped_by=stopped_by), report, self._path)
            ),
            write_all(result, self._singles),
        ]
        done += (
            _attempt(partial(self._write_many, write, report, self._drivers))
            for write in self._handouts.values()
        )
        return all(done)

    def _set_old_aside(self) -> None:
        if old := [path for path in self._old if path.exists()]:
            set_aside(old)
            tell(
                tr_count(
                    "{folder}: {count:,} file of an earlier roster got the ending .old.",
                    "{folder}: {count:,} files of an earlier roster got the ending .old.",
                    len(old),
                    folder=self._path,
                )
            )

    def _write_many(
        self, write: Callable[[RosterReport, Path], list[Path]], report: RosterReport, folder: Path
    ) -> None:
        paths = write(report, folder)
        if len(paths) > 1:
            tell(tr("Wrote {first} to {last}", first=paths[0], last=paths[-1].name))
        elif paths:
            tell(tr("Wrote {path}", path=paths[0]))


def _attempt(work: Callable[[], None]) -> bool:
    try:
        work()
    except InputError as error:
        tell(str(error))
        return False
    return True
