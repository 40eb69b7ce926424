"""What adding rest stops did, in words that the command line and the window share."""

from collections.abc import Sequence

from relay_planner.model.rest_stops import RestStops
from relay_planner.summary import count

_MOST_NAMED = 8


def _listed(trips: Sequence[str]) -> str:
    more = len(trips) - _MOST_NAMED
    named = ", ".join(trips) if more <= 0 else f"{', '.join(trips[:_MOST_NAMED])} and {more:,} more"
    return f"{count(len(trips), 'trip')} ({named})"


def rest_stop_notices(placed: RestStops) -> list[str]:
    """The first says what was added, and any others what is still wrong."""
    if placed.changed:
        notices = [f"Added {count(placed.stops, 'rest stop')} to {count(len(placed.changed), 'trip')}."]
    else:
        notices = ["No rest stops were added."]
    if placed.too_long:
        notices.append(
            f"Still too long for one crew: {_listed(placed.too_long)}. "
            "Allow longer duties, or relays at a stop on the way."
        )
    if placed.untimed:
        notices.append(f"Legs with no travel time got no rest stops, in {_listed(placed.untimed)}.")
    return notices
