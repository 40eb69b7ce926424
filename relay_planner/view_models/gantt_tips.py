"""What the chart says about the row or the segment under the pointer, as plain text."""

from relay_planner.checking.report import Activity, Segment
from relay_planner.language import (
    marked,
    tr,
)
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.view_models.gantt_rows import GanttRows, Row
from relay_planner.view_models.tips import describe_crew, describe_handovers, describe_route, describe_shares

_OFF_THE_ROAD = {
    Activity.SIGN_ON: marked("Sign on in {city}"),
    Activity.WAIT: marked("Wait in {city}"),
    Activity.SIGN_OFF: marked("Sign off in {city}"),
    Activity.TRANSFER: marked("Transfer from {city} to {destination}"),
}


def describe_row(rows: GanttRows, row: Row) -> str:
    if row.driver is None:
        return row.reason or tr("Legs with no driver. Point at one to see why.")
    lines = [tr("Driver {driver}, home {home}", driver=row.name, home=row.driver.home)]
    if timeline := row.timeline:
        work = tr("Work {time}", time=format_duration(timeline.work))
        lines += [
            tr("On duty {start} – {end}", start=format_clock(timeline.start), end=format_clock(timeline.end)),
            ", ".join([work, *describe_shares(timeline)]),
        ]
    else:
        lines.append(tr("No duty"))
    lines.append(
        tr("Ends at home") if row.sleeps_in is None else tr("Overnight in {city}", city=row.sleeps_in)
    )
    if row.driver.id in rows.pinned_duties:
        lines.append(tr("Pinned: Solve keeps this duty as it is"))
    return "\n".join([*lines, *(violation.message for violation in rows.violations.get(row.driver.id, ()))])


def describe_segment(rows: GanttRows, row: Row, segment: Segment) -> str:
    length = format_duration(segment.end - segment.start)
    times = f"{format_clock(segment.start)} – {format_clock(segment.end)} ({length})"
    if (leg := segment.leg) is None:
        lines = [
            tr(_OFF_THE_ROAD[segment.activity], city=segment.city, destination=segment.destination),
            times,
        ]
        if segment.unpaid:
            lines.append(tr("Off duty: {time} of this wait is unpaid.", time=format_duration(segment.unpaid)))
    else:
        crew = rows.report.crews[leg.key]
        lines = [describe_route(leg, leg), times, *describe_crew(rows.index, crew)]
        if crew.driver == row.driver_id:
            lines += describe_handovers(rows.index, leg)
        if rows.is_pinned(row, leg):
            lines.append(tr("Pinned: Solve keeps this driver on this leg"))
        lines += [violation.message for violation in rows.broken(row, leg)]
    lines += [violation.message for violation in rows.violations.get(row.driver_id, ()) if not violation.trip]
    part, parts = rows.break_part(row, segment)
    if part:
        lines.append(tr("Counts as part {part} of {parts} of the break", part=part, parts=parts))
    elif segment.is_break:
        lines.append(tr("Counts as the break"))
    if segment.is_meal:
        lines.append(tr("Counts as the meal"))
    if row.timeline and (over := segment.end - (row.timeline.end - row.timeline.overtime)) > 0:
        lines.append(
            tr("{time} of this is overtime", time=format_duration(min(over, segment.end - segment.start)))
        )
    return "\n".join(lines)
