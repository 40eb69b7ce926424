"""Opens the window. It loads none of the other commands, whose libraries would take a second."""

import os
import sys
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

from relay_planner.cli.qt_libraries import require_qt
from relay_planner.cli.translation import argparse_translated, take_language
from relay_planner.language import tr
from relay_planner.samples import sample_at
from relay_planner.values.faults import InputError


def parse_window(arguments: Sequence[str]) -> Namespace | None:
    """The options for no file, or for one with a suffix. None for what needs the whole parser."""
    with argparse_translated():
        language, others = take_language(arguments)
    if others and (len(others) > 1 or others[0].startswith("-") or not Path(others[0]).suffix):
        return None
    return Namespace(run=open_window, input=Path(others[0]) if others else None, language=language)


def open_window(options: Namespace) -> int:
    path: Path | None = options.input
    if path and not path.exists():
        raise InputError(tr("no such file"), path)
    # Left to itself, Qt would abort the process.
    if sys.platform == "linux" and not any(map(os.getenv, ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"))):
        raise InputError(
            tr("There is no display for the window. To plan without one: relay-planner solve INPUT")
        )
    require_qt(tr("The window"), window=True)
    from relay_planner.ui.app import run

    sample = sample_at(path) if path else None
    return run(sample.path if sample else path, as_copy=sample is not None, language=options.language)
