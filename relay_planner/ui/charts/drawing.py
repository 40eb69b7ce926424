"""What the coaches, the time-distance diagram and the map have in common, on screen and on paper."""

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from relay_planner.checking.report import Crew
from relay_planner.ui.charts.gantt_legend import Entry
from relay_planner.ui.charts.ink import Fonts, Ink
from relay_planner.view_models.index import Pick, PlanIndex

PAD = 6


@dataclass(frozen=True, slots=True)
class Port:
    """One look at a drawing: its whole `sheet` slides under `plot`, which is `box` less the margins."""

    box: QRectF
    plot: QRectF
    sheet: QRectF


@dataclass(frozen=True, slots=True)
class Spot:
    """What is under the pointer. Each click there selects the next of `picks`."""

    tip: str
    picks: Sequence[Pick] = ()


class Drawing(ABC):
    """Paints only what a port has in view, and does not change once it is made."""

    title: str
    legend: list[Entry]
    #: What the reader must be told in words.
    note = ""
    #: The legs that the arrow keys go through, coach by coach.
    coaches: Sequence[Sequence[Crew]]
    most_zoom = 40.0

    def __init__(self, index: PlanIndex, fonts: Fonts) -> None:
        self.index, self.fonts = index, fonts

    def margins(self, width: float) -> QMarginsF:
        """What stays put while the sheet scrolls."""
        return QMarginsF()

    @abstractmethod
    def extent(self, room: QSizeF, zoom: float) -> QSizeF:
        """The sheet's size, at least `room`. A zoom of 1 fits."""

    @abstractmethod
    def paint(self, ink: Ink, port: Port, pick: Pick) -> None: ...

    @abstractmethod
    def spot(self, port: Port, point: QPointF) -> Spot | None: ...

    @abstractmethod
    def locate(self, port: Port, pick: Pick) -> QRectF | None:
        """Where a selection is, in view or not."""

    @abstractmethod
    def cuts(self, width: float, most: float) -> Sequence[float]:
        """Where a picture cuts the sheet, from 0 to its end, into parts at most `most` high."""

    def port(self, box: QRectF, zoom: float = 1, left: float = 0, top: float = 0) -> Port:
        plot = box.marginsRemoved(self.margins(box.width()))
        plot.setSize(plot.size().expandedTo(QSizeF(1, 1)))
        return Port(box, plot, QRectF(plot.topLeft() - QPointF(left, top), self.extent(plot.size(), zoom)))

    def colour(self, ink: Ink, driver: str) -> QColor:
        return ink.theme.trips[self.index.shades[driver] % len(ink.theme.trips)]
