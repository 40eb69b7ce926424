"""Gives a feed's trips ids of their own, and finds the ones that it lists more than once."""

from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import replace

from relay_planner.importing.feed.remarks import Remarks, listed
from relay_planner.language import marked, tr, tr_count
from relay_planner.values.records import WEEKDAYS, Trip

#: How a notice offers the choice, so that the command line can name its flag there.
MERGE_OFFER = marked("Merging duplicates")


def distinct_trips(
    trips: Iterable[tuple[Hashable, Trip]], alike: str, remarks: Remarks, *, merge: bool
) -> tuple[Trip, ...]:
    """In order of departure. Trips with one key that share a day are duplicates, which `alike` describes."""
    kept: list[Trip] = []
    originals: dict[Hashable, list[int]] = {}
    copies: list[str] = []
    ids: set[str] = set()
    repeats: Counter[str] = Counter()
    for key, trip in trips:
        name = trip.id
        while name in ids:
            repeats[trip.id] += 1
            name = f"{trip.id} ({repeats[trip.id] + 1})"
        ids.add(name)
        group = originals.setdefault(key, [])
        first = next((index for index in group if _days(kept[index]) & _days(trip)), None)
        if first is None:
            group.append(len(kept))
        else:
            copies.append(tr("{name} repeats {other}", name=name, other=kept[first].id))
            if merge:
                days = _days(kept[first]) | _days(trip)
                merged = None if len(days) == 7 else tuple(day for day in WEEKDAYS if day in days)
                kept[first] = replace(kept[first], days=merged)
                continue
        kept.append(replace(trip, id=name))
    if copies:
        number, examples = len(copies), f"{alike}: {listed(copies, 3)}"
        if merge:
            done = tr_count("merged {count:,} duplicate trip", "merged {count:,} duplicate trips", number)
            remarks.say(f"{done}, {examples}")
        else:
            done = tr_count("kept {count:,} duplicate trip", "kept {count:,} duplicate trips", number)
            offer = tr(
                "{merging} would leave {left:,} of {all:,} trips",
                merging=tr(MERGE_OFFER),
                left=len(kept) - number,
                all=len(kept),
            )
            remarks.say(f"{done}, {examples}. {offer}")
    return tuple(sorted(kept, key=lambda trip: trip.stops[0].depart or 0))


def _days(trip: Trip) -> set[str]:
    return set(trip.days or WEEKDAYS)
