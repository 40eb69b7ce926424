"""Adds an imported problem to an open one."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import count
from typing import NamedTuple, TypeVar

from relay_planner.language import marked, tr
from relay_planner.model.edits import with_city_names
from relay_planner.model.problem import Problem
from relay_planner.values.faults import fold
from relay_planner.values.records import City, ContractTerm, Driver, StoppingPlace, Transfer, TravelTime, Trip

_R = TypeVar("_R", bound=Trip | Driver)
_Row = TypeVar("_Row")

#: For records that were there already, and for those that got a new id.
_TRIP_NOTICES = (
    marked("Already in the project, and not added again: trip {ids}."),
    marked("Some trip ids were taken: {changes}."),
)
_DRIVER_NOTICES = (
    marked("Already in the project, and not added again: driver {ids}."),
    marked("Some driver ids were taken: {changes}."),
)


class Merged(NamedTuple):
    problem: Problem
    #: A sentence for each thing that was renamed or left out.
    notices: tuple[str, ...]


def unique_ids(ids: Sequence[str], taken: Iterable[str] = ()) -> list[str]:
    """The ids, with a free number for each blank and “101 (2)” for a “101” that is taken."""
    used = set(taken)
    reserved = used | set(ids)
    counters = {id: count(2 if id else 1) for id in ids}
    unique = []
    for id in ids:
        if not id or id in used:
            tries = (f"{id} ({number})" if id else str(number) for number in counters[id])
            id = next(new for new in tries if new not in reserved)
            reserved.add(id)
        used.add(id)
        unique.append(id)
    return unique


def add_problem(problem: Problem, imported: Problem) -> Merged:
    """Whatever the open problem says stands: its name, rules, spellings, coordinates and travel times.

    Cities that differ only in case, accents or spaces are one. A trip or driver that is already there is not
    added again, and another with the same id gets a new one.
    """
    notices: list[str] = []
    cities, names = _cities(problem.cities, imported.cities, notices)
    imported = with_city_names(imported, names)
    merged = replace(
        problem,
        name=problem.name or imported.name,
        holidays=problem.holidays or imported.holidays,
        time_zone=problem.time_zone or imported.time_zone,
        cities=cities,
        travel_times=_travel_times(problem.travel_times, imported.travel_times, notices),
        transfers=_joined(problem.transfers, imported.transfers, _ends, tr("transfers"), notices),
        stopping_places=_joined(
            problem.stopping_places, imported.stopping_places, _line_and_place, tr("stopping places"), notices
        ),
        contracts=_joined(problem.contracts, imported.contracts, _contract, tr("contracts"), notices),
        trips=_records(problem.trips, imported.trips, _TRIP_NOTICES, notices),
        drivers=_records(problem.drivers, imported.drivers, _DRIVER_NOTICES, notices),
    )
    if imported.rules not in (problem.rules, Problem().rules):
        notices.append(tr("The imported rules are left out: the project keeps its own."))
    if set(imported.pins) - set(problem.pins):
        notices.append(tr("The imported pins are left out: the project keeps its own."))
    return Merged(merged, tuple(notices))


def _ends(transfer: Transfer) -> str:
    return "–".join(sorted((transfer.origin, transfer.destination)))


def _line_and_place(place: StoppingPlace) -> str:
    return f"{place.line}: {place.city}"


def _contract(term: ContractTerm) -> str:
    return term.contract


def _joined(
    present: Sequence[_Row],
    imported: Sequence[_Row],
    name: Callable[[_Row], str],
    what: str,
    notices: list[str],
) -> tuple[_Row, ...]:
    """Rows under a name that the project has are left out."""
    names, rows = set(map(name, present)), set(present)
    if differing := dict.fromkeys(name(row) for row in imported if name(row) in names and row not in rows):
        notices.append(
            tr("The project keeps its own {what}: {names}.", what=what, names=", ".join(differing))
        )
    return (*present, *(row for row in imported if name(row) not in names))


def _cities(
    present: Sequence[City], imported: Sequence[City], notices: list[str]
) -> tuple[tuple[City, ...], dict[str, str]]:
    cities = list(present)
    exact = {city.name: row for row, city in enumerate(present)}
    alike = {fold(city.name): row for row, city in enumerate(present)}
    names = {}
    for city in imported:
        row = exact.get(city.name, alike.get(fold(city.name)))
        if row is None:
            cities.append(city)
            continue
        kept = cities[row]
        names[city.name] = kept.name
        if kept.name != city.name:
            notices.append(tr("“{name}” is taken as “{kept}”.", name=city.name, kept=kept.name))
        if kept.lat is None and kept.lon is None:
            cities[row] = replace(kept, lat=city.lat, lon=city.lon)
        elif city.lat is not None and (city.lat, city.lon) != (kept.lat, kept.lon):
            notices.append(
                tr("“{city}” keeps its coordinates, which differ from the imported ones.", city=kept.name)
            )
        if kept.relay and not city.relay:
            notices.append(tr("“{city}” still allows relays, though the import does not.", city=kept.name))
        if (city.base, city.lodging, city.cost_overnight) not in (
            (kept.base, kept.lodging, kept.cost_overnight),
            (False, True, None),
        ):
            notices.append(tr("“{city}” keeps its own base, lodging and overnight price.", city=kept.name))
    return tuple(cities), names


def _travel_times(
    present: Sequence[TravelTime], imported: Sequence[TravelTime], notices: list[str]
) -> tuple[TravelTime, ...]:
    given = {(time.origin, time.destination): time.minutes for time in present}
    known = {(b, a): minutes for (a, b), minutes in given.items()} | given
    added = []
    for time in imported:
        if (time.origin, time.destination) not in known:
            added.append(time)
        elif (kept := known[time.origin, time.destination]) != time.minutes:
            notices.append(
                tr(
                    "From “{origin}” to “{destination}” stays {kept} minutes, not {imported}.",
                    origin=time.origin,
                    destination=time.destination,
                    kept=kept,
                    imported=time.minutes,
                )
            )
    return (*present, *added)


def _records(
    present: Sequence[_R], imported: Sequence[_R], texts: tuple[str, str], notices: list[str]
) -> tuple[_R, ...]:
    already_there, ids_taken = texts
    there = set(present)
    new = [record for record in imported if record not in there]
    if same := [f"“{record.id}”" for record in imported if record in there]:
        notices.append(tr(already_there, ids=", ".join(same)))
    ids = unique_ids([record.id for record in new], (record.id for record in present))
    if renamed := [(old.id, id) for old, id in zip(new, ids, strict=True) if id != old.id]:
        changes = (tr("“{old}” is now “{new}”", old=old, new=id) for old, id in renamed)
        notices.append(tr(ids_taken, changes=", ".join(changes)))
    return (*present, *(replace(record, id=id) for record, id in zip(new, ids, strict=True)))
