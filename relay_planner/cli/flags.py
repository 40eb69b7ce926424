"""The flags that several commands share."""

import argparse
import datetime
from collections.abc import Callable, Sequence
from dataclasses import fields
from pathlib import Path
from typing import Any

from relay_planner.language import tr
from relay_planner.model.patterns import RestPattern
from relay_planner.planning.scenarios.solving import Search
from relay_planner.rules.catalogue import rule_named
from relay_planner.rules.parameters import RuleValue
from relay_planner.solver.options import DEFAULT_TIME_LIMIT, ENGINES, SOLVERS
from relay_planner.values.records import WEEKDAYS

#: Adds a command that reads an INPUT, from its name, what carries it out and its help.
AddCommand = Callable[[str, Callable[[argparse.Namespace], int], str], argparse.ArgumentParser]
_AddArgument = Callable[..., argparse.Action]


def rule_setting(text: str) -> tuple[str, RuleValue]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(tr("write NAME=VALUE, such as max_hold=30, not “{text}”", text=text))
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
        raise argparse.ArgumentTypeError(
            tr("write a date like 2025-12-31, not “{text}”", text=text)
        ) from None


def add_input(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", metavar="INPUT", type=Path, help=tr("a problem file, project, spreadsheet or feed")
    )
    add = parser.add_argument_group(tr("reading the input")).add_argument
    add(
        "--date",
        metavar="YYYY-MM-DD",
        type=calendar_date,
        help=tr("take only the trips that run on this date"),
    )
    add(
        "--agency",
        dest="agencies",
        metavar="TEXT",
        action="append",
        default=[],
        help=tr("take this company from a feed, by its id or a part of its name; repeatable"),
    )
    add(
        "--merge-duplicates",
        action="store_true",
        help=tr("keep one of the trips that a feed lists several times"),
    )
    add("--day", type=str.lower, choices=WEEKDAYS, help=tr("take only the trips that run on this weekday"))
    add(
        "--preset",
        metavar="NAME",
        help=tr("take the rules of brazil, eu or us, or of your own preset by its name or .json file"),
    )
    add(
        "--rule",
        dest="rules",
        metavar="NAME=VALUE",
        type=rule_setting,
        action="append",
        default=[],
        help=tr("change one rule of the file or the preset, such as max_hold=30; repeatable"),
    )
    add(
        "--rest-stops",
        action="store_true",
        help=tr("put the breaks and the meal that the rules need into long legs, as roadside stops"),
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
        help=tr("write {what} as {suffixes}; repeatable", what=what, suffixes=", ".join(suffixes)),
    )


def add_handouts(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(tr("handing out")).add_argument
    add("--duty-cards", metavar="OUT.pdf", type=Path, help=tr("write a card for each driver"))
    add("--relay-sheets", metavar="OUT.pdf", type=Path, help=tr("write a sheet for each city's dispatcher"))
    add("--tods", metavar="OUT", type=Path, help=tr("write the duties as TODS: run_events.txt, or a .zip"))


def add_calendar(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(tr("the calendar of a roster")).add_argument
    add(
        "--holidays",
        metavar="PLACE",
        type=str.upper,
        help=tr("whose public holidays count, such as BR or BR-SC"),
    )
    add(
        "--holidays-as",
        type=str.lower,
        choices=WEEKDAYS,
        help=tr("the weekday whose trips run on a holiday (default: sun)"),
    )
    add(
        "--time-zone",
        metavar="ZONE",
        help=tr("such as Europe/Berlin, so that a rest across a change of clocks is real"),
    )


def add_pattern(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(tr("the rest pattern")).add_argument
    add("--pattern", metavar="6x1", help=tr("days on and days off, such as 6x1, 5x1 or 5x2 (default: 6x1)"))
    add("--together", action="store_true", help=tr("give two days off together"))
    add("--sunday-in", metavar="N", type=int, help=tr("keep one Sunday in N free"))


def pattern_of(options: argparse.Namespace) -> RestPattern | None:
    """None if no flag asks for one. Raises InputError."""
    if options.pattern is None and not options.together and options.sunday_in is None:
        return None
    name = RestPattern().name if options.pattern is None else options.pattern
    return RestPattern.named(name, together=options.together, sunday_in=options.sunday_in)


def add_search(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument_group(
        tr("searching"), tr("Ctrl+C stops the search and keeps its best plan.")
    ).add_argument
    add_time_limit(add, DEFAULT_TIME_LIMIT)
    add(
        "--gap",
        metavar="FRACTION",
        type=float,
        default=0.0,
        help=tr("stop once proven this close to the best cost, such as 0.01 for 1%% (default: 0)"),
    )
    add("--iterations", metavar="N", type=int, help=tr("stop after this many rounds of search"))
    add_threads(add)
    add_seed(add)
    add("--engine", choices=ENGINES, default="auto", help=tr("auto, or the dissertation's published model"))
    add_solver(add)


def search_arguments(options: argparse.Namespace) -> dict[str, Any]:
    """What the flags of `add_search` say, as arguments of `solve`."""
    return {field.name: getattr(options, field.name) for field in fields(Search)}


def add_time_limit(add: _AddArgument, default: float) -> None:
    text = tr("stop after this long (default: %(default)g)")
    add("--time-limit", metavar="SECONDS", type=float, default=default, help=text)


def add_threads(add: _AddArgument) -> None:
    add("--threads", metavar="N", type=int, help=tr("cores to use (default: all)"))


def add_seed(add: _AddArgument) -> None:
    text = tr("seed of the search's random choices (default: 0)")
    add("--seed", metavar="N", type=int, default=0, help=text)


def add_solver(add: _AddArgument) -> None:
    text = tr("auto is Gurobi if fully licensed, or else HiGHS")
    add("--solver", choices=SOLVERS, default="auto", help=text)
