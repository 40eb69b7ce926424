"""Files as each release wrote them. Never write one again: users have files like it."""

import datetime
import json
from dataclasses import replace
from pathlib import Path

import pytest

from relay_planner import check, load, load_plan, save
from relay_planner.reporting.summary import BY_HAND
from relay_planner.storage.presets import read_preset
from relay_planner.storage.problem_json import problem_to_json
from relay_planner.storage.project import (
    Project,
    project_from_json,
    project_to_json,
    read_project,
    write_project,
)
from relay_planner.ui.project_files.recovery import RecoveryCopy
from tests.planning.scenarios.days import RELAY, THROUGH
from tests.support import CASES, problem

RELEASED = Path(__file__).parent / "released"
#: Saved by the window, with pins, a plan edited by hand, scenarios, a roster with a day open, and a re-plan.
EVERYTHING = RELEASED / "project-with-everything.json"


def through_json(project):
    return json.loads(json.dumps(project_to_json(project)))


@pytest.mark.parametrize(
    "path", sorted([*RELEASED.glob("project-*"), *(CASES / "projects").iterdir()]), ids=lambda p: p.name
)
def test_a_released_project_reopens_exactly(path, tmp_path):
    opened = read_project(path, pytest.fail)
    write_project(opened, tmp_path / "again.json")
    assert read_project(tmp_path / "again.json", pytest.fail) == opened
    # A key that the writers have and `unknown_keys` lacks would be put back after it had been dropped.
    assert read_project(tmp_path / "again.json", pytest.fail).unused.keys == ()


@pytest.mark.parametrize("name", ["timetable.json", "timetable.xlsx", "timetable-pt.xlsx"])
def test_a_released_timetable_opens_whole(name, tmp_path):
    save(load(RELEASED / name), tmp_path / "again.json")
    again, first = (
        json.loads(p.read_bytes()) for p in (tmp_path / "again.json", RELEASED / "timetable.json")
    )
    # Later releases write more rules, each at a default that changes nothing.
    assert again["rules"].items() >= first["rules"].items()
    assert again | {"rules": {}} == first | {"rules": {}}


def test_a_released_preset_opens_whole():
    stored = json.loads((RELEASED / "preset.json").read_bytes())
    preset = read_preset(RELEASED / "preset.json", pytest.fail)
    assert (preset.title, preset.summary) == ("Our agreement", "Brazil, with a dearer night away.")
    assert preset.rules == stored["rules"] and preset.rules["cost_overnight"] == 525.5


def test_a_released_recovery_file_opens_whole():
    copy = RecoveryCopy()
    copy.path = RELEASED / "recovery.json"
    work = copy.read(pytest.fail)
    assert (work.title, work.day, work.project) == ("Weekdays", "mon", read_project(EVERYTHING, pytest.fail))


@pytest.mark.parametrize("day", [1, 2, 3])
def test_a_released_week_checks_as_it_did(day):
    problem, plan = (RELEASED / "week" / f"day-{day}.{part}.json" for part in ("problem", "plan"))
    report, stored = check(load(problem), load_plan(plan)), json.loads(plan.read_bytes())
    assert load(problem).date == datetime.date(2026, 3, 1 + day)
    assert (report.legal, report.cost, len(report.uncovered)) == (
        True,
        stored["cost"],
        len(stored["uncovered"]),
    )


def test_a_released_week_hands_its_drivers_on():
    following = load(RELEASED / "week" / "next.problem.json")
    stored = json.loads((RELEASED / "week" / "next.problem.json").read_bytes())
    assert following.date == datetime.date(2026, 3, 5)
    carried = [(driver.starts_at, len(driver.earlier)) for driver in following.drivers]
    assert carried == [(driver["starts_at"], len(driver.get("earlier", ()))) for driver in stored["drivers"]]


def test_pins_hand_edits_scenarios_and_the_roster_all_come_back():
    project = read_project(EVERYTHING, pytest.fail)
    assert [pin.driver for pin in project.problem.pins] == ["0"]
    assert (project.result.engine, project.result.problem) == (BY_HAND, project.problem)
    assert [(s.result.status, s.result.cost) for s in project.scenarios] == [
        ("optimal", 1800.0),
        ("optimal", 1802.0),
    ]
    assert (len(project.roster.report.days), list(project.roster.pins), project.open_day) == (2, [0], 1)
    assert (project.result.plan, project.roster.report.roster.plans) == (THROUGH, (RELAY, RELAY))


