"""The roster in the real window: its table, its days, and what is saved and exported."""

from dataclasses import replace

import pytest
from openpyxl import load_workbook
from PySide6.QtWidgets import QComboBox, QMessageBox

from relay_planner.rules.violations import Breach
from relay_planner.storage.project import Project
from tests.ui.user import held_once
from tests.ui.week.rosterer import PLANS, SHUTTLE, Rosterer, draft

Button = QMessageBox.StandardButton
OUT, BACK = "16:40–21:40", "10:00–15:00"


def broken(she):
    return [(violation.rule, violation.driver) for violation in she.document.result.report.violations]


def test_it_has_drivers_by_days_with_their_hours_and_nights(she):
    assert she.rows() == [
        ["10:00", "1", OUT, BACK, ""],
        ["10:00", "1", "", OUT, BACK],
        ["10:00", "1", BACK, "Weekly rest", OUT],
    ]
    she.click(she.week.view.search)
    she.type("2")
    assert she.rows() == [["10:00", "1", BACK, "Weekly rest", OUT]]
    assert she.week.view.title.text().endswith("1 of 3 drivers")
    she.press("Backspace")


def test_a_day_opens_in_the_chart_and_the_keys_turn_the_days(she):
    she.open_day(1)
    assert she.workspace.views.currentWidget() is she.workspace.chart
    assert she.workspace.chart.frame.rows.report is she.document.roster.report.days[1].report
    assert she.week.day_strip.date.text() == "Tue 5 Jan 2027" and she.workspace.panels.isVisible()
    she.press("Alt+Right", "Alt+Right")
    assert she.document.result.plan == PLANS[2]
    assert not she.window.replanning.action.isEnabled()
    she.press("Ctrl+9")
    assert (she.document.open_day, she.document.result, she.document.unsaved) == (None, None, False)
    assert she.workspace.panels.isHidden()
    she.press("Left", "Return")
    assert she.document.open_day == 0


def test_an_edit_is_checked_against_the_days_after_and_can_be_undone_from_another_day(she):
    she.open_day(0)
    she.drag(1150, "0", "1")
    assert sorted(broken(she)) == [(Breach.WRONG_CITY, "0"), (Breach.WRONG_CITY, "1")]
    assert all("On Tue 5 Jan: " in line for line in she.problems()) and len(she.problems()) == 2
    assert she.week.day_strip.about.text() == "Day 1 of 3 of the roster · 2 violations on later days"
    she.press("Alt+Right", "Ctrl+Z")
    assert (she.document.open_day, she.plans, broken(she)) == (0, PLANS, [])
    she.press("Ctrl+Y")
    she.click(she.week.day_strip.later)
    she.wait_for_roster()
    report = she.document.roster.report
    assert report.legal and not report.uncovered and she.rows()[1][2] == OUT
    assert she.problem == SHUTTLE


def test_an_edit_is_checked_against_the_day_before(she):
    """The timetable starts driver 2 in B, but Monday has taken him home."""
    she.open_day(2)
    she.drag(750, "1", "2")
    assert broken(she) == [(Breach.WRONG_CITY, "2"), (Breach.MAX_OVERTIME, "2")]
    she.press("Ctrl+9")
    assert she.week.view.totals.text().startswith("2 violations")


def test_solving_an_open_day_changes_only_that_day(she):
    she.open_day(2)
    she.drag(750, "1", "2")
    she.solve()
    assert she.document.roster.report.legal and she.plans[:2] == PLANS[:2] and she.document.stored is None


def test_a_day_can_become_the_working_day(she):
    she.open_day(1)
    she.choose(she.week.menu, she.week.take)
    assert (she.document.open_day, she.document.result.plan, she.document.out_of_date) == (
        None,
        PLANS[1],
        False,
    )
    assert she.problem.drivers[0].starts_at == "B" and she.window.replanning.action.isEnabled()
    she.press("Ctrl+Z")
    assert (she.document.open_day, she.problem) == (1, SHUTTLE)


def test_the_roster_reopens_with_its_edits_its_pins_and_its_open_day(she, tmp_path):
    she.open_day(0)
    she.drag(1150, "0", "1")
    she.window.manual_edits.pin_all.trigger()
    saved, violations = she.document.roster, broken(she)
    assert saved.pins[0]
    with she.answering(tmp_path / "week.json"):
        she.press("Ctrl+S")
    she.press("Ctrl+N")
    assert she.document.roster is None
    with she.answering(tmp_path / "week.json"):
        she.press("Ctrl+O")
    assert (she.document.roster, she.document.open_day, broken(she)) == (saved, 0, violations)
    assert she.workspace.views.currentWidget() is she.workspace.chart and not she.document.unsaved


