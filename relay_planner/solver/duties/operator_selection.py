"""Adaptive operator selection: each kind of task gets work in proportion to its recent gain per work."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(slots=True, eq=False)
class OperatorScore:
    gained: float = 0.0
    spent: float = 0.0
    #: The expected work of a task, which is that of the last one.
    usual: float = 0.05

    def open_task(self) -> float:
        """Counts the expected work in advance, and returns it."""
        self.spent += self.usual
        return self.usual

    def close_task(self, estimate: float, work: float, gain: float) -> None:
        self.spent = max(work, self.spent + work - estimate)
        self.gained += gain
        self.usual = work

    def decay(self, left: float) -> None:
        self.gained *= left
        self.spent *= left


def select_operator(scores: Sequence[OperatorScore], even: float) -> int:
    """The one furthest below its share. An `even` part of all work is shared equally, whatever the gains."""
    yields = [score.gained / (score.spent + 1e-9) + 1e-12 for score in scores]
    shares = [(1 - even) * each / sum(yields) + even / len(yields) for each in yields]
    return min(range(len(shares)), key=lambda index: scores[index].spent / shares[index])
