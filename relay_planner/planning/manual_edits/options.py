"""Which drivers could take a piece of work within the rules, and what that would cost."""

from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise

from relay_planner.planning.manual_edits.moves import Change, Legs, Moves, Piece
from relay_planner.planning.manual_edits.trial import Outcome, Trial
from relay_planner.rules.connections import can_follow
from relay_planner.rules.violations import Violation
from relay_planner.rules.work import longest_aboard
from relay_planner.values.records import Driver


@dataclass(frozen=True, slots=True)
class Option:
    """No taker means that the piece is left uncovered."""

    taker: str | None
    idle: bool
    change: Change
    outcome: Outcome
    #: What is wrong with the duty that the giver is left with. It does not stop another taking the piece.
    left_broken: tuple[Violation, ...]
    #: Every other violation.
    obstacles: tuple[Violation, ...]


class Options:
    """For moving a piece, or with `swap` for swapping the rest of its duty. Each is judged when asked for."""

    def __init__(self, moves: Moves, piece: Piece, swap: bool = False) -> None:
        self.moves, self.piece, self.swap = moves, piece, swap
        self._trial = Trial(moves)
        self._judged: dict[str | None, Option | None] = {}
        self._legal_idle: dict[Driver, Outcome] = {}

    @cached_property
    def legal(self) -> list[Option]:
        """Those with no obstacle, the cheapest first. Any that break the giver's duty come last."""
        near = (self.of(driver) for driver in self.moves.drivers if self._is_near(driver))
        found = [option for option in near if option and not option.obstacles]
        return sorted(found, key=lambda option: (bool(option.left_broken), option.outcome.cost))

    def of(self, taker: str | None) -> Option | None:
        """None if the taker would gain nothing."""
        if taker not in self._judged:
            change = self._change(taker)
            self._judged[taker] = self._judge(taker, change) if change else None
        return self._judged[taker]

    def _change(self, taker: str | None) -> Change:
        change = (self.moves.swap_rest if self.swap else self.moves.move)(self.piece, taker)
        return change if taker is None or taker in change else {}

    def _judge(self, taker: str | None, change: Change) -> Option:
        # A city's idle drivers are mostly alike, and an outcome with no obstacle names none of them.
        idle = taker is not None and not self.moves.duty(taker)
        kind = replace(self.moves.drivers[taker], id="", name="") if idle and taker is not None else None
        # A partner is chosen anew for each taker.
        kind = kind if set(change) <= {taker, self.piece.driver} else None
        outcome = (self._legal_idle.get(kind) if kind else None) or self._trial.outcome(change)
        giver = None if self.swap else self.piece.driver
        left = tuple(v for v in outcome.violations if giver is not None and v.driver == giver)
        obstacles = tuple(v for v in outcome.violations if v not in left)
        if kind and not obstacles:
            self._legal_idle[kind] = outcome
        return Option(taker, idle, change, outcome, left, obstacles)

    def _is_near(self, driver: str) -> bool:
        """Spares the checker the many who are in another place, there too late, or on duty far too long."""
        moves, first = self.moves, self.moves.leg(self.piece.legs[0])
        stops = [moves.drivers[driver].start_city, *(moves.leg(i).destination for i in moves.duty(driver))]
        if not any(moves.conditions.reaches(city, first.origin) for city in stops):
            return False
        change = self._change(driver)
        judged = change if self.swap else [driver]
        return bool(change) and all(self._may_fit(id, change[id]) for id in judged)

    def _may_fit(self, driver: str, duty: Legs) -> bool:
        conditions, who = self.moves.conditions, self.moves.drivers[driver]
        rules, legs = conditions.rules_of(who), [self.moves.leg(item) for item in duty]
        return not legs or (
            conditions.reaches(who.start_city, legs[0].origin)
            and legs[-1].arrival - legs[0].departure <= longest_aboard(rules, legs[0].crew)
            and all(can_follow(rules, conditions.step(a, b)) for a, b in pairwise(legs))
        )


def ride(moves: Moves, piece: Piece) -> Change:
    """Turns driving into riding, and gives the wheel to the rider with whom the fewest rules break."""
    changes = [moves.ride(piece, successor) for successor in moves.riders(piece)] or [moves.ride(piece)]
    trial = Trial(moves)
    return min(changes, key=lambda change: len(trial.outcome(change).violations))
