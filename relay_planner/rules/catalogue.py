"""The list of all the rules, and their parameters as one value."""

from dataclasses import dataclass

from relay_planner.language import tr
from relay_planner.rules import (
    availability,
    breaks,
    connections,
    costs,
    crew,
    daily_driving,
    daily_rest,
    days_off,
    days_running,
    lodging,
    meal,
    night,
    nights_away,
    pauses,
    pins,
    relay_cities,
    route,
    skills,
    span,
    split_duties,
    transfers,
    travel,
    two_drivers,
    weekly_limits,
    weekly_rest,
    whole_trips,
    work,
)
from relay_planner.rules.parameters import RuleInfo, describe_parameters
from relay_planner.rules.rule import Rule
from relay_planner.values.faults import fold, unknown


@dataclass(frozen=True, kw_only=True)
class Rules(
    travel.TravelParameters,
    costs.CostParameters,
    nights_away.NightsAwayParameters,
    weekly_limits.WeeklyLimitParameters,
    weekly_rest.WeeklyRestParameters,
    availability.AvailabilityParameters,
    days_off.DayOffParameters,
    pauses.PauseParameters,
    breaks.BreakParameters,
    daily_driving.DailyDrivingParameters,
    whole_trips.WholeTripParameters,
    crew.CrewParameters,
):
    """Limits in minutes, where None is no limit, and costs in any one currency."""

    @property
    def has_pauses(self) -> bool:
        """Whether a duty can need a break or a meal."""
        return breaks.needs_breaks(self) or meal.has_meals(self)


#: Violations are listed in this order, and the first rule that explains an uncovered leg is the one given.
CATALOGUE: tuple[Rule[Rules], ...] = (
    crew.RULE,
    connections.RULE,
    whole_trips.RULE,
    transfers.RULE,
    route.RULE,
    relay_cities.RULE,
    days_off.RULE,
    pins.RULE,
    skills.RULE,
    daily_rest.RULE,
    availability.RULE,
    daily_driving.RULE,
    breaks.RULE,
    pauses.RULE,
    meal.RULE,
    work.RULE,
    span.RULE,
    split_duties.RULE,
    night.RULE,
    two_drivers.RULE,
    lodging.RULE,
    weekly_rest.RULE,
    weekly_limits.RULE,
    days_running.RULE,
    nights_away.RULE,
    costs.RULE,
    travel.RULE,
)

#: Every parameter by its name, in the order in which editors and files show them.
RULES = {info.name: info for info in describe_parameters(rule.parameters for rule in CATALOGUE)}


def has_effect(rules: Rules, name: str) -> bool:
    """False for the details of a rule that is switched off."""
    switches = RULES[name].detail_of
    return not switches or any(getattr(rules, switch) != RULES[switch].off for switch in switches)


def rule_named(name: str) -> RuleInfo:
    """Raises ValueError, with the closest name, if there is no such rule."""
    if name not in RULES:
        # Files and flags take the key, so someone who gives a label is told which key it has.
        for rule in RULES.values():
            if fold(name) in map(fold, rule.labels):
                raise ValueError(tr("write the rule “{label}” as “{key}”", label=name, key=rule.name))
        raise ValueError(unknown(tr("rule"), name, RULES))
    return RULES[name]


def counts_night(rules: Rules) -> bool:
    """Whether a duty's night bears on its work, its limits or its pay."""
    return has_effect(rules, "night_from")
