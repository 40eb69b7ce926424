"""The commands `compare` and `sweep`."""

from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from relay_planner.cli.exits import Exit, exit_for
from relay_planner.cli.flags import (
    AddCommand,
    add_outputs,
    add_pattern,
    add_search,
    pattern_of,
    rule_setting,
    search_arguments,
)
from relay_planner.cli.outputs import Output, require_possible, write_all
from relay_planner.cli.progress import progress_display, stop_on_signal
from relay_planner.cli.reading import input_files, read_input, read_ordinary_week
from relay_planner.cli.scenario_printout import comparison_lines
from relay_planner.cli.streams import show, tell
from relay_planner.fileio.disk import write_bytes
from relay_planner.importing.formats import Source, source_of
from relay_planner.language import tr
from relay_planner.model.patterns import RestPattern
from relay_planner.model.problem import Problem
from relay_planner.planning.scenarios.comparison import Comparison, compare
from relay_planner.planning.scenarios.names import SAVINGS, sweep_name
from relay_planner.planning.scenarios.savings import savings_study
from relay_planner.planning.scenarios.scenario import (
    Scenario,
    accept_name,
    free_name,
    members,
    names_taken,
    studies,
    with_rules,
    working_day,
    working_week,
)
from relay_planner.planning.scenarios.solving import Search, borrowing, is_settled, solve_scenario, with_plan
from relay_planner.planning.scenarios.sweep import parse_values, suggested_values, sweep_study
from relay_planner.rules.catalogue import rule_named
from relay_planner.solver.options import Options
from relay_planner.solver.result import SolverError
from relay_planner.storage.project import Project, read_project
from relay_planner.values.faults import Fault, InputError

_WORKBOOK = (".xlsx",)
_SWEEP_SUFFIXES = (*_WORKBOOK, ".png", ".svg")


def add_commands(command: AddCommand) -> None:
    parser = command("compare", compare_scenarios, tr("compare the day with its scenarios, side by side"))
    add = parser.add_argument
    add(
        "--scenario",
        dest="scenarios",
        metavar=("NAME", "RULE=VALUE"),
        nargs="+",
        action="append",
        default=[],
        help=tr("add a scenario that changes these rules; repeatable"),
    )
    add(
        "--savings",
        action="store_true",
        help=tr("add what relays and rides save (the default where there is nothing else to compare)"),
    )
    add(
        "--solve-again",
        action="store_true",
        help=tr("also solve those whose stored plan is not proven the best"),
    )
    _add_shared(parser, _WORKBOOK)

    parser = command("sweep", sweep_rule, tr("solve the day at several values of one rule"))
    parser.add_argument("swept", metavar="RULE", help=tr("a rule's name, such as max_hold or cost_overnight"))
    parser.add_argument(
        "values",
        metavar="VALUE",
        nargs="*",
        help=tr("such as 0 15 30, or 0..60/15 for steps (default: a spread around the present value)"),
    )
    _add_shared(parser, _SWEEP_SUFFIXES)


def _add_shared(parser: ArgumentParser, suffixes: Sequence[str]) -> None:
    add_outputs(parser, tr("the comparison"), suffixes, required=False)
    parser.add_argument(
        "--rotations",
        action="store_true",
        help=tr("compare the rotations of the whole week, and not one day"),
    )
    add_pattern(parser)
    add_search(parser)
    parser.description = f"{parser.description}. " + tr("The time limit is for each solve.")


def compare_scenarios(options: Namespace) -> int:
    outputs = _outputs(options, _WORKBOOK)
    project = _project(options)
    base = _base(options, project)
    scenarios = [base, *(each for each in project.scenarios if bool(each.pattern) == options.rotations)]
    for scenario in project.scenarios:
        if scenario.unreadable:
            tell(
                tr(
                    "{file}: “{name}” cannot be read ({cause}).",
                    file=options.input,
                    name=scenario.name,
                    cause=scenario.unreadable.cause,
                )
            )
    for name, *settings in options.scenarios:
        scenarios.append(_from_flag(base, name, settings, scenarios))
    savings: Sequence[Scenario] = ()
    if options.savings or len(scenarios) == 1:
        savings = savings_study(base, free_name(tr(SAVINGS), scenarios))
    if len(members(scenarios, None)) == 1:
        del scenarios[0]
    wanted = [s for s in scenarios if options.solve_again or not s.outcome]
    return _run(options, [*scenarios, *savings], [*wanted, *savings], outputs)


