"""A quick look inside an .xlsx file, before the slow reading of its cells."""

import re
import zipfile
from dataclasses import dataclass
from xml.etree import ElementTree

from openpyxl.utils import column_index_from_string

from relay_planner.files import limits
from relay_planner.files.xlsx_reading import FORMAT_PROPERTY
from relay_planner.model.faults import InputError, fold

_ROW = re.compile(rb"<(?:\w+:)?row[ >/]")
_CELL = re.compile(rb"<(?:\w+:)?c[ >/]")
_FAR_COLUMN = re.compile(rb"c r=[\"']([A-Z]{3})\d")
# Each row is read out to its last cell, even one that is only formatted.
_MOST_AREA = 10 * limits.MAX_CELLS
# A copy can lose the document property, but keeps these sheets.
_OWN_TITLES = ({"start here", "trips"}, {"trips", "cities", "travel times", "rules"}, {"duties", "crews"})


@dataclass(frozen=True, slots=True)
class Survey:
    hidden: frozenset[str]
    is_own: bool


def survey_xlsx(archive: zipfile.ZipFile, source: object) -> Survey:
    """Raises InputError for an archive that is no workbook, or whose sheets would take too long."""
    names = archive.namelist()
    if "xl/workbook.xml" not in names:
        cause = "this is not an Excel workbook of a kind that can be read; save its table as .xlsx"
        raise InputError(cause, source)
    try:
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall("{*}sheets/{*}sheet")
        marks = archive.read("docProps/custom.xml") if "docProps/custom.xml" in names else b""
        parts = [archive.read(name) for name in names if name.startswith("xl/worksheets/")]
    # A damaged file can fail in zip, zlib or XML.
    except Exception as error:
        raise InputError("it is damaged; open it in a spreadsheet and save it as .xlsx", source) from error
    _require_small(parts, source)
    titles = {fold(sheet.get("name", "")) for sheet in sheets}
    return Survey(
        hidden=frozenset(s.get("name", "") for s in sheets if s.get("state", "visible") != "visible"),
        is_own=FORMAT_PROPERTY.encode() in marks or any(own <= titles for own in _OWN_TITLES),
    )


def _require_small(parts: list[bytes], source: object) -> None:
    rows = cells = area = 0
    for xml in parts:
        height = sum(1 for _ in _ROW.finditer(xml))
        rows += height
        if rows <= limits.MAX_ROWS:
            cells += sum(1 for _ in _CELL.finditer(xml))
            widest = max((found[1] for found in _FAR_COLUMN.finditer(xml)), default=b"A")
            area += height * column_index_from_string(widest.decode())
        if rows > limits.MAX_ROWS or cells > limits.MAX_CELLS or area > _MOST_AREA:
            size = f"{limits.MAX_ROWS:,} rows" if rows > limits.MAX_ROWS else f"{limits.MAX_CELLS:,} cells"
            advice = "copy the filled cells into a new workbook"
            raise InputError(f"it has over {size}, counting empty ones that are formatted; {advice}", source)
