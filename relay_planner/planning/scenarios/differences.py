"""What differs between the inputs of two scenarios, in plain words."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from relay_planner.model.problem import Problem
from relay_planner.model.rules import RULES, RuleInfo, RuleValue, Unit
from relay_planner.planning.scenarios.scenario import Scenario

_MOST_NAMED = 6
_Item = TypeVar("_Item")


def format_rule(rule: RuleInfo, value: RuleValue) -> str:
    if value is None:
        return "no limit"
    if rule.unit is Unit.YES_NO:
        return "yes" if value else "no"
    return f"{value} min" if rule.unit is Unit.MINUTES else f"{value:.10g}"


def changed_rules(before: Problem, after: Problem) -> list[RuleInfo]:
    return [rule for name, rule in RULES.items() if getattr(before.rules, name) != getattr(after.rules, name)]


def differences(base: Scenario, other: Scenario) -> list[str]:
    """One line for each changed rule, and for each kind of change to the timetable."""
    if base.unreadable or other.unreadable:
        return []
    before, after = base.staffed, other.staffed
    lines = []
    if base.day != other.day:
        lines.append(f"Day: {base.day or 'all trips'} → {other.day or 'all trips'}")
    if before.date != after.date:
        lines.append(f"Date: {before.date or 'none'} → {after.date or 'none'}")
    for rule in changed_rules(before, after):
        old, new = (format_rule(rule, getattr(problem.rules, rule.name)) for problem in (before, after))
        lines.append(f"{rule.label}: {old} → {new}")
    return lines + [
        f"{what} ({len(names):,}): {_some(names)}" for what, names in _tables(before, after) if names
    ]


def _tables(before: Problem, after: Problem) -> Iterator[tuple[str, list[str]]]:
    trips = _changes(before.trips, after.trips, lambda trip: trip.id)
    yield from zip(("Trips added", "Trips removed", "Trips changed"), trips, strict=True)
    drivers = _changes(before.drivers, after.drivers, lambda driver: driver.id)
    yield from zip(("Drivers added", "Drivers removed", "Drivers changed"), drivers, strict=True)

    added, removed, changed = _changes(before.cities, after.cities, lambda city: city.name)
    was, now = ({city.name: city for city in problem.cities} for problem in (before, after))
    yield "Cities added", added
    yield "Cities removed", removed
    yield "Cities opened for relays", [name for name in changed if now[name].relay > was[name].relay]
    yield "Cities closed to relays", [name for name in changed if now[name].relay < was[name].relay]
    yield "Cities moved", [n for n in changed if (now[n].lat, now[n].lon) != (was[n].lat, was[n].lon)]

    times = _changes(before.travel_times, after.travel_times, lambda t: f"{t.origin}–{t.destination}")
    yield "Travel times changed", [name for names in times for name in names]
    pinned = dict.fromkeys(pin.driver for pin in set(before.pins) ^ set(after.pins))
    yield "Drivers with other pins", sorted(pinned)


def _changes(
    before: Sequence[_Item], after: Sequence[_Item], name: Callable[[_Item], str]
) -> tuple[list[str], list[str], list[str]]:
    """The names of those added, removed and changed."""
    if before is after:
        return [], [], []
    old: Mapping[str, _Item] = {name(item): item for item in before}
    new: Mapping[str, _Item] = {name(item): item for item in after}
    return (
        [key for key in new if key not in old],
        [key for key in old if key not in new],
        [key for key in new if key in old and old[key] != new[key]],
    )


def _some(names: Sequence[str]) -> str:
    return ", ".join([*names[:_MOST_NAMED], *(["…"] if len(names) > _MOST_NAMED else [])])
