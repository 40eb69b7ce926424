"""Small days whose plans are written by hand."""

from relay_planner import check
from relay_planner.solver.result import Result
from relay_planner.values.records import Driver
from tests.support import plan, problem


def result(day, *duties):
    duties = plan(*duties)
    return Result(problem=day, plan=duties, report=check(day, duties))


def busy_day():
    """Ana and Bia swap coaches in B, where trip 1 is held for Ana. Caio rides, and trip 3 has nobody."""
    drivers = [
        Driver("0", "A", "Ana"),
        Driver("1", "C", "Bia"),
        Driver("2", "A", "Caio"),
        Driver("3", "A", "Davi", starts_at="C"),
        Driver("4", "A", "Eva"),
    ]
    trips = [
        "A 300, B 480 530, C 700",
        "C 300, B 460 470, A 650",
        "B 600, D 660 660, C 720",
        "C 1400, A 1500",
    ]
    day = problem(trips, drivers, max_hold=15, sign_on=15, max_continuous_driving=360)
    return result(day, "0.0 1.1", "1.0 0.1", "0.0r 2.0 2.1")
