"""Minutes as people write them."""

import re

from relay_planner.language import tr

DAY = 1440
# Far beyond any timetable, and small enough for the solver's 32-bit sums.
MAX_MINUTES = 100_000

_CLOCK = re.compile(
    r"""(?: (?P<hours>\d{1,4}) \s* (?: [:h.] \s* (?P<minutes>\d\d) (?: :00 | \s*min )? | h )
          | (?P<packed>\d{1,4}) )
        \s* (?P<half>am|pm)? \s* (?P<days>[+-]\s*\d{1,2})?""",
    re.VERBOSE | re.ASCII,
)


def format_clock(minutes: int) -> str:
    """`05:30`, or `01:10+1` on the next day."""
    days, rest = divmod(minutes, DAY)
    return f"{rest // 60:02}:{rest % 60:02}" + (f"{days:+}" if days else "")


def format_duration(minutes: int) -> str:
    """`6:46`."""
    hours, rest = divmod(abs(minutes), 60)
    return f"{'-' if minutes < 0 else ''}{hours}:{rest:02}"


def parse_clock(text: str) -> int:
    """Reads `5:30`, `530`, `5h30`, `5.30`, `5`, `5:30 pm`, `25:10` or `01:10+1`, or raises ValueError."""
    refusal = ValueError(
        tr("“{text}” is not a time; write it like 5:30, or 01:10+1 for the next day", text=text)
    )
    found = _CLOCK.fullmatch(" ".join(text.lower().split()))
    if not found:
        raise refusal
    if packed := found["packed"]:
        hours, minutes = divmod(int(packed), 100) if len(packed) > 2 else (int(packed), 0)
    else:
        hours, minutes = int(found["hours"]), int(found["minutes"] or 0)
    if minutes > 59 or (found["half"] and not 1 <= hours <= 12):
        raise refusal
    if found["half"]:
        hours = hours % 12 + (12 if found["half"] == "pm" else 0)
    return int((found["days"] or "0").replace(" ", "")) * DAY + hours * 60 + minutes
