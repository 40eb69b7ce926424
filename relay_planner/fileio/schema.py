"""Checks the shape of JSON data, and says in plain words where it is wrong."""

import datetime
import json
import re
from collections.abc import Mapping, Sequence
from typing import Annotated, Any, TypeVar

from pydantic import AfterValidator, BaseModel, BeforeValidator, ConfigDict, FiniteFloat, ValidationError
from pydantic_core import PydanticKnownError

from relay_planner.language import marked, tr
from relay_planner.model.columns import COLUMNS
from relay_planner.model.kinds import TIME
from relay_planner.values.faults import Fault, InputError, closest
from relay_planner.values.records import known_weekday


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
Weekday = Annotated[str, AfterValidator(known_weekday)]


class Entry(BaseModel):
    model_config = ConfigDict(extra="allow", defer_build=True)


EntryT = TypeVar("EntryT", bound=Entry)

_OBJECT, _LIST = marked("an object, in {open} and {close}"), marked("a list, in [ and ]")
#: By the first word of the kind of error.
_EXPECTED = {
    "int": marked("a whole number"),
    "float": marked("a number"),
    "finite": marked("a number"),
    "string": marked("text"),
    "bool": marked("true or false"),
    "date": marked("a date, such as 2027-01-04"),
    "list": _LIST,
    "tuple": _LIST,
    "dict": _OBJECT,
    "model": _OBJECT,
}
_TIMES = {"start", "end", *(column.field for column in COLUMNS if column.kind is TIME)}
#: What a message calls one item of each list.
_ITEMS = {
    "trips": marked("trip"),
    "stops": marked("stop"),
    "drivers": marked("driver"),
    "cities": marked("city"),
    "travel_times": marked("travel time"),
    "transfers": marked("transfer"),
    "contracts": marked("contract"),
    "duties": marked("duty"),
    "legs": marked("entry"),
    "pins": marked("pin", "noun"),
    "earlier": marked("earlier duty"),
    "leave": marked("leave"),
    "days_off": marked("day off"),
    "plans": marked("day"),
    "rotations": marked("rotation"),
}


def item_name(key: str, index: int, name: object = None) -> str:
    """`trip “101”`, or `stop 3` for one with no name. `key` is that of its list."""
    return f"{tr(_ITEMS[key]) if key in _ITEMS else key} " + (f"“{name}”" if name else str(index + 1))


def _where(data: Any, location: Sequence[int | str]) -> str:
    parts: list[str] = []
    for key in location:
        data = data[key]
        if isinstance(key, str):
            parts.append(key)
        else:
            name = (data.get("id") or data.get("name")) if isinstance(data, dict) else None
            parts.append(item_name(parts.pop(), key, name))
    return ", ".join(parts)


def _expected(error: Mapping[str, Any]) -> str | None:
    kind, location, given = error["type"].split("_")[0], error["loc"], error.get("ctx", {}).get("expected")
    if kind == "int" and location and location[-1] in _TIMES:
        return tr("whole minutes from midnight, such as 330 for 05:30")
    if kind in ("enum", "literal"):
        others, _, last = given.rpartition(" or ")  # untranslated
        return tr("{first} or {second}", first=others, second=last) if others else str(last)
    return given or (tr(_EXPECTED[kind], open="{", close="}") if kind in _EXPECTED else None)


def _fault(data: Any, error: Mapping[str, Any]) -> Fault:
    location, given = error["loc"], error["input"]
    if error["type"] == "missing":
        where, key = _where(data, location[:-1]), location[-1]
        if match := closest(key, given, cutoff=0.7):
            return Fault(
                where, tr("“{key}” is missing; is “{match}” a misspelling of it?", key=key, match=match)
            )
        return Fault(where, tr("“{key}” is missing", key=key))
    shown = json.dumps(given) if given is None or isinstance(given, bool) else f"“{str(given)[:40]}”"
    if expected := _expected(error):
        return Fault(
            _where(data, location), tr("must be {expected}, not {shown}", expected=expected, shown=shown)
        )
    # Our own validators raise ValueError with the whole cause.
    cause = error.get("ctx", {}).get("error")
    return Fault(
        _where(data, location), str(cause) if cause else tr("{shown} is not allowed here", shown=shown)
    )


def conform(entry: type[EntryT], data: Any, source: object) -> EntryT:
    """Raises InputError, listing every fault, if the data does not have the entry's shape."""
    try:
        return entry.model_validate(data)
    except ValidationError as errors:
        raise InputError((_fault(data, error) for error in errors.errors()), source) from None


def is_any_version(data: object, format: str) -> bool:
    """Whether the data says that it has this format, in this version or another."""
    return isinstance(data, dict) and str(data.get("format")).startswith(format.rstrip("0123456789"))


def require_format(data: Mapping[str, Any], expected: str, what: str, source: object) -> None:
    """A file without a `format` is taken at its word. `what` is a marked name for its kind."""
    given = str(data.get("format", expected))
    if given == expected:
        return
    family, _, version = given.partition("/")
    if family == expected.partition("/")[0] and version.isdecimal() and version.lstrip("0") not in ("", "1"):
        raise InputError(
            tr("its format “{given}” is from a newer Relay Planner; update to open it", given=given), source
        )
    what = tr(what)
    raise InputError(
        tr(
            "this is not a {what}: its format is “{given}”, not “{expected}”",
            what=what,
            given=given,
            expected=expected,
        ),
        source,
    )
