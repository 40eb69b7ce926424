"""Whatever is written to a timetable workbook comes back the same."""

import datetime as dt
import random
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from relay_planner import load, save
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.rules.parameters import Unit
from relay_planner.storage.timetable_workbook import read_timetable, write_template, write_timetable
from relay_planner.values.faults import InputError
from relay_planner.values.plan import DutyLeg, Pin, Role
from relay_planner.values.records import WEEKDAYS, City, Driver, EarlierDuty, Leave, Stop, TravelTime, Trip
from tests.support import CASES, ROOT, problem

NAMES = (
    *("Curitiba", "São José", "Sa\u0303o", "東京", "🚌", "007", "7", "1.10", "1e5", "5:30", "2024-01-02"),
    *("NA", "TRUE", "#N/A", "=1+1", "+55", "@home", "'tis", "<b>A&B</b>", '"Express"', '""', "a\\b"),
    *("", " ", " padded ", "two  spaces", "two\nlines", "a\r\nb", "tab\t", "nul\0", "_x0041_", "_x000A_"),
    *("\u00a0", "\u200bhidden", "Trip", "City", "Driver", "Format", "Other data", "x005F_", "long " * 80),
)
TIMES = (None, 0, 1, 300, 359, 720, 1439, 1440, 1441, 1510, 2880, 5759, 5760, 7200, 100_000, -30)
DEGREES = (None, 0.0, -25.43, 180.0, 0.1 + 0.2, -49.27123456789012, 1e-9)
DAYS = (None, None, (), ("mon",), WEEKDAYS, ("sun", "mon"), ("sat", "sat"), ("monday",), ("someday",))
DATES = (dt.date(2027, 1, 4), dt.date(2027, 12, 31), dt.date(1, 2, 3))
RULE_VALUES = {
    Unit.MINUTES: (0, 1, 45, 1440, 100_000),
    Unit.COUNT: (0, 3),
    Unit.COST: (0.0, 1.8, 1234.5, 1.23, 1 / 3),
    Unit.NUMBER: (0.001, 1.15, 80.0),
    Unit.YES_NO: (True, False),
}


def random_problem(seed):
    """Most have faults, since the window saves work in progress."""
    rng = random.Random(seed)

    def pick(*choices):
        return [rng.choice(values) for values in choices]

    def rest(field):
        extra = {rng.choice(NAMES): [rng.choice(NAMES), {"n": 1.5}]} if rng.random() < 0.15 else {}
        return {"extra": extra, "unread": {field: rng.choice(NAMES)} if rng.random() < 0.15 else {}}

    def some(make):
        return tuple(make() for _ in range(rng.randrange(6)))

    def stop():
        return Stop(*pick(NAMES, TIMES, TIMES), **rest("arrive"))

    def trip():
        id = rng.choice(NAMES if rng.random() < 0.7 else ("same",))
        return Trip(id, some(stop), *pick(NAMES, NAMES, DAYS), **rest("days"))

    def driver():
        return Driver(
            *pick(NAMES, NAMES, NAMES, (None, *NAMES), TIMES, TIMES, DAYS[2:]),
            some(lambda: Leave(*pick(DATES, DATES), **rest("first"))),
            rng.random() < 0.3,
            some(lambda: EarlierDuty(*pick(*[TIMES[1:]] * 5), **rest("end"))),
            *pick((0, 2), TIMES, TIMES),
            **rest(rng.choice(("available_from", "days_off", "leave"))),
        )

    def pin():
        return Pin(
            rng.choice(NAMES), some(lambda: DutyLeg(*pick(NAMES, (0, 3), [*Role]))), rng.random() < 0.5
        )

    rules = {name: rng.choice((rule.default, *RULE_VALUES[rule.unit])) for name, rule in RULES.items()}
    return Problem(
        name=rng.choice(NAMES),
        rules=Rules(**rules),
        cities=some(lambda: City(*pick(NAMES, DEGREES, DEGREES, (True, False)), **rest("lat"))),
        travel_times=some(lambda: TravelTime(*pick(NAMES, NAMES, TIMES), **rest("minutes"))),
        drivers=some(driver),
        pins=some(pin),
        date=rng.choice((None, *DATES)),
        only_on=rng.choice((None, *DATES)),
        trips=some(trip),
        **rest(rng.choice(list(RULES))),
    )


@pytest.mark.parametrize("seed", range(20))
def test_any_problem_comes_back_equal(seed, tmp_path):
    case = random_problem(seed)
    write_timetable(case, tmp_path / "day.xlsx")
    assert read_timetable(tmp_path / "day.xlsx", lambda notice: None) == case


