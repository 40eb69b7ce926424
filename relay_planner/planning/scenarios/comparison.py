"""Scenarios side by side: the one table that the window, the command line and the workbook all show."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from relay_planner.checking.report import Report
from relay_planner.model.clock import format_duration
from relay_planner.model.rules import RULES, Unit
from relay_planner.planning.scenarios import savings
from relay_planner.planning.scenarios.contrast import Contrast, contrast, finding, signed_cost
from relay_planner.planning.scenarios.scenario import Scenario, Study
from relay_planner.solver.result import Result, Status
from relay_planner.summary import format_cost, format_gap, has_bound


@dataclass(frozen=True, slots=True)
class Measure:
    title: str
    of: Callable[[Report], float]
    show: Callable[[float], str] = "{:,}".format


UNCOVERED = Measure("Uncovered legs", lambda report: len(report.uncovered))
DRIVERS = Measure("Drivers", lambda report: report.totals.drivers)
AT_HOME = Measure("End at home", lambda report: report.totals.end_at_home)
OVERNIGHTS = Measure("Overnights", lambda report: len(report.overnights))
OVERTIME = Measure("Overtime", lambda report: report.totals.overtime, lambda n: format_duration(int(n)))
RIDES = Measure("Rides", lambda report: len(report.rides))
RELAYS = Measure("Relays", lambda report: len(report.relays))
HOLDS = Measure("Holds", lambda report: len(report.holds))
COST = Measure("Cost", lambda report: report.cost, format_cost)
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
                return "not comparable"
            return signed_cost(change) if found.certain else f"{signed_cost(change)} unproven"
        return f"{'+' if change > 0 else '−'}{measure.show(abs(change))}" if change else ""

    @property
    def proof(self) -> str:
        """How good its own plan is, in a word or two."""
        result = self.scenario.result
        if result is None:
            return "Cannot be read" if self.scenario.unreadable else "Not solved"
        if result.status is Status.ILLEGAL:
            return "Breaks the rules"
        if result.status is Status.OPTIMAL:
            return "Proven best"
        if result.gap is not None and has_bound(result) and result.covers_most:
            return f"Within {format_gap(result.gap)}"
        return "Not proven"

    @property
    def finding(self) -> str:
        if unreadable := self.scenario.unreadable:
            return f"It cannot be read ({unreadable.cause}), and stays in the file as it is."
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
            return "Scenario"
        rule = RULES[self.rule]
        titles = {Unit.MINUTES: f"{rule.label} (minutes)", Unit.COST: f"{rule.label} (price of each)"}
        return titles.get(rule.unit, rule.label)


def compare(scenarios: Sequence[Scenario], study: Study | None = None, base: int = 0) -> Comparison:
    """Against the scenario at `base`, except that the study of savings knows what each is measured by."""
    if study and not study.rule:
        rows = tuple(Row(scenario, savings.base_of(scenarios, scenario)) for scenario in scenarios)
        return Comparison(study.name, rows, tuple(savings.conclusions(scenarios)))
    rows = tuple(Row(scenario, scenarios[base]) for scenario in scenarios)
    return Comparison(study.name, rows, rule=study.rule) if study else Comparison("Scenarios", rows)