def test_it_exports_to_excel_and_to_each_driver(she, tmp_path):
    exports, menu = she.week.exports, she.week.view.export.menu()
    for action, path in (
        (exports.workbook, tmp_path / "r.xlsx"),
        (exports.pdfs, tmp_path),
        (exports.calendars, tmp_path),
    ):
        with she.answering(path):
            she.choose(menu, action)
    assert load_workbook(tmp_path / "r.xlsx")["Roster"]["C5"].value.startswith(OUT)
    assert (tmp_path / "driver-2.pdf").read_bytes().startswith(b"%PDF")
    assert b"DTSTART:20270104T164000" in (tmp_path / "driver-0.ics").read_bytes()
    (tmp_path / "driver-0.ics").write_text("mine")
    with she.answering(tmp_path, Button.Cancel) as texts:
        she.choose(menu, exports.calendars)
    assert "the files of 3 drivers" in texts[0] and (tmp_path / "driver-0.ics").read_text() == "mine"


def test_in_portuguese(portuguese, start_window, qtbot):
    she = Rosterer(qtbot, start_window().window)
    she.load_roster()
    assert she.week.view.title.text() == "seg, 4 jan a qua, 6 jan 2027 · 3 motoristas"
    assert she.week.view.totals.text().startswith("Sem violações · todos os trechos cobertos · 3 pernoites")
    qtbot.keyClicks(she.window.controls.effort, "P")
    assert she.window.controls.effort.currentText() == "Provar"
    assert start_window().window.controls.effort.currentData() == "Prove"


def test_print_takes_the_roster_or_the_day_whichever_is_in_front(she):
    offered = []

    def look(preview):
        offered.append([box.currentText() for box in preview.findChildren(QComboBox)])
        preview.reject()

    with she.answering(look):
        she.press("Ctrl+P")
    she.open_day(1)
    with she.answering(look):
        she.press("Ctrl+P")
    assert offered == [["Roster", "All drivers"], ["Duty cards", "All drivers"]]


def test_pins_of_an_open_day_add_up_outlive_a_drag_and_can_be_taken_off(she):
    she.open_day(0)
    tool = she.window.manual_edits
    for driver in "02":
        tool.editor.pick(driver, None)
        tool.pin_duty.trigger()
    assert [pin.driver for pin in she.document.pins] == ["0", "2"]
    she.drag(1150, "0", "1")
    assert "2" in [pin.driver for pin in she.document.pins]
    tool.editor.pick("2", None)
    tool.unpin.trigger()
    assert "2" not in [pin.driver for pin in she.document.pins] and she.problem == SHUTTLE


@pytest.mark.parametrize(
    ("answer", "left"),
    [
        (Button.Yes, ["driver-0.ics", "driver-1.ics", "driver-2.ics", "driver-9.ics.old"]),
        (Button.No, ["driver-0.ics", "driver-1.ics", "driver-2.ics", "driver-9.ics"]),
        (Button.Cancel, ["driver-9.ics"]),
    ],
)
def test_the_file_of_a_driver_who_has_left_is_set_aside_if_she_agrees(she, tmp_path, answer, left):
    for name in ("driver-9.ics", "driver-0.pdf"):
        (tmp_path / name).write_text("last week")
    with she.answering(tmp_path, answer) as texts:
        she.week.exports.calendars.trigger()
    assert "1 file that is not of a driver in this roster: driver-9.ics." in texts[0]
    assert sorted(path.name for path in tmp_path.iterdir()) == sorted([*left, "driver-0.pdf"])


def test_files_that_are_in_use_can_be_tried_again(she, tmp_path, monkeypatch):
    book, calendar = tmp_path / "r.xlsx", tmp_path / "driver-1.ics"
    with held_once(monkeypatch, book), she.answering(book, Button.Retry):
        she.week.exports.workbook.trigger()
    with held_once(monkeypatch, calendar), she.answering(tmp_path, Button.Yes, Button.Retry):
        she.week.exports.calendars.trigger()
    assert "Roster" in load_workbook(book) and b"DTSTART" in calendar.read_bytes()


def test_a_study_is_of_the_working_day_though_another_is_open(she):
    trips = tuple(replace(trip, days=frozenset({"mon", "tue", "wed"})) for trip in SHUTTLE.trips)
    timetable = replace(SHUTTLE, trips=trips)
    she.document.load(Project(timetable, roster=draft(timetable)), None)
    she.document.choose_day("sun")
    she.week.open_day(0)
    she.window.scenarios.open()
    commands = she.window.scenarios.window.commands
    with she.qtbot.waitSignal(commands.remarked) as told:
        commands.savings()
    she.window.shut_down()
    assert (told.args, she.document.scenarios) == (["The working day has no trips yet."], ())
