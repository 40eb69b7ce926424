"""A view laid out for a picture: a heading with the totals and the legend, and blocks to go under it."""

from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter

from relay_planner.reporting.summary import headline, verdict
from relay_planner.ui.charts.drawing import PlanDrawing
from relay_planner.ui.charts.ink import RIGHT, Face, Ink
from relay_planner.ui.charts.legend import legend_height, paint_legend
from relay_planner.ui.theme import LIGHT
from relay_planner.view_models.index import Pick

_BORDER = 16
_LINE = 20
#: A tall picture repeats the clock after this many pixels.
_BLOCK_PIXELS = 1400


class Poster:
    """Its blocks are ranges of pixels down the drawing's sheet."""

    def __init__(self, drawing: PlanDrawing, width: float, remark: str) -> None:
        self.drawing, self.width, self.fonts = drawing, width, drawing.fonts
        self.result, self.legend = drawing.index.result, drawing.legend
        self.title = " · ".join(filter(None, (self.result.problem.name, drawing.title)))
        self.remarks = [text for text in (remark, drawing.note) if text]
        self._margins = drawing.margins(width)

    def blocks(self, room: int | None = None) -> list[range]:
        """For pages with so much room, or for one picture."""
        most = _BLOCK_PIXELS if room is None else room - self._margins.top()
        cuts = self.drawing.cuts(self.width - self._margins.left(), most)
        return [range(round(top), round(bottom)) for top, bottom in pairwise(cuts)]

    def block_height(self, block: range) -> int:
        return round(self._margins.top()) + len(block)

    def paint_block(self, ink: Ink, block: range, top: float) -> None:
        box = QRectF(0, top, self.width, self.block_height(block))
        with ink.clipped(box):
            self.drawing.paint(ink, self.drawing.port(box, top=block.start), Pick())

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
