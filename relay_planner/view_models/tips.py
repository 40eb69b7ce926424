"""What the views say about the thing under the pointer, as plain text."""

from collections.abc import Iterator, Sequence

from relay_planner.checking.report import Activity, Crew, Relay, Timeline
from relay_planner.language import marked, tr, tr_as, tr_count
from relay_planner.reporting.narrative import nobody_on
from relay_planner.rules.catalogue import counts_night
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.leg import Leg
from relay_planner.values.records import City
from relay_planner.view_models.index import PlanIndex
from relay_planner.view_models.lines import city_label
from relay_planner.view_models.map_layout import Town

_MOST_LISTED = 6


def describe_leg(index: PlanIndex, crew: Crew) -> str:
    leg = crew.leg
    lines = [
        describe_route(leg, leg),
        f"{format_clock(crew.departure)} – {format_clock(crew.arrival)} ({format_duration(leg.minutes)})",
        *describe_crew(index, crew),
        *describe_handovers(index, leg),
        *index.violations.get(leg.key, ()),
    ]
    return "\n".join(lines)


def describe_route(first: Leg, last: Leg) -> str:
    return tr(
        "Trip {trip}: {origin} → {destination}",
        trip=first.trip,
        origin=first.origin,
        destination=last.destination,
    )


def describe_crew(index: PlanIndex, crew: Crew) -> Iterator[str]:
    """Who is aboard, and how late they run."""
    leg = crew.leg
    if crew.is_uncovered:
        yield tr("No driver. {reason}", reason=index.reasons[leg.key])
    else:
        yield (
            nobody_on(leg) if crew.driver is None else tr("Driver: {driver}", driver=index.label(crew.driver))
        )
    if crew.second:
        yield tr("Second driver: {driver}", driver=index.label(crew.second))
    if leg.needs:
        yield tr("Needs: {skills}", skills=", ".join(sorted(leg.needs)))
    if crew.riders:
        yield tr("Riding: {drivers}", drivers=", ".join(map(index.label, crew.riders)))
    if hold := index.holds.get(leg.key):
        yield tr(
            "Held {minutes} min in {city} for {driver}",
            minutes=hold.minutes,
            city=leg.origin,
            driver=index.label(hold.driver),
        )
    elif crew.delay:
        yield tr("Runs {minutes} min late", minutes=crew.delay)


def describe_handovers(index: PlanIndex, leg: Leg) -> Iterator[str]:
    """The relays of the leg's driver at its two ends."""
    if relay := index.relays.get(leg.key):
        yield tr("Takes the coach from {driver} in {city}", driver=index.label(relay.giver), city=relay.city)
    if relay := index.relays.get((leg.trip, leg.index + 1)):
        yield tr("Hands the coach to {driver} in {city}", driver=index.label(relay.taker), city=relay.city)


def describe_trip(index: PlanIndex, crews: Sequence[Crew]) -> str:
    first, last = crews[0], crews[-1]
    lines = [
        describe_route(first.leg, last.leg),
        f"{format_clock(first.departure)} – {format_clock(last.arrival)}",
        tr("Line {line}", line=index.line_of[first.leg.trip]),
    ]
    if drivers := dict.fromkeys(crew.driver for crew in crews if crew.driver is not None):
        lines.append(tr("At the wheel: {drivers}", drivers=", ".join(map(index.label, drivers))))
    if uncovered := sum(crew.is_uncovered for crew in crews):
        lines.append(_undriven(uncovered))
    return "\n".join(lines)


def describe_relay(index: PlanIndex, relay: Relay) -> str:
    lines = [
        tr("Relay in {city} on trip {trip}", city=relay.city, trip=relay.leg.trip),
        tr(
            "Driver {driver} brings the coach in at {time}",
            driver=index.label(relay.giver),
            time=format_clock(relay.arrival),
        ),
        tr(
            "Driver {driver} takes it on at {time}",
            driver=index.label(relay.taker),
            time=format_clock(relay.departure),
        ),
    ]
    if hold := index.holds.get(relay.leg.key):
        lines.append(
            tr("Held {minutes} min for {driver}", minutes=hold.minutes, driver=index.label(hold.driver))
        )
    elif relay.spare is not None and relay.spare >= 0:
        lines.append(tr("He comes off another coach with {minutes} min to spare", minutes=relay.spare))
    return "\n".join(lines)


def describe_town(index: PlanIndex, city: City, town: Town, remark: str) -> str:
    uses = {
        tr_as("city", "Base"): city.base,
        tr("No relays"): not city.relay,
        tr("No lodging"): not city.lodging,
    }
    facts = " · ".join(use for use, applies in uses.items() if applies)
    lines = [city_label(city.name), *filter(None, (remark, facts))]
    if town.residents:
        lines.append(
            tr_count(
                "Home of {count:,} driver on duty", "Home of {count:,} drivers on duty", len(town.residents)
            )
        )
    if town.sleepers:
        sleepers = _first([index.label(driver) for driver in town.sleepers])
        lines.append(
            tr_count("{count:,} overnight", "{count:,} overnights", len(town.sleepers))
            + f": {', '.join(sleepers)}"
        )
    if town.relays:
        label = index.label
        relays = [
            "  "
            + tr(
                "{time} trip {trip}: {giver} to {taker}",
                time=format_clock(r.departure),
                trip=r.leg.trip,
                giver=label(r.giver),
                taker=label(r.taker),
            )
            for r in sorted(town.relays, key=lambda relay: relay.departure)
        ]
        lines += [tr_count("{count:,} relay", "{count:,} relays", len(relays)) + ":", *_first(relays)]
    return "\n".join(lines)


def describe_road(ends: tuple[str, str], crews: Sequence[Crew]) -> str:
    trips = _first(list(dict.fromkeys(crew.leg.trip for crew in crews)))
    lines = [
        " – ".join(map(city_label, ends)),
        tr_count(
            "{count:,} leg, on trips: {trips}",
            "{count:,} legs, on trips: {trips}",
            len(crews),
            trips=", ".join(trips),
        ),
    ]
    if uncovered := sum(crew.is_uncovered for crew in crews):
        lines.append(_undriven(uncovered))
    return "\n".join(lines)


def describe_shares(timeline: Timeline) -> list[str]:
    """What a duty's work is made of."""
    shares = {
        marked("driving {time}"): timeline.driving,
        marked("riding {time}"): timeline.riding,
        marked("second driver {time}"): timeline.minutes_of(Activity.SECOND),
        marked("transfers {time}"): timeline.minutes_of(Activity.TRANSFER),
        marked("night {time}"): timeline.facts.night * counts_night(timeline.rules),
        marked("overtime {time}"): timeline.overtime,
    }
    return [tr(text, time=format_duration(minutes)) for text, minutes in shares.items() if minutes]


def _undriven(legs: int) -> str:
    return tr_count("{count:,} leg with no driver", "{count:,} legs with no driver", legs)


def _first(items: list[str]) -> list[str]:
    rest = len(items) - _MOST_LISTED
    return [*items[:_MOST_LISTED], tr("and {count:,} more", count=rest)] if rest > 1 else items
