"""The `replan` command: the rest of a day that has begun, and who must be told what."""

from argparse import ArgumentTypeError, Namespace
from collections.abc import Iterator
from pathlib import Path

from relay_planner.api.saving import save
from relay_planner.cli.exits import Exit, exit_for
from relay_planner.cli.flags import AddCommand, add_handouts, add_outputs, add_time_limit
from relay_planner.cli.outputs import Output, handouts, project, require_possible, timetable, write_all
from relay_planner.cli.printout import check_lines
from relay_planner.cli.progress import stop_on_signal
from relay_planner.cli.reading import input_files
from relay_planner.cli.streams import show, tell
from relay_planner.cli.under_way import check_own_plan, read_day
from relay_planner.exporting.call_list import CALL_LIST_SUFFIXES, call_lines, write_call_list
from relay_planner.exporting.formats import RESULT_SUFFIXES
from relay_planner.importing.formats import load_plan
from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.planning.replanning.calls import calls_after
from relay_planner.planning.replanning.entries import Entry, Kind, read_event, read_time
from relay_planner.planning.replanning.events import Event
from relay_planner.planning.replanning.replan import DEFAULT_CHANGE_PRICE, DEFAULT_SECONDS, replan
from relay_planner.planning.replanning.wording import effect
from relay_planner.solver.result import Result, SolverError
from relay_planner.values.clock import format_clock
from relay_planner.values.faults import Fault, InputError

_EVENTS = (
    ("sick", Kind.SICK, "ID", marked("this driver stops, at the next city where he may")),
    (
        "late",
        Kind.LATE,
        "TRIP=MINUTES[@STOP]",
        marked("this trip runs late, from now or from a stop it has not left"),
    ),
    (
        "cancel",
        Kind.CANCELLED,
        "TRIP[@STOP]",
        marked("this trip goes no further than its next stop, or this one"),
    ),
    ("copy", Kind.COPIED, "TRIP=HH:MM", marked("add a trip like this one, leaving at this time")),
    ("add", Kind.ROUTED, "STOPS", marked("add a trip from its stops, such as “Curitiba 10:30, Irati”")),
)


def add_commands(command: AddCommand) -> None:
    parser = command("replan", _replan, tr("plan the rest of a day after something has gone wrong"))
    add = parser.add_argument
    add("plan", metavar="PLAN.json", type=Path, help=tr("the plan being worked, or a project with it"))
    add(
        "--at", metavar="HH:MM", type=_time, required=True, help=tr("the time now; 01:10+1 is after midnight")
    )
    add_outputs(parser, tr("the new plan"), RESULT_SUFFIXES, required=False)
    add("--project", metavar="OUT.json", type=Path, help=tr("write the changed timetable with the new plan"))
    add(
        "--problem", metavar="OUT", type=Path, help=tr("write the changed timetable alone, as .json or .xlsx")
    )
    add("--messages", metavar="OUT", type=Path, help=tr("write who must be told what, as .txt or .xlsx"))
    add = parser.add_argument_group(tr("what has happened"), tr("Each is repeatable.")).add_argument
    for name, _, metavar, text in _EVENTS:
        add(f"--{name}", metavar=metavar, action="append", default=[], help=tr(text))
    add_handouts(parser)
    add = parser.add_argument_group(
        tr("searching"), tr("Ctrl+C stops it and keeps its best plan.")
    ).add_argument
    for flag, metavar, kind, default, text in (
        ("--change-price", "COST", float, DEFAULT_CHANGE_PRICE, tr("what changing one duty must save")),
        ("--warning", "MINUTES", int, 0, tr("the warning that a driver needs to come in")),
    ):
        add(
            flag,
            metavar=metavar,
            type=kind,
            default=default,
            help=tr("{help} (default: %(default)g)", help=text),
        )
    add_time_limit(add, DEFAULT_SECONDS)


def _time(text: str) -> int:
    try:
        return read_time(text)
    except InputError as error:
        raise ArgumentTypeError(str(error)) from None


def _events(options: Namespace, problem: Problem) -> Iterator[Event]:
    taken = {trip.id for trip in problem.trips}
    for name, kind, metavar, _ in _EVENTS:
        for text in getattr(options, name):
            subject, amount, stop = text, "", ""
            try:
                if kind in (Kind.LATE, Kind.COPIED):
                    if "=" not in text:
                        raise InputError(tr("write {form}", form=metavar))
                    subject, amount = text.rsplit("=", 1)
                if kind is Kind.LATE:
                    amount, _, stop = amount.partition("@")
                if kind is Kind.CANCELLED and "@" in text and text not in taken:
                    subject, stop = text.rsplit("@", 1)
                yield read_event(problem, Entry(kind, subject, amount, stop), taken)
            except InputError as error:
                raise InputError([Fault(f"--{name} {text}", str(error))], options.input) from None


def _replan(options: Namespace) -> int:
    def messages(result: Result, path: Path) -> None:
        write_call_list(calls, result.problem.name, path)

    outputs: list[Output[Result]] = [Output(path, RESULT_SUFFIXES, save) for path in options.outputs]
    outputs += handouts(options)
    if options.project:
        outputs.append(project(options.project, lambda: calls))
    if options.problem:
        outputs.append(timetable(options.problem))
    if options.messages:
        outputs.append(Output(options.messages, CALL_LIST_SUFFIXES, messages))
    require_possible(outputs, [*input_files(options), options.plan])
    (problem, day, last), plan = read_day(options), load_plan(options.plan)
    if last and options.at < last.now:
        cause = tr(
            "the day was re-planned at {time}. Give a later time, or start from the files of before that; "
            "after midnight, write it like 01:10+1",
            time=format_clock(last.now),
        )
        raise InputError([Fault(f"--at {format_clock(options.at)}", cause)], options.input)  # untranslated
    events, before = list(_events(options, problem)), check_own_plan(problem, plan, options)
    with stop_on_signal() as stop:
        try:
            outcome = replan(
                problem,
                plan,
                options.at,
                events,
                change_price=options.change_price,
                warning=options.warning,
                time_limit=options.time_limit,
                stop=stop,
            )
        except SolverError as error:
            tell(str(error))
            return Exit.SOLVER_FAILED
        result = outcome.result
        calls = calls_after(result, outcome.messages, options.at, day, last)
        show([*check_lines(result.problem, result.report), "", effect(before, outcome), ""])
        show(call_lines(calls))
        for notice in (*result.notices, tr("Finished after {seconds:.1f} s.", seconds=result.seconds)):
            tell(notice)
        has_plan_file = any(path.suffix.lower() == ".json" for path in options.outputs)
        if has_plan_file and result.problem != problem and not (options.project or options.problem):
            tell(tr("The plan is of the changed timetable. Add --project or --problem to write that too."))
        if not write_all(result, outputs):
            return Exit.BAD_INPUT
    return exit_for(result.report)
