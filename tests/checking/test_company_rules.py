"""Each of a company's rules is caught under its own name."""

from dataclasses import replace

import pytest

from relay_planner import ContractTerm, Driver, Plan, Transfer, check
from relay_planner.language import PORTUGUESE, in_language
from relay_planner.rules.violations import Breach
from relay_planner.values.records import EarlierDuty
from tests.support import plan, problem, with_cities, with_trips

ONE = problem(["A 300, B 600"], "A")
TWO = problem(["A 300, B 400", "C 420, A 500"], "A")
WORKED = Driver("0", "A", earlier=tuple(EarlierDuty(days, 300, 600, 300, 300) for days in (2, 1)))
LATE = problem(["A 1400, B 1500"], [Driver("0", "A", days_off=("tue",))], max_into_day_off=59)

BROKEN = {
    Breach.SHORT_MEAL: (ONE.with_rules({"short_meal_minutes": 15}), plan("0.0")),
    Breach.MAX_SPAN: (ONE.with_rules({"max_span": 299}), plan("0.0")),
    Breach.MAX_WORK_WITH_NIGHT: (
        ONE.with_rules({"max_work_with_night": 299, "night_until": 301}),
        plan("0.0"),
    ),
    Breach.MAX_SPAN_TWO_DRIVERS: (
        with_trips(problem(["A 300, B 600"], "AA", max_span_two_drivers=299), crew=2),
        plan("0.0", "0.0s"),
    ),
    Breach.SECOND_DRIVER: (with_trips(ONE, crew=2), plan("0.0")),
    Breach.RIDE_ONLY: (with_trips(ONE, ride_only=True), plan("0.0")),
    Breach.SKILLS: (with_trips(ONE, needs=("x",)), plan("0.0")),
    Breach.LODGING: (with_cities(ONE, "B", lodging=False), plan("0.0")),
    Breach.WHOLE_TRIPS: (problem(["A 300, B 400, C 500"], "A", whole_trips=True), plan("0.0")),
    Breach.MISSED_CONNECTION: (replace(TWO, transfers=(Transfer("C", "B", 21),)), plan("0.0 1.0")),
    Breach.WRONG_CITY: (ONE, Plan((replace(plan("0.0").duties[0], ends_at="A"),))),
    Breach.MAX_INTO_DAY_OFF: (LATE.on_day("mon"), plan("0.0")),
    Breach.MAX_DAYS_RUNNING: (problem(["A 300, B 600"], [WORKED], max_days_running=2), plan("0.0")),
    Breach.MAX_FORTNIGHT_DRIVING: (
        problem(["A 300, B 600"], [WORKED], max_fortnight_driving=899),
        plan("0.0"),
    ),
}


@pytest.mark.parametrize("breach", BROKEN)
def test_the_rule_is_named_in_both_languages(breach):
    english = check(*BROKEN[breach]).violations
    with in_language(PORTUGUESE):
        portuguese = check(*BROKEN[breach]).violations
    assert {violation.rule for violation in english} == {breach}
    assert english[0].message != portuguese[0].message


def test_a_contract_wins_over_the_rules_for_its_own_drivers_only():
    day = problem(["A 300, B 600"] * 2, [Driver("0", "A", contract="short"), "A"], max_span=600)
    day = replace(day, contracts=(ContractTerm("short", "max_span", 240),))
    assert [violation.driver for violation in check(day, plan("0.0", "1.0")).violations] == ["0"]


def test_an_uncovered_trip_is_listed_once_with_the_leg_that_stops_it():
    day = problem(["A 300, B 400, C 800, D 900"], "ABC", whole_trips=True, max_driving=300)
    [stretch] = check(day, Plan()).uncovered_stretches
    assert (stretch.whole.origin, stretch.whole.destination, len(stretch.legs)) == ("A", "D", 3)
    assert stretch.reason == (
        "The whole trip waits on its leg from B at 06:40. It takes 6:40; nobody may drive over 5:00 in a day."
    )
