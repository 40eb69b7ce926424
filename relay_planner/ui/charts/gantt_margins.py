"""Paints what stays put while the chart scrolls: the clock, the names, and how each day ends."""

import math

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor

from relay_planner.language import (
    tr,
    tr_as,
)
from relay_planner.ui.charts.drawing import PAD
from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.ui.charts.gantt_pins import paint_pin
from relay_planner.ui.charts.ink import Face, Ink
from relay_planner.ui.theme import Theme
from relay_planner.values.clock import format_duration
from relay_planner.view_models.gantt_rows import Row
from relay_planner.view_models.lines import city_label


def row_colour(theme: Theme, frame: Frame, index: int, lit_row: int | None) -> QColor:
    if index == lit_row:
        return theme.accent_fill
    return theme.band if frame.rows.groups[index][0] % 2 else theme.background


def paint_ground(ink: Ink, frame: Frame, lit_row: int | None) -> None:
    """The bands of the homes and the grid of hours."""
    theme, plot, visible = ink.theme, frame.plot, frame.visible
    for index in visible:
        _, first = frame.rows.groups[index]
        strip = frame.strip(index)
        ink.fill(strip, row_colour(theme, frame, index, lit_row))
        # Leads the eye from a name to the end of that day.
        ink.fill(
            QRectF(strip.left(), strip.top(), strip.width(), 1), theme.grid if index == first else theme.rule
        )
    bottom = min(plot.bottom(), frame.y(visible.stop))
    ink.fill(QRectF(frame.box.left(), bottom - 1, frame.box.width(), 1), theme.grid)
    frame.axis.paint_grid(ink, bottom)
    for x in (plot.left() - 1, plot.right()):
        ink.fill(QRectF(x, plot.top(), 1, bottom - plot.top()), theme.grid)


def paint_margins(ink: Ink, frame: Frame) -> None:
    visible = frame.visible
    for index in visible:
        row = frame.rows.rows[index]
        # A group whose first row has scrolled away is named on its first whole row instead.
        heads_group = index in (frame.rows.groups[index][1], math.ceil(frame.top - 0.05))
        _paint_name(ink, frame, index, row, heads_group)
        _paint_day_end(ink, frame, index, row)
    _paint_clock(ink, frame)


def _paint_clock(ink: Ink, frame: Frame) -> None:
    box, plot, sizes = frame.box, frame.plot, frame.sizes
    frame.axis.paint_clock(ink, "")
    titles = [(box.left(), tr("Driver")), (plot.right(), tr("Ends, work"))]
    if sizes.compact:
        titles = [(box.left(), tr("Home")), (box.left() + sizes.home, tr("Driver"))]
        titles += [(plot.right(), tr_as("chart margin", "Ends")), (box.right() - sizes.work, tr("Work"))]
    for left, title in titles:
        cell = QRectF(left + PAD, box.top(), box.right() - left - PAD, sizes.axis - 2)
        ink.text(cell, title, ink.theme.muted, Face.SMALL)


def _paint_name(ink: Ink, frame: Frame, index: int, row: Row, heads_group: bool) -> None:
    theme, sizes, left = ink.theme, frame.sizes, frame.box.left() + PAD
    top = frame.y(index) + sizes.above_bar
    if sizes.compact:
        home = QRectF(left, top, sizes.home - PAD, sizes.bar)
        name = QRectF(left + sizes.home, top, sizes.left - sizes.home - 2 * PAD, sizes.bar)
    else:
        home = QRectF(left, frame.y(index) + 2, sizes.left - 2 * PAD, sizes.above_bar)
        name = QRectF(left + PAD, top + 2, sizes.left - 3 * PAD, sizes.bar)
    if heads_group:
        ink.text(home, city_label(row.group), theme.muted if row.driver else theme.error, Face.SMALL_BOLD)
    broken = row.driver_id in frame.rows.violations
    if broken:
        ink.badge(name.right() - ink.fonts.size / 2, name.center().y(), "!", theme.error)
        name.adjust(0, 0, -ink.fonts.size - 4, 0)
    if row.driver_id in frame.rows.pinned_duties:
        paint_pin(ink, name.right() - ink.fonts.size / 2, name.center().y() + 6)
        name.adjust(0, 0, -ink.fonts.size - 4, 0)
    ink.text(name, row.name, theme.text if row.driver and not broken else theme.error)


def _paint_day_end(ink: Ink, frame: Frame, index: int, row: Row) -> None:
    if row.driver is None:
        return
    theme, sizes, left, top = ink.theme, frame.sizes, frame.plot.right() + PAD, frame.y(index)
    if sizes.compact:
        city = QRectF(left, top, sizes.right - sizes.work - PAD, sizes.row)
        work = QRectF(frame.box.right() - sizes.work + PAD, top, sizes.work - PAD, sizes.row)
    else:
        city = QRectF(left, top + 3, sizes.right - PAD - 2, sizes.row / 2 - 3)
        work = city.translated(0, city.height())
    if row.sleeps_in is None:
        ink.text(city, ink.words.at_home, theme.muted, Face.LABEL)
    else:
        ink.moon(city.left() + ink.fonts.size * 0.4, city.center().y())
        ink.text(
            city.adjusted(ink.fonts.size + 2, 0, 0, 0), city_label(row.sleeps_in), theme.night, Face.LABEL
        )
    if row.timeline is None:
        ink.text(work, ink.words.no_duty, theme.muted, Face.SMALL)
        return
    ink.text(work, format_duration(row.timeline.work), theme.text, Face.SMALL)
    if row.timeline.overtime:
        work.adjust(ink.fonts.width("10:00  ", Face.SMALL), 0, 0, 0)
        ink.text(work, f"+{format_duration(row.timeline.overtime)}", theme.warning, Face.SMALL_BOLD)
