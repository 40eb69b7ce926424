"""Dates in what the readers say."""

import datetime as dt
from collections.abc import Iterable

from relay_planner.language import PORTUGUESE, language


def date_text(date: dt.date) -> str:
    """`2027-01-04`, or `04/01/2027` in Portuguese."""
    return f"{date.day:02}/{date.month:02}/{date.year:04}" if language() == PORTUGUESE else date.isoformat()


def dates_text(dates: Iterable[dt.date]) -> str:
    return ", ".join(map(date_text, dates))
