"""A feed's agencies, routes and trips, without their stops."""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from relay_planner.importing.feed.listing import Agency, FeedListing, Route
from relay_planner.importing.feed.selection import Selection
from relay_planner.importing.gtfs.archive import Archive
from relay_planner.importing.gtfs.calendar import ServiceCalendar
from relay_planner.importing.gtfs.times import parse_seconds
from relay_planner.language import tr
from relay_planner.values.faults import InputError

#: What making a catalogue reads.
FILES = ("agency.txt", "routes.txt", "calendar.txt", "calendar_dates.txt", "frequencies.txt", "trips.txt")
_TRIP_COLUMNS = ("trip_id", "route_id", "service_id")
# Bus and trolleybus, and the extended types for coach, bus and trolleybus.
_BUS_TYPES = {"", "3", "11", "800", *map(str, range(200, 300)), *map(str, range(700, 800))}


class FeedTrip(NamedTuple):
    id: str
    route: Route
    service: str
    block: str
    #: The departures in seconds, for a trip that stands for many.
    starts: list[range]


class Catalogue:
    def __init__(self, archive: Archive) -> None:
        self._archive = archive
        #: The name of each agency's time zone.
        self.zones: dict[str, str] = {}
        self._agencies: dict[str, Agency] = {}
        for _, (id, name, zone) in archive.rows(
            "agency.txt", (), ("agency_id", "agency_name", "agency_timezone")
        ):
            self._agencies[id], self.zones[id] = Agency(id, name or id or archive.path.stem), zone
        self._only_agency = next(iter(self._agencies)) if len(self._agencies) == 1 else ""
        self._routes = {route.id: route for route in self._read_routes()}
        self._unlisted: set[str] = set()
        self.calendar = ServiceCalendar(archive)
        self._starts = self._read_frequencies("frequencies.txt")
        trips = self._count_trips()
        used = {route for route, _ in trips}
        routes = tuple(route for route in self._routes.values() if route.id in used)
        agencies = [
            self._agencies.get(id) or Agency(id, id or archive.path.stem)
            for id in dict.fromkeys(route.agency for route in routes)
        ]
        agencies.sort(key=lambda agency: agency.name)
        self.listing = FeedListing(archive.path, tuple(agencies), routes, trips, self.calendar)

    def trips(self, selection: Selection) -> dict[str, FeedTrip]:
        """Reads trips.txt again, which costs less than keeping a nation's trips."""
        archive = self._archive
        trips: dict[str, FeedTrip] = {}
        for row, (id, route, service, block) in archive.rows("trips.txt", _TRIP_COLUMNS, ("block_id",)):
            if route not in selection.routes or service not in selection.days:
                continue
            if not id:
                raise archive.error("trips.txt", row, tr("the trip_id is missing"))
            if id in trips:
                what = tr("trip ids are in trips.txt more than once, and were read once")
                archive.remarks.add(what, tr("“{id}” in row {row}", id=id, row=row))
            else:
                trips[id] = FeedTrip(id, self._routes[route], service, block, self._starts.get(id, []))
        for used in dict.fromkeys(trip.route for trip in trips.values()):
            if used.id in self._unlisted:
                archive.remarks.add(tr("routes are missing from routes.txt; their trips were kept"), used.id)
            if not used.is_bus:
                what = tr("routes that are not bus routes were read too; choose routes to leave them out")
                archive.remarks.add(what, used.name)
        return trips

    def _read_routes(self) -> Iterator[Route]:
        optional = ("agency_id", "route_short_name", "route_long_name", "route_type")
        for _, (id, agency, short, long, kind) in self._archive.rows("routes.txt", ("route_id",), optional):
            # The only agency need not have an id, nor be named by its routes.
            owner = self._only_agency if not agency or [*self._agencies] == [""] else agency
            yield Route(id, short or long or id, owner, long if short else "", kind in _BUS_TYPES)

    def _read_frequencies(self, name: str) -> dict[str, list[range]]:
        starts: dict[str, list[range]] = {}
        columns = ("trip_id", "start_time", "end_time", "headway_secs")
        for row, (trip, start, end, headway) in self._archive.rows(name, columns):
            try:
                first, last = parse_seconds(start), parse_seconds(end)
            except ValueError as error:
                raise self._archive.error(name, row, str(error)) from None
            if not headway.isdecimal() or len(headway) > 9 or not int(headway):
                raise self._archive.error(
                    name, row, tr("headway_secs must be above 0, not “{headway}”", headway=headway)
                )
            if last < first:
                last += 24 * 3600
                what = tr(
                    "periods in {name} that end before they start were read as ending on the next day",
                    name=name,
                )
                self._archive.remarks.add(what, tr("row {row}", row=row))
            # The end is exclusive, but a period of no length is how some feeds write one departure.
            starts.setdefault(trip, []).append(range(first, max(last, first + 1), int(headway)))
        return starts

    def _count_trips(self) -> Counter[tuple[str, str]]:
        trips: Counter[tuple[str, str]] = Counter()
        for row, (id, route, service) in self._archive.rows("trips.txt", _TRIP_COLUMNS):
            if service not in self.calendar:
                what = tr("trips whose service is in no calendar have no dates, and were left out")
                self._archive.remarks.add(what, tr("“{id}” in trips.txt, row {row}", id=id, row=row))
                continue
            if route not in self._routes:
                self._routes[route] = Route(route, route, self._only_agency)
                self._unlisted.add(route)
            trips[route, service] += sum(map(len, self._starts[id])) if id in self._starts else 1
        if not trips:
            raise InputError(
                tr("trips.txt has no trip whose service_id is in a calendar"), self._archive.path
            )
        return trips
