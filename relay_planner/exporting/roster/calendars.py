"""An iCalendar file (RFC 5545) for each driver."""

import datetime as dt
import re
import uuid
from collections.abc import Iterator, Sequence
from pathlib import Path

from relay_planner.checking.report import Timeline
from relay_planner.checking.roster_report import DriverDay, DriverRoster, RosterReport
from relay_planner.exporting.roster.wording import (
    broken_by_driver,
    day_title,
    days_of,
    driver_paths,
    night_of,
    route_of,
)
from relay_planner.fileio.disk import write_bytes
from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.language import tr
from relay_planner.reporting.narrative import Narrator
from relay_planner.values.clock import format_clock

_LINE_OCTETS = 75
_UID_SPACE = uuid.UUID("6f1d0c0e-52b7-4a0b-9a55-3c8e7d41b2a9")
_SEQUENCE_EPOCH = dt.datetime(2025, 1, 1, tzinfo=dt.UTC)


def write_calendars(
    report: RosterReport, folder: Path, now: dt.datetime | None = None, progress: Progress = no_progress
) -> list[Path]:
    """One file for each driver, in their order. Raises InputError if one cannot be written."""
    now = (now or dt.datetime.now(dt.UTC)).astimezone(dt.UTC)
    broken = broken_by_driver(report)
    narrators = [Narrator(day.report) for day in report.all_days]
    paths = driver_paths(report.roster.problem, folder, ".ics")
    for done, (one, path) in enumerate(zip(report.drivers, paths, strict=True), 1):
        lines = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Relay Planner//Roster//EN"]  # untranslated
        lines.append("X-WR-CALNAME:" + _text(tr("Duties of driver {driver}", driver=one.driver.label)))
        for index, day in days_of(one):
            faults = broken.get((one.driver.id, index), [])
            for turn in range(max(1, len(day.duties))):
                lines += _event(one, day, turn, narrators[index], faults, now)
        write_bytes(path, b"".join(map(_folded, [*lines, "END:VCALENDAR"])))
        progress(done / len(paths))
    return paths


def _event(
    one: DriverRoster, day: DriverDay, turn: int, narrator: Narrator, faults: Sequence[str], now: dt.datetime
) -> Iterator[str]:
    """Every day has one, under the same UID in every export, so that a later roster replaces this one."""
    yield "BEGIN:VEVENT"
    name = f"{day.date} {one.driver.id}" + "\n" * turn
    yield f"UID:{uuid.uuid5(_UID_SPACE, name)}"
    yield f"DTSTAMP:{_local(now)}Z"
    yield f"SEQUENCE:{max(0, int((now - _SEQUENCE_EPOCH).total_seconds()))}"
    notes = [tr("Breaks a rule: {fault}", fault=fault) for fault in faults]
    if timed := (day.duties[turn] if day.duties else day.standby):
        # With no zone, a time is the timetable's own wherever the phone is.
        midnight = dt.datetime.combine(day.date, dt.time())
        yield f"DTSTART:{_local(midnight + dt.timedelta(minutes=timed.start))}"
        yield f"DTEND:{_local(midnight + dt.timedelta(minutes=timed.end))}"
    if day.standby:
        yield "SUMMARY:" + _text(tr("Standby"))
    elif day.duties:
        duty = day.duties[turn]
        yield "SUMMARY:" + _text(tr("Duty {code}: {route}", code=day.codes[turn], route=route_of(duty)))
        yield f"LOCATION:{_text(duty.segments[0].city)}"
        notes += _steps(narrator, duty)
    else:
        yield f"DTSTART;VALUE=DATE:{day.date.isoformat().replace('-', '')}"
        yield f"SUMMARY:{_text(f'{day_title(day)} · {night_of(day)}' if day.away else day_title(day))}"
        yield "TRANSP:TRANSPARENT"
    if notes:
        yield "DESCRIPTION:" + _text("\n".join(notes))
    yield "END:VEVENT"


def _steps(narrator: Narrator, duty: Timeline) -> Iterator[str]:
    for step in narrator.steps(duty):
        times = "–".join(dict.fromkeys(map(format_clock, (step.start, step.end))))
        yield " ".join((times, f"{step.text}.", *step.notes))


def _local(time: dt.datetime) -> str:
    return f"{time.year:04}{time:%m%dT%H%M%S}"


def _text(text: str) -> str:
    escaped = re.sub(r"\r\n?|\n", r"\\n", re.sub(r"[\\;,]", r"\\\g<0>", text))
    return re.sub(r"[\x00-\x1f\x7f]", " ", escaped)


def _folded(line: str) -> bytes:
    rest, parts = line.encode(errors="replace"), []
    while len(rest) > _LINE_OCTETS:
        cut = _LINE_OCTETS
        # Never inside a character.
        while rest[cut] & 0xC0 == 0x80:
            cut -= 1
        parts.append(rest[:cut])
        rest = b" " + rest[cut:]
    return b"\r\n".join([*parts, rest, b""])
