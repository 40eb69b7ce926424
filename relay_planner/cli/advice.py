"""The `suggest` command: why legs are uncovered, what would cover them, and which changes would save."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from relay_planner.cli.exits import Exit, exit_for
from relay_planner.cli.flags import AddCommand, add_outputs, add_solver, add_threads, add_time_limit
from relay_planner.cli.outputs import Output, project, require_possible, timetable, write_all
from relay_planner.cli.printout import uncovered_heading, uncovered_line, violation_lines
from relay_planner.cli.progress import stop_on_signal
from relay_planner.cli.reading import input_files
from relay_planner.cli.streams import show, tell
from relay_planner.cli.under_way import check_own_plan, read_day
from relay_planner.exporting.formats import DATA_SUFFIXES
from relay_planner.importing.formats import load_plan
from relay_planner.language import marked, tr, tr_count
from relay_planner.planning.advice.offers import NO_REMEDY, offers_for
from relay_planner.planning.advice.remedies import (
    find_remedies,
    follow,
    helped_by_rest_stops,
    too_late,
)
from relay_planner.planning.advice.staffing import Remedy
from relay_planner.planning.advice.suggestions import DEFAULT_SECONDS, Advice, suggest
from relay_planner.planning.replanning.calls import Calls
from relay_planner.reporting.summary import headline
from relay_planner.solver.result import Result, SolverError
from relay_planner.solver.supervisor import solve
from relay_planner.values.clock import format_clock
from relay_planner.values.faults import InputError

_REMEDIES = "remedies"


def add_commands(command: AddCommand) -> None:
    parser = command("suggest", _suggest, tr("say why legs are uncovered, and which changes would help most"))
    parser.add_argument(
        "plan",
        metavar="PLAN.json",
        type=Path,
        nargs="?",
        help=tr("the plan to explain (default: solve first)"),
    )
    parser.add_argument(
        "--apply",
        metavar="remedies|N",
        type=_choice,
        help=tr("follow every remedy, or make the suggestion of this number; 1 is the best"),
    )
    add_outputs(parser, tr("the changed timetable"), DATA_SUFFIXES, required=False)
    parser.add_argument(
        "--project", metavar="OUT.json", type=Path, help=tr("write the changed timetable with its plan")
    )
    add = parser.add_argument_group(
        tr("searching"), tr("Ctrl+C stops the search and keeps its findings.")
    ).add_argument
    add("--remedies-only", action="store_true", help=tr("do not look for suggestions"))
    add_time_limit(add, DEFAULT_SECONDS)
    add_threads(add)
    add_solver(add)


def _choice(text: str) -> str | int:
    if text == _REMEDIES:
        return text
    if not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError(
            tr("write remedies, or a suggestion's number, not “{text}”", text=text)
        )
    return int(text)


def _suggest(options: argparse.Namespace) -> int:
    require_possible(_outputs(options, None), filter(None, [*input_files(options), options.plan]))
    problem, _, calls = read_day(options)
    result, now = None, calls.now if calls else None
    if calls:
        tell(tr("The day was re-planned at {time}, so what came before stays.", time=format_clock(calls.now)))
    if options.plan or calls:
        plan = load_plan(options.plan or options.input)
        result = Result(problem=problem, plan=plan, report=check_own_plan(problem, plan, options))
    limits = {"time_limit": options.time_limit, "threads": options.threads, "solver": options.solver}
    log, failed = _Log(), False
    is_searching = not (options.remedies_only or options.apply == _REMEDIES)
    with stop_on_signal() as stop:
        try:
            if is_searching:
                suggest(problem, result, now=now, on_progress=log.update, stop=stop, **limits)
            elif result is None:
                result = solve(problem, stop=stop, **limits)
        except SolverError as error:
            tell(str(error))
            failed = True
    if (result := result or log.advice.before) is None:
        return Exit.SOLVER_FAILED
    remedies = list(find_remedies(result, now))
    show([headline(result.report), *violation_lines(result.report), *_remedy_lines(result, remedies, now)])
    if is_searching:
        show(_suggestion_lines(log.advice, result))
    if options.apply:
        found = log.advice.suggestions
        if options.apply != _REMEDIES and options.apply > len(found):
            tell(tr("There is no suggestion {number}, so nothing was written.", number=options.apply))
            return Exit.SOLVER_FAILED if failed else Exit.BAD_INPUT
        result = follow(result, remedies) if options.apply == _REMEDIES else found[options.apply - 1].result
        show(["", tr("After the change: {totals}", totals=headline(result.report))])
        if not write_all(result, _outputs(options, calls)):
            return Exit.BAD_INPUT
    return Exit.SOLVER_FAILED if failed else exit_for(result.report)


def _outputs(options: argparse.Namespace, calls: Calls | None) -> list[Output[Result]]:
    outputs = [timetable(path) for path in options.outputs]
    outputs += [project(options.project, lambda: calls)] if options.project else []
    if outputs and not options.apply:
        raise InputError(
            tr("Say which change to write: --apply remedies, or --apply 1 for the best suggestion.")
        )
    if options.remedies_only and isinstance(options.apply, int):
        raise InputError(tr("With --remedies-only there are no suggestions to apply."))
    return outputs


class _Log:
    """Tells each suggestion as it is confirmed, and keeps what is known in case the search fails."""

    def __init__(self) -> None:
        self.advice = Advice()

    def update(self, advice: Advice) -> None:
        told = {suggestion.change for suggestion in self.advice.suggestions}
        if advice.ideas and not advice.tried:
            tell(tr_count("Trying {count:,} change.", "Trying {count:,} changes.", advice.ideas))
        for suggestion in advice.suggestions:
            if suggestion.change not in told:
                tell(
                    tr(
                        "Confirmed: {change} {effect}",
                        change=suggestion.change.describe(),
                        effect=suggestion.effect(),
                    )
                )
        self.advice = advice


def _remedy_lines(result: Result, remedies: Sequence[Remedy], now: int | None) -> Iterator[str]:
    if not result.report.uncovered:
        return
    yield uncovered_heading(result.report)
    gone = too_late(result, now)
    for stretch, choice in offers_for(result.report, remedies):
        yield uncovered_line(stretch.whole, stretch.reason)
        for rank, remedy in enumerate(choice):
            yield "    " + tr(
                marked("Or: {remedy}") if rank else marked("Remedy: {remedy}"), remedy=remedy.describe()
            )
        if not choice:
            is_late = stretch.whole.key in gone
            yield "    " + (tr("It is too late for a remedy.") if is_late else tr(NO_REMEDY))
    if now is None and (resting := helped_by_rest_stops(result)):
        legs_helped = tr_count("{count:,} leg", "{count:,} legs", len(resting))
        yield "\n" + tr(
            "Rest stops could serve for {legs} instead: solve with --rest-stops.", legs=legs_helped
        )


def _suggestion_lines(advice: Advice, explained: Result) -> Iterator[str]:
    yield f"\n{advice.summary()}"
    if advice.suggestions and advice.before and advice.before.report != explained.report:
        yield tr(
            "They are measured against a new plan of the unchanged day: {totals}",
            totals=headline(advice.before.report),
        )
    for number, suggestion in enumerate(advice.suggestions, 1):
        yield f"{number:>4}. {suggestion.change.describe()} {suggestion.effect()}"
