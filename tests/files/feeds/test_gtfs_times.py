"""A trip's times: hours, midnight, blanks, thinning, frequencies and time zones."""

from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from relay_planner.values.faults import InputError
from tests.files.feeds.made_feed import (
    CALENDAR,
    STOP_TIMES,
    STOPS,
    TRIPS,
    calls,
    minutes,
    read,
    write_feed,
)

FREQUENCIES = "trip_id,start_time,end_time,headway_secs\n"
SUMMER = date(2024, 4, 17)


def test_hours_have_any_number_of_digits(feed):
    problem, _ = read(feed({"t": "a 8:10, b 31:00, c 61:00, d 100:15"}))
    assert [stop.depart or stop.arrive for stop in problem.trips[0].stops] == [490, 1860, 3660, 6015]


def test_a_step_back_is_the_next_day(feed):
    problem, notices = read(feed({"t": "a 23:56, b 00:02 00:05, c 01:00"}))
    assert calls(problem.trips[0]) == [("A", None, 1436), ("B", 1442, 1445), ("C", 1500, None)]
    assert "after midnight: trip “t” from stop_times.txt, row 3" in notices


@pytest.mark.parametrize(
    ("calls_text", "cause"),
    [
        ("a 10:00, b 09:55", "time runs backwards: 09:55 comes after 10:00"),
        ("a 10:00, b 11:00 10:58, c 12:00", "time runs backwards: 10:58 comes after 11:00"),
        ("a 10:00, b 10:75", "“10:75:00” is not a time"),
        ("a 10:00, b 9999:00", "later than any timetable"),
    ],
)
def test_a_wrong_time_names_its_row_or_is_skipped_on_request(feed, calls_text, cause):
    path = feed({"bad": calls_text, "good": "a 8:00, b 9:00"})
    with pytest.raises(InputError, match=f"stop_times.txt, row 3, trip “bad”: .*{cause}"):
        read(path)
    problem, notices = read(path, skip_faulty=True)
    assert [trip.id for trip in problem.trips] == ["good"]
    assert cause in notices


def test_rows_may_come_in_any_order_or_twice(feed):
    rows = "t,9:00:00,9:00:00,b,10\nu,7:00:00,7:00:00,c,0\nt,8:00:00,8:00:00,a,9\nu,7:30:00,,a,5\n"
    problem, _ = read(feed(trips=TRIPS + "t,r,all\nu,r,all\n", stop_times=STOP_TIMES + rows + rows))
    assert list(map(calls, problem.trips)) == [
        [("C", None, 420), ("A", 450, None)],
        [("A", None, 480), ("B", 540, None)],
    ]


def test_two_stops_at_one_place_in_the_sequence_are_refused(feed):
    with pytest.raises(InputError, match=r"row 3.*stop_sequence 1 is also in row 2"):
        read(feed(stop_times=STOP_TIMES + "t,8:00:00,8:00:00,a,1\nt,9:00:00,9:00:00,b,1\n"))


def test_a_stop_with_no_times_is_passed_over_or_interpolated(feed):
    """B lies a quarter of the way from A to E."""
    path = feed({"t": "a 8:00, b, e 10:00"})
    problem, notices = read(path)
    assert calls(problem.trips[0]) == [("A", None, 480), ("E", 600, None)]
    assert "no times were passed over: trip “t” in stop_times.txt, row 3" in notices
    assert calls(read(path, interpolate=True)[0].trips[0])[1] == ("B", 510, 510)


def test_what_cannot_be_planned_is_reported(feed):
    runs = {"short": "a, b 8:00, c 9:00", "lone": "a 8:00", "still": "a 8:00, b 8:00:10"}
    problem, notices = read(feed(runs), interpolate=True)
    assert list(map(calls, problem.trips)) == [[("B", None, 480), ("C", 540, None)]]
    assert "cut short" in notices
    assert "fewer than two timed stops were left out: “lone”" in notices
    assert "under a minute were left out: “still”" in notices


def test_a_feed_of_such_trips_is_refused_with_the_reason(feed):
    with pytest.raises(InputError, match=r"(?s)none of the chosen trips.*fewer than two"):
        read(feed({"lone": "a 8:00"}))


def test_thinning_keeps_the_ends_and_prefers_where_other_trips_end(feed):
    runs = {"t": "a 8:00, b 8:00:20, c 8:10, d 8:10:15, b 8:29:50, e 8:30", "u": "d 9:00, a 9:30"}
    path = feed(runs)
    problem, notices = read(path)
    assert calls(problem.trips[0]) == [("A", None, 480), ("D", 490, 490), ("E", 510, None)]
    assert "no leg is under a minute: B on trip “t”; C on trip “t”" in notices
    assert "rounded" in notices
    assert [city.name for city in problem.cities] == ["A", "D", "E"]
    assert len(read(path, shortest_leg=15)[0].trips[0].stops) == 2


