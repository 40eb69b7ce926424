import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from relay_planner.planning.week import planner
from relay_planner.ui.solving import day_solver
from relay_planner.ui.window import MainWindow
from tests.solver import in_process
from tests.ui.week.rosterer import Rosterer


@pytest.fixture(scope="module")
def window(qapp, tmp_path_factory):
    """One for all, since making it takes longer than most tests here."""
    settings = tmp_path_factory.mktemp("week") / "settings.ini"
    window = MainWindow(QSettings(str(settings), QSettings.Format.IniFormat))
    window.showNormal()
    window.resize(1366, 740)
    yield window
    window.shut_down()
    window.hide()
    window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)


@pytest.fixture
def she(qtbot, window, monkeypatch):
    """At the roster of three days."""
    in_process.use_for_weeks(monkeypatch)
    monkeypatch.setattr(
        day_solver, "solve", lambda problem, **_: in_process.solve_with(problem, planner.Options())
    )
    rosterer = Rosterer(qtbot, window)
    rosterer.activate()
    rosterer.load_roster()
    return rosterer
