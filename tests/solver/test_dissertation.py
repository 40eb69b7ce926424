import json
from dataclasses import replace
from types import SimpleNamespace

import psutil
import pytest

from relay_planner import InputError, check, load, save, solve
from relay_planner.rules.catalogue import RULES
from relay_planner.solver.channel import Channel
from relay_planner.solver.dissertation import limits
from relay_planner.solver.dissertation.formulation import Formulation
from relay_planner.solver.dissertation.network import Network
from relay_planner.solver.engines import run_engine
from relay_planner.solver.options import Options
from relay_planner.values.plan import Plan
from relay_planner.values.records import Driver
from tests.support import CASES, expected, plan, problem

THROUGH_B = ["A 300, B 400, C 500"]


def case(name):
    return load(CASES / "dissertation" / f"{name}.json")


def run(day, channel=None, solver="highs", **options):
    channel = channel or Channel()
    run_engine(day, Options(engine="dissertation", solver=solver, **options), channel)
    return channel.state


@pytest.mark.parametrize("solver", ["highs", "gurobi"])
@pytest.mark.parametrize("name", [f"example-{n}" for n in range(1, 8)])
def test_the_examples_give_their_published_values(name, solver):
    day, wanted = case(name), expected("dissertation")[name]
    found = run(day, solver=solver)
    assert (found.solver, found.stopped_by, found.lower_bound) == (solver, "proof", None)
    assert [found.model_objective, found.model_bound] == pytest.approx([wanted["published"]] * 2, abs=0.01)
    report = check(day, found.plan)
    assert (report.violations, report.uncovered) == ((), ())
    assert (report.totals.drivers, report.totals.end_at_home) == (wanted["drivers"], wanted["end_at_home"])
    assert wanted["cost"] <= report.cost <= wanted["published"]


def test_south_76_has_the_variables_of_the_published_model():
    assert len(Formulation(Network(case("south-76"))).program.costs) == 20_341


def test_the_plan_file_keeps_the_models_figures_apart_from_the_checkers(tmp_path):
    save(solve(case("example-1"), engine="dissertation"), tmp_path / "plan.json")
    written = json.loads((tmp_path / "plan.json").read_bytes())
    wanted = {"status": "feasible", "stopped_by": "proof", "cost": 1802, "lower_bound": None}
    assert written.items() >= (wanted | {"model_objective": 1803, "model_bound": 1803}).items()


def test_a_ride_is_priced_and_limited():
    """Both must get to B for its two trips, so one rides."""
    day = problem(["A 300, B 400", "B 410, A 500", "B 410, A 500"], "AA")
    assert run(day).model_objective == 1810
    assert run(replace(day, rules=replace(day.rules, max_riders=0))).plan is None


def test_a_late_connection_waits_no_minutes_and_is_paid_in_full():
    """The duty spans 480 minutes, but the model adds up 500 of driving."""
    day = problem(["A 0, B 250", "B 230, A 480"], "A", max_hold=20)
    assert run(day).model_objective == pytest.approx(900 + 20 * 1.8)


def test_the_checker_rejects_a_delay_that_the_model_never_carries_forward():
    day = problem(["A 0, B 100", "B 90, C 200", "C 200, A 300"], "A", max_hold=10)
    result = solve(day, engine="dissertation", solver="highs")
    assert (result.status, result.stopped_by, result.model_objective) == ("illegal", "proof", 900)
    assert [violation.rule for violation in result.report.violations] == ["delay_spreads"]


def test_a_ring_of_short_legs_reaches_the_checker():
    """Each leg links to the other, so the model pays 20 minutes of overtime and no driver."""
    found = run(problem(["B 300, C 310", "C 310, B 320"], "A", max_hold=30))
    assert (found.model_objective, found.plan) == (pytest.approx(36), plan("0.0 1.0"))


@pytest.mark.parametrize("drivers", ["", "B"])
def test_a_day_that_cannot_be_covered_says_so(drivers):
    found = run(problem(THROUGH_B, drivers))
    assert (found.plan, found.model_bound, found.stopped_by) == (None, None, "proof")
    assert "must cover every leg" in found.notices[0]


@pytest.mark.parametrize("drivers", ["", "A"])
def test_a_day_with_no_trips_costs_nothing(drivers):
    found = run(problem([], drivers))
    assert (found.plan, found.model_objective, found.stopped_by) == (Plan(), 0, "proof")


@pytest.mark.parametrize(
    ("drivers", "changes", "where"),
    [
        *(
            ("A", {name: 5}, f"rule {name}")
            for name in (
                "min_connection",
                "sign_on",
                "sign_off",
                "max_driving",
                "max_continuous_driving",
                "meal_minutes",
            )
        ),
        ("A", {"max_hold": 5, "cost_hold_minute": 1}, "rule cost_hold_minute"),
        ("A", {"closed": "B"}, "city “B”"),
        ([Driver("7", "C", starts_at="A")], {}, "driver “7”"),
        ([Driver("7", "A", available_from=0)], {}, "driver “7”"),
        ([Driver("7", "A", available_until=900)], {}, "driver “7”"),
    ],
)
def test_what_the_model_lacks_is_refused_by_name(drivers, changes, where):
    with pytest.raises(InputError, match=f"^{where}: the dissertation engine has no .*auto engine$"):
        run(problem(THROUGH_B, drivers, **changes))


@pytest.mark.parametrize("name", sorted(RULES.keys() - set(limits.KNOWN_RULES)))
def test_every_rule_that_it_does_not_declare_is_refused(name):
    def changed(rule):
        return not rule.default if isinstance(rule.default, bool) else (rule.default or 0) + 1

    changes = {each: changed(RULES[each]) for each in (name, *RULES[name].detail_of)}
    with pytest.raises(InputError, match=f"rule {name}: the dissertation engine has no such rule"):
        run(problem(THROUGH_B, "A", **changes))


def test_settings_that_change_nothing_are_accepted():
    idle = {"break_minutes": 45, "riding_is_break": True, "meal_paid": False, "cost_hold_minute": 2}
    day = problem(THROUGH_B, [Driver("7", "A", starts_at="A")], closed="AC", **idle)
    assert run(day).model_objective == 1380


def test_a_model_too_large_for_memory_is_refused_before_it_is_built(monkeypatch):
    monkeypatch.setattr(psutil, "virtual_memory", lambda: SimpleNamespace(available=8e9))
    monkeypatch.delattr(Network, "links")
    shuttles = [f"{a} {n}, {b} {n + 60}" for n in range(600) for a, b in ("AB", "BA")]
    with pytest.raises(
        InputError, match=r"over [\d,]+ variables and needs some [\d,.]+ GB .* 8.0 GB is free"
    ):
        run(problem(shuttles, "AB" * 300))


@pytest.mark.parametrize(
    ("seconds", "options", "reason"),
    [(0.5, {}, "time"), (600, {"gap": 0.9}, "gap"), (600, {"iterations": 0}, "iterations")],
)
def test_it_says_which_limit_ended_it(seconds, options, reason):
    day = case("south-76") if reason == "time" else load(CASES / "rules" / "holds.json")
    assert run(day, Channel(seconds), **options).stopped_by == reason


def test_stop_keeps_the_plan_that_was_streamed():
    day = load(CASES / "rules" / "holds.json")
    channel = Channel(send=lambda found: found.plan and channel.stop.set())
    found = run(day, channel)
    assert (found.stopped_by, check(day, found.plan).uncovered) == ("user", ())
