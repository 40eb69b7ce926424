"""Files that another program changes, holds or wrote."""

import json
import os
from dataclasses import replace
from pathlib import Path

import pytest
from PySide6.QtWidgets import QMessageBox, QWidget

from relay_planner import load, save
from tests.files.test_released import EVERYTHING
from tests.planning.scenarios.days import MEETING

Button = QMessageBox.StandardButton
THEIRS = replace(MEETING, name="Theirs")


@pytest.fixture
def path(user, tmp_path):
    save(MEETING, tmp_path / "day.json")
    user.window.projects.open(tmp_path / "day.json")
    user.activate()
    return tmp_path / "day.json"


def come_back(user):
    """Returns what the window then has to say."""
    user.workspace.notices.clear()
    other = QWidget()
    other.show()
    other.activateWindow()
    user.qtbot.waitUntil(other.isActiveWindow)
    other.close()
    user.activate()
    return user.workspace.notices.label.text()


def test_a_change_on_disk_is_told_once_and_can_be_reloaded(user, path):
    os.utime(path, (1, 1))
    assert come_back(user) == ""
    save(THEIRS, path)
    assert "“day.json” was changed outside this window" in come_back(user)
    assert come_back(user) == ""
    user.type("X\n")
    with user.answering(Button.Cancel, Button.Discard):
        user.window.commands.reload.trigger()
        assert user.problem.trips[0].id == "X"
        user.window.commands.reload.trigger()
    assert user.problem == THEIRS
    path.unlink()
    assert "no longer on the disk" in come_back(user) and user.document.unsaved


def test_saving_over_a_change_needs_consent(user, path, tmp_path):
    save(THEIRS, path)
    with user.answering(Button.Cancel, Button.Save, tmp_path / "mine.json"):
        assert not user.window.projects.save()
        assert user.window.projects.save()
    assert (load(path), load(tmp_path / "mine.json")) == (THEIRS, MEETING)
    save(THEIRS, tmp_path / "mine.json")
    with user.answering(Button.Yes):
        assert user.window.projects.save() and user.window.projects.save()
    assert (load(tmp_path / "mine.json"), come_back(user)) == (MEETING, "")


def test_a_workbook_that_excel_holds_is_named_kept_and_tried_again(user, path, tmp_path, monkeypatch):
    book, mark, unlocked = tmp_path / "day.xlsx", tmp_path / "~$day.xlsx", Path.open
    book.write_text("old")
    mark.touch()

    def as_on_windows(file, *arguments, **options):
        if file == book and mark.exists():
            raise PermissionError(13, "Permission denied")
        return unlocked(file, *arguments, **options)

    def close_excel(failure, cause, *arguments, **labels):
        assert "day.xlsx: cannot be written, because it is open in Excel; close it there first" in cause
        mark.unlink()
        assert book.read_text() == "old"
        return ask(failure, cause, *arguments, **labels)

    ask = user.window.dialogs.ask
    monkeypatch.setattr(Path, "open", as_on_windows)
    monkeypatch.setattr(user.window.dialogs, "ask", close_excel)
    with user.answering(book, Button.Retry):
        user.window.commands.export_timetable.trigger()
    assert load(book).trips == MEETING.trips


def test_a_newer_file_is_refused_and_unknown_keys_outlive_an_edit(user, path, tmp_path):
    data = json.loads(EVERYTHING.read_bytes())
    (newer := tmp_path / "newer.json").write_text(
        json.dumps(data | {"format": "relay-planner/2", "trips": 1})
    )
    with user.answering(Button.Ok) as texts:
        user.window.projects.open(newer)
    assert "is from a newer Relay Planner; update to open it" in texts[0]
    assert (user.problem, user.document.path) == (MEETING, path)

    data["plan"]["approved"] = data["trips"][0]["platform"] = 7
    path.write_text(json.dumps(data))
    user.window.projects.open(path)
    user.activate()
    user.click_cell(user.editors.trips.grid, 0, 0)
    user.type("X\n")
    user.press("Ctrl+S")
    saved = json.loads(path.read_bytes())
    assert (saved["plan"]["approved"], saved["trips"][0]["platform"], saved["trips"][0]["id"]) == (7, 7, "X")
