"""Commands for menus and buttons, with their icons and keys."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QIcon, QKeySequence

from relay_planner.resources import resource

Keys = str | Sequence[str]


def icon(name: str) -> QIcon:
    """The icons are drawn in mid tones, so one set serves the light and the dark theme."""
    return QIcon(str(resource("icons", f"{name}.svg")))


def program_icon() -> QIcon:
    return QIcon(str(resource("icon", "relay-planner.svg")))


def literal(text: str) -> str:
    """The user's text for a menu or a button, where `&` would otherwise mark a key."""
    return text.replace("&", "&&")


def make_action(
    parent: QObject, text: str, run: Callable[[], object], keys: Keys = (), icon_name: str = ""
) -> QAction:
    action = QAction(text, parent)
    action.setShortcuts([QKeySequence(key) for key in ([keys] if isinstance(keys, str) else keys)])
    if keys:
        shown = action.shortcut().toString(QKeySequence.SequenceFormat.NativeText)
        action.setToolTip(f"{action.toolTip()} ({shown})")
    if icon_name:
        action.setIcon(icon(icon_name))
    action.triggered.connect(lambda: run())
    return action
