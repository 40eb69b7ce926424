"""Shares work among ways to spend it, by what each has gained of late."""

from collections.abc import Sequence
from dataclasses import dataclass


@dataclass(slots=True, eq=False)
class Account:
    gained: float = 0.0
    spent: float = 0.0
    #: The work of a task, as far as it can be foreseen.
    usual: float = 0.05

    def open_task(self) -> float:
        """Charges the usual work in advance, and returns it."""
        self.spent += self.usual
        return self.usual

    def close_task(self, advance: float, work: float, gain: float) -> None:
        self.spent = max(work, self.spent + work - advance)
        self.gained += gain
        self.usual = work

    def fade(self, left: float) -> None:
        self.gained *= left
        self.spent *= left


def neediest(accounts: Sequence[Account], even: float) -> int:
    """The one furthest below its share. An `even` part of all work is shared equally, whatever the gains."""
    yields = [account.gained / (account.spent + 1e-9) + 1e-12 for account in accounts]
    shares = [(1 - even) * each / sum(yields) + even / len(yields) for each in yields]
    return min(range(len(shares)), key=lambda index: accounts[index].spent / shares[index])
