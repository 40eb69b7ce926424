"""The shape of each part of the problem file."""

from typing import Annotated, Any

from pydantic import AfterValidator, Field, StrictBool
from pydantic_core import PydanticCustomError

from relay_planner.fileio.schema import Date, Entry, Number, Text, Whole
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.values.plan import Role
from relay_planner.values.records import (
    WEEKDAYS,
    City,
    Driver,
    EarlierDuty,
    Leave,
    Record,
    Stop,
    TravelTime,
    Trip,
)


def _weekday(day: str) -> str:
    if day not in WEEKDAYS:
        raise PydanticCustomError(
            "weekday", "", {"expected": tr("one of {names}", names=", ".join(WEEKDAYS))}
        )
    return day


class RecordEntry(Entry):
    unread: dict[str, str] | None = None


class _City(RecordEntry):
    name: Text
    lat: Number | None = None
    lon: Number | None = None
    relay: bool | None = None


class _TravelTime(RecordEntry):
    origin: Text = Field(alias="from")
    destination: Text = Field(alias="to")
    minutes: Whole | None = None


class _Driver(RecordEntry):
    id: Text
    home: Text
    name: Text | None = None
    starts_at: Text | None = None
    available_from: Whole | None = None
    available_until: Whole | None = None


class _Stop(RecordEntry):
    city: Text
    arrive: Whole | None = None
    depart: Whole | None = None


class _Trip(RecordEntry):
    id: Text
    stops: list[_Stop]
    line: Text | None = None
    vehicle: Text | None = None
    days: list[str] | None = None


class ProblemEntry(RecordEntry):
    name: Text | None = None
    rules: dict[str, Any] | None = None
    cities: list[_City] | None = None
    travel_times: list[_TravelTime] | None = None
    drivers: list[_Driver] | None = None
    trips: list[_Trip]


class _Leave(RecordEntry):
    first: Date
    last: Date


class _EarlierDuty(RecordEntry):
    days_ago: Whole
    start: Whole
    end: Whole
    driving: Whole
    work: Whole


class _PinnedLeg(Entry):
    trip: Text
    leg: Whole
    role: Role = Role.DRIVE


class PinEntry(Entry):
    driver: Text
    legs: list[_PinnedLeg]
    whole: bool = False


class _LaterDriver(Entry):
    days_off: list[Annotated[str, AfterValidator(_weekday)]] | None = None
    leave: list[_Leave] | None = None
    off: StrictBool | None = None
    earlier: list[_EarlierDuty] | None = None
    nights_away: Whole | None = None
    carried_from: Whole | None = None
    usual_from: Whole | None = None


class _LaterProblem(Entry):
    pins: list[PinEntry] | None = None
    date: Date | None = None
    only_on: Date | None = None


#: Keys added since the first release, which kept any unknown key. So a stored file may hold a note under
#: one of these names, or one like it, and must still open. Every new key belongs here.
LATER: dict[type[Entry], type[Entry]] = {_Driver: _LaterDriver, ProblemEntry: _LaterProblem}

#: What each entry is read into.
RECORDS: dict[type[RecordEntry], type[Record]] = {
    _City: City,
    _TravelTime: TravelTime,
    _Leave: Leave,
    _EarlierDuty: EarlierDuty,
    _Driver: Driver,
    _Stop: Stop,
    _Trip: Trip,
    ProblemEntry: Problem,
}
