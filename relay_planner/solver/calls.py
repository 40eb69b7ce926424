"""Runs a function in the solver's own process, where it can be ended at once."""

import math
import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from relay_planner.solver.process import Answer, Call, SolverProcess
from relay_planner.solver.result import SolverError
from relay_planner.values.faults import InputError

_POLL_SECONDS = 0.02
_Value = TypeVar("_Value")


def call(
    function: Callable[..., _Value],
    *arguments: Any,
    stop: threading.Event | None = None,
    seconds: float = math.inf,
) -> _Value | None:
    """What a module-level function returns, or None after `stop` or `seconds`. Raises as `solve` does."""
    deadline = time.monotonic() + seconds
    process = SolverProcess(Call(function, arguments))
    try:
        while not (stop and stop.is_set()) and time.monotonic() < deadline:
            with suppress(queue.Empty):
                message = process.messages.get(timeout=_POLL_SECONDS)
                if isinstance(message, Answer):
                    return cast(_Value, message.value)
                raise message if isinstance(message, InputError) else SolverError(process.failure())
        return None
    finally:
        process.close()
