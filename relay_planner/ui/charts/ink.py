"""The shapes and text that charts and their legends are made of. All sizes are in pixels."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from enum import IntEnum, auto
from functools import cached_property, lru_cache

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontInfo, QFontMetricsF, QPainter, QPainterPath, QPen

from relay_planner.ui.charts.words import Words
from relay_planner.ui.theme import Theme

#: The share of the spare width that goes before a text.
LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
SOLID, DASHED, DOTTED = Qt.PenStyle.SolidLine, Qt.PenStyle.DashLine, Qt.PenStyle.DotLine
_HATCH_STEP = 5.0


class Face(IntEnum):
    NORMAL = auto()
    BOLD = auto()
    LABEL = auto()
    SMALL = auto()
    SMALL_BOLD = auto()


class Fonts:
    """One family in a few faces. Sized in pixels, so that text measures the same on paper as on screen."""

    def __init__(self, base: QFont, size: int | None = None) -> None:
        self.size = size or max(12, QFontInfo(base).pixelSize())
        self._fonts: dict[Face, QFont] = {}
        for face in Face:
            font = QFont(base)
            smaller = {Face.NORMAL: 0, Face.BOLD: 0, Face.LABEL: 1}.get(face, 2)
            font.setPixelSize(self.size - smaller)
            font.setBold(face in (Face.BOLD, Face.SMALL_BOLD))
            font.setHintingPreference(QFont.HintingPreference.PreferVerticalHinting)
            self._fonts[face] = font
        self._metrics = {face: QFontMetricsF(font) for face, font in self._fonts.items()}
        self._cap_heights = {face: metrics.capHeight() for face, metrics in self._metrics.items()}
        # Measuring costs as much as drawing, and one frame has much the same labels as the last.
        self._widths = {face: lru_cache(4096)(m.horizontalAdvance) for face, m in self._metrics.items()}

    def font(self, face: Face) -> QFont:
        return self._fonts[face]

    def cap_height(self, face: Face) -> float:
        return self._cap_heights[face]

    def shortened(self, text: str, face: Face, width: float) -> str:
        if self.width(text, face) <= width + 0.5:
            return text
        return self._metrics[face].elidedText(text, Qt.TextElideMode.ElideRight, width)

    def width(self, text: str, face: Face = Face.NORMAL) -> float:
        return self._widths[face](text)


@lru_cache(4)
def _fonts_for(description: str) -> Fonts:
    font = QFont()
    font.fromString(description)
    return Fonts(font)


def screen_fonts(base: QFont) -> Fonts:
    """Shared between widgets and frames, so that what has been measured stays known."""
    return _fonts_for(base.toString())


class Ink:
    """Draws with plain lines and fills only, so that SVG and PDF come out as the screen does."""

    def __init__(self, painter: QPainter, theme: Theme, fonts: Fonts) -> None:
        self.painter, self.theme, self.fonts = painter, theme, fonts
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    @cached_property
    def words(self) -> Words:
        return Words()

    def text(
        self, box: QRectF, text: str, colour: QColor, face: Face = Face.NORMAL, align: float = LEFT
    ) -> None:
        """One line, shortened if the box is too narrow."""
        text = self.fonts.shortened(text, face, box.width())
        indent = (box.width() - self.fonts.width(text, face)) * align
        self.painter.setFont(self.fonts.font(face))
        self.painter.setPen(colour)
        baseline = round(box.center().y() + self.fonts.cap_height(face) / 2)
        self.painter.drawText(QPointF(box.left() + indent, baseline), text)

    def fill(self, box: QRectF, colour: QColor) -> None:
        self.painter.fillRect(box, colour)

    def line(self, x1: float, y1: float, x2: float, y2: float, colour: QColor, width: float = 1) -> None:
        self.painter.setPen(QPen(colour, width, c=Qt.PenCapStyle.FlatCap))
        self.painter.drawLine(QLineF(x1, y1, x2, y2))

    def lines(
        self,
        lines: Sequence[QLineF],
        colour: QColor,
        width: float,
        style: Qt.PenStyle = SOLID,
    ) -> None:
        cap = Qt.PenCapStyle.RoundCap if style is SOLID else Qt.PenCapStyle.FlatCap
        self.painter.setPen(QPen(colour, width, style, cap))
        self.painter.drawLines(lines)

    @contextmanager
    def clipped(self, box: QRectF) -> Iterator[None]:
        self.painter.save()
        self.painter.setClipRect(box, Qt.ClipOperation.IntersectClip)
        try:
            yield
        finally:
            self.painter.restore()

    def disc(self, x: float, y: float, radius: float, fill: QColor, rim: QColor | None = None) -> None:
        self.painter.setPen(Qt.PenStyle.NoPen if rim is None else QPen(rim, 1))
        self.painter.setBrush(fill)
        self.painter.drawEllipse(QPointF(x, y), radius, radius)

    def relay(self, x: float, y: float, radius: float = 5) -> None:
        """A relay as one mark, where both drivers are on the same coach's line."""
        self.disc(x, y, radius, self.theme.background, self.theme.text)
        self.disc(x, y, radius * 0.5, self.theme.text)

    def tag(self, box: QRectF, text: str, colour: QColor) -> None:
        self.painter.setPen(QPen(self.theme.background, 1))
        self.painter.setBrush(colour)
        self.painter.drawRoundedRect(box, 3, 3)
        self.text(box, text, self.theme.on_trip, Face.SMALL_BOLD, CENTRE)

    def outline(self, box: QRectF, colour: QColor, width: float = 1, style: Qt.PenStyle = SOLID) -> None:
        self.painter.setPen(QPen(colour, width, style, j=Qt.PenJoinStyle.MiterJoin))
        self.painter.setBrush(Qt.BrushStyle.NoBrush)
        self.painter.drawRect(box.adjusted(width / 2, width / 2, -width / 2, -width / 2))

    def ride(self, box: QRectF, colour: QColor) -> None:
        self.fill(box, self.theme.background)
        left, right, bottom, height = box.left(), box.right(), box.bottom(), box.height()
        lines = []
        foot = left - height
        while (foot := foot + _HATCH_STEP) < right:
            x1, x2 = max(foot, left), min(foot + height, right)
            lines.append(QLineF(x1, bottom - (x1 - foot), x2, bottom - (x2 - foot)))
        self.painter.setPen(QPen(colour, 1))
        self.painter.drawLines(lines)
        self.outline(box, colour)

    def second(self, box: QRectF, colour: QColor) -> None:
        """Between the solid bar of driving and the hatched one of a ride."""
        tint = QColor(colour)
        tint.setAlpha(70)
        self.fill(box, self.theme.background)
        self.fill(box, tint)
        self.outline(box, colour)

    def transfer(self, box: QRectF) -> None:
        """An arrow, as tall as a bar."""
        tip, middle = max(box.left(), box.right() - 5), box.center().y()
        top, bottom = box.top() + 1.5, box.bottom() - 1.5
        corners = (box.left(), top), (tip, top), (box.right(), middle), (tip, bottom), (box.left(), bottom)
        self.painter.setPen(QPen(self.theme.text, 1))
        self.painter.setBrush(self.theme.grid)
        self.painter.drawPolygon([QPointF(*corner) for corner in corners])

    def unpaid(self, box: QRectF) -> None:
        y = round(box.center().y())
        self.lines([QLineF(box.left(), y, box.right(), y)], self.theme.muted, 2, DOTTED)

    def other_operator(self, box: QRectF) -> None:
        self.fill(box, self.theme.band)
        self.outline(box, self.theme.muted)

    def uncovered(self, box: QRectF) -> None:
        self.fill(box, self.theme.error_fill)
        self.outline(box, self.theme.error, 1, DASHED)

    def wait(self, box: QRectF) -> None:
        self.fill(QRectF(box.left(), round(box.center().y()) - 1, box.width(), 2), self.theme.muted)

    def sign(self, box: QRectF) -> None:
        self.fill(QRectF(box.left(), round(box.center().y()) - 3, box.width(), 6), self.theme.muted)

    def overtime(self, box: QRectF) -> None:
        """Goes behind and below the bars in `box`."""
        self.fill(box.adjusted(0, -1, 0, 1), self.theme.warning_fill)
        self.fill(QRectF(box.left(), box.bottom() + 1, box.width(), 3), self.theme.warning)

    def dot(self, x: float, y: float, hollow: bool, colour: QColor) -> None:
        """An end of a relay: hollow where the coach is handed over, full where it is taken."""
        self.painter.setPen(QPen(colour if hollow else self.theme.background, 1.3))
        self.painter.setBrush(self.theme.background if hollow else colour)
        radius = 2.8 if hollow else 3.8
        self.painter.drawEllipse(QPointF(x, y), radius, radius)

    def hold(self, x: float, y: float) -> None:
        """A triangle that points down at (x, y)."""
        self.painter.setPen(QPen(self.theme.background, 1))
        self.painter.setBrush(self.theme.error)
        self.painter.drawPolygon([QPointF(x, y + 3), QPointF(x - 5.5, y - 6), QPointF(x + 5.5, y - 6)])

    def badge(self, x: float, y: float, letters: str, colour: QColor) -> None:
        size = self.fonts.size
        width = max(size + 1, self.fonts.width(letters, Face.SMALL_BOLD) + 4)
        box = QRectF(x - width / 2, y - size / 2, width, size)
        self.painter.setPen(QPen(colour, 1))
        self.painter.setBrush(self.theme.background)
        self.painter.drawRoundedRect(box, size / 2, size / 2)
        self.text(box, letters, colour, Face.SMALL_BOLD, CENTRE)

    def moon(self, x: float, y: float, scale: float = 1) -> None:
        """A path, because not every font has the symbol."""
        radius = self.fonts.size * 0.42 * scale
        disc = QRectF(x - radius, y - radius, 2 * radius, 2 * radius)
        path = QPainterPath()
        path.arcMoveTo(disc, 90)
        path.arcTo(disc, 90, 270)
        path.cubicTo(x + 0.1 * radius, y + 0.7 * radius, x - 0.7 * radius, y - 0.1 * radius, x, y - radius)
        self.painter.fillPath(path, self.theme.night)
