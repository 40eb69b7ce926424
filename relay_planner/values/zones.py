"""Changes of the clocks. A timetable's times are on the clock, and a rest counts its real length."""

import datetime as dt
from dataclasses import dataclass
from functools import lru_cache
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from relay_planner.values.clock import DAY

#: Changes are looked for this many days either side of a date, which is more than any roster lasts.
_REACH = 80


@dataclass(frozen=True, slots=True)
class Clock:
    """Times are minutes from one midnight."""

    #: In order: when the clocks change, by the old time, and by how much they go forward.
    changes: tuple[tuple[int, int], ...] = ()

    def real(self, minute: int) -> int:
        """On a clock that never changes. A time that comes twice is the first of the two."""
        return minute - sum(
            min(minute - at, jump) if jump > 0 else jump for at, jump in self.changes if minute >= at
        )

    def after(self, minute: int, length: int) -> int:
        """The first time on the clock at which `length` real minutes have passed since `minute`."""
        later = self.real(minute) + length
        for at, jump in self.changes:
            if later > at:
                later = max(at, later + jump)
        return later

    def between(self, start: int, end: int) -> int:
        return self.real(end) - self.real(start)


STEADY = Clock()


def is_zone(name: str) -> bool:
    try:
        ZoneInfo(name)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        return False
    return True


@lru_cache(512)
def clock_of(zone: str, date: dt.date | None) -> Clock:
    """From that date's midnight. It is steady unless both are known."""
    if not zone or date is None or not dt.MINYEAR < date.year < dt.MAXYEAR:
        return STEADY
    place, midnight = ZoneInfo(zone), dt.datetime.combine(date, dt.time(), dt.UTC)

    def offset(minute: int) -> int:
        moment = (midnight + dt.timedelta(minutes=minute)).astimezone(place)
        return (moment.utcoffset() or dt.timedelta()) // dt.timedelta(minutes=1)

    changes = []
    for low in range(-_REACH * DAY, _REACH * DAY, DAY):
        if (old := offset(low)) != (new := offset(high := low + DAY)):
            while high - low > 1:
                middle = (low + high) // 2
                low, high = (middle, high) if offset(middle) == old else (low, middle)
            changes.append((high + old, new - old))
    return Clock(tuple(changes))
