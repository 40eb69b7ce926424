"""A plan's look-ups. Each is made when a view first asks for it."""

from collections import defaultdict
from functools import cached_property
from typing import NamedTuple

from relay_planner.checking.report import Crew, Hold, Relay, Timeline
from relay_planner.solver.result import Result
from relay_planner.values.leg import LegKey
from relay_planner.values.records import Driver
from relay_planner.view_models.lines import Line, lines_of

#: As many as a theme has colours for bars.
_SHADES = 7


class Pick(NamedTuple):
    """What a click or a key selects."""

    trip: str | None = None
    driver: str | None = None
    leg: int | None = None

    @classmethod
    def of(cls, crew: Crew) -> "Pick":
        return cls(crew.leg.trip, crew.driver, crew.leg.index)


class PlanIndex:
    def __init__(self, result: Result) -> None:
        self.result, self.problem, self.report = result, result.problem, result.report

    @cached_property
    def crews(self) -> dict[str, list[Crew]]:
        """Each trip's, leg by leg."""
        crews: dict[str, list[Crew]] = {}
        for (trip, _), crew in self.report.crews.items():
            crews.setdefault(trip, []).append(crew)
        return crews

    @cached_property
    def drivers(self) -> dict[str, Driver]:
        return {driver.id: driver for driver in self.problem.drivers}

    @cached_property
    def timelines(self) -> dict[str, Timeline]:
        return {timeline.driver.id: timeline for timeline in self.report.timelines}

    @cached_property
    def lines(self) -> dict[str, Line]:
        return lines_of(self.problem)

    @cached_property
    def line_of(self) -> dict[str, str]:
        return {trip: line.name for line in self.lines.values() for trip in line.trips}

    @cached_property
    def relays(self) -> dict[LegKey, Relay]:
        """By the leg that the taker drives out."""
        return {relay.leg.key: relay for relay in self.report.relays}

    @cached_property
    def holds(self) -> dict[LegKey, Hold]:
        return {hold.leg.key: hold for hold in self.report.holds}

    @cached_property
    def reasons(self) -> dict[LegKey, str]:
        return {item.leg.key: item.reason for item in self.report.uncovered}

    @cached_property
    def violations(self) -> dict[LegKey, list[str]]:
        messages: dict[LegKey, list[str]] = {}
        for violation in self.report.violations:
            if violation.trip is not None and violation.leg is not None:
                messages.setdefault((violation.trip, violation.leg), []).append(violation.message)
        return messages

    @cached_property
    def shades(self) -> dict[str, int]:
        """A colour's number for each driver, unlike those he relays or rides with while colours last."""
        partners = defaultdict(list)
        for relay in self.report.relays:
            partners[relay.giver].append(relay.taker)
            partners[relay.taker].append(relay.giver)
        for ride in self.report.rides:
            if (driver := self.report.crews[ride.legs[0].key].driver) is not None:
                partners[driver].append(ride.driver)
                partners[ride.driver].append(driver)
        for crew in self.report.crews.values():
            if crew.driver and crew.second:
                partners[crew.driver].append(crew.second)
                partners[crew.second].append(crew.driver)
        shades: dict[str, int] = {}
        for number, driver in enumerate(self.drivers):
            taken = {shades.get(partner) for partner in partners[driver]}
            choices = ((number + step) % _SHADES for step in range(_SHADES))
            shades[driver] = next((shade for shade in choices if shade not in taken), number % _SHADES)
        return shades

    def label(self, driver: str) -> str:
        return self.drivers[driver].label

    def aboard(self, driver: str | None) -> list[Crew]:
        """The legs of a driver's duty."""
        if driver is None or driver not in self.timelines:
            return []
        return [self.report.crews[s.leg.key] for s in self.timelines[driver].segments if s.leg]

    def picked(self, pick: Pick) -> list[Crew]:
        """The leg, or else the trip, or else the duty."""
        if pick.trip is None:
            return self.aboard(pick.driver)
        return [crew for crew in self.crews.get(pick.trip, ()) if pick.leg in (None, crew.leg.index)]
