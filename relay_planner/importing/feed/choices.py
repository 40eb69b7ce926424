"""What a user may ask of a feed."""

import datetime
from collections.abc import Mapping
from dataclasses import dataclass, field


@dataclass(frozen=True, slots=True, kw_only=True)
class FeedChoices:
    date: datetime.date | None = None
    #: With no date, one is picked that falls on this day, `mon` to `sun`.
    weekday: str | None = None
    #: Also take the trips of the six days after the date, each marked with its days.
    whole_week: bool = False
    #: Each an id, a name, or a part of only one name.
    agencies: tuple[str, ...] = ()
    #: Each an id, a name, or a part of only one name.
    routes: tuple[str, ...] = ()
    #: Keep one of the trips that the feed lists several times.
    merge_duplicates: bool = False

    # The rest apply to GTFS.

    #: New names for cities of an earlier reading. Cities given one name become one.
    merges: Mapping[str, str] = field(default_factory=dict, hash=False)
    #: Stops are passed over so that legs last at least this many minutes, where their trip does.
    shortest_leg: int = 1
    #: Estimate the times of stops that have none, rather than pass over them.
    interpolate: bool = False
    #: Keep the feed's own clock, even where most stops keep another.
    feed_clock: bool = False
    #: Leave out a trip whose times are wrong, rather than refuse the feed.
    skip_faulty: bool = False
