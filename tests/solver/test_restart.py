"""Restarts beside an incumbent that has stopped improving."""

from dataclasses import replace

import pytest

from benchmarks.timetables import generate
from relay_planner import check
from relay_planner.solver.duties import root_node, search
from relay_planner.solver.duties.heuristics import restart
from relay_planner.solver.duties.heuristics.restart import StallDetector
from tests.solver.in_process import run


def test_a_plan_stalls_once_it_has_stood_still_for_as_long_as_it_took():
    stall = StallDetector(tolerance=10, began=100)
    stall.note(500, now=130)
    stall.note(495, now=150)
    assert (stall.has_stalled(159), stall.has_stalled(161)) == (False, True)
    stall.note(480, now=161)
    assert not stall.has_stalled(200)


def test_a_restart_replaces_a_plan_that_nothing_else_improves(monkeypatch):
    monkeypatch.setattr(root_node, "dive", lambda *_: None)
    monkeypatch.setattr(search, "lns_step", lambda context, *_: setattr(context, "work", 1.0))
    monkeypatch.setattr(search.BranchAndBound, "next", None)
    day = generate("mesh", 80, seed=2)
    (_, early), (state, late) = run(day, iterations=5), run(day, iterations=15)
    assert late.cost < 0.97 * early.cost
    assert state.lower_bound <= late.cost


@pytest.mark.parametrize(("shape", "max_hold"), [("corridor", 0), ("corridor", 20), ("scarce", 0)])
def test_with_restarts_plans_are_legal_only_get_better_and_repeat(shape, max_hold, monkeypatch):
    day, told, offers, offer_to = generate(shape, 50, seed=5), [], [], search.Search._offer_to
    day = replace(day, rules=replace(day.rules, max_hold=max_hold))
    monkeypatch.setattr(restart, "_LEAST_WAIT", 0.0)
    monkeypatch.setattr(search.BranchAndBound, "next", None)
    monkeypatch.setattr(search.Search, "_offer_to", lambda *given: offers.append(1) or offer_to(*given))
    first, _ = run(day, told.append, threads=2, iterations=20)
    assert len(offers) > 1
    reports = [check(day, plan) for plan in dict.fromkeys(each.plan for each in told)]
    marks = [(len(report.uncovered), report.cost) for report in reports]
    assert all(report.legal for report in reports)
    assert marks == sorted(set(marks), reverse=True)
    assert run(day, threads=2, iterations=20)[0].plan == first.plan
