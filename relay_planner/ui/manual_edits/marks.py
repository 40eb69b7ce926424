"""Paints over the chart: the picked piece, the rows that could take it, and what letting go would do."""

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor

from relay_planner.language import (
    tr,
)
from relay_planner.planning.manual_edits.moves import Piece, key_of
from relay_planner.planning.manual_edits.options import Option, Options
from relay_planner.planning.manual_edits.wording import consequence, format_change
from relay_planner.ui.charts.drawing import PAD
from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.ui.charts.ink import CENTRE, Face, Ink
from relay_planner.ui.theme import Theme


def colour_of(theme: Theme, option: Option) -> QColor:
    if option.obstacles:
        return theme.error
    return theme.warning if option.left_broken or option.taker is None else theme.good


def price_of(option: Option) -> str:
    """With a mark for trouble, so that colour is not the only sign."""
    price = format_change(option.outcome.cost)
    return f"{price} !" if option.outcome.violations else price


def faint(colour: QColor, alpha: int) -> QColor:
    return QColor(colour.red(), colour.green(), colour.blue(), alpha)


def paint_piece(ink: Ink, frame: Frame, piece: Piece) -> None:
    keys = set(map(key_of, piece.legs))
    ink.painter.save()
    ink.painter.setClipRect(frame.plot)
    for index in frame.visible:
        row = frame.rows.rows[index]
        if row.driver_id == piece.driver and (
            picked := [s for s in row.segments if s.leg and s.leg.key in keys]
        ):
            box = frame.bar(index, picked[0].start, picked[-1].end)
            ink.outline(box.adjusted(-3, -3, 2, 3), ink.theme.accent, 3)
    ink.painter.restore()


def paint_options(ink: Ink, frame: Frame, options: Options) -> None:
    """The other rows fade. The change in cost takes the place of the day's end."""
    theme, legal = ink.theme, {option.taker: option for option in options.legal}
    ink.painter.save()
    ink.painter.setClipRect(frame.box.adjusted(0, frame.sizes.axis, 0, 0))
    for index in frame.visible:
        driver, strip = frame.rows.rows[index].driver_id, frame.strip(index)
        if option := legal.get(driver):
            colour = colour_of(theme, option)
            ink.fill(strip, faint(colour, 40))
            cell = strip.adjusted(strip.width() - frame.sizes.right + 1, 1, 0, 0)
            ink.fill(cell, colour)
            ink.text(cell, price_of(option), theme.background, Face.BOLD, CENTRE)
        elif driver is not None and driver != options.piece.driver:
            ink.fill(strip, faint(theme.background, 130))
    ink.painter.restore()


def paint_aim(ink: Ink, frame: Frame, options: Options, aim: Option, pointer: QPointF) -> None:
    colour, moves = colour_of(ink.theme, aim), options.moves
    index = frame.row_at(pointer.y())
    if index is not None and frame.rows.rows[index].driver_id == aim.taker:
        gained = options.piece.legs
        if aim.taker is not None:
            gained = tuple(item for item in aim.change[aim.taker] if item not in moves.duty(aim.taker))
        ink.painter.save()
        ink.painter.setClipRect(frame.plot)
        for leg in map(moves.leg, gained):
            bar = frame.bar(index, leg.departure, leg.arrival)
            ink.fill(bar, faint(colour, 110))
            ink.outline(bar, colour, 2, Qt.PenStyle.DashLine)
        ink.painter.restore()
    _paint_note(ink, frame, [_title(options, aim), consequence(aim)], colour, pointer)


def _title(options: Options, aim: Option) -> str:
    price = format_change(aim.outcome.cost)
    if aim.taker is None:
        return tr("To no driver: {price}", price=price)
    name = options.moves.drivers[aim.taker].label
    return (
        tr("Swap the rest with {driver}: {price}", driver=name, price=price)
        if options.swap
        else tr("To driver {driver}: {price}", driver=name, price=price)
    )


def _paint_note(ink: Ink, frame: Frame, lines: list[str], colour: QColor, pointer: QPointF) -> None:
    """Clear of the row under the pointer and of the prices, and wrapped to the room there is."""
    title, room = lines[0], frame.plot.width() - 4 * PAD
    rest = [""]
    for word in lines[1].split():
        if rest[-1] and ink.fonts.width(f"{rest[-1]} {word}", Face.LABEL) > min(room, 420):
            rest.append("")
        rest[-1] = f"{rest[-1]} {word}".strip()
    widths = [ink.fonts.width(title, Face.BOLD), *(ink.fonts.width(line, Face.LABEL) for line in rest)]
    step, gap = ink.fonts.size + 4, frame.sizes.row - 6
    box = QRectF(0, 0, min(max(widths), room) + 2 * PAD, step * len(widths) + PAD)
    below = pointer.y() + gap + box.height() < frame.box.bottom()
    box.moveTop(round(pointer.y() + gap if below else pointer.y() - gap - box.height()))
    box.moveLeft(round(max(frame.plot.left(), min(pointer.x(), frame.plot.right() - PAD - box.width()))))
    ink.fill(box, ink.theme.background)
    ink.outline(box, colour)
    line = QRectF(box.left() + PAD, box.top() + PAD / 2, box.width() - 2 * PAD, step)
    ink.text(line, title, colour, Face.BOLD)
    for number, text in enumerate(rest, 1):
        ink.text(line.translated(0, number * step), text, ink.theme.text, Face.LABEL)
