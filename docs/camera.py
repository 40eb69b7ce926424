"""Works the window with no display, and keeps small pictures of it."""

import json
import os
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import numpy as np
from PySide6.QtCore import QTimer, qInstallMessageHandler
from PySide6.QtGui import QImage, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QDialog, QWidget

WIDTH, HEIGHT = 1366, 768
_MOST_SECONDS = 150
_SETTLING_MS = 150

_Dialog = TypeVar("_Dialog", bound=QDialog)


def start_qt() -> QApplication:
    """On a laptop's screen, which it describes in a file in the current folder."""
    Path("screen.json").write_text(json.dumps({"screens": [{"width": WIDTH, "height": HEIGHT}]}))
    os.environ["QT_QPA_PLATFORM"] = "offscreen:configfile=screen.json"
    qInstallMessageHandler(lambda _kind, _place, text: _tell(text))
    return QApplication(["relay-planner", "-style", "Fusion"])


def _tell(text: str) -> None:
    # The offscreen platform says this for every window.
    if "propagateSizeHints" not in text:
        print(text, file=sys.stderr)


def wait_until(condition: Callable[[], object], what: str) -> None:
    end = time.monotonic() + _MOST_SECONDS
    while not condition():
        if time.monotonic() > end:
            raise TimeoutError(f"no sign of {what}")
        QApplication.processEvents()
        # QTest.qWait would keep Python's other threads waiting too.
        time.sleep(0.01)


def press(widget: QWidget, keys: str) -> None:
    widget.window().activateWindow()
    wait_until(widget.isActiveWindow, "the window's focus")
    QTest.keySequence(widget, QKeySequence(keys))


def answer(kind: type[_Dialog], open_it: Callable[[], object], use: Callable[[_Dialog], object]) -> None:
    """Opens a modal dialog and calls `use`, which may accept it. Otherwise it is cancelled."""
    outcomes: list[Exception | None] = []

    def look() -> None:
        if isinstance(dialog := QApplication.activeModalWidget(), kind):
            timer.stop()
            try:
                use(dialog)
                outcomes.append(None)
            except Exception as error:
                outcomes.append(error)
            if dialog.isVisible():
                dialog.reject()

    timer = QTimer(interval=20)
    timer.timeout.connect(look)
    timer.start()
    open_it()
    wait_until(lambda: outcomes, kind.__name__)
    if outcomes[0]:
        raise outcomes[0]


def photograph(widget: QWidget, path: Path) -> None:
    QTest.qWait(_SETTLING_MS)
    image = widget.grab().toImage().convertToFormat(QImage.Format.Format_RGB32)
    path.parent.mkdir(exist_ok=True)
    if not image.convertToFormat(QImage.Format.Format_Indexed8, _palette(image)).save(str(path), quality=0):
        raise OSError(f"{path} cannot be written")


def _palette(image: QImage) -> list[int]:
    """Each next colour is the one most missed. Qt's own choice would tint the greys."""
    colours, counts = np.unique(np.frombuffer(image.constBits(), np.uint32), return_counts=True)
    channels = colours.view(np.uint8).reshape(-1, 4).astype(float)
    distance, palette = np.full(len(colours), 1e6), list[int]()
    while len(palette) < 256 and distance.any():
        best = np.argmax(counts * distance)
        palette.append(int(colours[best]))
        distance = np.minimum(distance, np.abs(channels - channels[best]).sum(axis=1))
    return palette
