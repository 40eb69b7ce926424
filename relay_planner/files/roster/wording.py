"""A roster in the words and file names that its workbook, calendars and PDFs share."""

import itertools
import re
import unicodedata
from collections.abc import Iterable
from itertools import groupby
from pathlib import Path

from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import DriverDay, RosterReport
from relay_planner.model.clock import format_clock, format_duration
from relay_planner.model.dates import format_date
from relay_planner.model.problem import Driver, Problem
from relay_planner.summary import count, format_cost

_LONGEST_STEM = 50


def period_of(report: RosterReport) -> str:
    """`Mon 4 Jan to Sun 10 Jan 2027`."""
    first = report.roster.start
    last = report.days[-1].date if report.days else first
    if first == last:
        return format_date(first, year=True)
    return f"{format_date(first, year=first.year != last.year)} to {format_date(last, year=True)}"


def roster_headline(report: RosterReport) -> str:
    violations, uncovered = len(report.violations), len(report.uncovered)
    parts = (
        count(violations, "violation") if violations else "No violations",
        f"{count(uncovered, 'leg')} uncovered" if uncovered else "every leg covered",
        count(report.nights_away, "night away", "nights away"),
        f"cost {format_cost(report.cost)}",
    )
    return " · ".join(parts)


def spread_of(report: RosterReport) -> str:
    spread = report.spread
    least, most, mean = (format_duration(round(m)) for m in (spread.least, spread.most, spread.mean))
    return f"Work runs from {least} to {most}, and averages {mean}."


def day_title(day: DriverDay) -> str:
    """The hours of his duty, or why he has none."""
    if day.duty:
        return f"{format_clock(day.duty.start)}–{format_clock(day.duty.end)}"
    return "Leave" if day.on_leave else "Day off" if day.off else "No duty"


def night_of(day: DriverDay) -> str:
    return f"Night in {day.city}" if day.away else "Night at home"


def trips_of(duty: Timeline) -> list[str]:
    return [trip for trip, _ in groupby(s.leg.trip for s in duty.segments if s.leg)]


def route_of(duty: Timeline) -> str:
    """Where he starts, changes coach and ends."""
    runs = groupby((s.leg for s in duty.segments if s.leg), lambda leg: leg.trip)
    return " → ".join([duty.segments[0].city, *([*legs][-1].destination for _, legs in runs)])


def broken_by_driver(report: RosterReport) -> dict[tuple[str | None, int], list[str]]:
    """The violations' messages, by driver id and day from 0."""
    broken: dict[tuple[str | None, int], list[str]] = {}
    for index, day in enumerate(report.days):
        for violation in day.report.violations:
            broken.setdefault((violation.driver, index), []).append(violation.message)
    return broken


def driver_paths(problem: Problem, folder: Path, suffix: str) -> list[Path]:
    return [folder / f"{stem}{suffix}" for stem in file_stems(problem.drivers)]


def file_stems(drivers: Iterable[Driver]) -> list[str]:
    """A name for each driver's file that any system takes, and that differs even where case does not."""
    stems: dict[str, str] = {}
    for driver in drivers:
        words = re.findall(r"\w+", unicodedata.normalize("NFKC", driver.label))
        # The prefix keeps clear of Windows' device names, such as CON.
        stem = "-".join(["driver", *words])[:_LONGEST_STEM].rstrip("-")
        tries = (stem if number == 1 else f"{stem} ({number})" for number in itertools.count(1))
        free = next(name for name in tries if name.upper().casefold() not in stems)
        stems[free.upper().casefold()] = free
    return list(stems.values())
