"""The Gantt chart as a PNG, SVG or PDF file, always in the light colours."""

import math
import re
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPointF, QRectF, QSize
from PySide6.QtGui import (
    QFontInfo,
    QGuiApplication,
    QImage,
    QImageWriter,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)
from PySide6.QtSvg import QSvgGenerator

from relay_planner.files.disk import write_bytes
from relay_planner.files.formats import require_suffix
from relay_planner.solver.result import Result
from relay_planner.summary import headline, verdict
from relay_planner.ui.charts.gantt_frame import Frame, Sizes, whole_day
from relay_planner.ui.charts.gantt_legend import legend_entries, legend_height, paint_legend
from relay_planner.ui.charts.gantt_painter import paint_frame
from relay_planner.ui.charts.gantt_rows import GanttRows
from relay_planner.ui.charts.ink import RIGHT, Face, Fonts, Ink
from relay_planner.ui.headless import ensure_application
from relay_planner.ui.theme import LIGHT

PICTURE_SUFFIXES = (".png", ".svg", ".pdf")

_WIDTH = 1500
_BORDER = 16
_LINE = 20
#: A tall picture repeats the clock after this many rows.
_BLOCK_ROWS = 40
#: Many viewers refuse an image with a longer side, or with more pixels.
_MOST_SIDE, _MOST_PIXELS = 32_000, 48_000_000
#: Makes 12-pixel text 7 points on paper, or a tenth smaller where that brings the chart onto one page.
_PAPER_DPI, _ONE_PAGE_DPI = 124, 138


def write_picture(result: Result, path: Path) -> None:
    """Needs no display. Raises InputError if the suffix is not a picture's or the file cannot be written."""
    suffix = require_suffix(path, PICTURE_SUFFIXES)
    ensure_application()
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    {".png": _write_png, ".svg": _write_svg, ".pdf": _write_pdf}[suffix](result, buffer)
    data = bytes(buffer.data().data())
    write_bytes(path, _portable_svg(data) if suffix == ".svg" else data)


class _Poster:
    """A heading with the totals and the legend, and blocks of rows to go under it."""

    def __init__(self, result: Result, width: float, may_compact: bool = False) -> None:
        self.result, self.width = result, width
        self.title = result.problem.name or "Drivers' duties"
        self.rows = GanttRows(result)
        self.fonts = Fonts(QGuiApplication.font(), 12)
        self.sizes = Sizes(self.rows, self.fonts, False, width)
        self.legend = legend_entries(result.report)
        self.heading = 2 * _LINE + legend_height(self.legend, self.fonts, width) + 4
        if may_compact and self.height > _MOST_SIDE:
            self.sizes = Sizes(self.rows, self.fonts, True, width)

    def blocks(self, size: int) -> list[range]:
        count = len(self.rows.rows)
        return [range(first, min(first + size, count)) for first in range(0, count, size)]

    @property
    def height(self) -> int:
        clocks = len(self.blocks(_BLOCK_ROWS))
        return self.heading + clocks * self.sizes.axis + len(self.rows.rows) * self.sizes.row

    @property
    def size(self) -> QSize:
        return QSize(round(self.width) + 2 * _BORDER, self.height + 2 * _BORDER)

    def paint_heading(self, ink: Ink, corner: str = "") -> None:
        line = QRectF(0, 0, self.width, _LINE)
        ink.text(line.adjusted(0, 0, -120, 0), self.title, LIGHT.text, Face.BOLD)
        ink.text(line, corner, LIGHT.muted, align=RIGHT)
        totals = f"{headline(self.result.report)} · {verdict(self.result)}"
        ink.text(line.translated(0, _LINE), totals, LIGHT.text)
        paint_legend(ink, self.legend, QPointF(0, 2 * _LINE + 2), self.width)

    def paint_block(self, ink: Ink, block: range, top: float) -> float:
        """Returns where the block ends."""
        box = QRectF(0, top, self.width, self.sizes.axis + len(block) * self.sizes.row)
        paint_frame(ink, Frame(self.rows, self.sizes, box, *whole_day(self.rows), block.start))
        return box.bottom()

    def paint_whole(self, painter: QPainter) -> None:
        ink = Ink(painter, LIGHT, self.fonts)
        ink.fill(QRectF(0, 0, self.size.width(), self.size.height()), LIGHT.background)
        painter.translate(_BORDER, _BORDER)
        self.paint_heading(ink)
        top: float = self.heading
        for block in self.blocks(_BLOCK_ROWS):
            top = self.paint_block(ink, block, top)


def _write_png(result: Result, buffer: QBuffer) -> None:
    poster = _Poster(result, _WIDTH, may_compact=True)
    size = poster.size
    scale = min(2, _MOST_SIDE / size.height(), math.sqrt(_MOST_PIXELS / (size.width() * size.height())))
    # A whole scale keeps the lines sharp.
    scale = math.floor(scale) or scale
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    image.fill(LIGHT.background)
    with QPainter(image) as painter:
        painter.scale(scale, scale)
        poster.paint_whole(painter)
    QImageWriter(buffer, b"png").write(image)


def _write_svg(result: Result, buffer: QBuffer) -> None:
    poster = _Poster(result, _WIDTH)
    svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
    svg.setOutputDevice(buffer)
    svg.setResolution(96)
    svg.setSize(poster.size)
    svg.setViewBox(QRectF(0, 0, poster.size.width(), poster.size.height()))
    svg.setTitle(poster.title)
    svg.setDescription(headline(result.report))
    with QPainter(svg) as painter:
        poster.paint_whole(painter)


def _portable_svg(data: bytes) -> bytes:
    """Browsers fall back to a serif font unless told otherwise, and refuse control characters."""
    families = f"font-family=\"'{QFontInfo(QGuiApplication.font()).family()}', sans-serif\"".encode()
    data = re.sub(rb'font-family="[^"]*"', lambda _: families, data)
    return re.sub(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]", b" ", data)


def _paginate(result: Result, pdf: QPdfWriter, dpi: int) -> tuple[_Poster, list[range]]:
    pdf.setResolution(dpi)
    poster = _Poster(result, pdf.width())
    rows = (pdf.height() - poster.heading - poster.sizes.axis) // poster.sizes.row
    return poster, poster.blocks(rows) or [range(0)]


def _write_pdf(result: Result, buffer: QBuffer) -> None:
    pdf = QPdfWriter(buffer)
    paper, margins = QPageSize(QPageSize.PageSizeId.A4), QMarginsF(10, 10, 10, 10)
    pdf.setPageLayout(
        QPageLayout(paper, QPageLayout.Orientation.Landscape, margins, QPageLayout.Unit.Millimeter)
    )
    poster, pages = _paginate(result, pdf, _PAPER_DPI)
    if len(pages) == 2:
        poster, pages = _paginate(result, pdf, _ONE_PAGE_DPI)
        if len(pages) > 1:
            poster, pages = _paginate(result, pdf, _PAPER_DPI)
    pdf.setTitle(poster.title)
    pdf.setCreator("Relay Planner")
    with QPainter(pdf) as painter:
        for number, block in enumerate(pages, 1):
            if number > 1:
                pdf.newPage()
            ink = Ink(painter, LIGHT, poster.fonts)
            poster.paint_heading(ink, f"Page {number} of {len(pages)}")
            poster.paint_block(ink, block, poster.heading)
