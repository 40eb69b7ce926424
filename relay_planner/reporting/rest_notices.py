"""What adding rest stops did, in words that the command line and the window share."""

from collections.abc import Sequence

from relay_planner.language import first_few, marked, tr, tr_count
from relay_planner.model.rest_stops import RestStops

_MOST_NAMED = 8


def _trips(trips: Sequence[str]) -> str:
    return tr_count("{count:,} trip", "{count:,} trips", len(trips))


def _listed(trips: Sequence[str]) -> str:
    return f"{_trips(trips)} ({first_few(trips, _MOST_NAMED)})"


def rest_stop_notices(placed: RestStops) -> list[str]:
    """The first says what was added, and any others what is still wrong."""
    if placed.changed:
        notices = [
            tr_count(
                "Added {count:,} rest stop to {trips}.",
                "Added {count:,} rest stops to {trips}.",
                placed.stops,
                trips=_trips(placed.changed),
            )
        ]
    else:
        notices = [tr("No rest stops were added.")]
    if placed.too_long:
        notices.append(
            tr(
                "Still too long for one crew: {trips}. Allow longer duties, or relays at a stop on the way.",
                trips=_listed(placed.too_long),
            )
        )
    if placed.untimed:
        notices.append(
            tr("Legs with no travel time got no rest stops, in {trips}.", trips=_listed(placed.untimed))
        )
    text = marked(
        "No trip of line {line} passes {city}. Check the place's coordinates or travel times, and the line."
    )
    return [*notices, *(tr(text, line=place.line, city=place.city) for place in placed.unplaced)]
