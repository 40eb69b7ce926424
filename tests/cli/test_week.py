import datetime as dt
import json
import signal
from dataclasses import replace
from pathlib import Path

import pytest
from openpyxl import load_workbook

from relay_planner import SolverError, load, load_plan, save
from relay_planner.planning.week import day_by_day
from relay_planner.solver import calls
from relay_planner.values.dates import next_monday
from relay_planner.values.records import Driver, Leave
from tests.files.feeds.made_feed import CALENDAR, TRIPS, write_feed
from tests.solver import in_process
from tests.support import problem

MONDAY = dt.date(2027, 1, 4)
#: Whoever drives out in the evening sleeps in B, and is rested in time to drive back.
NIGHT_AWAY = problem(["A 1000, B 1300", "B 600, A 900"], ["A", "A", Driver("2", "A", starts_at="B")])
WEEK = "week in.json -o out --start 2027-01-04"


@pytest.fixture(autouse=True)
def timetable(folder, monkeypatch):
    in_process.use_for_weeks(monkeypatch)
    save(NIGHT_AWAY, "in.json")


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


def test_each_day_carries_the_drivers_and_passes_check(run):
    done = run(f"{WEEK} --days 3 --calendars --pdfs")
    assert done.code == 0, done.err
    assert "No violations · every leg covered · 3 nights away" in done.out
    assert "Wrote" not in done.out
    for number in (1, 2, 3):
        day = json.loads(Path(f"out/day-{number}.problem.json").read_text(encoding="utf-8"))
        assert all({"starts_at", "available_from"} <= driver.keys() for driver in day["drivers"])
        assert run(f"check out/day-{number}.problem.json out/day-{number}.plan.json").code == 0
    [away] = [driver for driver in day["drivers"] if driver["starts_at"] == "B"]
    assert away["available_from"] == 1300 + 660 - 1440
    assert names("out/drivers") == [f"driver-{n}.{kind}" for n in "012" for kind in ("ics", "pdf")]
    assert Path("out/roster.xlsx").exists()


def test_the_next_roster_starts_where_and_when_the_last_one_ends(run):
    run(f"{WEEK} --days 2")
    assert run("week out/next.problem.json --days 1 -o later").code == 0
    first = load("later/day-1.problem.json")
    assert first.date == dt.date(2027, 1, 6)
    assert sum(len(driver.earlier) for driver in first.drivers) >= 2
    assert (
        "are those of Wed 6 Jan 2027"
        in run("week out/next.problem.json --days 1 -o x --start 2027-01-11").err
    )


def test_an_undated_timetable_starts_next_monday(run):
    run("week in.json --days 1 -o out")
    assert load("out/day-1.problem.json").date == next_monday(dt.date.today())


def test_the_files_of_an_earlier_roster_are_set_aside_and_nothing_else_is(run):
    run(f"{WEEK} --days 2 --calendars")
    for name in ("day-2.plan.json.old", "day-2.notes.json"):
        Path("out", name).write_text("mine")
    assert "5 files of an earlier roster" in run(f"{WEEK} --days 1").err
    assert [name for name in names("out") if name.startswith("day-2")] == [
        *("day-2.notes.json", "day-2.plan.json.2.old", "day-2.plan.json.old", "day-2.problem.json.old")
    ]
    assert names("out/drivers") == [f"driver-{n}.ics.old" for n in "012"]


def test_uncovered_legs_exit_1_with_the_files_written(run):
    save(replace(NIGHT_AWAY, drivers=NIGHT_AWAY.drivers[:1], only_on=MONDAY), "in.json")
    done = run(f"{WEEK} --days 2 --day-by-day")
    assert done.code == 1
    assert "Mon 4 Jan: Trip 1, B 10:00 to A 15:00." in done.out
    assert "Only the trips of Mon 4 Jan 2027 were imported" in done.err
    assert load_plan("out/day-2.plan.json").duties


def test_a_feed_is_read_for_the_whole_week(run):
    feed = write_feed(
        Path("feed.zip"),
        {"m": "a 8:00, b 9:00", "t": "b 8:00, a 9:00"},
        calendar=CALENDAR + "m,1,0,0,0,0,0,0,20270101,20271231\nt,0,1,0,0,0,0,0,20270101,20271231\n",
        trips=TRIPS + "m,r,m\nt,r,t\n",
    )
    assert "There are no drivers" in run("week --days 2 -o out --date 2027-01-04", feed).err
    assert [[trip.id for trip in load(f"out/day-{n}.problem.json").trips] for n in (1, 2)] == [["m"], ["t"]]


