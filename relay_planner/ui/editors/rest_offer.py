"""The offer to put rest stops into legs that are too long for the rules."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QFrame, QHBoxLayout, QPushButton, QVBoxLayout, QWidget

from relay_planner.language import (
    marked,
    tr,
    tr_count,
)
from relay_planner.model.rest_stops import place_rest_stops, trips_lacking_rest_stops
from relay_planner.reporting.rest_notices import rest_stop_notices
from relay_planner.ui.document import Document
from relay_planner.ui.labels import plain_label
from relay_planner.ui.theme import plain_tooltip

_TIP = marked(
    "Puts each line's stopping places into its trips, and then the breaks and the meal that are still due. "
    "Given times stay as they are, and estimated arrivals become later."
)


class RestStopOffer(QWidget):
    """Takes no room unless some trip needs rest stops, and does no work while its page is out of sight."""

    #: What was added.
    remarked = Signal(str)

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.words = plain_label()
        self.button = QPushButton(tr("Add rest stops"))
        self.button.setToolTip(plain_tooltip(tr(_TIP)))
        self.button.clicked.connect(self._add)
        self._strip = QFrame(frameShape=QFrame.Shape.StyledPanel)
        row = QHBoxLayout(self._strip)
        row.setContentsMargins(8, 4, 4, 4)
        row.addWidget(self.words, 1)
        row.addWidget(self.button)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self._strip)
        self._strip.hide()
        document.faults_changed.connect(self._follow)

    def showEvent(self, event: QShowEvent) -> None:
        self._follow()

    def _follow(self) -> None:
        if self.isVisible():
            # A time that was not understood would be taken for one to be estimated.
            problem = self._document.problem
            trips = 0 if self._document.faults else trips_lacking_rest_stops(problem)
            listed = len(place_rest_stops(problem).listed) if trips and problem.stopping_places else 0
            self.words.setText(
                tr_count(
                    "{count:,} trip does not yet stop at its line's stopping places.",
                    "{count:,} trips do not yet stop at their lines' stopping places.",
                    listed,
                )
                if listed
                else tr_count(
                    "Too long without a stop, under these rules: {count:,} trip.",
                    "Too long without a stop, under these rules: {count:,} trips.",
                    trips,
                )
            )
            self._strip.setVisible(trips > 0)

    def _add(self) -> None:
        self._document.typing_must_end.emit()
        if not self._document.faults:
            placed = place_rest_stops(self._document.problem)
            self._document.edit(tr("add rest stops"), placed.problem)
            self.remarked.emit(" ".join(rest_stop_notices(placed)))
        self._follow()
