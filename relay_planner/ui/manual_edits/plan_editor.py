"""The picked piece of work, and the edits to it. The mouse, the menus and the keys all come here."""

from PySide6.QtCore import QObject, Signal

from relay_planner.language import (
    tr,
)
from relay_planner.planning.manual_edits import pinning
from relay_planner.planning.manual_edits.moves import Change, Moves, Piece, duties_of, key_of
from relay_planner.planning.manual_edits.options import Options, ride
from relay_planner.planning.manual_edits.pieces import piece_of, row_of
from relay_planner.planning.manual_edits.wording import describe_edit
from relay_planner.ui.document import Document
from relay_planner.ui.selection import Selection
from relay_planner.ui.solving.day_solver import DaySolver
from relay_planner.values.leg import LegKey
from relay_planner.values.plan import Role


class PlanEditor(QObject):
    #: The piece, or what may be done with it.
    changed = Signal()

    def __init__(self, document: Document, day_solver: DaySolver, selection: Selection) -> None:
        super().__init__(document)
        self._document, self._day_solver, self.selection = document, day_solver, selection
        self._moves: Moves | None = None
        #: The piece's other end. The selection is a single leg.
        self._anchor: LegKey | None = None
        selection.changed.connect(self._forget_anchor)
        for signal in (document.result_changed, day_solver.started, day_solver.finished):
            signal.connect(self.changed)

    @property
    def moves(self) -> Moves | None:
        """None while there is no plan that can be edited."""
        result = self._document.result
        if result is None or self._day_solver.running or not self._document.is_checked:
            return None
        if self._moves is None or self._moves.result is not result:
            self._moves = Moves(result)
        return self._moves

    @property
    def piece(self) -> Piece | None:
        picked, moves = self.selection, self.moves
        return piece_of(moves, picked.driver, picked.trip, picked.leg, self._anchor) if moves else None

    @property
    def driver(self) -> str | None:
        """Whose duty is picked, though it may have no legs."""
        if piece := self.piece:
            return piece.driver
        moves = self.moves
        return self.selection.driver if moves and self.selection.driver in moves.drivers else None

    def holds(self, driver: str | None, key: LegKey) -> bool:
        """Whether the leg is in a piece that was picked from end to end."""
        piece = self.piece if self._anchor else None
        return piece is not None and piece.driver == driver and key in map(key_of, piece.legs)

    def pick(self, driver: str | None, key: LegKey | None, anchor: LegKey | None = None) -> None:
        self.selection.select(key[0] if key else None, driver, key[1] if key else None)
        self._anchor = anchor
        self.changed.emit()

    def stretch_to(self, driver: str | None, key: LegKey) -> None:
        """In another row, starts afresh."""
        piece = self.piece if self.selection.leg is not None else None
        if piece and piece.driver == driver:
            self.pick(driver, key, self._anchor or key_of(piece.legs[0]))
        else:
            self.pick(driver, key)

    def stretch_by(self, legs: int) -> None:
        picked = self.selection
        if (moves := self.moves) and (piece := self.piece):
            keys = [key_of(item) for item in row_of(moves, picked.driver, picked.trip, picked.leg).legs]
            end = piece.legs[-1 if key_of(piece.legs[0]) == self._anchor else 0]
            at = keys.index(key_of(end)) + (0 if picked.leg is None else legs)
            self.stretch_to(piece.driver, keys[min(max(at, 0), len(keys) - 1)])

    def options(self, swap: bool = False) -> Options | None:
        moves, piece = self.moves, self.piece
        return Options(moves, piece, swap and piece.driver is not None) if moves and piece else None

    def give(self, options: Options, taker: str | None) -> None:
        """The selection goes with the legs."""
        if options.moves is self.moves and (option := options.of(taker)):
            label = (
                tr("swap duties")
                if options.swap
                else tr("uncover legs")
                if taker is None
                else tr("move legs")
            )
            self._edit(label, option.change)
            legs = options.piece.legs
            if taker is not None or all(item.role is Role.DRIVE for item in legs):
                self.pick(taker, key_of(legs[-1]), key_of(legs[0]) if len(legs) > 1 else None)

    def uncover(self) -> None:
        if options := self.options():
            self.give(options, None)

    def ride(self) -> None:
        if (moves := self.moves) and (piece := self.piece):
            self._edit(tr("turn driving into riding"), ride(moves, piece))

    def drive(self) -> None:
        if (moves := self.moves) and (piece := self.piece):
            self._edit(tr("turn riding into driving"), moves.drive(piece))

    def pin_legs(self) -> None:
        if (piece := self.piece) and piece.driver is not None:
            self._document.edit_by_hand(
                tr("pin legs"), pinning.pin_legs(self._pins, piece.driver, piece.legs)
            )

    def pin_duty(self) -> None:
        if (moves := self.moves) and (driver := self.driver) is not None:
            self._pin_duties(tr("pin duty"), moves, {driver: moves.duty(driver)})

    def pin_all(self) -> None:
        """Idle drivers stay free, for whatever is uncovered or added later."""
        if moves := self.moves:
            self._pin_duties(tr("pin all"), moves, duties_of(moves.result.plan))

    def unpin(self) -> None:
        """The picked legs, or with a driver picked, all of his pins."""
        if (driver := self.driver) is None:
            return
        if self.selection.trip is not None and (piece := self.piece):
            self._document.edit_by_hand(tr("unpin"), pinning.unpin_legs(self._pins, driver, piece.legs))
        else:
            self._document.edit_by_hand(tr("unpin"), pinning.unpin_driver(self._pins, driver))

    def unpin_all(self) -> None:
        self._document.edit_by_hand(tr("unpin all"), ())

    @property
    def _pins(self) -> pinning.Pins:
        return self._document.pins

    def _pin_duties(self, label: str, moves: Moves, duties: Change) -> None:
        trips = {trip.id for trip in moves.result.problem.trips}
        self._document.edit_by_hand(label, pinning.pin_duties(self._pins, duties, trips))

    def _edit(self, label: str, change: Change) -> None:
        document = self._document
        if change and (moves := self.moves):
            pins = pinning.follow_change(self._pins, moves, change)
            document.edit_by_hand(label, pins, moves.apply(moves.result.plan, change))
            if after := document.result:
                document.remarked.emit(describe_edit(moves.result, after))

    def _forget_anchor(self) -> None:
        self._anchor = None
        self.changed.emit()
