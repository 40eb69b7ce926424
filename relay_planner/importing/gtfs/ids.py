"""The feed's own ids, kept in the records' `extra`, which is saved and follows each record through edits."""

from collections.abc import Mapping
from dataclasses import dataclass
from datetime import date
from typing import Any

from pydantic import TypeAdapter, ValidationError

from relay_planner.storage.problem_json import FEED_KEY
from relay_planner.values.records import City, Stop, Trip


@dataclass(frozen=True, slots=True)
class TripIds:
    trip_id: str
    service_id: str
    #: The date that was imported.
    date: date
    block_id: str = ""
    #: Minutes that the problem's clock is ahead of the feed's.
    shift: int = 0


_TRIP_IDS = TypeAdapter(TripIds)


def trip_extra(ids: TripIds) -> Mapping[str, Any]:
    return {FEED_KEY: _TRIP_IDS.dump_python(ids, mode="json", exclude_defaults=True)}


def stop_extra(stop_id: str) -> Mapping[str, Any]:
    return {FEED_KEY: stop_id}


def city_extra(stop_ids: list[str]) -> Mapping[str, Any]:
    return {FEED_KEY: stop_ids}


def trip_ids(trip: Trip) -> TripIds | None:
    """None for a trip that is not from a feed, or whose ids have been damaged."""
    try:
        return _TRIP_IDS.validate_python(trip.extra.get(FEED_KEY))
    except ValidationError:
        return None


def stop_id(stop: Stop) -> str | None:
    id = stop.extra.get(FEED_KEY)
    return id if isinstance(id, str) else None


def city_stop_ids(city: City) -> list[str]:
    """The busiest first."""
    ids = city.extra.get(FEED_KEY)
    return [id for id in ids if isinstance(id, str)] if isinstance(ids, list) else []
