"""Lays sheets out on pages, and paints them on a PDF or a printer. Text wraps and is never cut."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from itertools import accumulate

from PySide6.QtCore import QMarginsF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPagedPaintDevice, QPageLayout, QPageSize, QPainter

from relay_planner.language import marked, tr
from relay_planner.ui.handouts.sheet import Row, Sheet, Style, Table, Text
from relay_planner.ui.handouts.typesetting import UNITS_PER_POINT, Line, Typesetter

#: Other paper gets the same page at another scale, so that a time always fits its column.
_WIDTH = 527 * UNITS_PER_POINT
_PADDING, _GAP, _FOOT = 35, 110, 200
_RULE, _HEAVY_RULE = 6, 12
_BLACK, _GREY, _SHADE = QColor("black"), QColor("#909090"), QColor("#ececec")


@dataclass(slots=True)
class Page:
    fills: list[tuple[QRectF, QColor]] = field(default_factory=list)
    #: Each with its left and its top.
    lines: list[tuple[Line, float, float]] = field(default_factory=list)


def default_layout() -> QPageLayout:
    paper, margins = QPageSize(QPageSize.PageSizeId.A4), QMarginsF(12, 12, 12, 12)
    return QPageLayout(paper, QPageLayout.Orientation.Portrait, margins, QPageLayout.Unit.Millimeter)


class Booklet:
    """Sheets laid out for one device's paper."""

    def __init__(self, sheets: Sequence[Sheet], device: QPagedPaintDevice) -> None:
        self._device, self._typesetter = device, Typesetter()
        # Paper on its side gets a wider page, not larger letters.
        self._scale = min(device.width(), device.height()) / _WIDTH
        size = QSizeF(device.width(), device.height()) / self._scale
        self.pages = [page for sheet in sheets for page in _Flow(sheet, self._typesetter, size).pages]

    def paint(self, pages: Sequence[Page]) -> bool:
        """Returns whether the device took them."""
        painter = QPainter()
        if not painter.begin(self._device):
            return False
        try:
            # Without it, rules thinner than a pixel vanish from the preview.
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            painter.scale(self._scale, self._scale)
            for number, page in enumerate(pages):
                if number and not self._device.newPage():
                    return False
                for box, colour in page.fills:
                    painter.fillRect(box, colour)
                for line, left, top in page.lines:
                    self._typesetter.draw(painter, line, left, top)
        finally:
            ended = painter.end()
        return ended


def _height(cells: Sequence[Sequence[Line]]) -> float:
    return max(sum(line.height for line in lines) for lines in cells)


class _Flow:
    """Pours one sheet down as many pages as it takes."""

    def __init__(self, sheet: Sheet, typesetter: Typesetter, size: QSizeF) -> None:
        self.sheet, self.typesetter = sheet, typesetter
        self.width, self.bottom = size.width(), size.height() - _FOOT
        self.pages = [Page()]
        self.top = 0.0
        self.paragraphs([Text(sheet.kind), Text(sheet.title, Style.TITLE)])
        self.rule(_HEAVY_RULE, _BLACK)
        self.top += _GAP / 2
        self.paragraphs(sheet.lead)
        for table in sheet.tables:
            self.table(table)
        for number, page in enumerate(self.pages, 1):
            goes_on = number < len(self.pages)
            foot = (
                marked("Page {page} of {pages}, continues") if goes_on else marked("Page {page} of {pages}")
            )
            (line,) = typesetter.wrap(
                [Text(tr(foot, page=number, pages=len(self.pages)), Style.SMALL)], _WIDTH
            )
            page.lines.append((line, self.width - line.width, size.height() - line.height))

    def turn_page(self) -> None:
        """A loose page still says whose it is. The first one has the title in full."""
        self.pages.append(Page())
        self.top = 0
        title = Text(tr("{title} (continued)", title=self.sheet.title), Style.HEADING)
        self.put(self.typesetter.wrap([title], self.width)[:2])
        self.top += _GAP / 2

    def put(self, lines: Sequence[Line]) -> None:
        for line in lines:
            self.pages[-1].lines.append((line, 0, self.top))
            self.top += line.height

    def paragraphs(self, texts: Sequence[Text]) -> None:
        for line in self.typesetter.wrap(texts, self.width):
            if self.top + line.height > self.bottom:
                self.turn_page()
            self.put([line])

    def rule(self, thickness: float, colour: QColor) -> None:
        self.pages[-1].fills.append((QRectF(0, self.top, self.width, thickness), colour))
        self.top += thickness

    def table(self, table: Table) -> None:
        widths = [self.width * share / sum(table.columns.values()) for share in table.columns.values()]
        lefts = [_PADDING + left for left in accumulate(widths[:-1], initial=0.0)]

        def wrapped(row: Row) -> list[list[Line]]:
            cells = zip(row.cells, widths, strict=True)
            return [self.typesetter.wrap(cell, width - 2 * _PADDING) for cell, width in cells]

        caption = self.typesetter.wrap([Text(table.caption, Style.HEADING)] * bool(table.caption), self.width)
        headings = Row([[Text(name, Style.SMALL)] for name in table.columns])
        head_height = _height([caption]) + _height(wrapped(headings)) + 2 * _PADDING + _HEAVY_RULE

        def head() -> None:
            self.put(caption)
            self.band(wrapped(headings), lefts, shaded=False)
            self.rule(_HEAVY_RULE, _BLACK)

        self.top += _GAP
        rows = [wrapped(row) for row in table.rows]
        for number, (row, cells) in enumerate(zip(table.rows, rows, strict=True)):
            # A row stays whole, unless it is so tall that it may not fit on any page.
            needed = min(_height(cells), self.bottom / 2) + 2 * _PADDING
            if not number:
                # A later table does not begin with a lone row at the foot of a page.
                second = sum(_height(each) + 2 * _PADDING for each in rows[1:2])
                needed += head_height + min(second, self.bottom / 8)
            is_full = self.top + needed > self.bottom
            if is_full:
                self.turn_page()
            if is_full or not number:
                head()
            while any(cells := self.band(cells, lefts, row.shaded)):
                self.turn_page()
                head()
            self.rule(_RULE, _GREY)

    def band(self, cells: Sequence[list[Line]], lefts: Sequence[float], shaded: bool) -> list[list[Line]]:
        """Sets as much of a row as the page has room for, and returns the rest."""
        page, end, rest = self.pages[-1], self.top, []
        for lines, left in zip(cells, lefts, strict=True):
            top, done = self.top + _PADDING, 0
            while done < len(lines) and top + lines[done].height <= self.bottom:
                page.lines.append((lines[done], left, top))
                top += lines[done].height
                done += 1
            end = max(end, top)
            rest.append(lines[done:])
        end += _PADDING / 2
        if shaded:
            # Underneath, or on a screen it would cover the rule above it.
            page.fills.insert(0, (QRectF(0, self.top, self.width, end - self.top), _SHADE))
        self.top = end
        return rest
