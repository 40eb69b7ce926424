"""The plan's relays, rides and holds in one sortable table, with the tight connections flagged."""

import math
import re
from collections.abc import Iterator
from functools import cache

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from relay_planner.checking.report import TIGHT_MINUTES, Report
from relay_planner.model.clock import format_clock
from relay_planner.model.faults import fold
from relay_planner.model.legs import Leg
from relay_planner.solver.result import Result
from relay_planner.summary import count
from relay_planner.ui.panels.plan_table import Line, PlanTable
from relay_planner.ui.selection import Selection

_TITLES = ("Time", "What", "Trip", "Where", "Who", "Time to spare")


def _natural(text: str) -> tuple[str | int, ...]:
    """Sorts trip 9 before trip 10, and ignores case and accents."""
    parts = re.split(r"([0-9]{1,18})", text.lower() if text.isascii() else fold(text))
    return tuple(int(part) if index % 2 else part for index, part in enumerate(parts))


def _spare_text(minutes: int) -> str:
    if minutes < 0:
        return f"{-minutes} min late"
    return f"{minutes} min" if minutes < 60 else f"{minutes // 60} h {minutes % 60:02}"


def _lines(report: Report) -> Iterator[Line]:
    names = {timeline.driver.id: timeline.driver.label for timeline in report.timelines}
    key = cache(_natural)

    def line(
        time: int,
        what: str,
        legs: tuple[Leg, ...],
        where: str,
        who: str,
        drivers: tuple[str, str | None],
        spares: dict[str, int | None],
        tight: bool,
    ) -> Line:
        trip = legs[0].trip
        known = {words: minutes for words, minutes in spares.items() if minutes is not None}
        spare = ", ".join(_spare_text(minutes) + words for words, minutes in known.items())
        return Line(
            cells=(format_clock(time), what, trip, where, who, f"Tight: {spare}" if tight else spare),
            keys=(time, what, key(trip), key(where), key(who), min(known.values(), default=math.inf)),
            trip=trip,
            driver=drivers[0],
            partner=drivers[1],
            legs=tuple(leg.index for leg in legs),
            flagged=tight,
        )

    for relay in report.relays:
        who, drivers = (
            f"Driver {names[relay.giver]} hands to {names[relay.taker]}",
            (relay.taker, relay.giver),
        )
        yield line(
            relay.departure, "Relay", (relay.leg,), relay.city, who, drivers, {"": relay.spare}, relay.tight
        )
    for ride in report.rides:
        first, last = ride.legs[0], ride.legs[-1]
        driver = report.crews[first.key].driver
        who = f"Driver {names[ride.driver]} rides" + (f" with {names[driver]}" if driver is not None else "")
        spares = {" to board": ride.spare, f" in {last.destination}": ride.onward_spare}
        where = f"{first.origin} → {last.destination}"
        yield line(ride.departure, "Ride", ride.legs, where, who, (ride.driver, driver), spares, ride.tight)
    for hold in report.holds:
        crew = report.crews[hold.leg.key]
        who, late = f"Waits for driver {names[hold.driver]}", -hold.minutes
        yield line(
            crew.departure,
            "Hold",
            (hold.leg,),
            hold.leg.origin,
            who,
            (hold.driver, crew.driver),
            {"": late},
            True,
        )


class ConnectionsPanel(QWidget):
    def __init__(self, selection: Selection, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._report: Report | None = None
        self.summary = QLabel()
        self.only_tight = QCheckBox("Only tight connections")
        self.only_tight.setToolTip(f"Those with less than {TIGHT_MINUTES} minutes to spare")
        self.only_tight.toggled.connect(self._refresh)
        self.table = PlanTable(_TITLES, selection, light_up=True)
        self.table.setAccessibleName("Relays, rides and holds")
        self.table.setSortingEnabled(True)
        self.table.sortByColumn(0, Qt.SortOrder.AscendingOrder)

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
