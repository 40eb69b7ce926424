"""The Gantt chart as a sheet: a row for each driver, and a narrow column for every few minutes."""

from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from relay_planner.checking.report import Activity, Report
from relay_planner.exporting.xlsx_table import ERROR, GROUP
from relay_planner.fileio.xlsx_writing import HEADING, MUTED, RULE, TITLE, WHITE, Book, Sheet, Style
from relay_planner.language import marked, tr, tr_as
from relay_planner.reporting.narrative import DutyStep
from relay_planner.values.clock import format_clock
from relay_planner.values.leg import Leg, consecutive

# More columns make a finer chart, but one that no longer fits a screen or reads on a page.
_MOST_SLOTS, _CHART_WIDTH = 200, 160
_SLOT_MINUTES = (2, 5, 10, 15, 30, 60, 120, 240, 720, 1440)
_NAME_WIDTHS = (18, 17)
_BAR_HEIGHT, _GAP_HEIGHT = 15, 4
_RELAY, _HELD = "◆", "+"

_BAR = Style(size=9, left=WHITE)
# Dark, hatched and pale, so that the three differ in grey print too.
_DRIVE = replace(_BAR, colour=WHITE, fill="2563AB")
_RIDE = replace(_BAR, italic=True, fill="D5F0EB", hatch="7CCBBF")
_SECOND = replace(_BAR, fill="BBD2EE")
_TRANSFER = replace(_BAR, colour=WHITE, fill="7A5AA6")
_WAIT = replace(_BAR, fill="E3E6EB", colour=MUTED)
_BREAK = replace(_BAR, fill="FFF2A8")
_MEAL = replace(_BAR, fill="BFE5A8")
_SIGN = replace(_BAR, fill="AEB7C4")
_UNCOVERED = replace(_BAR, colour=WHITE, fill=ERROR, bold=True)
_OVERTIME = Style(size=9, fill="F08C00")
_LEGEND = (
    (marked("Drive", "legend"), _DRIVE),
    (marked("Ride", "legend"), _RIDE),
    (marked("Wait", "legend"), _WAIT),
    (marked("Break", "legend"), _BREAK),
    (marked("Meal", "legend"), _MEAL),
    (marked("Sign on, off", "legend"), _SIGN),
    (marked("Overtime", "legend"), _OVERTIME),
    (marked("Uncovered", "legend"), _UNCOVERED),
)
#: These join the legend where a duty has them.
_OCCASIONAL = {
    Activity.SECOND: (marked("Second driver"), _SECOND),
    Activity.TRANSFER: (marked("Transfer"), _TRANSFER),
}
_ABOARD = {Activity.DRIVE: _DRIVE, Activity.RIDE: _RIDE, Activity.SECOND: _SECOND}


@dataclass(frozen=True, slots=True)
class _Bar:
    start: int
    end: int
    style: Style
    #: From the fullest to the shortest. The first that fits is shown.
    labels: tuple[str, ...] = ()
    always_shown: bool = False


