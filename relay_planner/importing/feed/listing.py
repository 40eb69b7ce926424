"""What a feed has to choose from."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import date
from pathlib import Path
from typing import Protocol, TypeVar

from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.importing.feed.remarks import listed
from relay_planner.language import marked, tr
from relay_planner.values.faults import InputError, closest, fold

_MOST_NAMED = 40
#: For a text that matches none, and several.
_AGENCY = marked("no agency with trips matches “{text}”"), marked("more than one agency matches “{text}”")
_ROUTE = marked("no route with trips matches “{text}”"), marked("more than one route matches “{text}”")


class Calendar(Protocol):
    """Knows the dates of each service, which is a set of dates that trips share."""

    def runs(self, service: str, day: date) -> bool: ...

    def trips_by_date(self, trips: Mapping[str, int]) -> dict[date, int]:
        """Given each service's number of trips: the dates that have any, in order."""


@dataclass(frozen=True, slots=True)
class Agency:
    id: str
    name: str


@dataclass(frozen=True, slots=True)
class Route:
    id: str
    name: str
    #: The agency's id.
    agency: str
    description: str = ""
    is_bus: bool = True


_Named = TypeVar("_Named", Agency, Route)


@dataclass(frozen=True, slots=True)
class FeedListing:
    """Only agencies and routes that have trips. Its methods do not read the file again."""

    source: Path
    agencies: tuple[Agency, ...]
    routes: tuple[Route, ...]
    #: Trips by route id and service.
    trips: Mapping[tuple[str, str], int] = field(repr=False)
    calendar: Calendar = field(repr=False)

    def chosen_agencies(self, choices: FeedChoices) -> list[Agency]:
        return self._chosen(_AGENCY, choices.agencies, self.agencies)

    def chosen_routes(self, choices: FeedChoices) -> list[Route]:
        """The chosen agencies' routes, or those of them that are chosen."""
        agencies = {agency.id for agency in self.chosen_agencies(choices)}
        return self._chosen(_ROUTE, choices.routes, [r for r in self.routes if r.agency in agencies])

    def trips_by_service(self, choices: FeedChoices) -> Counter[str]:
        routes = {route.id for route in self.chosen_routes(choices)}
        counts: Counter[str] = Counter()
        for (route, service), trips in self.trips.items():
            if route in routes:
                counts[service] += trips
        return counts

    def dates(self, choices: FeedChoices) -> dict[date, int]:
        """The dates on which the chosen agencies and routes run, in order, each with its number of trips."""
        return self.calendar.trips_by_date(self.trips_by_service(choices))

    def _chosen(self, kind: tuple[str, str], texts: Sequence[str], options: Sequence[_Named]) -> list[_Named]:
        if not texts:
            return list(options)
        by_id = {option.id: option for option in options}
        chosen: dict[_Named, None] = {}
        for text in texts:
            found = [by_id[text]] if text in by_id else _matches(text, options)
            if not found:
                match = closest(text, (option.name for option in options), cutoff=0.7)
                hint = (
                    tr("did you mean “{match}”?", match=match)
                    if match
                    else tr("choose from: {names}", names=named(options))
                )
                raise InputError(f"{tr(kind[0], text=text)}; {hint}", self.source)
            if len({fold(option.name) for option in found}) > 1:
                hint = tr("choose from: {names}", names=named(found))
                raise InputError(f"{tr(kind[1], text=text)}; {hint}", self.source)
            chosen.update(dict.fromkeys(found))
        return list(chosen)


def named(options: Sequence[Agency] | Sequence[Route]) -> str:
    return listed((o.name if o.id in ("", o.name) else f"{o.name} ({o.id})" for o in options), _MOST_NAMED)


def _matches(text: str, options: Sequence[_Named]) -> list[_Named]:
    """The closest kind of match that there is: the id or the whole name, whole words, or any part."""
    if not (wanted := fold(text)):
        return []
    # A letter that the publisher's encoding lost matches any.
    part = "".join(f"[{re.escape(letter)}\ufffd]" for letter in wanted)
    if found := [o for o in options if re.fullmatch(part, fold(o.name)) or _bare(o.id) == _bare(text) != ""]:
        return found
    for pattern in (rf"(?<!\w){part}(?!\w)", part):
        hits = ((o, re.search(pattern, fold(f"{o.name} {getattr(o, 'description', '')}"))) for o in options)
        if found := [option for option, hit in hits if hit and hit[0].strip("\ufffd")]:
            return found
    return []


def _bare(id: str) -> str:
    """A tax number is typed with its punctuation or without."""
    return re.sub(r"[./-]", "", fold(id))
