"""The rules of several days, and what carries from one day to the next."""

import random
from collections import Counter
from dataclasses import replace
from datetime import date, timedelta

import pytest

from relay_planner.checking.carrying import carry
from relay_planner.checking.checker import check
from relay_planner.checking.roster import check_roster
from relay_planner.model.roster import Roster
from relay_planner.rules.violations import Breach
from relay_planner.storage.problem_json import problem_from_json, problem_to_json
from relay_planner.values.faults import InputError
from relay_planner.values.plan import DutyLeg, Pin
from relay_planner.values.records import WEEKDAYS, Driver, Leave
from tests.support import plan, problem

MONDAY = date(2027, 1, 4)
ROUND = "A 480, B 700 700, A 960"


def roster(case, *days, start=MONDAY):
    """Each day is driver 0's duty."""
    return check_roster(Roster.of_plans(case, start, tuple(map(plan, days))))


def messages(report):
    return [(day.weekday(), violation.message) for day, violation in report.violations]


def saved(case):
    return problem_from_json(problem_to_json(case))


def test_a_rest_of_10_59_is_one_violation_and_of_11_hours_none():
    case = problem(["A 800, B 1200", "B 419, A 700", "B 420, A 700"], "A")
    assert roster(case, "0.0", "2.0").legal
    assert messages(roster(case, "0.0", "1.0")) == [
        (1, "Driver 0 rests 10:59 between two duties; the daily rest is 11:00.")
    ]


def test_six_days_run_from_first_start_to_last_end():
    case = problem([ROUND, "A 420, A 480", "A 420, A 481"], "A")
    assert roster(case, *["0.0 0.1"] * 6, "1.0").legal
    assert messages(roster(case, *["0.0 0.1"] * 6, "2.0")) == [
        (6, "Driver 0 goes 144:01 without a weekly rest of 35:00; the limit is 144:00 (six days).")
    ]


def test_a_driver_with_no_duty_still_counts_his_nights_away():
    report = roster(problem([ROUND], "A", max_nights_away=2), "0.0", "", "", "0.1", "0.0")
    assert messages(report) == [(2, "Driver 0 spends 3 nights in a row away from home; the limit is 2.")]


def test_his_own_hours_come_back_once_he_is_rested_even_through_saved_files():
    case = problem(["A 900, A 1380"], [Driver("0", "A", available_from=300)])
    tomorrow = saved(carry(case, check(case, plan("0.0"))))
    assert tomorrow.drivers[0].available_from == 600
    after = saved(carry(tomorrow, check(tomorrow, plan())))
    assert after.drivers[0].available_from == 300


def test_carried_rest_is_not_taken_for_his_own_hours_unless_it_is_typed_over():
    case = problem(["A 900, A 1380"], "A")
    tomorrow = saved(carry(case, check(case, plan("0.0"))))
    assert carry(tomorrow, check(tomorrow, plan())).drivers[0].available_from == 600 - 1440
    typed = replace(tomorrow, drivers=(replace(tomorrow.drivers[0], available_from=700),))
    assert carry(typed, check(typed, plan())).drivers[0].available_from == 700


def test_a_start_on_a_later_day_draws_nearer_instead_of_holding_every_day():
    report = roster(problem([ROUND], [Driver("0", "A", available_from=2000)]), "", "", "")
    assert [day.problem.drivers[0].available_from for day in report.days] == [2000, 560, -880]


def test_rest_that_outlasts_his_hours_leaves_him_no_time_and_is_no_fault():
    case = problem(["A 500, A 800"], [Driver("0", "A", available_until=800)], min_rest=1500)
    assert [v.rule for _, v in roster(case, "0.0", "0.0").violations] == [Breach.MIN_REST]


def test_skipping_days_equals_carrying_over_idle_ones():
    case = replace(problem([ROUND], "A"), date=MONDAY)
    assert carry(case, check(case, plan("0.0")), 3) == roster(case, "0.0", "", "").following


def test_pins_and_being_off_hold_on_the_first_day_only():
    case = problem([ROUND], ["A", Driver("1", "A", off=True)])
    report = roster(replace(case, pins=(Pin("0", (DutyLeg("0", 0),)),)), "", "")
    assert [(day, v.rule) for day, v in report.violations] == [(MONDAY, Breach.PIN)]
    assert [day.off for day in report.drivers[1].days] == [True, False]


def test_a_misspelt_running_day_is_a_fault_rather_than_a_trip_that_never_runs():
    case = problem([ROUND], "A")
    with pytest.raises(InputError, match="unknown day “mnd”"):
        roster(replace(case, trips=(replace(case.trips[0], days=("mnd",)),)), "")


def test_a_drivers_sums_and_weekly_rests():
    case = problem(["A 420, B 700 700, A 1000"], "AA")
    report = roster(case, *["0.0 0.1"] * 5, "0.0", "", "0.1", "", "")
    one = report.drivers[0]
    assert (one.days_worked, one.work, one.overtime, one.nights_away) == (7, 6 * 580, 500, 2)
    assert one.past_full_week == 5 * 580 + 280 - 44 * 60
    assert [(rest.city, rest.at_home) for rest in one.weekly_rests] == [("B", False), ("A", True)]
    assert (report.spread.least, report.spread.most, report.spread.deviation) == (0, 3480, 1740)
    assert (report.cost, len(report.uncovered)) == (7 * 900 + 500 * 1.8 + 2 * 480, 8)


