"""The exit codes."""

from enum import IntEnum


class Exit(IntEnum):
    OK = 0
    FLAWED_PLAN = 1
    BAD_INPUT = 2
    SOLVER_FAILED = 3
    INTERRUPTED = 130
