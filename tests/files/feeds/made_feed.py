"""Writes small GTFS feeds, and reads them back."""

import zipfile
from datetime import date

from relay_planner.importing.feed import FeedChoices
from relay_planner.importing.gtfs import read_gtfs
from relay_planner.model.validation import validate

WEDNESDAY = date(2024, 1, 3)
CALENDAR = "service_id,monday,tuesday,wednesday,thursday,friday,saturday,sunday,start_date,end_date\n"
STOP_TIMES = "trip_id,arrival_time,departure_time,stop_id,stop_sequence\n"
STOPS = "stop_id,stop_name,stop_lat,stop_lon,parent_station,stop_timezone\n"
TRIPS = "trip_id,route_id,service_id,block_id\n"


def stop_times(runs):
    """Each trip is `a 8:00, b 9:00 9:10, c`: a stop id, then its time, its two times, or none."""
    text = STOP_TIMES
    for trip, calls in runs.items():
        for sequence, call in enumerate(calls.split(","), 1):
            stop, *times = call.split()
            full = [time if time.count(":") == 2 else f"{time}:00" for time in times] or [""]
            text += f"{trip},{full[0]},{full[-1]},{stop},{sequence}\n"
    return text


def write_feed(path, runs=None, **files):
    """A zip or a folder, by the name. A keyword replaces a file with text or bytes, or with None drops it."""
    runs = runs or {"t": "a 8:00, b 9:00"}
    usual = {
        "agency": "agency_id,agency_name,agency_timezone\nco,Coaches,UTC\n",
        "routes": "route_id,agency_id,route_short_name,route_type\nr,co,R1,3\n",
        "calendar": CALENDAR + "all,1,1,1,1,1,1,1,20240101,20241231\n",
        "stops": STOPS + "".join(f"{id},{id.upper()},{n + 1},10\n" for n, id in enumerate("abcde")),
        "trips": TRIPS + "".join(f"{trip},r,all\n" for trip in runs),
        "stop_times": stop_times(runs),
    }
    contents = {
        f"{name}.txt": text.encode() if isinstance(text, str) else text
        for name, text in (usual | files).items()
        if text is not None
    }
    if path.suffix == ".zip":
        with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
            for name, data in contents.items():
                archive.writestr(name, data)
    else:
        path.mkdir(parents=True)
        for name, data in contents.items():
            (path / name).write_bytes(data)
    return path


def read(path, **choices):
    """The problem, which has no faults, and its notices as one text."""
    notices = []
    problem = read_gtfs(path, FeedChoices(**{"date": WEDNESDAY} | choices), notices.append)
    validate(problem)
    return problem, "\n".join(notices)


def calls(trip):
    return [(stop.city, stop.arrive, stop.depart) for stop in trip.stops]


def minutes(problem):
    return sum(trip.stops[-1].arrive - trip.stops[0].depart for trip in problem.trips)
