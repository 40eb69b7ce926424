"""The problem file."""

import datetime
from collections.abc import Mapping
from dataclasses import fields
from typing import Any

from pydantic import Field

from relay_planner.files.disk import Notify
from relay_planner.files.schema import Date, Entry, Number, Text, Whole, conform, require_format
from relay_planner.model.faults import Fault, InputError, closest
from relay_planner.model.plan import DutyLeg, Pin, Role
from relay_planner.model.problem import (
    City,
    Driver,
    EarlierDuty,
    Leave,
    Problem,
    Record,
    Stop,
    TravelTime,
    Trip,
)
from relay_planner.model.rules import RULES, Rules, rule_named

FORMAT = "relay-planner/1"
#: The key under which a record keeps its ids in the feed that it came from.
FEED_KEY = "gtfs"
_FILE_KEYS = {"origin": "from", "destination": "to"}
#: Older files hold notes under keys like these, such as "dates", which are no misspelling.
_NEVER_MISSPELT = ("date", "only_on")


class _Record(Entry):
    unread: dict[str, str] | None = None


class _City(_Record):
    name: Text
    lat: Number | None = None
    lon: Number | None = None
    relay: bool | None = None


class _TravelTime(_Record):
    origin: Text = Field(alias="from")
    destination: Text = Field(alias="to")
    minutes: Whole | None = None


class _Leave(_Record):
    first: Date
    last: Date


class _EarlierDuty(_Record):
    days_ago: Whole
    start: Whole
    end: Whole
    driving: Whole
    work: Whole


class _Driver(_Record):
    id: Text
    home: Text
    name: Text | None = None
    starts_at: Text | None = None
    available_from: Whole | None = None
    available_until: Whole | None = None
    days_off: list[str] | None = None
    leave: list[_Leave] | None = None
    off: bool | None = None
    earlier: list[_EarlierDuty] | None = None
    nights_away: Whole | None = None
    carried_from: Whole | None = None
    usual_from: Whole | None = None


class _Stop(_Record):
    city: Text
    arrive: Whole | None = None
    depart: Whole | None = None


class _Trip(_Record):
    id: Text
    stops: list[_Stop]
    line: Text | None = None
    vehicle: Text | None = None
    days: list[str] | None = None


class _PinnedLeg(Entry):
    trip: Text
    leg: Whole
    role: Role = Role.DRIVE


class _Pin(Entry):
    driver: Text
    legs: list[_PinnedLeg]
    whole: bool = False


class _Problem(_Record):
    name: Text | None = None
    rules: dict[str, Any] | None = None
    cities: list[_City] | None = None
    travel_times: list[_TravelTime] | None = None
    drivers: list[_Driver] | None = None
    trips: list[_Trip]
    pins: list[_Pin] | None = None
    date: Date | None = None
    only_on: Date | None = None


_RECORDS: dict[type[_Record], type[Record]] = {
    _City: City,
    _TravelTime: TravelTime,
    _Leave: Leave,
    _EarlierDuty: EarlierDuty,
    _Driver: Driver,
    _Stop: Stop,
    _Trip: Trip,
    _Problem: Problem,
}
_KINDS = {_TravelTime: "travel time", _EarlierDuty: "earlier duty"}


class _Reader:
    """Turns checked entries into records, and collects the keys that mean nothing here."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.unused: dict[str, None] = {}

    def extra(self, entry: Entry, where: str) -> dict[str, Any]:
        extra = dict(entry.model_extra or {})
        for key in (key for key in extra if key != FEED_KEY):
            known = (name for name in type(entry).model_fields if name not in _NEVER_MISSPELT)
            # Passing over a misspelt "arrive" or "rules" would quietly plan another problem.
            absent = (_FILE_KEYS.get(name, name) for name in known if name not in entry.model_fields_set)
            if match := closest(key, absent, cutoff=0.76):
                self.faults.append(Fault(where, f"unknown key “{key}”; did you mean “{match}”?"))
            self.unused[key] = None
        return extra

    def record(self, entry: _Record, where: str) -> Any:
        values: dict[str, Any] = {"extra": self.extra(entry, where)}
        for name in type(entry).model_fields:
            value = getattr(entry, name)
            if isinstance(value, list):
                value = tuple(self.item(item, index, where) for index, item in enumerate(value))
            if value is not None:
                values[name] = self.rules(value) if name == "rules" else value
        return _RECORDS[type(entry)](**values)

    def item(self, item: object, index: int, within: str) -> object:
        if isinstance(item, _Pin):
            return self.pin(item, f"pin {index + 1}")
        if not isinstance(item, _Record):
            return item
        name = getattr(item, "id", None) or getattr(item, "name", None)
        kind = _KINDS.get(type(item)) or _RECORDS[type(item)].__name__.lower()
        where = kind + (f" “{name}”" if name else f" {index + 1}")
        return self.record(item, f"{within}, {where}" if within else where)

    def pin(self, entry: _Pin, where: str) -> Pin:
        for part in (entry, *entry.legs):
            self.extra(part, where)
        return Pin(entry.driver, tuple(DutyLeg(i.trip, i.leg, i.role) for i in entry.legs), entry.whole)

    def rules(self, given: Mapping[str, Any]) -> Rules:
        values: dict[str, Any] = {}
        for name, value in given.items():
            try:
                rule = rule_named(name)
                values[name] = rule.parse(value) if isinstance(value, str) else rule.accept(value)
            except ValueError as error:
                self.faults.append(Fault(f"rule {name}" if name in RULES else "rules", str(error)))
        return Rules(**values)


def problem_from_json(data: Mapping[str, Any], source: object = "", notify: Notify | None = None) -> Problem:
    """Checks the file's shape and its rules. What the values mean is left to `validate`."""
    require_format(data, FORMAT, "problem file", source)
    reader = _Reader()
    entry = conform(_Problem, {key: value for key, value in data.items() if key != "format"}, source)
    problem: Problem = reader.record(entry, "")
    if reader.faults:
        raise InputError(reader.faults, source)
    if reader.unused and notify:
        notify(f"{source}: these keys have no effect on the plan: {', '.join(reader.unused)}.")
    return problem


def _value_to_json(value: object) -> Any:
    match value:
        case Record():
            return _record_to_json(value)
        case tuple():
            return [_value_to_json(item) for item in value]
        case Rules():
            return {
                name: getattr(value, name) for name in RULES if getattr(value, name) != RULES[name].default
            }
        case Pin():
            legs = [{"trip": item.trip, "leg": item.leg, "role": str(item.role)} for item in value.legs]
            return {"driver": value.driver, "legs": legs, "whole": value.whole}
        case datetime.date():
            return value.isoformat()
    return value


def _record_to_json(record: Record) -> dict[str, Any]:
    data: dict[str, Any] = {}
    for field in fields(record):
        value = getattr(record, field.name)
        if field.name in ("extra", "unread") or value == field.default:
            continue
        data[_FILE_KEYS.get(field.name, field.name)] = _value_to_json(value)
    return data | dict(record.extra) | ({"unread": dict(record.unread)} if record.unread else {})


def problem_to_json(problem: Problem) -> dict[str, Any]:
    """Values at their defaults are left out."""
    always: dict[str, Any] = {
        "name": "",
        "rules": {},
        "cities": [],
        "travel_times": [],
        "drivers": [],
        "trips": [],
    }
    return {"format": FORMAT} | always | _record_to_json(problem)
