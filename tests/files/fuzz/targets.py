"""Each target reads one changed input, and uses what it read as the program would, or raises InputError."""

import datetime as dt
import io
import json
import shutil
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path

from relay_planner import check
from relay_planner.checking.roster import check_roster
from relay_planner.fileio.xlsx_reading import Cell, number_cell, time_cell, trim
from relay_planner.importing.antt import list_antt, read_antt
from relay_planner.importing.feed import FeedChoices
from relay_planner.importing.formats import load_plan, open_project
from relay_planner.importing.gtfs import list_gtfs, read_gtfs
from relay_planner.importing.sheets import MEANINGS, Book, Layout, TimeForm, block_as, open_book, read_book
from relay_planner.importing.sheets.times import Clocks, duration_of, is_timelike, settle_form
from relay_planner.model.roster import Roster
from relay_planner.model.travel import Travel
from relay_planner.model.validation import find_faults
from relay_planner.planning.replanning.calls import calls_after
from relay_planner.planning.replanning.messages import Message
from relay_planner.planning.scenarios.scenario import Scenario, Study
from relay_planner.planning.week.draft import Draft
from relay_planner.planning.week.result import WeekResult
from relay_planner.rules.catalogue import RULES
from relay_planner.storage.plan_json import result_to_json
from relay_planner.storage.problem_json import problem_from_json, problem_to_json
from relay_planner.storage.project import Project, project_to_json, read_project, write_project
from relay_planner.values.clock import format_clock, parse_clock
from relay_planner.values.dates import format_leave, parse_leave, parse_weekdays
from relay_planner.values.faults import InputError
from relay_planner.values.plan import Pin
from relay_planner.values.records import WEEKDAYS, City, Driver, EarlierDuty, Leave, TravelTime
from tests.files.feeds import made_feed, test_antt
from tests.files.fuzz import mutations
from tests.files.sheets import test_layouts, test_other_habits
from tests.files.sheets.sheet_files import workbook
from tests.planning.scenarios.days import MEETING, RELAY, proven

MONDAY = dt.date(2027, 1, 4)
SHEETS = [
    *(case[0] for case in (*test_layouts.TABLES, *test_layouts.UNCLEAR, *test_other_habits.ASKED)),
    *(case[0] for case in test_other_habits.READ.values()),
    "Driver|Name|Home|Available from|Days off|Leave\n1|Ana|Lapa|6:00|sat, sun|04/01/2027 a 15/01/2027",
    "Home|Drivers\nLapa|3\nIrati|2",
    "From|To|Minutes\nLapa|Irati|90\nIrati|Castro|1:10",
    "|Lapa|Irati|Castro\nLapa|0|90|150\nIrati|90|0|70\nCastro|150|70|0",
    "City|Latitude|Longitude|Relay\nLapa|-25.7|-49.7|yes\nIrati|-25.4|-50.6|no",
    "Trip|Date|From|To|Departure|Arrival date|Arrival\n1|2027-01-04|Lapa|Irati|8:00|2027-01-05|9:30",
]


def _use(problem):
    """Returns its faults."""
    faults = find_faults(problem)
    travel = Travel(problem)
    for trip in problem.trips:
        travel.stop_times(trip)
    stored = json.loads(json.dumps(problem_to_json(problem), allow_nan=False))
    try:
        assert problem_from_json(stored) == problem
    except InputError as error:
        raise AssertionError("what was imported cannot be opened once saved") from error
    return faults


def times(rng, folder):
    text = mutations.text(rng, mutations.text(rng, rng.choice(mutations.TEXTS)))
    cell = Cell(trim(text))
    is_timelike(cell), settle_form([cell]), Clocks([cell]).minutes(cell)
    for parse in (parse_clock, parse_weekdays, parse_leave, lambda _: duration_of(cell, "", None)):
        try:
            value = parse(text)
        except ValueError as error:
            assert f"“{text}”" in str(error) or f"“{cell.text}”" in str(error)
            continue
        if parse is parse_leave:
            assert parse_leave(format_leave(value)) == value
        elif parse is parse_clock and abs(value) < 99 * 1440:
            assert parse_clock(format_clock(value)) == value


