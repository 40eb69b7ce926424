"""Autosave, against a program that is really killed."""

import subprocess
import sys
from dataclasses import replace

import pytest
from PySide6.QtWidgets import QMessageBox

from relay_planner import load
from relay_planner.storage.project import read_project
from relay_planner.ui.project_files import autosave
from relay_planner.ui.project_files.recovery import recovery_folder
from tests.files.test_released import EVERYTHING
from tests.planning.scenarios.days import MEETING
from tests.support import ROOT

Button = QMessageBox.StandardButton

#: Renames the timetable every few milliseconds. Once that is autosaved it says so, or first starts a save
#: that sticks with its bytes written and not yet in place.
_WORK = """
import itertools, os, sys, time
from dataclasses import replace
from pathlib import Path
from PySide6.QtCore import QSettings, QTimer
from PySide6.QtWidgets import QApplication
from relay_planner.ui.project_files import autosave, recovery
from relay_planner.ui.program import Program

def wait_to_be_killed(*_):
    print("now", flush=True)
    time.sleep(60)

def edit():
    document.edit("name", replace(document.problem, name=f"edit {next(numbers)}"))
    if any(recovery.recovery_folder().glob("*/work.json")):
        if sys.argv[2] == "save":
            os.fsync = wait_to_be_killed
            program.window.projects.save()
        print("now", flush=True)

autosave._DELAY_MS = 100
app, path, numbers = QApplication([]), Path(sys.argv[1]), itertools.count()
program = Program(QSettings(str(path.with_suffix(".ini")), QSettings.Format.IniFormat))
program.finish_starting()
program.open_first(path)
document, timer = program.window.document, QTimer(interval=10)
timer.timeout.connect(edit)
timer.start()
QTimer.singleShot(60_000, lambda: os._exit(1))
app.exec()
"""


@pytest.fixture(autouse=True)
def _no_delay(monkeypatch):
    monkeypatch.setattr(autosave, "_DELAY_MS", 0)


def copies():
    return list(recovery_folder().glob("*/work.json"))


@pytest.mark.parametrize("during", ["edits", "save"])
def test_a_killed_program_leaves_the_file_whole_and_the_work_recoverable(start_program, tmp_path, during):
    path = tmp_path / "day.json"
    path.write_bytes(EVERYTHING.read_bytes())
    program, user = start_program()
    command = [sys.executable, "-c", _WORK, str(path), during]
    with subprocess.Popen(command, cwd=ROOT, stdout=subprocess.PIPE, text=True) as other:
        try:
            assert other.stdout.readline() == "now\n"
            # The work of a window that is alive is not on offer.
            with user.answering():
                program.open_first(None)
        finally:
            other.kill()
    assert path.read_bytes() == EVERYTHING.read_bytes()

    with user.answering(Button.Yes) as texts:
        program.open_first(None)
    assert "closed before the changes to “day” were saved" in texts[0]
    before, name = read_project(path, pytest.fail), user.problem.name
    assert name.startswith("edit ")
    after = user.window.projects.state().project
    assert replace(after, problem=before.problem, roster=before.roster) == before
    assert after.problem == replace(before.problem, name=name) and after.roster.pins == before.roster.pins
    assert (user.document.path, user.document.unsaved, len(copies())) == (path, True, 1)
    with user.answering():
        user.press("Ctrl+S")
    assert load(path).name == name
    user.qtbot.waitUntil(lambda: not list(recovery_folder().iterdir()))


def test_two_windows_keep_their_own_copies_and_only_a_closed_one_drops_its_own(start_program, qtbot):
    (first, one), (second, two) = start_program(), start_program()
    for user, name in ((one, "One"), (two, "Two")):
        user.load(MEETING)
        user.document.edit("name", replace(MEETING, name=name))
    qtbot.waitUntil(lambda: len(copies()) == 2)
    with one.answering(Button.Discard):
        one.window.close()
    first.close()
    # As when the program ends with nobody asked.
    second.close()

    program, user = start_program()
    with user.answering(Button.Cancel) as texts:
        program.open_first(None)
    assert "“Two”" in texts[0] and len(copies()) == 1
    with user.answering(Button.Discard):
        program.open_first(None)
    assert (copies(), user.window.start_page.isVisible()) == ([], True)


def test_a_copy_that_cannot_be_read_is_named_and_kept(start_program):
    copy = recovery_folder() / "old" / "work.json"
    copy.parent.mkdir(parents=True)
    copy.write_text('{"format": "relay-planner-recovery/2"}')
    program, user = start_program()
    with user.answering(Button.Cancel):
        program.open_first(EVERYTHING)
    assert copy.exists() and user.problem.trips


def test_the_user_is_told_when_autosave_cannot_write(start_program, qtbot):
    recovery_folder().parent.mkdir(parents=True)
    recovery_folder().touch()
    _, user = start_program()
    user.load(MEETING)
    user.type("X\n")
    qtbot.waitUntil(lambda: "Autosave is not working" in user.workspace.notices.label.text())