class _Chart:
    def __init__(self, book: Book, first: int, last: int) -> None:
        self.slot = next(m for m in _SLOT_MINUTES if last - first <= m * _MOST_SLOTS - 120 or m == 1440)
        #: Minutes between two labels of the clock.
        self.tick = 60 if self.slot <= 15 else 6 * self.slot
        self.origin = first // self.tick * self.tick
        self.slots = -((self.origin - last) // self.tick) * self.tick // self.slot
        self.slot_width = min(3.0, _CHART_WIDTH / self.slots)
        self.sheet = Sheet(book, tr_as("sheet", "Timeline"), [*_NAME_WIDTHS, *[self.slot_width] * self.slots])
        self.left = len(_NAME_WIDTHS) + 1

    def add_header(self, activities: Container[Activity]) -> None:
        sheet = self.sheet
        legend = [*_LEGEND, *(entry for activity, entry in _OCCASIONAL.items() if activity in activities)]
        sheet.paragraph(sheet.title, TITLE)
        sheet.add()
        span = max(1, min(self.slots // len(legend), round(15 / self.slot_width)))
        for index, (label, style) in enumerate(legend):
            sheet.put(self.left + index * span, tr(label), replace(style, align="center"), span)
        if rest := self.slots - len(legend) * span:
            # Covers the lines of the hours.
            sheet.put(self.left + self.slots - rest, None, Style(), rest)
        sheet.paragraph(
            tr(
                "Drivers by home city.   {relay} takes the coach over.   {held}10 runs 10 minutes late.   "
                "Overtime is the strip under a duty.   A column is {slot} minutes; {duties} has exact times.",
                relay=_RELAY,
                held=_HELD,
                slot=self.slot,
                duties=tr_as("sheet", "Duties"),
            )
        )
        sheet.add((heading, HEADING) for heading in (tr("Driver"), tr("Overnight in")))
        span = self.tick // self.slot
        for slot in range(0, self.slots, span):
            clock = format_clock(self.origin + slot * self.slot)
            size = 8 if 0.9 * len(clock) <= span * self.slot_width else 7
            sheet.put(self.left + slot, clock, replace(HEADING, size=size, left=WHITE, wrap=False), span)
            sheet.style_column(self.left + slot, Style(left=RULE))
        sheet.end_header(frozen_columns=len(_NAME_WIDTHS))

    def add_group(self, title: str) -> None:
        self.sheet.add()
        self.sheet.put(1, title, replace(GROUP, above="", below=""), len(self.sheet.widths))
        self.sheet.add(height=_GAP_HEIGHT)

    def add_row(self, name: str, night: str, bars: Iterable[_Bar], under: Iterable[_Bar] = ()) -> None:
        # A space keeps a long name from running on under the next heading.
        self.sheet.add(
            [(name, Style(size=9, indent=1)), (night or " ", Style(size=9, colour=MUTED))], _BAR_HEIGHT
        )
        self.draw(bars)
        self.sheet.add(height=_GAP_HEIGHT)
        self.draw(under)

    def draw(self, bars: Iterable[_Bar]) -> None:
        """A leg or a break gets a column however short. Bars never overlap, even in an illegal plan."""
        free = 0
        for bar in bars:
            start = max(free, min(self.slots - 1, round((bar.start - self.origin) / self.slot)))
            end = min(self.slots, max(round((bar.end - self.origin) / self.slot), start + bar.always_shown))
            if end > start:
                room = (end - start) * self.slot_width * 1.15 - 0.5
                label = next((label for label in bar.labels if len(label) <= room), None)
                self.sheet.put(self.left + start, label, bar.style, end - start)
                free = end


def add_timeline(book: Book, report: Report, steps: Mapping[str, Sequence[DutyStep]]) -> None:
    """`steps` are by driver id."""
    uncovered = _stretches([item.leg for item in report.uncovered])
    spans = [(t.start, t.end) for t in report.timelines] + [(bar.start, bar.end) for _, bar in uncovered]
    first, last = min((s for s, _ in spans), default=0), max((e for _, e in spans), default=0)
    chart = _Chart(book, first, max(last, first + 240))
    chart.add_header({step.activity for duty in steps.values() for step in duty})
    sheet, relayed = chart.sheet, {(relay.leg.key, relay.taker) for relay in report.relays}
    breaks = [sheet.row + 1]
    if uncovered:
        chart.add_group(tr_as("sheet", "Uncovered"))
        for trip, stretches in groupby(uncovered, lambda stretch: stretch[0]):
            chart.add_row(tr("Trip {trip}", trip=trip), "", (bar for _, bar in stretches))
            breaks.append(sheet.row + 1)
    by_home = sorted(report.timelines, key=lambda timeline: (timeline.driver.home, timeline.start))
    for home, timelines in groupby(by_home, lambda timeline: timeline.driver.home):
        chart.add_group(home)
        for t in timelines:
            overtime = [_Bar(t.end - t.overtime, t.end, _OVERTIME, always_shown=True)] if t.overtime else []
            bars = _bars(report, t.driver.id, steps[t.driver.id], relayed)
            chart.add_row(t.driver.label, t.end_city if t.overnight else "", bars, overtime)
            breaks.append(sheet.row + 1)
    sheet.keep_together(breaks)


def _labels(name: str, origin: str, destination: str) -> tuple[str, ...]:
    return f"{name}  {origin} → {destination}", f"{name} → {destination}", name


def _stretches(legs: Sequence[Leg]) -> list[tuple[str, _Bar]]:
    """Uncovered legs that follow each other in a trip, as one bar."""
    stretches = []
    for joined in consecutive(legs):
        trip = joined[0].trip
        labels = _labels(trip, joined[0].origin, joined[-1].destination)
        stretches.append(
            (trip, _Bar(joined[0].departure, joined[-1].arrival, _UNCOVERED, labels, always_shown=True))
        )
    return stretches


def _bars(
    report: Report, driver: str, steps: Sequence[DutyStep], relayed: set[tuple[tuple[str, int], str]]
) -> Iterator[_Bar]:
    for step in steps:
        if step.legs:
            mark = _RELAY if (step.legs[0].key, driver) in relayed else ""
            delay = report.crews[step.legs[-1].key].delay
            name = f"{mark}{step.trip}" + (f" {_HELD}{delay}" if delay else "")
            labels = (*_labels(name, step.origin, step.destination), f"{mark}{step.trip}", mark)
            yield _Bar(step.start, step.end, _ABOARD[step.activity], labels, True)
        elif step.moves:
            yield _Bar(step.start, step.end, _TRANSFER, (step.text, f"→ {step.destination}", "→"), True)
        else:
            yield _pause_bar(step)


def _pause_bar(step: DutyStep) -> _Bar:
    if step.activity is not Activity.WAIT:
        return _Bar(step.start, step.end, _SIGN)
    if step.is_break or step.is_meal:
        style = _MEAL if step.is_meal else _BREAK
        return _Bar(step.start, step.end, style, (step.text, step.title, step.title[0]), always_shown=True)
    return _Bar(step.start, step.end, _WAIT, (step.origin,))
