"""A quick look inside an .xlsx file, before the slow reading of its cells."""

import zipfile
from dataclasses import dataclass
from xml.etree import ElementTree

from relay_planner.fileio.xlsx_reading import FORMAT_PROPERTY
from relay_planner.language import tr
from relay_planner.storage.timetable_workbook.recognition import has_own_titles
from relay_planner.values.faults import InputError


@dataclass(frozen=True, slots=True)
class Survey:
    hidden: frozenset[str]
    is_own: bool


def survey_xlsx(archive: zipfile.ZipFile, source: object) -> Survey:
    """Raises InputError for an archive that is no workbook."""
    names = archive.namelist()
    if "xl/workbook.xml" not in names:
        cause = tr("this is not an Excel workbook of a kind that can be read; save its table as .xlsx")
        raise InputError(cause, source)
    try:
        sheets = ElementTree.fromstring(archive.read("xl/workbook.xml")).findall("{*}sheets/{*}sheet")
        marks = archive.read("docProps/custom.xml") if "docProps/custom.xml" in names else b""
    # A damaged file can fail in zip, zlib or XML.
    except Exception as error:
        raise InputError(
            tr("it is damaged; open it in a spreadsheet and save it as .xlsx"), source
        ) from error
    return Survey(
        hidden=frozenset(s.get("name", "") for s in sheets if s.get("state", "visible") != "visible"),
        is_own=FORMAT_PROPERTY.encode() in marks or has_own_titles(sheet.get("name", "") for sheet in sheets),
    )
