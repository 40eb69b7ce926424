"""What relays and rides save, against the same day without them."""

from collections.abc import Sequence
from dataclasses import replace

from relay_planner.planning.scenarios.contrast import Standing, contrast
from relay_planner.planning.scenarios.scenario import Scenario, Study, vary
from relay_planner.solver.result import COST_TOLERANCE, Result
from relay_planner.summary import count, format_cost

SAVINGS = "What relays and rides save"


def savings_study(base: Scenario, name: str = SAVINGS) -> tuple[Scenario, ...]:
    """The day as it is, without rides, without relays, and with neither.

    None has pins, since a pinned relay or ride could not be kept in all four.
    """
    both = replace(base.staffed, pins=())
    no_rides = replace(both.rules, max_riders=0)
    closed = tuple(replace(city, relay=False) for city in both.cities)
    variants = {
        "With relays and rides": both,
        "No rides": replace(both, rules=no_rides),
        "No relay cities": replace(both, cities=closed),
        "Neither": replace(both, rules=no_rides, cities=closed),
    }
    return tuple(replace(vary(base, *variant), study=Study(name)) for variant in variants.items())


def _ends(study: Sequence[Scenario], *, sizes_crew: bool) -> tuple[Scenario | None, Scenario | None]:
    """The day with both and the day with neither. Neither is known if one of the study could not be read."""
    found = [scenario for scenario in study if scenario.sizes_crew == sizes_crew]
    if len(found) != (2 if sizes_crew else 4):
        return None, None
    return found[0], found[-1]


def follow_ups(study: Sequence[Scenario]) -> tuple[Scenario, ...]:
    """Where the present drivers cannot cover the day with neither, both ends again with drivers added.

    Both, because new drivers in the right cities would also make the day with relays cheaper.
    """
    both, neither = _ends(study, sizes_crew=False)
    if not (both and neither and neither.result and neither.result.report.uncovered):
        return ()
    if any(scenario.sizes_crew for scenario in study):
        return ()
    names = ("With both, drivers added", "Neither, drivers added")
    return tuple(
        replace(scenario, name=name, result=None, sizes_crew=True)
        for scenario, name in zip((both, neither), names, strict=True)
    )


def base_of(study: Sequence[Scenario], scenario: Scenario) -> Scenario:
    """The day with both, and with the same freedom to add drivers."""
    return next(other for other in study if other.sizes_crew == scenario.sizes_crew)


def conclusions(study: Sequence[Scenario]) -> list[str]:
    said = []
    for sizes_crew in (False, True):
        both, neither = _ends(study, sizes_crew=sizes_crew)
        if both and neither and both.result and neither.result:
            said.append(_conclusion(both.result, neither.result, sizes_crew))
    return said


def _conclusion(both: Result, neither: Result, sizes_crew: bool) -> str:
    found = contrast(both, neither)
    if found.standing is Standing.ILLEGAL:
        return "The plan with relays and rides breaks the rules. Solve it to see what they save."
    if found.uncovered < 0:
        return "The solve with relays and rides ended too soon to compare. Solve it again."
    if found.uncovered:
        return _of_coverage(both, neither, sizes_crew)
    crew = "With drivers added wherever they help" if sizes_crew else "With the present drivers"
    amount = format_cost(found.cost)
    share = f"{found.cost / neither.cost:.1%}" if neither.cost else ""
    if found.standing is Standing.EXACT and found.cost <= COST_TOLERANCE:
        return f"{crew}, relays and rides save nothing on this day. That is proven."
    if found.standing is Standing.EXACT:
        saving = f"{crew}, relays and rides save {amount} ({share}). That is proven."
    elif found.proven and found.proven[0] > COST_TOLERANCE:
        least, most = map(format_cost, found.proven)
        saving = (
            f"{crew}, relays and rides save {amount} ({share}) in these plans. "
            f"Between the best plans, the saving is proven to be from {least} to {most}."
        )
    else:
        saving = (
            f"{crew}, no saving from relays and rides is proven yet. Solve with more effort to settle it."
        )
    if left := len(both.report.uncovered):
        saving += f" Each plan leaves {count(left, 'leg')} uncovered."
    return (
        f"{saving} Drivers: {both.report.totals.drivers:,} against {neither.report.totals.drivers:,}. "
        f"Overnights: {len(both.report.overnights):,} against {len(neither.report.overnights):,}."
    )


def _of_coverage(both: Result, neither: Result, sizes_crew: bool) -> str:
    legs, others = count(len(neither.report.uncovered), "leg"), f"{len(both.report.uncovered):,}"
    if not neither.covers_most and sizes_crew:
        said = f"Even with drivers added, the plan found without them leaves {legs} uncovered"
    elif not neither.covers_most:
        said = f"Without relays and rides, the plan found for the present drivers leaves {legs} uncovered"
    elif sizes_crew:
        said = f"However many drivers are added, a day without them leaves {legs} uncovered"
    else:
        said = f"Without relays and rides, the present drivers must leave {legs} uncovered"
    return f"{said}, against {others} with them."
