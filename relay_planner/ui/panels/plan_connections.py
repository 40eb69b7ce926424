"""The plan's relays, rides, transfers and holds in one sortable table, with the tight connections flagged."""

import math
from collections.abc import Callable, Iterator, Sequence
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QCheckBox, QHBoxLayout, QLabel, QVBoxLayout, QWidget

from relay_planner.checking.report import TIGHT_MINUTES, Report, Timeline
from relay_planner.language import (
    marked,
    tr,
    tr_as,
    tr_count,
)
from relay_planner.rules.connections import spare_minutes
from relay_planner.solver.result import Result
from relay_planner.ui.panels.plan_table import PlanTable
from relay_planner.ui.selection import Selection
from relay_planner.values.clock import format_clock
from relay_planner.values.leg import Leg
from relay_planner.view_models.listing import Line

_TITLES = (
    marked("Time", "of day"),
    marked("What"),
    marked("Trip"),
    marked("Where"),
    marked("Who"),
    marked("Time to spare"),
)
_TIME, _SPARE = 0, 5
_Spares = Sequence[tuple[int | None, Callable[[str], str]]]


def _spare_text(minutes: int) -> str:
    if minutes < 0:
        return tr("{minutes} min late", minutes=-minutes)
    return f"{minutes} min" if minutes < 60 else f"{minutes // 60} h {minutes % 60:02}"  # untranslated


def _to_board(spare: str) -> str:
    return tr("{spare} to board", spare=spare)


def _in_city(city: str, spare: str) -> str:
    return tr("{spare} in {city}", spare=spare, city=city)


def _line(
    time: int,
    words: tuple[str, str, str],
    legs: tuple[Leg, ...],
    drivers: tuple[str, str | None],
    spares: _Spares,
    tight: bool,
) -> Line:
    """`words` say what, where and who. Each of `spares` comes with what puts it in words."""
    what, where, who = words
    trip = legs[0].trip
    known = {say: minutes for minutes, say in spares if minutes is not None}
    spare = ", ".join([say(_spare_text(minutes)) for say, minutes in known.items()])
    return Line(
        cells=(
            format_clock(time),
            what,
            trip,
            where,
            who,
            tr("Tight: {spare}", spare=spare) if tight else spare,
        ),
        numbers={_TIME: time, _SPARE: min(known.values(), default=math.inf)},
        trip=trip,
        driver=drivers[0],
        partner=drivers[1],
        legs=tuple([leg.index for leg in legs]),
        flagged=tight,
    )


def _transfer_lines(duty: Timeline) -> Iterator[Line]:
    """Each belongs to the leg that it leads to, or else to the duty's last."""
    steps = [*(step for step in duty.facts.steps if step.transfer), duty.facts.steps[-1]]
    for step, way in zip(steps, (s for s in duty.segments if s.transfer), strict=False):
        words = (
            tr("Transfer"),
            f"{way.city} → {way.destination}",
            tr("Driver {driver}", driver=duty.driver.label),
        )
        spare = spare_minutes(duty.rules, step, duty.facts.delays) if step.transfer is way.transfer else None
        is_tight = spare is not None and spare < TIGHT_MINUTES
        yield _line(way.start, words, (step.leg,), (duty.driver.id, None), [(spare, _to_board)], is_tight)


def _lines(report: Report) -> Iterator[Line]:
    names = {timeline.driver.id: timeline.driver.label for timeline in report.timelines}
    for relay in report.relays:
        words = (
            tr("Relay"),
            relay.city,
            tr("Driver {giver} hands to {taker}", giver=names[relay.giver], taker=names[relay.taker]),
        )
        yield _line(
            relay.departure,
            words,
            (relay.leg,),
            (relay.taker, relay.giver),
            [(relay.spare, str)],
            relay.tight,
        )
    for ride in report.rides:
        first, last = ride.legs[0], ride.legs[-1]
        driver = report.crews[first.key].driver
        if driver is None:
            who = tr("Driver {driver} rides", driver=names[ride.driver])
        else:
            who = tr("Driver {driver} rides with {other}", driver=names[ride.driver], other=names[driver])
        words = tr_as("noun", "Ride"), f"{first.origin} → {last.destination}", who
        spares: _Spares = [(ride.spare, _to_board), (ride.onward_spare, partial(_in_city, last.destination))]
        yield _line(ride.departure, words, ride.legs, (ride.driver, driver), spares, ride.tight)
    for timeline in report.timelines:
        yield from _transfer_lines(timeline)
    for hold in report.holds:
        crew = report.crews[hold.leg.key]
        words = tr("Hold"), hold.leg.origin, tr("Waits for driver {driver}", driver=names[hold.driver])
        yield _line(
            crew.departure, words, (hold.leg,), (hold.driver, crew.driver), [(-hold.minutes, str)], True
        )


class ConnectionsPanel(QWidget):
    def __init__(self, selection: Selection, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._report: Report | None = None
        self.summary = QLabel()
        self.only_tight = QCheckBox(tr("Only tight connections"))
        self.only_tight.setToolTip(
            tr("Those with less than {minutes} minutes to spare", minutes=TIGHT_MINUTES)
        )
        self.only_tight.toggled.connect(self._refresh)
        self.table = PlanTable([*map(tr, _TITLES)], selection, light_up=True, last_share=0.17)
        self.table.setAccessibleName(tr("Relays, rides and holds"))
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
            self.table.set_lines([], tr("Solve to see who hands over to whom, and who rides."))
            return
        lines = list(_lines(report))
        tight = [line for line in lines if line.flagged]
        counts = [
            tr_count("{count:,} relay", "{count:,} relays", len(report.relays)),
            tr_count("{count:,} ride", "{count:,} rides", len(report.rides)),
            tr_count("{count:,} hold", "{count:,} holds", len(report.holds)),
            tr_count("{count:,} tight", "{count:,} tight", len(tight)),
        ]
        if transfers := report.totals.transfers:
            counts.insert(2, tr_count("{count:,} transfer", "{count:,} transfers", transfers))
        self.summary.setText(" · ".join(counts))
        if self.only_tight.isChecked():
            self.table.set_lines(tight, tr("No connection is tight."))
        else:
            self.table.set_lines(lines, tr("This plan needs no relays, rides or holds."))
