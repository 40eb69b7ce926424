"""Scenarios side by side: the one table that the window, the command line and the workbook all show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

from relay_planner.checking.report import Report
from relay_planner.language import format_number, marked, tr
from relay_planner.planning.scenarios import savings
from relay_planner.planning.scenarios.contrast import Contrast, contrast, finding
from relay_planner.planning.scenarios.scenario import Scenario, Study
from relay_planner.reporting.summary import format_cost, format_gap, has_bound, signed_cost
from relay_planner.rules.catalogue import RULES
from relay_planner.rules.parameters import Unit
from relay_planner.solver.result import Result, Status
from relay_planner.values.clock import format_duration


@dataclass(frozen=True, slots=True)
class Measure:
    name: str
    of: Callable[[Report], float]
    show: Callable[[float], str] = format_number

    @property
    def title(self) -> str:
        return tr(self.name)


UNCOVERED = Measure(marked("Uncovered legs", "measure"), lambda report: len(report.uncovered))
DRIVERS = Measure(marked("Drivers"), lambda report: report.totals.drivers)
AT_HOME = Measure(marked("End at home", "measure"), lambda report: report.totals.end_at_home)
OVERNIGHTS = Measure(marked("Overnights"), lambda report: len(report.overnights))
OVERTIME = Measure(
    marked("Overtime"), lambda report: report.totals.overtime, lambda n: format_duration(int(n))
)
RIDES = Measure(marked("Rides"), lambda report: len(report.rides))
RELAYS = Measure(marked("Relays"), lambda report: len(report.relays))
HOLDS = Measure(marked("Holds"), lambda report: len(report.holds))
COST = Measure(marked("Cost"), lambda report: report.cost, format_cost)
MEASURES = (UNCOVERED, DRIVERS, AT_HOME, OVERNIGHTS, OVERTIME, RIDES, RELAYS, HOLDS, COST)


@dataclass(frozen=True, slots=True)
class Row:
    scenario: Scenario
    #: What it is measured against, which may be itself.
    base: Scenario

    @property
    def results(self) -> tuple[Result, Result] | None:
        """The base's and its own, where there are two to compare."""
        if self.scenario is self.base or not (self.base.result and self.scenario.result):
            return None
        return self.base.result, self.scenario.result

    @property
    def contrast(self) -> Contrast | None:
        return contrast(*self.results) if self.results else None

    def value(self, measure: Measure) -> float | None:
        return measure.of(self.scenario.result.report) if self.scenario.result else None

    def change(self, measure: Measure) -> float | None:
        """None where there is nothing to compare, as with costs at different coverage."""
        if not self.results or (measure is COST and not contrast(*self.results).comparable):
            return None
        base, own = (measure.of(result.report) for result in self.results)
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
        result = self.scenario.result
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
    if study and not study.rule:
        rows = tuple(Row(scenario, savings.base_of(scenarios, scenario)) for scenario in scenarios)
        return Comparison(study.title, rows, tuple(savings.conclusions(scenarios)))
    rows = tuple(Row(scenario, scenarios[base]) for scenario in scenarios)
    return Comparison(study.title, rows, rule=study.rule) if study else Comparison(tr("Scenarios"), rows)
