"""Picks the one clock that a plan is shown in. A feed's times are on its agency's clock, not its stops'."""

from collections import Counter
from collections.abc import Mapping
from datetime import date, datetime, time, timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.importing.feed.remarks import Remarks
from relay_planner.language import tr, tr_count
from relay_planner.values.dates import format_day


def clock_shifts(
    calls: Counter[str], earliest: Mapping[str, int], day: date, choices: FeedChoices, remarks: Remarks
) -> tuple[dict[str, int], str]:
    """Minutes to add to the times of each agency's zone, and the zone whose clock is then shown, if known.

    `calls` counts the calls in each stop's zone, and `earliest` is the first departure in each agency's.
    """
    offsets = {zone: _offset(zone, day) for zone in {*calls, *earliest}}
    known = {zone: offset for zone, offset in offsets.items() if offset is not None}
    unchanged = dict.fromkeys(earliest, 0)
    if len(offsets) == 1:
        return unchanged, next(iter(known), "")
    for zone in sorted(offsets.keys() - known.keys()):
        remarks.add(tr("time zones are unknown, and had no say in the clock that is shown"), f"“{zone}”")
    by_offset: Counter[int] = Counter()
    for zone in sorted(calls.keys() & known.keys()):
        by_offset[known[zone]] += calls[zone]
    if not by_offset or not earliest.keys() <= known.keys():
        remarks.say(tr("times are as the feed gives them"))
        return unchanged, ""
    if len(set(known.values())) == 1:
        return unchanged, min(earliest)

    own = min(earliest)
    offset = max(by_offset, key=lambda offset: (by_offset[offset], offset == known[own]))
    shown = next(zone for zone, _ in calls.most_common() if known.get(zone) == offset)
    if choices.feed_clock:
        shown, clock = own, tr("all times are on the clock of {own}, the feed's own", own=own)
    elif known[own] in by_offset and any(first + offset < known[z] for z, first in earliest.items()):
        clock = tr(
            "all times are on the clock of {own}, the feed's own, because on that of "
            "most stops ({shown}) some trips would leave the day before",
            own=own,
            shown=shown,
        )
        shown = own
    else:
        clock = tr("all times are on the clock of {shown}, which most stops keep", shown=shown)
    shifts = {zone: known[shown] - known[zone] for zone in earliest}
    remarks.say("; ".join([clock, *(_move(zone, shift) for zone, shift in shifts.items() if shift)]))
    last = day + timedelta(6 if choices.whole_week else 1)
    if any((_offset(shown, last) or 0) - (_offset(z, last) or 0) != shift for z, shift in shifts.items()):
        remarks.say(
            tr(
                "the clocks change by {last}; all times stay on the clock of {day}",
                last=format_day(last),
                day=format_day(day),
            )
        )
    return shifts, shown


def _move(zone: str, shift: int) -> str:
    minutes = tr_count("{count:,} minute", "{count:,} minutes", abs(shift))
    if shift > 0:
        return tr("the feed's times, in {zone}, were moved {minutes} later", zone=zone, minutes=minutes)
    return tr("the feed's times, in {zone}, were moved {minutes} earlier", zone=zone, minutes=minutes)


def _offset(zone: str, day: date) -> int | None:
    """Minutes ahead of UTC at noon, which GTFS measures its times from."""
    try:
        offset = datetime.combine(day, time(12), ZoneInfo(zone)).utcoffset()
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return None
    return None if offset is None else offset // timedelta(minutes=1)
