"""The specification's verdicts on rosters and rotations, and those of the calendar."""

import datetime as dt
import json
from dataclasses import replace

import pytest

from relay_planner import Holidays, Leave, check, load, load_plan
from relay_planner.api.rostering import judged
from relay_planner.checking.roster import check_roster
from relay_planner.exporting.roster.days import day_paths, write_days
from relay_planner.model.roster import Roster
from relay_planner.planning.week.result import WeekResult
from relay_planner.storage.problem_json import problem_from_json
from tests.support import CASES, plan, problem, with_trips

CLAUSES = json.loads((CASES / "roster-clauses.json").read_text(encoding="utf-8"))


@pytest.mark.parametrize("clause", CLAUSES, ids=lambda clause: clause["claim"])
def test_the_verdict_holds_and_so_do_the_days_files(clause, tmp_path):
    result = judged(problem_from_json(clause["problem"]), clause["plan"], "")
    report = result.report
    assert (report.legal, len(report.uncovered)) == (clause["legal"], clause["uncovered"]), report.violations
    assert report.cost == pytest.approx(clause.get("cost", report.cost))
    if isinstance(result, WeekResult) and report.legal:
        write_days(report, tmp_path)
        for number, day in enumerate(report.days, 1):
            own, duties = day_paths(tmp_path, number)
            alone = check(load(own), load_plan(duties))
            assert (alone.violations, alone.cost) == ((), day.report.cost)


@pytest.mark.parametrize(
    ("start", "zone", "is_legal"),
    [("2027-03-27", "", True), ("2027-03-27", "Europe/Berlin", False), ("2027-03-20", "Europe/Berlin", True)],
)
def test_the_night_when_the_clocks_go_forward_is_an_hour_short(start, zone, is_legal):
    case = replace(problem(["A 1000, B 1260", "B 480, A 700"], "A"), time_zone=zone)
    roster = Roster.of_plans(case, dt.date.fromisoformat(start), [plan("0.0"), plan("1.0")])
    assert check_roster(roster).legal is is_legal


def test_the_night_when_the_clocks_go_back_is_an_hour_long():
    case = replace(problem(["A 1000, B 1260", "B 420, A 700"], "A"), time_zone="Europe/Berlin")
    plans = [plan("0.0"), plan("1.0")]
    legal = [check_roster(Roster.of_plans(case, dt.date(2027, 10, day), plans)).legal for day in (23, 30)]
    assert legal == [False, True]


def test_a_holiday_runs_as_the_chosen_weekday_and_a_trip_may_have_its_own_dates():
    friday, week_on = dt.date(2027, 1, 1), dt.date(2027, 1, 8)
    case = problem(["A 480, B 600"] * 5, "A")
    case = with_trips(with_trips(case, "0", days=("fri",)), "1", days=("sun",))
    case = with_trips(with_trips(case, "2", holidays="only"), "3", holidays="never")
    case = replace(with_trips(case, "4", dates=(Leave(week_on, week_on),)), holidays=Holidays("BR"))

    def running(case, date):
        return "".join(trip.id for trip in case.trips_on(date))

    assert (running(case, friday), running(case, week_on)) == ("12", "034")
    assert running(replace(case, holidays=Holidays("BR", "")), friday) == "02"
    assert running(replace(case, holidays=Holidays("", "sun", (Leave(week_on, week_on),))), week_on) == "124"
