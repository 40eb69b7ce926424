"""Clocks that wrap at midnight, as printed timetables have them."""

from collections.abc import Sequence
from dataclasses import replace

from relay_planner.values.clock import DAY
from relay_planner.values.records import Stop

#: In minutes. A longer wait or leg is more likely a slip: 10:00 and then 09:55 stays a fault.
LONGEST_STEP = 20 * 60


def past_midnight(stops: Sequence[Stop]) -> list[Stop]:
    """The stops with each time that steps back moved to a later day: 23:56 then 00:02 is six minutes."""
    latest = 0

    def moved(time: int | None) -> int | None:
        nonlocal latest
        if time is not None:
            if 0 <= time < min(latest, DAY) and (step := (time - latest) % DAY) <= LONGEST_STEP:
                time = latest + step
            latest = time
        return time

    return [replace(stop, arrive=moved(stop.arrive), depart=moved(stop.depart)) for stop in stops]
