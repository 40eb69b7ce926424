"""The chart's legend. It lists only the marks that the plan has."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import QPointF, QRectF, QSize
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from relay_planner.checking.report import Activity, Report
from relay_planner.language import (
    marked,
    tr,
)
from relay_planner.ui.charts.gantt_pins import paint_pin
from relay_planner.ui.charts.ink import Face, Fonts, Ink, screen_fonts
from relay_planner.ui.theme import current_theme

_SWATCH = 18
_GAP = 12


@dataclass(frozen=True, slots=True)
class Entry:
    #: A marked text.
    text: str
    paint: Callable[[Ink, QRectF], None]

    @property
    def name(self) -> str:
        return tr(self.text)


BROKEN = Entry(
    marked("Breaks a rule"),
    lambda ink, box: ink.badge(box.center().x(), box.center().y(), "!", ink.theme.error),
)


def _relay(ink: Ink, box: QRectF) -> None:
    left, right, y = box.left() + 3, box.right() - 3, box.center().y()
    ink.line(left, y, right, y, ink.theme.muted)
    ink.dot(left, y, True, ink.theme.text)
    ink.dot(right, y, False, ink.theme.text)


def legend_entries(report: Report, pinned: bool = False, split: bool = False) -> list[Entry]:
    """The report does not say whether anything is `pinned`, or whether a break is `split`."""
    kinds = {(s.activity, s.is_break, s.is_meal) for timeline in report.timelines for s in timeline.segments}
    activities = {activity for activity, _, _ in kinds}
    pauses = {(is_break, is_meal) for _, is_break, is_meal in kinds}

    def pause(name: str, is_break: bool, is_meal: bool, part: int = 0) -> Entry:
        def paint(ink: Ink, box: QRectF) -> None:
            ink.badge(
                box.center().x(), box.center().y(), ink.words.pause(is_break, is_meal, part), ink.theme.good
            )

        return Entry(name, paint)

    entries: list[tuple[object, Entry]] = [
        (report.timelines, Entry(marked("Driving"), lambda ink, box: ink.fill(box, ink.theme.trips[0]))),
        (report.rides, Entry(marked("Riding"), lambda ink, box: ink.ride(box, ink.theme.trips[0]))),
        (Activity.WAIT in activities, Entry(marked("Waiting"), Ink.wait)),
        (activities & {Activity.SIGN_ON, Activity.SIGN_OFF}, Entry(marked("Sign on, off"), Ink.sign)),
        (report.relays, Entry(marked("Relay"), _relay)),
        (
            report.holds,
            Entry(marked("Hold"), lambda ink, box: ink.hold(box.center().x(), box.center().y() + 2)),
        ),
        ((True, False) in pauses, pause(marked("Break"), True, False)),
        (split, pause(marked("Part of a split break"), True, False, 1)),
        ((False, True) in pauses, pause(marked("Meal"), False, True)),
        ((True, True) in pauses, pause(marked("Break and meal"), True, True)),
        (
            report.totals.overtime,
            Entry(marked("Overtime"), lambda ink, box: ink.overtime(box.adjusted(0, 1, 0, -4))),
        ),
        (
            report.overnights,
            Entry(marked("Overnight"), lambda ink, box: ink.moon(box.center().x(), box.center().y())),
        ),
        (pinned, Entry(marked("Pinned"), lambda ink, box: paint_pin(ink, box.center().x(), box.bottom()))),
        (report.uncovered, Entry(marked("Uncovered"), Ink.uncovered)),
        (report.violations, BROKEN),
    ]
    return [entry for present, entry in entries if present]


def _line_height(fonts: Fonts) -> int:
    return fonts.size + 6


def _places(entries: Sequence[Entry], fonts: Fonts, width: float) -> list[QRectF]:
    places, x, y = [], 0.0, 0
    for entry in entries:
        needed = _SWATCH + 4 + fonts.width(entry.name, Face.LABEL)
        if x and x + needed > width:
            x, y = 0.0, y + _line_height(fonts)
        places.append(QRectF(round(x), y, needed, _line_height(fonts)))
        x += needed + _GAP
    return places


def legend_height(entries: Sequence[Entry], fonts: Fonts, width: float) -> int:
    return round(_places(entries, fonts, width)[-1].bottom()) if entries else 0


def paint_legend(ink: Ink, entries: Sequence[Entry], corner: QPointF, width: float) -> None:
    for entry, place in zip(entries, _places(entries, ink.fonts, width), strict=True):
        place.translate(corner)
        entry.paint(ink, QRectF(place.left(), place.top() + 3, _SWATCH, place.height() - 6))
        ink.text(place.adjusted(_SWATCH + 4, 0, 0, 0), entry.name, ink.theme.text, Face.LABEL)


class Legend(QWidget):
    """Wraps to the width that it is given."""

    def __init__(self) -> None:
        super().__init__()
        self.entries: list[Entry] = []
        policy = QSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        policy.setHeightForWidth(True)
        self.setSizePolicy(policy)
        self.setAccessibleName(tr("Legend"))

    def set_entries(self, entries: list[Entry]) -> None:
        self.entries = entries
        self.updateGeometry()
        self.update()

    def heightForWidth(self, width: int) -> int:
        return legend_height(self.entries, screen_fonts(self.font()), width)

    def sizeHint(self) -> QSize:
        return QSize(400, _line_height(screen_fonts(self.font())))

    def paintEvent(self, event: QPaintEvent) -> None:
        top = max(0, self.height() - self.heightForWidth(self.width())) // 2
        with QPainter(self) as painter:
            ink = Ink(painter, current_theme(), screen_fonts(self.font()))
            paint_legend(ink, self.entries, QPointF(0, top), self.width())
