"""The start page and the File menu, through their real dialogs."""

import json
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QMessageBox, QPushButton

from relay_planner import check, load, load_plan, save
from relay_planner.samples import SAMPLES
from relay_planner.solver.result import Result
from tests.support import plan, problem
from tests.ui.charts.plans import segments
from tests.ui.user import THERE_AND_BACK

Button = QMessageBox.StandardButton
DAY = problem(["A 300, B 400", "B 450, A 550"], "A")
PLAN = plan("0.0 1.0")
SOLVED = Result(problem=DAY, plan=PLAN, report=check(DAY, PLAN))


def start_button(user, name):
    buttons = user.window.start_page.findChildren(QPushButton)
    return next(button for button in buttons if name in (button.accessibleName(), button.text()))


@pytest.mark.parametrize("sample", [SAMPLES[0], SAMPLES[-1]], ids=lambda sample: sample.title)
def test_a_sample_opens_as_a_copy(user, tmp_path, sample):
    user.click(start_button(user, sample.title))
    assert user.workspace.isVisible()
    assert (user.problem, user.document.unsaved) == (replace(load(sample.path), name=sample.title), False)
    with user.answering(tmp_path / "mine"):
        user.press("Ctrl+S")
    assert load(tmp_path / "mine.json") == user.problem


def test_the_start_page_ignores_keys_that_need_a_project(user):
    with user.answering():
        user.press("Ctrl+S", "F5", "Ctrl+E")
    assert user.window.start_page.isVisible()
    assert user.workspace.notices.isHidden()


def test_the_next_run_remembers_the_layout_and_offers_the_project_with_its_plan(start_window, tmp_path):
    user = start_window()
    user.load(DAY, SOLVED)
    user.workspace.setSizes([600, 700])
    sizes = user.workspace.sizes()
    with user.answering(tmp_path / "Week 3.1"):
        user.press("Ctrl+S")
    assert user.window.close()

    user = start_window()
    user.click(start_button(user, "Week 3.1.json"))
    assert (user.problem, user.document.result.plan, user.document.out_of_date) == (DAY, PLAN, False)
    user.qtbot.waitUntil(lambda: user.workspace.sizes()[0] == pytest.approx(sizes[0], abs=5))


def test_save_includes_a_half_typed_cell_and_unreadable_text(typist, tmp_path):
    typist.type("1\tA\tnoon")
    assert typist.window.isWindowModified()
    with typist.answering(tmp_path / "day.json"):
        typist.press("Ctrl+S")
    assert not typist.window.isWindowModified()
    typist.press("Ctrl+N")
    with typist.answering(tmp_path / "day.json"):
        typist.press("Ctrl+O")
    assert any("“noon” is not a time" in line for line in typist.problems())


@pytest.mark.parametrize("key", ["Ctrl+N", "Ctrl+Q"])
def test_unsaved_work_goes_only_with_consent(user, tmp_path, key):
    user.load(replace(DAY, name="<b>Day"))
    user.type("X")
    with user.answering(Button.Cancel) as texts:
        user.press(key)
    assert "“<b>Day”" in texts[0]
    assert user.window.isVisible() and user.problem.trips[0].id == "X"
    with user.answering(Button.Save, tmp_path / "kept.json"):
        user.press(key)
    assert load(tmp_path / "kept.json").trips[0].id == "X"
    assert not (user.window.isVisible() and user.problem.trips)


def test_a_save_that_fails_keeps_the_window_open(typist, tmp_path):
    typist.type(THERE_AND_BACK)
    (tmp_path / "file").touch()
    typist.document.path = tmp_path / "file" / "day.json"
    with typist.answering(Button.Save, Button.Ok) as texts:
        assert not typist.window.close()
    assert "cannot be written" in texts[1]
    assert typist.document.unsaved


@pytest.mark.parametrize(("key", "name"), [("Ctrl+O", "bad.json"), ("Ctrl+I", "bad.xlsx")])
def test_a_damaged_file_is_named_and_leaves_the_project_alone(user, tmp_path, key, name):
    user.load(DAY)
    (tmp_path / name).write_text("{ not what it claims")
    with user.answering(tmp_path / name, Button.Ok) as texts:
        user.press(key)
    assert name in texts[0]
    assert user.problem == DAY