def _from_flag(base: Scenario, name: str, settings: Sequence[str], others: Sequence[Scenario]) -> Scenario:
    try:
        if "=" in name:
            # With no name, it is called by what it changes.
            name, settings = " ".join([name, *settings]), [name, *settings]
        if not settings:
            raise InputError(tr("follow the name with the rules to change, such as max_hold=30"))
        return with_rules(base, accept_name(name, names_taken(others)), dict(map(rule_setting, settings)))
    except (ArgumentTypeError, InputError) as error:
        raise InputError([Fault(f"--scenario “{name}”", str(error))]) from None  # untranslated


def sweep_rule(options: Namespace) -> int:
    outputs = _outputs(options, _SWEEP_SUFFIXES)
    try:
        rule = rule_named(options.swept)
    except ValueError as error:
        raise InputError(str(error)) from None
    values = parse_values(rule, " ".join(options.values)) if options.values else None
    base = _base(options, Project(_read(options)))
    sweep = sweep_study(base, rule, values or suggested_values(rule, base.problem.rules), sweep_name(rule))
    return _run(options, sweep, sweep, outputs)


def _read(options: Namespace) -> Problem:
    if pattern_of(options) and not options.rotations:
        raise InputError(tr("a rest pattern belongs to rotations; add --rotations"))
    return read_ordinary_week(options) if options.rotations else read_input(options)


def _base(options: Namespace, project: Project) -> Scenario:
    if not options.rotations:
        return working_day(project.problem, None, project.result)
    usual = project.rotations.pattern if project.rotations else RestPattern()
    return working_week(project.problem, pattern_of(options) or usual, project.rotations)


def _project(options: Namespace) -> Project:
    """The day as the flags say, with what its project file keeps, if it is one."""
    problem = _read(options)
    if source_of(options.input) is not Source.JSON:
        return Project(problem)
    # What there is to say of the timetable has just been said.
    return replace(read_project(options.input, lambda _: None), problem=problem)


def _outputs(options: Namespace, suffixes: tuple[str, ...]) -> list[Output[Sequence[Comparison]]]:
    outputs = [Output(path, suffixes, _write) for path in options.outputs]
    require_possible(outputs, input_files(options))
    return outputs


def _write(comparisons: Sequence[Comparison], path: Path) -> None:
    name = comparisons[0].rows[0].scenario.problem.name
    if path.suffix.lower() in _WORKBOOK:
        from relay_planner.exporting.scenario_workbook import write_comparisons

        write_comparisons(comparisons, name, path)
    else:
        from relay_planner.ui.scenarios.picture import sweep_pictures

        write_bytes(path, sweep_pictures(comparisons[0], name)[path.suffix.lower()])


def _search(options: Namespace) -> Search:
    """Raises InputError for a flag out of range, which would otherwise fail each solve in turn."""
    given = search_arguments(options)
    Options(**{name: value for name, value in given.items() if value is not None})
    return Search(**given)


def _run(
    options: Namespace,
    scenarios: Sequence[Scenario],
    wanted: Sequence[Scenario],
    outputs: Sequence[Output[Sequence[Comparison]]],
) -> int:
    search, failures, found = _search(options), list[Exit](), list[Scenario]()
    waiting = [scenario for scenario in wanted if not is_settled(scenario)]
    with stop_on_signal() as stop:
        # Solving one may add others to the list.
        for number, scenario in enumerate(waiting, 1):
            if stop.is_set():
                tell(tr("Stopped on request; the rest are not solved."))
                break
            tell(
                tr(
                    "Solving {number} of {count}: {name}",
                    number=number,
                    count=len(waiting),
                    name=scenario.name,
                )
            )
            others = members(scenarios, scenario.study)
            try:
                with progress_display(search.time_limit) as display:
                    solved = solve_scenario(scenario, search, others, display.update, stop)
            except (InputError, SolverError) as error:
                tell(
                    tr(
                        "{file}: “{name}” was not solved. {error}",
                        file=options.input,
                        name=scenario.name,
                        error=error,
                    )
                )
                failures.append(Exit.BAD_INPUT if isinstance(error, InputError) else Exit.SOLVER_FAILED)
                continue
            found = [*(borrowing(earlier, solved) for earlier in found), solved]
            for each in found:
                scenarios, added = with_plan(scenarios, each)
                waiting += added
        comparisons = list(_comparisons(scenarios))
        show(["\n\n".join("\n".join(comparison_lines(comparison)) for comparison in comparisons)])
        if not write_all(comparisons, outputs):
            return Exit.BAD_INPUT
    exits = [exit_for(s.outcome.report) if s.outcome else Exit.FLAWED_PLAN for s in scenarios]
    return max([Exit.OK, *exits, *failures])


def _comparisons(scenarios: Sequence[Scenario]) -> Iterator[Comparison]:
    for study in (None, *studies(scenarios)):
        if group := members(scenarios, study):
            yield compare(group, study)
