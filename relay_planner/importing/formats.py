"""Picks the reader for a file. Heavy libraries load only for the format that needs them."""

import logging
import re
from collections.abc import Mapping
from dataclasses import replace
from enum import Enum, auto
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from relay_planner.fileio.disk import Notify, require_possible_name, unreadable
from relay_planner.fileio.json_text import read_json
from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.model.validation import find_faults
from relay_planner.model.warnings import find_warnings
from relay_planner.rules.parameters import RuleValue
from relay_planner.storage.plan_json import plan_from_json
from relay_planner.storage.project import Project, read_project, read_timetable_only
from relay_planner.values.dates import format_day, format_weekdays
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Plan
from relay_planner.values.records import weekday_of

if TYPE_CHECKING:
    from relay_planner.importing.sheets import Reading

_SHEET_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods", ".csv", ".tsv")
#: For a file dialog. A folder that holds a feed can be read too.
INPUT_SUFFIXES = (".json", *_SHEET_SUFFIXES, ".txt", ".zip")

_NO_CHOICES = FeedChoices()
_log = logging.getLogger("relay_planner")


class Source(Enum):
    """What a file holds, and so which reader it gets."""

    JSON = auto()
    OWN_WORKBOOK = auto()
    SHEETS = auto()
    GTFS = auto()
    ANTT = auto()


def source_of(path: Path) -> Source:
    """Raises InputError for a file that cannot even be looked into."""
    if path.suffix.lower() == ".json":
        return Source.JSON
    try:
        require_possible_name(path)
        return _source_by_content(path)
    except OSError as error:
        raise unreadable(path, error) from None


def _source_by_content(path: Path) -> Source:
    from relay_planner.importing import antt, gtfs

    if gtfs.is_gtfs(path):
        return Source.GTFS
    if antt.is_antt(path):
        return Source.ANTT
    from relay_planner.importing import sheets

    if sheets.is_own_workbook(path):
        return Source.OWN_WORKBOOK
    with path.open("rb") as stream:
        # In UTF-8 or UTF-16, with a byte-order mark or none.
        is_json = re.match(rb'[\s\0\xef\xbb\xbf\xfe\xff]*\{[\s\0]*["}]', stream.read(256))
    return Source.JSON if is_json else Source.SHEETS


def open_project(
    path: Path, notify: Notify, choices: FeedChoices = _NO_CHOICES, progress: Progress = no_progress
) -> Project:
    """Whatever the file holds, faults and all. Of `choices`, a spreadsheet takes only the date or weekday."""
    return _open(source_of(path), path, notify, choices, progress)


def _open(source: Source, path: Path, notify: Notify, choices: FeedChoices, progress: Progress) -> Project:
    match source:
        case Source.JSON:
            return read_project(path, notify)
        case Source.OWN_WORKBOOK:
            from relay_planner.storage.timetable_workbook import read_timetable

            return Project(read_timetable(path, notify, progress))
        case Source.GTFS:
            from relay_planner.importing.gtfs import read_gtfs

            return Project(read_gtfs(path, choices, notify, progress))
        case Source.ANTT:
            from relay_planner.importing.antt import read_antt

            return Project(read_antt(path, choices, notify, progress))
        case Source.SHEETS:
            reading = _read_sheets(path, choices, progress)
            problem = reading.settled()
            for note in (*reading.notices, *(suggestion.note for suggestion in reading.suggestions)):
                notify(f"{path}: {note}")
            return Project(problem)


def _read_sheets(path: Path, choices: FeedChoices, progress: Progress) -> "Reading":
    from relay_planner.importing.sheets import open_book, read_book

    book = open_book(path, lambda done: progress(done / 2))
    reading = read_book(book, date=choices.date, progress=lambda done: progress((1 + done) / 2))
    if choices.weekday and not choices.date and reading.dates:
        dates = [date for date in reading.dates if weekday_of(date) == choices.weekday]
        if not dates:
            day, listed = format_weekdays([choices.weekday]), ", ".join(map(format_day, reading.dates))
            raise InputError(tr("it has no trips on {day}, only on {dates}", day=day, dates=listed), path)
        reading = read_book(book, reading.blocks, date=dates[0])
    if not reading.blocks and path.suffix.lower() not in _SHEET_SUFFIXES:
        cause = tr(
            "cannot read this kind of file; a timetable is a table with headings "
            "in a spreadsheet or text file, a GTFS feed, or .json"
        )
        raise InputError(cause, path)
    return reading


