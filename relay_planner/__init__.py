"""Schedules the drivers of intercity coaches.

The names exported here are the public interface. The modules below may change in any release.
"""

from relay_planner.checking.checker import check
from relay_planner.files.formats import load, load_plan, save
from relay_planner.model.faults import InputError
from relay_planner.solver.result import SolverError
from relay_planner.solver.supervisor import solve

__all__ = ["InputError", "SolverError", "check", "load", "load_plan", "save", "solve"]
