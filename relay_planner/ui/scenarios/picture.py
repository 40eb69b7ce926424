"""A sweep's plots as a PNG or SVG file, always in the light colours."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QGuiApplication, QPainter

from relay_planner.fileio.disk import require_suffix, write_bytes
from relay_planner.planning.scenarios.comparison import Comparison
from relay_planner.ui.charts.encoding import as_png, as_svg
from relay_planner.ui.charts.ink import Face, Fonts, Ink
from relay_planner.ui.headless import ensure_application
from relay_planner.ui.scenarios.plot import paint_sweep
from relay_planner.ui.theme import LIGHT

_SIZE = QSize(1200, 400)
_PAGE = QRectF(0, 0, _SIZE.width(), _SIZE.height())


def write_sweep_picture(comparison: Comparison, name: str, path: Path) -> None:
    """`name` is the timetable's. Needs no display. Raises InputError if the file cannot be written."""
    suffix = require_suffix(path, (".png", ".svg"))
    ensure_application()
    title = " · ".join(filter(None, (name, comparison.title)))
    title = "".join(letter if letter.isprintable() else " " for letter in title)
    paint = partial(_paint, comparison, title)
    write_bytes(path, as_png(paint, _SIZE, 2) if suffix == ".png" else as_svg(paint, _SIZE, title))


def _paint(comparison: Comparison, title: str, painter: QPainter) -> None:
    ink = Ink(painter, LIGHT, Fonts(QGuiApplication.font(), 13))
    ink.fill(_PAGE, LIGHT.background)
    ink.text(QRectF(16, 12, _PAGE.width() - 32, 20), title, LIGHT.text, Face.BOLD)
    paint_sweep(ink, comparison, _PAGE.adjusted(16, 46, -24, -12))
