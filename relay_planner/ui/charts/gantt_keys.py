"""Moves the selection about the chart, for the keyboard."""

import math

from relay_planner.ui.charts.gantt_frame import Frame
from relay_planner.values.leg import Leg
from relay_planner.view_models.gantt_rows import Row
from relay_planner.view_models.index import Pick, PlanIndex


def _legs(row: Row) -> list[Leg]:
    return [segment.leg for segment in row.segments if segment.leg]


def step_row(frame: Frame, pick: Pick, step: int) -> Pick:
    """With nothing selected, one step down is the top row in view."""
    found = frame.rows.find(*pick)
    index = (found[0] if found else math.ceil(frame.top) - 1) + step
    row = frame.rows.rows[min(max(index, 0), len(frame.rows.rows) - 1)]
    return Pick(driver=row.driver.id) if row.driver else Pick(_legs(row)[0].trip, None, _legs(row)[0].index)


def step_leg(frame: Frame, pick: Pick, step: int) -> Pick:
    found = frame.rows.find(*pick)
    row = frame.rows.rows[found[0] if found else min(math.ceil(frame.top), len(frame.rows.rows) - 1)]
    if not (keys := [leg.key for leg in _legs(row)]):
        return pick
    outside = -1 if step > 0 else len(keys)
    position = next((i for i, key in enumerate(keys) if key == (pick.trip, pick.leg)), outside)
    trip, leg = keys[min(max(position + step, 0), len(keys) - 1)]
    return Pick(trip, row.driver_id, leg)


def follow_coach(index: PlanIndex, pick: Pick) -> Pick:
    """The selected trip's next driver, and after its last driver the first."""
    crews, here = index.crews.get(pick.trip or "", []), pick.leg or 0
    return next((Pick.of(crew) for crew in crews[here:] + crews[:here] if crew.driver != pick.driver), pick)