@pytest.mark.parametrize("name", ["southern-network", "south-76"])
def test_a_sample_comes_back_equal_and_with_no_notice(name, tmp_path):
    case = load(ROOT / "resources" / "samples" / f"{name}.json")
    save(case, tmp_path / "day.xlsx")
    assert read_timetable(tmp_path / "day.xlsx", pytest.fail) == case


def test_the_template_is_an_empty_problem_whose_columns_are_ready_for_typing(tmp_path):
    write_template(tmp_path / "new.xlsx")
    assert read_timetable(tmp_path / "new.xlsx", pytest.fail) == Problem()
    book = load_workbook(tmp_path / "new.xlsx")
    assert book.sheetnames == [
        "Start here",
        "Trips",
        "Drivers",
        "Cities",
        "Travel times",
        "Transfers",
        "Stopping places",
        "Contracts",
        "Rules",
    ]
    trips = book["Trips"]
    assert [trips.column_dimensions[letter].number_format for letter in "AC"] == ["@", "[hh]:mm"]
    lists = [str(check.sqref) for check in trips.data_validations.dataValidation if check.type == "list"]
    assert lists == ["B3:B50000", "J3:J50000"]


def test_times_are_time_cells_and_names_are_text_cells(tmp_path):
    write_timetable(problem(["=1+1 1380, 007 1510"], ""), tmp_path / "day.xlsx")
    trips = load_workbook(tmp_path / "day.xlsx")["Trips"]
    assert (trips["D3"].value, trips["C4"].value) == (dt.timedelta(minutes=1380), dt.timedelta(minutes=1510))
    assert [(trips[at].value, trips[at].data_type) for at in ("B3", "B4")] == [("=1+1", "s"), ("007", "s")]


def test_more_pins_than_a_cell_holds_come_back_in_order(tmp_path):
    pins = tuple(Pin(str(n), tuple(DutyLeg(f"trip {n}", leg) for leg in range(6)), True) for n in range(500))
    case = Problem(pins=pins, date=DATES[0], extra={"note": 1})
    write_timetable(case, tmp_path / "day.xlsx")
    assert read_timetable(tmp_path / "day.xlsx", pytest.fail) == case


def test_days_off_and_leave_can_be_typed_beside_what_is_carried(tmp_path):
    carried = Driver("0", "A", earlier=(EarlierDuty(1, 300, 800, 400, 500),), nights_away=1)
    write_timetable(problem([], [carried, "A", "A"]), tmp_path / "day.xlsx")
    book = load_workbook(tmp_path / "day.xlsx")
    sheet = book["Drivers"]
    assert [sheet[at].value for at in ("G2", "H2")] == ["Days off", "Leave"]
    sheet["G3"], sheet["H3"] = "Sat-Sun", "2027-01-04 to 2027-12-31"
    sheet["H4"], sheet["H4"].number_format = DATES[0], "dd/mm/yyyy"
    sheet["H5"] = "04/01/2027"
    book.save(tmp_path / "day.xlsx")
    first, second, _ = read_timetable(tmp_path / "day.xlsx", pytest.fail).drivers
    assert first == replace(carried, days_off=("sat", "sun"), leave=(Leave(*DATES[:2]),))
    assert second.leave == (Leave(DATES[0], DATES[0]),)
    with pytest.raises(InputError, match="cell H5, driver “2”: “04/01/2027” is not a list of dates like"):
        load(tmp_path / "day.xlsx")


def test_a_weekly_rest_that_is_switched_off_says_so_in_its_cell(tmp_path):
    write_timetable(problem([], "", weekly_rest=None), tmp_path / "day.xlsx")
    rows = load_workbook(tmp_path / "day.xlsx")["Rules"].iter_rows(values_only=True)
    assert next(row[2] for row in rows if "weekly_rest" in row) == "no limit"
    assert load(tmp_path / "day.xlsx").rules.weekly_rest is None


def test_text_too_long_for_a_cell_is_refused_rather_than_cut(tmp_path):
    with pytest.raises(InputError, match=r"longer than a cell.*save as \.json"):
        write_timetable(Problem(name="x" * 40_000), tmp_path / "day.xlsx")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("name", ["format-1.xlsx", "format-1-libreoffice.xlsx"])
def test_a_workbook_of_the_first_format_still_opens(name):
    """People keep these files for years. Never write them again: add a new one for a new format."""
    folder = CASES / "workbooks"
    assert read_timetable(folder / name, pytest.fail) == load(folder / "format-1.json")
