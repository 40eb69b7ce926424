import random
import re
from dataclasses import replace
from itertools import product

import pytest

from relay_planner.checking.checker import Checker, check
from relay_planner.rules.violations import Cause
from relay_planner.values.plan import Duty, DutyLeg, Pin, Plan
from relay_planner.values.records import Driver, EarlierDuty
from tests.solver.brute_force import _plans, routes_of, tiny_day
from tests.support import plan, problem

TIRED = Driver("t", "A", earlier=(EarlierDuty(1, 900, 1400, 400, 500),))
TWICE = ["A 300, B 400", "A 310, B 410"]
IN_NO_PLAN = {Cause.TOO_MUCH_DRIVING, Cause.NO_BREAK, Cause.TOO_MUCH_WORK, Cause.UNREACHABLE, Cause.TOO_FAR}


def pinned(day, *pins):
    return replace(day, pins=pins)


@pytest.mark.parametrize(
    ("day", "duties", "cause", "words"),
    [
        (problem(["A 300, B 600"], "A", max_driving=240), [], Cause.TOO_MUCH_DRIVING, "4:00 in a day"),
        (problem(["A 300, B 600"], "A", max_continuous_driving=240), [], Cause.NO_BREAK, "It takes 5:00"),
        (problem(["A 300, B 901"], "A"), [], Cause.TOO_MUCH_WORK, "10:01 on duty"),
        (problem(["A 300, B 400"], [TIRED]), [], Cause.UNREACHABLE, "off, or not available yet"),
        (problem(["A 300, B 400", "B 800, C 901"], "A"), ["0.0"], Cause.TOO_FAR, "at least 10:01 on duty"),
        (problem(["A 300, B 400", "B 800, C 900"], "A"), ["0.0"], Cause.DRIVER_FREE, "0 ends a duty in B"),
        (problem(TWICE, "AA"), ["0.0"], Cause.DRIVER_FREE, "Driver 1 is in A with no duty"),
        (problem(TWICE, "A"), ["0.0"], Cause.ALL_USED, "The only driver"),
        (problem([*TWICE, "A 320, B 420"], "AA"), ["0.0", "1.0"], Cause.ALL_USED, "The 2 drivers"),
        (problem(["A 1, B 9", "A 2, C 9", "C 20, A 30"], "A"), ["0.0"], Cause.NOBODY_THERE, "the day in C"),
        (
            problem(TWICE, ["A", TIRED, Driver("o", "A", off=True), Driver("u", "A", available_until=350)]),
            ["0.0"],
            Cause.UNAVAILABLE,
            "1 on another duty, 1 off, 1 not rested, 1 not available at that time.",
        ),
        (problem(["A 300, B 400"], "A", max_nights_away=0), [], Cause.UNAVAILABLE, "limit of nights away"),
        (pinned(problem(TWICE, "AA"), Pin("1", (), whole=True)), ["0.0"], Cause.UNAVAILABLE, "1 pinned"),
        (pinned(problem(TWICE, "AA"), Pin("1", (DutyLeg("1", 0),))), ["0.0"], Cause.PINNED, "to driver 1"),
        (problem(["A 300, B 700"], "A", meal_minutes=30), [], Cause.TOO_MUCH_FOR_ONE, "due a meal"),
        (
            problem(["A 300, B 450, C 600"], "A", closed="B", max_continuous_driving=240),
            [],
            Cause.TOO_MUCH_FOR_ONE,
            "without a break between A and C",
        ),
    ],
)
def test_the_last_uncovered_leg_has_this_cause(day, duties, cause, words):
    item = check(day, plan(*duties)).uncovered[-1]
    assert item.cause is cause
    assert words in item.reason


def test_every_reason_is_true_of_all_the_legal_plans_of_tiny_days():
    """What no plan can cover is covered by none; a free driver can be added; no idle one can otherwise."""
    seen = set()
    for seed in (5, 13, 17, 21, 26, 29, 35):
        day = tiny_day(seed)
        checker = Checker(day)
        plans = (each for routes in product(*routes_of(day)) for each in _plans(day, routes))
        legal = [(each, report) for each in plans if (report := checker.check(each)).legal]
        coverable = {key for _, r in legal for key, crew in r.crews.items() if crew.driver is not None}
        for each, report in random.Random(seed).sample(legal, min(8, len(legal))):
            for item in report.uncovered:
                seen.add(item.cause)
                takers = _takers(each, item.leg, legal)
                if item.cause in IN_NO_PLAN:
                    assert item.leg.key not in coverable, (seed, item)
                elif item.cause is Cause.DRIVER_FREE:
                    assert re.match(r"Driver (\w+)", item.reason)[1] in takers, (seed, item)
                elif item.cause in (Cause.ALL_USED, Cause.UNAVAILABLE):
                    idle = {d.id for d in day.drivers} - {duty.driver for duty in each.duties}
                    assert not any(takers.get(driver) == 0 for driver in idle), (seed, item)
    assert seen >= {
        Cause.UNREACHABLE,
        Cause.TOO_MUCH_WORK,
        Cause.DRIVER_FREE,
        Cause.ALL_USED,
        Cause.UNAVAILABLE,
    }


def _takers(base: Plan, leg, legal):
    """Who drives the leg in a legal plan that only lengthens his duty, and after how many other legs."""
    before, found = {duty.driver: duty.legs for duty in base.duties}, {}
    for other, _ in legal:
        new: list[Duty] = [duty for duty in other.duties if duty.legs != before.get(duty.driver)]
        if len(new) == 1 and before.keys() <= {duty.driver for duty in other.duties}:
            driver, legs, wanted = new[0].driver, new[0].legs, DutyLeg(*leg.key)
            if wanted in legs and legs[: len(before.get(driver, ()))] == before.get(driver, ()):
                found[driver] = min(legs.index(wanted), found.get(driver, len(legs)))
    return found
