"""A sweep as three small plots: its cost, its drivers, and what is traded for them."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from html import escape
from itertools import pairwise

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QEvent
from PySide6.QtGui import QColor

from relay_planner.language import format_number, tr
from relay_planner.planning.scenarios.comparison import Comparison, Row
from relay_planner.planning.scenarios.measures import AT_HOME, COST, DRIVERS, OVERTIME, UNCOVERED, Measure
from relay_planner.planning.scenarios.sweep import TRADE_OFF_RULE, positions
from relay_planner.solver.result import Status
from relay_planner.ui.theme import Theme, current_theme

_COLOURED = '<span style="color:{}; font-size:13px">{}</span>'  # untranslated


class _WholeAxis(pg.AxisItem):  # type: ignore[misc]
    """Nobody has half a driver, and numbers are written as the language writes them."""

    def tickSpacing(self, low: float, high: float, size: float) -> list[tuple[float, float]]:
        return [(max(1.0, np.floor(super().tickSpacing(low, high, size)[0][0])), 0)]

    def tickStrings(self, values: Sequence[float], *_: float) -> list[str]:
        return [format_number(value, ",.0f") for value in values]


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
        result = self.row.scenario.outcome
        return result.lower_bound if result and result.status is Status.FEASIBLE else None


class _Plots:
    """Adds the three plots to a layout."""

    def __init__(
        self, layout: pg.GraphicsLayout, comparison: Comparison, selected: int, theme: Theme
    ) -> None:
        assert comparison.rule
        self._layout, self._comparison, self._theme = layout, comparison, theme
        rows, places = comparison.rows, positions(comparison.scenarios, comparison.rule)
        self._xs = [(x, format_number(x, ",.10g")) for x in places or ()] or [
            (index, row.scenario.name) for index, row in enumerate(rows)
        ]
        self._points = [
            _Point(*self._xs[index], row, index == selected)
            for index, row in enumerate(rows)
            if row.scenario.outcome and row.scenario.outcome.report.legal
        ]
        self._fewest = min((point.value(UNCOVERED) for point in self._points), default=0)

    def add(self) -> None:
        if not self._points:
            self._layout.addLabel(tr("The plot grows as the values are solved."), color=self._theme.muted)
            return
        self._cost()
        self._lines([DRIVERS, AT_HOME])
        if any(map(self._covers_less, self._points)):
            self._lines([UNCOVERED])
        elif self._comparison.rule == TRADE_OFF_RULE:
            self._trade_off()
        else:
            self._lines([OVERTIME], tr("Overtime (hours)"), per=60)

    def _cost(self) -> None:
        theme, points = self._theme, self._points
        # A bound far below says little, and would flatten the curve.
        floor = 0.8 * min(point.value(COST) for point in points)
        bounds = [(p.x, p.value(COST), max(floor, p.bound)) for p in points if p.bound is not None]
        titles = [(COST.title, theme.accent)]
        titles += [(tr("⊥ the best may be this low"), theme.muted)] if bounds else []
        titles += [(tr("○ covers less"), theme.error)] if any(map(self._covers_less, points)) else []
        plot, pen = self._plot(titles), pg.mkPen(theme.muted, width=1.5)
        for x, cost, bound in bounds:
            plot.addItem(pg.PlotCurveItem([x, x], [cost, bound], pen=pen))
            if bound > floor:
                plot.addItem(pg.ScatterPlotItem([x], [bound], symbol="_", size=9, pen=pen, useCache=False))
        self._curve(plot, lambda point: (point.x, point.value(COST)), theme.accent)

    def _lines(self, measures: Sequence[Measure], title: str = "", per: int = 1) -> None:
        colours = dict(zip(measures, (self._theme.accent, self._theme.good), strict=False))
        plot = self._plot([(title or measure.title, colour) for measure, colour in colours.items()])
        for measure, colour in colours.items():
            self._curve(plot, lambda point: (point.x, point.value(measure) / per), colour)  # noqa: B023

    def _trade_off(self) -> None:
        def spot(point: _Point) -> tuple[float, float]:
            return point.value(AT_HOME), point.value(DRIVERS)

        theme = self._theme
        titles = [(tr("Drivers against nights at home"), theme.accent), (tr("by price"), theme.muted)]
        plot = self._plot(titles, AT_HOME.title)
        self._curve(plot, spot, theme.accent)
        # Where several prices give one plan, the lowest names it.
        labels = {spot(point): point.label for point in reversed(self._points)}
        for number, (place, label) in enumerate(labels.items()):
            # Above and below in turn, so that neighbours do not cover each other.
            text = pg.TextItem(label, theme.text, anchor=(0.2, -0.1) if number % 2 else (0.8, 1.1))
            text.setPos(*place)
            plot.addItem(text, ignoreBounds=True)

    def _covers_less(self, point: _Point) -> bool:
        return point.value(UNCOVERED) > self._fewest

    def _plot(self, titles: Sequence[tuple[str, QColor]], across: str = "") -> pg.PlotItem:
        """The titles have the colours of the curves, so that they are the legend too."""
        theme = self._theme
        axes = {
            side: _WholeAxis(side, theme.grid, theme.muted, maxTickLength=3) for side in ("left", "bottom")
        }
        words = (_COLOURED.format(colour.name(), escape(text)) for text, colour in titles)
        plot = self._layout.addPlot(axisItems=axes, title=" \u00a0 ".join(words), enableMenu=False)
        plot.titleLabel.setMinimumWidth(0)
        plot.setPreferredWidth(300)
        plot.showGrid(y=True, alpha=0.5)
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.setLimits(minYRange=2.4, minXRange=2.4 if across else None)
        plot.setDefaultPadding(0.1)
        for axis in axes.values():
            axis.enableAutoSIPrefix(False)
        axes["bottom"].setLabel(escape(across or self._comparison.heading), color=theme.muted.name())
        if not across:
            # Every value has its place from the start, solved or not.
            axes["bottom"].setTicks([self._xs])
            plot.setXRange(self._xs[0][0], self._xs[-1][0], padding=0.08)
        return plot

    def _curve(
        self, plot: pg.PlotItem, spot: Callable[[_Point], tuple[float, float]], colour: QColor
    ) -> None:
        """Only points of equal coverage are joined, since the others are not comparable."""
        theme, points = self._theme, self._points
        xs, ys = np.array([spot(point) for point in points], float).T
        joined = [a.value(UNCOVERED) == b.value(UNCOVERED) for a, b in pairwise(points)]
        pen = pg.mkPen(colour, width=2)
        plot.addItem(pg.PlotCurveItem(xs, ys, pen=pen, connect=np.array([*joined, False]), antialias=True))
        hollow = list(map(self._covers_less, points))
        dots = pg.ScatterPlotItem(
            xs,
            ys,
            size=[12 if point.is_selected else 8 for point in points],
            pen=[pg.mkPen(theme.error if is_hollow else theme.background, width=1.5) for is_hollow in hollow],
            brush=[theme.background if is_hollow else colour for is_hollow in hollow],
            # Cached dots would be pixels in an SVG file.
            useCache=False,
            antialias=True,
        )
        plot.addItem(dots)


class SweepPlot(pg.GraphicsLayoutWidget):  # type: ignore[misc]
    def __init__(self, theme: Theme | None = None) -> None:
        """With no `theme` of its own, it follows the window's."""
        self._shown: tuple[Comparison, int] | None = None
        super().__init__()
        self._theme = theme
        self.setAccessibleName(tr("Plot of the sweep"))
        self.setMinimumHeight(190)

    def show_sweep(self, comparison: Comparison, selected: int = -1) -> None:
        self._shown, theme = (comparison, selected), self._theme or current_theme()
        self.ci.clear()
        self.setBackground(theme.background)
        if comparison.rule:
            _Plots(self.ci, comparison, selected, theme).add()

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange and self._shown:
            self.show_sweep(*self._shown)
