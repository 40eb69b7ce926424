"""Runs an engine without starting a process for it, which would take longer than most of these solves."""

from relay_planner.checking.checker import check
from relay_planner.solver.engines import run_engine
from relay_planner.solver.findings import Channel
from relay_planner.solver.options import Options


def run(problem, send=None, **options):
    """The engine's last findings, and the checker's report on its plan."""
    channel = Channel(20, send)
    run_engine(problem, Options(**{"solver": "highs", **options}), channel)
    report = check(problem, channel.findings.plan)
    assert report.legal, report.violations
    return channel.findings, report


def assert_proves(problem, uncovered, cost, **options):
    """Also that no bound told on the way was above the optimum."""
    told = []
    findings, report = run(problem, told.append, **options)
    assert (len(report.uncovered), round(report.cost, 4)) == (uncovered, round(cost, 4))
    assert findings.stopped_by == "proof"
    assert findings.uncovered_bound == uncovered
    assert cost - 0.01 <= findings.lower_bound <= cost + 1e-6
    assert max(each.uncovered_bound for each in told) <= uncovered
    assert max(each.lower_bound or 0 for each in told if each.plan is findings.plan) <= cost + 1e-6
    return findings
