"""Runs an engine without starting a process for it, which would take longer than most of these solves."""

import time
from dataclasses import replace

import numpy as np

from relay_planner.checking.checker import Checker, check
from relay_planner.planning.week import day_by_day, planner
from relay_planner.solver import calls
from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.calls import searched
from relay_planner.solver.channel import Channel
from relay_planner.solver.duties.context import Context
from relay_planner.solver.duties.instance.network import Network
from relay_planner.solver.engines import run_engine
from relay_planner.solver.kernels.compiling import Kernels
from relay_planner.solver.options import Options
from relay_planner.solver.supervisor import _Supervisor


def run(problem, send=None, may_break=(), **options):
    """The engine's last state, and the checker's report on its plan."""
    channel = Channel(120, send)
    run_engine(problem, Options(**{"solver": "highs", **options}), channel)
    report = check(problem, channel.state.plan)
    assert not [violation for violation in report.violations if violation.rule not in may_break]
    return channel.state, report


def solve_with(problem, options, on_progress=None, stop=None):
    """Stands in for the supervisor's, with the same checks of the plan."""
    channel = Channel(options.time_limit)
    run_engine(problem, replace(options, solver="highs", threads=1), channel)
    supervisor = _Supervisor(Checker(problem), options, time.monotonic())
    supervisor.state = channel.state
    return supervisor.finish(channel.state.stopped_by)


def context_for(problem):
    channel = Channel()
    kernels = Kernels(before_compiling=lambda: None)
    return Context(Network(problem), channel, Backend("highs", channel), kernels, np.random.default_rng(0))


def assert_proves(problem, uncovered, cost, **options):
    """Also that no bound told on the way was above the optimum."""
    told = []
    state, report = run(problem, told.append, **options)
    assert (len(report.uncovered), round(report.cost, 4)) == (uncovered, round(cost, 4))
    assert state.stopped_by == "proof"
    assert state.uncovered_bound == uncovered
    assert cost - 0.01 <= state.lower_bound <= cost + 1e-6
    assert max(each.uncovered_bound for each in told) <= uncovered
    assert max(each.lower_bound or 0 for each in told if each.plan is state.plan) <= cost + 1e-6
    return state


def search(function, *arguments, seconds, on_state, stop):
    """Stands in for `calls.search`."""
    channel = Channel(seconds, on_state)
    channel.stop = stop
    arguments = (replace(a, solver="highs", threads=1) if isinstance(a, Options) else a for a in arguments)
    return searched(function, channel, *arguments)


def use_for_weeks(monkeypatch):
    monkeypatch.setattr(calls, "search", search)
    for module in (planner, day_by_day):
        monkeypatch.setattr(module, "solve_with", solve_with)
