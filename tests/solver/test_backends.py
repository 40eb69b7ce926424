"""Both solvers are the real ones. Gurobi runs on whatever licence is here, usually the one from pip."""

import itertools
import math
import sys
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import gurobipy
import numpy as np
import pytest
from scipy.sparse import csc_array

from relay_planner.solver import backends
from relay_planner.solver.backends import gurobi
from relay_planner.solver.backends.choice import Backend
from relay_planner.solver.backends.program import Builder, Program, Settings
from relay_planner.solver.channel import Channel, Interrupted

limited_licence = pytest.mark.skipif(gurobi.has_full_licence(), reason="this Gurobi refuses no size")


@pytest.fixture(params=["highs", "gurobi"])
def solve(request):
    def solve(program, channel=None, **settings):
        channel = channel or Channel()
        solution = Backend(request.param, channel).solve(program, Settings(**settings))
        assert (channel.state.solver, channel.state.notices) == (request.param, ())
        return solution

    return solve


def pick_two(count):
    """Two of the costs 1, 2, 3 ...: the optimum is 3."""
    builder = Builder()
    builder.entries.add(builder.rows(1, 2, 2), builder.variables(count, np.arange(count) + 1))
    return builder.program()


def market_split():
    """Solutions are plenty, and no solver proves the best one: the bound stays 0."""
    weights = np.random.default_rng(0).integers(0, 100, (7, 60))
    builder, half = Builder(), weights.sum(axis=1) // 2
    rows = builder.rows(7, half, half)
    builder.entries.add(rows[:, None], builder.variables(60, 0), weights)
    for sign in (1, -1):
        builder.entries.add(rows, builder.variables(7, 1, math.inf), sign)
    return builder.program()


@pytest.mark.parametrize("uninterruptible", [False, True])
def test_small_integer_programs_agree_with_trying_every_point(solve, uninterruptible):
    """With an offset, rows of every sense, no solution at all, and a cutoff on each side of the optimum."""
    random = np.random.default_rng(1)
    points = np.array(list(itertools.product((0, 1), repeat=8)))
    solvable = 0
    for _ in range(25):
        matrix, costs = random.integers(-1, 3, (3, 8)).astype(float), random.integers(-9, 10, 8).astype(float)
        lower = random.choice([-math.inf, 0, 4], 3)
        upper = np.maximum(lower, 0) + random.choice([0, 2, math.inf], 3)
        program = Program(csc_array(matrix), costs, np.ones(8), lower, upper, 100.0, np.ones(8, bool))
        sums = points @ matrix.T
        best = 100 + (points[((lower <= sums) & (sums <= upper)).all(axis=1)] @ costs).min(initial=math.inf)
        solvable += best < math.inf
        for cutoff in (math.inf, best + 0.5, best - 0.5):
            found = solve(program, cutoff=cutoff, uninterruptible=uninterruptible)
            value = math.inf if found.values is None else 100 + costs @ found.values
            assert (found.finished, found.bound) == (True, pytest.approx(min(best, cutoff), abs=0.01))
            assert value == pytest.approx(best if best < cutoff else math.inf)
    assert 5 < solvable < 25


def test_a_dual_is_what_raising_its_row_would_cost(solve):
    """a + b + c + d = 10, with a at most 2, b from 1 to 3 and d at least 1. So c, at 5, is the margin."""
    matrix = csc_array(np.array([[1.0, 1, 1, 1], [1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, 1]]))
    lower, upper = np.array([10, -math.inf, 1, 1]), np.array([10, 2, 3, math.inf])
    found = solve(Program(matrix, np.array([1.0, 2, 5, 7]), np.full(4, math.inf), lower, upper, offset=0.5))
    assert found.values == pytest.approx([2, 3, 4, 1])
    assert found.duals == pytest.approx([5, -4, -3, 2])
    assert (found.finished, found.bound) == (True, pytest.approx(35.5))


@pytest.mark.parametrize("program", [pick_two(0), pick_two(1), replace(pick_two(1), integer=None)])
def test_a_program_with_no_solution_has_an_infinite_bound(solve, program):
    found = solve(program)
    assert (found.values, found.bound, found.finished) == (None, math.inf, True)


def test_an_empty_program_is_worth_its_offset(solve):
    found = solve(replace(Builder().program(), offset=7.0))
    assert (list(found.values), found.bound, found.finished) == ([], 7, True)


