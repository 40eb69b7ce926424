"""What every view of a plan has in common, on screen and on paper."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor

from relay_planner.checking.report import Crew
from relay_planner.ui.charts.ink import Fonts, Ink
from relay_planner.ui.charts.legend import Entry
from relay_planner.view_models.coaches import step
from relay_planner.view_models.index import Pick, PlanIndex

PAD = 6


@dataclass(frozen=True, slots=True)
class Viewport:
    """One look at a drawing: its whole `sheet` slides under `plot`, which is `box` less the margins."""

    box: QRectF
    plot: QRectF
    sheet: QRectF

    @property
    def scrolled(self) -> QPointF:
        return self.plot.topLeft() - self.sheet.topLeft()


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
    most_zoom = 40.0

    def __init__(self, fonts: Fonts) -> None:
        self.fonts = fonts

    def margins(self, width: float) -> QMarginsF:
        """What stays put while the sheet scrolls."""
        return QMarginsF()

    @abstractmethod
    def extent(self, room: QSizeF, zoom: float) -> QSizeF:
        """The sheet's size, at least `room`. A zoom of 1 fits."""

    @abstractmethod
    def paint(self, ink: Ink, port: Viewport, pick: Pick) -> None: ...

    @abstractmethod
    def spot(self, port: Viewport, point: QPointF) -> Spot | None: ...

    @abstractmethod
    def locate(self, port: Viewport, pick: Pick) -> QRectF | None:
        """Where a selection is, in view or not."""

    def rows_in_page(self, port: Viewport) -> int:
        return 8

    @abstractmethod
    def step(self, port: Viewport, pick: Pick, down: int, along: int) -> Pick:
        """Where the arrow keys lead: `down` so many rows, and `along` so many legs."""

    def focus(self, port: Viewport, pick: Pick) -> QPointF:
        """What stays in place when a key or a button zooms."""
        found = self.locate(port, pick)
        return found.center() if found and port.plot.contains(found.center()) else port.plot.center()

    def same_place(
        self, box: QRectF, before: "Drawing", port: Viewport, zoom: float
    ) -> tuple[float, QPointF]:
        """The zoom and the scroll at which it shows in `box` what `before` showed in `port`."""
        share = port.scrolled.x() / port.sheet.width()
        return zoom, QPointF(share * self.port(box, zoom).sheet.width(), port.scrolled.y())

    def port(self, box: QRectF, zoom: float = 1, left: float = 0, top: float = 0) -> Viewport:
        plot = box.marginsRemoved(self.margins(box.width()))
        plot.setSize(plot.size().expandedTo(QSizeF(1, 1)))
        return Viewport(
            box, plot, QRectF(plot.topLeft() - QPointF(left, top), self.extent(plot.size(), zoom))
        )


class PlanDrawing(Drawing):
    """Of one day's plan."""

    #: The legs that the arrow keys go through, coach by coach.
    coaches: Sequence[Sequence[Crew]]

    def __init__(self, index: PlanIndex, fonts: Fonts) -> None:
        super().__init__(fonts)
        self.index = index

    @abstractmethod
    def cuts(self, width: float, most: float) -> Sequence[float]:
        """Where a picture cuts the sheet, from 0 to its end, into parts at most `most` high."""

    def compacted(self) -> "PlanDrawing":
        """A lower form of it, if it has one, for a picture that would be too tall."""
        return self

    def step(self, port: Viewport, pick: Pick, down: int, along: int) -> Pick:
        return step(self.coaches, pick, down, along)

    def colour(self, ink: Ink, driver: str) -> QColor:
        return ink.theme.trips[self.index.shades[driver] % len(ink.theme.trips)]


#: Makes a view's drawing. The screen and a picture each have their own fonts.
Maker = Callable[[Fonts], PlanDrawing]
