"""No export scans the whole plan once for each driver, leg or city."""

import datetime as dt
import sys
from collections import Counter
from dataclasses import replace

import pytest

from relay_planner import check
from relay_planner.checking.roster import check_roster
from relay_planner.cli.printout import solve_lines
from relay_planner.exporting.roster.calendars import write_calendars
from relay_planner.exporting.roster.wording import file_stems
from relay_planner.exporting.roster.workbook import write_roster_workbook
from relay_planner.exporting.schedule_workbook import write_schedule
from relay_planner.exporting.tods import write_tods
from relay_planner.model.roster import Roster
from relay_planner.solver.result import Result
from relay_planner.ui.handouts.duty_cards import duty_cards
from relay_planner.ui.handouts.relay_sheets import relay_sheets
from relay_planner.ui.handouts.roster_sheets import roster_sheets
from relay_planner.values.records import Driver
from tests.support import ROOT, plan, problem

FEW, MANY = 6, 24
EXPORTS = {
    "schedule workbook": lambda day, _, folder: write_schedule(day, folder / "day.xlsx"),
    "TODS": lambda day, _, folder: write_tods(day, folder / "day.zip", print),
    "duty cards": lambda day, *_: duty_cards(day),
    "relay sheets": lambda day, *_: relay_sheets(day),
    "printout": lambda day, *_: list(solve_lines(day)),
    "roster workbook": lambda _, roster, folder: write_roster_workbook(roster, folder / "week.xlsx"),
    "calendars": lambda _, roster, folder: write_calendars(roster, folder),
    "roster sheets": lambda _, roster, __: roster_sheets(roster),
    "file names": lambda day, *_: file_stems(replace(d, id="x" * 60 + d.id) for d in day.problem.drivers),
}


def regions(count):
    """Each has its own cities, with a relay, a ride, a hold, overnights, a violation and an uncovered leg."""
    trips, drivers, duties = [], [], []
    for n in range(count):
        a, b, c, first = f"A{n}", f"B{n}", f"C{n}", 3 * n
        trips += [f"{a} 300, {b} 400 410, {c} 600", f"{b} 395, {a} 495", f"{c} 1400, {a} 1500"]
        drivers += [Driver(str(first + number), home) for number, home in enumerate((a, b, b))]
        duties += [f"{first}.0 {first + 1}.0r", f"{first}.1", f"{first + 1}.0"]
    case, duties = problem(trips, drivers, max_hold=10, max_driving=150), plan(*duties)
    report = check(case, duties)
    found = (
        report.relays,
        report.rides,
        report.holds,
        report.overnights,
        report.violations,
        report.uncovered,
    )
    assert min(map(len, found)) >= count
    roster = check_roster(Roster.of_plans(case, dt.date(2027, 1, 4), (duties,)))
    return Result(problem=case, plan=duties, report=report), roster


def lines_run(export, *arguments):
    """How often each line of the package runs."""
    counts, package, before = Counter(), str(ROOT / "relay_planner"), sys.gettrace()

    def count(frame, *_):
        counts[frame.f_code.co_filename, frame.f_lineno] += 1
        return count

    sys.settrace(lambda frame, *_: count if frame.f_code.co_filename.startswith(package) else None)
    try:
        export(*arguments)
    finally:
        sys.settrace(before)
    return counts


@pytest.mark.parametrize("name", EXPORTS)
def test_four_times_the_plan_runs_no_line_much_more_than_four_times_as_often(name, tmp_path):
    few, many = (lines_run(EXPORTS[name], *regions(count), tmp_path) for count in (FEW, MANY))
    assert many
    # A quadratic line runs 16 times as often. The margin allows for page breaks and longer ids.
    assert {line: count for line, count in many.items() if count > 6 * few[line] + 4 * MANY} == {}
