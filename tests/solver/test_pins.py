"""Solves under pins and drivers' earlier days, against the brute force that knows only the checker."""

import random
from dataclasses import replace
from functools import cache

import pytest

from relay_planner import InputError, load, solve
from relay_planner.model.legs import legs_of
from relay_planner.rules.violations import Breach
from relay_planner.solver import supervisor
from relay_planner.solver.duties import context
from relay_planner.values.plan import DutyLeg, Pin, Role
from relay_planner.values.records import Driver, EarlierDuty
from tests.solver.brute_force import best_report, routes_of, tiny_day
from tests.solver.in_process import assert_proves, run
from tests.solver.test_brute_force import without_heuristics
from tests.support import CASES, plan, problem


def pinned_day(seed):
    rng, day, pins = random.Random(seed), tiny_day(seed), []
    for driver, routes in rng.sample(list(zip(day.drivers, routes_of(day), strict=True)), rng.randint(1, 2)):
        route, whole = min(rng.choices(routes, k=2), key=lambda r: len(r) or 3), rng.random() < 0.35
        legs = route if whole else rng.sample(route or legs_of(day), 1)
        roles = rng.choices((Role.DRIVE, Role.RIDE), (4, 1), k=len(legs))
        pins.append(
            Pin(driver.id, tuple(DutyLeg(*g.key, r) for g, r in zip(legs, roles, strict=True)), whole)
        )
    return replace(day, pins=tuple(pins))


def tired_day(seed):
    """Each limit of several days falls due about when the day's trips run."""
    rng, day, drivers = random.Random(seed), tiny_day(seed), []
    for driver in day.drivers:
        days = sorted(rng.sample(range(2, 6), rng.choice((0, 4, 4))), reverse=True)
        earlier = [EarlierDuty(ago, 400, 900, rng.randrange(0, 60, 10), 500) for ago in days]
        if earlier:
            earlier.insert(
                0, EarlierDuty(6, rng.randrange(300, 500, 10), 900, 0, rng.randrange(250, 450, 10))
            )
            earlier.append(EarlierDuty(1, 300, rng.randrange(700, 800, 10), 0, 100))
        drivers.append(
            replace(driver, earlier=tuple(earlier), off=rng.random() < 0.1, nights_away=rng.randint(0, 2))
        )
    rules = replace(
        day.rules,
        min_rest=rng.choice((660, 1000)),
        weekly_rest=rng.choice((None, 1050, 2100)),
        max_weekly_driving=rng.choice((None, 200)),
        max_weekly_work=rng.choice((None, 2550)),
        max_nights_away=rng.choice((None, 2)),
    )
    return replace(day, drivers=tuple(drivers), rules=rules)


@cache
def optimum(make, seed):
    report = best_report(make(seed))
    return report and (len(report.uncovered), report.cost)


def take(way, monkeypatch):
    if way == "first-order":
        monkeypatch.setattr(context, "SMALL_LEGS", 0)
    if way == "proof alone":
        without_heuristics(monkeypatch)


WAYS = ("plain", "first-order", "proof alone")
SEEDS = range(36)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_pinned_solve_equals_brute_force_or_names_a_pin(seed, monkeypatch):
    take(WAYS[seed % 3], monkeypatch)
    day = pinned_day(seed)
    if best := optimum(pinned_day, seed):
        assert_proves(day, *best, seed=seed)
    else:
        with pytest.raises(InputError, match=r"the pins? of driver d\d"):
            run(day, seed=seed)


@pytest.mark.parametrize("seed", SEEDS)
def test_a_solve_after_earlier_days_equals_brute_force(seed, monkeypatch):
    take(WAYS[seed % 3], monkeypatch)
    if best := optimum(tired_day, seed):
        assert_proves(tired_day(seed), *best, seed=seed)
    else:
        _, report = run(tired_day(seed), seed=seed, may_break={Breach.MAX_NIGHTS_AWAY})
        assert not report.legal


def test_with_everything_pinned_no_solver_is_started(monkeypatch):
    monkeypatch.setattr(supervisor, "SolverProcess", None)
    duties = plan("0.0", "1.0")
    day = problem(["A 300, B 400", "B 420, A 520"], "ABA")
    result = solve(replace(day, pins=tuple(Pin(d.driver, d.legs, True) for d in duties.duties)))
    assert (result.plan, result.status, result.cost) == (duties, "optimal", 2 * (900 + 480))


@pytest.mark.parametrize(
    ("pins", "message"),
    [
        (
            [("0", "0.0"), ("1", "0.0")],
            "the pins of driver 0, driver 1: only one can drive trip 0 from A at 05:00",
        ),
        (
            [("0", "0.0 2.0")],
            "the pin of driver 0: no legal duty has him drive trip 0 from A at 05:00 and drive",
        ),
        ([("0", "1.0", True)], "the pin of driver 0: Driver 0 is in A, so cannot board trip 1"),
        ([("0", "0.0r"), ("1", "", True)], "the pin of driver 0: no plan has him ride trip 0"),
    ],
)
def test_contradictory_pins_are_named(pins, message):
    day = problem(["A 300, B 400", "B 420, A 520", "A 310, C 400"], "AA")
    pins = tuple(Pin(d, plan(text).duties[0].legs if text else (), *whole) for d, text, *whole in pins)
    with pytest.raises(InputError) as refusal:
        run(replace(day, pins=pins))
    assert str(refusal.value).startswith(message)


def test_pinning_parts_of_a_best_plan_leaves_it_the_best():
    day = load(CASES / "rules" / "brazil-holds.json")
    state, report = run(day)
    pins = [
        Pin(d.driver, d.legs if n % 2 else d.legs[-1:], n % 2 == 1) for n, d in enumerate(state.plan.duties)
    ]
    assert_proves(replace(day, pins=tuple(pins[:-2])), len(report.uncovered), report.cost)


def test_a_driver_who_cannot_get_home_in_time_is_reported_and_the_rest_is_planned():
    away = Driver("away", "C", starts_at="B", nights_away=2)
    result = solve(problem(["A 300, B 400"], ["A", away], max_nights_away=2))
    assert [v.rule for v in result.report.violations] == [Breach.MAX_NIGHTS_AWAY]
    assert (result.status, result.lower_bound, result.report.uncovered) == ("illegal", None, ())
