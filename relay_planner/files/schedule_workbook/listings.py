"""The sheets that list one kind of thing: drivers, crews, relays, rides, holds, overnights and faults."""

from dataclasses import replace
from itertools import groupby

from relay_planner.checking.report import TIGHT_MINUTES
from relay_planner.files.schedule_workbook.table import (
    PLAIN,
    QUIET,
    WARNED,
    WRONG,
    Column,
    Row,
    Shows,
    add_table,
)
from relay_planner.files.xlsx_writing import MUTED, Book
from relay_planner.solver.result import Result

_DRIVER, _HOME, _CITY, _TRIP = Column("Driver"), Column("Home"), Column("City"), Column("Trip")
_FROM, _TO = Column("From"), Column("To")
_DEPART, _ARRIVE = Column("Depart", Shows.CLOCK), Column("Arrive", Shows.CLOCK)
_TIGHT = f"A connection is tight with under {TIGHT_MINUTES} minutes to spare."


def _labels(result: Result) -> dict[str, str]:
    return {driver.id: driver.label for driver in result.problem.drivers}


def _flag(tight: bool, *spares: int | None) -> str:
    if not tight:
        return ""
    return "Tight: late" if any(spare is not None and spare < 0 for spare in spares) else "Tight"


def add_drivers(book: Book, result: Result) -> None:
    columns = (
        _DRIVER,
        _HOME,
        Column("Start", Shows.CLOCK),
        Column("End", Shows.CLOCK),
        *(Column(heading, Shows.DURATION) for heading in ("Work", "Driving", "Riding", "Overtime")),
        Column("Overnight in"),
        Column("Trips", width=30),
        Column("Cost", Shows.COST),
    )
    rows = [
        Row(
            (
                *(t.driver.label, t.driver.home, t.start, t.end),
                *(minutes or None for minutes in (t.work, t.driving, t.riding, t.overtime)),
                t.end_city if t.overnight else "",
                ", ".join(trip for trip, _ in groupby(s.leg.trip for s in t.segments if s.leg)),
                t.costs.total,
            )
        )
        for t in result.report.timelines
    ]
    working = {timeline.driver.id for timeline in result.report.timelines}
    away = {night.driver.id: night.city for night in result.report.overnights}
    for driver in result.problem.drivers:
        if driver.id not in working:
            night = away.get(driver.id)
            cost = result.problem.rules.cost_overnight if night else None
            rows.append(Row((driver.label, driver.home, *[None] * 6, night, "No duty", cost), QUIET))
    about = "Each driver's hours and cost, without the cost of late trips. Those with no duty come last."
    add_table(book, "Drivers", about, columns, rows, if_empty="The timetable has no drivers.")


def add_crews(book: Book, result: Result) -> None:
    labels, rows, before = _labels(result), [], None
    crews = result.report.crews.values()
    for (trip, driver, riders, delay), run in groupby(
        crews, lambda c: (c.leg.trip, c.driver, c.riders, c.delay)
    ):
        first, *others = run
        last = others[-1] if others else first
        values = (
            *(trip, first.leg.origin, first.departure, last.leg.destination, last.arrival),
            "No driver" if driver is None else labels[driver],
            ", ".join(labels[rider] for rider in riders),
            delay or None,
            " – ".join(crew.leg.origin for crew in others),
        )
        look = replace(WRONG if driver is None else PLAIN, below="", above=MUTED if trip != before else "")
        rows.append(Row(values, look, starts_group=trip != before))
        before = trip
    late, via = Column("Minutes late", Shows.NUMBER), Column("Calls at", width=30)
    columns = (_TRIP, _FROM, _DEPART, _TO, _ARRIVE, _DRIVER, Column("Riders"), late, via)
    about = "Who drives and who rides each trip, with a new row wherever that changes. Times include holds."
    add_table(book, "Crews", about, columns, rows, if_empty="The timetable has no trips.")


