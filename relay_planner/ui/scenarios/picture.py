"""A sweep's plots as a PNG or SVG file, always in the light colours."""

from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QGuiApplication, QPainter

from relay_planner.planning.scenarios.comparison import Comparison
from relay_planner.ui.charts.encoding import as_png, as_svg
from relay_planner.ui.charts.ink import Face, Fonts, Ink
from relay_planner.ui.headless import ensure_application
from relay_planner.ui.scenarios.plot import SweepPlot
from relay_planner.ui.theme import LIGHT

_SIZE = QSize(1200, 400)
_PLOTS = QRectF(8, 36, 1184, 360)


def sweep_pictures(comparison: Comparison, name: str) -> dict[str, bytes]:
    """Each file's bytes by its suffix. `name` is the timetable's. Call it on Qt's own thread."""
    ensure_application()
    title = " · ".join(filter(None, (name, comparison.title)))
    title = "".join(letter if letter.isprintable() else " " for letter in title)
    plot = SweepPlot(LIGHT)
    plot.resize(_PLOTS.size().toSize())
    plot.show_sweep(comparison)
    # An axis learns the width of its labels as it paints, and the layout follows at the next paint.
    for _ in range(2):
        plot.grab()
        plot.ci.layout.activate()

    def paint(painter: QPainter) -> None:
        ink = Ink(painter, LIGHT, Fonts(QGuiApplication.font(), 13))
        ink.fill(QRectF(0, 0, _SIZE.width(), _SIZE.height()), LIGHT.background)
        ink.text(QRectF(16, 12, _SIZE.width() - 32, 20), title, LIGHT.text, Face.BOLD)
        plot.render(painter, _PLOTS, plot.rect())

    pictures = {".png": as_png(paint, _SIZE, 2), ".svg": as_svg(paint, _SIZE, title)}
    plot.close()
    return pictures
