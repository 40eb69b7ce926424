"""What a project's sections hold that this version does not know, so that a save puts it back.

The timetable's records carry their own. Plans, scenarios and rosters are made anew as the user works, so
theirs are kept aside, each with the way to the object that it stood in.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from relay_planner.storage.plan_json import city_in

#: Each step is a key, and for a list what names the item.
_Way = tuple[tuple[str, str], ...]


@dataclass(frozen=True, slots=True)
class UnknownKey:
    way: _Way
    key: str
    value: Any = field(hash=False)


@dataclass(frozen=True, slots=True)
class _Shape:
    """An object's known keys: the plain ones, and those that hold further objects or lists of them."""

    plain: str
    parts: Mapping[str, "_Shape"] = field(default_factory=dict)
    #: The keys that tell it from the others of its list. With none, its place does.
    named_by: tuple[str, ...] = ()


# untranslated file
_DUTY = _Shape("driver", {"legs": _Shape("trip leg role", named_by=("trip", "leg"))}, ("driver",))
_PLAN = _Shape(
    "format status stopped_by cost lower_bound uncovered_bound model_objective model_bound seconds engine "
    "solver holds uncovered violations seal problem",
    {"duties": _DUTY},
)
_ROTATIONS = _Shape(
    f"{_PLAN.plain} pattern allowance",
    {
        "rotations": _Shape(
            "home weeks contract skills floor with_allowance duties", named_by=("home", "contract", "skills")
        )
    },
)
_SCENARIO = _Shape(
    "name day sizes_crew problem for_rotations",
    {"study": _Shape("name rule"), "plan": _PLAN, "weekly_rotations": _ROTATIONS},
    ("name", "study"),
)
_DATED_LEG = _Shape("trip leg role day days_later", named_by=("trip", "leg"))
_DATED_DUTY = _Shape("driver duty_code", {"legs": _DATED_LEG}, ("driver",))
_ROSTER = _Shape(
    "format start problem open_day standby_hours sealed_bounds",
    {"plans": _Shape(_PLAN.plain, {"duties": _DATED_DUTY}), "pins": _Shape("day pins", named_by=("day",))},
)
_SECTIONS = _Shape(
    "",
    {
        "plan": _PLAN,
        "what_if": _Shape("tables", {"scenarios": _SCENARIO}),
        "roster": _ROSTER,
        "earlier_rosters": _Shape("format", {"rosters": replace(_ROSTER, named_by=("start",))}),
        "rotations": _ROTATIONS,
    },
)


def _name(item: Mapping[str, Any], shape: _Shape, place: int) -> str:
    values = [item.get(key) for key in shape.named_by]
    return str([v.get("name") if isinstance(v, dict) else v for v in values] or place)


def _objects(data: dict[str, Any], shape: _Shape, way: _Way) -> Iterator[tuple[_Way, dict[str, Any], _Shape]]:
    yield way, data, shape
    for key, part in shape.parts.items():
        value = data.get(key)
        for place, item in enumerate(value if isinstance(value, list) else [value]):
            if isinstance(item, dict):
                yield from _objects(item, part, (*way, (key, _name(item, part, place))))


def find_unknown_keys(sections: dict[str, Any]) -> tuple[UnknownKey, ...]:
    return tuple(
        UnknownKey(way, key, data[key])
        for way, data, shape in _objects(sections, _SECTIONS, ())
        for key in data
        if key not in shape.parts and key not in shape.plain.split()
        if not (shape in (_DUTY, _DATED_DUTY) and key == "ends_at" and city_in(data[key]))
    )


def put_back(keys: Sequence[UnknownKey], sections: dict[str, Any]) -> None:
    """A key goes with its object, once that has been deleted or renamed.

    A scenario's seal covers its duties as this version writes them, so keys inside those void its proof.
    """
    objects = {way: data for way, data, _ in _objects(sections, _SECTIONS, ())} if keys else {}
    for each in keys:
        if (data := objects.get(each.way)) is not None and each.key not in data:
            data[each.key] = each.value
