"""Gathers the rows of the trips sheet, one for each stop, into trips."""

from dataclasses import dataclass, field, replace
from itertools import pairwise

from relay_planner.language import tr
from relay_planner.storage.timetable_workbook.kept import NOTHING, Kept
from relay_planner.storage.timetable_workbook.layout import stored_columns
from relay_planner.storage.timetable_workbook.table import SheetTable
from relay_planner.values.clock import format_clock
from relay_planner.values.midnight import past_midnight
from relay_planner.values.records import Stop, Trip


@dataclass(slots=True)
class TripRows:
    """Where a trip stands: its first row, the row that gives each of its fields, and its stops' rows."""

    first: int
    kept: Kept
    fields: dict[str, int] = field(default_factory=dict)
    stops: list[int] = field(default_factory=list)

    def row_of(self, name: str | None) -> int:
        return self.fields.get(name or "", self.first)


def group_rows(table: SheetTable) -> list[TripRows]:
    groups: list[TripRows] = []
    for row in table.rows:
        kept, trip_id = table.kept(row).trip, table.cell(row, "id").text
        # A row that was copied or filled down brings its kept data along, so a blank id still goes on.
        if not groups or (trip_id and (kept or trip_id != table.cell(groups[-1].first, "id").text)):
            groups.append(TripRows(row, kept or NOTHING))
        group = groups[-1]
        if any(table.cell(row, name).text for name in stored_columns(Stop)):
            group.stops.append(row)
        for name, column in stored_columns(Trip).items():
            if (cell := table.cell(row, name)).text:
                first = group.fields.setdefault(name, row)
                if first != row and table.read(first, column, group.kept) != table.read(
                    row, column, group.kept
                ):
                    cause = tr(
                        "“{text}” differs from “{other}” in {cell}, in the same trip; "
                        "a new trip needs a new id",
                        text=cell.text,
                        other=table.cell(first, name).text,
                        cell=table.address(first, name),
                    )
                    table.refuse(row, name, cause)
    return groups


def read_trip(table: SheetTable, rows: TripRows) -> Trip:
    stops = [table.record_in(Stop, row) for row in rows.stops]
    trip = table.record(Trip, rows.row_of, rows.kept, stops=())
    for row, (before, stop) in zip(rows.stops[1:], pairwise(stops), strict=True):
        if before.depart is None and stop.arrive is None and None not in (before.arrive, stop.depart):
            what = tr(
                "these rows look like the start of a trip, but have no new id and so continue the one above"
            )
            table.remarks.assume(table.title, what, tr("row {row} (trip {trip})", row=row, trip=trip.id))
    moved = stops if rows.kept.as_written else past_midnight(stops)
    for row, given, stop in zip(rows.stops, stops, moved, strict=True):
        for name in ("arrive", "depart"):
            if (time := getattr(stop, name)) != getattr(given, name):
                case = tr("{time} in {cell}", time=format_clock(time), cell=table.address(row, name))
                table.remarks.assume(
                    table.title, tr("times that step back were read as after midnight"), case
                )
    return replace(trip, stops=tuple(moved))
