"""Moves the selection about the chart, for the keyboard."""

import math

from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.ui.selection import Selection
from relay_planner.values.leg import Leg
from relay_planner.view_models.gantt_rows import GanttRows, Row


def _legs(row: Row) -> list[Leg]:
    return [segment.leg for segment in row.segments if segment.leg]


def _current_row(frame: Frame, selection: Selection) -> int | None:
    found = frame.rows.find(selection.trip, selection.driver, selection.leg)
    return found[0] if found else None


def step_row(frame: Frame, selection: Selection, step: int) -> None:
    """With nothing selected, one step down is the top row in view."""
    current = _current_row(frame, selection)
    index = (math.ceil(frame.top) - 1 if current is None else current) + step
    row = frame.rows.rows[min(max(index, 0), len(frame.rows.rows) - 1)]
    if row.driver:
        selection.select(driver=row.driver.id)
    else:
        selection.select(_legs(row)[0].trip, None, _legs(row)[0].index)


def step_leg(frame: Frame, selection: Selection, step: int) -> None:
    current = _current_row(frame, selection)
    row = frame.rows.rows[min(math.ceil(frame.top), len(frame.rows.rows) - 1) if current is None else current]
    if keys := [leg.key for leg in _legs(row)]:
        outside = -1 if step > 0 else len(keys)
        position = next((i for i, key in enumerate(keys) if key == (selection.trip, selection.leg)), outside)
        trip, leg = keys[min(max(position + step, 0), len(keys) - 1)]
        selection.select(trip, row.driver_id, leg)


def follow_coach(rows: GanttRows, selection: Selection) -> None:
    """Goes to the selected trip's next driver, and from its last driver round to the first."""
    crews = [crew for (trip, _), crew in rows.report.crews.items() if trip == selection.trip]
    here = selection.leg or 0
    for crew in crews[here:] + crews[:here]:
        if crew.driver != selection.driver:
            selection.select(crew.leg.trip, crew.driver, crew.leg.index)
            return
