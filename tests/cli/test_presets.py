import json
from pathlib import Path

import pytest

from relay_planner import load
from relay_planner.model.legs import legs_of
from relay_planner.storage import presets
from tests.support import CASES, shared

SOUTH = CASES / "dissertation" / "south-76.json"


@pytest.fixture(autouse=True)
def no_own_presets(tmp_path, monkeypatch):
    monkeypatch.setattr(presets, "own_folder", lambda: tmp_path / "own")


def test_a_rule_wins_over_the_preset_which_wins_over_the_file(convert):
    Path("mine.json").write_text('{"rules": {"max_hold": 5, "sign_on": "0:20"}}', encoding="utf-8")
    rules = convert(SOUTH, "--rule sign_on=7 --preset mine.json")[0].rules
    assert (rules.max_hold, rules.sign_on) == (5, 7)
    rules = convert(SOUTH, "--preset us")[0].rules
    assert (rules.max_hold, rules.max_driving, rules.weekly_rest) == (30, 600, None)


def test_the_us_preset_survives_the_timetable_workbook(run):
    assert run("convert --preset us -o day.xlsx", SOUTH).code == 0
    assert load("day.xlsx").rules.weekly_rest is None


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        ("--preset brazl -o x.json", "did you mean “brazil”?"),
        ("--preset mars -o x.json", "choose one of brazil, eu, us"),
        ("--preset gone.json -o x.json", "gone.json: no such file"),
        ("--preset mine.json -o mine.json", "would be lost"),
    ],
)
def test_a_preset_that_cannot_be_used_is_bad_input(run, flags, cause):
    Path("mine.json").write_text('{"rules": {"max_hold": 5}}', encoding="utf-8")
    done = run(f"convert {flags}", SOUTH)
    assert done.code == 2 and cause in done.err


def test_rest_stops_are_suggested_where_legs_are_too_long(run):
    Path("plan.json").write_text('{"duties": []}', encoding="utf-8")
    assert (
        "--rest-stops to put roadside stops into 62 trips"
        in run("check --preset brazil", SOUTH, "plan.json").err
    )
    assert "--rest-stops" not in run("check", SOUTH, "plan.json").err


def test_south_76_is_covered_under_brazilian_rules_with_rest_stops(run):
    flags = "--preset brazil --rule max_overtime=240 --rest-stops"
    done = run(f"solve {flags} --size-crew --gap 0.2 --time-limit 180 -o plan.json --project day.json", SOUTH)
    assert done.code == 0 and "Added 71 rest stops to 62 trips." in done.err
    assert json.loads(Path("plan.json").read_text(encoding="utf-8"))["uncovered"] == []
    again = run(f"check {flags} day.json plan.json")
    assert again.code == 0 and "No rest stops were added." in again.err


def test_a_regulators_feed_gets_rest_stops_that_can_be_mapped(convert):
    flags = "--agency CATARINENSE --date 2021-06-16 --preset brazil --rest-stops"
    day, notices = convert(shared("timetables/sheets/antt-horarios.csv"), flags)
    assert max(leg.minutes for leg in legs_of(day)) <= 240
    assert all(city.lat is not None for city in day.cities)
    assert "Rest stop 1/2 Blumenau–Sao Paulo" in {city.name for city in day.cities if not city.relay}
    assert "Still too long for one crew" in notices