def _cell(rng, text):
    if rng.random() > 0.03:
        return Cell(text)
    return rng.choice((number_cell, time_cell))(rng.choice(mutations.NUMBERS[:13]))


def _read(rng, book):
    reading = read_book(book)
    if rng.random() < 0.4:
        # As the user may correct it in the dialog.
        block = block_as(book, next(iter(book.sheets)), rng.choice(list(Layout)))
        changed = {rng.randint(1, 6): rng.choice(MEANINGS[block.layout]) for _ in range(rng.randrange(3))}
        body = max(1, block.body + rng.choice((0, 0, -1, 1)))
        block = replace(block, meanings={**block.meanings, **changed}, body=body)
        reading = read_book(book, [replace(block, times=rng.choice((None, *TimeForm)))])
    for note in (*reading.notices, *reading.questions, *map(reading.locate, _use(reading.problem))):
        assert str(note)
    return reading.problem, len(reading.questions), [replace(b, doubt=bool(b.doubt)) for b in reading.blocks]


def layouts(rng, folder):
    text = "\n\n".join(rng.choices(SHEETS, k=rng.choice((1, 1, 2))))
    rows = mutations.table(rng, [line.split("|") for line in text.splitlines()])
    filled = ({at: _cell(rng, trim(t)) for at, t in enumerate(row, 1) if trim(t)} for row in rows)
    return _read(rng, Book("day", "day", {"": {row: cells for row, cells in enumerate(filled, 1) if cells}}))


@cache
def _spreadsheets():
    here, stream = Path(test_layouts.__file__).parent, io.BytesIO()
    rows = [["Trip", "From", "To", "Departs", "Minutes"], [1, "Lapa", "Irati", dt.time(8), 90.5]]
    book = workbook({"Day": [*rows, [2, "Irati", "Lapa", dt.datetime(2027, 1, 4, 9), "=E2"]]})
    book["Day"].merge_cells("A3:A4")
    book.save(stream)
    files = {suffix: (here / f"libreoffice{suffix}").read_bytes() for suffix in (".ods", ".xls")}
    return files | {".xlsx": stream.getvalue(), ".csv": SHEETS[0].encode("utf-16")}


def spreadsheet_files(rng, folder):
    suffix, raw = rng.choice(list(_spreadsheets().items()))
    is_xml = raw.startswith(b"PK") and rng.random() < 0.8
    (path := folder / f"day{suffix}").write_bytes(
        (mutations.packed_xml if is_xml else mutations.damaged)(rng, raw)
    )
    return _read(rng, open_book(path))


def _changed_text(rng, text, separator):
    rows = mutations.table(rng, [line.split(separator) for line in text.splitlines()])
    raw = "\n".join(map(separator.join, rows)).encode()
    return mutations.damaged(rng, raw) if rng.random() < 0.1 else raw


def _choices(rng, date):
    flags = ("whole_week", "merge_duplicates", "interpolate", "feed_clock", "skip_faulty")
    date = rng.choice((date, date, date, date, None, dt.date.min, dt.date.max - dt.timedelta(7)))
    return FeedChoices(date=date, shortest_leg=rng.choice((1, 45)), **{f: rng.random() < 0.5 for f in flags})


def gtfs(rng, folder):
    runs = {"t": "a 8:00, b 9:00 9:10, c, d 10:00", "u": "d 23:00, e 23:30, a 25:00", "f": "a 0:00, b 0:30"}
    files = {
        "agency": "agency_id,agency_name,agency_timezone\nco,Coaches,UTC\nx,Other,America/Lima",
        "routes": "route_id,agency_id,route_short_name,route_type\nr,co,R1,3\nq,x,Q,2",
        "trips": made_feed.TRIPS + "t,r,all,1\nu,q,all,1\nf,r,odd,",
        "stops": made_feed.STOPS
        + "a,A,1,1,,\nb,B,2,1,p,\np,P,2,1,,Asia/Tokyo\nc,C,3,1,,\nd,D,4,1,,\ne,D,4,2,,",
        "stop_times": made_feed.stop_times(runs),
        "calendar": made_feed.CALENDAR + "all,1,1,1,1,1,0,0,20240101,20240131",
        "calendar_dates": "service_id,date,exception_type\nodd,20240103,1\nall,20240104,2",
        "frequencies": "trip_id,start_time,end_time,headway_secs\nf,6:00:00,6:40:00,1200",
    }
    for name in rng.sample(sorted(files), rng.choice((1, 2))):
        files[name] = _changed_text(rng, files[name], ",")
    shutil.rmtree(folder / "feed", ignore_errors=True)
    path = made_feed.write_feed(folder / rng.choice(("feed", "feed.zip")), **files)
    if path.is_file() and rng.random() < 0.3:
        path.write_bytes(mutations.damaged(rng, path.read_bytes()))
    list_gtfs(path).dates(FeedChoices())
    _use(problem := read_gtfs(path, _choices(rng, made_feed.WEDNESDAY), str))
    return problem


