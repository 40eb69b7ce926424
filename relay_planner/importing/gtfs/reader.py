"""From a feed and the user's choices to a problem."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from datetime import timedelta
from itertools import chain
from pathlib import Path
from typing import NamedTuple

from relay_planner.fileio.disk import Notify
from relay_planner.fileio.limits import require_at_most
from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.importing.feed.listing import FeedListing
from relay_planner.importing.feed.nearby import NEARBY_KM, nearby_cities
from relay_planner.importing.feed.remarks import Remarks, listed
from relay_planner.importing.feed.selection import Selection, select
from relay_planner.importing.feed.trips import distinct_trips
from relay_planner.importing.gtfs.archive import open_archive
from relay_planner.importing.gtfs.calls import CALLS, MAX_CALLS, Call, read_calls
from relay_planner.importing.gtfs.catalogue import FILES, Catalogue, FeedTrip
from relay_planner.importing.gtfs.ids import TripIds, stop_extra, trip_extra
from relay_planner.importing.gtfs.stops import Site, cities_of, read_sites
from relay_planner.importing.gtfs.thinning import Thinner, Visit
from relay_planner.importing.gtfs.times import format_time, to_minutes
from relay_planner.importing.gtfs.zones import clock_shifts
from relay_planner.language import tr, tr_count
from relay_planner.model.problem import Problem
from relay_planner.values.clock import DAY
from relay_planner.values.records import Stop, Trip

#: The shares of the progress that reading the files and thinning take. Making trips takes the rest.
_READING, _THINNING = 0.9, 0.05


class _Run(NamedTuple):
    """One departure of a trip: `visits`, each `later` minutes later."""

    id: str
    trip: FeedTrip
    visits: list[Visit]
    later: int
    #: Equal for trips that call at the same stops at the same times.
    key: Hashable

    @property
    def departure(self) -> int:
        return self.visits[0].depart + self.later


def list_gtfs(path: Path, progress: Progress = no_progress) -> FeedListing:
    """What there is to choose from. It leaves stop_times.txt, the bulk of a feed, unread."""
    with open_archive(path, FILES, progress) as archive:
        return Catalogue(archive).listing


def read_gtfs(path: Path, choices: FeedChoices, notify: Notify, progress: Progress = no_progress) -> Problem:
    """The chosen trips and their cities, with no drivers. Raises InputError."""
    passes = (*FILES, "trips.txt", "stop_times.txt", "stops.txt", "stops.txt")
    with open_archive(path, passes, lambda done: progress(_READING * done)) as archive:
        remarks = archive.remarks
        catalogue = Catalogue(archive)
        selection = select(catalogue.listing, choices, remarks)
        chosen = catalogue.trips(selection)
        calls = read_calls(archive, chosen, skip_faulty=choices.skip_faulty)
        counts = Counter(call.stop for trip in calls.values() for call in trip if call.stop)
        sites = read_sites(archive, counts, choices.merges)
    thinner = Thinner(calls, sites, choices, remarks)
    runs: list[_Run] = []
    for number, (id, rows) in enumerate(calls.items()):
        progress(_READING + _THINNING * number / len(calls))
        if visits := thinner.visits(id, rows):
            runs += _runs(chosen[id], rows, visits, remarks)
    if not runs:
        raise remarks.refusal(tr("none of the chosen trips can be read"), archive.path)
    require_at_most(sum(len(run.visits) for run in runs), MAX_CALLS, CALLS, path)
    made = []
    shifts, zone = _clock(runs, sites, catalogue, selection, choices, remarks)
    for number, keyed in enumerate(_trips(runs, shifts, sites, catalogue, selection, choices, remarks)):
        progress(_READING + _THINNING + (1 - _READING - _THINNING) * number / len(runs))
        made.append(keyed)
    trips = distinct_trips(
        made,
        tr("with the route, stops and times of another"),
        remarks,
        merge=choices.merge_duplicates,
    )
    cities = cities_of(sites, {visit.stop for run in runs for visit in run.visits})
    problem = Problem(
        name=selection.name, cities=cities, trips=trips, only_on=selection.only_on, time_zone=zone
    )
    if not choices.merges and (groups := nearby_cities(problem)):
        examples = listed(
            (tr("{first} and {second}", first=group.cities[0], second=group.cities[1]) for group in groups), 3
        )
        remarks.say(
            tr_count(
                "drivers change coaches only within a city, and {count:,} group of stops "
                "within {km:g} km could each be merged into one: {examples}",
                "drivers change coaches only within a city, and {count:,} groups of stops "
                "within {km:g} km could each be merged into one: {examples}",
                len(groups),
                km=NEARBY_KM,
                examples=examples,
            )
        )
    progress(1.0)
    remarks.report(archive.path, notify)
    return problem


def _runs(trip: FeedTrip, calls: list[Call], visits: list[Visit], remarks: Remarks) -> Iterator[_Run]:
    pattern = (trip.route.id, tuple((call.stop, call.times) for call in calls))
    if not trip.starts:
        yield _Run(trip.id, trip, visits, 0, (pattern, 0))
        return
    starts = sorted(set(chain(*trip.starts)))
    what = tr("trips in frequencies.txt were repeated at their headways, short of each period's end")
    departures = tr_count("{count:,} departure", "{count:,} departures", len(starts))
    remarks.add(what, f"“{trip.id}” ({departures})")
    for start in starts:
        minute = to_minutes(start)
        id = f"{trip.id}@{format_time(minute)[:-3]}"
        yield _Run(id, trip, visits, minute - visits[0].depart, (pattern, start))


def _clock(
    runs: list[_Run],
    sites: Mapping[str, Site],
    catalogue: Catalogue,
    selection: Selection,
    choices: FeedChoices,
    remarks: Remarks,
) -> tuple[list[int], str]:
    """The minutes to add to each run, and the zone whose clock they are then on."""
    # GTFS gives all agencies one zone, so an agency that has none takes another's.
    usual = next(filter(None, catalogue.zones.values()), "")
    zones = [catalogue.zones.get(run.trip.route.agency) or usual for run in runs]
    calls: Counter[str] = Counter()
    earliest: dict[str, int] = {}
    for run, zone in zip(runs, zones, strict=True):
        calls.update(sites[visit.stop].zone or zone for visit in run.visits)
        earliest[zone] = min(run.departure, earliest.get(zone, run.departure))
    shifts, shown = clock_shifts(calls, earliest, selection.date, choices, remarks)
    return [shifts[zone] for zone in zones], shown


def _trips(
    runs: list[_Run],
    shifts: Sequence[int],
    sites: Mapping[str, Site],
    catalogue: Catalogue,
    selection: Selection,
    choices: FeedChoices,
    remarks: Remarks,
) -> Iterator[tuple[Hashable, Trip]]:
    extras = {id: stop_extra(id) for id in sites}
    for run, shift in zip(runs, shifts, strict=True):
        trip, later = run.trip, run.later + shift
        if run.departure + shift < 0:
            later += DAY
            what = tr("trips leave the evening before on this clock, and were moved 24 hours later")
            if not catalogue.calendar.runs(trip.service, selection.date + timedelta(1)):
                what += tr(", though the feed does not run them then")
            remarks.add(what, f"“{run.id}”")
        last = len(run.visits) - 1
        stops = tuple(
            Stop(
                sites[visit.stop].city,
                visit.arrive + later if index else None,
                visit.depart + later if index < last else None,
                extra=extras[visit.stop],
            )
            for index, visit in enumerate(run.visits)
        )
        ids = TripIds(trip.id, trip.service, selection.date, trip.block, shift)
        days = selection.days[trip.service]
        yield run.key, Trip(run.id, stops, line=trip.route.name, days=days, extra=trip_extra(ids))
