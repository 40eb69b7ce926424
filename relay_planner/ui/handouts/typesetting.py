"""Breaks text into lines and draws them. Lengths are in tenths of a point, whatever the device."""

from collections.abc import Iterable
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QGuiApplication, QPainter, QTextLayout, QTextOption

from relay_planner.ui.handouts.sheet import Style, Text

UNITS_PER_POINT = 10

_POINTS = {Style.TITLE: 19, Style.HEADING: 12.5, Style.SMALL: 8}
_BODY_POINTS = 9.5
_PARAGRAPH_GAP = 12
#: Keeps an alert's white letters off the edge of their black ground.
_ALERT_INSET = 25


@dataclass(frozen=True, slots=True)
class Line:
    words: str
    style: Style
    width: float
    #: With the gap after it, where it ends a paragraph.
    height: float


class Typesetter:
    def __init__(self) -> None:
        self._fonts = {style: _font(style) for style in Style}
        self._metrics = {style: QFontMetricsF(font) for style, font in self._fonts.items()}
        self._wrapping = QTextOption()
        self._wrapping.setWrapMode(QTextOption.WrapMode.WrapAtWordBoundaryOrAnywhere)

    def wrap(self, texts: Iterable[Text], width: float) -> list[Line]:
        return [line for text in texts for line in self._wrap(text, width)]

    def _wrap(self, text: Text, width: float) -> list[Line]:
        words = " ".join("".join(" " if character < " " else character for character in text.words).split())
        metrics = self._metrics[text.style]
        inset = 2 * _ALERT_INSET if text.style is Style.ALERT else 0
        layout = QTextLayout(words, self._fonts[text.style])
        layout.setTextOption(self._wrapping)
        # Qt counts in UTF-16, where some characters take two places.
        units = words.encode("utf-16-le", "replace")
        lines = []
        layout.beginLayout()
        while (line := layout.createLine()).isValid():
            line.setLineWidth(width - inset)
            start, end = 2 * line.textStart(), 2 * (line.textStart() + line.textLength())
            height = metrics.height() + (_PARAGRAPH_GAP if end == len(units) else 0)
            part = units[start:end].decode("utf-16-le", "replace").rstrip()
            lines.append(Line(part, text.style, line.naturalTextWidth() + inset, height))
        layout.endLayout()
        return lines

    def draw(self, painter: QPainter, line: Line, left: float, top: float) -> None:
        metrics = self._metrics[line.style]
        painter.setFont(self._fonts[line.style])
        painter.setPen(QColor("white" if line.style is Style.ALERT else "black"))
        if line.style is Style.ALERT:
            painter.fillRect(QRectF(left, top, line.width, metrics.height()), QColor("black"))
            left += _ALERT_INSET
        painter.drawText(QPointF(left, top + metrics.ascent()), line.words)


def _font(style: Style) -> QFont:
    font = QFont(QGuiApplication.font().family())
    # Sized in pixels and unhinted, text is as wide on a printer as where it was measured.
    font.setPixelSize(round(_POINTS.get(style, _BODY_POINTS) * UNITS_PER_POINT))
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setBold(style not in (Style.PLAIN, Style.SMALL))
    return font
