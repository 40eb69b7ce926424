"""The Gantt chart across days: a row for each driver of a roster, or for each week of a rotation."""

import math

from PySide6.QtCore import QMarginsF, QPointF, QRectF, QSizeF

from relay_planner.checking.report import Activity
from relay_planner.checking.roster_report import DriverRoster
from relay_planner.exporting.roster.wording import day_title
from relay_planner.language import marked, tr
from relay_planner.model.rotation import WEEK_DAYS
from relay_planner.planning.manual_edits.tours import DatedDuty
from relay_planner.reporting.summary import describe_uncovered
from relay_planner.ui.charts.clock_axis import ClockAxis
from relay_planner.ui.charts.drawing import PAD, Drawing, Spot, Viewport
from relay_planner.ui.charts.ink import CENTRE, DASHED, RIGHT, Face, Fonts, Ink
from relay_planner.ui.charts.legend import BROKEN, UNCOVERED, Entry, present, stroke
from relay_planner.values.clock import DAY, format_clock, format_duration
from relay_planner.view_models.days_rows import DaysRows
from relay_planner.view_models.index import Pick
from relay_planner.view_models.lines import city_label

_DUTY = Entry(marked("Duty"), lambda ink, box: ink.fill(box, ink.theme.trips[0]))
_RIDING = Entry(marked("Riding"), lambda ink, box: ink.ride(box, ink.theme.trips[0]))
_AWAY = stroke(marked("Away from home"), lambda theme: theme.night, 2)
_STANDBY = Entry(marked("Standby"), lambda ink, box: ink.outline(box, ink.theme.muted, 1, DASHED))
#: From so many pixels to the day, the hours are marked and a duty shows its rides.
_DETAILED_DAY = 330


