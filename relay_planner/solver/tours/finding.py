"""Asks the solver's process for rotations or a roster."""

import threading
from collections.abc import Callable

from relay_planner.model.patterns import RestPattern
from relay_planner.model.problem import Problem
from relay_planner.solver import calls
from relay_planner.solver.channel import Channel, EngineState
from relay_planner.solver.options import Options
from relay_planner.solver.tours.jobs import FoundRoster, FoundRotations, RosterRequest

_OnState = Callable[[EngineState], None]


def ask_for_rotations(
    problem: Problem, pattern: RestPattern, options: Options, on_state: _OnState, stop: threading.Event
) -> tuple[FoundRotations | None, EngineState]:
    seconds = options.time_limit
    return calls.search(_rotations, problem, options, pattern, seconds=seconds, on_state=on_state, stop=stop)


def ask_for_roster(
    request: RosterRequest, options: Options, on_state: _OnState, stop: threading.Event
) -> tuple[FoundRoster | None, EngineState]:
    return calls.search(_roster, request, options, seconds=options.time_limit, on_state=on_state, stop=stop)


def _rotations(channel: Channel, problem: Problem, options: Options, pattern: RestPattern) -> FoundRotations:
    from relay_planner.solver.tours.rotations import find_rotations

    return find_rotations(channel, problem, options, pattern)


def _roster(channel: Channel, request: RosterRequest, options: Options) -> FoundRoster:
    from relay_planner.solver.tours.rosters import find_roster

    return find_roster(channel, request, options)