def test_a_node_limit_ends_the_search_with_a_bound(solve):
    found = solve(market_split(), nodes=1)
    assert (found.finished, found.bound) == (False, pytest.approx(0, abs=1e-6))


@pytest.mark.parametrize("uninterruptible", [False, True])
def test_the_time_limit_ends_the_search(solve, uninterruptible):
    assert not solve(market_split(), Channel(time_limit=0.5), uninterruptible=uninterruptible).finished


def test_stop_ends_the_search_and_keeps_the_solution_that_was_streamed(solve):
    program, channel, streamed = market_split(), Channel(), []

    def on_progress(values, _):
        if values is not None:
            streamed.append(program.costs @ values)
            channel.stop.set()

    found = solve(program, channel, on_progress=on_progress)
    assert (found.finished, program.costs @ found.values) == (False, pytest.approx(min(streamed)))
    with pytest.raises(Interrupted, match="user"):
        solve(program, channel)


def test_threads_solve_side_by_side(solve):
    with ThreadPoolExecutor(3) as threads:
        bounds = [found.bound for found in threads.map(solve, map(pick_two, range(2, 14)))]
    assert bounds == pytest.approx([3] * 12)


@pytest.mark.parametrize(("full", "solver"), [(True, "gurobi"), (False, "highs")])
def test_auto_takes_gurobi_only_with_a_full_licence(monkeypatch, full, solver):
    monkeypatch.setattr(gurobi, "has_full_licence", lambda: full)
    channel = Channel()
    assert Backend("auto", channel).solve(pick_two(5), Settings()).bound == pytest.approx(3)
    assert (channel.state.solver, channel.state.notices) == (solver, ())


def test_a_licence_is_full_exactly_if_it_solves_a_large_program():
    channel = Channel()
    Backend("gurobi", channel).solve(replace(pick_two(2500), integer=None), Settings())
    assert gurobi.has_full_licence() == (channel.state.solver == "gurobi")


@limited_licence
def test_highs_takes_over_for_good_when_a_program_outgrows_the_licence():
    channel = Channel()
    backend, solvers = Backend("gurobi", channel), []
    for count in (2000, 2001, 5):
        assert backend.solve(replace(pick_two(count), integer=None), Settings()).bound == pytest.approx(3)
        solvers.append(channel.state.solver)
    assert solvers == ["gurobi", "highs", "highs"]
    assert channel.state.notices == (
        "HiGHS took over from Gurobi: its licence is too limited for a problem of this size.",
    )


def test_all_solves_share_one_environment(monkeypatch):
    opened, environment = [], gurobipy.Env
    monkeypatch.setattr(gurobipy, "Env", lambda **given: opened.append(given) or environment(**given))
    gurobi._environment.cache_clear()
    for wanted in ("auto", "gurobi", "gurobi"):
        Backend(wanted, Channel()).solve(pick_two(5), Settings())
    assert len(opened) == 1


@pytest.mark.parametrize("wanted", ["auto", "gurobi"])
def test_highs_stands_in_for_an_expired_licence_and_says_so(monkeypatch, wanted):
    def expired(**_):
        raise gurobipy.GurobiError(gurobipy.GRB.Error.NO_LICENSE, "License expired.")

    monkeypatch.setattr(gurobipy, "Env", expired)
    gurobi._environment.cache_clear()
    notices = ("HiGHS took over from Gurobi: License expired.",)
    channel = Channel()
    assert Backend(wanted, channel).solve(pick_two(5), Settings()).bound == pytest.approx(3)
    assert (channel.state.solver, channel.state.notices) == ("highs", notices)


@pytest.mark.parametrize(
    ("wanted", "notices"), [("auto", ()), ("gurobi", ("Gurobi is not installed, so HiGHS was used.",))]
)
def test_highs_stands_in_when_gurobi_is_not_installed(monkeypatch, wanted, notices):
    monkeypatch.delattr(backends, "gurobi")
    monkeypatch.delitem(sys.modules, gurobi.__name__)
    monkeypatch.setitem(sys.modules, "gurobipy", None)
    channel = Channel()
    Backend(wanted, channel)
    assert (channel.state.solver, channel.state.notices) == ("highs", notices)
