"""The figures by which scenarios are compared."""

from collections.abc import Callable
from dataclasses import dataclass

from relay_planner.checking.report import Report
from relay_planner.language import format_number, marked, tr
from relay_planner.planning.scenarios.scenario import Outcome
from relay_planner.reporting.summary import format_cost
from relay_planner.solver.result import Result
from relay_planner.values.clock import format_duration

OF_ROTATIONS = marked(
    "These are rotations. The drivers are the head count, those who end at home are an average day's, "
    "and the other figures are one week's."
)


@dataclass(frozen=True, slots=True)
class Measure:
    name: str
    of: Callable[[Report], float]
    show: Callable[[float], str] = format_number

    @property
    def title(self) -> str:
        return tr(self.name)

    def at(self, outcome: Outcome) -> float:
        if isinstance(outcome, Result):
            return self.of(outcome.report)
        if self is DRIVERS:
            return outcome.report.head_count
        days = [self.of(day.report) for day in outcome.report.week.days]
        return round(sum(days) / len(days)) if self is AT_HOME else round(sum(days), 6)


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
