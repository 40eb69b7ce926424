import pytest
from PySide6.QtCore import QEvent, QSettings
from PySide6.QtWidgets import QApplication

from relay_planner.ui.window import MainWindow
from tests.ui.user import User


@pytest.fixture
def start_window(qtbot, tmp_path):
    """Each call is a new run of the program, with the settings that the last one left."""
    windows = []

    def start():
        window = MainWindow(QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat))
        windows.append(window)
        window.showNormal()
        window.resize(1366, 740)
        user = User(qtbot, window)
        user.activate()
        return user

    yield start
    for window in windows:
        window.shut_down()
        window.hide()
        window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    # The offscreen clipboard would free what it holds after Python has gone.
    QApplication.clipboard().clear()


@pytest.fixture
def user(start_window):
    """At the start page."""
    return start_window()


@pytest.fixture
def typist(user):
    """In a new project, with the cursor in its first cell."""
    user.press("Ctrl+N")
    return user


@pytest.fixture(autouse=True)
def _own_folders(tmp_path_factory, monkeypatch):
    """Keeps recovery copies and logs, also a child process's, out of the user's folders."""
    folder = tmp_path_factory.mktemp("state")
    for variable in ("XDG_STATE_HOME", "WIN_PD_OVERRIDE_LOCAL_APPDATA"):
        monkeypatch.setenv(variable, str(folder))
