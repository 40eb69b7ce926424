"""The price of night work, in the checker and in the solver."""

import pytest

from relay_planner import InputError, check, solve
from tests.support import plan, problem


@pytest.mark.parametrize(
    ("trip", "rules", "minutes"),
    [
        ("A 1260, B 1380, A 1500", {}, 180),  # 22:00 to 01:00
        ("A 240, B 300, A 400", {"sign_on": 15}, 75),  # 03:45 to 05:00
        ("A 600, B 700, A 800", {"night_from": 650, "night_until": 750}, 100),
        ("A 1260, B 1380, A 1500", {"night_from": 300}, 0),
        # Of the 420 minutes, 400 are night, but only 360 are paid.
        ("A 1300, B 1500 1560, A 1720", {"meal_minutes": 60, "meal_paid": False}, 360),
    ],
)
def test_the_minutes_of_night_are_paid(trip, rules, minutes):
    day = problem([trip], "A", cost_night_minute=0.5, **rules)
    assert check(day, plan("0.0 0.1")).costs.night == minutes / 2
    result = solve(day)
    assert (result.status, result.cost) == ("optimal", 900 + minutes / 2)


def test_the_dissertation_engine_refuses_it_by_name():
    with pytest.raises(InputError, match="cost_night_minute"):
        solve(problem(["A 300, B 400"], "A", cost_night_minute=1), engine="dissertation")
