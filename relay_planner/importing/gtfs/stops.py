"""Turns the stops that the chosen trips call at into cities."""

from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import NamedTuple

from relay_planner.importing.gtfs.archive import Archive
from relay_planner.importing.gtfs.ids import city_extra
from relay_planner.language import tr
from relay_planner.model.travel import distance_km
from relay_planner.values.faults import fold
from relay_planner.values.records import City

#: Stops of one name this close are two sides of a road or two bays of a terminal.
_SAME_PLACE_KM = 1.0


class _Row(NamedTuple):
    place: City
    parent: str
    zone: str


class Site(NamedTuple):
    """What a stop id stands for."""

    #: The id of its parent station, or its own.
    station: str
    #: Where that is, under a name that no other place has.
    place: City
    #: The name of its city, once the chosen merges are made.
    city: str
    zone: str


def read_sites(archive: Archive, calls: Counter[str], merges: Mapping[str, str]) -> dict[str, Site]:
    """`calls` counts the calls at each stop id. The result has the busiest first."""
    rows = _read_rows(archive, calls)
    # A second pass costs less than keeping a nation's stops.
    rows |= _read_rows(archive, {row.parent for row in rows.values() if row.parent} - rows.keys())
    sites: dict[str, Site] = {}
    places: dict[str, City] = {}
    namesakes: dict[str, list[City]] = {}
    for id, _ in calls.most_common():
        if id not in rows:
            what = tr("stops are missing from stops.txt; their trips were kept, and they have no coordinates")
            archive.remarks.add(what, tr("stop {id}", id=id))
            rows[id] = _Row(City(_unnamed(id)), "", "")
        row = rows[id]
        station = row.parent if row.parent in rows else id
        if station != id:
            archive.remarks.say(tr("platforms were read as their parent stations"))
        elif row.parent:
            what = tr("parent stations are missing from stops.txt, so their platforms stand alone")
            archive.remarks.add(what, tr("“{parent}” of stop {id}", parent=row.parent, id=id))
        if station not in places:
            place = rows[station].place
            if place.lat is None:
                place = replace(place, lat=row.place.lat, lon=row.place.lon)
            places[station] = _among_namesakes(place, station, namesakes, archive)
        place = places[station]
        sites[id] = Site(station, place, merges.get(place.name, place.name), rows[station].zone or row.zone)
    for name in sorted(merges.keys() - {place.name for place in places.values()}):
        archive.remarks.add(tr("cities to merge are not on the chosen trips"), name)
    return sites


def cities_of(sites: Mapping[str, Site], used: Collection[str]) -> tuple[City, ...]:
    """The cities of these stop ids. Each lies at its busiest stop that has coordinates."""
    members: dict[str, list[str]] = {}
    for id, site in sites.items():
        if id in used:
            members.setdefault(site.city, []).append(id)
    cities = []
    for name, ids in members.items():
        place = min((sites[id].place for id in ids), key=lambda place: place.lat is None)
        cities.append(replace(place, name=name, extra=city_extra(ids)))
    return tuple(sorted(cities, key=lambda city: fold(city.name)))


def _read_rows(archive: Archive, wanted: Collection[str]) -> dict[str, _Row]:
    rows: dict[str, _Row] = {}
    if not wanted:
        return rows
    optional = ("stop_name", "stop_lat", "stop_lon", "parent_station", "stop_timezone")
    for number, (id, name, lat, lon, parent, zone) in archive.rows("stops.txt", ("stop_id",), optional):
        if id not in wanted:
            continue
        where = tr("stop {id} in row {row}", id=id, row=number)
        if id in rows:
            archive.remarks.add(tr("stop ids are in stops.txt more than once; the first row was read"), where)
            continue
        position = _position(lat, lon)
        if position is None:
            archive.remarks.add(tr("stops have no usable coordinates in stops.txt"), where)
        rows[id] = _Row(City(" ".join(name.split()) or _unnamed(id), *position or (None, None)), parent, zone)
    return rows


def _unnamed(id: str) -> str:
    """The same in every language, because it is stored, and is matched when a feed is imported again."""
    return f"Stop {id}"  # untranslated


def _position(lat: str, lon: str) -> tuple[float, float] | None:
    try:
        north, east = float(lat.replace(",", ".")), float(lon.replace(",", "."))
    except ValueError:
        return None
    # 0, 0 is in the sea, and is how feeds write "unknown".
    return (north, east) if abs(north) <= 90 and abs(east) <= 180 and (north or east) else None


def _among_namesakes(place: City, id: str, namesakes: dict[str, list[City]], archive: Archive) -> City:
    others = namesakes.setdefault(fold(place.name), [])
    for other in others:
        if (km := distance_km(place, other)) is not None and km <= _SAME_PLACE_KM:
            what = tr("stops that share a name and lie within {km:g} km were read as one", km=_SAME_PLACE_KM)
            archive.remarks.add(what, tr("{name} (stop {id})", name=other.name, id=id))
            return other
    if others:
        place = replace(place, name=f"{place.name} [{id}]")
        archive.remarks.add(tr("different stops share a name, so their ids were added"), place.name)
    others.append(place)
    return place
