"""Small plans that between them have every mark of the chart."""

from typing import NamedTuple

from relay_planner import check
from relay_planner.solver.result import Result
from relay_planner.values.records import Driver
from tests.support import plan, problem


def result_of(day, duties, **fields):
    return Result(problem=day, plan=duties, report=check(day, duties), **fields)


def relay_day(name="Ann", **fields):
    """Driver 0 hands trip 0 to driver 1 in B, and rides home on trip 1, which 2 drives. Trip 2 has nobody."""
    day = problem(
        ["A 300, B 400 410, C 500", "B 405, A 505", "D 1400, C 1500"],
        [Driver("0", "A", name), "B", "B", "A"],
        regular_minutes=180,
    )
    return result_of(day, plan("0.0 1.0r", "0.1", "1.0"), **fields)


def held_day():
    """Trip 1 waits 10 minutes for the driver, whose hour in A is then both his break and his meal."""
    day = problem(
        ["A 300, B 400", "B 390, A 490", "A 560, B 700"],
        ["A"],
        max_hold=15,
        max_continuous_driving=240,
        meal_minutes=45,
        sign_on=10,
    )
    return result_of(day, plan("0.0 1.0 2.0"))


def illegal_day():
    return result_of(problem(["A 300, B 400"], ["A"], max_driving=60), plan("0.0"))


def big_day(trips=60, uncovered=0):
    """Driver n of A hands trip n to driver `trips` + n of B. The first `uncovered` trips have nobody."""
    texts = [f"A {300 + 10 * n}, B {400 + 10 * n}, C {500 + 10 * n}" for n in range(trips)]
    duties = [f"{n}.{leg}" if n >= uncovered else "" for leg in (0, 1) for n in range(trips)]
    return result_of(problem(texts, "A" * trips + "B" * trips), plan(*duties))


class DrawnSegment(NamedTuple):
    driver: str | None
    activity: str
    start: int
    end: int
    trip: str | None
    leg: int | None


def segments(chart):
    """All that the drivers' chart holds, in view or not, row by row from the top."""
    return [
        DrawnSegment(row.driver_id, s.activity, s.start, s.end, *(s.leg.key if s.leg else (None, None)))
        for row in (chart.frame.rows.rows if chart.frame else ())
        for s in row.segments
    ]
