"""A view laid out for a picture: a heading with the totals and the legend, and blocks to go under it."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QGuiApplication, QPainter

from relay_planner.language import (
    tr,
)
from relay_planner.reporting.summary import headline, verdict
from relay_planner.solver.result import Result
from relay_planner.ui.charts.drawing import Drawing
from relay_planner.ui.charts.gantt_frame import Frame, Sizes, whole_day
from relay_planner.ui.charts.gantt_legend import Entry, legend_entries, legend_height, paint_legend
from relay_planner.ui.charts.gantt_painter import paint_frame
from relay_planner.ui.charts.ink import RIGHT, Face, Fonts, Ink
from relay_planner.ui.theme import LIGHT
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.gantt_rows import GanttRows
from relay_planner.view_models.index import Pick

_BORDER = 16
_LINE = 20
#: A tall picture repeats the clock after this many of the drivers' rows, or pixels of another view.
_BLOCK_ROWS, _BLOCK_PIXELS = 40, 1400


class Poster(ABC):
    title: str
    legend: list[Entry]

    def __init__(self, result: Result, width: float, remark: str) -> None:
        self.result, self.width = result, width
        self.fonts = Fonts(QGuiApplication.font(), 12)
        self.remarks = [remark] if remark else []

    @abstractmethod
    def blocks(self, room: int | None = None) -> list[range]:
        """For pages with so much room, or for one picture."""

    @abstractmethod
    def block_height(self, block: range) -> int: ...

    @abstractmethod
    def paint_block(self, ink: Ink, block: range, top: float) -> None: ...

    @property
    def heading(self) -> int:
        return (2 + len(self.remarks)) * _LINE + legend_height(self.legend, self.fonts, self.width) + 4

    @property
    def size(self) -> QSize:
        height = self.heading + sum(map(self.block_height, self.blocks()))
        return QSize(round(self.width) + 2 * _BORDER, height + 2 * _BORDER)

    def paint_heading(self, ink: Ink, corner: str = "") -> None:
        line = QRectF(0, 0, self.width, _LINE)
        ink.text(line.adjusted(0, 0, -120, 0), self.title, LIGHT.text, Face.BOLD)
        ink.text(line, corner, LIGHT.muted, align=RIGHT)
        totals = f"{headline(self.result.report)} · {verdict(self.result)}"
        ink.text(line.translated(0, _LINE), totals, LIGHT.text)
        for number, remark in enumerate(self.remarks, 2):
            ink.text(line.translated(0, number * _LINE), remark, LIGHT.warning)
        paint_legend(ink, self.legend, QPointF(0, (2 + len(self.remarks)) * _LINE + 2), self.width)

    def paint_whole(self, painter: QPainter) -> None:
        ink, size = Ink(painter, LIGHT, self.fonts), self.size
        ink.fill(QRectF(0, 0, size.width(), size.height()), LIGHT.background)
        painter.translate(_BORDER, _BORDER)
        self.paint_heading(ink)
        top = self.heading
        for block in self.blocks():
            self.paint_block(ink, block, top)
            top += self.block_height(block)


class GanttPoster(Poster):
    """Its blocks are ranges of rows, which are compact if the whole would be taller than `most_height`."""

    def __init__(self, result: Result, width: float, remark: str, shown: Shown, most_height: float) -> None:
        super().__init__(result, width, remark)
        self.title = result.problem.name or tr("Drivers' duties")
        self.rows = GanttRows(result, shown.drivers, shown.trips)
        self.legend = legend_entries(result.report, bool(result.problem.pins), bool(self.rows.split_breaks))
        self.sizes = Sizes(self.rows, self.fonts, False, width)
        if self.size.height() > most_height:
            self.sizes = Sizes(self.rows, self.fonts, True, width)

    def blocks(self, room: int | None = None) -> list[range]:
        size = _BLOCK_ROWS if room is None else (room - self.sizes.axis) // self.sizes.row
        count = len(self.rows.rows)
        return [range(first, min(first + size, count)) for first in range(0, count, size)]

    def block_height(self, block: range) -> int:
        return self.sizes.axis + len(block) * self.sizes.row

    def paint_block(self, ink: Ink, block: range, top: float) -> None:
        box = QRectF(0, top, self.width, self.block_height(block))
        paint_frame(ink, Frame(self.rows, self.sizes, box, *whole_day(self.rows), block.start))


class DrawingPoster(Poster):
    """Its blocks are ranges of pixels down the drawing's sheet."""

    def __init__(self, result: Result, width: float, remark: str, maker: Callable[[Fonts], Drawing]) -> None:
        super().__init__(result, width, remark)
        self.drawing = drawing = maker(self.fonts)
        self.title = " · ".join(filter(None, (result.problem.name, drawing.title)))
        self.legend = drawing.legend
        self.remarks += [drawing.note] if drawing.note else []
        self._margins = drawing.margins(width)

    def blocks(self, room: int | None = None) -> list[range]:
        most = _BLOCK_PIXELS if room is None else room - self._margins.top()
        cuts = self.drawing.cuts(self.width - self._margins.left(), most)
        return [range(round(top), round(bottom)) for top, bottom in pairwise(cuts)]

    def block_height(self, block: range) -> int:
        return round(self._margins.top()) + len(block)

    def paint_block(self, ink: Ink, block: range, top: float) -> None:
        box = QRectF(0, top, self.width, self.block_height(block))
        with ink.clipped(box):
            self.drawing.paint(ink, self.drawing.port(box, top=block.start), Pick())
