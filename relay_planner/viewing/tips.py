"""What the views say about the thing under the pointer, as plain text."""

from collections.abc import Sequence

from relay_planner.checking.report import Crew, Relay
from relay_planner.model.clock import format_clock, format_duration
from relay_planner.summary import count
from relay_planner.viewing.atlas import Town
from relay_planner.viewing.index import PlanIndex
from relay_planner.viewing.lines import city_label

_MOST_LISTED = 6


def describe_leg(index: PlanIndex, crew: Crew) -> str:
    leg = crew.leg
    lines = [
        f"Trip {leg.trip}: {leg.origin} → {leg.destination}",
        f"{format_clock(crew.departure)} – {format_clock(crew.arrival)} ({format_duration(leg.minutes)})",
        f"No driver. {index.reasons[leg.key]}"
        if crew.driver is None
        else f"Driver: {index.label(crew.driver)}",
    ]
    if crew.riders:
        lines.append(f"Riding: {', '.join(map(index.label, crew.riders))}")
    if hold := index.holds.get(leg.key):
        lines.append(f"Held {hold.minutes} min in {leg.origin} for {index.label(hold.driver)}")
    elif crew.delay:
        lines.append(f"Runs {crew.delay} min late")
    if relay := index.relays.get(leg.key):
        lines.append(f"Takes the coach from {index.label(relay.giver)} in {relay.city}")
    if relay := index.relays.get((leg.trip, leg.index + 1)):
        lines.append(f"Hands the coach to {index.label(relay.taker)} in {relay.city}")
    return "\n".join([*lines, *index.violations.get(leg.key, ())])


def describe_trip(index: PlanIndex, crews: Sequence[Crew]) -> str:
    first, last = crews[0], crews[-1]
    lines = [
        f"Trip {first.leg.trip}: {first.leg.origin} → {last.leg.destination}",
        f"{format_clock(first.departure)} – {format_clock(last.arrival)}",
        f"Line {index.line_of[first.leg.trip]}",
    ]
    if drivers := dict.fromkeys(crew.driver for crew in crews if crew.driver is not None):
        lines.append(f"At the wheel: {', '.join(map(index.label, drivers))}")
    if uncovered := sum(crew.driver is None for crew in crews):
        lines.append(f"{count(uncovered, 'leg')} with no driver")
    return "\n".join(lines)


def describe_relay(index: PlanIndex, relay: Relay) -> str:
    lines = [
        f"Relay in {relay.city} on trip {relay.leg.trip}",
        f"Driver {index.label(relay.giver)} brings the coach in at {format_clock(relay.arrival)}",
        f"Driver {index.label(relay.taker)} takes it on at {format_clock(relay.departure)}",
    ]
    if hold := index.holds.get(relay.leg.key):
        lines.append(f"Held {hold.minutes} min for {index.label(hold.driver)}")
    elif relay.spare is not None and relay.spare >= 0:
        lines.append(f"He comes off another coach with {relay.spare} min to spare")
    return "\n".join(lines)


def describe_town(index: PlanIndex, name: str, town: Town, remark: str) -> str:
    lines = [city_label(name), *([remark] if remark else [])]
    if town.residents:
        lines.append(f"Home of {count(len(town.residents), 'driver')} on duty")
    if town.sleepers:
        sleepers = _first([index.label(driver) for driver in town.sleepers])
        lines.append(f"{count(len(town.sleepers), 'overnight')}: {', '.join(sleepers)}")
    if town.relays:
        label = index.label
        relays = [
            f"  {format_clock(r.departure)} trip {r.leg.trip}: {label(r.giver)} to {label(r.taker)}"
            for r in sorted(town.relays, key=lambda relay: relay.departure)
        ]
        lines += [f"{count(len(relays), 'relay')}:", *_first(relays)]
    return "\n".join(lines)


def describe_road(ends: tuple[str, str], crews: Sequence[Crew]) -> str:
    trips = _first(list(dict.fromkeys(crew.leg.trip for crew in crews)))
    lines = [" – ".join(map(city_label, ends)), f"{count(len(crews), 'leg')}, on trips: {', '.join(trips)}"]
    if uncovered := sum(crew.driver is None for crew in crews):
        lines.append(f"{count(uncovered, 'leg')} with no driver")
    return "\n".join(lines)


def _first(items: list[str]) -> list[str]:
    rest = len(items) - _MOST_LISTED
    return [*items[:_MOST_LISTED], f"and {rest:,} more"] if rest > 1 else items
