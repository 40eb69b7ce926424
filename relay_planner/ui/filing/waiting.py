"""Runs a slow read or write while the window goes on painting."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from typing import TypeVar

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QDialog, QProgressBar, QVBoxLayout, QWidget

from relay_planner.ui.labels import plain_label

T = TypeVar("T")

#: Anything quicker is over before a dialog could be read.
_UNNOTICED_SECONDS = 0.4
_POLL_MS = 30


class _Waiting(QDialog):
    def __init__(self, parent: QWidget, text: str) -> None:
        super().__init__(
            parent, Qt.WindowType.Dialog | Qt.WindowType.CustomizeWindowHint | Qt.WindowType.WindowTitleHint
        )
        self.setWindowTitle("Relay Planner")
        self.setMinimumWidth(340)
        layout = QVBoxLayout(self)
        layout.addWidget(plain_label(text))
        layout.addWidget(QProgressBar(minimum=0, maximum=0))

    def reject(self) -> None:
        """Escape must not close it: the work would go on regardless."""


def wait_for(parent: QWidget, text: str, work: Callable[[], T]) -> T:
    """Returns what `work` returns, or raises what it raises. `work` must not touch any widget."""
    with ThreadPoolExecutor(1) as pool:
        future = pool.submit(work)
        if wait([future], _UNNOTICED_SECONDS).not_done:
            dialog = _Waiting(parent, text)
            poll = QTimer(dialog)
            poll.timeout.connect(lambda: dialog.accept() if future.done() else None)
            poll.start(_POLL_MS)
            dialog.exec()
            dialog.deleteLater()
        return future.result()
