"""A plan keeps the legs and duties that are pinned to drivers."""

from collections.abc import Iterable, Iterator, Mapping

from relay_planner.language import marked, tr
from relay_planner.rules.rule import Rule
from relay_planner.rules.violations import Breach, Violation, describe
from relay_planner.values.leg import Leg, LegKey
from relay_planner.values.plan import Pin, Plan, Role

_PINNED = {
    Role.DRIVE: marked("Driver {driver} is pinned to drive {leg}."),
    Role.RIDE: marked("Driver {driver} is pinned to ride {leg}."),
    Role.SECOND: marked("Driver {driver} is pinned as the second driver of {leg}."),
}


def broken_pins(pins: Iterable[Pin], plan: Plan, legs: Mapping[LegKey, Leg]) -> Iterator[Violation]:
    duties = {duty.driver: duty.legs for duty in plan.duties if duty.legs}
    for pin in pins:
        duty = duties.get(pin.driver, ())
        if missing := next((item for item in pin.legs if item not in duty), None):
            leg = legs.get((missing.trip, missing.leg))
            what = (
                describe(leg)
                if leg
                else tr("leg {leg} of trip {trip}, which does not run", leg=missing.leg, trip=missing.trip)
            )
            message = tr(_PINNED[missing.role], driver=pin.driver, leg=what)
            yield Violation(Breach.PIN, message, pin.driver, missing.trip, missing.leg)
        elif pin.whole and duty != pin.legs:
            text = (
                marked("Driver {driver} has another duty than the one pinned.")
                if pin.legs
                else marked("Driver {driver} is pinned to have no duty.")
            )
            yield Violation(Breach.PIN, tr(text, driver=pin.driver), pin.driver)


RULE = Rule[object](hindrances={Breach.PIN: marked("{drivers} pinned")})
