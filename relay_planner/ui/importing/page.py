"""The dialog's left half, which differs with the kind of source."""

from abc import abstractmethod

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from relay_planner.importing.understanding import Reader, Understood


class SourcePage(QWidget):
    #: The user chose something else, so the source must be read again.
    changed = Signal()

    @abstractmethod
    def reader(self) -> Reader:
        """Bound to the choices as they are now, so that it can run on another thread."""

    @abstractmethod
    def follow(self, understood: Understood) -> None:
        """Shows what the reader chose where the user had not."""
