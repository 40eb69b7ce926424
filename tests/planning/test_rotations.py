import datetime as dt
import random
from dataclasses import replace
from threading import Event

import pytest

from relay_planner import Driver, InputError, Leave, RestPattern, load, plan_rotations, plan_week, tables
from relay_planner.checking.rotations import check_rotations
from relay_planner.model.rotation import Rotation
from relay_planner.planning.manual_edits.tours import Lines, Move
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.earlier import carried_from
from relay_planner.planning.week.planner import plan_later_days
from relay_planner.rules.violations import Breach
from relay_planner.values.plan import Duty, DutyLeg, Pin
from tests.solver.in_process import use_for_weeks
from tests.support import CASES, expected, problem, with_cities

MONDAY = dt.date(2027, 1, 4)
#: No machine reaches it, so the clock decides nothing.
UNHURRIED = {"time_limit": 10_000, "iterations": 3}
#: Out one day and back the next, beside two round trips.
LINE = with_cities(
    problem(
        ["A 480, B 900", "B 480, A 900", "A 360, C 540 570, A 750", "A 800, C 980 1010, A 1190"],
        "",
        max_nights_away=2,
    ),
    "A",
    base=True,
)


@pytest.fixture(autouse=True)
def _in_process(monkeypatch):
    use_for_weeks(monkeypatch)


def flaws(result):
    return len(result.report.uncovered), len(result.report.violations)


@pytest.mark.parametrize(("name", "best"), expected("rotations").items())
def test_the_known_optimum_is_proven(name, best):
    result = plan_rotations(load(CASES / "rotations" / f"{name}.json"), time_limit=10_000)
    assert (result.status, result.stopped_by) == ("optimal", "proof")
    assert (len(result.report.uncovered), result.cost) == (best["uncovered"], pytest.approx(best["cost"]))
    assert all(count.floor <= count.drivers <= 1.1 * count.floor + 1 for count in result.head_counts)


@pytest.mark.parametrize(
    ("pattern", "drivers"),
    [
        (RestPattern(), 5),
        (RestPattern.named("5x2"), 6),
        (RestPattern.named("5x2", together=True, sunday_in=3), 7),
        (RestPattern.named("5x1", sunday_in=2), 8),
    ],
)
def test_the_pattern_is_kept_with_few_drivers(pattern, drivers):
    result = plan_rotations(LINE, pattern=pattern, **UNHURRIED)
    (figures,), (count,) = result.figures, result.head_counts
    assert flaws(result) == (0, 0) and count.floor <= count.drivers <= drivers
    dates = "".join(
        "x" if day.duties or day.away else "." for one in result.report.weeks[0] for day in one.days
    )
    between_rests = (2 * dates).split("." * pattern.dates_in_a_rest)
    assert max(len(run.strip(".")) for run in between_rests) <= pattern.days_on
    assert not pattern.sunday_in or figures.sunday_in <= pattern.sunday_in
    assert max(len(week.duties) for week in result.report.weeks[0]) <= pattern.weekly_duties


def test_the_same_duty_has_one_code_and_hiring_fills_the_allowance():
    result = plan_rotations(replace(LINE, drivers=(Driver("7", "A"),)), allowance=0.25, **UNHURRIED)
    assert len({duty.code for duty in result.rotations[0].duties}) == 4
    assert tables(result)["head_count"].iloc[0].tolist()[3:] == [5, 5, 2, 7, 1, 6]
    staffed = result.staffed
    assert len({driver.id for driver in staffed.drivers}) == 7 and result.fits(staffed)
    assert result.beside(staffed).head_counts[0].to_hire == 0
    assert not result.fits(staffed.with_rules({"min_rest": 700}))


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"pattern": "six"}, "write a pattern like"), ({"allowance": 15}, "a fraction from 0 to 1")],
)
def test_a_bad_choice_is_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        plan_rotations(LINE, **options)


def test_with_no_base_and_no_driver_it_says_so():
    result = plan_rotations(problem(["A 480, B 600 630, A 750"], ""), **UNHURRIED)
    assert flaws(result) == (14, 0) and "Mark the bases" in result.notices[-1]


def test_a_rotation_outside_the_bases_breaks_a_rule():
    duties = (Duty("", (DutyLeg("1", 0, day=0),)), Duty("", (DutyLeg("0", 0, day=1),)))
    report = check_rotations(LINE, [Rotation("B", 1, duties)])
    assert [violation.rule for _, violation in report.violations] == [Breach.ROTATION]


