"""Ranges of cells in the forms that spreadsheets copy and paste."""

import csv
import html
import io
from collections.abc import Sequence

from PySide6.QtCore import QMimeData

from relay_planner.ui.editors.grid_model import Cell

#: Excel's and LibreOffice's ways to say “text”, which keep `007` whole and `=1+1` from being a formula.
_AS_TEXT = """ style='mso-number-format:"\\@"' sdnum="1033;0;@\""""  # untranslated


def to_mime(rows: Sequence[Sequence[Cell]]) -> QMimeData:
    text = io.StringIO()
    csv.writer(text, "excel-tab", lineterminator="\n").writerows(
        [cell.text or cell.estimate for cell in row] for row in rows
    )
    lines = ("".join(map(_html_cell, row)) for row in rows)
    data = QMimeData()
    data.setText(text.getvalue())
    table = "".join(f"<tr>{line}</tr>" for line in lines)
    data.setHtml(f'<meta charset="utf-8"><table>{table}</table>')  # untranslated
    return data


def _html_cell(cell: Cell) -> str:
    as_text = cell.is_text or cell.fault or "+" in cell.text
    return f"<td{_AS_TEXT if as_text else ''}>{html.escape(cell.text or cell.estimate)}</td>"


def from_text(text: str) -> list[list[str]]:
    """Rows of cells, each on one line and without spaces at its ends."""
    try:
        rows = list(csv.reader(io.StringIO(text, newline=""), "excel-tab", strict=True))
    except csv.Error:
        # Excel leaves a cell like `"Big" Joe` unquoted.
        rows = [line.split("\t") for line in text.splitlines()]
    return [[" ".join(cell.splitlines()).strip() for cell in row or [""]] for row in rows]
