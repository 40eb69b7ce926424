"""Shows a running solve on standard error, and lets the user stop it."""

import math
import signal
import sys
import threading
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager

from relay_planner.cli.streams import tell
from relay_planner.language import tr
from relay_planner.reporting.summary import format_cost, format_gap, has_bound
from relay_planner.solver.result import Progress

#: Between two lines of progress in a log.
_LOG_SECONDS = 5.0


@contextmanager
def stop_on_signal() -> Iterator[threading.Event]:
    """Turns Ctrl+C, and a polite kill, into a request to stop, so that the best plan is still written."""
    stop = threading.Event()
    previous = {
        number: signal.signal(number, lambda *_: stop.set()) for number in (signal.SIGINT, signal.SIGTERM)
    }
    try:
        yield stop
    finally:
        for number, handler in previous.items():
            signal.signal(number, handler)


class Display:
    """Passes on each notice once, and the state of the search to `draw`."""

    def __init__(self, draw: Callable[[float, str], None]) -> None:
        self._draw = draw
        self._announced: set[str] = set()

    def update(self, progress: Progress) -> None:
        self.announce(progress.notices)
        parts = []
        if best := progress.best:
            parts.append(tr("cost {cost}", cost=format_cost(best.cost)))
            if best.report.uncovered:
                parts.append(tr("{count:,} uncovered", count=len(best.report.uncovered)))
            if has_bound(best) and best.gap is not None:
                parts.append(tr("gap {gap}", gap=format_gap(best.gap)))
        self._draw(progress.seconds, " · ".join([*parts, progress.activity]))

    def announce(self, notices: Iterable[str]) -> None:
        for notice in notices:
            if notice not in self._announced:
                self._announced.add(notice)
                tell(notice)


@contextmanager
def progress_display(time_limit: float) -> Iterator[Display]:
    """A bar on a terminal, and a line every few seconds anywhere else."""
    if sys.stderr.isatty():
        with _bar(time_limit) as draw:
            yield Display(draw)
    else:
        yield Display(_log())


def _log() -> Callable[[float, str], None]:
    due = _LOG_SECONDS

    def draw(seconds: float, state: str) -> None:
        nonlocal due
        if seconds >= due:
            due = seconds + _LOG_SECONDS
            tell(f"{seconds:4.0f} s  {state}")

    return draw


@contextmanager
def _bar(time_limit: float) -> Iterator[Callable[[float, str], None]]:
    # Loading rich takes 50 ms, which a script need not pay.
    from rich import progress
    from rich.console import Console
    from rich.table import Column

    with progress.Progress(
        progress.BarColumn(bar_width=16),
        progress.TextColumn("{task.completed:3.0f} s"),
        progress.TextColumn("{task.description}", markup=False, table_column=Column(no_wrap=True, ratio=1)),
        console=Console(stderr=True),
        auto_refresh=False,
        expand=True,
        transient=True,
    ) as bar:
        task = bar.add_task(tr("Starting"), total=time_limit if math.isfinite(time_limit) else None)
        yield lambda seconds, state: bar.update(task, completed=seconds, description=state, refresh=True)
