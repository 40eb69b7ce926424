"""The `suggest` command: why legs are uncovered, what would cover them, and which changes would save."""

import argparse
from collections.abc import Iterator, Sequence
from pathlib import Path

from relay_planner.checking.checker import check
from relay_planner.cli.exits import Exit
from relay_planner.cli.flags import AddCommand, add_outputs
from relay_planner.cli.outputs import Output, project, require_possible, write_all
from relay_planner.cli.progress import stop_on_signal
from relay_planner.cli.reading import read_input
from relay_planner.cli.streams import show, tell
from relay_planner.files.formats import PROBLEM_SUFFIXES, load_plan, save
from relay_planner.model.clock import format_clock
from relay_planner.model.faults import InputError
from relay_planner.planning.advice.remedies import Remedy, find_remedies, follow, helped_by_rest_stops
from relay_planner.planning.advice.suggestions import DEFAULT_SECONDS, Advice, suggest
from relay_planner.solver.options import SOLVERS
from relay_planner.solver.result import Result, SolverError
from relay_planner.solver.supervisor import solve
from relay_planner.summary import count, headline

_REMEDIES = "remedies"


def add_commands(command: AddCommand) -> None:
    parser = command("suggest", _suggest, "say why legs are uncovered, and which changes would help most")
    parser.add_argument(
        "plan", metavar="PLAN.json", type=Path, nargs="?", help="the plan to explain (default: solve first)"
    )
    parser.add_argument(
        "--apply",
        metavar="remedies|N",
        type=_choice,
        help="follow every remedy, or make the suggestion of this number; 1 is the best",
    )
    add_outputs(parser, "the changed timetable", PROBLEM_SUFFIXES, required=False)
    parser.add_argument(
        "--project", metavar="OUT.json", type=Path, help="write the changed timetable with its plan"
    )
    add = parser.add_argument_group(
        "searching", "Ctrl+C stops the search and keeps its findings."
    ).add_argument
    add("--remedies-only", action="store_true", help="do not look for suggestions")
    add(
        "--time-limit",
        metavar="SECONDS",
        type=float,
        default=DEFAULT_SECONDS,
        help="stop after this long (default: %(default)g)",
    )
    add("--threads", metavar="N", type=int, help="cores to use (default: all)")
    add("--solver", choices=SOLVERS, default="auto", help="auto is Gurobi if fully licensed, or else HiGHS")


def _choice(text: str) -> str | int:
    if text == _REMEDIES:
        return text
    if not (text.isdecimal() and int(text)):
        raise argparse.ArgumentTypeError(f"write {_REMEDIES}, or a suggestion's number, not “{text}”")
    return int(text)


def _suggest(options: argparse.Namespace) -> int:
    outputs = _outputs(options)
    problem = read_input(options, need_times=True)
    result = None
    if options.plan:
        plan = load_plan(options.plan)
        result = Result(problem=problem, plan=plan, report=check(problem, plan))
    limits = {"time_limit": options.time_limit, "threads": options.threads, "solver": options.solver}
    log, failed = _Log(), False
    is_searching = not (options.remedies_only or options.apply == _REMEDIES)
    with stop_on_signal() as stop:
        try:
            if is_searching:
                suggest(problem, result, on_progress=log.update, stop=stop, **limits)
            elif result is None:
                result = solve(problem, stop=stop, **limits)
        except SolverError as error:
            tell(str(error))
            failed = True
    if (result := result or log.advice.before) is None:
        return Exit.SOLVER_FAILED
    remedies = list(find_remedies(result))
    show([headline(result.report), *_violation_lines(result), *_remedy_lines(result, remedies)])
    if is_searching:
        show(_suggestion_lines(log.advice, result))
    if options.apply:
        found = log.advice.suggestions
        if options.apply != _REMEDIES and options.apply > len(found):
            tell(f"There is no suggestion {options.apply}, so nothing was written.")
            return Exit.SOLVER_FAILED if failed else Exit.BAD_INPUT
        result = follow(result, remedies) if options.apply == _REMEDIES else found[options.apply - 1].result
        show([f"\nAfter the change: {headline(result.report)}"])
        if not write_all(result, outputs):
            return Exit.BAD_INPUT
    if failed:
        return Exit.SOLVER_FAILED
    return Exit.OK if result.report.legal and not result.report.uncovered else Exit.FLAWED_PLAN


def _outputs(options: argparse.Namespace) -> list[Output[Result]]:
    def timetable(result: Result, path: Path) -> None:
        save(result.problem, path)

    outputs = [Output(path, PROBLEM_SUFFIXES, timetable) for path in options.outputs]
    outputs += [project(options.project)] if options.project else []
    if outputs and not options.apply:
        raise InputError("Say which change to write: --apply remedies, or --apply 1 for the best suggestion.")
    if options.remedies_only and isinstance(options.apply, int):
        raise InputError("With --remedies-only there are no suggestions to apply.")
    require_possible(outputs, filter(None, [options.input, options.plan]))
    return outputs


class _Log:
    """Tells each suggestion as it is confirmed, and keeps what is known in case the search fails."""

    def __init__(self) -> None:
        self.advice = Advice()

    def update(self, advice: Advice) -> None:
        told = {suggestion.change for suggestion in self.advice.suggestions}
        if advice.ideas and not advice.tried:
            tell(f"Trying {count(advice.ideas, 'change')}.")
        for suggestion in advice.suggestions:
            if suggestion.change not in told:
                tell(f"Confirmed: {suggestion.change.describe()} {suggestion.effect()}")
        self.advice = advice


def _violation_lines(result: Result) -> Iterator[str]:
    if violations := result.report.violations:
        yield f"\n{count(len(violations), 'violation')}:"
        yield from (f"  {violation}" for violation in violations)


def _remedy_lines(result: Result, remedies: Sequence[Remedy]) -> Iterator[str]:
    """The legs of one remedy are listed together, above it."""
    reasons = {item.leg: item.reason for item in result.report.uncovered}
    if not reasons:
        return
    yield f"\n{count(len(reasons), 'uncovered leg')}:"
    helped = {leg for remedy in remedies for leg in remedy.legs}
    groups = [(remedy.legs, f"Remedy: {remedy.describe()}") for remedy in remedies]
    groups += [((leg,), "No remedy was found.") for leg in reasons if leg not in helped]
    for legs, words in groups:
        for leg in legs:
            route = (
                f"{leg.origin} {format_clock(leg.departure)} to {leg.destination} {format_clock(leg.arrival)}"
            )
            yield f"  Trip {leg.trip}, {route}. {reasons[leg]}"
        yield f"    {words}"
    if resting := helped_by_rest_stops(result):
        yield f"\nRest stops could serve for {count(len(resting), 'leg')} instead: solve with --rest-stops."


def _suggestion_lines(advice: Advice, explained: Result) -> Iterator[str]:
    yield f"\n{advice.summary()}"
    if advice.suggestions and advice.before and advice.before.report != explained.report:
        yield f"They are measured against a new plan of the unchanged day: {headline(advice.before.report)}"
    for number, suggestion in enumerate(advice.suggestions, 1):
        yield f"{number:>4}. {suggestion.change.describe()} {suggestion.effect()}"