def antt(rng, folder):
    row = test_antt.row
    text = "\n".join([test_antt.HEADER, row(), row(way="volta", days="..x...x"), row("2", time="21h30")])
    (path := folder / "horarios.csv").write_bytes(_changed_text(rng, text, ";"))
    list_antt(path)
    _use(problem := read_antt(path, replace(_choices(rng, MONDAY), agencies=("azul",)), str))
    return problem


@cache
def _project():
    first = replace(
        MEETING.drivers[0], days_off=("sun",), leave=(Leave(dt.date(2027, 2, 1), dt.date(2027, 2, 3)),)
    )
    spare = Driver("9", "A", "Ana", "B", 0, 900, earlier=(EarlierDuty(1, 300, 600, 200, 300),), nights_away=1)
    timetable = replace(
        MEETING,
        cities=(*MEETING.cities, City("Z", -25.0, -49.0, relay=False)),
        travel_times=(TravelTime("A", "Z", 60),),
        drivers=(first, *MEETING.drivers[1:], replace(spare, usual_from=300)),
        trips=(replace(MEETING.trips[0], days=WEEKDAYS[:5]), *MEETING.trips[1:]),
        date=MONDAY,
    )
    pinned = replace(timetable, pins=(Pin(RELAY.duties[0].driver, RELAY.duties[0].legs, True),))
    scenario = Scenario("Monday", timetable, "mon", proven(MEETING, RELAY), Study("Nights", "cost_overnight"))
    roster = Draft.of(WeekResult(check_roster(Roster.of_plans(pinned, MONDAY, (RELAY, RELAY))), None, 0))
    messages = (
        Message("0", "A", 620, ("You have no duty today.",), label="0 Ana", told=True),
        Message(None, "B", 700, ("Trip 1 at 11:40 is cancelled.",), ("1", 0)),
    )
    calls = calls_after(proven(pinned, RELAY), messages, 620, "mon", None)
    project = Project(pinned, proven(pinned, RELAY), (scenario,), roster, 1, calls)
    return project, json.loads(json.dumps(project_to_json(project)))


def _write_json(rng, path, data):
    raw = json.dumps(mutations.tree(rng, data)).encode()
    path.write_bytes(mutations.damaged(rng, raw) if rng.random() < 0.05 else raw)
    return path


def problem_file(rng, folder):
    data = problem_to_json(_project()[0].problem)
    data["rules"] = {name: RULES[name].default for name in rng.sample(sorted(RULES), 3)}
    problem = open_project(_write_json(rng, folder / "day.json", data), str).problem
    if not find_faults(problem):
        check(problem.on_date(MONDAY), RELAY)
    write_project(Project(problem), folder / "day.json")
    return problem_to_json(problem).keys()


def plan_file(rng, folder):
    result = _project()[0].result
    plan = load_plan(_write_json(rng, folder / "plan.json", result_to_json(result)))
    return plan, check(result.problem, plan).cost


def project_file(rng, folder):
    path = _write_json(rng, folder / "project.json", _project()[1])
    project = read_project(path, str)
    with suppress(InputError):
        load_plan(path)
    try:
        write_project(project, path)
        again = read_project(path, str)
    except InputError as error:
        raise AssertionError("what was opened cannot be saved and opened again") from error
    return len(again.scenarios), bool(again.result), bool(again.roster), bool(again.calls)
