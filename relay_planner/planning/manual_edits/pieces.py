"""The piece of work that a selection stands for."""

from relay_planner.planning.manual_edits.moves import Moves, Piece, key_of
from relay_planner.values.leg import LegKey
from relay_planner.values.plan import DutyLeg


def row_of(moves: Moves, driver: str | None, trip: str | None, leg: int | None) -> Piece:
    """All that a piece could be stretched over: a duty, or else the trip's uncovered legs."""
    report = moves.result.report
    if driver is None and trip is not None and leg is not None and (crew := report.crews.get((trip, leg))):
        driver = crew.driver
    if driver is not None:
        return Piece(driver, moves.duty(driver))
    return Piece(None, tuple(DutyLeg(*item.leg.key) for item in report.uncovered if item.leg.trip == trip))


def piece_of(
    moves: Moves, driver: str | None, trip: str | None, leg: int | None, anchor: LegKey | None = None
) -> Piece | None:
    """From `anchor` to the leg. With no leg, the row's legs of the trip; with no trip, the whole duty."""
    row = row_of(moves, driver, trip, leg)
    ends = [
        at
        for at, item in enumerate(row.legs)
        if (trip in (None, item.trip) and leg in (None, item.leg)) or key_of(item) == anchor
    ]
    return Piece(row.driver, row.legs[ends[0] : ends[-1] + 1]) if ends else None
