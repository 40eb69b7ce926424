"""Says why a leg has no driver: what no plan could get round, or else how the drivers stand in this one."""

from collections import Counter
from collections.abc import Mapping, Sequence
from itertools import groupby

from relay_planner.checking.insertion import Candidate, Insertions, breaches_alone
from relay_planner.checking.reach import latest_starts
from relay_planner.checking.report import Crew, Timeline, Uncovered
from relay_planner.language import marked, tr, tr_count
from relay_planner.model.conditions import Conditions
from relay_planner.rules.breaks import needs_breaks, rest_of_break
from relay_planner.rules.catalogue import CATALOGUE, Rules
from relay_planner.rules.relay_cities import stretches_of
from relay_planner.rules.skills import is_skilled
from relay_planner.rules.violations import Breach, Cause, Reason
from relay_planner.rules.work import too_far
from relay_planner.values.clock import format_clock, format_duration
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Role

_HINDRANCES = {breach: text for rule in CATALOGUE for breach, text in rule.hindrances.items()}
_LIMITS = {breach: limit for rule in CATALOGUE for breach, limit in rule.limits.items()}
_ALONE = {breach: text for rule in CATALOGUE for breach, text in rule.too_much_for_one.items()}


def explain_uncovered(
    conditions: Conditions, crews: Mapping[LegKey, Crew], timelines: Sequence[Timeline]
) -> list[Uncovered]:
    trips = [list(trip) for _, trip in groupby(crews.values(), lambda crew: crew.leg.trip)]
    if not (trips := [trip for trip in trips if any(crew.is_uncovered for crew in trip)]):
        return []
    explainer = _Explainer(conditions, crews, timelines)
    return [item for trip in trips for item in explainer.explain(trip)]


def _other() -> Reason:
    return Cause.OTHER, tr("This plan gives it no driver.")


