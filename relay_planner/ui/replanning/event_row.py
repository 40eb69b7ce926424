"""One line of the dialog: what has happened, and to whom."""

from collections.abc import Sequence

from PySide6.QtCore import QModelIndex, QPersistentModelIndex, QStringListModel, Signal
from PySide6.QtWidgets import QComboBox, QCompleter, QHBoxLayout, QLineEdit, QToolButton, QWidget

from relay_planner.language import marked, tr
from relay_planner.model.problem import Problem
from relay_planner.model.travel import Travel
from relay_planner.planning.replanning.entries import Entry, Kind, describe_driver, describe_trip, find_trip
from relay_planner.values.clock import format_clock
from relay_planner.values.faults import InputError, fold

_TRIP = marked("Trip: type its id or a city")
#: The name of each kind, and the hints in its two fields.
_KINDS = {
    Kind.SICK: (marked("Driver is sick"), marked("Driver: type his id, name or home"), ""),
    Kind.LATE: (marked("Trip is late"), _TRIP, marked("Minutes")),
    Kind.CANCELLED: (marked("Trip is cancelled"), _TRIP, ""),
    Kind.COPIED: (marked("Extra trip, a copy of"), _TRIP, marked("Leaves at")),
    Kind.ROUTED: (marked("Extra trip, by its stops"), marked("City 10:30, next city, last city"), ""),
}


class _Completer(QCompleter):
    """Finds every word typed, anywhere and without accents. In a list of stops it completes the last."""

    def __init__(self, edit: QLineEdit) -> None:
        super().__init__(edit)
        self._found = QStringListModel(self)
        self._options: list[tuple[str, str]] = []
        self._is_list, self._head = False, ""
        self.setModel(self._found)
        self.setCompletionMode(QCompleter.CompletionMode.UnfilteredPopupCompletion)
        self.setMaxVisibleItems(12)
        edit.setCompleter(self)
        edit.textEdited.connect(self._narrow)

    def offer(self, options: Sequence[str], is_list: bool) -> None:
        self._options, self._is_list = [(fold(option), option) for option in options], is_list
        self._found.setStringList([])

    def pathFromIndex(self, index: QModelIndex | QPersistentModelIndex) -> str:
        return f"{self._head}{index.data()}"

    def _narrow(self, text: str) -> None:
        head, mark, last = text.rpartition(";" if ";" in text else ",") if self._is_list else ("", "", text)
        self._head, words = f"{head}{mark} " if mark else "", fold(last).split()
        found = [item for item in self._options if words and all(word in item[0] for word in words)]
        # Whoever types 12 means driver 12 before 112.
        found.sort(key=lambda item: (item[0].split()[:1] != words[:1], not item[0].startswith(words[0])))
        self._found.setStringList([option for _, option in found])


class EventRow(QWidget):
    changed = Signal()

    def __init__(self, problem: Problem, kind: Kind) -> None:
        super().__init__()
        self._problem, self._kind = problem, kind
        self._typed: dict[str, str] = {}
        self.kind = QComboBox()
        self.kind.setAccessibleName(tr("What has happened"))
        for each, (name, *_) in _KINDS.items():
            self.kind.addItem(tr(name), each)
        self.kind.setCurrentIndex(self.kind.findData(kind))
        self.subject, self.amount = QLineEdit(), QLineEdit()
        self.amount.setFixedWidth(
            max(self.fontMetrics().horizontalAdvance(tr(hint)) for *_, hint in _KINDS.values()) + 24
        )
        self.stop = QComboBox()
        self.stop.setAccessibleName(tr("From which stop"))
        self.stop.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.stop.setMinimumContentsLength(22)
        self.stop.setToolTip(
            tr("Pick a stop if the coach should have left it and has not, or for a later one")
        )
        self.remove = QToolButton(autoRaise=True)
        self.remove.setText(tr("Remove"))
        self._completer = _Completer(self.subject)
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.kind, self.subject, self.amount, self.stop, self.remove):
            layout.addWidget(widget, int(widget is self.subject))
        self._show_kind()
        self._list_stops()

        self.kind.currentIndexChanged.connect(self._show_kind)
        self.subject.textChanged.connect(self._list_stops)
        for edit in (self.subject, self.amount):
            edit.textChanged.connect(self.changed)
        for box in (self.kind, self.stop):
            box.currentIndexChanged.connect(self.changed)

    @property
    def entry(self) -> Entry | None:
        """None for a line left empty."""
        amount = "" if self.amount.isHidden() else self.amount.text()
        if not (self.subject.text() + amount).strip():
            return None
        return Entry(self._kind, self.subject.text(), amount, self.stop.currentData() or "")

    def focus_gap(self) -> None:
        """Goes to the field that is most likely at fault."""
        is_found = self.stop.count() > 1 and not self.amount.isHidden()
        (self.amount if is_found else self.subject).setFocus()

    def start_from(self, driver: str | None, trip: str | None) -> None:
        """What is selected in the window, for this kind and for any that is chosen later."""
        drivers = (describe_driver(each) for each in self._problem.drivers if each.id == driver)
        trips = (describe_trip(each) for each in self._problem.trips if each.id == trip)
        self._typed = {"driver": next(drivers, ""), "trip": next(trips, "")}
        self.subject.setText(self._typed.get(_about(self._kind), ""))

    def _show_kind(self) -> None:
        problem, kind = self._problem, self.kind.currentData()
        self._typed[_about(self._kind)] = self.subject.text()
        self.subject.setText(self._typed.get(_about(kind), ""))
        self._kind = kind
        for edit, hint in zip((self.subject, self.amount), _KINDS[kind][1:], strict=True):
            edit.setPlaceholderText(tr(hint))
            edit.setAccessibleName(tr(hint))
        self.amount.clear()
        self.amount.setVisible(kind in (Kind.LATE, Kind.COPIED))
        self.stop.setVisible(kind in (Kind.LATE, Kind.CANCELLED))
        if kind is Kind.SICK:
            self._completer.offer([describe_driver(d) for d in problem.drivers if not d.off], False)
        elif kind is Kind.ROUTED:
            self._completer.offer([city.name for city in problem.cities], True)
        else:
            self._completer.offer([describe_trip(trip) for trip in problem.trips], False)

    def _list_stops(self) -> None:
        self.stop.clear()
        self.stop.addItem(tr("From where it is now"), "")
        try:
            trip = find_trip(self._problem, self.subject.text())
        except InputError:
            return
        for number, (_, depart) in enumerate(Travel(self._problem).stop_times(trip)[:-1]):
            self.stop.addItem(
                tr("From {city}, {time}", city=trip.stops[number].city, time=format_clock(depart or 0)),
                str(number + 1),
            )


def _about(kind: Kind) -> str:
    """Kinds about the same thing share what was typed."""
    return {Kind.SICK: "driver", Kind.ROUTED: "stops"}.get(kind, "trip")
