"""A sweep as three small plots: its cost, its drivers, and what is traded for them."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import pairwise

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QWidget

from relay_planner.language import format_number, tr
from relay_planner.planning.scenarios.comparison import (
    AT_HOME,
    COST,
    DRIVERS,
    OVERTIME,
    UNCOVERED,
    Comparison,
    Measure,
    Row,
)
from relay_planner.planning.scenarios.sweep import TRADE_OFF_RULE, positions
from relay_planner.solver.result import Status
from relay_planner.ui.charts.ink import CENTRE, RIGHT, Face, Ink, screen_fonts
from relay_planner.ui.theme import current_theme

_LINE = 18
_INSET = 14


def _ticks(values: Sequence[float]) -> list[float]:
    """Whole, round numbers that enclose the values."""
    low, high = min(values), max(values)
    if high - low < 2:
        low, high = max(0, low - 1), high + 1
    rough = max(1.0, (high - low) / 5)
    scale = 10 ** math.floor(math.log10(rough))
    step = next(scale * n for n in (1, 2, 5, 10) if scale * n >= rough)
    return [step * n for n in range(math.floor(low / step), math.ceil(high / step) + 1)]


class _Axes:
    def __init__(
        self, ink: Ink, box: QRectF, across: str, xs: Sequence[tuple[float, str]], ys: Sequence[float]
    ) -> None:
        theme, ticks = ink.theme, _ticks(ys)
        margin = max(ink.fonts.width(format_number(tick, ",.0f"), Face.LABEL) for tick in ticks) + 8
        self._area = area = box.adjusted(margin, _LINE + 14, 0, -2 * _LINE - 2)
        self._xs, self._ys = (xs[0][0], xs[-1][0]), (ticks[0], ticks[-1])
        for tick in ticks:
            y = round(self.at(xs[0][0], tick).y()) + 0.5
            ink.line(area.left(), y, area.right(), y, theme.grid if tick == ticks[0] else theme.rule)
            ink.text(
                QRectF(box.left(), y - 8, margin - 6, 16),
                format_number(tick, ",.0f"),
                theme.muted,
                Face.LABEL,
                RIGHT,
            )
        free = -math.inf
        for x, label in xs:
            width = ink.fonts.width(label, Face.LABEL) + 6
            if (left := self.at(x, 0).x() - width / 2) >= free:
                ink.text(
                    QRectF(left, area.bottom() + 2, width, _LINE), label, theme.muted, Face.LABEL, CENTRE
                )
                free = left + width
        title = QRectF(area.left(), area.bottom() + _LINE + 2, area.width(), _LINE)
        ink.text(title, across, theme.muted, Face.LABEL, CENTRE)

    def at(self, x: float, y: float) -> QPointF:
        area, (left, right), (low, high) = self._area, self._xs, self._ys
        share = (x - left) / (right - left) if right > left else 0.5
        return QPointF(
            area.left() + _INSET + share * (area.width() - 2 * _INSET),
            area.bottom() - (y - low) / (high - low) * area.height(),
        )


@dataclass(frozen=True, slots=True)
class _Point:
    x: float
    label: str
    row: Row
    is_selected: bool

    def value(self, measure: Measure) -> float:
        return self.row.value(measure) or 0

    @property
    def bound(self) -> float | None:
        """Where the best cost may be lower than the plan's."""
        result = self.row.scenario.result
        return result.lower_bound if result and result.status is Status.FEASIBLE else None


