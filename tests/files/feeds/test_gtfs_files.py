"""How a feed is packed and spelt, and what is refused."""

import tracemalloc
import zipfile

import pytest

from relay_planner.importing.feed import FeedChoices
from relay_planner.importing.gtfs import archive, is_gtfs, list_gtfs, read_gtfs
from relay_planner.values.faults import InputError
from tests.files.feeds.made_feed import CALENDAR, STOP_TIMES, STOPS, WEDNESDAY, calls, read, write_feed

PLAIN = [("A", None, 480), ("B", 540, None)]
FREQUENCIES = "trip_id,start_time,end_time,headway_secs\n"


def zipped(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as packed:
        for name, data in files.items():
            packed.writestr(name, data)
    return path


def test_a_feed_is_found_however_it_is_packed(tmp_path):
    folder = write_feed(tmp_path / "outer" / "inner")
    files = {f"Feed\\{file.name.upper()}": file.read_bytes() for file in folder.iterdir()}
    nested = zipped(tmp_path / "nested.ZIP", files | {"__MACOSX/Feed/._stops.txt": b"\0"})
    for path in (folder, folder.parent, folder / "stops.txt", nested):
        assert is_gtfs(path)
        assert calls(read(path)[0].trips[0]) == PLAIN
    assert not is_gtfs(tmp_path / "stops.txt")
    assert not is_gtfs(folder / "timetable.csv")


def test_spaces_and_a_byte_order_mark_are_accepted(feed):
    text = "\ufefftrip_id, arrival_time,Departure_Time ,stop_id,stop_sequence\r\n"
    text += 't, 8:00:00,8:00:00 ,a,1\r\n\r\nt, , ,c,2\r\n"t", "09:00:00", ,b,3'
    assert calls(read(feed(stop_times=text))[0].trips[0]) == PLAIN


def test_another_encoding_is_read_and_reported(feed):
    problem, notices = read(feed(stops=(STOPS + "a,São Paulo,1,1\nb,Maringá,2,2\n").encode("cp1252")))
    assert [city.name for city in problem.cities] == ["Maringá", "São Paulo"]
    assert "stops.txt is not UTF-8" in notices


def test_a_comma_outside_quotes_is_reported(feed):
    _, notices = read(feed(stops="stop_id,stop_name,stop_lat,stop_lon\na,Rome, Italy,1,1\nb,B,2,2\n"))
    assert "rows of stops.txt have more cells than headings, and may be misread: row 2." in notices


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"stop_times": None}, "incomplete: it has no stop_times.txt"),
        ({"calendar": None}, "no calendar.txt or calendar_dates.txt"),
        ({"trips": ""}, "trips.txt has no trip"),
        ({"trips": "trip_id,route_id\nt,r\n"}, "trips.txt, row 1: the heading “service_id” is missing"),
        ({"stops": bytes(range(256))}, "stops.txt: the file is damaged"),
        ({"stops": STOPS + 'a,"A,1,1\nb,B,2,2\n'}, "stops.txt, row 2: a quotation mark"),
        ({"stop_times": STOP_TIMES + "t,8:00:00,8:00:00,a,1\nt,9:00"}, "row 3.*stop_sequence must be"),
        (
            {"calendar": CALENDAR + "all,1,1,1,1,1,1,1,01/01/2024,20241231"},
            "row 2: “01/01/2024” is not a date",
        ),
        ({"calendar": CALENDAR + "all,1,1,y,1,1,1,1,20240101,20241231"}, "wednesday must be 1 or 0"),
        ({"calendar_dates": "service_id,date,exception_type\nall,20240103,0"}, "must be 1 or 2, not “0”"),
        ({"frequencies": FREQUENCIES + "t,6:00:00,7:00:00,0"}, "frequencies.txt, row 2: headway_secs"),
        ({"frequencies": FREQUENCIES + "t,0:00:00,999:00:00,1"}, "3,596,400 trips run .* choose fewer"),
    ],
)
def test_a_faulty_file_is_named_with_the_cause(feed, files, cause):
    with pytest.raises(InputError, match=f"feed.zip: .*{cause}"):
        read(feed(**files))


@pytest.mark.parametrize(
    ("files", "cause"),
    [
        ({"photo.jpg": b"x"}, "not a GTFS feed"),
        ({"bus.zip": b"x"}, "open one of the zip files inside it: bus.zip"),
        ({"bus/stop_times.txt": b"", "rail/stop_times.txt": b""}, "several feeds; .*: bus; rail"),
        ({"stop_times.txt": b"\n" * 40 * 2**20}, "unpacks to 40 MB"),
    ],
    ids=["photo", "zips", "feeds", "bomb"],
)
def test_a_zip_of_something_else_is_refused(tmp_path, files, cause):
    with pytest.raises(InputError, match=cause):
        list_gtfs(zipped(tmp_path / "other.zip", files))


def test_a_missing_locked_or_oversized_feed_is_refused(tmp_path, feed, monkeypatch):
    with pytest.raises(InputError, match="no such file"):
        read(tmp_path / "absent.zip")
    path = feed()
    data = bytearray(path.read_bytes())
    data[data.index(b"PK\x01\x02") + 8] |= 1
    path.write_bytes(data)
    with pytest.raises(InputError, match="password"):
        read(path)
    monkeypatch.setitem(archive._MOST_ROWS, "routes.txt", 1)
    with pytest.raises(InputError, match=r"routes\.txt: it has over 1 rows"):
        read(feed())
    monkeypatch.setattr(archive, "MAX_FEED_BYTES", 100)
    for path in (feed(), write_feed(tmp_path / "folder")):
        with pytest.raises(InputError, match="the most that can be read"):
            read(path)


def test_damage_anywhere_in_a_zip_is_refused_or_harmless(feed):
    path = feed()
    whole, refused = path.read_bytes(), 0
    for at in range(0, len(whole), 7):
        for damaged in (whole[:at], whole[:at] + bytes([whole[at] ^ 0x5E]) + whole[at + 1 :]):
            path.write_bytes(damaged)
            try:
                assert calls(read(path)[0].trips[0]) == PLAIN
            except InputError:
                refused += 1
    assert refused > len(whole) // 7


@pytest.fixture
def large(tmp_path):
    """One trip runs, among 4 MB of stop times of others."""
    others = "".join(f"other-{n:070},8:00:00,8:00:00,a,1\n" for n in range(40_000))
    return write_feed(tmp_path / "large", stop_times=f"{STOP_TIMES}t,8:00:00,,a,1\n{others}t,9:00:00,,b,2\n")


def test_a_feed_is_streamed_with_progress(large):
    shares = []
    tracemalloc.start()
    try:
        problem = read_gtfs(large, FeedChoices(date=WEDNESDAY), print, shares.append)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert calls(problem.trips[0]) == PLAIN
    assert peak < (large / "stop_times.txt").stat().st_size
    assert shares == sorted(shares)
    assert len({round(share, 1) for share in shares}) > 8
    assert shares[-1] == 1


def test_a_cancel_passes_through_as_it_is(large):
    def cancel(done):
        if done > 0.3:
            raise InterruptedError

    with pytest.raises(InterruptedError):
        read_gtfs(large, FeedChoices(), print, cancel)