def add_relays(book: Book, result: Result) -> None:
    labels = _labels(result)
    columns = (
        *(_CITY, _ARRIVE, _DEPART, _TRIP, Column("Handed over by"), Column("Taken by")),
        *(Column("Minutes to spare", Shows.NUMBER), Column("Connection")),
    )
    rows = [
        Row(
            (
                *(r.city, r.arrival, r.departure, r.leg.trip, labels[r.giver], labels[r.taker]),
                *(r.spare, _flag(r.tight, r.spare)),
            ),
            WARNED if r.tight else PLAIN,
        )
        for r in result.report.relays
    ]
    about = f"Minutes to spare are given where the driver who takes over comes off another coach. {_TIGHT}"
    add_table(book, "Relays", about, columns, rows, if_empty="No coach changes driver during its trip.")


def add_rides(book: Book, result: Result) -> None:
    labels = _labels(result)
    columns = (
        *(_DRIVER, _TRIP, _FROM, _DEPART, _TO, _ARRIVE),
        *(Column("Spare before", Shows.NUMBER), Column("Spare after", Shows.NUMBER), Column("Connection")),
    )
    rows = [
        Row(
            (
                *(labels[r.driver], r.legs[0].trip, r.legs[0].origin, r.departure),
                *(r.legs[-1].destination, r.arrival, r.spare, r.onward_spare),
                _flag(r.tight, r.spare, r.onward_spare),
            ),
            WARNED if r.tight else PLAIN,
        )
        for r in result.report.rides
    ]
    about = f"Drivers who travel as passengers, and the minutes to spare where they change coach. {_TIGHT}"
    add_table(book, "Rides", about, columns, rows, if_empty="No driver travels as a passenger.")


def add_holds(book: Book, result: Result) -> None:
    labels = _labels(result)
    columns = (
        *(_TRIP, _CITY, Column("Scheduled", Shows.CLOCK), Column("Leaves", Shows.CLOCK)),
        *(Column("Minutes late", Shows.NUMBER), Column("Waits for")),
    )
    rows = [
        Row(
            (
                h.leg.trip,
                h.leg.origin,
                h.leg.departure,
                h.leg.departure + h.minutes,
                h.minutes,
                labels[h.driver],
            )
        )
        for h in sorted(result.report.holds, key=lambda hold: hold.leg.departure)
    ]
    about = "Coaches that leave late to wait for a driver. Each stays that late to the end of its trip."
    add_table(book, "Holds", about, columns, rows, if_empty="No coach waits for a driver.")


def add_overnights(book: Book, result: Result) -> None:
    rows = [
        Row(
            (
                night.city,
                night.driver.label,
                night.driver.home,
                "No duty" if night.since is None else night.since,
            )
        )
        for night in sorted(result.report.overnights, key=lambda night: (night.city, night.since or 0))
    ]
    columns = (_CITY, _DRIVER, _HOME, Column("Signs off", Shows.CLOCK))
    about = "Drivers who end the day away from home, by the city where they need a bed."
    add_table(book, "Overnights", about, columns, rows, if_empty="Every driver ends the day at home.")


def add_uncovered(book: Book, result: Result) -> None:
    rows = [
        Row((u.leg.trip, u.leg.origin, u.leg.departure, u.leg.destination, u.leg.arrival, u.reason))
        for u in sorted(result.report.uncovered, key=lambda uncovered: uncovered.leg.departure)
    ]
    columns = (_TRIP, _FROM, _DEPART, _TO, _ARRIVE, Column("Reason", width=60))
    about = "Legs with no driver, at their scheduled times."
    add_table(book, "Uncovered", about, columns, rows, if_empty="Every leg has a driver.")


def add_violations(book: Book, result: Result) -> None:
    rows = [Row((v.driver, v.trip, v.message), WRONG) for v in result.report.violations]
    columns = (_DRIVER, _TRIP, Column("What is wrong", width=90))
    about = "The plan breaks these rules. Put them right before handing it out."
    add_table(book, "Violations", about, columns, rows, if_empty="The plan keeps every rule.")
