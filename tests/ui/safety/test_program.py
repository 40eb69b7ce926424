"""The start, the change of language, and errors that nothing expected."""

import subprocess
import sys
import threading

from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QDialogButtonBox, QDoubleSpinBox, QMessageBox

from relay_planner.solver.result import Progress
from relay_planner.ui.errors import log_path
from relay_planner.ui.jobs import Job
from relay_planner.ui.project_files.recovery import recovery_folder
from relay_planner.ui.solving import day_solver
from tests.files.test_released import EVERYTHING
from tests.planning.scenarios.days import MEETING, RELAY, result
from tests.support import ROOT
from tests.ui.user import User

_START = """
import sys
from PySide6.QtCore import QSettings
from relay_planner.cli import main
from relay_planner.ui.window import MainWindow

def report(window):
    print(window.has_painted and window.start_page.isVisible(), *sys.modules)
    sys.exit()

QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, sys.argv[1])
MainWindow.complete = report
main([])
"""


def test_the_start_page_shows_before_any_heavy_library_is_loaded(tmp_path):
    run = subprocess.run([sys.executable, "-c", _START, tmp_path], cwd=ROOT, capture_output=True, text=True)
    assert run.stdout.startswith("True "), run.stderr
    heavy = {"numpy", "pandas", "pyqtgraph", "scipy", "openpyxl", "numba", "pydantic", "rich", "highspy"}
    assert not heavy & set(run.stdout.split())


def switch(program, qtbot, name):
    old = program.window
    next(action for action in old.commands.language_menu.actions() if action.text() == name).trigger()
    qtbot.waitUntil(lambda: program.window is not old)
    return User(qtbot, program.window)


def titles(menu):
    return [action.text() for action in menu.actions() if action.text()]


def test_a_change_of_language_keeps_the_project_and_is_remembered(start_program, qtbot):
    program, user = start_program()
    program.open_first(EVERYTHING)
    user.activate()
    user.type("half typed")
    before = user.window.projects.state()
    user = switch(program, qtbot, "Português (Brasil)")
    after = user.window.projects.state()
    assert (after.path, after.unsaved, user.problem.trips[0].id) == (EVERYTHING, True, "half typed")
    for part in ("result", "scenarios", "roster", "open_day", "calls"):
        assert getattr(after.project, part) == getattr(before.project, part) is not None
    assert titles(user.window.menuBar())[0] == "&Arquivo"
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
    assert (buttons.buttons()[0].text().lstrip("&"), QDoubleSpinBox(value=1.5).text()) == ("Cancelar", "1,50")

    assert titles(start_program("en")[0].window.menuBar())[0] == "&File"
    program, user = start_program()
    assert titles(user.window.menuBar())[0] == "&Arquivo"
    user = switch(program, qtbot, "Padrão do sistema")
    assert titles(user.window.menuBar())[0] == "&File" and user.window.start_page.isVisible()


def test_a_change_of_language_stops_a_solve_and_keeps_its_plan(start_program, qtbot, monkeypatch):
    def solve(day, on_progress, stop, **_):
        on_progress(Progress(0, "", None))
        stop.wait()
        return result(day, RELAY)

    monkeypatch.setattr(day_solver, "solve", solve)
    program, user = start_program()
    user.load(MEETING)
    user.press("F5")
    user = switch(program, qtbot, "Português (Brasil)")
    assert (user.document.result.plan, user.document.unsaved) == (RELAY, True)


def test_an_unexpected_error_on_any_thread_is_shown_once_and_logged(start_program, qtbot):
    def in_a_slot():
        raise KeyError("in a slot")

    def in_a_thread():
        raise KeyError("in a thread")

    def in_a_job(*_):
        raise KeyError("in a job")

    program, user = start_program()
    user.load(MEETING)
    user.type("X\n")
    job = Job(user.window)
    with program.errors.watching():
        for where, strike in (
            ("in a slot", lambda: QTimer.singleShot(0, in_a_slot)),
            ("in a thread", threading.Thread(target=in_a_thread).start),
            ("in a job", lambda: job.start(in_a_job)),
        ):
            with user.answering(QMessageBox.StandardButton.Ok) as texts:
                strike()
                qtbot.waitUntil(lambda: bool(texts))
            assert "Your project is still open" in texts[0] and str(log_path()) in texts[0]
            assert f"KeyError: '{where}'" in log_path().read_text(encoding="utf-8")
        with user.answering():
            QTimer.singleShot(0, in_a_slot)
            qtbot.waitUntil(lambda: "happened again" in user.window.statusBar().currentMessage())
    assert user.problem.trips[0].id == "X"
    qtbot.waitUntil(lambda: any(recovery_folder().glob("*/work.json")))
