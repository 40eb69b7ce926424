"""Reads the input of a command that works on a plan, and must respect an earlier re-plan."""

from argparse import Namespace

from relay_planner.checking.checker import check
from relay_planner.checking.report import Report
from relay_planner.cli.reading import read_input
from relay_planner.importing.formats import Source, source_of
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.planning.replanning.calls import Calls
from relay_planner.rules.violations import Breach
from relay_planner.storage.project import read_calls_only, read_timetable_only
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Plan
from relay_planner.values.records import weekday_of


def check_own_plan(problem: Problem, plan: Plan, options: Namespace) -> Report:
    """Refuses the plan of another timetable."""
    report = check(problem, plan)
    if strangers := [v for v in report.violations if v.rule in (Breach.UNKNOWN_LEG, Breach.UNKNOWN_DRIVER)]:
        cause = tr("this is not a plan of {file}. {fault}", file=options.input, fault=strangers[0])
        raise InputError(cause, options.plan or options.input)
    return report


def read_day(options: Namespace) -> tuple[Problem, str | None, Calls | None]:
    """The day's problem, its weekday if one is chosen, and its last re-plan, from the plan or the input."""
    day = weekday_of(options.date) if options.date else options.day
    calls = read_calls_only(options.plan) if options.plan else None
    own_date = None
    if source_of(options.input) is Source.JSON:
        calls = calls or read_calls_only(options.input)
        own_date = read_timetable_only(options.input, lambda notice: None).date if calls else None
    if calls and not calls.is_of(options.date or own_date, day):
        calls = None
    # The window's project has the trips of every day, and a plan of this one alone.
    day = day or (calls.day if calls else None)
    problem = read_input(options, day)
    return problem, day, calls if calls and calls.is_of(problem.date, day) else None
