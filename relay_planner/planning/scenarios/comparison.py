"""Scenarios side by side: the one table that the window, the command line and the workbook all show."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from relay_planner.language import tr
from relay_planner.planning.scenarios import savings
from relay_planner.planning.scenarios.contrast import Contrast, contrast, finding
from relay_planner.planning.scenarios.measures import COST, OF_ROTATIONS, Measure
from relay_planner.planning.scenarios.scenario import Outcome, Scenario, Study
from relay_planner.reporting.summary import format_gap, has_bound, signed_cost
from relay_planner.rules.catalogue import RULES
from relay_planner.rules.parameters import Unit
from relay_planner.solver.result import Status


@dataclass(frozen=True, slots=True)
class Row:
    scenario: Scenario
    #: What it is measured against, which may be itself.
    base: Scenario

    @property
    def results(self) -> tuple[Outcome, Outcome] | None:
        """The base's and its own, where there are two to compare."""
        if self.scenario is self.base or not (self.base.outcome and self.scenario.outcome):
            return None
        return self.base.outcome, self.scenario.outcome

    @property
    def contrast(self) -> Contrast | None:
        return contrast(*self.results) if self.results else None

    def value(self, measure: Measure) -> float | None:
        return measure.at(self.scenario.outcome) if self.scenario.outcome else None

    def change(self, measure: Measure) -> float | None:
        """None where there is nothing to compare, as with costs at different coverage."""
        if not self.results or (measure is COST and not contrast(*self.results).comparable):
            return None
        base, own = (measure.at(result) for result in self.results)
        return round(own - base, 6)

    def value_text(self, measure: Measure) -> str:
        value = self.value(measure)
        return "" if value is None else measure.show(value)

    def change_text(self, measure: Measure) -> str:
        change = self.change(measure)
        if measure is COST and (found := self.contrast):
            if change is None:
                return tr("not comparable")
            return (
                signed_cost(change) if found.certain else tr("{change} unproven", change=signed_cost(change))
            )
        return f"{'+' if change > 0 else '−'}{measure.show(abs(change))}" if change else ""

    @property
    def proof(self) -> str:
        """How good its own plan is, in a word or two."""
        result = self.scenario.outcome
        if result is None:
            return tr("Cannot be read") if self.scenario.unreadable else tr("Not solved")
        if result.status is Status.ILLEGAL:
            return tr("Breaks the rules")
        if result.status is Status.OPTIMAL:
            return tr("Proven best")
        if result.gap is not None and has_bound(result) and result.covers_most:
            return tr("Within {gap}", gap=format_gap(result.gap))
        return tr("Not proven")

    @property
    def finding(self) -> str:
        if unreadable := self.scenario.unreadable:
            return tr("It cannot be read ({cause}), and stays in the file as it is.", cause=unreadable.cause)
        return finding(*self.results) if self.results else ""


@dataclass(frozen=True, slots=True)
class Comparison:
    title: str
    rows: tuple[Row, ...]
    conclusions: tuple[str, ...] = ()
    #: The rule that is swept, if one is.
    rule: str | None = None

    @property
    def scenarios(self) -> list[Scenario]:
        return [row.scenario for row in self.rows]

    @property
    def heading(self) -> str:
        """Of the column of names, and of a sweep's axis."""
        if self.rule is None:
            return tr("Scenario")
        rule = RULES[self.rule]
        titles = {
            Unit.MINUTES: tr("{rule} (minutes)", rule=rule.label),
            Unit.COST: tr("{rule} (price of each)", rule=rule.label),
        }
        return titles.get(rule.unit, rule.label)


def compare(scenarios: Sequence[Scenario], study: Study | None = None, base: int = 0) -> Comparison:
    """Against the scenario at `base`, except that the study of savings knows what each is measured by."""
    scenarios = [s if s.title == s.name else replace(s, name=s.title) for s in scenarios]
    weekly = (tr(OF_ROTATIONS),) if scenarios[base].pattern else ()
    if study and not study.rule:
        rows = tuple(Row(scenario, savings.base_of(scenarios, scenario)) for scenario in scenarios)
        return Comparison(study.title, rows, (*savings.conclusions(scenarios), *weekly))
    rows = tuple(Row(scenario, scenarios[base]) for scenario in scenarios)
    return (
        Comparison(study.title, rows, weekly, study.rule)
        if study
        else Comparison(tr("Scenarios"), rows, weekly)
    )
