"""How an import starts, and what it does to the open project."""

import threading
from dataclasses import replace

import pytest
from PySide6.QtCore import QMimeData, QPointF, Qt, QTimer, QUrl
from PySide6.QtGui import QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import QApplication, QMessageBox

from relay_planner.ui.project_files.waiting import wait_or_cancel
from tests.support import problem
from tests.ui.importing.importer import import_cells

DAY = problem(["Lapa 300, Irati 400"], ["Lapa"], max_riders=2)
CELLS = "Trip|From|To|Departure|Arrival\n0|IRATI|Castro|8:00|9:00"


@pytest.fixture
def table(tmp_path):
    (tmp_path / "day.csv").write_text(CELLS.replace("|", ";"))
    return tmp_path / "day.csv"


def test_replacing_keeps_the_rules_and_is_one_undo_step(user):
    def steps(importer):
        assert "removes the 1 driver" in importer.dialog.status.text()

    user.load(DAY)
    import_cells(user, CELLS, steps)
    assert (len(user.problem.trips), user.problem.drivers, user.problem.rules) == (1, (), DAY.rules)
    user.press("Ctrl+Z")
    assert (user.problem, user.document.unsaved) == (DAY, False)


def test_adding_keeps_the_projects_spelling_and_is_one_undo_step(user):
    user.load(DAY)
    assert "“0” is now “0 (2)”" in import_cells(user, CELLS, lambda i: i.click(i.dialog.add))
    assert [trip.stops[0].city for trip in user.problem.trips] == ["Lapa", "Irati"]
    user.press("Ctrl+Z")
    assert user.problem == DAY


def test_drivers_alone_are_added_by_default(user):
    user.load(replace(DAY, drivers=()))
    import_cells(user, "Cidade|Motoristas\nLapa|3")
    assert (user.problem.trips, len(user.problem.drivers)) == (DAY.trips, 3)


def test_cancel_leaves_the_project_alone(user):
    user.load(DAY)
    import_cells(user, CELLS, accept=False)
    assert (user.problem, user.document.unsaved) == (DAY, False)


def test_open_makes_an_unsaved_project_that_is_never_saved_over_its_source(user, table):
    user.load(DAY)
    with user.answering(table, lambda dialog: user.click(dialog.go)):
        user.press("Ctrl+O")
    assert (user.problem.name, user.document.path, user.window.isWindowModified()) == ("day", None, True)


def test_a_file_can_be_dropped_on_the_window(user, table):
    data = QMimeData()
    data.setUrls([QUrl.fromLocalFile(table)])
    how = Qt.DropAction.CopyAction, data, Qt.MouseButton.LeftButton, Qt.KeyboardModifier.NoModifier
    with user.answering(lambda dialog: user.click(dialog.go)):
        for kind in (QDragEnterEvent, QDropEvent):
            QApplication.sendEvent(user.window, kind(QPointF(200, 200), *how))
        user.qtbot.waitUntil(lambda: bool(user.problem.trips))
    assert user.workspace.isVisible()


@pytest.mark.parametrize(
    ("name", "content"), [("a.zip", b"PK\3\4 cut"), ("a.xls", b"%PDF-1.4"), ("a.csv", b"")]
)
def test_a_bad_file_gets_one_message(user, tmp_path, name, content):
    user.load(DAY)
    (tmp_path / name).write_bytes(content)
    with user.answering(QMessageBox.StandardButton.Ok) as texts:
        user.window.projects.import_file(tmp_path / name)
    assert name in texts[0]
    assert (user.problem, user.document.unsaved) == (DAY, False)


def test_an_empty_clipboard_says_what_to_do(user):
    with user.answering(QMessageBox.StandardButton.Ok) as texts:
        user.press("Ctrl+Shift+V")
    assert "copy it first" in texts[0]


def test_cancel_ends_a_long_read(user):
    ended = threading.Event()

    def endless(progress):
        try:
            while not ended.wait(0.01):
                progress(0.5)
        finally:
            ended.set()

    QTimer.singleShot(0, lambda: QApplication.activeModalWidget().reject())
    assert wait_or_cancel(user.window, "Reading…", endless) is None
    assert ended.wait(10)


@pytest.mark.parametrize(("picked", "left"), [((None, "0"), (None, None)), (("0", None), ("0", None))])
def test_replacing_unselects_only_what_is_gone(user, picked, left):
    user.load(DAY)
    selection = user.workspace.selection
    selection.select(*picked)
    import_cells(user, CELLS, lambda importer: None)
    assert (selection.trip, selection.driver) == left