def test_a_trip_may_pass_its_last_city_on_the_way(feed):
    problem, _ = read(feed({"t": "a 8:00, b 9:00, c 10:00, b 11:00"}))
    assert [stop.city for stop in problem.trips[0].stops] == ["A", "B", "C", "B"]


@settings(max_examples=60, derandomize=True, deadline=None)
@given(
    st.lists(st.tuples(st.sampled_from("abc"), st.integers(0, 150), st.integers(0, 70)), max_size=8),
    st.booleans(),
)
def test_thinning_and_merging_never_change_a_trips_length(tmp_path_factory, steps, merged):
    def clock(seconds):
        return f"{seconds // 3600}:{seconds // 60 % 60:02}:{seconds % 60:02}"

    now, parts = 0, ["a 0:00"]
    for stop, drive, wait in steps:
        parts.append(f"{stop} {clock(now + drive)} {clock(now + drive + wait)}")
        now += drive + wait
    length = now // 60 + 1
    parts.append(f"b {clock(length * 60)}")
    path = write_feed(tmp_path_factory.mktemp("feed") / "f.zip", {"t": ", ".join(parts)})
    assert minutes(read(path, merges={"A": "B"} if merged else {})[0]) == length


def test_frequencies_stop_short_of_their_end(feed):
    periods = FREQUENCIES + "t,6:00:00,7:00:00,1800\nt,7:00:00,7:20:01,1200\nt,23:30:00,00:31:00,3600\n"
    problem, notices = read(feed({"t": "a 1:00, b 1:45"}, frequencies=periods))
    assert [t.id for t in problem.trips] == ["t@06:00", "t@06:30", "t@07:00", "t@07:20", "t@23:30", "t@24:30"]
    assert calls(problem.trips[1]) == [("A", None, 390), ("B", 435, None)]
    assert "“t” (6 departures)" in notices
    assert "ending on the next day: row 4" in notices


def zoned(*zones):
    return STOPS + "".join(f"{id},{id.upper()},{n + 1},1,,{zones[n]}\n" for n, id in enumerate("abc"))


def test_times_are_shown_on_the_clock_of_most_stops(feed):
    path = feed({"t": "a 8:00, b 9:00, c 15:00"}, stops=zoned("Europe/London", "Europe/London", "CET"))
    problem, notices = read(path, date=SUMMER)
    assert calls(problem.trips[0]) == [("A", None, 540), ("B", 600, 600), ("C", 960, None)]
    assert "clock of Europe/London, which most stops keep; the feed's times, in UTC, were moved 60" in notices
    assert read(path)[0].trips[0].stops[0].depart == 480
    assert read(path, date=SUMMER, feed_clock=True)[0].trips[0].stops[0].depart == 480
    assert "the clocks change" in read(path, date=date(2024, 3, 30))[1]


def test_the_feeds_clock_stays_if_some_stops_keep_it_and_a_trip_would_leave_the_day_before(feed):
    agency = "agency_id,agency_name,agency_timezone\nco,Coaches,America/New_York\n"
    stops = zoned("America/Los_Angeles", "America/Los_Angeles", "")
    problem, notices = read(feed({"t": "a 1:30, b 3:00, c 9:00"}, agency=agency, stops=stops))
    assert problem.trips[0].stops[0].depart == 90
    assert "clock of America/New_York, the feed's own, because" in notices


def test_a_trip_of_the_evening_before_ends_the_day_where_no_stop_keeps_the_feeds_clock(feed):
    stops = zoned(*["America/Sao_Paulo"] * 3)
    calendar = CALENDAR + "all,1,1,1,1,1,0,0,20240101,20241231\n"
    path = feed({"late": "a 1:00, b 4:00", "noon": "a 15:00, b 16:00"}, stops=stops, calendar=calendar)
    problem, notices = read(path)
    assert [(t.id, t.stops[0].depart) for t in problem.trips] == [("noon", 720), ("late", 1320)]
    assert "moved 24 hours later: “late”" in notices
    assert "though the feed does not run them then" in read(path, date=date(2024, 1, 5))[1]


def test_an_unknown_zone_leaves_the_times_as_given(feed):
    agency = "agency_id,agency_name,agency_timezone\nco,Coaches,Mars/Olympus\n"
    problem, notices = read(feed(agency=agency, stops=zoned("CET", "CET", "CET")))
    assert problem.trips[0].stops[0].depart == 480
    assert "“Mars/Olympus”" in notices
