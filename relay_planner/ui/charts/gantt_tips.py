"""What the chart says about the row or the segment under the pointer, as plain text."""

from collections.abc import Iterator

from relay_planner.checking.report import Activity, Segment
from relay_planner.model.clock import format_clock, format_duration
from relay_planner.model.legs import Leg
from relay_planner.narrative import ACTIVITY_NAMES
from relay_planner.ui.charts.gantt_rows import GanttRows, Row


def describe_row(rows: GanttRows, row: Row) -> str:
    if row.driver is None:
        return row.reason or "Legs with no driver. Point at one to see why."
    lines = [f"Driver {row.name}, home {row.driver.home}"]
    if timeline := row.timeline:
        parts = {"driving": timeline.driving, "riding": timeline.riding, "overtime": timeline.overtime}
        shares = "".join(f", {name} {format_duration(minutes)}" for name, minutes in parts.items() if minutes)
        lines += [
            f"On duty {format_clock(timeline.start)} – {format_clock(timeline.end)}",
            f"Work {format_duration(timeline.work)}{shares}",
        ]
    else:
        lines.append("No duty")
    lines.append("Ends at home" if row.sleeps_in is None else f"Overnight in {row.sleeps_in}")
    if row.driver.id in rows.pinned_duties:
        lines.append("Pinned: Solve keeps this duty as it is")
    return "\n".join([*lines, *(violation.message for violation in rows.violations.get(row.driver.id, ()))])


def describe_segment(rows: GanttRows, row: Row, segment: Segment) -> str:
    length = format_duration(segment.end - segment.start)
    times = f"{format_clock(segment.start)} – {format_clock(segment.end)} ({length})"
    if (leg := segment.leg) is None:
        lines = [f"{ACTIVITY_NAMES[segment.activity]} in {segment.city}", times]
    else:
        lines = [
            f"Trip {leg.trip}: {leg.origin} → {leg.destination}",
            times,
            *_aboard(rows, row, segment, leg),
        ]
        if rows.is_pinned(row, leg):
            lines.append("Pinned: Solve keeps this driver on this leg")
        lines += [violation.message for violation in rows.broken(row, leg)]
    lines += [violation.message for violation in rows.violations.get(row.driver_id, ()) if not violation.trip]
    if segment.is_break:
        lines.append("Counts as the break")
    if segment.is_meal:
        lines.append("Counts as the meal")
    if row.timeline and (over := segment.end - (row.timeline.end - row.timeline.overtime)) > 0:
        lines.append(f"{format_duration(min(over, segment.end - segment.start))} of this is overtime")
    return "\n".join(lines)


def _aboard(rows: GanttRows, row: Row, segment: Segment, leg: Leg) -> Iterator[str]:
    crew = rows.report.crews[leg.key]
    yield (
        f"No driver. {rows.reasons[leg.key]}"
        if crew.driver is None
        else f"Driver: {rows.name_of(crew.driver)}"
    )
    if crew.riders:
        yield f"Riding: {', '.join(map(rows.name_of, crew.riders))}"
    if hold := rows.holds.get(leg.key):
        yield f"Held {hold.minutes} min in {leg.origin} for {rows.name_of(hold.driver)}"
    elif crew.delay:
        yield f"Runs {crew.delay} min late"
    if segment.activity is not Activity.DRIVE:
        return
    for relay in rows.relays.get(row.driver_id, ()):
        if relay.leg == leg and relay.taker == row.driver_id:
            yield f"Takes the coach from {rows.name_of(relay.giver)} in {relay.city}"
        elif relay.leg.key == (leg.trip, leg.index + 1) and relay.giver == row.driver_id:
            yield f"Hands the coach to {rows.name_of(relay.taker)} in {relay.city}"
