"""Fresh starts beside a plan that has stopped improving."""

from dataclasses import replace

import pytest

from benchmarks.timetables import generate
from relay_planner import check
from relay_planner.solver.duties import opening, rival, search
from relay_planner.solver.duties.rival import Headway
from tests.solver.in_process import run


def test_a_plan_stalls_once_it_has_stood_still_for_as_long_as_it_took():
    headway = Headway(trifle=10, began=100)
    headway.note(500, now=130)
    headway.note(495, now=150)
    assert (headway.has_stalled(159), headway.has_stalled(161)) == (False, True)
    headway.note(480, now=161)
    assert not headway.has_stalled(200)


def test_a_rival_replaces_a_plan_that_nothing_else_improves(monkeypatch):
    monkeypatch.setattr(opening, "dive", lambda *_: None)
    monkeypatch.setattr(search, "replan", lambda tools, *_: setattr(tools, "work", 1.0))
    monkeypatch.setattr(search.Proof, "next", None)
    day = generate("mesh", 80, seed=2)
    (_, early), (findings, late) = run(day, iterations=5), run(day, iterations=15)
    assert late.cost < 0.97 * early.cost
    assert findings.lower_bound <= late.cost


@pytest.mark.parametrize(("shape", "max_hold"), [("corridor", 0), ("corridor", 20), ("scarce", 0)])
def test_with_rivals_plans_are_legal_only_get_better_and_repeat(shape, max_hold, monkeypatch):
    day, told, offers, offer_to = generate(shape, 50, seed=5), [], [], search.Search._offer_to
    day = replace(day, rules=replace(day.rules, max_hold=max_hold))
    monkeypatch.setattr(rival, "_LEAST_WAIT", 0.0)
    monkeypatch.setattr(search.Proof, "next", None)
    monkeypatch.setattr(search.Search, "_offer_to", lambda *given: offers.append(1) or offer_to(*given))
    first, _ = run(day, told.append, threads=2, iterations=20)
    assert len(offers) > 1
    reports = [check(day, plan) for plan in dict.fromkeys(each.plan for each in told)]
    marks = [(len(report.uncovered), report.cost) for report in reports]
    assert all(report.legal for report in reports)
    assert marks == sorted(set(marks), reverse=True)
    assert run(day, threads=2, iterations=20)[0].plan == first.plan
