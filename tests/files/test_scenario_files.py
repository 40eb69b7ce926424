import json
import zipfile
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest

from relay_planner import load, load_plan
from relay_planner.exporting.scenario_workbook import write_comparisons
from relay_planner.planning.scenarios.comparison import compare
from relay_planner.planning.scenarios.scenario import Scenario, Study, working_day
from relay_planner.planning.scenarios.sweep import sweep_study
from relay_planner.rules.catalogue import RULES
from relay_planner.storage.project import Project, read_project, write_project
from relay_planner.values.records import Driver
from tests.planning.scenarios.days import MEETING, RELAY, THROUGH, proven, result
from tests.support import plan

#: Written by the first release. Never write it again: users have files like it.
RELEASED = Path(__file__).parent / "released" / "project-with-plan.json"


def sweep(name="Nights", rule="cost_overnight", values=(0, 480)):
    made = sweep_study(working_day(MEETING), RULES[rule], values, name)
    return tuple(replace(s, result=proven(s.problem, p)) for s, p in zip(made, (THROUGH, RELAY), strict=True))


@pytest.fixture
def project():
    staffed = replace(MEETING, drivers=(*MEETING.drivers, Driver("2", "B")))
    monday = replace(MEETING, trips=(MEETING.trips[0], replace(MEETING.trips[1], days=("sun",))))
    scenarios = (
        Scenario("Monday", monday, "mon", proven(monday.on_day("mon"), plan("0.0 0.1"))),
        Scenario("Draft", replace(MEETING, drivers=(Driver("", "?", unread={"available_from": "dawn"}),))),
        Scenario("Hired", MEETING, None, result(staffed, RELAY, 1700.5), Study("Saving"), sizes_crew=True),
        *sweep(),
    )
    return Project(MEETING, proven(MEETING, RELAY), scenarios)


@pytest.fixture
def path(project, tmp_path):
    write_project(project, tmp_path / "project.json")
    return tmp_path / "project.json"


def edit(path, change):
    data = json.loads(path.read_bytes())
    change(data)
    path.write_text(json.dumps(data))
    return data


def test_a_released_project_opens_whole_with_its_proof_and_keeps_it_beside_scenarios(tmp_path):
    opened = read_project(RELEASED, pytest.fail)
    found, day = opened.result, opened.problem
    assert (len(day.trips), len(day.drivers), day.rules.cost_overnight) == (18, 39, 500.5)
    assert (found.status, found.stopped_by, found.cost, found.problem) == ("optimal", "proof", 20620.7, day)
    extended = replace(opened, scenarios=(working_day(day, None, found),))
    write_project(extended, tmp_path / "again.json")
    assert read_project(tmp_path / "again.json", pytest.fail) == extended


def test_scenarios_and_studies_reopen_exactly(project, path):
    assert read_project(path, pytest.fail) == project


def test_a_project_with_scenarios_is_still_a_problem_file_and_a_plan_file(path, caplog):
    assert (load(path), load_plan(path), caplog.records) == (MEETING, RELAY, [])


def test_a_sweep_stores_its_timetable_once(tmp_path):
    write_project(Project(MEETING, None, sweep()), tmp_path / "project.json")
    assert (tmp_path / "project.json").read_text().count('"stops"') == 2 * len(MEETING.trips)


def test_an_edit_of_the_projects_own_timetable_leaves_the_scenarios_alone(project, path):
    edit(path, lambda data: data["trips"].pop())
    assert read_project(path, pytest.fail).scenarios == project.scenarios


def _last(data):
    return data["what_if"]["scenarios"][-1]


def _trips(data):
    return data["what_if"]["tables"][_last(data)["problem"]["trips"]]


@pytest.mark.parametrize(
    "change",
    [
        lambda data: _last(data)["problem"]["rules"].update(max_hold=5),
        lambda data: _last(data)["plan"].update(lower_bound=1801.999),
        lambda data: _last(data)["plan"]["duties"].reverse(),
        lambda data: _trips(data)[0]["stops"][0].update(depart=299),
    ],
)
def test_a_scenarios_proof_does_not_outlive_an_edit_in_another_program(path, change):
    edit(path, change)
    opened = read_project(path, pytest.fail)
    assert (opened.scenarios[-1].result.lower_bound, opened.result.status) == (None, "optimal")


@pytest.mark.parametrize(
    "damage",
    [
        lambda entry: entry["problem"]["rules"].update(rule_of_next_year=1),
        lambda entry: entry["problem"].update(cities="gone"),
        lambda entry: entry["plan"].update(duties=[{"driver": "0", "legs": [["0"]]}]),
        lambda entry: entry["plan"].update(duties=3),
        lambda entry: entry.update(day="someday"),
        lambda entry: entry.update(study={"name": "x", "rule": "y"}),
        lambda entry: entry.pop("name"),
    ],
)
def test_a_scenario_that_cannot_be_read_survives_a_save_with_its_tables(project, path, damage):
    before, notices = edit(path, lambda data: damage(data["what_if"]["scenarios"][0]))["what_if"], []
    opened = read_project(path, notices.append)
    assert opened.scenarios[1:] == project.scenarios[1:]
    assert "cannot be read" in notices[0]
    write_project(replace(opened, scenarios=opened.scenarios[:1]), path)
    after, trips = json.loads(path.read_bytes())["what_if"], before["scenarios"][0]["problem"]["trips"]
    assert (after["scenarios"], after["tables"][trips]) == (before["scenarios"][:1], before["tables"][trips])


@pytest.mark.parametrize("section", ["gold", [1], {"scenarios": 3}])
def test_a_section_of_another_shape_is_kept_too(path, section):
    edit(path, lambda data: data.update(what_if=section))
    for _ in range(2):
        write_project(read_project(path, lambda _: None), path)
    assert json.loads(path.read_bytes())["what_if"]["scenarios"] == [section]


def test_the_workbook_has_numbers_as_numbers_names_as_text_and_charts_of_the_sweeps_cells(tmp_path):
    alone = [
        Scenario("=1+1", MEETING, None, proven(MEETING, RELAY)),
        Scenario("Short", MEETING, None, proven(MEETING, plan("0.0"))),
        Scenario("Unsolved", MEETING),
    ]
    sweeps = sweep("A/B: 'x'"), sweep("a?b x", "max_driving", (300, None))
    write_comparisons([compare(alone), *(compare(s, s[0].study) for s in sweeps)], "Day", tmp_path / "c.xlsx")
    book = openpyxl.load_workbook(tmp_path / "c.xlsx")
    assert book.sheetnames == ["Scenarios", "A B x", "a b x (3)"]
    first, nights, _ = book
    assert (first["A4"].value, first["A4"].data_type, first["J4"].value) == ("=1+1", "s", 1802)
    assert (first["A10"].value, first["J10"].value, first["K10"].value) == ("Short", None, "not comparable")
    assert [(nights[f"A{n}"].value, nights[f"J{n}"].value) for n in (4, 5)] == [(0, 1800), (480, 1802)]
    with zipfile.ZipFile(tmp_path / "c.xlsx") as parts:
        assert b"'A B x'!$J$4:$J$5" in parts.read("xl/charts/chart1.xml")
        xml = parts.read("xl/worksheets/sheet2.xml")
    assert xml.index(b"<ignoredErrors") < xml.index(b"<drawing")
