"""Times as GTFS writes them."""

import re

from relay_planner.language import tr
from relay_planner.values.clock import MAX_MINUTES

_TIME = re.compile(r"(\d{1,6}):([0-5]\d)(?::([0-5]\d))?", re.ASCII)


def parse_seconds(text: str) -> int:
    """Hours may pass 24. Raises ValueError."""
    found = _TIME.fullmatch(text)
    if not found:
        raise ValueError(tr("“{text}” is not a time like 08:10:00", text=text))
    seconds = int(found[1]) * 3600 + int(found[2]) * 60 + int(found[3] or 0)
    if seconds > MAX_MINUTES * 60:
        raise ValueError(
            tr("“{text}” is over {most:,} hours, later than any timetable", text=text, most=MAX_MINUTES // 60)
        )
    return seconds


def to_minutes(seconds: float) -> int:
    """Half a minute always rounds up, where `round` would move neighbouring stops apart."""
    return int((seconds + 30) // 60)


def format_time(minutes: int) -> str:
    return f"{minutes // 60:02}:{minutes % 60:02}:00"
