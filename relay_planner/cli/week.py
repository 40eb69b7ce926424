"""`week`: a roster of several days, written into a folder."""

import argparse
import datetime
import time
from argparse import Namespace
from pathlib import Path

from relay_planner.checking.rotations import check_rotations
from relay_planner.cli.exits import Exit, exit_for
from relay_planner.cli.flags import (
    AddCommand,
    add_calendar,
    add_pattern,
    add_seed,
    add_solver,
    add_threads,
    calendar_date,
    pattern_of,
)
from relay_planner.cli.progress import progress_display, stop_on_signal
from relay_planner.cli.reading import is_feed, placed_in_input, read_week, with_calendar
from relay_planner.cli.streams import show, tell
from relay_planner.fileio.json_text import read_json
from relay_planner.importing.formats import Source, source_of
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS, month_days
from relay_planner.planning.rotations.result import RotationResult
from relay_planner.planning.time_limit import seconds_left
from relay_planner.planning.week.earlier import carried_from, roster_before
from relay_planner.planning.week.notices import UNFIT_ROTATIONS
from relay_planner.planning.week.result import WeekError
from relay_planner.planning.week.starting import cautions, require_room, usual_start
from relay_planner.solver.result import Progress, SolverError, StoppedBy
from relay_planner.storage.dated_json import rotations_from_json
from relay_planner.storage.project import Project, read_rosters_only
from relay_planner.values.dates import format_date, format_day, next_monday
from relay_planner.values.faults import InputError

#: What checking the roster and writing its day files and workbook take, for each leg of each day.
_WRITING_SECONDS = 0.0004


def _number_of_days(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= MOST_DAYS):
        raise argparse.ArgumentTypeError(
            tr("write a number of days from 1 to {most}, not “{text}”", most=MOST_DAYS, text=text)
        )
    return int(text)


def _month(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(f"{text}-01")
    except ValueError:
        raise argparse.ArgumentTypeError(tr("write a month like 2027-01, not “{text}”", text=text)) from None


def add_commands(command: AddCommand) -> None:
    parser = command("week", plan_days, tr("give the drivers their duties for several days"))
    add = parser.add_argument
    add(
        "--days",
        metavar="N",
        type=_number_of_days,
        help=tr("1 to {most} (default: 7)", most=MOST_DAYS),
    )
    add(
        "--start",
        metavar="YYYY-MM-DD",
        type=calendar_date,
        help=tr("the first day (default: --date, the file's own date, or next Monday)"),
    )
    add(
        "--month", metavar="YYYY-MM", type=_month, help=tr("a calendar month, in place of --start and --days")
    )
    add(
        "--rotations",
        metavar="FILE.json",
        type=Path,
        help=tr("roll these out (default: the project's own, if it has any)"),
    )
    add("--start-away", action="store_true", help=tr("put drivers where the first morning needs them"))
    add(
        "-o",
        "--output",
        metavar="DIR",
        type=Path,
        required=True,
        help=tr("write roster.json, roster.xlsx, next.problem.json and each day's files here"),
    )
    add_pattern(parser)
    add_calendar(parser)
    add = parser.add_argument_group(tr("handing out")).add_argument
    add("--pdfs", action="store_true", help=tr("write each driver's days as a PDF, in DIR/drivers"))
    add("--calendars", action="store_true", help=tr("write each driver's days as iCalendar, in DIR/drivers"))
    add = parser.add_argument_group(
        tr("searching"), tr("Ctrl+C stops, and keeps the roster as far as it has got.")
    ).add_argument
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        help=tr("for all the days together (default: by the size of the timetable, and at least 55)"),
    )
    add("--day-by-day", action="store_true", help=tr("solve each day for itself, without looking ahead"))
    add(
        "--iterations", metavar="N", type=int, help=tr("stop each stage of the search after this many rounds")
    )
    add_threads(add)
    add_seed(add)
    add_solver(add)


