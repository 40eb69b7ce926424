"""Choosing dates, agencies and routes; stops as cities; duplicates; and real feeds."""

from datetime import date, timedelta

import pytest

from relay_planner.importing.feed import FeedChoices, nearby_cities
from relay_planner.importing.gtfs import list_gtfs
from relay_planner.values.faults import InputError
from tests.files.feeds.made_feed import CALENDAR, STOPS, TRIPS, WEDNESDAY, calls, minutes, read
from tests.support import shared

EXCEPTIONS = "service_id,date,exception_type\n"


@pytest.fixture
def network(feed):
    return feed(
        {id: f"a {hour}:00, b {hour}:50" for hour, id in enumerate(("work", "rest", "south", "train"), 6)},
        agency="agency_id,agency_name,agency_timezone\n1,Viação Norte,UTC\n2,Viação Sul,UTC\n3,Idle,UTC\n",
        routes="route_id,agency_id,route_short_name,route_long_name,route_type\n"
        "n,1,N1,Coast,3\ns,2,S1,Hills,202\nx,2,X,Railway,2\n",
        trips=TRIPS + "work,n,week\nrest,n,end\nsouth,s,week\ntrain,x,end\n",
        calendar=CALENDAR + "week,1,1,1,1,1,0,0,20240101,20240112\nend,0,0,0,0,0,1,1,20240101,20240112\n",
        calendar_dates=EXCEPTIONS + "week,20240101,2\nend,20240101,1\nend,20240110,1\n",
    )


def ids(path, **choices):
    return [trip.id for trip in read(path, **choices)[0].trips]


def test_the_listing_has_what_runs(network):
    listing = list_gtfs(network)
    assert [agency.name for agency in listing.agencies] == ["Viação Norte", "Viação Sul"]
    assert [(route.name, route.is_bus) for route in listing.routes] == [
        ("N1", True),
        ("S1", True),
        ("X", False),
    ]
    assert listing.dates(FeedChoices()) == {date(2024, 1, d): 4 if d == 10 else 2 for d in range(1, 13)}
    assert [day.day for day in listing.dates(FeedChoices(routes=("X",)))] == [1, 6, 7, 10]


def test_a_date_takes_its_trips_with_their_days(network):
    problem, notices = read(network)
    assert {trip.id: trip.days for trip in problem.trips} == dict.fromkeys(
        ("work", "south"), ("mon", "tue", "wed", "thu", "fri")
    )
    assert "left out 2 trips of the next six days" in notices
    assert "no agency was chosen, so all 2" in notices
    assert ids(network, date=date(2024, 1, 1)) == ["rest", "train"]


def test_a_whole_week_holds_each_of_its_days(network):
    week, notices = read(network, whole_week=True)
    for day in (WEDNESDAY + timedelta(later) for later in range(7)):
        assert [trip.id for trip in week.on_day(f"{day:%a}".lower()).trips] == ids(network, date=day)
    assert "not bus routes were read too; choose routes to leave them out: X" in notices


def test_the_problem_says_when_it_holds_one_date_only(network):
    assert (read(network)[0].only_on, read(network, whole_week=True)[0].only_on) == (WEDNESDAY, None)


def test_with_no_date_an_expired_feed_gives_its_busiest(network):
    problem, notices = read(network, date=None)
    assert len(problem.trips) == 4
    assert "no date was chosen, so Wednesday 2024-01-10 was taken" in notices
    assert ids(network, date=None, weekday="sun") == ["rest", "train"]


def test_with_no_date_a_feed_without_end_gives_today(feed):
    problem, _ = read(feed(calendar=CALENDAR + "all,1,1,1,1,1,1,1,00010101,99991231\n"), date=None)
    assert problem.name == f"Coaches, {date.today()}"
    assert problem.trips[0].days is None


def test_exceptions_alone_are_a_calendar(feed):
    path = feed(calendar=None, calendar_dates=EXCEPTIONS + "all,20240103,1\nall,20240106,1\n")
    assert read(path)[0].trips[0].days == ("wed", "sat")
    with pytest.raises(InputError, match=r"Thursday 2024-01-04; .* nearest on 2024-01-03 or 2024-01-06"):
        read(path, date=date(2024, 1, 4))


@pytest.mark.parametrize("agency", ["2", "VIACAO SUL", "sul"])
def test_an_agency_is_chosen_by_id_or_name(network, agency):
    assert ids(network, agencies=(agency,)) == ["south"]


def test_routes_are_chosen_by_id_or_name(network):
    assert ids(network, routes=("n", "railway"), whole_week=True) == ["work", "rest", "train"]


@pytest.mark.parametrize(
    ("choices", "cause"),
    [
        ({"agencies": ("viação",)}, r"more than one agency .* Viação Norte \(1\); Viação Sul \(2\)"),
        ({"agencies": ("Viação Nrte",)}, "did you mean “Viação Norte”"),
        ({"agencies": ("Idle",)}, "no agency with trips matches “Idle”; choose from: Viação Norte"),
        ({"agencies": ("1",), "routes": ("S1",)}, r"no route .* choose from: N1 \(n\)$"),
    ],
)
def test_a_wrong_choice_names_the_right_ones(network, choices, cause):
    with pytest.raises(InputError, match=cause):
        read(network, **choices)