class _Explainer:
    def __init__(
        self, conditions: Conditions, crews: Mapping[LegKey, Crew], timelines: Sequence[Timeline]
    ) -> None:
        problem, self._conditions = conditions.problem, conditions
        self._insertions = Insertions(conditions, crews, timelines)
        self._starts = latest_starts(conditions, [crew.leg for crew in crews.values()])
        self._pins = {
            (i.trip, i.leg): pin.driver for pin in problem.pins for i in pin.legs if i.role is Role.DRIVE
        }
        self._staffed = {driver.start_city for driver in problem.drivers}
        self._contracts = list(dict.fromkeys(driver.contract for driver in problem.drivers)) or [""]

    def explain(self, trip: Sequence[Crew]) -> list[Uncovered]:
        stretches = stretches_of([crew.leg for crew in trip], self._conditions.closed)
        bare = {crew.leg.key for crew in trip if crew.is_uncovered}
        pairs = [(leg, stretch) for stretch in stretches for leg in stretch if leg.key in bare]
        reasons = [self._in_any_plan(leg, stretch) for leg, stretch in pairs]
        shared = None
        if self._conditions.rules.whole_trips and len(bare) == len(trip) and len(stretches) > 1:
            blocking = ((leg, why) for (leg, _), why in zip(pairs, reasons, strict=True) if why)
            leg, why = next(blocking, None) or self._whole_trip(stretches)
            text = marked("The whole trip waits on its leg from {city} at {time}. {reason}")
            told = tr(text, city=leg.origin, time=format_clock(leg.departure), reason=why[1])
            shared = (
                why
                if leg.index == 0 and (why[0].names_place or not any(reasons))
                else (Cause.WHOLE_TRIP, told)
            )
        found = []
        for (leg, stretch), own in zip(pairs, reasons, strict=True):
            cause, reason = own or shared or self._in_this_plan(stretch)
            found.append(Uncovered(leg, reason, cause))
        return found

    def _in_any_plan(self, leg: Leg, stretch: Sequence[Leg]) -> Reason | None:
        """A limit is the reason only if it holds under every contract."""
        drivers, first = self._conditions.problem.drivers, stretch[0]
        each = [self._ruled_out(rules, leg, stretch) for rules in self._conditions.all_rules]
        if all(each):
            return each[0]
        if leg.needs and drivers and not any(is_skilled(driver, leg) for driver in drivers):
            text = marked("No driver has all the skills that it needs: {skills}.")
            return Cause.NO_SKILL, tr(text, skills=", ".join(sorted(leg.needs)))
        if first.key not in self._starts:
            reason = tr(
                "No driver can be in {city} by {time}.", city=first.origin, time=format_clock(first.departure)
            )
            if first.origin in self._staffed:
                reason += " " + tr("Those who start the day there are off, or not available yet.")
            return Cause.UNREACHABLE, reason
        if leg.key in self._pins:
            text = marked("It is pinned to driver {driver}, who does not drive it in this plan.")
            return Cause.PINNED, tr(text, driver=self._pins[leg.key])
        return None

    def _ruled_out(self, rules: Rules, leg: Leg, stretch: Sequence[Leg]) -> Reason | None:
        found = (rule.rules_out(rules, leg, stretch) for rule in CATALOGUE if rule.rules_out)
        start = self._starts.get(stretch[0].key)
        return next(filter(None, found), None) or (None if start is None else too_far(rules, start, stretch))

    def _whole_trip(self, stretches: Sequence[Sequence[Leg]]) -> tuple[Leg, Reason]:
        """The leg at which free drivers, taking the trip in turn, get no further."""
        insertions = self._insertions
        turns = insertions.relay_crews(stretches)
        done = sum(len(legs) for _, legs in turns)
        used = [candidate.driver.id for crew, _ in turns for candidate in crew]
        if (stuck := next((stretch for stretch in stretches if stretch[0].index == done), None)) is None:
            text = marked("These drivers are free, and could take it between them: {drivers}.")
            why = _free(turns[0][0], stretches[0][0].origin) if len(turns) == 1 else None
            return stretches[0][0], why or (Cause.DRIVER_FREE, tr(text, drivers=", ".join(used)))
        bringing = [
            Candidate(candidate.driver, insertions.with_legs(candidate, legs, seat))
            for crew, legs in turns[-1:]
            for seat, candidate in enumerate(crew)
        ]
        return stuck[0], self._why_not(stuck, bringing, used)

    def _in_this_plan(self, stretch: Sequence[Leg]) -> Reason:
        if any(not self._insertions.crews[leg.key].is_uncovered for leg in stretch):
            # Somebody has boarded or left where that is not allowed, and the violation says so.
            return _other()
        crew = self._insertions.crew_for(stretch)
        return _free(crew, stretch[0].origin) if crew else self._why_not(stretch)

    def _why_not(
        self, stretch: Sequence[Leg], bringing: Sequence[Candidate] = (), used: Sequence[str] = ()
    ) -> Reason:
        """`bringing` would bring the coach in, and the `used` would be on its earlier legs."""
        insertions, first, city = self._insertions, stretch[0], stretch[0].origin
        delay = insertions.delays[first.key]
        alone = [breaches_alone(self._conditions, stretch, delay, contract) for contract in self._contracts]
        if all(alone):
            text = next((text for breach, text in _ALONE.items() if breach in alone[0]), None)
            if text is None:
                return _other()
            reason = tr(text, origin=city, destination=stretch[-1].destination)
            if first.crew == 2:
                reason = f"{reason} {tr('So would each of two who take turns.')}"
            return Cause.TOO_MUCH_FOR_ONE, reason
        idle = [Candidate(driver) for driver in insertions.idle[city] if driver.id not in used]
        there = [
            Candidate(t.driver, t.facts.steps) for t in insertions.arrived(first) if t.driver.id not in used
        ]
        if there := [*bringing, *there]:
            text = marked("Nobody who is free in {city} by {time} can take it: {reasons}.")
            reasons = ", ".join(self._hindrances([*there, *idle], stretch))
            reason = tr(text, city=city, time=format_clock(first.departure), reasons=reasons)
            return (Cause.AT_LIMIT, reason + self._cure(there, stretch)) if reasons else _other()
        busy = len(insertions.busy[city]) + len(insertions.idle[city]) - len(idle)
        if idle:
            if not (parts := self._hindrances(idle, stretch)):
                return _other()
            parts[:0] = [tr("{drivers:,} on another duty", drivers=busy)] if busy else []
            text = marked("None of the drivers who start the day in {city} is free: {reasons}.")
            return Cause.UNAVAILABLE, tr(text, city=city, reasons=", ".join(parts))
        if near := [c for c in insertions.candidates(stretch) if c.driver.id not in used]:
            text = marked("Nobody who could come to {city} by a transfer can take it: {reasons}.")
            if parts := self._hindrances(near, stretch):
                return Cause.UNAVAILABLE, tr(text, city=city, reasons=", ".join(parts))
        if not busy:
            text = marked("No driver starts the day in {city}, and this plan sends none for it.")
            return Cause.NOBODY_THERE, tr(text, city=city)
        return Cause.ALL_USED, tr_count(
            "The only driver who starts the day in {city} has another duty.",
            "The {count:,} drivers who start the day in {city} have other duties.",
            busy,
            city=city,
        )

    def _hindrances(self, candidates: Sequence[Candidate], stretch: Sequence[Leg]) -> list[str]:
        """How many are stopped by each rule."""
        counts = Counter[tuple[str, str]]()
        for candidate in candidates:
            broken = self._insertions.breaches(candidate, stretch)
            if stretch[0].crew == 2 and not broken:
                broken = self._insertions.breaches(candidate, stretch, seat=1)
            broken |= {Breach.PIN} if candidate.driver.id in self._insertions.pinned else set()
            if broken & {Breach.MAX_HOLD, Breach.DELAY_SPREADS, Breach.MISSED_CONNECTION}:
                counts[marked("{drivers} too late to change"), ""] += 1
            elif breach := next((breach for breach in _HINDRANCES if breach in broken), None):
                most = (
                    _LIMITS[breach](self._conditions.rules_of(candidate.driver)) if breach in _LIMITS else 0
                )
                counts[_HINDRANCES[breach], format_duration(most or 0)] += 1
            elif stretch[0].crew == 2 and not broken:
                counts[marked("{drivers} with no second driver"), ""] += 1
            else:
                return []
        order = list(_HINDRANCES.values())
        ranked = sorted(counts, key=lambda key: order.index(key[0]) if key[0] in order else len(order))
        return [tr(text, drivers=counts[text, most], most=most) for text, most in ranked]

    def _cure(self, candidates: Sequence[Candidate], stretch: Sequence[Leg]) -> str:
        for candidate in candidates if any(map(needs_breaks, self._conditions.all_rules)) else ():
            if self._insertions.breaches(candidate, stretch) == {Breach.MAX_CONTINUOUS_DRIVING}:
                minutes = rest_of_break(self._conditions.rules_of(candidate.driver))
                text = marked("A stop of {minutes} min there would give driver {driver} his break.")
                return " " + tr(text, minutes=minutes, driver=candidate.driver.id)
        return ""


def _free(crew: Sequence[Candidate], city: str) -> Reason:
    (driver, steps), *second = crew
    if second:
        text = marked("Drivers {driver} and {second} are free, and could take it together.")
        return Cause.DRIVER_FREE, tr(text, driver=driver.id, second=second[0].driver.id)
    place = steps[-1].leg.destination if steps else driver.start_city
    if place != city:
        text = marked("Driver {driver} is free in {city}, and could come for it by a transfer.")
    elif steps:
        text = marked("Driver {driver} ends a duty in {city} and could go on with it.")
    else:
        text = marked("Driver {driver} is in {city} with no duty and could take it.")
    return Cause.DRIVER_FREE, tr(text, driver=driver.id, city=place)
