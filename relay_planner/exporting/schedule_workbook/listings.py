"""The sheets that list one kind of thing: drivers, crews, relays, rides, holds, overnights and faults."""

from dataclasses import replace
from itertools import groupby

from relay_planner.checking.report import TIGHT_MINUTES
from relay_planner.exporting.xlsx_table import (
    PLAIN,
    QUIET,
    WARNED,
    WRONG,
    Column,
    Row,
    Shows,
    add_table,
)
from relay_planner.fileio.xlsx_writing import MUTED, Book
from relay_planner.language import tr, tr_as
from relay_planner.solver.result import Result


def stretch_columns() -> tuple[Column, ...]:
    """The columns for a part of a trip."""
    return (
        Column(tr("Trip")),
        Column(tr("From")),
        Column(tr("Depart"), Shows.CLOCK),
        Column(tr("To")),
        Column(tr("Arrive"), Shows.CLOCK),
    )


def _tight_means() -> str:
    return tr("A connection is tight with under {minutes} minutes to spare.", minutes=TIGHT_MINUTES)


def _labels(result: Result) -> dict[str, str]:
    return {driver.id: driver.label for driver in result.problem.drivers}


def _flag(tight: bool, *spares: int | None) -> str:
    if not tight:
        return ""
    return (
        tr_as("connection", "Tight: late")
        if any(spare is not None and spare < 0 for spare in spares)
        else tr_as("connection", "Tight")
    )


def add_drivers(book: Book, result: Result) -> None:
    columns = (
        Column(tr("Driver")),
        Column(tr("Home")),
        Column(tr("Start"), Shows.CLOCK),
        Column(tr("End"), Shows.CLOCK),
        *(
            Column(heading, Shows.DURATION)
            for heading in (tr("Work"), tr("Driving"), tr("Riding"), tr("Overtime"))
        ),
        Column(tr("Overnight in")),
        Column(tr("Trips"), width=30),
        Column(tr("Cost"), Shows.COST),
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
            rows.append(Row((driver.label, driver.home, *[None] * 6, night, tr("No duty"), cost), QUIET))
    about = tr("Each driver's hours and cost, without the cost of late trips. Those with no duty come last.")
    add_table(
        book, tr_as("sheet", "Drivers"), about, columns, rows, if_empty=tr("The timetable has no drivers.")
    )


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
            tr("No driver") if driver is None else labels[driver],
            ", ".join(labels[rider] for rider in riders),
            delay or None,
            " – ".join(crew.leg.origin for crew in others),
        )
        look = replace(WRONG if driver is None else PLAIN, below="", above=MUTED if trip != before else "")
        rows.append(Row(values, look, starts_group=trip != before))
        before = trip
    late, via = Column(tr("Minutes late"), Shows.NUMBER), Column(tr("Calls at"), width=30)
    columns = (*stretch_columns(), Column(tr("Driver")), Column(tr("Riders")), late, via)
    about = tr(
        "Who drives and who rides each trip, with a new row wherever that changes. Times include holds."
    )
    add_table(book, tr_as("sheet", "Crews"), about, columns, rows, if_empty=tr("The timetable has no trips."))


def add_relays(book: Book, result: Result) -> None:
    labels = _labels(result)
    columns = (
        *(
            Column(tr("City")),
            Column(tr("Arrive"), Shows.CLOCK),
            Column(tr("Depart"), Shows.CLOCK),
            Column(tr("Trip")),
            Column(tr("Handed over by")),
            Column(tr("Taken by")),
        ),
        *(Column(tr("Minutes to spare"), Shows.NUMBER), Column(tr("Connection"))),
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
    about = tr("Minutes to spare are given where the driver who takes over comes off another coach.")
    add_table(
        book,
        tr_as("sheet", "Relays"),
        f"{about} {_tight_means()}",
        columns,
        rows,
        if_empty=tr("No coach changes driver during its trip."),
    )


def add_rides(book: Book, result: Result) -> None:
    labels = _labels(result)
    columns = (
        Column(tr("Driver")),
        *stretch_columns(),
        *(
            Column(tr("Spare before"), Shows.NUMBER),
            Column(tr("Spare after"), Shows.NUMBER),
            Column(tr("Connection")),
        ),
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
    about = tr("Drivers who travel as passengers, and the minutes to spare where they change coach.")
    add_table(
        book,
        tr_as("sheet", "Rides"),
        f"{about} {_tight_means()}",
        columns,
        rows,
        if_empty=tr("No driver travels as a passenger."),
    )


def add_holds(book: Book, result: Result) -> None:
    labels = _labels(result)
    columns = (
        *(
            Column(tr("Trip")),
            Column(tr("City")),
            Column(tr("Scheduled"), Shows.CLOCK),
            Column(tr("Leaves"), Shows.CLOCK),
        ),
        *(Column(tr("Minutes late"), Shows.NUMBER), Column(tr("Waits for"))),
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
    about = tr("Coaches that leave late to wait for a driver. Each stays that late to the end of its trip.")
    add_table(
        book, tr_as("sheet", "Holds"), about, columns, rows, if_empty=tr("No coach waits for a driver.")
    )


def add_overnights(book: Book, result: Result) -> None:
    rows = [
        Row(
            (
                night.city,
                night.driver.label,
                night.driver.home,
                tr("No duty") if night.since is None else night.since,
            )
        )
        for night in sorted(result.report.overnights, key=lambda night: (night.city, night.since or 0))
    ]
    columns = (
        Column(tr("City")),
        Column(tr("Driver")),
        Column(tr("Home")),
        Column(tr("Signs off"), Shows.CLOCK),
    )
    about = tr("Drivers who end the day away from home, by the city where they need a bed.")
    add_table(
        book,
        tr_as("sheet", "Overnights"),
        about,
        columns,
        rows,
        if_empty=tr("Every driver ends the day at home."),
    )


def add_uncovered(book: Book, result: Result) -> None:
    rows = [
        Row((u.leg.trip, u.leg.origin, u.leg.departure, u.leg.destination, u.leg.arrival, u.reason))
        for u in sorted(result.report.uncovered, key=lambda uncovered: uncovered.leg.departure)
    ]
    columns = (*stretch_columns(), Column(tr("Reason"), width=60))
    about = tr("Legs with no driver, at their scheduled times.")
    add_table(book, tr_as("sheet", "Uncovered"), about, columns, rows, if_empty=tr("Every leg has a driver."))


def add_violations(book: Book, result: Result) -> None:
    rows = [Row((v.driver, v.trip, v.message), WRONG) for v in result.report.violations]
    columns = (Column(tr("Driver")), Column(tr("Trip")), Column(tr("What is wrong"), width=90))
    about = tr("The plan breaks these rules. Put them right before handing it out.")
    add_table(
        book, tr_as("sheet", "Violations"), about, columns, rows, if_empty=tr("The plan keeps every rule.")
    )