def plan_days(options: Namespace) -> int:
    started = time.monotonic()
    # The other commands should not pay for loading these.
    from relay_planner.cli.week_folder import Folder
    from relay_planner.cli.week_printout import week_lines
    from relay_planner.planning.week.planner import default_seconds, plan_week

    pattern = pattern_of(options)
    problem, start, rotations = _read(options)
    folder = Folder(options, problem)
    limit = default_seconds(problem, options.days) if options.time_limit is None else options.time_limit
    writing = _WRITING_SECONDS * options.days * problem.leg_count
    seconds = seconds_left(limit, time.monotonic() - started + min(writing, limit / 4))
    with stop_on_signal() as stop:
        try:
            with progress_display(seconds) as display:
                result = plan_week(
                    problem,
                    start,
                    options.days,
                    time_limit=seconds,
                    look_ahead=not options.day_by_day,
                    iterations=options.iterations,
                    threads=options.threads,
                    seed=options.seed,
                    solver=options.solver,
                    on_progress=lambda news: display.update(Progress(news.seconds, news.activity, None)),
                    stop=stop,
                    rotations=rotations,
                    pattern=pattern,
                    start_away=options.start_away,
                )
                display.announce(result.notices)
        except InputError as error:
            raise placed_in_input(error, options) from None
        except SolverError as error:
            tell(str(error))
            if not isinstance(error, WeekError):
                return Exit.SOLVER_FAILED
            result = error.week
        show(week_lines(result))
        if result.stopped_by is StoppedBy.USER:
            tell(
                tr(
                    "Stopped on request after {seconds:.1f} s. Legs that were not reached are uncovered.",
                    seconds=result.seconds,
                )
            )
        elif result.stopped_by:
            tell(tr("Finished after {seconds:.1f} s.", seconds=result.seconds))
        if not folder.write(result):
            return Exit.BAD_INPUT
    return exit_for(result.report) if result.stopped_by else Exit.SOLVER_FAILED


def read_for_roster(
    options: Namespace, start: datetime.date | None
) -> tuple[Problem, datetime.date, Project]:
    """The whole timetable with its drivers on the first day, that day, and the rosters of a project."""
    date: datetime.date | None = options.date
    if is_feed(options):
        start = start or next_monday(datetime.date.today())
        date = date or start
    problem = with_calendar(read_week(options, date), options)
    start = start or usual_start(problem)
    require_room(start)
    is_project = source_of(options.input) is Source.JSON
    project = read_rosters_only(options.input, tell) if is_project else Project(problem)
    rosters = [each.roster for each in project.earlier_rosters]
    rosters += [project.roster.report.roster] if project.roster else []
    if last := roster_before(rosters, problem, start):
        text = tr(
            "The drivers start as the roster of {date} leaves them.", date=format_date(last.start, year=True)
        )
        tell(f"{options.input}: {text}")
        problem = carried_from(last, problem, start)
    return problem, start, project


def _read(options: Namespace) -> tuple[Problem, datetime.date, RotationResult | tuple[()]]:
    """Also settles `options.days`."""
    if options.day:
        tell(tr("--day has no effect on a roster: each day has the trips that run on it."))
    if options.month and (options.start or options.days):
        raise InputError(
            tr("--month says the first day and the number of days, so leave out --start and --days")
        )
    options.days = month_days(options.month) if options.month else options.days or 7
    problem, start, project = read_for_roster(options, options.month or options.start or options.date)
    notices, rotations = list(cautions(problem, start, options.days)), project.rotations
    if options.rotations:
        found, pattern, _ = rotations_from_json(read_json(options.rotations, tell), options.rotations)
        rotations = RotationResult(report=check_rotations(problem, found), pattern=pattern)
    if rotations and not (rotations.report.legal and rotations.fits(problem)):
        notices.append(tr(UNFIT_ROTATIONS))
    if is_feed(options) and options.days > 7:
        date = format_day(options.date or start)
        notices.append(tr("The feed's week from {date} is repeated for the later days.", date=date))
    if problem.trips and not problem.drivers:
        notices.append(
            tr("There are no drivers, so no leg can be covered. The rotation command finds how many.")
        )
    for notice in notices:
        tell(f"{options.input}: {notice}")
    return problem, start, rotations or ()
