"""The entries of the drivers' chart's legend."""

from PySide6.QtCore import QRectF

from relay_planner.checking.report import Activity
from relay_planner.language import marked
from relay_planner.ui.charts import legend
from relay_planner.ui.charts.gantt_pins import paint_pin
from relay_planner.ui.charts.ink import Ink
from relay_planner.ui.charts.legend import Entry
from relay_planner.view_models.gantt_rows import GanttRows


def _relay(ink: Ink, box: QRectF) -> None:
    left, right, y = box.left() + 3, box.right() - 3, box.center().y()
    ink.line(left, y, right, y, ink.theme.muted)
    ink.dot(left, y, True, ink.theme.text)
    ink.dot(right, y, False, ink.theme.text)


def _pause(name: str, is_break: bool, is_meal: bool, part: int = 0) -> Entry:
    return legend.point(
        name, lambda ink, x, y: ink.badge(x, y, ink.words.pause(is_break, is_meal, part), ink.theme.good)
    )


def legend_entries(rows: GanttRows) -> list[Entry]:
    report = rows.report
    kinds = {(s.activity, s.is_break, s.is_meal) for timeline in report.timelines for s in timeline.segments}
    activities = {activity for activity, _, _ in kinds}
    pauses = {(is_break, is_meal) for _, is_break, is_meal in kinds}
    overtime = Entry(marked("Overtime"), lambda ink, box: ink.overtime(box.adjusted(0, 1, 0, -4)))
    return legend.present(
        (report.timelines, Entry(marked("Driving"), lambda ink, box: ink.fill(box, ink.theme.trips[0]))),
        (Activity.SECOND in activities, legend.SECOND),
        (report.rides, legend.RIDING),
        (report.totals.transfers, Entry(marked("Transfer"), Ink.transfer)),
        (
            any(t.facts.split_at is not None for t in report.timelines),
            Entry(marked("Unpaid wait"), Ink.unpaid),
        ),
        (Activity.WAIT in activities, Entry(marked("Waiting"), Ink.wait)),
        (activities & {Activity.SIGN_ON, Activity.SIGN_OFF}, Entry(marked("Sign on, off"), Ink.sign)),
        (report.relays, Entry(marked("Relay"), _relay)),
        (report.holds, legend.HOLD),
        ((True, False) in pauses, _pause(marked("Break"), True, False)),
        (rows.split_breaks, _pause(marked("Part of a split break"), True, False, 1)),
        ((False, True) in pauses, _pause(marked("Meal"), False, True)),
        ((True, True) in pauses, _pause(marked("Break and meal"), True, True)),
        (report.totals.overtime, overtime),
        (report.overnights, legend.OVERNIGHT),
        (rows.has_pins, legend.point(marked("Pinned"), lambda ink, x, y: paint_pin(ink, x, y + 6))),
        (report.uncovered, legend.UNCOVERED),
        (report.violations, legend.BROKEN),
    )
