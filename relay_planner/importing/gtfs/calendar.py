"""The dates of each service, from calendar.txt and calendar_dates.txt."""

import re
from array import array
from collections import defaultdict
from collections.abc import Mapping
from datetime import date
from typing import NamedTuple

import numpy as np

from relay_planner.importing.gtfs.archive import Archive
from relay_planner.language import tr

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
#: Feeds write "for ever" as the year 9999, so dates are listed only this many days about the present.
_HORIZON = 10 * 366


class _Period(NamedTuple):
    """Dates are ordinals, and both ends count."""

    start: int
    end: int
    weekdays: tuple[bool, ...]


class ServiceCalendar:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        self._ordinals: dict[str, int] = {}
        self._periods: dict[str, list[_Period]] = defaultdict(list)
        # Some national feeds list every date of every service: millions.
        self._added: dict[str, array[int]] = defaultdict(lambda: array("i"))
        self._removed: dict[str, array[int]] = defaultdict(lambda: array("i"))
        self._read_periods("calendar.txt")
        self._read_exceptions("calendar_dates.txt")

    def __contains__(self, service: str) -> bool:
        return service in self._periods or service in self._added or service in self._removed

    def runs(self, service: str, day: date) -> bool:
        ordinal = day.toordinal()
        if ordinal in self._removed.get(service, ()):
            return False
        return ordinal in self._added.get(service, ()) or any(
            period.start <= ordinal <= period.end and period.weekdays[day.weekday()]
            for period in self._periods.get(service, ())
        )

    def trips_by_date(self, trips: Mapping[str, int]) -> dict[date, int]:
        if not self._ordinals:
            return {}
        earliest, latest = min(self._ordinals.values()), max(self._ordinals.values())
        present = min(max(date.today().toordinal(), earliest), latest)
        first, last = max(earliest, present - _HORIZON), min(latest, present + _HORIZON)
        totals = np.zeros(last - first + 1, dtype=np.int64)
        for service, number in trips.items():
            running = np.zeros(len(totals), dtype=bool)
            for period in self._periods.get(service, ()):
                start, stop = max(period.start, first), max(0, period.end - first + 1)
                for weekday in np.flatnonzero(period.weekdays):
                    # Ordinal 1 is a Monday.
                    running[start - first + (weekday + 1 - start) % 7 : stop : 7] = True
            for exceptions, runs in ((self._added, True), (self._removed, False)):
                if service in exceptions:
                    days = np.asarray(exceptions[service])
                    running[days[(days >= first) & (days <= last)] - first] = runs
            totals[running] += number
        return {date.fromordinal(first + int(day)): int(totals[day]) for day in np.flatnonzero(totals)}

    def _read_periods(self, name: str) -> None:
        columns = ("service_id", "start_date", "end_date", *_DAYS)
        for row, (service, start, end, *marks) in self._archive.rows(name, columns):
            for day, mark in zip(_DAYS, marks, strict=True):
                if mark not in ("0", "1", ""):
                    raise self._archive.error(
                        name, row, tr("{day} must be 1 or 0, not “{mark}”", day=day, mark=mark)
                    )
            weekdays = tuple(mark == "1" for mark in marks)
            period = _Period(self._ordinal(start, name, row), self._ordinal(end, name, row), weekdays)
            if period.end < period.start:
                what = tr("services end before they start in {name}, so those rows give no dates", name=name)
                self._archive.remarks.add(what, tr("“{service}” in row {row}", service=service, row=row))
            self._periods[service].append(period)

    def _read_exceptions(self, name: str) -> None:
        kinds = {"1": self._added, "2": self._removed}
        for row, (service, day, kind) in self._archive.rows(name, ("service_id", "date", "exception_type")):
            if kind not in kinds:
                raise self._archive.error(
                    name, row, tr("exception_type must be 1 or 2, not “{kind}”", kind=kind)
                )
            kinds[kind][service].append(self._ordinal(day, name, row))

    def _ordinal(self, text: str, name: str, row: int) -> int:
        if text not in self._ordinals:
            try:
                day = date.fromisoformat(text if re.fullmatch(r"\d{4}-?\d\d-?\d\d", text) else "")
            except ValueError:
                raise self._archive.error(
                    name, row, tr("“{text}” is not a date like 20240131", text=text)
                ) from None
            self._ordinals[text] = day.toordinal()
        return self._ordinals[text]