def load(path: str | PathLike[str], choices: FeedChoices = _NO_CHOICES) -> Problem:
    """Reads a problem file, a project, a spreadsheet or a feed. `choices` picks the date or company.

    Raises InputError, naming each place and cause, if it has faults. Travel times may still be missing:
    only `solve` and `check` need them. Assumptions are logged as warnings to `relay_planner`.
    """
    return read_problem(Path(path), _log.warning, choices, rules={}, need_times=False)


def read_problem(
    path: Path,
    notify: Notify,
    choices: FeedChoices,
    *,
    rules: Mapping[str, RuleValue],
    need_times: bool,
    own_date: bool = False,
) -> Problem:
    """The chosen trips, with `rules` changed and no faults. Only an import gets coordinates from names.

    With `own_date`, the file's date picks the day if `choices` do not.
    """
    day = weekday_of(choices.date) if choices.date else choices.weekday
    day_name = format_weekdays([day] if day else [])
    if choices.date and choices.weekday and choices.weekday != day:
        date, other = format_day(choices.date), format_weekdays([choices.weekday])
        raise InputError(
            tr(
                "{date} falls on {day}, not on {other}; choose one of the two",
                date=date,
                day=day_name,
                other=other,
            )
        )
    source = source_of(path)
    if source is Source.JSON:
        problem = read_timetable_only(path, notify)
    else:
        problem = _open(source, path, notify, choices, no_progress).problem
    problem = problem.with_rules(rules)
    if own_date and problem.date and not day:
        day = weekday_of(problem.date)
        day_name = format_weekdays([day])
    if source not in (Source.GTFS, Source.ANTT):
        if choices.agencies or choices.routes or choices.merge_duplicates:
            notify(
                tr(
                    "{path}: this is not a feed, so no agency or route is picked and no trips are merged.",
                    path=path,
                )
            )
        if day and not choices.whole_week:
            # A trip with a misspelt day must be reported, not left out.
            validate_opened(problem, path, need_times=False, choices=choices)
            every, problem = problem, problem.on_date(choices.date) if choices.date else problem.on_day(day)
            problem = problem.without_other_date()
            if others := len(every.trips) - len(problem.trips):
                notify(
                    tr_count(
                        "{path}: left out {count:,} trip of other days than {day}.",
                        "{path}: left out {count:,} trips of other days than {day}.",
                        others,
                        path=path,
                        day=day_name,
                    )
                )
    if source not in (Source.JSON, Source.OWN_WORKBOOK):
        from relay_planner.places import fill_coordinates

        problem, notices = fill_coordinates(problem)
        for notice in notices:
            notify(f"{path}: {notice}")
    validate_opened(problem, path, need_times=need_times, choices=choices)
    for warning in find_warnings(problem):
        notify(f"{path}: {warning}")
    if not problem.trips:
        notify(
            tr("{path}: there are no trips on {day}.", path=path, day=day_name)
            if day
            else tr("{path}: there are no trips.", path=path)
        )
    return problem


def validate_opened(
    problem: Problem, path: Path, *, need_times: bool, choices: FeedChoices = _NO_CHOICES
) -> None:
    """`validate` for a problem opened from `path`, so that a spreadsheet's faults name their cells."""
    if faults := find_faults(problem, need_times=need_times):
        source = source_of(path)
        if source is Source.OWN_WORKBOOK:
            from relay_planner.storage.timetable_workbook import with_cells

            faults = with_cells(faults, problem, path)
        elif source is Source.SHEETS:
            reading = _read_sheets(path, choices, no_progress)
            notes = [(fault, reading.locate(fault, problem)) for fault in faults]
            faults = [replace(f, where=f"{note.where}, {f.where}") if note.areas else f for f, note in notes]
        raise InputError(faults, path)


def load_plan(path: str | PathLike[str]) -> Plan:
    """Reads the duties of a plan file, or of the plan in a project file."""
    data = read_json(Path(path), _log.warning)
    return plan_from_json(data["plan"] if isinstance(data.get("plan"), dict) else data, path)
