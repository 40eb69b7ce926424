"""Turns a trip's calls into stops with a leg of at least a minute between each two."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate, pairwise
from typing import NamedTuple

from relay_planner.importing.feed.choices import FeedChoices
from relay_planner.importing.feed.remarks import Remarks
from relay_planner.importing.gtfs.calls import Call
from relay_planner.importing.gtfs.stops import Site
from relay_planner.importing.gtfs.times import to_minutes
from relay_planner.language import tr, tr_count
from relay_planner.model.travel import distance_km


class Visit(NamedTuple):
    """Times are minutes on the feed's clock."""

    stop: str
    arrive: int
    depart: int


class Thinner:
    """A trip's first departure and last arrival never change."""

    def __init__(
        self,
        calls: Mapping[str, list[Call]],
        sites: Mapping[str, Site],
        choices: FeedChoices,
        remarks: Remarks,
    ) -> None:
        self._sites, self._remarks = sites, remarks
        self._interpolate, self._shortest = choices.interpolate, max(1, choices.shortest_leg)
        ends = (call.stop for trip in calls.values() for call in trip[:1] + trip[-1:])
        self._termini = {sites[stop].city for stop in ends if stop}

    def visits(self, trip: str, calls: Sequence[Call]) -> list[Visit]:
        """Empty for a trip that cannot be planned."""
        visits = list(self._timed(trip, calls))
        if len(visits) < 2:
            self._remarks.add(tr("trips with fewer than two timed stops were left out"), f"“{trip}”")
            return []
        if visits[-1].arrive == visits[0].depart:
            self._remarks.add(tr("trips that last under a minute were left out"), f"“{trip}”")
            return []
        first, *middle, last = self._joined(visits)
        kept = [first]
        for visit in middle:
            if not self._clash(kept[-1], visit):
                kept.append(visit)
            elif (
                len(kept) > 1
                and self._worth(visit) > self._worth(kept[-1])
                and not self._clash(kept[-2], visit)
            ):
                self._pass_over(trip, kept[-1], visit)
                kept[-1] = visit
            else:
                self._pass_over(trip, visit, kept[-1])
        while len(kept) > 1 and self._clash(kept[-1], last):
            self._pass_over(trip, kept.pop(), last)
        return [*kept, last]

    def _timed(self, trip: str, calls: Sequence[Call]) -> Iterator[Visit]:
        timed = [index for index, call in enumerate(calls) if call.times]
        estimates: dict[int, int] = {}
        if self._interpolate:
            for start, end in pairwise(timed):
                estimates.update(enumerate(self._between(calls[start : end + 1]), start + 1))
        for index, call in enumerate(calls):
            if call.times:
                if call.times[0] % 60 or call.times[1] % 60:
                    self._remarks.say(tr("times with seconds were rounded to the nearest minute"))
                yield Visit(call.stop, to_minutes(call.times[0]), to_minutes(call.times[1]))
                continue
            where = tr("trip “{trip}” in stop_times.txt, row {row}", trip=trip, row=call.row)
            if call.stop and index in estimates:
                self._remarks.add(tr("stops with no times were given times in proportion to distance"), where)
                yield Visit(call.stop, estimates[index], estimates[index])
            elif timed and timed[0] < index < timed[-1]:
                self._remarks.add(tr("stops with no times were passed over"), where)
            else:
                self._remarks.add(tr("trips were cut short, because a stop at their end has no times"), where)

    def _between(self, calls: Sequence[Call]) -> list[int]:
        """Times for all but the first and the last call: evenly spaced, where coordinates are missing."""
        places = [self._sites[call.stop].place if call.stop else None for call in calls]
        lengths = [distance_km(a, b) if a and b else None for a, b in pairwise(places)]
        known = [km for km in lengths if km is not None]
        if len(known) < len(lengths) or not any(known):
            known = [1.0] * len(lengths)
        *along, whole = accumulate(known)
        start, end = calls[0].times[1], calls[-1].times[0]
        return [to_minutes(start + (end - start) * km / whole) for km in along]

    def _joined(self, visits: list[Visit]) -> list[Visit]:
        """Feeds write a layover as two calls at one station. Between the trip's ends, they are one stop."""
        joined = visits[:1]
        for visit in visits[1:-1]:
            if len(joined) > 1 and self._sites[visit.stop].station == self._sites[joined[-1].stop].station:
                self._remarks.say(tr("two calls in a row at one station were read as one stop with a wait"))
                joined[-1] = joined[-1]._replace(depart=visit.depart)
            else:
                joined.append(visit)
        return [*joined, visits[-1]]

    def _clash(self, before: Visit, after: Visit) -> bool:
        # Only one call in a city is kept: joining them would count the drive across town as a pause.
        return after.arrive - before.depart < self._shortest or self._city(before) == self._city(after)

    def _city(self, visit: Visit) -> str:
        return self._sites[visit.stop].city

    def _worth(self, visit: Visit) -> tuple[bool, int]:
        """Drivers change where other trips end, and rest where the coach waits."""
        return self._city(visit) in self._termini, visit.depart - visit.arrive

    def _pass_over(self, trip: str, visit: Visit, kept: Visit) -> None:
        if self._city(visit) == self._city(kept):
            what = tr("where a trip calls twice in a row in one city, one call was passed over")
        else:
            what = tr_count(
                "stops were passed over so that no leg is under a minute",
                "stops were passed over so that no leg is under {count} minutes",
                self._shortest,
            )
        self._remarks.add(
            what, tr("{name} on trip “{trip}”", name=self._sites[visit.stop].place.name, trip=trip)
        )
