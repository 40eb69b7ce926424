import datetime as dt
from dataclasses import replace

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QMessageBox

from relay_planner.storage import presets
from relay_planner.values.plan import Pin
from relay_planner.values.records import Driver, EarlierDuty, Leave
from tests.support import plan, problem


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.setattr(presets, "own_folder", lambda: tmp_path / "own")
    return tmp_path / "own"


def choose_brazil(user, day):
    user.load(day)
    page = user.editors.rules
    user.editors.open_page(page)
    page.presets.choice.setFocus()
    user.press("Down")
    return page


def test_a_preset_is_one_undo_step_and_the_bar_follows_the_rules(user):
    day = problem(["A 0, B 100"], "A", max_hold=30)
    page = choose_brazil(user, day)
    rules = user.problem.rules
    assert (page.presets.choice.currentText(), rules.meal_minutes, rules.max_hold) == ("Brazil", 60, 30)
    user.click_cell(page.grid, 2, 1)
    user.type("4:00\n")
    assert page.presets.choice.placeholderText() == "Brazil, changed"
    assert "Most overtime 4:00 (was 2:00)" in page.presets.words.text()
    user.press("Ctrl+Z", "Ctrl+Z")
    assert user.problem == day and not page.presets.notes.isEnabled()


def test_a_company_saves_its_own_preset_reads_its_notes_and_deletes_it(user, folder):
    bar = choose_brazil(user, problem(["A 0, B 100"], "A")).presets

    def name_it(dialog):
        QTest.keyClicks(dialog.name, "eu")
        assert not dialog.go.isEnabled()
        QTest.keyClicks(dialog.name, "ro <b>")
        user.click(dialog.go)

    def read_and_delete(dialog):
        notes = dialog.text.toPlainText()
        assert "euro <b>" in notes and "ADI 5322" in notes and "not certified legal" in notes
        yes = QMessageBox.StandardButton.Yes
        QTimer.singleShot(0, lambda: QApplication.activeModalWidget().button(yes).click())
        user.click(dialog.delete)

    with user.answering(name_it):
        user.click(bar.save)
    assert bar.choice.currentText() == "euro <b>" and (folder / "euro-b.json").exists()
    with user.answering(read_and_delete):
        user.click(bar.notes)
    assert bar.choice.currentText() == "Brazil" and not any(folder.iterdir())


def test_rest_stops_are_offered_while_needed_and_take_one_click(user, qtbot):
    pins = (Pin("0", plan("0.0").duties[0].legs),)
    offer = choose_brazil(user, replace(problem(["A 0, B 300"], "A"), pins=pins)).rest_offer
    qtbot.waitUntil(offer.button.isVisible)
    user.click(offer.button)
    assert [stop.city for stop in user.problem.trips[0].stops] == ["A", "Rest stop 1/2 A–B", "B"]
    assert user.problem.pins[0].legs == plan("0.0 0.1").duties[0].legs
    assert not offer.button.isVisible()
    user.document.undo_stack.undo()
    user.editors.open_page(user.editors.trips)
    assert user.editors.trips.rest_offer.button.isVisible()


def test_days_off_and_leave_are_typed_and_the_rest_of_the_week_is_kept(user):
    driver = Driver("0", "A", earlier=(EarlierDuty(1, 0, 60, 60, 60),), nights_away=2, off=True)
    day = replace(problem(["A 0, B 100"], [driver]), date=dt.date(2027, 1, 4), pins=(Pin("0", (), True),))
    user.load(day)
    user.editors.open_page(user.editors.drivers)
    grid = user.editors.drivers.grid
    user.click_cell(grid, 0, 6)
    user.type("Sunday, sat\t25/01/2027 - 05/02/2027\n")
    leave = (Leave(dt.date(2027, 1, 25), dt.date(2027, 2, 5)),)
    assert user.problem == replace(day, drivers=(replace(driver, days_off=("sun", "sat"), leave=leave),))
    user.click_cell(grid, 0, 7)
    user.type("soon\n")
    assert "“soon” is not a list of dates" in user.problems()[0]
    grid.rows.duplicate([0])
    copy = user.problem.drivers[1]
    assert (copy.days_off, copy.earlier, copy.nights_away) == (("sun", "sat"), (), 0)
