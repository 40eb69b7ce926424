"""The problem file."""

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import fields
from typing import Any

from relay_planner.fileio.disk import Notify
from relay_planner.fileio.schema import Entry, conform, item_name, require_format
from relay_planner.language import first_few, marked, tr
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.storage.contracts_json import as_object, as_rows
from relay_planner.storage.problem_entries import PinEntry, RecordEntry, entry_of, file_key, is_stored
from relay_planner.storage.rules_json import read_rules
from relay_planner.values.faults import Fault, InputError, closest, unknown
from relay_planner.values.plan import DutyLeg, Pin
from relay_planner.values.records import Driver, Record

FORMAT = "relay-planner/1"
#: The key under which a record keeps its ids in the feed that it came from.
FEED_KEY = "gtfs"
_MISSPELT = 0.76


class _Reader:
    """Turns checked entries into records, and collects the keys that mean nothing here."""

    def __init__(self) -> None:
        self.faults: list[Fault] = []
        self.unused: dict[str, None] = {}
        #: In a file with no contracts, a driver's `contract` is a note of the user's own.
        self.has_contracts = False
        #: The keys that may have been meant to count: each place that has one, and why it does not.
        self.doubtful: dict[str, list[tuple[str, str]]] = {}

    def record(self, entry: RecordEntry, where: str) -> Any:
        values: dict[str, Any] = {"extra": {}}
        for key, value in (entry.model_extra or {}).items():
            if key not in entry.later.model_fields:
                self.unknown_key(entry, key, where)
                values["extra"][key] = value
                continue
            try:
                if (entry.record, key) == (Driver, "contract") and value and not self.has_contracts:
                    raise InputError(tr("unknown contract “{name}”: the file has no contracts", name=value))
                values |= self.later_value(entry.later, key, value)
            except InputError as error:
                self.doubtful.setdefault(key, []).append((where, str(error.faults[0])))
                values["extra"][key] = value
        for name in type(entry).model_fields:
            values |= self.value(entry, name, where)
        return entry.record(**values)

    def unknown_key(self, entry: RecordEntry, key: str, where: str) -> None:
        if key == FEED_KEY:
            return
        given, later = entry.model_fields_set, entry.later
        absent = (file_key(entry.record, name) for name in type(entry).model_fields if name not in given)
        # Passing over a misspelt "arrive" or "rules" would quietly plan another problem.
        if match := closest(key, absent, _MISSPELT):
            self.faults.append(
                Fault(where, tr("unknown key “{key}”; did you mean “{match}”?", key=key, match=match))
            )
        elif match := closest(key, (name for name in later.model_fields if name not in given), _MISSPELT):
            self.doubtful.setdefault(key, []).append(
                (where, tr("unknown key; did you mean “{match}”?", match=match))
            )
        else:
            self.unused[key] = None

    def later_value(self, later: type[Entry], key: str, given: object) -> dict[str, Any]:
        """Raises InputError if what is given is not what the key means in this version."""
        trial, given = _Reader(), as_rows(given) if key == "contracts" else given
        value = trial.value(conform(later, {key: given}, ""), key, "")
        if trial.faults:
            raise InputError(trial.faults)
        self.unused |= trial.unused
        self.has_contracts |= key == "contracts" and given is not None
        return value

    def value(self, entry: Entry, name: str, where: str) -> dict[str, Any]:
        value = getattr(entry, name)
        if isinstance(value, list):
            value = tuple(self.item(item, name, index, where) for index, item in enumerate(value))
        elif isinstance(value, RecordEntry):
            value = self.record(value, name)
        elif name == "rules" and value is not None:
            value = Rules(**read_rules(value, self.faults))
        return {} if value is None else {name: value}

    def item(self, item: object, key: str, index: int, within: str) -> object:
        if isinstance(item, PinEntry):
            return self.pin(item, item_name(key, index))
        if not isinstance(item, RecordEntry):
            return item
        name = getattr(item, "id", None) or getattr(item, "name", None)
        where = item_name(key, index, name)
        return self.record(item, f"{within}, {where}" if within else where)

    def pin(self, entry: PinEntry, where: str) -> Pin:
        # A pin has nowhere to keep an unknown key.
        for part in (entry, *entry.legs):
            known = type(part).model_fields
            self.faults += (Fault(where, unknown(tr("key"), key, known)) for key in part.model_extra or ())
        return Pin(entry.driver, tuple(DutyLeg(i.trip, i.leg, i.role) for i in entry.legs), entry.whole)

    def notices(self) -> Iterator[str]:
        for key, cases in self.doubtful.items():
            place, cause = first_few([where for where, _ in cases], 1), cases[0][1]
            text = tr(
                "“{key}” is kept as a note, and has no effect on the plan ({cause}).", key=key, cause=cause
            )
            yield str(Fault(place, text))
        if self.unused:
            yield tr("these keys have no effect on the plan: {names}.", names=", ".join(self.unused))


def problem_from_json(data: Mapping[str, Any], source: object = "", notify: Notify | None = None) -> Problem:
    """Checks the file's shape and its rules. What the values mean is left to `validate`."""
    require_format(data, FORMAT, marked("problem file"), source)
    reader = _Reader()
    entry = conform(entry_of(Problem), {key: value for key, value in data.items() if key != "format"}, source)
    problem: Problem = reader.record(entry, "")
    if reader.faults:
        raise InputError(reader.faults, source)
    if notify:
        for notice in reader.notices():
            notify(f"{source}: {notice}")
    return problem


def _value_to_json(value: object) -> Any:
    match value:
        case Record():
            return _record_to_json(value)
        case tuple() | list():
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
        if not is_stored(field) or value == field.default:
            continue
        data[file_key(type(record), field.name)] = _value_to_json(value)
    if isinstance(record, Problem) and (record.contracts or any(d.contract for d in record.drivers)):
        contracts = as_object(record.contracts)
        data["contracts"] = data["contracts"] if contracts is None else contracts
    return with_notes(data, record.extra) | ({"unread": dict(record.unread)} if record.unread else {})


def with_notes(data: Mapping[str, Any], notes: Mapping[str, Any]) -> dict[str, Any]:
    """Both. A note under a key that `data` now needs, such as `leave`, moves to `leave_note`."""
    both = dict(data)
    for key, note in notes.items():
        free = key
        while free in both or (free != key and free in notes):
            free += "_note"
        both[free] = note
    return both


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
