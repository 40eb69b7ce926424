"""The `bases` command: where drivers should live, and what each further base gains."""

import argparse
from collections.abc import Iterator, Sequence

from relay_planner.cli.exits import Exit
from relay_planner.cli.flags import AddCommand, add_outputs, add_solver, add_threads, add_time_limit
from relay_planner.cli.outputs import require_possible, timetable, write_all
from relay_planner.cli.progress import stop_on_signal
from relay_planner.cli.reading import input_files, read_input
from relay_planner.cli.streams import show, tell
from relay_planner.exporting.formats import DATA_SUFFIXES
from relay_planner.language import tr
from relay_planner.planning.bases import DEFAULT_COUNT, DEFAULT_SECONDS, BaseChoice, best_bases
from relay_planner.reporting.summary import headline
from relay_planner.solver.result import SolverError


def add_commands(command: AddCommand) -> None:
    parser = command("bases", _bases, tr("choose the cities where drivers should live"))
    text = tr("how many bases to choose (default: %(default)d)")
    parser.add_argument("--count", metavar="N", type=int, default=DEFAULT_COUNT, help=text)
    text = tr("choose only among these cities; repeatable")
    parser.add_argument("--among", metavar="CITY", action="append", help=text)
    add_outputs(parser, tr("the day with these bases and their drivers"), DATA_SUFFIXES, required=False)
    add = parser.add_argument_group(
        tr("searching"), tr("Ctrl+C stops the search and keeps its findings.")
    ).add_argument
    add_time_limit(add, DEFAULT_SECONDS)
    add_threads(add)
    add_solver(add)


def _bases(options: argparse.Namespace) -> int:
    outputs = [timetable(path) for path in options.outputs]
    require_possible(outputs, input_files(options))
    problem, failed = read_input(options), False
    chosen: list[BaseChoice] = []

    def keep(so_far: list[BaseChoice]) -> None:
        chosen[:] = so_far
        tell(tr("Base {number}: {city}.", number=len(chosen), city=chosen[-1].city))

    limits = {"time_limit": options.time_limit, "threads": options.threads, "solver": options.solver}
    with stop_on_signal() as stop:
        try:
            best_bases(problem, options.count, among=options.among, on_progress=keep, stop=stop, **limits)
        except SolverError as error:
            tell(str(error))
            failed = True
    show(_lines(chosen) if chosen else [tr("No base was chosen.")])
    if chosen and not write_all(chosen[-1].result, outputs):
        return Exit.BAD_INPUT
    if failed:
        return Exit.SOLVER_FAILED
    return Exit.OK if chosen and not chosen[-1].result.report.uncovered else Exit.FLAWED_PLAN


def _lines(chosen: Sequence[BaseChoice]) -> Iterator[str]:
    yield tr("Each base is the best found to add to those above it. The choice is not proven the best.")
    for number, choice in enumerate(chosen, 1):
        yield f"{number:>4}. {choice.city}. {choice.effect()}"
        yield f"      {headline(choice.result.report)}"
