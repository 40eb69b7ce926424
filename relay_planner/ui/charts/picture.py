"""A view of the plan as a PNG, SVG or PDF file, always in the light colours."""

import math
from functools import partial
from pathlib import Path

from PySide6.QtCore import QBuffer, QMarginsF
from PySide6.QtGui import (
    QGuiApplication,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
)

from relay_planner.exporting.formats import PICTURE_SUFFIXES
from relay_planner.fileio.disk import require_suffix, write_bytes
from relay_planner.language import (
    tr,
)
from relay_planner.reporting.summary import headline
from relay_planner.solver.result import Result
from relay_planner.ui.charts.drawing import Maker, PlanDrawing
from relay_planner.ui.charts.encoding import as_png, as_svg, written
from relay_planner.ui.charts.gantt_chart import GanttChart
from relay_planner.ui.charts.ink import Fonts, Ink
from relay_planner.ui.charts.poster import Poster
from relay_planner.ui.headless import ensure_application
from relay_planner.ui.theme import LIGHT
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.gantt_rows import GanttRows
from relay_planner.view_models.index import PlanIndex

_WIDTH = 1500
#: Many viewers refuse an image with a longer side, or with more pixels.
_MOST_SIDE, _MOST_PIXELS = 32_000, 48_000_000
#: Makes 12-pixel text 7 points on paper, or a tenth smaller where that brings the chart onto one page.
_PAPER_DPI, _ONE_PAGE_DPI = 124, 138


def write_picture(
    result: Result,
    path: Path,
    maker: Maker | None = None,
    shown: Shown | None = None,
    remark: str = "",
) -> None:
    """Writes the drawing that `maker` makes, or else the drivers' chart of what is `shown`.

    Needs no display. Raises InputError if the suffix is not a picture's or the file cannot be written.
    """
    suffix = require_suffix(path, PICTURE_SUFFIXES)
    ensure_application()

    fonts, shown = Fonts(QGuiApplication.font(), 12), shown or Shown()
    if maker is None:
        maker = partial(GanttChart, PlanIndex(result), GanttRows(result, shown.drivers, shown.trips))
    write_bytes(path, {".png": _png, ".svg": _svg, ".pdf": _pdf}[suffix](maker(fonts), remark))


def _png(drawing: PlanDrawing, remark: str) -> bytes:
    poster = Poster(drawing, _WIDTH, remark)
    if poster.size.height() > _MOST_SIDE:
        poster = Poster(drawing.compacted(), _WIDTH, remark)
    size = poster.size
    scale = min(2, _MOST_SIDE / size.height(), math.sqrt(_MOST_PIXELS / (size.width() * size.height())))
    # A whole scale keeps the lines sharp.
    return as_png(poster.paint_whole, size, math.floor(scale) or scale)


def _svg(drawing: PlanDrawing, remark: str) -> bytes:
    poster = Poster(drawing, _WIDTH, remark)
    return as_svg(poster.paint_whole, poster.size, poster.title, headline(poster.result.report))


def _pdf(drawing: PlanDrawing, remark: str) -> bytes:
    return written(partial(_write_pdf, drawing, remark))


def _write_pdf(drawing: PlanDrawing, remark: str, buffer: QBuffer) -> None:
    def paginate(dpi: int) -> tuple[Poster, list[range]]:
        pdf.setResolution(dpi)
        poster = Poster(drawing, pdf.width(), remark)
        return poster, poster.blocks(pdf.height() - poster.heading) or [range(0)]

    pdf = QPdfWriter(buffer)
    paper, margins = QPageSize(QPageSize.PageSizeId.A4), QMarginsF(10, 10, 10, 10)
    pdf.setPageLayout(
        QPageLayout(paper, QPageLayout.Orientation.Landscape, margins, QPageLayout.Unit.Millimeter)
    )
    poster, pages = paginate(_PAPER_DPI)
    if len(pages) == 2:
        poster, pages = paginate(_ONE_PAGE_DPI)
        if len(pages) > 1:
            poster, pages = paginate(_PAPER_DPI)
    pdf.setTitle(poster.title)
    pdf.setCreator("Relay Planner")  # untranslated
    with QPainter(pdf) as painter:
        for number, block in enumerate(pages, 1):
            if number > 1:
                pdf.newPage()
            ink = Ink(painter, LIGHT, poster.fonts)
            poster.paint_heading(ink, tr("Page {number} of {pages}", number=number, pages=len(pages)))
            poster.paint_block(ink, block, poster.heading)