class _Plots:
    def __init__(self, ink: Ink, comparison: Comparison, selected: int) -> None:
        assert comparison.rule
        self._ink, self._comparison, self._theme = ink, comparison, ink.theme
        rows, places = comparison.rows, positions(comparison.scenarios, comparison.rule)
        self._xs = [(x, format_number(x, ",.10g")) for x in places or ()] or [
            (index, row.scenario.name) for index, row in enumerate(rows)
        ]
        self.points = [
            _Point(*self._xs[index], row, index == selected)
            for index, row in enumerate(rows)
            if row.scenario.result and row.scenario.result.report.legal
        ]
        self._fewest = min((point.value(UNCOVERED) for point in self.points), default=0)

    def paint(self, box: QRectF) -> None:
        width = (box.width() - 2 * 24) / 3
        first, second, third = (
            QRectF(box.x() + n * (width + 24), box.y(), width, box.height()) for n in range(3)
        )
        self._cost(first)
        self._lines(second, [DRIVERS, AT_HOME])
        if any(point.value(UNCOVERED) > self._fewest for point in self.points):
            self._lines(third, [UNCOVERED])
        elif self._comparison.rule == TRADE_OFF_RULE:
            self._trade_off(third)
        else:
            self._lines(third, [OVERTIME], tr("Overtime (hours)"), per=60)

    def _cost(self, box: QRectF) -> None:
        theme, points = self._theme, self.points
        # A bound far below says little, and would flatten the curve.
        floor = 0.8 * min(point.value(COST) for point in points)
        bounds = {index: max(floor, p.bound) for index, p in enumerate(points) if p.bound is not None}
        titles = [(COST.title, theme.accent)]
        titles += [(tr("⊥ the best may be this low"), theme.muted)] if bounds else []
        titles += [(tr("○ covers less"), theme.error)] if any(map(self._covers_less, points)) else []
        axes = self._axes(box, titles, [*(point.value(COST) for point in points), *bounds.values()])
        for index, bound in bounds.items():
            point = points[index]
            top, foot = axes.at(point.x, point.value(COST)), axes.at(point.x, bound)
            self._ink.line(top.x(), top.y(), foot.x(), foot.y(), theme.muted, 1.5)
            if bound > floor:
                self._ink.line(foot.x() - 4, foot.y(), foot.x() + 4, foot.y(), theme.muted, 1.5)
        self._curve(lambda point: axes.at(point.x, point.value(COST)), theme.accent)

    def _lines(self, box: QRectF, measures: Sequence[Measure], title: str = "", per: int = 1) -> None:
        colours = (self._theme.accent, self._theme.good)
        titles = [
            (title or measure.title, colour) for measure, colour in zip(measures, colours, strict=False)
        ]
        axes = self._axes(box, titles, [p.value(measure) / per for p in self.points for measure in measures])
        for measure, colour in zip(measures, colours, strict=False):
            spots = {point.x: axes.at(point.x, point.value(measure) / per) for point in self.points}
            self._curve(lambda point: spots[point.x], colour)  # noqa: B023

    def _trade_off(self, box: QRectF) -> None:
        ink, theme, points = self._ink, self._theme, self.points
        self._titles(
            box, [(tr("Drivers against nights at home"), theme.accent), (tr("by price"), theme.muted)]
        )
        xs = [
            (tick, format_number(tick, ",.0f")) for tick in _ticks([point.value(AT_HOME) for point in points])
        ]
        axes = _Axes(ink, box, AT_HOME.title, xs, [point.value(DRIVERS) for point in points])

        def spot(point: _Point) -> QPointF:
            return axes.at(point.value(AT_HOME), point.value(DRIVERS))

        self._curve(spot, theme.accent)
        taken: list[QRectF] = []
        for point in points:
            width = ink.fonts.width(point.label, Face.SMALL) + 2
            label = QRectF(spot(point).x() - width + 2, spot(point).y() - 18, width, 12)
            if not any(map(label.intersects, taken)):
                taken.append(label)
                ink.text(label, point.label, theme.text, Face.SMALL)

    def _covers_less(self, point: _Point) -> bool:
        return point.value(UNCOVERED) > self._fewest

    def _titles(self, box: QRectF, titles: Sequence[tuple[str, QColor]]) -> None:
        """In the colours of the curves, so that they are the legend too."""
        line = QRectF(box.left(), box.top(), box.width(), _LINE)
        for text, colour in titles:
            face = Face.LABEL if colour in (self._theme.muted, self._theme.error) else Face.BOLD
            self._ink.text(line, text, colour, face)
            line.setLeft(line.left() + self._ink.fonts.width(text, face) + 12)

    def _axes(self, box: QRectF, titles: Sequence[tuple[str, QColor]], ys: Sequence[float]) -> _Axes:
        self._titles(box, titles)
        return _Axes(self._ink, box, self._comparison.heading, self._xs, ys)

    def _curve(self, spot: Callable[[_Point], QPointF], colour: QColor) -> None:
        """Only points of equal coverage are joined, since the others are not comparable."""
        painter, theme = self._ink.painter, self._theme
        painter.setPen(QPen(colour, 2))
        for before, after in pairwise(self.points):
            if before.value(UNCOVERED) == after.value(UNCOVERED):
                painter.drawLine(spot(before), spot(after))
        for point in self.points:
            hollow = self._covers_less(point)
            painter.setPen(QPen(theme.error if hollow else theme.background, 1.5))
            painter.setBrush(theme.background if hollow else colour)
            radius = 6 if point.is_selected else 4
            painter.drawEllipse(spot(point), radius, radius)


def paint_sweep(ink: Ink, comparison: Comparison, box: QRectF, selected: int = -1) -> None:
    plots = _Plots(ink, comparison, selected)
    if plots.points:
        plots.paint(box)
    else:
        ink.text(box, tr("The plot grows as the values are solved."), ink.theme.muted, align=CENTRE)


class SweepPlot(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._comparison: Comparison | None = None
        self._selected = -1
        self.setAccessibleName(tr("Plot of the sweep"))
        self.setMinimumHeight(190)

    def show_sweep(self, comparison: Comparison, selected: int) -> None:
        """It hides for a comparison that is no sweep."""
        self._comparison, self._selected = comparison if comparison.rule else None, selected
        self.setVisible(self._comparison is not None)
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            ink, box = Ink(painter, current_theme(), screen_fonts(self.font())), QRectF(self.rect())
            ink.fill(box, ink.theme.background)
            if self._comparison:
                paint_sweep(ink, self._comparison, box.adjusted(12, 8, -16, -4), self._selected)
