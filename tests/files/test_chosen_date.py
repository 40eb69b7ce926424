import datetime as dt
from dataclasses import replace

from relay_planner import load, save
from relay_planner.importing.feed import FeedChoices
from relay_planner.values.records import Driver, Leave
from tests.support import problem

TUESDAY = dt.date(2027, 1, 5)


def test_a_date_takes_its_weekdays_trips_and_its_leave(tmp_path):
    week = problem(
        ["A 300, B 400", "B 500, A 600"], [Driver("0", "A", leave=(Leave(TUESDAY, TUESDAY),)), "A"]
    )
    week = replace(week, trips=(replace(week.trips[0], days=("mon",)), replace(week.trips[1], days=("tue",))))
    save(week, tmp_path / "week.json")
    day = load(tmp_path / "week.json", FeedChoices(date=TUESDAY))
    assert [trip.id for trip in day.trips] == ["1"]
    assert [driver.off for driver in day.drivers] == [True, False]
    assert day == week.on_date(TUESDAY)
    assert not load(tmp_path / "week.json", FeedChoices(weekday="tue")).drivers[0].off
