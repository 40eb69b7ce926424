"""Each uncovered trip once, with its reason and the remedies for it."""

from collections.abc import Sequence
from typing import NamedTuple

from relay_planner.checking.report import Report, UncoveredStretch
from relay_planner.language import marked
from relay_planner.planning.advice.staffing import Remedy
from relay_planner.values.leg import consecutive

NO_REMEDY = marked("No remedy was found. A base, a transfer or a stopping place on its way may help.")


class Offer(NamedTuple):
    stretch: UncoveredStretch
    #: The cheapest first. Any one of them covers the stretch.
    remedies: tuple[Remedy, ...]


def offers_for(report: Report, remedies: Sequence[Remedy]) -> list[Offer]:
    """By departure. A trip is listed in parts only where its parts have different remedies."""
    items = {item.leg: item for item in report.uncovered}
    helped = {leg for remedy in remedies for leg in remedy.legs}
    groups = [(remedy.legs, (remedy, *remedy.alternatives)) for remedy in remedies]
    groups.append((tuple(leg for leg in items if leg not in helped), ()))
    offers = [
        Offer(UncoveredStretch.of([items[leg] for leg in run]), choice)
        for legs, choice in groups
        for run in consecutive(legs)
    ]
    return sorted(offers, key=lambda offer: offer.stretch.legs[0].departure)
