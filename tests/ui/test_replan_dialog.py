import datetime
import subprocess
import sys
from dataclasses import replace
from functools import partial

import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from relay_planner import check
from relay_planner.planning.replanning import replan as replanning
from relay_planner.solver.result import Result
from relay_planner.ui.replanning import dialog as dialogs
from relay_planner.ui.solving import day_solver
from tests.solver.in_process import solve_with
from tests.support import plan, problem
from tests.ui.user import SOLVE_MS, shown

Button = QMessageBox.StandardButton
DAY = problem(["A 480, Bé 560", "Bé 600, A 680", "A 700, Bé 780", "Bé 800, A 880"], "AA")
OLD = plan("0.0 1.0 2.0 3.0")


@pytest.fixture
def user(user, monkeypatch):
    monkeypatch.setattr(replanning, "solve_with", solve_with)
    monkeypatch.setattr(dialogs, "replan", partial(replanning.replan, time_limit=60))
    user.load(DAY, Result(problem=DAY, plan=OLD, report=check(DAY, OLD)))
    return user


def start(user, time, **selected):
    user.activate()
    user.workspace.selection.select(**selected)
    user.press("F7")
    dialog = user.window.replanning.dialog
    user.qtbot.waitUntil(dialog.isActiveWindow)
    user.type(time)
    return dialog


def run(user, dialog):
    with user.qtbot.waitSignal(dialog.job.done, timeout=SOLVE_MS):
        user.press("Return")


def replanned(user, time, **selected):
    run(user, start(user, time, **selected))
    user.press("Return")
    user.activate()
    return user.window.replanning.panel


def test_nothing_changes_until_apply_which_is_one_step_with_its_list(user):
    dialog, panels = start(user, "1020", driver="0"), user.workspace.panels
    run(user, dialog)
    assert dialog.review.headline.text().startswith("2 duties changed · cost 1,800.00, was 900.00")
    assert (user.problem, user.document.kept.plan) == (DAY, OLD)
    user.press("Return")
    assert set(user.document.kept.plan.duties) == set(plan("0.0 1.0", "2.0 3.0").duties)
    assert user.problem.drivers[0].available_until == 680 and not user.document.out_of_date
    assert panels.currentWidget() is user.window.replanning.panel
    user.activate()
    user.press("Ctrl+Z")
    assert (user.problem, user.document.kept.plan) == (DAY, OLD)
    assert panels.indexOf(user.window.replanning.panel) < 0


def test_an_error_keeps_what_was_typed_and_further_typing_withdraws_the_outcome(user):
    dialog = start(user, "1020", trip="3")
    user.press("Return")
    assert dialog.error.text().startswith("Event 1: write how many minutes")
    user.type("15")
    run(user, dialog)
    assert dialog.error.isHidden()
    assert "Trip 3 leaves at 13:35 instead of 13:20." in [row[3] for row in shown(dialog.review.table)]
    dialog.rows[0].amount.setFocus()
    user.type("0")
    assert not dialog.apply.isEnabled() and dialog.review.isHidden()


def test_a_trip_is_found_by_any_words_without_accents(user):
    row = start(user, "1020", trip="3").rows[0]
    row.subject.setFocus()
    row.subject.selectAll()
    QTest.keyClicks(row.subject, "be 11:40")
    for key in (Qt.Key.Key_Down, Qt.Key.Key_Return):
        QTest.keyClick(row.subject.completer().popup(), key)
    assert row.subject.text() == "2 · 11:40 A → Bé"


def test_an_edit_counts_as_an_event_and_the_settings_are_remembered(user):
    user.document.edit("delete trips", replace(DAY, trips=DAY.trips[:2]))
    dialog = start(user, "1020", driver="0")
    assert "trip 2, trip 3" in dialog.edits.text()
    dialog.warning.setValue(45)
    run(user, dialog)
    user.press("Return")
    assert user.document.kept.plan == plan("0.0 1.0") and user.problem.drivers == DAY.drivers
    dialog = start(user, "900")
    user.press("Return")
    assert dialog.warning.value() == 45 and "was re-planned at 10:20" in dialog.error.text()


def test_the_list_is_ticked_copied_and_exported_and_the_untold_stay_on_it(user, tmp_path):
    panel = replanned(user, "1020", driver="0")
    table, selection = panel.table, user.workspace.selection
    user.click_cell(table, 1, 2)
    assert selection.driver == "1"
    selection.select(driver="0")
    assert table.currentRow() == 0
    box = table.visualRect(table.model().index(0, 0))
    QTest.mouseClick(
        table.viewport(), Qt.MouseButton.LeftButton, pos=QPoint(box.left() + 9, box.center().y())
    )
    assert "1 of 2 told" in panel.summary.text()
    user.click(panel.copy)
    with user.answering(tmp_path / "calls.txt"):
        user.click(panel.export)
    text = QApplication.clipboard().text()
    assert "Driver 0, by 11:40 (told)" in text
    assert (tmp_path / "calls.txt").read_text(encoding="utf-8") == f"{text}\n"
    replanned(user, "1030")
    assert [row[2] for row in shown(table)] == ["Driver 1"]


