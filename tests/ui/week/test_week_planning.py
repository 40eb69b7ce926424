"""Plan the week, Next day and Next week, in the real window."""

import datetime as dt
from dataclasses import replace

from PySide6.QtWidgets import QMessageBox

from relay_planner.checking.checker import check
from relay_planner.solver import calls
from relay_planner.solver.result import Result, SolverError
from relay_planner.values.records import Driver
from tests.solver import in_process
from tests.support import plan
from tests.ui.week.rosterer import MONDAY, PLANS, SHUTTLE

DATED = replace(SHUTTLE, date=MONDAY)


def solved(timetable, duties=PLANS[0]):
    day = timetable.on_day("mon") if timetable.date else timetable
    return Result(problem=day, plan=duties, report=check(day, duties))


def test_a_planned_week_is_shown_and_is_one_undo_step(she):
    she.load(SHUTTLE)
    assert not she.week.next_week.isEnabled()
    with she.typing("2027-01-04\t\t", "2\n"):
        she.press("Ctrl+Shift+W")
    she.wait_for_roster()
    assert she.workspace.views.currentWidget() is she.week.view
    assert she.week.view.title.text() == "Mon 4 Jan to Tue 5 Jan 2027 · 3 drivers"
    assert she.week.view.totals.text().startswith("No violations · every leg covered · 2 nights away")
    assert she.problem == SHUTTLE and she.document.unsaved
    she.press("Ctrl+Z")
    assert she.document.roster is None and she.workspace.views.indexOf(she.week.view) < 0


def test_stop_keeps_the_roster_as_far_as_it_has_got(she, qtbot, monkeypatch):
    def slow(*arguments, on_state, stop, seconds):
        def pause(state):
            on_state(state)
            if state.activity == "Repairing the roster":
                stop.wait(60)

        return in_process.search(*arguments, seconds=seconds, on_state=pause, stop=stop)

    monkeypatch.setattr(calls, "search", slow)
    with she.typing("\t\t", "14\n"):
        she.press("Ctrl+Shift+W")
    strip = she.week.planning
    qtbot.waitUntil(lambda: "Repairing the roster" in strip.status.text(), timeout=60_000)
    assert (strip.isVisible(), she.week.plan.isEnabled()) == (True, False)
    she.click(strip.stop)
    she.wait_for_roster()
    assert len(she.plans) == 14 and she.plans[-1].duties and she.document.roster.report.legal
    assert "as far as it had got" in she.notice and strip.isHidden()


def test_a_failed_solver_leaves_the_roster(she, monkeypatch):
    def failing(*_, **__):
        raise SolverError("Out of memory.")

    monkeypatch.setattr(calls, "search", failing)
    with she.typing("\n"):
        she.press("Ctrl+Shift+W")
    she.wait_for_roster()
    assert she.notice == "The week was not planned. Out of memory." and she.plans == PLANS


def test_a_misread_date_does_not_start_the_planning(she):
    def answer(dialog):
        dialog.activateWindow()
        she.qtbot.waitUntil(dialog.isActiveWindow)
        she.press("Ctrl+A")
        she.type("soon\n")
        she.press("Esc")

    with she.answering(answer):
        she.press("Ctrl+Shift+W")
    assert not she.week.planning.job.running and not she.document.unsaved


def test_next_day_asks_the_date_once_and_carries_the_drivers(she):
    she.load(SHUTTLE)
    she.press("Ctrl+Shift+N")
    assert she.notice.startswith("Solve this day first.")
    she.load(SHUTTLE, before := solved(SHUTTLE))
    with she.typing("2027-01-04\n"):
        she.press("Ctrl+Shift+N")
    sleeper = she.problem.drivers[0]
    assert (sleeper.starts_at, sleeper.available_from, sleeper.nights_away) == ("B", 1300 + 660 - 1440, 1)
    assert she.window.controls.day.currentText() == "Tue 5 Jan 2027" and she.document.result is None
    she.solve()
    assert not she.document.result.report.uncovered
    she.press("Ctrl+Shift+N")
    assert she.problem.date == dt.date(2027, 1, 6)
    she.press("Ctrl+Z", "Ctrl+Z", "Ctrl+Z")
    assert (she.problem, she.document.result, she.document.day) == (SHUTTLE, before, None)


def test_next_day_from_a_broken_plan_asks_first(she):
    she.load(DATED, solved(DATED, plan("1.0")))
    with she.answering(QMessageBox.StandardButton.Cancel) as texts:
        she.press("Ctrl+Shift+N")
    assert "breaks the rules" in texts[0] and she.problem == DATED


def test_next_week_carries_the_counters_into_the_next_roster(she):
    she.choose(she.window.commands.plan_menu, she.week.next_week)
    assert she.problem.date == dt.date(2027, 1, 7)
    assert [(d.starts_at, [e.days_ago for e in d.earlier]) for d in she.problem.drivers] == [
        ("A", [3, 2]),
        ("A", [2, 1]),
        ("B", [3, 1]),
    ]
    assert not she.week.next_week.isEnabled()
    with she.typing("\n"):
        she.press("Ctrl+Shift+W")
    she.wait_for_roster()
    report = she.document.roster.report
    assert report.roster.start == dt.date(2027, 1, 7) and report.legal and not report.uncovered


def test_an_edited_timetable_outdates_the_roster_until_it_is_updated(she):
    drivers = (*SHUTTLE.drivers[:2], Driver("2", "A", starts_at="B", days_off=("wed",)))
    she.document.edit("edit", replace(SHUTTLE, drivers=drivers))
    assert she.week.stale_strip.isVisible() and she.document.roster.report.legal
    she.click(she.week.stale_strip.buttons[0])
    assert she.week.stale_strip.isHidden() and she.plans == PLANS
    assert [(date.day, broken.driver) for date, broken in she.document.roster.report.violations] == [(6, "2")]