def test_a_month_follows_the_rotations_around_leave_and_the_next_goes_on_from_it():
    rotations = plan_rotations(LINE, **UNHURRIED)
    first, *others = rotations.staffed.drivers
    leave = Leave(MONDAY + dt.timedelta(3), MONDAY + dt.timedelta(16))
    timetable = replace(LINE, drivers=(replace(first, leave=(leave,)), *others))
    at_home = plan_week(timetable, MONDAY, 3, rotations=rotations, **UNHURRIED)
    assert flaws(at_home) == (1, 0) and [driver.starts_at for driver in at_home.away] == ["B"]
    assert "already away" in at_home.notices[0]
    january = plan_week(timetable, MONDAY, 28, rotations=rotations, start_away=True, **UNHURRIED)
    assert flaws(january) == (0, 0) and january.status == "optimal"
    assert january.cost == pytest.approx(4 * rotations.cost)
    start = MONDAY + dt.timedelta(28)
    carried = carried_from(january.report.roster, timetable, start)
    assert carried.drivers == january.report.following.drivers
    assert flaws(plan_week(carried, start, 7, rotations=rotations, **UNHURRIED)) == (0, 0)


def test_short_of_staff_it_says_how_many_more_and_where():
    timetable = problem(["A 480, C 600 630, A 750", "B 480, C 600 630, B 750"] * 2, "AAB", max_riders=0)
    result = plan_week(timetable, MONDAY, 3, **UNHURRIED)
    assert flaws(result) == (6, 0) and [driver.home for driver in result.lacking] == ["B"]
    assert "With 1 more driver (1 in B)" in result.notices[-1]


def test_a_night_trip_is_finished_on_the_next_date_by_a_rested_driver():
    trips = ["A 1320, B 1790 1800, C 2040", "B 480, A 540 550, B 610"]
    result = plan_week(problem(trips, "AB"), MONDAY, 1, **UNHURRIED)
    assert flaws(result) == (0, 0) and result.cost == 3660
    assert [len(day.duties) for day in result.report.drivers[1].all_days] == [1, 1]


@pytest.mark.parametrize("look_ahead", [True, False])
def test_nobody_starts_after_midnight_on_his_first_day_of_leave(look_ahead):
    tuesday = MONDAY + dt.timedelta(1)
    drivers = ["A", Driver("1", "B", leave=(Leave(tuesday, tuesday),))]
    timetable = problem(["A 1320, B 1790 1800, C 2040"], drivers)
    assert flaws(plan_week(timetable, MONDAY, 1, look_ahead=look_ahead, **UNHURRIED)) == (1, 0)


def test_pins_hold_on_the_first_day_and_the_later_days_are_planned_around_the_earlier():
    drivers = (*(Driver(str(n), "A") for n in range(6)), Driver("6", "A", starts_at="B"))
    pins = (Pin("5", (DutyLeg("0", 0),)), Pin("0", (), True))
    found = plan_week(replace(LINE, drivers=drivers, pins=pins), MONDAY, 9, **UNHURRIED)
    monday = {duty.driver: duty.legs for duty in found.report.days[0].plan.duties}
    assert flaws(found) == (0, 0) and monday["5"] == pins[0].legs and "0" not in monday
    again = plan_later_days(Draft.of(found), 4, None, "highs", None, Event())
    assert flaws(again) == (0, 0) and again.lower_bound is None
    assert again.report.roster.plans[:4] == found.report.roster.plans[:4]


def test_moves_and_added_weeks_keep_every_duty_of_a_rotation():
    report = plan_rotations(LINE, **UNHURRIED).report
    lines = Lines(report)
    for giver, own in lines.duties.items():
        taker = next(row for row in lines.duties if row != giver)
        move = Move(giver, [each for each in own if not each.weeks][-1].index, taker)
        moved = check_rotations(LINE, lines.rotations(move), report)
        assert (moved.uncovered, moved.own_violations) == ([], ()) and moved.rotations != report.rotations
        longer = check_rotations(LINE, lines.with_week(giver, True))
        assert (longer.legal, longer.head_count, longer.cost) == (True, 6, report.cost)
    assert not lines.can_resize(giver, False)
    assert check_rotations(LINE, Lines(longer).with_week("A 6", False)).rotations == report.rotations


@pytest.mark.parametrize("seed", range(4))
def test_no_roster_that_is_planned_day_by_day_beats_the_bound(seed):
    """The day engine shares no pricing with the tours, and the checker judges both."""
    chance, trips = random.Random(seed), []
    for _ in range(2):
        (one, other), minutes = chance.sample("ABC", 2), chance.randrange(90, 400)
        for origin, destination in ((one, other), (other, one)):
            start = chance.randrange(240, 1400)
            trips.append(f"{origin} {start}, {destination} {start + minutes}")
    timetable = problem(
        trips, "AAABBBCCC", max_hold=chance.choice([0, 30]), max_nights_away=chance.choice([None, 3])
    )
    whole, daily = (plan_week(timetable, MONDAY, 3, look_ahead=each, **UNHURRIED) for each in (True, False))
    assert flaws(whole) <= flaws(daily)
    assert flaws(whole) < flaws(daily) or 0 < whole.lower_bound <= min(whole.cost, daily.cost)
