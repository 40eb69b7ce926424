import pytest
from PySide6.QtCore import QEvent, QLocale, QSettings
from PySide6.QtWidgets import QApplication

from relay_planner.language import ENGLISH, choose_language
from relay_planner.ui.program import Program
from relay_planner.ui.qt_language import apply_language_to_qt
from tests.ui.user import User


@pytest.fixture
def start_program(qtbot, tmp_path):
    """Each call gives a running program and its user. They share their settings and their folders."""
    programs, locale = [], QLocale()

    def start(language=None):
        program = Program(QSettings(str(tmp_path / "settings.ini"), QSettings.Format.IniFormat), language)
        programs.append(program)
        program.finish_starting()
        user = User(qtbot, program.window)
        user.activate()
        return program, user

    yield start
    for program in programs:
        program.window.shut_down()
        program.close()
        program.window.hide()
        program.window.deleteLater()
    QApplication.sendPostedEvents(None, QEvent.Type.DeferredDelete)
    choose_language(ENGLISH)
    apply_language_to_qt()
    QLocale.setDefault(locale)
