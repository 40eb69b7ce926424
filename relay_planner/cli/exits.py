"""The exit codes."""

from enum import IntEnum
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from relay_planner.solver.result import Judged


class Exit(IntEnum):
    OK = 0
    FLAWED_PLAN = 1
    BAD_INPUT = 2
    SOLVER_FAILED = 3
    INTERRUPTED = 130


def exit_for(report: "Judged") -> Exit:
    return Exit.OK if report.legal and not report.uncovered else Exit.FLAWED_PLAN
