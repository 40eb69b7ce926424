"""What relays and rides save, against the same day without them."""

from collections.abc import Sequence
from dataclasses import replace

from relay_planner.language import format_number, tr, tr_count
from relay_planner.planning.scenarios.contrast import Certainty, contrast
from relay_planner.planning.scenarios.measures import DRIVERS, OVERNIGHTS
from relay_planner.planning.scenarios.names import SAVINGS, STAFFED_VARIANTS, VARIANTS
from relay_planner.planning.scenarios.scenario import Outcome, Scenario, Study, vary
from relay_planner.reporting.summary import format_cost
from relay_planner.solver.result import COST_TOLERANCE


def savings_study(base: Scenario, name: str = "") -> tuple[Scenario, ...]:
    """The day as it is, without rides, without relays, and with neither.

    None has pins, since a pinned relay or ride could not be kept in all four.
    """
    both = replace(base.staffed, pins=())
    no_rides = replace(both.rules, max_riders=0)
    closed = tuple(replace(city, relay=False) for city in both.cities)
    problems = (
        both,
        replace(both, rules=no_rides),
        replace(both, cities=closed),
        replace(both, rules=no_rides, cities=closed),
    )
    study = Study(name or tr(SAVINGS))
    return tuple(
        replace(vary(base, tr(variant), problem), study=study)
        for variant, problem in zip(VARIANTS, problems, strict=True)
    )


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
    return tuple(
        replace(scenario, name=tr(name), result=None, sizes_crew=True)
        for scenario, name in zip((both, neither), STAFFED_VARIANTS, strict=True)
    )


def base_of(study: Sequence[Scenario], scenario: Scenario) -> Scenario:
    """The day with both, and with the same freedom to add drivers."""
    return next(other for other in study if other.sizes_crew == scenario.sizes_crew)


def conclusions(study: Sequence[Scenario]) -> list[str]:
    said = []
    for sizes_crew in (False, True):
        both, neither = _ends(study, sizes_crew=sizes_crew)
        if both and neither and both.outcome and neither.outcome:
            said.append(_conclusion(both.outcome, neither.outcome, sizes_crew or bool(both.pattern)))
    return said


def _conclusion(both: Outcome, neither: Outcome, sizes_crew: bool) -> str:
    found = contrast(both, neither)
    if found.certainty is Certainty.ILLEGAL:
        return tr("The plan with relays and rides breaks the rules. Solve it to see what they save.")
    if found.uncovered < 0:
        return tr("The solve with relays and rides ended too soon to compare. Solve it again.")
    if found.uncovered:
        return _of_coverage(both, neither, sizes_crew)
    crew = tr("With drivers added wherever they help") if sizes_crew else tr("With the present drivers")
    amount = format_cost(found.cost)
    share = format_number(found.cost / neither.cost, ".1%") if neither.cost else ""
    if found.certainty is Certainty.EXACT and found.cost <= COST_TOLERANCE:
        return tr("{crew}, relays and rides save nothing on this day. That is proven.", crew=crew)
    if found.certainty is Certainty.EXACT:
        saving = tr(
            "{crew}, relays and rides save {amount} ({share}). That is proven.",
            crew=crew,
            amount=amount,
            share=share,
        )
    elif found.proven and found.proven[0] > COST_TOLERANCE:
        least, most = map(format_cost, found.proven)
        saving = tr(
            "{crew}, relays and rides save {amount} ({share}) in these plans. Between the best "
            "plans, the saving is proven to be from {least} to {most}.",
            crew=crew,
            amount=amount,
            share=share,
            least=least,
            most=most,
        )
    else:
        saving = tr(
            "{crew}, no saving from relays and rides is proven yet. Solve with more effort to settle it.",
            crew=crew,
        )
    if left := len(both.report.uncovered):
        saving += " " + tr_count(
            "Each plan leaves {count:,} leg uncovered.", "Each plan leaves {count:,} legs uncovered.", left
        )
    return f"{saving} " + (
        tr(
            "Drivers: {drivers:,} against {other_drivers:,}. Overnights: {nights:,} against "
            "{other_nights:,}.",
            drivers=int(DRIVERS.at(both)),
            other_drivers=int(DRIVERS.at(neither)),
            nights=int(OVERNIGHTS.at(both)),
            other_nights=int(OVERNIGHTS.at(neither)),
        )
    )


def _of_coverage(both: Outcome, neither: Outcome, sizes_crew: bool) -> str:
    legs = tr_count("{count:,} leg", "{count:,} legs", len(neither.report.uncovered))
    others = len(both.report.uncovered)
    if not neither.covers_most and sizes_crew:
        return tr(
            "Even with drivers added, the plan found without them leaves {legs} uncovered, "
            "against {others:,} with them.",
            legs=legs,
            others=others,
        )
    if not neither.covers_most:
        return tr(
            "Without relays and rides, the plan found for the present drivers leaves {legs} "
            "uncovered, against {others:,} with them.",
            legs=legs,
            others=others,
        )
    if sizes_crew:
        return tr(
            "However many drivers are added, a day without them leaves {legs} uncovered, against "
            "{others:,} with them.",
            legs=legs,
            others=others,
        )
    return tr(
        "Without relays and rides, the present drivers must leave {legs} uncovered, against "
        "{others:,} with them.",
        legs=legs,
        others=others,
    )