def test_a_tick_is_a_step_of_undo_and_reopens_with_the_time_and_the_weekday(user, tmp_path):
    user.document.choose_day("tue")
    panel = replanned(user, "1020", driver="0")
    with user.answering(tmp_path / "day.json"):
        user.press("Ctrl+S")
    user.click_cell(panel.table, 1, 2)
    user.press("Space")
    assert user.document.unsaved and panel.table.currentRow() == 1
    user.press("Ctrl+Z")
    assert "0 of 2 told" in panel.summary.text() and not user.document.unsaved
    user.press("Ctrl+Y", "Ctrl+S", "Ctrl+N")
    assert user.workspace.panels.indexOf(panel) < 0
    user.window.projects.open(tmp_path / "day.json")
    assert (user.document.replanned_at, user.document.day) == (620, "tue")
    assert panel.isVisible() and panel.summary.text() == "Re-planned at 10:20. 1 of 2 told."
    assert panel.table.item(1, 0).checkState() == Qt.CheckState.Checked
    user.document.choose_day("wed")
    assert user.document.replanned_at is None


def test_solve_asks_first_and_the_whole_day_ends_the_re_plan_until_undo(user, monkeypatch):
    replanned(user, "1020", driver="0")
    monkeypatch.setattr(day_solver, "solve", lambda day, **_: replace(user.document.kept, engine="duties"))
    with user.qtbot.assertNotEmitted(user.window.day_solver.started):
        with user.answering(Button.Cancel) as asked:
            user.press("F5")
        assert "re-planned at 10:20" in asked[0] and user.window.replanning.dialog is None
        user.window.replanning.action.triggered.connect(lambda: user.window.replanning.dialog.reject())
        with user.qtbot.waitSignal(user.window.replanning.action.triggered), user.answering(Button.Yes):
            user.press("F5")
    with user.answering(Button.No):
        user.solve()
    assert user.document.calls is None
    user.press("Ctrl+Z")
    assert (user.document.replanned_at, user.document.kept.engine) == (620, "")


def test_another_plan_marks_the_list_and_clear_or_the_next_day_ends_it(user):
    panel, document = replanned(user, "1020", driver="0"), user.document
    document.keep("move", replace(document.kept, plan=OLD))
    assert "The plan has changed since" in panel.summary.text()
    next_day = replace(DAY, date=datetime.date(2027, 1, 5))
    for end in (partial(user.click, panel.clear), partial(document.move_on, "next day", next_day)):
        end()
        assert document.calls is None
        document.undo_stack.undo()
        assert document.replanned_at == 620


def test_after_a_re_plan_no_remedy_is_offered_for_a_leg_that_has_left(user):
    user.load(DAY, Result(problem=DAY, plan=plan("0.0"), report=check(DAY, plan("0.0"))))
    replanned(user, "1020", driver="1")
    advice = user.window.advice
    with user.qtbot.waitSignal(advice.uncovered.filled, timeout=SOLVE_MS):
        advice.explain.trigger()
    assert [row[2] for row in shown(advice.uncovered.table)][:2] == [
        "It is too late for one.",
        "Add a driver in A. That covers 2 legs.",
    ]


def test_the_review_and_the_messages_are_in_portuguese(user, portuguese):
    dialog = start(user, "1020", trip="3")
    dialog.rows[0].amount.setText("15 minutos")
    run(user, dialog)
    assert "custo 900,00, era 900,00" in dialog.review.headline.text()
    assert "A viagem 3 sai às 13:35, e não às 13:20." in [row[3] for row in shown(dialog.review.table)]


def test_opening_the_dialog_loads_no_slow_library():
    code = "import sys, relay_planner.ui.replanning.dialog; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"numpy", "scipy", "numba"} & set(loaded)


def test_the_rows_are_as_high_as_their_words_need_whenever_a_column_changes(user):
    dialog = start(user, "0940", driver="0")
    run(user, dialog)
    table = dialog.review.table
    table.item(0, 3).setText("word " * 60)
    table.resizeRowsToContents()
    before = table.rowHeight(0)
    table.item(0, 2).setText("a long name " * 5)
    user.qtbot.waitUntil(lambda: table.rowHeight(0) > before)
    table.item(0, 2).setText("0")
    user.qtbot.waitUntil(lambda: table.rowHeight(0) <= before)
