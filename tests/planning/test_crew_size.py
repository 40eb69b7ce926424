import threading
from dataclasses import replace

import pytest

from relay_planner import check
from relay_planner.planning import crew_size
from relay_planner.planning.crew_size import possible_homes, size_crew
from relay_planner.solver.result import Progress, Result, SolverError, Status, StoppedBy
from relay_planner.values.faults import InputError
from relay_planner.values.plan import DutyLeg, Pin
from relay_planner.values.records import Driver, EarlierDuty
from tests.support import plan, problem

# Two coaches meet in B, so a driver from each end can turn back there and sleep at home.
CROSSING = ["A 0, B 200, C 400", "C 0, B 200, A 400"]


def homes(result):
    return [driver.home for driver in result.problem.drivers]


def test_a_timetable_without_drivers_gets_the_crew_that_is_optimal_for_it():
    result = size_crew(problem(CROSSING, ""), threads=1)
    assert homes(result) == ["A", "C"]
    assert (result.status, result.cost, result.lower_bound) == (Status.OPTIMAL, 1802, 1802)
    assert result.report == check(result.problem, result.plan)
    assert result.notices[-1] == "Added 2 drivers: 1 in A, 1 in C."


def test_the_notice_lists_the_largest_crews_first():
    trips = ["A 0, B 100, A 200", "C 0, D 100, C 200", "C 10, D 110, C 210"]
    assert size_crew(problem(trips, ""), threads=1).notices[-1] == "Added 3 drivers: 2 in C, 1 in A."


def test_drivers_are_added_only_in_the_chosen_cities_even_if_they_must_ride_out():
    """The one coach out of A carries both drivers, so there are more of them than departures."""
    result = size_crew(problem(["A 0, B 60", "B 70, A 130", "B 70, C 130"], ""), ["A"], threads=1)
    assert homes(result) == ["A", "A"]
    assert not result.report.uncovered


def test_existing_drivers_are_kept_and_used_before_any_is_added():
    staff = [
        Driver("7", "A", "Ana"),
        Driver("8", "A", available_until=150),
        Driver("9", "A", available_from=900),
        Driver("10", "A", starts_at="Z"),
    ]
    given = problem(["A 0, B 100", "A 10, B 300", "A 20, B 300"], staff)
    result = size_crew(given, threads=1)
    assert result.problem == replace(given, drivers=(*staff, Driver("11", "A")))
    assert {duty.driver for duty in result.plan.duties} == {"7", "8", "11"}
    assert result.status is Status.OPTIMAL


def test_a_stop_is_passed_on():
    stop = threading.Event()
    stop.set()
    result = size_crew(problem(CROSSING, ""), threads=1, stop=stop)
    assert result.stopped_by in (StoppedBy.USER, StoppedBy.PROOF)
    assert len(result.problem.drivers) == len(result.plan.duties)


def test_plans_on_the_way_and_the_last_before_a_crash_have_no_spare_drivers(monkeypatch):
    def crash(staffed, on_progress):
        duties = plan("", "", "0.0")
        best = Result(problem=staffed, plan=duties, report=check(staffed, duties))
        for found in (None, best, replace(best, lower_bound=900)):
            on_progress(Progress(0, "", found))
        raise SolverError("out of memory", best)

    monkeypatch.setattr(crew_size, "solve", crash)
    seen = []
    with pytest.raises(SolverError) as error:
        size_crew(problem(CROSSING, ""), on_progress=lambda progress: seen.append(progress.best))
    assert seen[0] is None
    assert seen[1].report is seen[2].report
    assert seen[2].lower_bound == 900
    assert seen[1].problem.drivers == error.value.best.problem.drivers == (Driver("1", "A"),)


def test_a_duty_can_start_wherever_a_coach_may_be_boarded():
    assert possible_homes(problem(["A 0, B 60, C 120, D 180"], "", closed="AB")) == ["A", "C"]


def test_an_unknown_city_is_refused_by_name():
    with pytest.raises(InputError, match="unknown city “Q”"):
        size_crew(problem(CROSSING, ""), ["Q"])


@pytest.mark.parametrize(
    ("driver", "pins"),
    [
        pytest.param(Driver("7", "A", off=True), (), id="off"),
        pytest.param(Driver("7", "A", earlier=(EarlierDuty(1, 900, 1400, 400, 500),)), (), id="not rested"),
        pytest.param(Driver("7", "A"), (Pin("7", (), whole=True),), id="pinned to no duty"),
    ],
)
def test_a_new_drivers_duty_is_not_handed_to_one_who_may_not_work_it(driver, pins):
    result = size_crew(replace(problem(["A 0, B 100, A 200"], [driver]), pins=pins), threads=1)
    assert result.report.violations == ()
    assert [duty.driver for duty in result.plan.duties] == ["8"]


def test_a_pinned_driver_keeps_his_duty():
    pin = Pin("1", (DutyLeg("0", 0),))
    result = size_crew(replace(problem(["A 0, B 100", "A 10, B 110"], "AA"), pins=(pin,)), threads=1)
    assert result.report.violations == ()
    assert homes(result) == ["A", "A"]


def test_an_unknown_city_is_called_one_in_portuguese(portuguese):
    with pytest.raises(InputError, match="cidade"):
        size_crew(problem(CROSSING, ""), ["Q"])