def test_the_re_plan_comes_back_with_its_ticks():
    project = read_project(EVERYTHING, pytest.fail)
    assert project.calls.now == 380 and project.calls.leads_to(THROUGH)
    assert [(m.recipient, m.leg, m.told) for m in project.calls.messages] == [
        ("Driver 0", None, True),
        ("Dispatcher in B", ("1", 0), False),
    ]


@pytest.mark.parametrize("note", ["ask Ana", {"at": 380, "messages": []}, {"format": "mine"}])
def test_a_note_under_the_key_of_the_re_plan_stays_a_note(note):
    data = json.loads((RELEASED / "project-with-plan.json").read_bytes()) | {"replan": note}
    project = project_from_json(data, "", lambda _: None)
    assert project.calls is None and through_json(project)["replan"] == note
    calls = read_project(EVERYTHING, pytest.fail).calls
    saved = through_json(replace(project, calls=calls))
    assert saved["replan_note"] == note and project_from_json(saved, "", lambda _: None).calls == calls


def test_a_re_plan_that_was_cleared_is_not_saved_again():
    assert "replan" not in through_json(replace(read_project(EVERYTHING, pytest.fail), calls=None))


def marked_objects(data, way=()):
    """The way to each object of the file that may hold a key of someone else's."""
    if isinstance(data, dict):
        yield way, data
    parts = data.items() if isinstance(data, dict) else enumerate(data) if isinstance(data, list) else ()
    for key, part in parts:
        # Rules and pins refuse unknown keys, the next three are worked out anew, and tables go by their hash.
        if key not in ("rules", "holds", "uncovered", "violations", "tables") and way[-1:] != ("pins",):
            yield from marked_objects(part, (*way, key))


def test_an_unknown_key_survives_a_save_at_every_level():
    data = json.loads(EVERYTHING.read_bytes())
    ways = [way for way, _ in marked_objects(data) if way[:1] != ("pins",)]
    for way, each in list(marked_objects(data)):
        if way in ways:
            each["zz"] = repr(way)
    project = project_from_json(data, "", lambda _: None)
    assert project.result and project.roster and not any(s.unreadable for s in project.scenarios)
    saved = dict(marked_objects(through_json(project)))
    assert len(ways) > 40 and [way for way in ways if saved[way].get("zz") != repr(way)] == []


@pytest.mark.parametrize("section", ["plan", "roster", "replan"])
def test_a_section_from_a_newer_version_is_told_of_and_never_lost(section):
    data, notices = json.loads(EVERYTHING.read_bytes()), []
    data[section]["format"] = f"relay-planner-{section}/2"
    project = project_from_json(data, "day.json", notices.append)
    assert "from a newer Relay Planner" in notices[0]
    assert through_json(project)[section] == data[section]

    whole = read_project(EVERYTHING, pytest.fail)
    saved = through_json(replace(project, result=whole.result, roster=whole.roster, calls=whole.calls))
    assert saved[f"{section}_note"] == data[section]
    again = project_from_json(saved, "", lambda _: None)
    assert (again.result.plan, again.result.problem) == (whole.result.plan, again.problem)
    assert again.roster.fits(again.problem)


def test_a_released_rosters_duty_after_midnight_moves_to_its_date_with_its_pin():
    night = problem(["A 1320, B 1790 1800, C 2040"], "AB")
    duties = [{"driver": str(leg), "legs": [{"trip": "0", "leg": leg, "role": "drive"}]} for leg in (0, 1)]
    roster = {
        "format": "relay-planner-roster/1",
        "start": "2027-01-04",
        "plans": [{"duties": duties}, {"duties": []}],
        "pins": [{"day": 1, "pins": duties}],
    }
    draft = project_from_json(problem_to_json(night) | {"roster": roster}, "", pytest.fail).roster
    assert [[duty.driver for duty in day.plan.duties] for day in draft.report.days] == [["0"], ["1"]]
    assert [[(pin.driver, pin.legs[0].trip) for pin in draft.pins[day]] for day in (0, 1)] == [
        [("0", "0")],
        [("1", "0 (-1)")],
    ]
    assert draft.report.legal and draft.result(1).report.legal
    assert project_from_json(through_json(Project(night, roster=draft)), "", pytest.fail).roster == draft
