"""Picks the chosen trips' rows out of stop_times.txt, and puts them in order."""

import sys
from collections.abc import Collection
from dataclasses import dataclass
from itertools import pairwise

from relay_planner.fileio.limits import require_at_most
from relay_planner.importing.gtfs.archive import Archive
from relay_planner.importing.gtfs.times import format_time, parse_seconds
from relay_planner.language import marked, tr
from relay_planner.values.faults import Fault, InputError
from relay_planner.values.midnight import LONGEST_STEP

#: Rows of the chosen trips: fifty for each of the most trips that can be read.
MAX_CALLS = 1_000_000
CALLS = marked("stop times on the chosen trips")
_NAME = "stop_times.txt"
_DAY = 24 * 3600


@dataclass(slots=True)
class Call:
    """A trip at a stop."""

    sequence: int
    row: int
    stop: str
    #: The arrival and the departure in seconds, or empty where the feed gives neither.
    times: tuple[int, ...]


def read_calls(archive: Archive, trips: Collection[str], *, skip_faulty: bool) -> dict[str, list[Call]]:
    """Each trip's calls, with times that never step back. The file may be in any order."""
    calls: dict[str, list[Call]] = {trip: [] for trip in trips}
    faults: dict[str, Fault] = {}

    def refuse(trip: str, row: int, cause: str) -> None:
        faults.setdefault(
            trip, Fault(tr("{file}, row {row}, trip “{trip}”", file=_NAME, row=row, trip=trip), cause)
        )

    taken = 0
    columns = ("trip_id", "stop_id", "stop_sequence", "arrival_time", "departure_time")
    for row, cells in archive.rows(_NAME, columns):
        if cells[0] not in calls:
            continue
        trip, stop, sequence, arrival, departure = cells
        taken += 1
        require_at_most(taken, MAX_CALLS, CALLS, archive.path)
        try:
            if not sequence.isdecimal() or len(sequence) > 18:
                raise ValueError(
                    tr("stop_sequence must be a whole number, not “{sequence}”", sequence=sequence)
                )
            given = (arrival or departure, departure or arrival) if arrival or departure else ()
            if given and not stop:
                raise ValueError(tr("the stop_id is missing"))
            calls[trip].append(Call(int(sequence), row, sys.intern(stop), tuple(map(parse_seconds, given))))
        except ValueError as error:
            refuse(trip, row, str(error))
    for trip, rows in calls.items():
        if trip not in faults and (fault := _put_in_order(trip, rows, archive)):
            refuse(trip, *fault)
    if faults and not skip_faulty:
        raise InputError(faults.values(), archive.path)
    for trip, reason in faults.items():
        archive.remarks.add(tr("trips with faults were left out"), f"{reason.where} ({reason.cause})")
        del calls[trip]
    return calls


def _put_in_order(trip: str, calls: list[Call], archive: Archive) -> tuple[int, str] | None:
    """Gives the row and the cause if it cannot."""
    calls.sort(key=lambda call: call.sequence)
    for before, call in pairwise(calls):
        # A row that is only repeated does no harm.
        if before.sequence == call.sequence and (before.stop, before.times) != (call.stop, call.times):
            return call.row, tr(
                "stop_sequence {sequence} is also in row {row}", sequence=call.sequence, row=before.row
            )
    calls[1:] = [call for before, call in pairwise(calls) if before.sequence != call.sequence]
    timed = [call for call in calls if call.times]
    if timed:
        # Nothing reads the first arrival or the last departure, and feeds put anything there.
        timed[0].times = (timed[0].times[1],) * 2
        timed[-1].times = (timed[-1].times[0],) * 2
    latest, wrapped = 0, []
    for call in timed:
        times = []
        for time in call.times:
            if time < latest:
                if (step := (time - latest) % _DAY) > 60 * LONGEST_STEP:
                    now, before_it = format_time(time // 60)[:-3], format_time(latest // 60)[:-3]
                    return call.row, tr(
                        "time runs backwards: {now} comes after {before_it}", now=now, before_it=before_it
                    )
                time = latest + step
                wrapped.append(call.row)
            times.append(latest := time)
        call.times = tuple(times)
    if wrapped:
        what = tr("times that step back were read as after midnight")
        archive.remarks.add(
            what, tr("trip “{trip}” from {file}, row {row}", trip=trip, file=_NAME, row=wrapped[0])
        )
    return None