class DaysChart(Drawing):
    """At a zoom of 1, a week fills the width."""

    title = ""
    most_zoom = 14.0

    def __init__(self, rows: DaysRows, fonts: Fonts) -> None:
        super().__init__(fonts)
        self.rows, self.row = rows, 2 * fonts.size + 8
        has_standby = bool(rows.week.roster.standby)
        marks = (has_standby, _STANDBY), (rows.broken, BROKEN), (rows.uncovered, UNCOVERED)
        self.legend = [_DUTY, _RIDING, _AWAY, *present(*marks)]
        names = sorted({text for one in rows.rows for text in (one.driver.label, one.driver.home)}, key=len)
        self._names = max(fonts.width(name, Face.LABEL) for name in [tr("Uncovered"), *names[-12:]]) + 2 * PAD
        self._heading = fonts.size + 2 * PAD

    def margins(self, width: float) -> QMarginsF:
        top = self._heading + (self.fonts.size + PAD) * bool(self.rows.uncovered)
        return QMarginsF(min(self._names, 0.2 * width), top, self.fonts.width("000:00") + PAD, 0)

    def extent(self, room: QSizeF, zoom: float) -> QSizeF:
        weeks = self.rows.days / WEEK_DAYS if self.rows.days > WEEK_DAYS + 1 else 1
        return QSizeF(room.width() * zoom * weeks, max(room.height(), self.row * len(self.rows.rows)))

    def rows_in_page(self, port: Viewport) -> int:
        return max(1, int(port.plot.height() // self.row))

    def step(self, port: Viewport, pick: Pick, down: int, along: int) -> Pick:
        return self.rows.step(pick, down, along)

    def row_at(self, port: Viewport, y: float) -> DriverRoster | None:
        row = math.floor((y - port.sheet.top()) / self.row)
        return self.rows.rows[row] if y >= port.plot.top() and 0 <= row < len(self.rows.rows) else None

    def strip(self, port: Viewport, driver: str) -> QRectF:
        return QRectF(
            port.box.left(),
            port.sheet.top() + self.row * self.rows.row_of[driver],
            port.box.width(),
            self.row,
        )

    def bar(self, port: Viewport, driver: str, start: float, end: float) -> QRectF:
        scale, top = port.sheet.width() / self.rows.minutes, self.strip(port, driver).top() + self.fonts.size
        return QRectF(
            port.sheet.left() + start * scale, top, max(2, (end - start) * scale), self.fonts.size + 5
        )

    def minute_at(self, port: Viewport, x: float) -> float:
        return (x - port.sheet.left()) * self.rows.minutes / port.sheet.width()

    def locate(self, port: Viewport, pick: Pick) -> QRectF | None:
        if pick.driver not in self.rows.row_of:
            return None
        duty = self.rows.picked(pick)
        return self.bar(port, pick.driver, duty.start, duty.end) if duty else self.strip(port, pick.driver)

    def spot(self, port: Viewport, point: QPointF) -> Spot | None:
        rows, minute = self.rows, self.minute_at(port, point.x())
        if (one := self.row_at(port, point.y())) is None:
            near = (
                each
                for day, each in rows.uncovered
                if each.whole.departure - 20 <= minute - day * DAY <= each.whole.arrival + 20
            )
            tips = [describe_uncovered(each.whole, each.reason) for each in near]
            return Spot("\n".join(tips[:8])) if tips and point.y() < port.plot.top() else None
        if not port.plot.contains(point):
            return Spot(rows.about_row(one), [Pick(driver=one.driver.id)])
        if duty := next((each for each in rows.own(one) if each.start <= minute <= each.end), None):
            return Spot(rows.about_duty(one, duty), [Pick(driver=one.driver.id, leg=duty.index)])
        return Spot(rows.about_day(one, int(minute // DAY)), [Pick(driver=one.driver.id)])

    def paint(self, ink: Ink, port: Viewport, pick: Pick) -> None:
        theme, box, plot = ink.theme, port.box, port.plot
        first = int(port.scrolled.y() // self.row)
        shown = self.rows.rows[first : first + self.rows_in_page(port) + 2]
        axis = ClockAxis(port, 0, self.rows.minutes, self.fonts, inset=False)
        days = range(max(0, int(axis.first // DAY)), min(self.rows.days, int(axis.last // DAY) + 1))
        with ink.clipped(QRectF(box.left(), plot.top(), box.width(), plot.height())):
            for number, one in enumerate(shown, first):
                self._paint_margins(ink, port, one, number, pick)
            with ink.clipped(plot):
                if axis.scale * DAY >= _DETAILED_DAY:
                    axis.paint_grid(ink, plot.bottom())
                for day in (*days, days.stop):
                    ink.fill(QRectF(round(axis.x(day * DAY)), plot.top(), 1, plot.height()), theme.road)
                for one in shown:
                    self._paint_row(ink, port, axis, one, days, pick)
        self._paint_heading(ink, port, axis, days)

    def _paint_heading(self, ink: Ink, port: Viewport, axis: ClockAxis, days: range) -> None:
        theme, box, plot = ink.theme, port.box, port.plot
        ink.fill(QRectF(box.left(), plot.top() - 1, box.width(), 1), theme.muted)
        ink.text(
            QRectF(plot.right(), box.top(), box.right() - plot.right() - PAD, self._heading),
            tr("Work"),
            theme.muted,
            Face.SMALL,
            RIGHT,
        )
        lane = QRectF(PAD, box.top() + self._heading, plot.left() - PAD, self.fonts.size)
        if self.rows.uncovered:
            ink.text(lane, tr("Uncovered"), theme.error, Face.SMALL)
        with ink.clipped(QRectF(plot.left(), box.top(), plot.width(), plot.top() - box.top())):
            for day in days:
                left, right = max(plot.left(), axis.x(day * DAY)), min(plot.right(), axis.x((day + 1) * DAY))
                heading = QRectF(left + 2, box.top(), right - left - 4, self._heading)
                ink.text(heading, self.rows.day_names[day], theme.text, Face.SMALL_BOLD, CENTRE)
            for day, each in self.rows.uncovered:
                left, right = (
                    axis.x(day * DAY + each.legs[0].departure),
                    axis.x(day * DAY + each.legs[-1].arrival),
                )
                ink.uncovered(QRectF(left, lane.top(), max(3, right - left), lane.height()))

    def _paint_margins(self, ink: Ink, port: Viewport, one: DriverRoster, number: int, pick: Pick) -> None:
        theme, strip, rows = ink.theme, self.strip(port, one.driver.id), self.rows
        if one.driver.id == pick.driver:
            ink.fill(strip, theme.accent_fill)
        is_first = number and rows.is_cyclic and rows.rows[number - 1].driver.home != one.driver.home
        ink.fill(QRectF(strip.left(), strip.top(), strip.width(), 1), theme.muted if is_first else theme.rule)
        name = QRectF(PAD, strip.top(), port.plot.left() - PAD - 2, self.row)
        if not rows.is_cyclic:
            name.adjust(0, 2, 0, -self.row / 2)
            ink.text(name.translated(0, self.fonts.size), one.driver.home, theme.muted, Face.SMALL)
        ink.text(name, one.driver.label, theme.text, Face.LABEL)
        work = QRectF(port.plot.right(), strip.top(), strip.right() - port.plot.right() - PAD, self.row)
        ink.text(work, format_duration(one.work), theme.text if one.work else theme.muted, Face.LABEL, RIGHT)

    def _paint_row(
        self, ink: Ink, port: Viewport, axis: ClockAxis, one: DriverRoster, days: range, pick: Pick
    ) -> None:
        theme, id = ink.theme, one.driver.id
        for number in days:
            day, strip = one.all_days[number], self.strip(port, id)
            cell = QRectF(axis.x(number * DAY) + 1, strip.top() + 1, axis.scale * DAY - 1, self.row - 1)
            if (id, number) in self.rows.broken:
                ink.fill(cell, theme.error_fill)
            elif day.off:
                ink.fill(cell, theme.rule)
                ink.text(cell, "" if day.duties else day_title(day), theme.muted, Face.SMALL, CENTRE)
            if day.standby:
                bar = self.bar(port, id, number * DAY + day.standby.start, number * DAY + day.standby.end)
                ink.outline(bar, theme.muted, 1, DASHED)
        for night in self.rows.nights(one):
            bar = self.bar(port, id, max(axis.first, night.start), min(axis.last, night.end))
            if night.end > axis.first and night.start < axis.last:
                ink.fill(QRectF(bar.left(), bar.bottom() - 4, bar.width(), 2), theme.night)
                if bar.width() > 3 * self.fonts.size:
                    ink.text(
                        bar.adjusted(2, -4, -2, -5), city_label(night.city), theme.night, Face.SMALL, CENTRE
                    )
        for duty in self.rows.duties(one):
            if duty.end > axis.first and duty.start < axis.last:
                self._paint_duty(
                    ink, port, axis, id, duty, pick == Pick(None, id, duty.index) and not duty.weeks
                )
        for number in (number for number in days if (id, number) in self.rows.broken):
            ink.badge(axis.x((number + 1) * DAY) - 9, self.strip(port, id).top() + 8, "!", theme.error)

    def _paint_duty(
        self, ink: Ink, port: Viewport, axis: ClockAxis, id: str, duty: DatedDuty, is_picked: bool
    ) -> None:
        theme, own, bar = ink.theme, duty.timeline, self.bar(port, id, duty.start, duty.end)
        # One code has one colour. The weeks on either side are grey, since they are edited in their own rows.
        colour = theme.road if duty.weeks else theme.trips[sum(map(ord, duty.code)) % len(theme.trips)]
        ink.fill(bar, colour)
        is_detailed = axis.scale * DAY >= _DETAILED_DAY
        rides = [s for s in own.segments if s.activity in (Activity.RIDE, Activity.TRANSFER)]
        for ride in rides:
            part = self.bar(port, id, duty.date * DAY + ride.start, duty.date * DAY + ride.end)
            ink.ride(part.adjusted(0, bar.height() - 4, 0, 1), colour)
        above, times = bar.translated(0, -self.fonts.size + 1), format_clock(own.start)
        above.setSize(QSizeF(axis.scale * DAY * 0.8, self.fonts.size - 1))
        if self.fonts.width(duty.code, Face.SMALL_BOLD) <= bar.width():
            ink.text(
                bar.adjusted(0, 0, 0, -2 * bool(rides)), duty.code, theme.on_trip, Face.SMALL_BOLD, CENTRE
            )
        else:
            times = f"{times} {duty.code}"
        ink.text(above, f"{times}–{format_clock(own.end)}" if is_detailed else times, theme.muted, Face.SMALL)
        if is_picked:
            ink.outline(bar.adjusted(-2, -2, 2, 2), theme.text, 2)
