"""Finds out whether Qt can start, because it aborts the process if a library is missing."""

import ctypes
import importlib
import json
import os
import shutil
import sys

from relay_planner.language import tr
from relay_planner.resources import resource
from relay_planner.values.faults import InputError


def require_qt(purpose: str, *, window: bool = False) -> None:
    """Raises InputError, naming the packages to install."""
    try:
        importlib.import_module("PySide6.QtWidgets")
        if window and _uses_x11():
            ctypes.CDLL(_x11_plugin())
    except (ImportError, OSError) as error:
        cause = tr("{purpose} needs Qt, which did not load ({error}).", purpose=purpose, error=error)
        raise InputError(f"{cause} {_advice(window)}") from None


def _uses_x11() -> bool:
    usual = "wayland" if os.getenv("WAYLAND_DISPLAY") else "xcb"
    return sys.platform == "linux" and (os.getenv("QT_QPA_PLATFORM") or usual) == "xcb"


def _x11_plugin() -> str | None:
    from relay_planner.ui.qt_plugins import x11_plugin

    return x11_plugin()


def _advice(window: bool) -> str:
    """Qt blames libxcb-cursor whichever library is missing, so each is tried."""
    needed = json.loads(resource("qt-libraries.json").read_bytes())
    packages = needed["drawing"] | (needed["window"] if window else {})
    missing = [name for name in packages if sys.platform == "linux" and not _loads(name)]
    if not missing:
        return tr("In a checkout, installer/bootstrap.py installs what is missing.")
    if manager := next(filter(shutil.which, ("apt-get", "dnf", "zypper")), None):
        names = [packages[name] if manager == "apt-get" else f"'{name}()(64bit)'" for name in missing]
        return tr(
            "Install what it lacks with: {command}", command=" ".join(["sudo", manager, "install", *names])
        )
    return tr("Install these libraries: {libraries}.", libraries=", ".join(missing))


def _loads(library: str) -> bool:
    try:
        ctypes.CDLL(library)
    except OSError:
        return False
    return True