def test_duplicates_are_kept_or_dropped_on_request(feed):
    path = feed({"t": "a 8:00, b 9:00", "copy": "a 8:00, b 9:00", "other": "a 8:00, b 9:01"})
    problem, notices = read(path)
    assert len(problem.trips) == 3
    assert "kept 1 duplicate trip" in notices
    assert "copy repeats t. Merging duplicates would leave 2 of 3" in notices
    assert ids(path, merge_duplicates=True) == ["t", "other"]


def test_trips_alike_on_different_days_are_no_duplicates(feed):
    path = feed(
        dict.fromkeys("tu", "a 8:00, b 9:00"),
        trips=TRIPS + "t,r,1\nu,r,2\n",
        calendar_dates=EXCEPTIONS + "1,20240103,1\n2,20240104,1\n",
    )
    assert ids(path, whole_week=True, merge_duplicates=True) == ["t", "u"]


def test_ids_are_texts(feed):
    stops = STOPS + "NA,Na,1,1\n007,Bond,2,2\n7,Seven,3,3\n"
    problem, _ = read(
        feed({"NA": "NA 8:00, 7 9:00", "007": "007 9:00, 7 10:00", "7": "7 10:00, NA 11:00"}, stops=stops)
    )
    assert [(t.id, t.stops[0].city) for t in problem.trips] == [("NA", "Na"), ("007", "Bond"), ("7", "Seven")]


def test_broken_references_are_reported(feed):
    runs = {"t": "a 8:00, 73 9:00", "never": "a 8:00, b 9:00"}
    problem, notices = read(feed(runs, trips=TRIPS + "t,lost,all\nt,lost,all\nnever,r,unknown\n"))
    assert list(map(calls, problem.trips)) == [[("A", None, 480), ("Stop 73", 540, None)]]
    assert "no coordinates: stop 73" in notices
    assert "missing from routes.txt; their trips were kept: lost" in notices
    assert "more than once, and were read once: “t” in row 3" in notices
    assert "were left out: “never” in trips.txt, row 4" in notices


def test_platforms_are_their_station_and_a_layover_is_a_wait(feed):
    stops = STOPS + "a,A,1,1\nin,Bay 1,2,2,hub\nout,Bay 2,2,2,hub\nhub,Central,2.001,2\nc,C,0,0\n"
    problem, notices = read(feed({"t": "a 8:00, in 9:00, out 9:30, c 10:00"}, stops=stops))
    assert calls(problem.trips[0]) == [("A", None, 480), ("Central", 540, 570), ("C", 600, None)]
    assert {city.name: city.lat for city in problem.cities} == {"A": 1, "C": None, "Central": 2.001}
    assert "no usable coordinates in stops.txt: stop c in row 6" in notices


def test_namesakes_are_one_city_only_when_close(feed):
    stops = STOPS + "a,Newport,1,1\nb,NEWPORT,1.001,1\nc,Newport,5,1\n"
    problem, notices = read(feed({"t": "a 8:00, c 9:00", "u": "a 9:00, c 10:00, b 11:00"}, stops=stops))
    assert [stop.city for stop in problem.trips[1].stops] == ["Newport", "Newport [c]", "Newport"]
    assert "read as one: Newport (stop b)" in notices


def test_nearby_stops_are_offered_and_merged_only_on_request(feed):
    """The ring road is 4 km from the airport but 8 km from the centre. The drive across town is no pause."""
    stops = STOPS + "a,A,5,1\nb,Venice (Centre),1,1\nc,Venice Airport,1.036,1\nd,Ring road,1.072,1\n"
    path = feed({"t": "a 8:00, c 9:00, b 9:20 9:25, d 10:00", "u": "b 11:00, a 12:00"}, stops=stops)
    problem, notices = read(path)
    (group,) = nearby_cities(problem)
    assert (group.name, group.cities) == ("Venice", ("Venice (Centre)", "Venice Airport"))
    assert len(problem.cities) == 4
    assert "1 group of stops within 5 km" in notices
    merged, _ = read(path, merges=dict.fromkeys(group.cities, group.name))
    assert calls(merged.trips[0]) == [("A", None, 480), ("Venice", 560, 565), ("Ring road", 600, None)]


@pytest.mark.parametrize(
    ("name", "day"),
    [
        ("flixbus-de-2014", "2014-06-18"),
        ("flixbus-uk-excerpt", "2024-04-17"),
        ("amtrak-thruway-buses", "2024-01-03"),
        ("spec-sample-feed", "2007-01-03"),
    ],
)
def test_a_real_feed_is_listed_as_it_is_read_and_keeps_its_minutes_when_merged(name, day):
    path, day = shared(f"timetables/gtfs/{name}"), date.fromisoformat(day)
    problem, _ = read(path, date=day)
    trips, length = len(problem.trips), minutes(problem)
    assert list_gtfs(path).dates(FeedChoices())[day] == trips
    merges = {city: group.name for group in nearby_cities(problem, km=20) for city in group.cities}
    merged, _ = read(path, date=day, merges=merges)
    assert minutes(merged) == length
    assert len(merged.cities) < len(problem.cities)
