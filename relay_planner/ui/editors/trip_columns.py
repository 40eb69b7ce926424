"""The columns that show a trip's stops on the trip's own row."""

from dataclasses import dataclass, replace

from relay_planner.model.columns import CityNames, Column
from relay_planner.values.records import Stop, Trip


def _with_both_ends(trip: Trip) -> list[Stop]:
    return [*trip.stops, Stop(""), Stop("")][: max(2, len(trip.stops))]


@dataclass(frozen=True)
class EndColumn(Column):
    """A field of a trip's first stop (`end` 0) or its last (-1)."""

    end: int = 0

    def stop(self, trip: Trip) -> Stop:
        return _with_both_ends(trip)[self.end]

    def text(self, record: Trip | Stop) -> str:
        return super().text(self.stop(record) if isinstance(record, Trip) else record)

    def write(self, record: Trip, text: str, cities: CityNames) -> Trip:
        stops = _with_both_ends(record)
        stops[self.end] = super().write(stops[self.end], text, cities)
        return replace(record, stops=tuple(stops))


@dataclass(frozen=True)
class ViaColumn(Column):
    """The cities between a trip's ends. Semicolons part them, because a name may hold a comma."""

    def text(self, record: Trip) -> str:
        return "; ".join(stop.city for stop in record.stops[1:-1])

    def write(self, record: Trip, text: str, cities: CityNames) -> Trip:
        if text == self.text(record):
            return record
        first, *old, last = _with_both_ends(record)
        stops = []
        for city in (cities.adopt(name.strip()) for name in text.split(";") if name.strip()):
            # A stop that is still on the route keeps its times.
            kept = next((index for index, stop in enumerate(old) if stop.city == city), None)
            stops.append(Stop(city) if kept is None else old.pop(kept))
        return replace(record, stops=(first, *stops, last))
