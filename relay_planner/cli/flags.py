"""The flags that several commands share."""

import argparse
import datetime
from collections.abc import Callable, Sequence
from pathlib import Path

from relay_planner.model.problem import WEEKDAYS
from relay_planner.model.rules import RuleValue, rule_named
from relay_planner.solver.options import DEFAULT_TIME_LIMIT, ENGINES, SOLVERS

#: Adds a command that reads an INPUT, from its name, what carries it out and its help.
AddCommand = Callable[[str, Callable[[argparse.Namespace], int], str], argparse.ArgumentParser]


def rule_setting(text: str) -> tuple[str, RuleValue]:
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


def calendar_date(text: str) -> datetime.date:
    try:
        return datetime.date.fromisoformat(text)
    except ValueError:
        raise argparse.ArgumentTypeError(f"write a date like 2025-12-31, not “{text}”") from None


def add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", metavar="INPUT", type=Path, help="a problem file, project, spreadsheet or feed"
    )
    add = parser.add_argument_group("reading the input").add_argument
    add("--date", metavar="YYYY-MM-DD", type=calendar_date, help="take only the trips that run on this date")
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
        "--preset",
        metavar="NAME",
        help="take the rules of brazil, eu or us, or of your own preset by its name or .json file",
    )
    add(
        "--rule",
        dest="rules",
        metavar="NAME=VALUE",
        type=rule_setting,
        action="append",
        default=[],
        help="change one rule of the file or the preset, such as max_hold=30; repeatable",
    )
    add(
        "--rest-stops",
        action="store_true",
        help="put the breaks and the meal that the rules need into long legs, as roadside stops",
    )


def add_outputs(parser: argparse.ArgumentParser, what: str, suffixes: Sequence[str], required: bool) -> None:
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


def add_handouts(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group("handing out").add_argument
    add("--duty-cards", metavar="OUT.pdf", type=Path, help="write a card for each driver")
    add("--relay-sheets", metavar="OUT.pdf", type=Path, help="write a sheet for each city's dispatcher")
    add("--tods", metavar="OUT", type=Path, help="write the duties as TODS: run_events.txt, or a .zip")


def add_search(parser: argparse.ArgumentParser) -> None:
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