def test_a_date_picks_that_days_leave(run):
    on_leave = replace(NIGHT_AWAY.drivers[0], leave=(Leave(MONDAY, MONDAY),))
    save(replace(NIGHT_AWAY, drivers=(on_leave,)), "in.json")
    for date, is_off in (("2027-01-04", True), ("2027-01-11", False)):
        run(f"convert in.json --date {date} -o day.json")
        assert load("day.json").drivers[0].off is is_off


def test_ctrl_c_keeps_the_days_that_are_planned(run, monkeypatch):
    def interrupted(*arguments):
        signal.raise_signal(signal.SIGINT)
        return in_process.solve_with(*arguments)

    monkeypatch.setattr(day_by_day, "solve_with", interrupted)
    done = run(f"{WEEK} --days 2 --day-by-day")
    assert (done.code, "Stopped on request" in done.err) == (1, True)
    assert [bool(load_plan(f"out/day-{n}.plan.json").duties) for n in (1, 2)] == [True, False]


@pytest.mark.parametrize(
    ("line", "code", "message"),
    [
        (f"{WEEK} --days 63", 2, "from 1 to 62"),
        (f"{WEEK} --time-limit -1", 2, "the time limit must be"),
        ("week in.json -o out --start 9999-12-31", 2, "too far ahead"),
        ("week in.json -o in.json", 2, "the output of week is a folder"),
        ("week in.json -o taken", 2, "day-7.plan.json: cannot be written"),
        ("week old/next.problem.json -o old", 2, "this is the input"),
        ("week old/day-9.problem.json -o old", 2, "this is the input"),
        (f"{WEEK} --month 2027-01", 2, "leave out --start and --days"),
        ("week in.json -o out --month January", 2, "write a month like 2027-01"),
        (f"{WEEK} --pattern 9x9", 2, "1 to 6 days on"),
        (f"{WEEK} --holidays XX", 2, "XX"),
        (f"{WEEK} --time-zone Mars/Base", 2, "Mars/Base"),
        (f"{WEEK} --rotations in.json", 2, "this is not a rotations file"),
        (WEEK, 3, "The solver stopped"),
    ],
)
def test_what_is_bound_to_fail_is_refused_before_any_solve(run, monkeypatch, line, code, message):
    def failing(*_, **__):
        raise SolverError("The solver stopped")

    monkeypatch.setattr(calls, "search", failing)
    Path("taken/day-7.plan.json").mkdir(parents=True)
    for name in ("next", "day-9"):
        save(NIGHT_AWAY, f"old/{name}.problem.json")
    done = run(line)
    assert (done.code, message in done.err, Path("out").exists()) == (code, True, False), done.err


def test_in_portuguese_the_words_change_and_the_files_names_do_not(run):
    done = run(f"{WEEK} --days 1 --calendars --language pt_BR")
    assert "Sem violações · todos os trechos cobertos · 1 pernoite" in done.out
    assert "SUMMARY:Jornada B1: B → A" in Path("out/drivers/driver-2.ics").read_text(encoding="utf-8")
    assert load_workbook("out/roster.xlsx").sheetnames[:2] == ["Escala semanal", "Motoristas"]


def test_the_finished_days_are_written_when_the_solver_dies_on_a_later_one(run, monkeypatch):
    def solve_with(day, *arguments):
        if day.date == MONDAY + dt.timedelta(3):
            raise SolverError("The solver stopped.")
        return in_process.solve_with(day, *arguments)

    monkeypatch.setattr(day_by_day, "solve_with", solve_with)
    done = run(f"{WEEK} --days 5 --day-by-day")
    assert (done.code, "The solver stopped. 3 finished days are kept." in done.err) == (3, True)
    assert [bool(load_plan(f"out/day-{n}.plan.json").duties) for n in range(1, 6)] == [True] * 3 + [False] * 2
    assert run("check out/day-3.problem.json out/day-3.plan.json").code == 0
