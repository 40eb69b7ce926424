import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest

from relay_planner.planning.advice.changes import ShiftTrip
from relay_planner.planning.advice.suggestions import Advice, Suggestion
from relay_planner.ui.advice import suggestions
from tests.planning.advice.solving import by_hand
from tests.support import problem
from tests.ui.user import SOLVE_MS, shown

SHORT = problem(["A 300, B 400", "A 310, B 410", "C 320, E 600, D 1000"], "A", closed="E")
NEAR_MISS = problem(["A 300, B 400", "B 395, A 500"], "AB")


def tabs(user):
    panels = user.workspace.panels
    return [panels.tabText(n) for n in range(panels.count())]


def press_apply(table, row):
    index = table.model().index(row, table.model().columnCount() - 1)
    table.scrollTo(index)
    QTest.mouseClick(table.viewport(), Qt.MouseButton.LeftButton, pos=table.button_area(index).center())


def ask_why(user):
    with user.qtbot.waitSignal(user.window.advice.uncovered.filled, timeout=SOLVE_MS):
        user.window.advice.explain.trigger()
    return user.window.advice.uncovered


@pytest.fixture
def searching(user, monkeypatch):
    """A search of Monday that has confirmed one shift, and goes on until it is stopped."""

    def suggest(day, start, *, on_progress, stop: threading.Event, **_):
        change = ShiftTrip("1", 395, 5)
        found = Suggestion(change, by_hand(change.apply(day), "0.0 1.0"), 0, 1860.0, "1")
        on_progress(advice := Advice(start, (found,), 1, 2))
        stop.wait()
        return advice

    monkeypatch.setattr(suggestions, "suggest", suggest)
    sunday = replace(NEAR_MISS.trips[0], id="s", days=("sun",))
    user.load(replace(NEAR_MISS, trips=(*NEAR_MISS.trips, sunday)), by_hand(NEAR_MISS, "0.0", "1.0"))
    user.window.advice.suggest.trigger()
    panel = user.window.advice.suggestions
    user.qtbot.waitUntil(lambda: bool(panel.table.lines))
    return panel


def test_a_covered_plan_shows_no_advice(user):
    user.load(NEAR_MISS, by_hand(NEAR_MISS, "0.0", "1.0"))
    assert not [tab for tab in tabs(user) if tab.startswith(("Uncovered", "Suggestions"))]
    assert not user.window.advice.explain.isEnabled()


def test_a_click_applies_one_remedy_and_one_undo_takes_it_back(user):
    user.load(SHORT, before := by_hand(SHORT, "0.0"))
    panel = ask_why(user)
    assert shown(panel.table)[0][1:3] == [
        "The only driver who starts the day in A has another duty.",
        "Add a driver in A.",
    ]
    press_apply(panel.table, 0)
    assert [driver.home for driver in user.problem.drivers] == ["A", "A"]
    assert "Uncovered (2)" in tabs(user)
    assert not user.document.out_of_date
    user.press("Ctrl+Z")
    assert (user.problem, user.document.result) == (SHORT, before)


def test_applying_all_covers_every_leg_and_takes_the_tab_away(user):
    user.load(SHORT, by_hand(SHORT, "0.0"))
    user.click(ask_why(user).apply_all)
    report = user.document.result.report
    assert (report.legal, report.uncovered, user.document.out_of_date) == (True, (), False)
    assert user.workspace.panels.indexOf(user.window.advice.uncovered) < 0
    assert user.document.undo_stack.count() == 1


def test_the_list_shares_the_selection_and_enter_applies(user):
    user.load(SHORT, by_hand(SHORT, "0.0"))
    table = ask_why(user).table
    user.click_cell(table, 0, 0)
    assert (user.workspace.selection.trip, user.workspace.selection.leg) == ("1", 0)
    user.workspace.selection.select("2", None, 0)
    user.press("Return")
    assert len(user.problem.trips[2].stops) == 3


def test_the_remedies_of_an_out_of_date_plan_cannot_be_applied(user):
    user.load(SHORT, by_hand(SHORT, "0.0"))
    panel = ask_why(user)
    user.document.edit("delete a trip", edited := replace(SHORT, trips=SHORT.trips[:2]))
    press_apply(panel.table, 0)
    user.click(panel.apply_all)
    assert user.problem == edited
    assert "out of date" in panel.summary.text()


def test_rest_stops_are_added_and_solved_instead(user):
    day = problem(["A 300, B 600"], "A", max_continuous_driving=240)
    user.load(day, by_hand(day))
    panel = ask_why(user)
    with user.qtbot.waitSignal(user.window.day_solver.finished, timeout=SOLVE_MS):
        user.click(panel.rest_stops)
    assert (user.document.result.report.uncovered, user.problem.drivers) == ((), day.drivers)


def test_a_suggestion_comes_with_its_plan_keeps_the_other_days_and_is_one_undo(user, searching):
    whole = user.problem
    press_apply(searching.table, 0)
    assert [trip.stops[0].depart for trip in user.problem.trips] == [300, 400, 300]
    assert (user.document.result.cost, user.document.out_of_date) == (900, False)
    assert not searching.job.running
    user.press("Ctrl+Z")
    assert (user.problem, user.document.result.cost) == (whole, 2760)


def test_suggestions_outlive_a_stop_but_hold_only_for_their_own_problem(user, searching):
    with user.qtbot.waitSignal(searching.job.done):
        user.click(searching.button)
    assert searching.button.text() == "Look again"
    user.document.edit("delete a driver", edited := replace(user.problem, drivers=NEAR_MISS.drivers[:1]))
    press_apply(searching.table, 0)
    assert user.problem == edited
    user.press("Ctrl+Z")
    press_apply(searching.table, 0)
    assert user.document.result.cost == 900


def test_another_project_ends_the_search(user, searching):
    user.load(SHORT)
    assert not searching.job.running
    assert "Suggestions" not in tabs(user)
