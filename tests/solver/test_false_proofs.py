"""An engine that contradicts the checker ends the solve with an error, and never with a proof."""

import pytest

from relay_planner import SolverError
from relay_planner.solver.duties.incumbent import Incumbent
from relay_planner.solver.duties.instance import pricing_problems
from relay_planner.solver.duties.instance.limits import limits_of
from relay_planner.solver.options import Options
from tests.solver.in_process import solve_with
from tests.support import problem

#: One driver works 540 minutes and sleeps away: 900 + 60 * 1.8 + 480.
DAY = problem(["A 300, B 840"], "A")


def test_the_sound_engine_proves_this_day():
    result = solve_with(DAY, Options())
    assert (result.status, result.lower_bound) == ("optimal", 1488)


def test_a_bound_above_the_cost_is_an_error(monkeypatch):
    prove = Incumbent.prove
    monkeypatch.setattr(Incumbent, "prove", lambda self, objective, bound: prove(self, objective, bound + 50))
    with pytest.raises(
        SolverError, match=r"bound of 1,53\d\.\d\d is false, because a legal plan costs 1,488.00"
    ):
        solve_with(DAY, Options())


def test_a_cost_that_differs_from_the_checkers_is_an_error(monkeypatch):
    monkeypatch.setattr(
        pricing_problems,
        "_limits_of",
        lambda *given, **more: limits_of(*given, **more)._replace(cost_overtime_minute=0.0),
    )
    with pytest.raises(SolverError, match=r"priced its plan at 1,380.00, but the plan costs 1,488.00"):
        solve_with(DAY, Options())


def test_a_bound_on_uncovered_legs_that_the_plan_beats_is_an_error(monkeypatch):
    monkeypatch.setattr(Incumbent, "prove", lambda self, *_: setattr(self, "uncovered_bound", 1))
    with pytest.raises(SolverError, match="bound on uncovered legs is false"):
        solve_with(DAY, Options(iterations=1))
