"""The one filter of all the views, and what it leaves of a plan."""

from dataclasses import dataclass
from functools import cache

from relay_planner.checking.report import Crew
from relay_planner.language import tr, tr_count
from relay_planner.values.faults import fold
from relay_planner.view_models.index import PlanIndex


@dataclass(frozen=True, slots=True)
class Filter:
    """Every condition that is set must hold."""

    home: str | None = None
    line: str | None = None
    overnights: bool = False
    overtime: bool = False
    #: Each word must be part of a driver's id, name or home, or of his trip's id, line, coach or cities.
    search: str = ""

    @property
    def conditions(self) -> list[str]:
        named = (
            (self.home is not None, tr("home {home}", home=self.home)),
            (self.line is not None, tr("line {line}", line=self.line)),
            (self.overnights, tr("with an overnight")),
            (self.overtime, tr("with overtime")),
            (self.search.strip(), tr("matching “{text}”", text=self.search.strip())),
        )
        return [words for is_set, words in named if is_set]


@dataclass(frozen=True, slots=True)
class Shown:
    """What passes a filter. None is all."""

    drivers: frozenset[str] | None = None
    trips: frozenset[str] | None = None
    hidden_drivers: int = 0
    hidden_trips: int = 0

    def has_driver(self, driver: str | None) -> bool:
        return self.drivers is None or driver in self.drivers

    def has_trip(self, trip: str) -> bool:
        return self.trips is None or trip in self.trips

    def has_leg(self, crew: Crew) -> bool:
        """Whether its trip passes, and it is uncovered or has a driver aboard who passes."""
        return self.has_trip(crew.leg.trip) and (
            crew.driver is None or any(map(self.has_driver, crew.aboard))
        )

    @property
    def summary(self) -> str:
        if not self.hidden_drivers and not self.hidden_trips:
            return tr("Nothing hidden")
        return tr(
            "{drivers} and {trips} hidden",
            drivers=tr_count("{count:,} driver", "{count:,} drivers", self.hidden_drivers),
            trips=tr_count("{count:,} trip", "{count:,} trips", self.hidden_trips),
        )


def apply_filter(index: PlanIndex, wanted: Filter) -> Shown:
    """A driver and a trip that he is aboard pass together, so every view shows the same part of the plan."""
    if not wanted.conditions:
        return Shown()
    words, folded = fold(wanted.search).split(), cache(fold)
    away = {night.driver.id for night in index.report.overnights}
    everyone = index.timelines.keys() | away

    def passes(driver: str) -> bool:
        timeline = index.timelines.get(driver)
        return (
            wanted.home in (None, index.drivers[driver].home)
            and (driver in away or not wanted.overnights)
            and (bool(timeline and timeline.overtime) or not wanted.overtime)
        )

    def lacking(words: list[str], *texts: str) -> list[str]:
        text = " ".join(map(folded, texts)) if words else ""
        return [word for word in words if word not in text]

    def is_found(words: list[str], driver: str) -> bool:
        return not lacking(words, index.label(driver), index.drivers[driver].home)

    passing = set(filter(passes, everyone))
    asks_of_drivers = wanted.home is not None or wanted.overnights or wanted.overtime
    drivers = {driver for driver in passing if wanted.line is None and is_found(words, driver)}
    trips = set()
    for trip in index.problem.trips:
        if wanted.line is not None and index.line_of[trip.id] != wanted.line:
            continue
        rest = lacking(words, trip.id, trip.line, trip.vehicle, *(stop.city for stop in trip.stops))
        aboard = {driver for crew in index.crews[trip.id] for driver in crew.aboard}
        found = {driver for driver in passing & aboard if is_found(rest, driver)}
        drivers |= found
        if found or not (rest or asks_of_drivers):
            trips.add(trip.id)
    hidden = len(everyone) - len(drivers), len(index.crews) - len(trips)
    return Shown(frozenset(drivers), frozenset(trips), *hidden)
