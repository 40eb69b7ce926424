import threading
from dataclasses import replace

import openpyxl
import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMenu, QMessageBox, QToolButton

from relay_planner.planning.scenarios import solving
from relay_planner.planning.scenarios.scenario import Scenario, working_day
from relay_planner.planning.scenarios.sweep import sweep_study
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.solver.result import StoppedBy
from relay_planner.storage.project import Project, read_project
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Pin, Plan
from tests.planning.scenarios.days import MEETING, RELAY, THROUGH, proven, result, solve_in_process
from tests.support import plan
from tests.ui.user import SOLVE_MS, held_once, shown

COST, PLAN = 9, 10


class WhatIf:
    def __init__(self, user):
        self.user, self.document = user, user.document
        user.load(MEETING, proven(MEETING, RELAY))
        user.press("Ctrl+Shift+I")
        self.window = user.window.scenarios.window

    def press(self, *keys):
        self.window.activateWindow()
        self.user.qtbot.waitUntil(self.window.isActiveWindow)
        self.user.press(*keys)

    def click(self, action):
        self.user.click(next(b for b in self.window.findChildren(QToolButton) if b.defaultAction() is action))

    def study(self, text):
        menus = self.window.findChildren(QMenu)
        menu, action = next((m, a) for m in menus for a in m.actions() if a.text().startswith(text))
        menu.popup(self.window.pos())
        QTest.mouseClick(menu, Qt.MouseButton.LeftButton, pos=menu.actionGeometry(action).center())

    def solving(self):
        return self.user.qtbot.waitSignal(self.window.solver.finished, timeout=SOLVE_MS)

    def column(self, number):
        return [row[number] for row in shown(self.window.table)]

    @property
    def names(self):
        return [scenario.name for scenario in self.document.scenarios]


@pytest.fixture
def what_if(user):
    yield WhatIf(user)
    user.window.shut_down()


def typing(box, text):
    def answer(dialog):
        box(dialog).selectAll()
        QTest.keyClicks(box(dialog), text)
        QTest.keyClick(box(dialog), Qt.Key.Key_Return)

    return answer


def test_the_day_is_kept_renamed_duplicated_and_deleted_and_each_is_undone(what_if):
    with what_if.user.answering(typing(lambda dialog: dialog.name_box, "Winter")):
        what_if.press("Ctrl+K")
    assert what_if.document.scenarios == (Scenario("Winter", MEETING, None, proven(MEETING, RELAY)),)
    with what_if.user.answering(typing(lambda dialog: dialog.name_box, "<b>A & B")):
        what_if.press("F2")
    what_if.press("Ctrl+D", "Up", "Del")
    history = [what_if.names]
    for _ in range(4):
        what_if.press("Ctrl+Z")
        history.append(what_if.names)
    assert history == [["<b>A & B (2)"], ["<b>A & B", "<b>A & B (2)"], ["<b>A & B"], ["Winter"], []]


def test_other_rules_are_solved_compared_and_made_the_working_day_until_undone(what_if):
    document = what_if.document
    with what_if.solving(), what_if.user.answering(typing(lambda d: d.boxes["cost_overnight"], "0")):
        what_if.press("Ctrl+T")
    assert (what_if.names, what_if.column(COST)) == (["Overnight 0"], ["1,802.00", "1,800.00\n−2.00"])
    assert "Overnight: 480 → 0" in what_if.window.details.toPlainText()
    what_if.click(what_if.window.set_base)
    assert what_if.column(COST) == ["1,802.00\n+2.00", "1,800.00"]
    what_if.click(what_if.window.adopt)
    assert (document.problem.rules.cost_overnight, document.result.cost, document.out_of_date) == (
        0,
        1800,
        False,
    )
    what_if.press("Ctrl+Z")
    assert (document.problem, document.result) == (MEETING, proven(MEETING, RELAY))


def test_a_scenario_of_one_weekday_brings_back_that_day_and_the_other_days_trips(what_if):
    week = replace(MEETING, trips=(MEETING.trips[0], replace(MEETING.trips[1], days=("sun",))))
    document, found = what_if.document, proven(week.on_day("mon"), plan("0.0 0.1"))
    document.keep_scenarios("", (Scenario("Monday", week, "mon", found),))
    what_if.user.click_cell(what_if.window.table, 1, 0)
    what_if.click(what_if.window.adopt)
    assert (document.problem, document.day, document.out_of_date) == (week, "mon", False)
    what_if.press("Ctrl+Z")
    assert (document.day, document.out_of_date) == (None, False)


def test_a_scenarios_pins_come_with_it_unchanged(what_if):
    pins = (Pin("0", THROUGH.duties[0].legs, whole=True),)
    stops = MEETING.trips[0].stops
    direct = replace(MEETING.trips[0], stops=(stops[0], stops[2]))
    what_if.user.load(replace(MEETING, trips=(direct,), pins=pins))
    what_if.document.keep_scenarios("", (Scenario("Via B", replace(MEETING, pins=pins)),))
    what_if.user.click_cell(what_if.window.table, 1, 0)
    what_if.click(what_if.window.adopt)
    assert what_if.document.problem == replace(MEETING, pins=pins)


