"""The plan's relays, rides and holds in one sortable table, with the tight connections flagged."""

import math
from collections.abc import Iterator

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from relay_planner.checking.report import TIGHT_MINUTES, Report
from relay_planner.model.clock import format_clock
from relay_planner.model.legs import Leg
from relay_planner.solver.result import Result
from relay_planner.summary import count
from relay_planner.ui.panels.plan_table import Line, PlanTable
from relay_planner.ui.selection import Selection

_TITLES = ("Time", "What", "Trip", "Where", "Who", "Time to spare")
_TIME, _SPARE = 0, 5


def _spare_text(minutes: int) -> str:
    if minutes < 0:
        return f"{-minutes} min late"
    return f"{minutes} min" if minutes < 60 else f"{minutes // 60} h {minutes % 60:02}"


def _line(
    time: int,
    words: tuple[str, str, str],
    legs: tuple[Leg, ...],
    drivers: tuple[str, str | None],
    spares: dict[str, int | None],
    tight: bool,
) -> Line:
    """`words` say what, where and who. Each of `spares` is keyed by the words that follow it."""
    what, where, who = words
    trip = legs[0].trip
    known = {after: minutes for after, minutes in spares.items() if minutes is not None}
    spare = ", ".join([_spare_text(minutes) + after for after, minutes in known.items()])
    return Line(
        cells=(format_clock(time), what, trip, where, who, f"Tight: {spare}" if tight else spare),
        numbers={_TIME: time, _SPARE: min(known.values(), default=math.inf)},
        trip=trip,
        driver=drivers[0],
        partner=drivers[1],
        legs=tuple([leg.index for leg in legs]),
        flagged=tight,
    )


def _lines(report: Report) -> Iterator[Line]:
    names = {timeline.driver.id: timeline.driver.label for timeline in report.timelines}
    for relay in report.relays:
        words = "Relay", relay.city, f"Driver {names[relay.giver]} hands to {names[relay.taker]}"
        yield _line(
            relay.departure, words, (relay.leg,), (relay.taker, relay.giver), {"": relay.spare}, relay.tight
        )
    for ride in report.rides:
        first, last = ride.legs[0], ride.legs[-1]
        driver = report.crews[first.key].driver
        who = f"Driver {names[ride.driver]} rides" + (f" with {names[driver]}" if driver is not None else "")
        words = "Ride", f"{first.origin} → {last.destination}", who
        spares = {" to board": ride.spare, f" in {last.destination}": ride.onward_spare}
        yield _line(ride.departure, words, ride.legs, (ride.driver, driver), spares, ride.tight)
    for hold in report.holds:
        crew = report.crews[hold.leg.key]
        words = "Hold", hold.leg.origin, f"Waits for driver {names[hold.driver]}"
        yield _line(crew.departure, words, (hold.leg,), (hold.driver, crew.driver), {"": -hold.minutes}, True)


class ConnectionsPanel(QWidget):
    def __init__(self, selection: Selection, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._report: Report | None = None
        self.summary = QLabel()
        self.only_tight = QCheckBox("Only tight connections")
        self.only_tight.setToolTip(f"Those with less than {TIGHT_MINUTES} minutes to spare")
        self.only_tight.toggled.connect(self._refresh)
        self.table = PlanTable(_TITLES, selection, light_up=True, last_share=0.17)
        self.table.setAccessibleName("Relays, rides and holds")
        self.table.setSortingEnabled(True)
        self.table.sortByColumn(_TIME, Qt.SortOrder.AscendingOrder)

        heading = QHBoxLayout()
        heading.setContentsMargins(6, 2, 6, 0)
        heading.addWidget(self.summary, 1)
        heading.addWidget(self.only_tight)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(2)
        layout.addLayout(heading)
        layout.addWidget(self.table)
        self._refresh()

    def set_result(self, result: Result | None) -> None:
        report = result.report if result else None
        if report is not self._report:
            self._report = report
            self._refresh()

    def _refresh(self) -> None:
        report = self._report
        self.only_tight.setEnabled(report is not None)
        if report is None:
            self.summary.clear()
            self.table.set_lines([], "Solve to see who hands over to whom, and who rides.")
            return
        lines = list(_lines(report))
        tight = [line for line in lines if line.flagged]
        kinds = {"relay": report.relays, "ride": report.rides, "hold": report.holds}
        counts = [count(len(items), noun) for noun, items in kinds.items()]
        self.summary.setText(" · ".join([*counts, f"{len(tight):,} tight"]))
        if self.only_tight.isChecked():
            self.table.set_lines(tight, "No connection is tight.")
        else:
            self.table.set_lines(lines, "This plan needs no relays, rides or holds.")
