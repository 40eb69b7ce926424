"""Checks the shape of JSON data, and says in plain words where it is wrong."""

import datetime
import json
import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, FiniteFloat, ValidationError
from pydantic_core import PydanticKnownError

from relay_planner.model.faults import Fault, InputError, closest


def _no_boolean(value: object) -> object:
    return str(value).lower() if isinstance(value, bool) else value


def _plain_digits(value: object) -> object:
    """`"0530"` and `"5.00"` are times of day, which must not pass as 530 and 5 minutes."""
    if isinstance(value, bool) or (
        isinstance(value, str) and not re.fullmatch(r"0|-?[1-9]\d*", value.strip())
    ):
        raise PydanticKnownError("int_type")
    return value


def _as_text(value: object) -> object:
    return str(value) if type(value) is int else value


def _iso_date(value: object) -> object:
    """A number must not pass as seconds since 1970."""
    if not isinstance(value, str) or not re.fullmatch(r"\d{4}-\d\d-\d\d", value):
        raise PydanticKnownError("date_type")
    return value


Date = Annotated[datetime.date, BeforeValidator(_iso_date)]
Whole = Annotated[int, BeforeValidator(_plain_digits)]
Number = Annotated[FiniteFloat, BeforeValidator(_no_boolean)]
Text = Annotated[str, BeforeValidator(_as_text)]


class Entry(BaseModel):
    model_config = ConfigDict(extra="allow", defer_build=True)


EntryT = TypeVar("EntryT", bound=Entry)

_EXPECTED = {
    "int": "a whole number",
    "float": "a number",
    "finite": "a number",
    "string": "text",
    "bool": "true or false",
    "date": "a date, such as 2027-01-04",
    "list": "a list, in [ and ]",
    "dict": "an object, in { and }",
    "model": "an object, in { and }",
}
_TIMES = ("arrive", "depart", "available_from", "available_until", "start", "end")
_ITEMS = {
    "trips": "trip",
    "stops": "stop",
    "drivers": "driver",
    "cities": "city",
    "travel_times": "travel time",
    "duties": "duty",
    "legs": "entry",
    "pins": "pin",
    "earlier": "earlier duty",
    "days_off": "day off",
    "plans": "day",
}


def _where(data: Any, location: Sequence[int | str]) -> str:
    parts: list[str] = []
    for key in location:
        data = data[key]
        if isinstance(key, str):
            parts.append(key)
            continue
        kind = parts.pop()
        name = (data.get("id") or data.get("name")) if isinstance(data, dict) else None
        parts.append(f"{_ITEMS.get(kind, kind)} " + (f"“{name}”" if name else str(key + 1)))
    return ", ".join(parts)


def _fault(data: Any, error: Mapping[str, Any]) -> Fault:
    location, given = error["loc"], error["input"]
    if error["type"] == "missing":
        match = closest(location[-1], given, cutoff=0.7)
        hint = f"; is “{match}” a misspelling of it?" if match else ""
        return Fault(_where(data, location[:-1]), f"“{location[-1]}” is missing{hint}")
    expected = error.get("ctx", {}).get("expected") or _EXPECTED.get(error["type"].split("_")[0])
    if location and location[-1] in _TIMES and error["type"].startswith("int"):
        expected = "whole minutes from midnight, such as 330 for 05:30"
    shown = json.dumps(given) if given is None or isinstance(given, bool) else f"“{str(given)[:40]}”"
    return Fault(_where(data, location), f"must be {expected}, not {shown}" if expected else error["msg"])


def conform(entry: type[EntryT], data: Any, source: object) -> EntryT:
    """Raises InputError, listing every fault, if the data does not have the entry's shape."""
    try:
        return entry.model_validate(data)
    except ValidationError as errors:
        raise InputError((_fault(data, error) for error in errors.errors()), source) from None


def require_format(data: Mapping[str, Any], expected: str, what: str, source: object) -> None:
    """A file without a `format` is taken at its word."""
    given = str(data.get("format", expected))
    if given == expected:
        return
    family, _, version = given.partition("/")
    if family == expected.partition("/")[0] and version.isdecimal() and int(version) > 1:
        raise InputError(f"its format “{given}” is from a newer Relay Planner; update to open it", source)
    raise InputError(f"this is not a {what}: its format is “{given}”, not “{expected}”", source)