def test_work_past_44_hours_counts_the_days_of_that_week_before_the_roster():
    case = problem(["A 420, A 1020"], "A")
    later = roster(roster(case, *["0.0"] * 3).following, *["0.0"] * 2, start=MONDAY + timedelta(3))
    assert later.drivers[0].past_full_week == 3000 - 44 * 60


def test_an_edit_is_checked_from_its_day_on():
    before = roster(problem([ROUND], "A"), *["0.0 0.1"] * 4)
    edited = before.roster.with_plan(2, plan("0.0"))
    after = check_roster(edited, before)
    assert [new is old for new, old in zip(after.days, before.days, strict=True)] == [
        True,
        True,
        False,
        False,
    ]
    assert after == check_roster(edited)
    assert [v.rule for _, v in after.violations] == [Breach.WRONG_CITY]


def random_roster(seed):
    """One-leg trips, some of which end more than a day later."""
    rng = random.Random(seed)
    starts = [rng.randrange(0, 1440, 60) for _ in range(8)]
    trips = [
        f"{'AB'[n % 2]} {start}, {rng.choice('AB')} {start + rng.choice((120, 300, 480, 600, 600, 3000))}"
        for n, start in enumerate(starts)
    ]
    away = MONDAY + timedelta(rng.randrange(20))
    drivers = [
        Driver("0", "A", days_off=(rng.choice(WEEKDAYS),), leave=(Leave(away, away + timedelta(1)),)),
        Driver("1", "B", starts_at="A", available_from=rng.choice((None, 300))),
    ]
    rules = {
        "min_rest": (480, 660),
        "weekly_rest": (None, 2100, 2700),
        "max_weekly_driving": (None, 2400),
        "max_weekly_work": (None, 2700),
        "max_nights_away": (None, 0, 3),
        "sign_on": (0, 60),
    }
    case = problem(trips, drivers, max_overtime=9000, **{n: rng.choice(v) for n, v in rules.items()})
    days = [
        [rng.choice(range(4 * n, 4 * n + 4)) if rng.random() < 0.85 else None for n in (0, 1)]
        for _ in range(18)
    ]
    plans = tuple(plan(*("" if trip is None else f"{trip}.0" for trip in day)) for day in days)
    return Roster.of_plans(case, MONDAY, plans), days


def most_in_a_week(done, since):
    """Over the weeks of calendar days that end during the last duty, or on its last day."""
    ends = range(done[-1]["start"] // 1440 + 1, (done[-1]["end"] - 1) // 1440 + 2)
    return max(
        sum(max(0, min(d["end"], end * 1440) - max(d[since], (end - 7) * 1440)) for d in done) for end in ends
    )


def by_the_book(case, days):
    """The rules as they are worded, on one clock for the whole roster, with nothing carried or forgotten."""
    rules = case.rules
    for row, driver in enumerate(case.drivers):
        city, nights, done, run_start = driver.start_city, 0, [], None
        for day, trips in enumerate(days):
            broken, today = {}, MONDAY + timedelta(day)
            if trips[row] is not None:
                first, last = case.trips[trips[row]].stops
                start, end = day * 1440 + first.depart - rules.sign_on, day * 1440 + last.arrive
                gap = start - max((d["end"] for d in done), default=-(10**9))
                if not done or (rules.weekly_rest and gap >= rules.weekly_rest):
                    run_start = start
                done.append({"start": start, "leaves": start + rules.sign_on, "end": end})
                driving, work = (most_in_a_week(done, since) for since in ("leaves", "start"))
                # Where rest ends after his own hours begin, a start before both is the breach of rest alone.
                own = driver.available_from and day * 1440 + driver.available_from
                broken = {
                    "wrong_city": first.city != city,
                    "day_off": WEEKDAYS[today.weekday()] in driver.days_off
                    or any(leave.first <= today <= leave.last for leave in driver.leave),
                    "min_rest": gap < rules.min_rest,
                    "availability": own and start < own and start - gap + rules.min_rest < own,
                    "weekly_rest": rules.weekly_rest and end - run_start > 6 * 24 * 60,
                    "max_weekly_driving": driving > (rules.max_weekly_driving or 10**9),
                    "max_weekly_work": work > (rules.max_weekly_work or 10**9),
                }
                city = last.city
            nights = 0 if city == driver.home else nights + 1
            most = rules.max_nights_away
            broken["max_nights_away"] = done and most is not None and nights > most
            yield from ((today, driver.id, rule) for rule, is_broken in broken.items() if is_broken)


def found(report):
    return Counter((day, v.driver, str(v.rule)) for day, v in report.violations)


def test_random_rosters_are_judged_as_the_rules_are_worded_also_in_two_parts():
    seen = set()
    for seed in range(24):
        whole, days = random_roster(seed)
        expected = Counter(by_the_book(whole.problem, days))
        assert found(check_roster(whole)) == expected, seed
        cut = 1 + seed % 16
        first = check_roster(Roster.of_plans(whole.problem, MONDAY, whole.plans[:cut]))
        following = saved(first.following)
        second = check_roster(Roster.of_plans(following, following.date, whole.plans[cut:]))
        # The nights before a driver's first duty of the second part break no rule there.
        parts = found(first) + found(second)
        assert parts <= expected and {rule for _, _, rule in expected - parts} <= {"max_nights_away"}, seed
        seen |= {rule for _, _, rule in expected}
    assert len(seen) == 8
