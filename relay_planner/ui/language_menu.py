"""The menu that picks the window's language, and remembers it."""

from PySide6.QtCore import QSettings, Signal
from PySide6.QtGui import QAction, QActionGroup
from PySide6.QtWidgets import QMenu, QWidget

from relay_planner.language import LANGUAGES, language, system_language, tr


class LanguageMenu(QMenu):
    #: The setting has been written.
    chosen = Signal()

    def __init__(self, settings: QSettings, parent: QWidget) -> None:
        super().__init__(tr("&Language"), parent)
        self._settings = settings
        # A language from the command line is the one to tick, though it is not stored.
        follows_system = settings.value("language") not in LANGUAGES and language() == system_language()
        group = QActionGroup(self)
        for code, name in {"": tr("System default"), **LANGUAGES}.items():
            action = group.addAction(name)
            action.setData(code)
            action.setCheckable(True)
            action.setChecked(code == ("" if follows_system else language()))
            self.addAction(action)
        group.triggered.connect(self._choose)

    def _choose(self, action: QAction) -> None:
        self._settings.setValue("language", action.data())
        self.chosen.emit()
