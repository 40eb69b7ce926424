"""What each command does. Bad input is raised as InputError."""

import time
from argparse import Namespace
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import Any

from relay_planner.api.saving import save
from relay_planner.checking.checker import check
from relay_planner.cli.exits import Exit, exit_for
from relay_planner.cli.flags import search_arguments
from relay_planner.cli.outputs import Output, handouts, project, require_possible, write_all
from relay_planner.cli.printout import check_lines, crew_lines, solve_lines, timing
from relay_planner.cli.progress import progress_display, stop_on_signal
from relay_planner.cli.reading import (
    input_files,
    placed_in_input,
    read_input,
    read_ordinary_week,
    read_to_convert,
)
from relay_planner.cli.streams import show, tell
from relay_planner.exporting.formats import DATA_SUFFIXES, RESULT_SUFFIXES
from relay_planner.fileio.json_text import read_json
from relay_planner.fileio.schema import is_any_version
from relay_planner.importing.formats import load_plan
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.planning.crew_size import size_crew
from relay_planner.planning.time_limit import seconds_left
from relay_planner.planning.week.result import WeekResult
from relay_planner.solver.result import Result, SolverError
from relay_planner.solver.supervisor import solve
from relay_planner.storage.dated_json import ROSTER_FORMAT, ROTATIONS_FORMAT, start_in
from relay_planner.values.faults import InputError


def solve_day(options: Namespace) -> int:
    started = time.monotonic()
    outputs: list[Output[Result]] = [Output(path, RESULT_SUFFIXES, save) for path in options.outputs]
    outputs += [*handouts(options), *([project(options.project)] if options.project else [])]
    require_possible(outputs, input_files(options))
    problem = read_input(options)
    if problem.trips and not problem.drivers and not options.size_crew:
        notice = tr(
            "there are no drivers, so no leg can be covered. "
            "Add --size-crew to find how many each city needs."
        )
        tell(f"{options.input}: {notice}")
    search: Callable[..., Result] = size_crew if options.size_crew else solve
    seconds = seconds_left(options.time_limit, time.monotonic() - started)
    limits = {**search_arguments(options), "time_limit": seconds}
    failed = False
    with stop_on_signal() as stop:
        try:
            with progress_display(seconds) as display:
                result = search(problem, **limits, on_progress=display.update, stop=stop)
                display.announce(result.notices)
        except InputError as error:
            raise placed_in_input(error, options) from None
        except SolverError as error:
            tell(str(error))
            if error.best is None:
                return Exit.SOLVER_FAILED
            result, failed = error.best, True
        show(solve_lines(result))
        if options.size_crew:
            show(crew_lines(result.problem))
        tell(timing(result))
        if not write_all(result, outputs):
            return Exit.BAD_INPUT
    return Exit.SOLVER_FAILED if failed else exit_for(result.report)


def check_plan(options: Namespace) -> int:
    outputs = handouts(options)
    require_possible(outputs, [*input_files(options), options.plan])
    if (data := _dated_file(options.plan)) is not None:
        if outputs:
            raise InputError(
                tr("handouts are made from a day's plan; give one of the day-N.plan.json files"), options.plan
            )
        return _check_dated(options, data)
    problem, plan = read_input(options), load_plan(options.plan)
    report = check(problem, plan)
    show(check_lines(problem, report))
    written = write_all(Result(problem=problem, plan=plan, report=report), outputs)
    return exit_for(report) if written else Exit.BAD_INPUT


def _dated_file(path: Path) -> dict[str, Any] | None:
    """A roster or rotations. What is wrong with any other file is told when it is read as a plan."""
    with suppress(InputError):
        data = read_json(path, lambda _: None)
        if is_any_version(data, ROSTER_FORMAT) or is_any_version(data, ROTATIONS_FORMAT):
            return data
    return None


def _check_dated(options: Namespace, data: dict[str, Any]) -> int:
    from relay_planner.api.rostering import judged
    from relay_planner.cli.rotation_printout import rotation_lines
    from relay_planner.cli.week import read_for_roster
    from relay_planner.cli.week_printout import week_lines

    if is_any_version(data, ROSTER_FORMAT):
        problem = read_for_roster(options, start_in(data, options.plan))[0]
    else:
        problem = read_ordinary_week(options)
    result = judged(problem, data, options.plan)
    show(week_lines(result) if isinstance(result, WeekResult) else rotation_lines(result))
    return exit_for(result.report)


def convert(options: Namespace) -> int:
    outputs: list[Output[Problem]] = [Output(path, DATA_SUFFIXES, save) for path in options.outputs]
    require_possible(outputs, input_files(options))
    problem = read_to_convert(options)
    sizes = (
        tr_count("{count:,} trip", "{count:,} trips", len(problem.trips)),
        tr_count("{count:,} driver", "{count:,} drivers", len(problem.drivers)),
        tr_count("{count:,} city", "{count:,} cities", len(problem.cities)),
    )
    show([" · ".join(sizes)])
    return Exit.OK if write_all(problem, outputs) else Exit.BAD_INPUT
