"""Gathers what a reader assumed or left out, so that a thousand cases make one notice."""

from collections import Counter
from collections.abc import Iterable, Iterator

from relay_planner.fileio.disk import Notify
from relay_planner.language import tr
from relay_planner.values.faults import Fault, InputError

_MOST_EXAMPLES = 5


def listed(names: Iterable[str], most: int = _MOST_EXAMPLES, total: int | None = None) -> str:
    """The first few, and how many more there are."""
    given = list(names)
    more = (total or len(given)) - most
    return "; ".join(given[:most] + ([tr("and {more:,} more", more=more)] if more > 0 else []))


class Remarks:
    def __init__(self) -> None:
        self._examples: dict[str, list[str]] = {}
        self._counts: Counter[str] = Counter()

    def say(self, what: str) -> None:
        self._examples.setdefault(what, [])

    def add(self, what: str, case: str) -> None:
        examples = self._examples.setdefault(what, [])
        self._counts[what] += 1
        if len(examples) < _MOST_EXAMPLES:
            examples.append(case)

    def report(self, source: object, notify: Notify) -> None:
        for remark in self._remarks():
            notify(f"{source}: {remark.removesuffix('.')}.")

    def refusal(self, cause: str, source: object) -> InputError:
        """For when nothing is left to read: the remarks tell why."""
        return InputError((Fault("", line) for line in (cause, *self._remarks())), source)

    def _remarks(self) -> Iterator[str]:
        for what, examples in self._examples.items():
            yield f"{what}: {listed(examples, total=self._counts[what])}" if examples else what
