"""What the user has picked, shared by every editor, chart and panel."""

from PySide6.QtCore import QObject, Signal


class Selection(QObject):
    """Ids, so that it outlives any one plan. A relay is its taker on the leg that he drives out."""

    changed = Signal()

    def __init__(self, parent: QObject | None = None) -> None:
        super().__init__(parent)
        self.trip: str | None = None
        self.driver: str | None = None
        #: A leg's number within `trip`.
        self.leg: int | None = None

    def select(self, trip: str | None = None, driver: str | None = None, leg: int | None = None) -> None:
        """Replaces the whole selection. Picking the same again is silent, so views cannot echo for ever."""
        if (trip, driver, leg) != (self.trip, self.driver, self.leg):
            self.trip, self.driver, self.leg = trip, driver, leg
            self.changed.emit()
