"""`rotation`: the rotations of the timetable's week, and the head count of each base."""

import time
from argparse import Namespace
from pathlib import Path

from relay_planner.api.saving import ROTATION_SUFFIXES, save
from relay_planner.cli.exits import Exit, exit_for
from relay_planner.cli.flags import (
    AddCommand,
    add_outputs,
    add_pattern,
    add_search,
    pattern_of,
    search_arguments,
)
from relay_planner.cli.outputs import Output, require_possible, write_all
from relay_planner.cli.printout import timing
from relay_planner.cli.progress import progress_display, stop_on_signal
from relay_planner.cli.reading import input_files, placed_in_input, read_ordinary_week
from relay_planner.cli.streams import show, tell
from relay_planner.language import tr
from relay_planner.model.patterns import RestPattern
from relay_planner.planning.rotations.planner import plan_rotations, require_engine
from relay_planner.planning.rotations.result import USUAL_ALLOWANCE, RotationResult
from relay_planner.planning.time_limit import seconds_left
from relay_planner.solver.result import SolverError
from relay_planner.storage.project import Project, write_project
from relay_planner.values.faults import InputError


def add_commands(command: AddCommand) -> None:
    parser = command("rotation", plan, tr("find how many drivers each base needs, week after week"))
    add_outputs(parser, tr("the rotations"), ROTATION_SUFFIXES, required=False)
    add = parser.add_argument
    add(
        "--project",
        metavar="OUT.json",
        type=Path,
        help=tr("write the timetable and the rotations in one file"),
    )
    add(
        "--size-crew",
        "--hire",
        action="store_true",
        help=tr("add the drivers who are still to be hired to that project"),
    )
    add(
        "--allowance",
        metavar="FRACTION",
        type=float,
        default=USUAL_ALLOWANCE,
        help=tr("further drivers for holidays, sickness and standby (default: %(default)g)"),
    )
    add_pattern(parser)
    add_search(parser)


def plan(options: Namespace) -> int:
    started = time.monotonic()
    # The other commands should not pay for loading this.
    from relay_planner.cli.rotation_printout import rotation_lines

    def write(result: RotationResult, path: Path) -> None:
        write_project(
            Project(result.staffed if options.size_crew else result.problem, rotations=result), path
        )

    outputs: list[Output[RotationResult]] = [
        Output(path, ROTATION_SUFFIXES, save) for path in options.outputs
    ]
    outputs += [Output(options.project, (".json",), write)] if options.project else []
    require_possible(outputs, input_files(options))
    limits, pattern = search_arguments(options), pattern_of(options) or RestPattern()
    require_engine(limits.pop("engine"))
    problem = read_ordinary_week(options)
    limits["time_limit"] = seconds = seconds_left(options.time_limit, time.monotonic() - started)
    with stop_on_signal() as stop:
        try:
            with progress_display(seconds) as display:
                result = plan_rotations(
                    problem,
                    pattern=pattern,
                    allowance=options.allowance,
                    **limits,
                    on_progress=display.update,
                    stop=stop,
                )
                display.announce(result.notices)
        except InputError as error:
            raise placed_in_input(error, options) from None
        except SolverError as error:
            tell(str(error))
            return Exit.SOLVER_FAILED
        show(rotation_lines(result))
        tell(timing(result))
        if not write_all(result, outputs):
            return Exit.BAD_INPUT
    return exit_for(result.report)
