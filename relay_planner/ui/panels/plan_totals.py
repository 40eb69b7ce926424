"""The strip above the chart: the plan's totals, how good it is, and what its cost is made of."""

from collections.abc import Iterator

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QColor, QPalette
from PySide6.QtWidgets import QHBoxLayout, QLabel, QSizePolicy, QVBoxLayout, QWidget

from relay_planner.checking.report import Report
from relay_planner.language import (
    format_number,
    tr,
    tr_as,
    tr_count,
)
from relay_planner.reporting.cost_lines import cost_lines
from relay_planner.reporting.summary import format_cost, verdict
from relay_planner.solver.result import Result, Status
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.theme import current_theme, plain_tooltip
from relay_planner.values.clock import format_duration


def _label(bold: bool = False) -> QLabel:
    label = QLabel(textFormat=Qt.TextFormat.PlainText)
    font = label.font()
    font.setBold(bold)
    label.setFont(font)
    return label


def _tint(label: QLabel, colour: QColor) -> None:
    palette = QPalette()
    palette.setColor(QPalette.ColorRole.WindowText, colour)
    label.setPalette(palette)


class _Figure(QWidget):
    """A number over its caption."""

    def __init__(self) -> None:
        super().__init__()
        self.value, self.caption = _label(bold=True), _label()
        font = self.value.font()
        font.setPointSizeF(self.fontInfo().pointSizeF() * 1.25)
        self.value.setFont(font)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.value)
        layout.addWidget(self.caption)


def _figures(report: Report) -> dict[str, tuple[str, str, str]]:
    """Each figure's value, caption and tooltip."""
    totals = report.totals
    uncovered = len(report.uncovered)
    nights, relays, rides = len(report.overnights), len(report.relays), len(report.rides)
    coverage = tr_count(
        "{covered:,} of {count:,} leg have a driver",
        "{covered:,} of {count:,} legs have a driver",
        totals.legs,
        covered=totals.legs - uncovered,
    )
    hours = tr(
        "{driving} of driving and {riding} of riding",
        driving=format_duration(totals.driving),
        riding=format_duration(totals.riding),
    )
    return {
        "uncovered": (
            format_number(uncovered),
            tr_count("uncovered leg", "uncovered legs", uncovered),
            tr("{coverage}. The Duty panel says why the rest have none.", coverage=coverage),
        ),
        "drivers": (
            tr("{used:,} of {available:,}", used=totals.drivers, available=totals.drivers_available),
            tr("drivers"),
            f"{coverage}\n{hours}",
        ),
        "home": (
            format_number(totals.end_at_home),
            tr("end at home"),
            tr("Drivers who work and end the day at home"),
        ),
        "overnights": (
            format_number(nights),
            tr_count("overnight", "overnights", nights),
            tr("Drivers who end the day away from home"),
        ),
        "overtime": (
            format_duration(totals.overtime),
            tr("hours overtime"),
            tr("Other duties fall {time} short of a full day.", time=format_duration(totals.undertime)),
        ),
        "relays": (
            format_number(relays),
            tr_count("relay", "relays", relays),
            tr("A driver hands a coach to another in mid-trip"),
        ),
        "rides": (
            format_number(rides),
            tr_count("ride", "rides", rides),
            tr("A driver travels as a passenger"),
        ),
        "cost": (
            format_cost(report.cost),
            tr("cost"),
            "\n".join(f"{name}: {format_cost(cost)}" for name, cost in cost_lines(report)),
        ),
    }


def _breakdowns(report: Report) -> Iterator[str]:
    """Ever shorter, and each still adds up: in full, rounded, and with the least terms taken together."""
    costs = [(name.lower(), cost) for name, cost in cost_lines(report) if cost]
    terms = " + ".join(f"{name} {format_cost(cost)}" for name, cost in costs)
    yield tr("Cost: {terms}", terms=terms) if terms else tr("Cost: nothing")
    costs.sort(key=lambda term: -term[1])
    for kept in range(len(costs), 0, -1):
        rest = sum(cost for _, cost in costs[kept:])
        parts = costs[:kept] + [(tr_as("costs", "other"), rest)] * bool(rest)
        yield " + ".join(f"{name} {format_number(cost, ',.0f')}" for name, cost in parts)
    yield ""


class TotalsPanel(QWidget):
    def __init__(self, parent: QWidget | None = None) -> None:
        super().__init__(parent)
        self._result: Result | None = None
        self._out_of_date = False
        self.figures: dict[str, _Figure] = {}
        self.verdict, self.breakdown = _label(bold=True), ElidedLabel()
        self._row = QHBoxLayout()
        self._row.setSpacing(24)
        self._row.addStretch()
        below = QHBoxLayout()
        below.setSpacing(12)
        below.addWidget(self.verdict)
        below.addWidget(self.breakdown, 1)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(8, 4, 8, 4)
        layout.setSpacing(2)
        layout.addLayout(self._row)
        layout.addLayout(below)
        # Long figures must not widen the window.
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Maximum)
        self._refresh()

    def set_result(self, result: Result | None, out_of_date: bool = False) -> None:
        self._result, self._out_of_date = result, out_of_date
        self._refresh()

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.PaletteChange:
            self._refresh()

    def _refresh(self) -> None:
        result, theme = self._result, current_theme()
        if result is None:
            for figure in self.figures.values():
                figure.hide()
            self.verdict.clear()
            self.breakdown.setText("")
            return
        report = result.report
        for name, (value, caption, tip) in _figures(report).items():
            if name not in self.figures:
                self.figures[name] = _Figure()
                self._row.insertWidget(self._row.count() - 1, self.figures[name])
            figure = self.figures[name]
            figure.value.setText(value)
            figure.caption.setText(caption)
            figure.setToolTip(plain_tooltip(tip))
            figure.setVisible(name != "uncovered" or bool(report.uncovered))
            colour = theme.error if name == "uncovered" else theme.text
            _tint(figure.value, theme.muted if self._out_of_date else colour)
            _tint(figure.caption, theme.muted)

        self.breakdown.setText(*_breakdowns(report))
        self.breakdown.setToolTip(self.figures["cost"].toolTip())
        _tint(self.breakdown, theme.muted)
        if self._out_of_date:
            self.verdict.setText(tr("Out of date: solve again to include your changes"))
            _tint(self.verdict, theme.warning)
        else:
            self.verdict.setText(verdict(result))
            colours = {Status.ILLEGAL: theme.error, Status.OPTIMAL: theme.good}
            _tint(self.verdict, colours.get(result.status, theme.text))
