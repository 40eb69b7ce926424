"""Runs a function in the solver's own process, where it can be ended at once."""

import math
import queue
import threading
import time
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar, cast

from relay_planner.language import tr
from relay_planner.solver.channel import Channel, EngineState
from relay_planner.solver.process import STOP, Answer, Call, SolverProcess
from relay_planner.solver.result import SolverError, StoppedBy
from relay_planner.values.faults import InputError

_POLL_SECONDS, _PROGRESS_SECONDS = 0.02, 0.2
#: How long a search that was asked to stop has to put its best answer together.
_GRACE_SECONDS = 15.0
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


def search(
    function: Callable[..., _Value],
    *arguments: Any,
    seconds: float,
    on_state: Callable[[EngineState], None],
    stop: threading.Event,
) -> tuple[_Value | None, EngineState]:
    """As `call`, for a function that takes a Channel first and ends by itself when that does.

    The value is None only after a `stop` that came too early for any.
    """
    process, state = SolverProcess(Call(function, arguments, time.time() + seconds)), EngineState()
    given_up_at, next_progress = math.inf, 0.0
    try:
        while time.monotonic() < given_up_at:
            if stop.is_set() and given_up_at == math.inf:
                if state.activity in (tr("Starting"), tr("Preparing the solver")):
                    break
                process.send(STOP)
                given_up_at = time.monotonic() + _GRACE_SECONDS
            with suppress(queue.Empty):
                message = process.messages.get(timeout=_POLL_SECONDS)
                if isinstance(message, Answer):
                    return cast(tuple[_Value, EngineState], message.value)
                if not isinstance(message, EngineState):
                    raise message if isinstance(message, InputError) else SolverError(process.failure())
                state = message
            if time.monotonic() >= next_progress:
                on_state(state)
                next_progress = time.monotonic() + _PROGRESS_SECONDS
        return None, state
    finally:
        process.close()


def searched(
    function: Callable[..., _Value], channel: Channel, *arguments: Any
) -> tuple[_Value, EngineState]:
    """The other end of `search`."""
    value = function(channel, *arguments)
    # A task that is still unwinding must not be heard after the answer.
    channel.publish(stopped_by=StoppedBy.PROOF)
    return value, channel.state
