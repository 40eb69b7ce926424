"""Schedules the drivers of intercity coaches.

The names exported here are the public interface. The modules below may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from relay_planner.api.saving import save
    from relay_planner.checking.checker import check
    from relay_planner.importing.feed.choices import FeedChoices
    from relay_planner.importing.formats import load, load_plan
    from relay_planner.planning.crew_size import size_crew
    from relay_planner.solver.result import SolverError
    from relay_planner.solver.supervisor import solve
    from relay_planner.values.faults import InputError
else:
    # Each loads on first use, because the solver's process imports this package and needs none of them.
    _MODULES = {
        "FeedChoices": "importing.feed.choices",
        "InputError": "values.faults",
        "SolverError": "solver.result",
        "check": "checking.checker",
        "load": "importing.formats",
        "load_plan": "importing.formats",
        "save": "api.saving",
        "size_crew": "planning.crew_size",
        "solve": "solver.supervisor",
    }

    def __getattr__(name: str) -> object:
        if name not in _MODULES:
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")  # untranslated
        return getattr(import_module(f"{__name__}.{_MODULES[name]}"), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *_MODULES})


__all__ = [
    "FeedChoices",
    "InputError",
    "SolverError",
    "check",
    "load",
    "load_plan",
    "save",
    "size_crew",
    "solve",
]
