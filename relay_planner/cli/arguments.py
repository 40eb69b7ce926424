"""The commands, and their help."""

import argparse
from collections.abc import Callable, Sequence
from pathlib import Path

from relay_planner.cli import advice, bases, commands, replan, rotation, scenarios, week
from relay_planner.cli.flags import add_calendar, add_handouts, add_input, add_outputs, add_search
from relay_planner.cli.translation import add_language, argparse_translated, take_language
from relay_planner.cli.window import open_window
from relay_planner.exporting.formats import DATA_SUFFIXES, RESULT_SUFFIXES
from relay_planner.language import marked, tr
from relay_planner.values.faults import closest, unknown

_PROGRAM = "relay-planner"
_EXIT_CODES = marked(
    "Exit code 0: legal, and every leg covered. 1: uncovered legs or violations. "
    "2: bad input or usage. 3: the solver failed."
)


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """The options, whose `run` carries them out. Bad usage prints its cause and exits with code 2.

    It also chooses the language, which its own messages need.
    """
    with argparse_translated():
        language, others = take_language(arguments)
        options = _parse(others)
    options.language = language
    return options


def _parse(arguments: Sequence[str]) -> argparse.Namespace:
    parser, names = _parser()
    first, *rest = arguments
    if first in names or first.startswith("-"):
        return parser.parse_args(arguments)
    path = Path(first)
    if not path.suffix and not path.exists() and (rest or closest(first, names)):
        parser.error(unknown(tr("command"), first, names))
    if rest:
        parser.error(
            tr("the window takes one file and no flags; to plan it here, use: solve {file}", file=first)
        )
    return argparse.Namespace(run=open_window, input=path)


def _parser() -> tuple[argparse.ArgumentParser, list[str]]:
    parser = argparse.ArgumentParser(
        prog=_PROGRAM,
        usage=tr("%(prog)s [FILE]\n       %(prog)s COMMAND ..."),
        description=tr("Schedules the drivers of intercity coaches. With no command, it opens the window."),
        epilog=tr(_EXIT_CODES),
        allow_abbrev=False,
    )
    add_language(parser)
    choices = parser.add_subparsers(title=tr("commands"), metavar="COMMAND", prog=_PROGRAM, required=True)

    def command(name: str, run: Callable[[argparse.Namespace], int], text: str) -> argparse.ArgumentParser:
        # Abbreviated flags would break in scripts whenever a flag is added.
        added = choices.add_parser(
            name, help=text, description=text, epilog=tr(_EXIT_CODES), allow_abbrev=False
        )
        added.set_defaults(run=run)
        add_language(added)
        add_input(added)
        return added

    solve = command("solve", commands.solve_day, tr("find the best plan for a day"))
    add_outputs(solve, tr("the plan"), RESULT_SUFFIXES, required=False)
    solve.add_argument(
        "--project",
        metavar="OUT.json",
        type=Path,
        help=tr("write the timetable, its drivers and the plan in one file"),
    )
    solve.add_argument(
        "--size-crew", action="store_true", help=tr("add as many drivers as are worth having, at the bases")
    )
    add_handouts(solve)
    add_search(solve)
    check = command("check", commands.check_plan, tr("print a plan's violations and cost"))
    check.add_argument(
        "plan",
        metavar="PLAN.json",
        type=Path,
        help=tr("a plan file, a project with a plan, a roster.json or a rotations file"),
    )
    add_handouts(check)
    add_calendar(check)
    convert = command("convert", commands.convert, tr("write a timetable in another format"))
    add_outputs(convert, tr("the timetable"), DATA_SUFFIXES, required=True)
    for module in (replan, advice, bases, scenarios, rotation, week):
        module.add_commands(command)
    return parser, list(choices.choices)
