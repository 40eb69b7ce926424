"""Handouts as PDF files. They need no display."""

from collections.abc import Sequence
from pathlib import Path

from PySide6.QtCore import QBuffer, QIODevice
from PySide6.QtGui import QPageLayout, QPdfWriter

from relay_planner.fileio.disk import write_bytes
from relay_planner.language import tr
from relay_planner.solver.result import Result
from relay_planner.ui.handouts.duty_cards import duty_cards
from relay_planner.ui.handouts.pages import Booklet, default_layout
from relay_planner.ui.handouts.relay_sheets import relay_sheets
from relay_planner.ui.handouts.sheet import Sheet, Text
from relay_planner.ui.headless import ensure_application
from relay_planner.values.faults import InputError

_PRODUCT = "Relay Planner"  # untranslated


def write_duty_cards(result: Result, path: Path) -> None:
    """Raises InputError, and leaves any old file whole, if the file cannot be written."""
    write_sheets(duty_cards(result), path, default_layout())


def write_relay_sheets(result: Result, path: Path) -> None:
    """Raises InputError, and leaves any old file whole, if the file cannot be written."""
    write_sheets(relay_sheets(result), path, default_layout())


def write_sheets(sheets: Sequence[Sheet], path: Path, layout: QPageLayout) -> None:
    ensure_application()
    # An empty plan is a result too, and a file from an earlier plan must not be left to pass for it.
    sheets = sheets or [Sheet(tr("Nothing to hand out"), _PRODUCT, [Text(tr("Nobody has a duty."))], [])]
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    pdf = QPdfWriter(buffer)
    pdf.setPageLayout(layout)
    pdf.setTitle(sheets[0].kind)
    pdf.setCreator(_PRODUCT)
    booklet = Booklet(sheets, pdf)
    if not booklet.paint(booklet.pages):
        raise InputError(tr("cannot be written: the PDF could not be made"), path)
    write_bytes(path, bytes(buffer.data().data()))
