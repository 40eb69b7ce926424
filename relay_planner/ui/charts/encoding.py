"""Turns painting into the bytes of a PNG or an SVG file."""

import re
from collections.abc import Callable

from PySide6.QtCore import QBuffer, QIODevice, QRectF, QSize
from PySide6.QtGui import QFontInfo, QGuiApplication, QImage, QImageWriter, QPainter, QPicture
from PySide6.QtSvg import QSvgGenerator

from relay_planner.ui.theme import LIGHT

Paint = Callable[[QPainter], None]


def written(write: Callable[[QBuffer], object]) -> bytes:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    write(buffer)
    return bytes(buffer.data().data())


def as_png(paint: Paint, size: QSize, scale: float) -> bytes:
    image = QImage(size * scale, QImage.Format.Format_RGB32)
    image.fill(LIGHT.background)
    # Unlike a scaled painter, this also enlarges what pyqtgraph sizes in pixels.
    image.setDevicePixelRatio(max(1.0, scale))
    with QPainter(image) as painter:
        painter.scale(min(1.0, scale), min(1.0, scale))
        paint(painter)
    return written(lambda buffer: QImageWriter(buffer, b"png").write(image))


def as_svg(paint: Paint, size: QSize, title: str, description: str = "") -> bytes:
    def write(buffer: QBuffer) -> None:
        svg = QSvgGenerator(QSvgGenerator.SvgVersion.Svg11)
        svg.setOutputDevice(buffer)
        # pyqtgraph replays its axes from a QPicture, which Qt rescales for any other resolution.
        svg.setResolution(QPicture().logicalDpiX())
        svg.setSize(size)
        svg.setViewBox(QRectF(0, 0, size.width(), size.height()))
        svg.setTitle(title)
        svg.setDescription(description)
        with QPainter(svg) as painter:
            paint(painter)

    return _portable(written(write))


def _portable(data: bytes) -> bytes:
    """Browsers fall back to a serif font unless told otherwise, and refuse control characters."""
    family = QFontInfo(QGuiApplication.font()).family()
    families = f"font-family=\"'{family}', sans-serif\"".encode()  # untranslated
    data = re.sub(rb'font-family="[^"]*"', lambda _: families, data)
    return re.sub(rb"[\x00-\x08\x0b\x0c\x0e-\x1f]", b" ", data)
