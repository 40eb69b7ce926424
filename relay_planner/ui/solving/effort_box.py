"""The choice of how hard a solve tries."""

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QComboBox

from relay_planner.ui.solving.request import EFFORTS, GOOD, Effort


class EffortBox(QComboBox):
    """It remembers the user's choice under `key`."""

    def __init__(self, settings: QSettings, key: str) -> None:
        super().__init__()
        for index, effort in enumerate(EFFORTS):
            self.addItem(effort.name, str(effort.key))
            self.setItemData(index, effort.meaning, Qt.ItemDataRole.ToolTipRole)
        kept = self.findData(str(settings.value(key)))
        self.setCurrentIndex(kept if kept >= 0 else EFFORTS.index(GOOD))
        self._settings, self._key = settings, key
        self.activated.connect(self._remember)

    @property
    def chosen(self) -> Effort:
        return EFFORTS[self.currentIndex()]

    def _remember(self) -> None:
        self._settings.setValue(self._key, self.currentData())
