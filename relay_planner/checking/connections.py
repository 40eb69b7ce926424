"""The relays and rides in a plan, with the time to spare at each."""

from collections.abc import Mapping, Sequence

from relay_planner.checking.report import Crew, Relay, Ride
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.connections import spare_minutes
from relay_planner.rules.duty import ResolvedDuty
from relay_planner.values.leg import LegKey
from relay_planner.values.plan import Role


def find_relays(
    rules: Rules, duties: Sequence[ResolvedDuty], crews: Mapping[LegKey, Crew], delays: Mapping[LegKey, int]
) -> list[Relay]:
    relays = []
    for driver, steps, _ in duties:
        for step in steps:
            inbound = crews.get((step.leg.trip, step.leg.index - 1))
            # The two drivers of one crew swap the wheel with no relay.
            if (
                step.role is Role.DRIVE
                and inbound
                and inbound.driver
                and driver.id not in (inbound.driver, inbound.second)
            ):
                departure, spare = crews[step.leg.key].departure, spare_minutes(rules, step, delays)
                relays.append(Relay(step.leg, inbound.driver, driver.id, inbound.arrival, departure, spare))
    return sorted(relays, key=lambda relay: relay.departure)


def find_rides(rules: Rules, duties: Sequence[ResolvedDuty], delays: Mapping[LegKey, int]) -> list[Ride]:
    rides = []
    for driver, steps, _ in duties:
        runs: list[list[int]] = []
        for index, step in enumerate(steps):
            if step.role is Role.RIDE:
                if step.is_stay and steps[index - 1].role is Role.RIDE:
                    runs[-1].append(index)
                else:
                    runs.append([index])
        for run in runs:
            legs = tuple(steps[index].leg for index in run)
            onward = spare_minutes(rules, steps[run[-1] + 1], delays) if run[-1] + 1 < len(steps) else None
            departure, arrival = (
                legs[0].departure + delays[legs[0].key],
                legs[-1].arrival + delays[legs[-1].key],
            )
            spare = spare_minutes(rules, steps[run[0]], delays)
            rides.append(Ride(driver.id, legs, departure, arrival, spare, onward))
    return sorted(rides, key=lambda ride: ride.departure)
