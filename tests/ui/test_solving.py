"""Solving from the window, with the real solver in its real process."""

import random
import subprocess
import sys
import time
from dataclasses import replace

import openpyxl
import psutil
import pytest
from PySide6.QtWidgets import QApplication, QMessageBox

from relay_planner.api.saving import save
from relay_planner.checking.report import Activity
from relay_planner.samples import SAMPLES
from relay_planner.solver.result import Progress, StoppedBy
from relay_planner.ui.solving.request import QUICK, Request
from tests.support import ROOT, plan, problem
from tests.ui.charts.plans import result_of, segments
from tests.ui.user import SOLVE_MS, THERE_AND_BACK

Button = QMessageBox.StandardButton
SMALL = problem(["A 300, B 400", "B 450, A 550"], "A")


def hard_day():
    """Far more than can be proven while a test waits."""
    dice, trips = random.Random(1), []
    for _ in range(400):
        clock, stops = dice.randrange(240, 1200), []
        for city in dice.sample("ABCDEFGH", 4):
            stops.append(f"{city} {clock}")
            clock += dice.randrange(50, 130)
        trips.append(", ".join(stops))
    return problem(trips, "ABCDEFGH" * 50)


def solver_processes():
    return [child for child in psutil.Process().children() if "solver.worker" in " ".join(child.cmdline())]


@pytest.fixture
def solving(user, qtbot):
    """In mid-solve, with a live plan on the chart."""
    user.load(hard_day())
    user.window.controls.effort.setCurrentText("Prove")
    user.press("F5")
    qtbot.waitUntil(lambda: user.document.result is not None, timeout=SOLVE_MS)
    assert user.window.day_solver.running and segments(user.workspace.chart)
    return user


def test_a_day_from_typing_to_the_workbook(typist, tmp_path):
    typist.type(THERE_AND_BACK)
    typist.press("Ctrl+2")
    # Solve is clicked with the last cell still open.
    typist.type("007\tcu\t=1+1")
    typist.solve()
    drawn = [(s.driver, s.activity, s.start, s.end, s.trip) for s in segments(typist.workspace.chart)]
    assert drawn == [
        ("007", Activity.DRIVE, 330, 570, "101"),
        ("007", Activity.WAIT, 570, 600, None),
        ("007", Activity.DRIVE, 600, 840, "102"),
    ]
    assert typist.workspace.totals.verdict.text() == "Proven the best possible plan"

    with typist.answering(tmp_path / "schedule"):
        typist.press("Ctrl+E")
    book = openpyxl.load_workbook(tmp_path / "schedule.xlsx")
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row]
    # 900 for the driver, and 30 minutes of overtime at 1.8.
    assert {954, "101", "102"} <= {cell.value for cell in cells}
    assert {cell.data_type for cell in cells if "=1+1" in str(cell.value)} == {"s"}

    typist.press("Ctrl+Z")
    assert segments(typist.workspace.chart) == []


@pytest.mark.parametrize(
    ("day", "words", "page"),
    [
        (problem([], "A"), "Add some trips", "Trips"),
        (replace(SMALL, drivers=SMALL.drivers * 2), "Put 1 problem right", "Drivers"),
    ],
)
def test_solve_says_what_is_missing_and_goes_there(user, day, words, page):
    user.load(day)
    user.press("Ctrl+4", "F5")
    assert not user.window.day_solver.running
    assert words in user.workspace.notices.label.text()
    assert user.editors.page.title == page
    user.type("9\n")
    assert user.workspace.notices.isHidden()


def test_only_the_chosen_day_is_planned_and_the_project_reopens_on_it(user, qtbot, tmp_path):
    day = problem(["A 300, B 400", "B 450, A 550", "C 100, A 200"], "A")
    user.load(replace(day, trips=(day.trips[0], replace(day.trips[1], days=("sun",)), day.trips[2])))
    qtbot.keyClicks(user.window.controls.day, "Mon")
    user.solve()
    assert {segment.trip for segment in segments(user.workspace.chart)} == {"0", "2"}

    with user.answering(tmp_path / "day.json"):
        user.press("Ctrl+S")
    user.press("Ctrl+N")
    user.window.projects.open(tmp_path / "day.json")
    assert (user.window.controls.day.currentText(), user.document.out_of_date) == ("Monday", False)


def test_an_uncovered_leg_is_a_problem_that_leads_to_the_chart(user):
    user.load(problem(["A 300, B 400", "C 100, A 500"], "A"))
    user.solve()
    assert user.problems()[0].startswith("Trip “1”, 01:40 C → A: No driver.")
    user.click_cell(user.workspace.problems.list, 0, 0)
    assert (user.workspace.selection.trip, user.workspace.selection.leg) == ("1", 0)


