"""The sheets that list one kind of thing: drivers, crews, relays, rides, holds, overnights and faults."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cache
from itertools import groupby
from typing import Any

import pandas as pd

from relay_planner.checking.report import TIGHT_MINUTES, Activity, Report, Timeline
from relay_planner.exporting.xlsx_table import (
    PLAIN,
    QUIET,
    WARNED,
    WRONG,
    Column,
    Row,
    Shows,
    add_listing,
    add_table,
)
from relay_planner.fileio.xlsx_writing import MUTED, Book, Style
from relay_planner.language import marked, tr, tr_as
from relay_planner.model.problem import Problem
from relay_planner.reporting import day_tables
from relay_planner.reporting.narrative import nobody_on
from relay_planner.rules.catalogue import counts_night

#: The usual heading and kind of each column of the tables.
_COLUMNS = {
    "arrival": (marked("Arrive"), Shows.CLOCK),
    "city": (marked("City"), Shows.TEXT),
    "cost": (marked("Cost"), Shows.COST),
    "date": (marked("Date"), Shows.TEXT),
    "delay": (marked("Minutes late"), Shows.NUMBER),
    "departure": (marked("Depart"), Shows.CLOCK),
    "destination": (marked("To"), Shows.TEXT),
    "driver": (marked("Driver"), Shows.TEXT),
    "driving": (marked("Driving"), Shows.DURATION),
    "end": (marked("End"), Shows.CLOCK),
    "home": (marked("Home"), Shows.TEXT),
    "nights_away": (marked("Nights away"), Shows.NUMBER),
    "origin": (marked("From"), Shows.TEXT),
    "overtime": (marked("Overtime"), Shows.DURATION),
    "riding": (marked("Riding"), Shows.DURATION),
    "start": (marked("Start"), Shows.CLOCK),
    "trip": (marked("Trip"), Shows.TEXT),
    "work": (marked("Work"), Shows.DURATION),
}
#: Columns of the drivers' sheet that stand only where some duty has a value.
_OCCASIONAL: dict[str, tuple[str, Shows, Callable[[Timeline], object]]] = {
    "second": (marked("Second driver"), Shows.DURATION, lambda duty: duty.minutes_of(Activity.SECOND)),
    "transfers": (marked("Transfers"), Shows.DURATION, lambda duty: duty.minutes_of(Activity.TRANSFER)),
    "night": (marked("Night work"), Shows.DURATION, lambda duty: duty.facts.night * counts_night(duty.rules)),
    "unpaid": (marked("Unpaid wait"), Shows.DURATION, lambda duty: sum(s.unpaid for s in duty.segments)),
    "contract": (marked("Contract"), Shows.TEXT, lambda duty: duty.driver.contract),
}
_STRETCH = ("trip", "origin", "departure", "destination", "arrival")


def usual(*names: str) -> dict[str, Column]:
    return {name: Column(tr(_COLUMNS[name][0]), _COLUMNS[name][1]) for name in names}


def with_labels(table: pd.DataFrame, problem: Problem) -> pd.DataFrame:
    """Drivers are shown with their names."""
    labels = {driver.id: driver.label for driver in problem.drivers}
    return table.assign(
        **{name: table[name].map(labels) for name in ("driver", "giver", "taker") if name in table}
    )


def without_zeros(table: pd.DataFrame, *names: str) -> pd.DataFrame:
    """Blank cells let the figures that matter stand out."""
    return table.assign(**{name: table[name].where(table[name] != 0) for name in names})


def add_drivers(book: Book, report: Report) -> None:
    minutes = ("work", "driving", "riding", "overtime")
    table = day_tables.drivers(report)
    ids, table = list(table["driver"]), without_zeros(with_labels(table, report.problem), *minutes)
    table["trips"] = [", ".join(trips) or tr("No duty") for trips in table["trips"]]
    table["cost"] = table["cost"].where(table["on_duty"] | table["overnight_in"].notna())
    columns = usual("driver", "home", "start", "end", *minutes)
    duties = {timeline.driver.id: timeline for timeline in report.timelines}
    for name, (heading, shows, value) in _OCCASIONAL.items():
        cells = [value(duties[id]) or None if id in duties else None for id in ids]
        if any(cells):
            table[name], columns[name] = pd.Series(cells, dtype=object), Column(tr(heading), shows)
    columns |= {"overnight_in": Column(tr("Overnight in")), "trips": Column(tr("Trips"), width=30)}
    add_listing(
        book,
        tr_as("sheet", "Drivers"),
        tr("Each driver's hours and cost, without the cost of late trips. Those with no duty come last."),
        table,
        columns | usual("cost"),
        if_empty=tr("The timetable has no drivers."),
        look=lambda driver: PLAIN if driver["on_duty"] else QUIET,
    )


def add_breaks(book: Book, report: Report) -> None:
    """As an inspector would ask for them."""
    table = without_zeros(with_labels(day_tables.breaks(report), report.problem), "driven")
    places = zip(table["city"], table["is_riding"], strict=True)
    table["city"] = [tr("Riding from {city}", city=city) if is_riding else city for city, is_riding in places]
    table["is_first"] = ~table["driver"].duplicated()
    columns = usual("driver") | {"title": Column(tr("Pause"))} | usual("start", "end")
    columns |= {
        "length": Column(tr("Length"), Shows.DURATION),
        "driven": Column(tr("Driving before"), Shows.DURATION),
        "city": Column(tr("Where"), width=52),
    }
    about = tr(
        "Each break and meal, with the time at the wheel since the last full break. Times include holds."
    )
    add_listing(
        book, tr_as("sheet", "Breaks"), about, table, columns, if_empty=tr("No duty has a break or a meal.")
    )


@cache
def _crew_look(is_uncovered: bool, starts_trip: bool) -> Style:
    return replace(WRONG if is_uncovered else PLAIN, below="", above=MUTED if starts_trip else "")


def add_crews(book: Book, report: Report) -> None:
    labels, rows, before = {driver.id: driver.label for driver in report.problem.drivers}, [], None
    has_seconds = any(crew.leg.crew == 2 for crew in report.crews.values())
    for (trip, driver, second, riders, delay), crews in groupby(
        report.crews.values(), lambda c: (c.leg.trip, c.driver, c.second, c.riders, c.delay)
    ):
        first, *others = crews
        last = others[-1] if others else first
        values = (
            *(trip, first.leg.origin, first.departure, last.leg.destination, last.arrival),
            nobody_on(first.leg) if driver is None else labels[driver],
            *[labels.get(second or "")] * has_seconds,
            ", ".join(labels[rider] for rider in riders),
            delay or None,
            " – ".join(crew.leg.origin for crew in others),
        )
        rows.append(Row(values, _crew_look(first.is_uncovered, trip != before), starts_group=trip != before))
        before = trip
    *stretch, late = usual(*_STRETCH, "driver", "delay").values()
    columns = (
        *stretch,
        *[Column(tr("Second driver"))] * has_seconds,
        Column(tr("Riders")),
        late,
        Column(tr("Calls at"), width=30),
    )
    about = tr(
        "Who drives and who rides each trip, with a new row wherever that changes. Times include holds."
    )
    add_table(book, tr_as("sheet", "Crews"), about, columns, rows, if_empty=tr("The timetable has no trips."))


def _add_connections(
    book: Book, title: str, about: str, table: pd.DataFrame, columns: Mapping[str, Column], if_empty: str
) -> None:
    is_late = (table.filter(like="spare") < 0).any(axis="columns")
    table["connection"] = [
        "" if not tight else tr_as("connection", "Tight: late") if late else tr_as("connection", "Tight")
        for tight, late in zip(table["tight"], is_late, strict=True)
    ]
    about += " " + tr("A connection is tight with under {minutes} minutes to spare.", minutes=TIGHT_MINUTES)
    columns = {**columns, "connection": Column(tr("Connection"))}
    add_listing(book, title, about, table, columns, if_empty=if_empty, look=_warned_if_tight)


def _warned_if_tight(connection: Mapping[str, Any]) -> Style:
    return WARNED if connection["tight"] else PLAIN


def add_relays(book: Book, report: Report) -> None:
    columns = usual("city", "arrival", "departure", "trip") | {
        "giver": Column(tr("Handed over by")),
        "taker": Column(tr("Taken by")),
        "spare": Column(tr("Minutes to spare"), Shows.NUMBER),
    }
    about = tr("Minutes to spare are given where the driver who takes over comes off another coach.")
    table, if_empty = day_tables.relays(report), tr("No coach changes driver during its trip.")
    _add_connections(
        book, tr_as("sheet", "Relays"), about, with_labels(table, report.problem), columns, if_empty
    )


def add_rides(book: Book, report: Report) -> None:
    columns = usual("driver", *_STRETCH) | {
        "spare": Column(tr("Spare before"), Shows.NUMBER),
        "onward_spare": Column(tr("Spare after"), Shows.NUMBER),
    }
    about = tr("Drivers who travel as passengers, and the minutes to spare where they change coach.")
    table, if_empty = day_tables.rides(report), tr("No driver travels as a passenger.")
    _add_connections(
        book, tr_as("sheet", "Rides"), about, with_labels(table, report.problem), columns, if_empty
    )


def add_transfers(book: Book, report: Report) -> None:
    table = with_labels(day_tables.transfers(report), report.problem)
    columns = usual("departure", "origin", "destination", "arrival", "driver", "cost")
    about = tr("The cars, taxis and vans to order, by the time that they leave.")
    add_listing(book, tr_as("sheet", "Transfers"), about, table, columns, if_empty="")


def add_holds(book: Book, report: Report) -> None:
    times = {
        "scheduled": Column(tr("Scheduled"), Shows.CLOCK),
        "departure": Column(tr("Leaves"), Shows.CLOCK),
    }
    columns = usual("trip", "city") | times | usual("delay") | {"driver": Column(tr("Waits for"))}
    about = tr("Coaches that leave late to wait for a driver. Each stays that late to the end of its trip.")
    table = with_labels(day_tables.holds(report), report.problem)
    add_listing(
        book, tr_as("sheet", "Holds"), about, table, columns, if_empty=tr("No coach waits for a driver.")
    )


def add_overnights(book: Book, report: Report) -> None:
    table = with_labels(day_tables.overnights(report), report.problem)
    table["since"] = table["since"].astype(object).where(table["since"].notna(), tr("No duty"))
    columns = usual("city", "driver", "home") | {"since": Column(tr("Signs off"), Shows.CLOCK)}
    about = tr("Drivers who end the day away from home, by the city where they need a bed.")
    if_empty = tr("Every driver ends the day at home.")
    add_listing(book, tr_as("sheet", "Overnights"), about, table, columns, if_empty=if_empty)


def add_uncovered(book: Book, table: pd.DataFrame) -> None:
    """Of a day or, with a date, of a roster."""
    columns = usual(*table.filter(["date"]), *_STRETCH) | {"reason": Column(tr("Reason"), width=60)}
    about = tr("Trips, or parts of them, that have no driver, at their scheduled times.")
    add_listing(
        book, tr_as("sheet", "Uncovered"), about, table, columns, if_empty=tr("Every leg has a driver.")
    )


def add_violations(book: Book, table: pd.DataFrame, about: str) -> None:
    """As `add_uncovered`. A plan that keeps every rule gets no such sheet."""
    columns = usual(*table.filter(["date"]), "driver", "trip") | {
        "message": Column(tr("What is wrong"), width=90)
    }
    if len(table):
        add_listing(
            book, tr_as("sheet", "Violations"), about, table, columns, if_empty="", look=lambda _: WRONG
        )