def test_both_studies_run_and_export(what_if, monkeypatch, tmp_path):
    solve_in_process(monkeypatch)
    with what_if.solving():
        what_if.study("What relays")
    assert "save 958.00" in what_if.window.summary.text()
    with what_if.solving(), what_if.user.answering(typing(lambda dialog: dialog.values_box, "0 480")):
        what_if.study("Drivers against")
    assert (what_if.column(4), what_if.window.plot.isVisible()) == (["2", "0\n−2"], True)
    with what_if.user.answering(tmp_path / "out.svg"):
        what_if.press("Ctrl+E")
    assert 'sans-serif"' in (tmp_path / "out.svg").read_text(encoding="utf-8")
    book = tmp_path / "out.xlsx"
    with held_once(monkeypatch, book), what_if.user.answering(book, QMessageBox.StandardButton.Retry):
        what_if.window.export.trigger()
    sheets = openpyxl.load_workbook(tmp_path / "out.xlsx").sheetnames
    assert sheets == ["Drivers against nights at home", "What relays and rides save"]


@pytest.fixture
def waiting(what_if, monkeypatch):
    """A sweep whose first value fails, whose second is solved, and whose third runs until it is stopped."""
    reached = threading.Event()

    def solve(day, stop, **_):
        if day.rules.max_hold == 1:
            raise InputError("The pins contradict the rules.")
        if day.rules.max_hold == 2:
            return proven(day, RELAY)
        reached.set()
        stop.wait()
        return result(day, Plan(), stopped_by=StoppedBy.USER)

    monkeypatch.setattr(solving, "solve", solve)
    with what_if.user.answering(typing(lambda dialog: dialog.values_box, "1..4/1")):
        what_if.study("Holding")
    what_if.user.qtbot.waitUntil(reached.is_set)
    return what_if


def test_the_scheduler_works_on_during_a_study_and_stop_keeps_what_is_solved(waiting):
    assert waiting.column(PLAN) == [
        "Not solved",
        "Proven best",
        "Not solved\nsolving…",
        "Not solved\nwaiting",
    ]
    edited = replace(MEETING, drivers=())
    waiting.document.edit("edit", edited)
    with waiting.solving():
        waiting.user.click(waiting.window.solve_bar.stop)
    assert [bool(scenario.result) for scenario in waiting.document.scenarios] == [False, True, False, False]
    assert waiting.document.problem == edited
    assert "“1 min” was not solved. The pins contradict" in waiting.window.solve_bar.status.text()


def test_saving_during_a_study_saves_the_plans_found_so_far(waiting, tmp_path):
    with waiting.user.answering(tmp_path / "day.json"):
        waiting.press("Ctrl+S")
    saved = read_project(tmp_path / "day.json", pytest.fail).scenarios
    assert [bool(scenario.result) for scenario in saved] == [False, True, False, False]
    assert waiting.window.solver.running


def test_deleting_a_running_study_ends_it(waiting):
    with waiting.solving():
        waiting.press("Del")
    assert (waiting.names, waiting.window.tabs.count()) == ([], 1)


def test_no_plan_of_a_running_study_reaches_the_next_project(waiting):
    twins = waiting.document.scenarios
    waiting.document.load(Project(MEETING, None, twins), None)
    assert (waiting.window.solver.running, waiting.window.solver.scenarios) == (False, twins)


PINNED = replace(
    MEETING, pins=(Pin("0", THROUGH.duties[0].legs, whole=True), Pin("1", RELAY.duties[1].legs[:1]))
)


@pytest.mark.parametrize(
    ("problem", "duties", "state"),
    [
        (PINNED, THROUGH, ("feasible", False)),
        (PINNED, plan("0.0 1.0r 0.1", "0.1"), ("illegal", False)),
        (replace(PINNED, rules=Rules(max_hold=5)), THROUGH, ("feasible", True)),
    ],
    ids=["edited by hand", "illegal", "out of date"],
)
def test_a_project_with_pins_hand_edits_and_scenarios_reopens_exactly(
    start_window, tmp_path, problem, duties, state
):
    user, edited = start_window(), result(PINNED, duties)
    sweep = sweep_study(working_day(MEETING), RULES["max_hold"], [0, 15], "Holds")
    scenarios = (
        Scenario("By hand", PINNED, None, edited),
        replace(sweep[0], result=proven(sweep[0].problem, RELAY)),
        sweep[1],
    )
    user.load(problem)
    user.document.keep("edit", edited)
    user.document.keep_scenarios("keep", scenarios)
    with user.answering(tmp_path / "day.json"):
        user.press("Ctrl+S")
    user.press("Ctrl+N")
    assert user.document.scenarios == ()
    with user.answering(tmp_path / "day.json"):
        user.press("Ctrl+O")
    document = user.document
    assert (document.problem, document.stored, document.scenarios) == (problem, edited, scenarios)
    assert (document.result.status, document.out_of_date, document.unsaved) == (*state, False)