def test_an_engine_that_refuses_says_why(user):
    user.load(replace(SMALL, rules=replace(SMALL.rules, max_driving=300)))
    user.window.controls.engine.actions()[1].trigger()
    user.solve()
    assert "max_driving" in user.workspace.notices.label.text()
    assert user.document.result is None
    assert user.window.controls.solve.isEnabled()


def test_stop_takes_under_a_second_and_keeps_the_best_plan(solving, qtbot):
    solving.type("edited meanwhile\n")
    began = time.monotonic()
    with qtbot.waitSignal(solving.window.day_solver.finished):
        solving.click(solving.window.controls.button)
    assert time.monotonic() - began < 1
    assert solving.document.result.stopped_by is StoppedBy.USER
    assert solving.document.result.plan.duties and solving.document.out_of_date
    assert solver_processes() == []


def test_stopping_at_once_does_not_cost_the_earlier_plan(user, qtbot):
    user.load(SMALL)
    user.solve()
    earlier = user.document.result
    with qtbot.waitSignal(user.window.day_solver.finished):
        user.press("F5", "Shift+F5")
    assert user.document.result.plan == earlier.plan


def test_a_hurried_solve_does_not_replace_a_better_plan(user, qtbot):
    user.window.projects.open(SAMPLES[0].path, as_copy=True)
    user.solve()
    earlier = user.document.result
    with qtbot.waitSignal(user.window.day_solver.finished):
        user.window.day_solver.start(Request(replace(QUICK, seconds=0), "auto", "auto"))
    assert user.document.result is earlier
    assert "earlier plan" in user.window.controls.status.text()


def test_the_window_survives_its_solver_being_killed(solving, qtbot):
    [process] = solver_processes()
    with qtbot.waitSignal(solving.window.day_solver.finished):
        process.kill()
    assert "stopped unexpectedly" in solving.workspace.notices.label.text()
    assert solving.document.kept.plan.duties
    solving.load(SMALL)
    solving.solve()
    assert solving.document.result.cost == 900


def test_another_project_ends_the_solve_and_gets_none_of_its_plans(solving):
    with solving.answering(Button.Cancel):
        solving.press("Ctrl+N")
    assert solving.window.day_solver.running
    with solving.answering(Button.Discard):
        solving.press("Ctrl+N")
    assert solver_processes() == []
    QApplication.processEvents()
    assert (solving.document.result, solving.document.unsaved) == (None, False)


#: Runs the program, solves, names its child processes at the first plan, and closes without saving.
_CLOSE_MID_SOLVE = """
import sys, psutil
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication, QMessageBox
from relay_planner.cli import main
from relay_planner.ui.window import MainWindow

def act():
    window = next(w for w in app.topLevelWidgets() if isinstance(w, MainWindow))
    if not hasattr(window, "day_solver"):
        return
    if isinstance(box := app.activeModalWidget(), QMessageBox):
        box.button(QMessageBox.StandardButton.Discard).click()
    elif window.day_solver.running and window.document.result:
        print(*(child.pid for child in psutil.Process().children()))
        QTimer.singleShot(0, window.close)
    elif window.document.problem.trips and window.isVisible():
        window.controls.solve.trigger()

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[2])
app = QApplication([])
timer = QTimer(interval=50)
timer.timeout.connect(act)
timer.start()
sys.exit(main(sys.argv[1:2]))
"""


def test_closing_in_mid_solve_exits_cleanly_and_leaves_no_process(tmp_path):
    save(hard_day(), tmp_path / "day.json")
    run = subprocess.run(
        [sys.executable, "-c", _CLOSE_MID_SOLVE, str(tmp_path / "day.json"), str(tmp_path)],
        cwd=ROOT,
        capture_output=True,
        text=True,
        timeout=SOLVE_MS / 1000,
    )
    assert run.returncode == 0, run.stderr
    assert "Traceback" not in run.stderr and "QThread" not in run.stderr
    children = [int(pid) for pid in run.stdout.split()]
    assert children and not any(map(psutil.pid_exists, children))


@pytest.mark.parametrize(("share", "words"), [(0.9, "within 10% of the best possible · "), (1e-9, "")])
def test_progress_gives_the_gap_only_once_it_says_something(user, share, words):
    best = result_of(SMALL, plan("0.0 1.0"))
    user.load(SMALL)
    user.window.day_solver.progressed.emit(
        Progress(1, "Looking", replace(best, lower_bound=best.cost * share))
    )
    assert user.window.controls.status.text() == f"1 s · {words}Looking"
