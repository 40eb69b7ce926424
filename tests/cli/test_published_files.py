"""Real timetables, through the commands."""

import json
from pathlib import Path

import pytest

from relay_planner.model.legs import legs_of
from tests.files.feeds.made_feed import minutes
from tests.support import shared

ANTT = "sheets/antt-horarios.csv"
CATARINENSE = "--agency CATARINENSE --date 2021-06-16"


def real(name):
    return shared(f"timetables/{name}")


@pytest.mark.parametrize(
    ("name", "flags", "trips", "total", "notice"),
    [
        ("gtfs/flixbus-de-2014", "--date 2014-06-18", 220, 71_389, "no coordinates: stop 73"),
        ("gtfs/flixbus-uk-excerpt", "--date 2024-04-17", 17, 4175, "on the clock of Europe/London"),
        ("gtfs/amtrak-thruway-buses", "--date 2024-01-03", 694, 109_882, "kept 306 duplicate trips"),
        ("sheets/paradas.csv", "", 60, 17_683, "Windows-1252"),
        ("sheets/stops-across.xlsx", "", 90, 4935, "sheet “To Stansted”"),
        ("sheets/stops-down.csv", "", 24, 1849, "in the same minute"),
    ],
)
def test_the_trips_and_their_minutes(convert, name, flags, trips, total, notice):
    problem, notices = convert(real(name), flags)
    assert (len(problem.trips), minutes(problem)) == (trips, total)
    assert notice in notices


@pytest.mark.parametrize(
    ("name", "flags", "trips", "notice"),
    [
        ("gtfs/spec-sample-feed", "--date 2007-01-03", 140, "frequencies.txt"),
        ("gtfs/amtrak-thruway-buses", "--date 2024-01-03 --merge-duplicates", 388, "306 duplicate"),
        (ANTT, CATARINENSE, 289, "--merge-duplicates would leave 173 of 289"),
        (ANTT, f"{CATARINENSE} --merge-duplicates", 173, "116 duplicate"),
    ],
)
def test_the_trips_and_a_time_for_every_leg(convert, name, flags, trips, notice):
    problem, notices = convert(real(name), flags)
    assert len({leg.trip for leg in legs_of(problem)}) == trips
    assert notice in notices


def test_the_roster_is_solved_to_its_known_best(run, convert):
    problem, _ = convert(real("sheets/escala-sul.xlsx"))
    assert (len(problem.trips), len(problem.drivers)) == (76, 69)
    out = run("solve out.json --threads 1").out
    assert "60 of 69 drivers" in out and "cost 74,996.80" in out


def test_the_slip_among_the_decimal_times_is_named(run):
    done = run("convert -o out.json", real("sheets/decimal-times.xlsx"))
    assert done.code == 2
    assert "cell G49, trip “44”, stop 4 (BETH): time runs backwards" in done.err


def test_a_company_goes_from_the_regulators_file_to_a_drawn_plan(run):
    done = run(f"solve {CATARINENSE} --size-crew --threads 1 -o plan.json -o plan.svg", real(ANTT))
    plan = json.loads(Path("plan.json").read_bytes())
    assert (done.code, plan["violations"], len(plan["uncovered"])) == (1, [], 19)
    assert all("nobody may work over" in leg["reason"] for leg in plan["uncovered"])
    assert "CATARINENSE" in Path("plan.svg").read_text(encoding="utf-8")