def test_the_timetable_goes_out_to_excel_and_comes_back_as_one_undo_step(user, tmp_path):
    user.load(replace(DAY, name="Day"))
    with user.answering(tmp_path / "day.xlsx"):
        user.window.commands.export_timetable.trigger()
    other = problem(["X 1, Y 2"], "X")
    user.load(other)
    with user.answering(tmp_path / "day.xlsx", lambda dialog: user.click(dialog.go)):
        user.press("Ctrl+I")
    assert user.problem == replace(DAY, name="Day")
    user.press("Ctrl+Z")
    assert user.problem == other


def test_the_template_imports_as_an_empty_timetable_that_is_never_saved_over(user, tmp_path):
    with user.answering(tmp_path / "empty", tmp_path / "empty.xlsx"):
        user.click(start_button(user, "Empty Excel template…"))
        user.click(start_button(user, "Import…"))
    assert user.workspace.isVisible()
    assert (user.problem.trips, user.document.path) == ((), None)


@pytest.mark.parametrize(("suffix", "mark"), [("png", b"PNG"), ("svg", b"<svg"), ("pdf", b"%PDF")])
def test_the_chart_exports(user, tmp_path, suffix, mark):
    user.load(DAY, SOLVED)
    with user.answering(tmp_path / f"chart.{suffix}"):
        user.window.commands.export_chart.trigger()
    assert mark in (tmp_path / f"chart.{suffix}").read_bytes()[:400]


def test_a_plan_is_out_of_date_after_an_edit_and_asks_before_it_is_exported(user, tmp_path):
    user.load(DAY, SOLVED)
    user.type("X\n")
    assert user.workspace.totals.verdict.text().startswith("Out of date")
    user.qtbot.waitUntil(lambda: user.document.is_checked)
    assert segments(user.workspace.chart)
    with user.answering(Button.Cancel, Button.Yes, tmp_path / "plan.json"):
        user.window.commands.export_plan.trigger()
        user.window.commands.export_plan.trigger()
    assert load_plan(tmp_path / "plan.json") == user.document.result.plan
    user.press("Ctrl+Z")
    assert not user.workspace.totals.verdict.text().startswith("Out of date")


def test_an_export_never_replaces_the_open_project(user, tmp_path):
    user.load(DAY, SOLVED)
    with user.answering(tmp_path / "day.json", tmp_path / "day.json", Button.Ok):
        user.window.commands.save.trigger()
        user.window.commands.export_plan.trigger()
    assert load(tmp_path / "day.json") == DAY


def test_what_was_assumed_in_reading_is_shown(user, tmp_path):
    path = tmp_path / "day.json"
    save(DAY, path)
    path.write_text(json.dumps(json.loads(path.read_text()) | {"plan": {"duties": 3}}))
    user.window.projects.open(path)
    assert user.workspace.notices.isVisible()
    assert "its saved plan cannot be shown" in user.workspace.notices.label.text()


@pytest.mark.parametrize(
    ("command", "name", "mark"),
    [
        ("export_cards", "a.pdf", b"%PDF"),
        ("export_relays", "a.pdf", b"%PDF"),
        ("export_tods", "a.txt", b"run_id"),
    ],
)
def test_handouts_and_runs_export_once_there_is_a_plan(user, tmp_path, command, name, mark):
    action = getattr(user.window.commands, command)
    user.load(DAY)
    assert not action.isEnabled()
    user.load(DAY, SOLVED)
    with user.answering(tmp_path / name):
        action.trigger()
    assert mark in (tmp_path / name).read_bytes()[:400]


def test_print_opens_the_preview(user):
    def close(dialog):
        assert dialog.windowTitle() == "Print preview"
        dialog.reject()

    user.load(DAY, SOLVED)
    with user.answering(close):
        user.press("Ctrl+P")
