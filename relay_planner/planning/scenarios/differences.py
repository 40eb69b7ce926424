"""What differs between the inputs of two scenarios, in plain words."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import TypeVar

from relay_planner.language import format_number, tr
from relay_planner.model.problem import Problem
from relay_planner.planning.scenarios.names import format_rule
from relay_planner.planning.scenarios.scenario import Scenario
from relay_planner.rules.catalogue import RULES
from relay_planner.rules.parameters import RuleInfo
from relay_planner.values.dates import DAY_NAMES, format_date
from relay_planner.values.records import WEEKDAYS

_MOST_NAMED = 6
_Item = TypeVar("_Item")


def changed_rules(before: Problem, after: Problem) -> list[RuleInfo]:
    return [rule for name, rule in RULES.items() if getattr(before.rules, name) != getattr(after.rules, name)]


def differences(base: Scenario, other: Scenario) -> list[str]:
    """One line for each changed rule, and for each kind of change to the timetable."""
    if base.unreadable or other.unreadable:
        return []
    before, after = base.staffed, other.staffed
    lines = []
    if base.day != other.day:
        lines.append(tr("Day: {old} → {new}", old=_day(base.day), new=_day(other.day)))
    if before.date != after.date:
        old, new = (format_date(p.date, year=True) if p.date else tr("no date") for p in (before, after))
        lines.append(tr("Date: {old} → {new}", old=old, new=new))
    for rule in changed_rules(before, after):
        old, new = (format_rule(rule, getattr(problem.rules, rule.name)) for problem in (before, after))
        lines.append(f"{rule.label}: {old} → {new}")
    return lines + [
        f"{what} ({format_number(len(names))}): {_some(names)}"
        for what, names in _tables(before, after)
        if names
    ]


def _day(day: str | None) -> str:
    return tr(DAY_NAMES[WEEKDAYS.index(day)]) if day else tr("all trips")


def _tables(before: Problem, after: Problem) -> Iterator[tuple[str, list[str]]]:
    trips = _changes(before.trips, after.trips, lambda trip: trip.id)
    yield from zip((tr("Trips added"), tr("Trips removed"), tr("Trips changed")), trips, strict=True)
    drivers = _changes(before.drivers, after.drivers, lambda driver: driver.id)
    yield from zip((tr("Drivers added"), tr("Drivers removed"), tr("Drivers changed")), drivers, strict=True)

    added, removed, changed = _changes(before.cities, after.cities, lambda city: city.name)
    was, now = ({city.name: city for city in problem.cities} for problem in (before, after))
    yield tr("Cities added"), added
    yield tr("Cities removed"), removed
    yield tr("Cities opened for relays"), [name for name in changed if now[name].relay > was[name].relay]
    yield tr("Cities closed to relays"), [name for name in changed if now[name].relay < was[name].relay]
    yield tr("Bases added"), [name for name in changed if now[name].base > was[name].base]
    yield tr("Bases removed"), [name for name in changed if now[name].base < was[name].base]
    yield (
        tr("Lodging changed"),
        [
            n
            for n in changed
            if (now[n].lodging, now[n].cost_overnight) != (was[n].lodging, was[n].cost_overnight)
        ],
    )
    yield tr("Cities moved"), [n for n in changed if (now[n].lat, now[n].lon) != (was[n].lat, was[n].lon)]

    times = _changes(before.travel_times, after.travel_times, lambda t: f"{t.origin}–{t.destination}")
    yield tr("Travel times changed"), [name for names in times for name in names]
    ways = _changes(before.transfers, after.transfers, lambda t: f"{t.origin}–{t.destination}")
    yield tr("Transfers changed"), [name for names in ways for name in names]
    yield (
        tr("Contracts changed"),
        sorted({term.contract for term in set(before.contracts) ^ set(after.contracts)}),
    )
    places = set(before.stopping_places) ^ set(after.stopping_places)
    yield tr("Stopping places changed"), sorted({place.city for place in places})
    pinned = dict.fromkeys(pin.driver for pin in set(before.pins) ^ set(after.pins))
    yield tr("Drivers with other pins"), sorted(pinned)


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
