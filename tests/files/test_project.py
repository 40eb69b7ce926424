import json
from dataclasses import replace

import pytest

from relay_planner import load, load_plan
from relay_planner.storage.project import Project, read_project, write_project
from relay_planner.values.records import Driver
from tests.support import CASES

#: Written by the first release. Never write it again: users have files like it.
SAVED = CASES / "projects" / "format-1.json"


@pytest.fixture
def saved():
    return read_project(SAVED, pytest.fail)


def reopened(project, tmp_path):
    write_project(project, tmp_path / "project.json")
    return read_project(tmp_path / "project.json", pytest.fail)


def edited(tmp_path, edit):
    data = json.loads(SAVED.read_bytes())
    edit(data)
    (tmp_path / "edited.json").write_text(json.dumps(data))
    return tmp_path / "edited.json"


def test_a_project_of_format_1_opens_with_its_proof(saved):
    assert saved.problem.drivers[0] == Driver("007", "Curitiba", "João", available_from=240)
    assert (saved.result.status, saved.result.stopped_by, saved.result.cost) == ("optimal", "proof", 1802)


def test_a_project_is_also_a_problem_file_and_a_plan_file(saved):
    assert (load(SAVED), load_plan(SAVED)) == (saved.problem, saved.result.plan)


def test_a_project_reopens_exactly(saved, tmp_path):
    assert reopened(saved, tmp_path) == saved


def test_work_in_progress_is_kept_with_its_faults_and_its_old_plan(saved, tmp_path):
    draft = replace(saved.problem, drivers=(Driver("", "Nowhere", unread={"available_from": "dawn"}),))
    assert reopened(Project(draft, saved.result), tmp_path) == Project(draft, saved.result)


def test_a_proof_does_not_outlive_an_edit_in_another_program(tmp_path):
    path = edited(tmp_path, lambda data: data["rules"].update(cost_overnight=0))
    result = read_project(path, pytest.fail).result
    assert (result.status, result.lower_bound, result.cost) == ("feasible", None, 1802)


@pytest.mark.parametrize("plan", ["gold", [], {"duties": 3}, {"duties": [], "problem": {}}])
def test_a_damaged_plan_does_not_cost_the_timetable(saved, tmp_path, plan):
    notices = []
    assert read_project(edited(tmp_path, lambda d: d.update(plan=plan)), notices.append) == Project(
        saved.problem
    )
    assert "its saved plan cannot be shown" in notices[0]
