"""`week`: a roster of several days, written into a folder."""

import argparse
import datetime
import time
from argparse import Namespace
from pathlib import Path

from relay_planner.cli.exits import Exit, exit_for
from relay_planner.cli.flags import AddCommand, add_seed, add_solver, add_threads, calendar_date
from relay_planner.cli.progress import progress_display, stop_on_signal
from relay_planner.cli.reading import placed_in_input, read_week
from relay_planner.cli.streams import show, tell
from relay_planner.importing.formats import Source, source_of
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.model.roster import MOST_DAYS
from relay_planner.planning.time_limit import seconds_left
from relay_planner.planning.week.result import WeekError
from relay_planner.planning.week.starting import cautions, require_room, usual_start
from relay_planner.solver.result import Progress, SolverError, StoppedBy
from relay_planner.values.dates import format_day, next_monday
from relay_planner.values.faults import InputError

#: What checking the roster and writing its day files and workbook take, for each leg of each day.
_WRITING_SECONDS = 0.0004


def _number_of_days(text: str) -> int:
    if not (text.isdecimal() and len(text) < 10 and 1 <= int(text) <= MOST_DAYS):
        raise argparse.ArgumentTypeError(
            tr("write a number of days from 1 to {most}, not “{text}”", most=MOST_DAYS, text=text)
        )
    return int(text)


def add_commands(command: AddCommand) -> None:
    parser = command("week", plan_days, tr("give the drivers their duties for several days"))
    add = parser.add_argument
    add(
        "--days",
        metavar="N",
        type=_number_of_days,
        default=7,
        help=tr("1 to {most} (default: 7)", most=MOST_DAYS),
    )
    add(
        "--start",
        metavar="YYYY-MM-DD",
        type=calendar_date,
        help=tr("the first day (default: --date, the file's own date, or next Monday)"),
    )
    add(
        "-o",
        "--output",
        metavar="DIR",
        type=Path,
        required=True,
        help=tr("write each day's problem and plan, roster.xlsx and next.problem.json here"),
    )
    add = parser.add_argument_group(tr("handing out")).add_argument
    add("--pdfs", action="store_true", help=tr("write each driver's days as a PDF, in DIR/drivers"))
    add("--calendars", action="store_true", help=tr("write each driver's days as iCalendar, in DIR/drivers"))
    add = parser.add_argument_group(
        tr("searching"), tr("Ctrl+C stops, and keeps the days planned so far.")
    ).add_argument
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        help=tr("for all the days together (default: by the size of the timetable, and at least 55)"),
    )
    add("--day-by-day", action="store_true", help=tr("solve each day for itself, without looking ahead"))
    add("--iterations", metavar="N", type=int, help=tr("stop each solve of a day after this many rounds"))
    add_threads(add)
    add_seed(add)
    add_solver(add)


def plan_days(options: Namespace) -> int:
    started = time.monotonic()
    # The other commands should not pay for loading these.
    from relay_planner.cli.week_folder import Folder
    from relay_planner.cli.week_printout import week_lines
    from relay_planner.planning.week.planner import default_seconds, plan_week

    problem, start = _read(options)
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
                )
                display.announce(result.notices)
        except InputError as error:
            raise placed_in_input(error, options) from None
        except SolverError as error:
            tell(str(error))
            if not isinstance(error, WeekError):
                return Exit.SOLVER_FAILED
            result = error.week
        report = result.report
        show(week_lines(report))
        if result.stopped_by is StoppedBy.USER:
            tell(
                tr(
                    "Stopped on request after {seconds:.1f} s. Days not reached have no duties.",
                    seconds=result.seconds,
                )
            )
        elif result.stopped_by:
            tell(tr("Finished after {seconds:.1f} s.", seconds=result.seconds))
        if not folder.write(report, result.stopped_by):
            return Exit.BAD_INPUT
    return exit_for(report) if result.stopped_by else Exit.SOLVER_FAILED


def _read(options: Namespace) -> tuple[Problem, datetime.date]:
    """The whole timetable, and the first day."""
    if options.day:
        tell(tr("--day has no effect on a roster: each day has the trips that run on it."))
    start: datetime.date | None = options.start or options.date
    date: datetime.date | None = options.date
    if is_feed := source_of(options.input) in (Source.GTFS, Source.ANTT):
        start = start or next_monday(datetime.date.today())
        date = date or start
    problem = read_week(options, date)
    start = start or usual_start(problem)
    require_room(start)
    notices = list(cautions(problem, start, options.days))
    if is_feed and date and options.days > 7:
        notices.append(
            tr("The feed's week from {date} is repeated for the later days.", date=format_day(date))
        )
    if problem.trips and not problem.drivers:
        notices.append(
            tr("There are no drivers, so no leg can be covered. solve --size-crew finds how many.")
        )
    for notice in notices:
        tell(f"{options.input}: {notice}")
    return problem, start
