"""What each command does. Bad input is raised as InputError."""

import importlib
import os
import sys
import time
from argparse import Namespace
from collections.abc import Sequence
from dataclasses import replace
from enum import IntEnum
from pathlib import Path

from relay_planner.checking.checker import check
from relay_planner.checking.report import Report
from relay_planner.cli.printout import check_lines, solve_lines, timing
from relay_planner.cli.progress import progress_display, stop_on_signal
from relay_planner.cli.streams import show, tell
from relay_planner.files.disk import require_writable
from relay_planner.files.formats import (
    PROBLEM_SUFFIXES,
    RESULT_SUFFIXES,
    load_plan,
    open_project,
    require_suffix,
    save,
    validate_opened,
)
from relay_planner.model.faults import InputError
from relay_planner.model.problem import Problem
from relay_planner.samples import SAMPLES
from relay_planner.solver.result import Result, SolverError
from relay_planner.solver.supervisor import solve
from relay_planner.summary import count

_PICTURES = (".png", ".svg", ".pdf")


class Exit(IntEnum):
    OK = 0
    FLAWED_PLAN = 1
    BAD_INPUT = 2
    SOLVER_FAILED = 3
    INTERRUPTED = 130


def open_window(options: Namespace) -> int:
    path: Path | None = options.input
    if path and not path.exists():
        raise InputError("no such file", path)
    # Left to itself, Qt would abort the process.
    if sys.platform == "linux" and not any(map(os.getenv, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise InputError("There is no display for the window. To plan without one: relay-planner solve INPUT")
    _require_qt("The window")
    from relay_planner.ui.app import run

    return run(path, as_copy=path is not None and any(path.samefile(sample.path) for sample in SAMPLES))


def solve_day(options: Namespace) -> int:
    started = time.monotonic()
    problem = _read(options, need_times=True)
    _check_outputs(options, RESULT_SUFFIXES)
    if problem.trips and not problem.drivers:
        tell(f"{options.input}: there are no drivers, so no leg can be covered.")
    # Reading counts against the limit. A limit out of range is left for `solve` to refuse.
    seconds = options.time_limit - max(0.0, min(options.time_limit, time.monotonic() - started))
    failed = False
    with stop_on_signal() as stop:
        try:
            with progress_display(seconds) as display:
                result = solve(
                    problem,
                    time_limit=seconds,
                    gap=options.gap,
                    iterations=options.iterations,
                    threads=options.threads,
                    seed=options.seed,
                    engine=options.engine,
                    solver=options.solver,
                    on_progress=display.update,
                    stop=stop,
                )
                display.announce(result.notices)
        except InputError as error:
            # An engine's refusal has a place in the file, and a flag out of range has none.
            raise InputError(error.faults, options.input if error.faults[0].where else "") from None
        except SolverError as error:
            tell(str(error))
            if error.best is None:
                return Exit.SOLVER_FAILED
            result, failed = error.best, True
        show(solve_lines(result))
        tell(timing(result))
        if not _write(result, options.outputs):
            return Exit.BAD_INPUT
    return Exit.SOLVER_FAILED if failed else _judge(result.report)


def check_plan(options: Namespace) -> int:
    problem = _read(options, need_times=True)
    report = check(problem, load_plan(options.plan))
    show(check_lines(problem, report))
    return _judge(report)


def convert(options: Namespace) -> int:
    problem = _read(options, need_times=False)
    _check_outputs(options, PROBLEM_SUFFIXES)
    sizes = (
        (len(problem.trips), "trip"),
        (len(problem.drivers), "driver"),
        (len(problem.cities), "city", "cities"),
    )
    show([" · ".join(count(*size) for size in sizes)])
    return Exit.OK if _write(problem, options.outputs) else Exit.BAD_INPUT


def _judge(report: Report) -> Exit:
    return Exit.OK if report.legal and not report.uncovered else Exit.FLAWED_PLAN


def _read(options: Namespace, need_times: bool) -> Problem:
    problem = open_project(options.input, tell).problem
    rules = dict(options.rules)
    unread = {name: text for name, text in problem.unread.items() if name not in rules}
    problem = replace(problem, rules=replace(problem.rules, **rules), unread=unread)
    if options.day:
        # A trip with a misspelt day must be reported, not left out.
        validate_opened(problem, options.input, need_times=False)
        problem = problem.on_day(options.day)
    validate_opened(problem, options.input, need_times=need_times)
    if not problem.trips:
        tell(f"{options.input}: there are no trips" + (f" on {options.day}." if options.day else "."))
    return problem


def _check_outputs(options: Namespace, suffixes: tuple[str, ...]) -> None:
    """Finds out before a long solve what would fail after it."""
    for path in options.outputs:
        suffix = require_suffix(path, suffixes)
        require_writable(path)
        if path.resolve().exists() and path.resolve().samefile(options.input):
            raise InputError("this is the input, which would be lost; give the output another name", path)
        if suffix in _PICTURES:
            _require_qt(f"{path}: a picture")


def _require_qt(purpose: str) -> None:
    try:
        importlib.import_module("PySide6.QtWidgets")
    except ImportError as error:
        advice = "In a checkout, installer/bootstrap.py installs what is missing."
        raise InputError(f"{purpose} needs Qt, which did not load ({error}). {advice}") from None


def _write(item: Problem | Result, paths: Sequence[Path]) -> bool:
    """Whether all were written. One that fails does not cost the others."""
    complete = True
    for path in dict.fromkeys(paths):
        try:
            save(item, path)
        except InputError as error:
            tell(str(error))
            complete = False
        else:
            tell(f"Wrote {path}")
    return complete
