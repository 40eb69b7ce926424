"""The commands and flags, and their help."""

import argparse
import datetime
from collections.abc import Callable, Sequence
from pathlib import Path

from relay_planner.cli import commands
from relay_planner.files.formats import PROBLEM_SUFFIXES, RESULT_SUFFIXES
from relay_planner.model.faults import closest, unknown
from relay_planner.model.problem import WEEKDAYS
from relay_planner.model.rules import RuleValue, rule_named
from relay_planner.solver.options import DEFAULT_TIME_LIMIT, ENGINES, SOLVERS

_PROGRAM = "relay-planner"
_EXIT_CODES = (
    "Exit code 0: legal, and every leg covered. 1: uncovered legs or violations. "
    "2: bad input or usage. 3: the solver failed."
)


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """The options, whose `run` carries them out. Bad usage prints its cause and exits with code 2."""
    parser, names = _parser()
    if not arguments:
        return argparse.Namespace(run=commands.open_window, input=None)
    first, *rest = arguments
    if first in names or first.startswith("-"):
        return parser.parse_args(arguments)
    path = Path(first)
    if not path.suffix and not path.exists() and (rest or closest(first, names)):
        parser.error(unknown("command", first, names))
    if rest:
        parser.error(f"the window takes one file and no flags; to plan it here, use: solve {first}")
    return argparse.Namespace(run=commands.open_window, input=path)


def _rule(text: str) -> tuple[str, RuleValue]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write NAME=VALUE, such as max_hold=30, not “{text}”")
    try:
        rule = rule_named(name.strip())
    except ValueError as error:
        raise argparse.ArgumentTypeError(str(error)) from None
    try:
        return rule.name, rule.parse(value)
    except ValueError as error:
        raise argparse.ArgumentTypeError(f"{rule.name}: {error}") from None


def _date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"write a date like 2025-12-31, not “{text}”") from None


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(
        prog=_PROGRAM,
        usage="%(prog)s [FILE]\n       %(prog)s COMMAND ...",
        description="Schedules the drivers of intercity coaches. With no command, it opens the window.",
        epilog=_EXIT_CODES,
        allow_abbrev=False,
    )
    choices = parser.add_subparsers(title="commands", metavar="COMMAND", prog=_PROGRAM, required=True)

    def command(name: str, run: Callable[[argparse.Namespace], int], text: str) -> argparse.ArgumentParser:
        # Abbreviated flags would break in scripts whenever a flag is added.
        added = choices.add_parser(name, help=text, description=text, epilog=_EXIT_CODES, allow_abbrev=False)
        added.set_defaults(run=run)
        _add_input(added)
        return added

    solve = command("solve", commands.solve_day, "find the best plan for a day")
    _add_outputs(solve, "the plan", RESULT_SUFFIXES, required=False)
    solve.add_argument(
        "--project",
        metavar="OUT.json",
        type=Path,
        help="write the timetable, its drivers and the plan in one file",
    )
    solve.add_argument(
        "--size-crew", action="store_true", help="add as many drivers as are worth having, in any city"
    )
    _add_handouts(solve)
    _add_search(solve)
    check = command("check", commands.check_plan, "print a plan's violations and cost")
    check.add_argument("plan", metavar="PLAN.json", type=Path, help="a plan file, or a project with a plan")
    _add_handouts(check)
    convert = command("convert", commands.convert, "write a timetable in another format")
    _add_outputs(convert, "the timetable", PROBLEM_SUFFIXES, required=True)
    return parser, list(choices.choices)


def _add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", metavar="INPUT", type=Path, help="a problem file, project, spreadsheet or feed"
    )
    add = parser.add_argument_group("reading the input").add_argument
    add("--date", metavar="YYYY-MM-DD", type=_date, help="take only the trips that run on this date")
    add(
        "--agency",
        dest="agencies",
        metavar="TEXT",
        action="append",
        default=[],
        help="take this company from a feed, by its id or a part of its name; repeatable",
    )
    add(
        "--merge-duplicates",
        action="store_true",
        help="keep one of the trips that a feed lists several times",
    )
    add("--day", type=str.lower, choices=WEEKDAYS, help="take only the trips that run on this weekday")
    add(
        "--rule",
        dest="rules",
        metavar="NAME=VALUE",
        type=_rule,
        action="append",
        default=[],
        help="change one of the file's rules, such as max_hold=30; repeatable",
    )


def _add_outputs(parser: argparse.ArgumentParser, what: str, suffixes: Sequence[str], required: bool) -> None:
    parser.add_argument(
        "-o",
        "--output",
        dest="outputs",
        metavar="OUT",
        type=Path,
        action="append",
        default=[],
        required=required,
        help=f"write {what} as {', '.join(suffixes)}; repeatable",
    )


def _add_handouts(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("handing out").add_argument
    add("--duty-cards", metavar="OUT.pdf", type=Path, help="write a card for each driver")
    add("--relay-sheets", metavar="OUT.pdf", type=Path, help="write a sheet for each city's dispatcher")
    add("--tods", metavar="OUT", type=Path, help="write the duties as TODS: run_events.txt, or a .zip")


def _add_search(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        "searching", "Ctrl+C stops the search and keeps its best plan."
    ).add_argument
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        default=DEFAULT_TIME_LIMIT,
        help="stop after this long (default: %(default)g)",
    )
    add(
        "--gap",
        metavar="FRACTION",
        type=float,
        default=0.0,
        help="stop once proven this close to the best cost, such as 0.01 for 1%% (default: 0)",
    )
    add("--iterations", metavar="N", type=int, help="stop after this many rounds of search")
    add("--threads", metavar="N", type=int, help="cores to use (default: all)")
    add("--seed", metavar="N", type=int, default=0, help="seed of the search's random choices (default: 0)")
    add("--engine", choices=ENGINES, default="auto", help="auto, or the dissertation's published model")
    add("--solver", choices=SOLVERS, default="auto", help="auto is Gurobi if fully licensed, or else HiGHS")
