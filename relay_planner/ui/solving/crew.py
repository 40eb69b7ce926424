"""The offer to size the crew, and the question of where drivers may live."""

from collections import Counter

from PySide6.QtCore import Signal
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFrame,
    QHBoxLayout,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.planning.crew_size import possible_homes
from relay_planner.ui.document import Document
from relay_planner.ui.labels import plain_label
from relay_planner.ui.solving.day_solver import DaySolver
from relay_planner.ui.tick_list import TickList
from relay_planner.values.faults import fold


class CrewOffer(QFrame):
    """Shown while there are trips and nobody to drive them."""

    accepted = Signal()

    def __init__(self, document: Document, day_solver: DaySolver) -> None:
        super().__init__(frameShape=QFrame.Shape.StyledPanel)
        self._document, self._day_solver = document, day_solver
        self.button = QPushButton(tr("Size the crew…"))
        self.button.clicked.connect(self.accepted)
        words = tr("There are no drivers yet. List them under Drivers, or find out how many each city needs.")
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 6, 6, 6)
        layout.addWidget(plain_label(words), 1)
        layout.addWidget(self.button)
        for signal in (document.problem_changed, day_solver.started, day_solver.finished):
            signal.connect(self._follow)
        self.hide()

    def _follow(self) -> None:
        problem = self._document.problem
        self.setVisible(bool(problem.trips) and not problem.drivers and not self._day_solver.running)


class CrewDialog(QDialog):
    """The problem must have no faults."""

    def __init__(self, parent: QWidget, problem: Problem) -> None:
        super().__init__(parent)
        self.setWindowTitle(tr("Size the crew"))
        departures = Counter(stop.city for trip in problem.trips for stop in trip.stops[:-1])
        cities = sorted(possible_homes(problem), key=lambda city: (-departures[city], fold(city)))
        self.homes = TickList(tr("cities"))
        counts = {
            city: tr_count("{count:,} departure", "{count:,} departures", departures[city]) for city in cities
        }
        self.homes.offer({city: f"{city}  –  {counts[city]}" for city in cities}, cities)
        words = tr("Tick the cities where drivers may live. Each gets as many as the cheapest plan needs.")
        if any(city.base for city in problem.cities):
            words += " " + tr("Only the bases are listed. Others are made bases under Cities.")
        else:
            words += " " + tr("No city is a base yet. Plan ▸ Find the best bases helps to choose a few.")
        if problem.drivers:
            words += " " + tr("The drivers already listed stay, and are used first.")
        buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.go = buttons.addButton(tr("Size the crew"), QDialogButtonBox.ButtonRole.AcceptRole)
        buttons.accepted.connect(self.accept)
        buttons.rejected.connect(self.reject)
        layout = QVBoxLayout(self)
        for widget in (plain_label(words), self.homes, buttons):
            layout.addWidget(widget)
        self.go.setDefault(True)
        self.homes.changed.connect(self._follow_ticks)
        self._follow_ticks()
        self.resize(460, 480)

    def ask(self) -> tuple[str, ...] | None:
        """The ticked cities, or None if the user cancels."""
        accepted = self.exec() == QDialog.DialogCode.Accepted
        self.deleteLater()
        return self.homes.ticked if accepted else None

    def _follow_ticks(self) -> None:
        self.go.setEnabled(bool(self.homes.ticked))
