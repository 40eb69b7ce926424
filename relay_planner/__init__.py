"""Schedules the drivers of intercity coaches.

The names exported here are the public interface, which `docs/python.md` describes. The modules below may
change in any release.
"""

# untranslated file

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from relay_planner.api.planning import best_bases, check, size_crew, solve
    from relay_planner.api.rostering import check_file, plan_rotations, plan_week, replan
    from relay_planner.api.saving import save
    from relay_planner.api.tabulating import tables
    from relay_planner.checking.report import Report
    from relay_planner.importing.feed.choices import FeedChoices
    from relay_planner.importing.formats import load, load_plan
    from relay_planner.model.patterns import RestPattern
    from relay_planner.model.problem import Problem
    from relay_planner.model.rest_stops import add_rest_stops
    from relay_planner.planning.replanning.events import Added, Cancelled, Late, Sick
    from relay_planner.planning.replanning.replan import Replanned
    from relay_planner.planning.rotations.result import RotationResult
    from relay_planner.planning.week.result import WeekError, WeekResult
    from relay_planner.rules.catalogue import Rules
    from relay_planner.solver.result import Result, SolverError
    from relay_planner.values.faults import InputError
    from relay_planner.values.plan import Duty, DutyLeg, Pin, Plan, Role
    from relay_planner.values.records import (
        City,
        ContractTerm,
        Driver,
        Holidays,
        Leave,
        Stop,
        StoppingPlace,
        Transfer,
        TravelTime,
        Trip,
    )
else:
    # Each loads on first use, because the solver's process imports this package and needs none of them.
    _EXPORTS = {
        "api.planning": ("best_bases", "check", "size_crew", "solve"),
        "api.rostering": ("check_file", "plan_rotations", "plan_week", "replan"),
        "api.saving": ("save",),
        "api.tabulating": ("tables",),
        "checking.report": ("Report",),
        "importing.feed.choices": ("FeedChoices",),
        "importing.formats": ("load", "load_plan"),
        "model.patterns": ("RestPattern",),
        "model.problem": ("Problem",),
        "model.rest_stops": ("add_rest_stops",),
        "planning.replanning.events": ("Added", "Cancelled", "Late", "Sick"),
        "planning.replanning.replan": ("Replanned",),
        "planning.rotations.result": ("RotationResult",),
        "planning.week.result": ("WeekError", "WeekResult"),
        "rules.catalogue": ("Rules",),
        "solver.result": ("Result", "SolverError"),
        "values.faults": ("InputError",),
        "values.plan": ("Duty", "DutyLeg", "Pin", "Plan", "Role"),
        "values.records": (
            "City",
            "ContractTerm",
            "Driver",
            "Holidays",
            "Leave",
            "Stop",
            "StoppingPlace",
            "Transfer",
            "TravelTime",
            "Trip",
        ),
    }

    def __getattr__(name: str) -> object:
        for module, names in _EXPORTS.items():
            if name in names:
                return getattr(import_module(f"{__name__}.{module}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


__all__ = [
    "Added",
    "Cancelled",
    "City",
    "ContractTerm",
    "Driver",
    "Duty",
    "DutyLeg",
    "FeedChoices",
    "Holidays",
    "InputError",
    "Late",
    "Leave",
    "Pin",
    "Plan",
    "Problem",
    "Replanned",
    "Report",
    "RestPattern",
    "Result",
    "Role",
    "RotationResult",
    "Rules",
    "Sick",
    "SolverError",
    "Stop",
    "StoppingPlace",
    "Transfer",
    "TravelTime",
    "Trip",
    "WeekError",
    "WeekResult",
    "add_rest_stops",
    "best_bases",
    "check",
    "check_file",
    "load",
    "load_plan",
    "plan_rotations",
    "plan_week",
    "replan",
    "save",
    "size_crew",
    "solve",
    "tables",
]
