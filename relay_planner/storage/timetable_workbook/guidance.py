"""What helps a person fill the workbook in: instructions, drop-downs and hints."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from xlsxwriter.utility import xl_rowcol_to_cell

from relay_planner.fileio.xlsx_writing import (
    HEADING,
    MUTED,
    NAVY,
    NOTE,
    PALE,
    RULE,
    SECTION,
    TEXT,
    TITLE,
    Book,
    Sheet,
    Style,
    height_for,
)
from relay_planner.language import marked, tr
from relay_planner.model import kinds
from relay_planner.model.columns import Column
from relay_planner.rules.catalogue import RULES
from relay_planner.rules.parameters import Unit
from relay_planner.storage.timetable_workbook import layout
from relay_planner.storage.timetable_workbook.cells import DOUBTFUL_DAYS

INPUT_FILL = "FFF8DC"

_LAST_ROW = 50_000
_CITY_LIST = "CityNames"
_STEPS = (
    (layout.CITIES, marked("List the cities first. The other sheets then offer them in drop-downs.")),
    (layout.TRIPS, marked("Give each trip a row for each stop, as in the example below.")),
    (layout.DRIVERS, marked("List the drivers, each with a home city.")),
    (
        layout.TRAVEL_TIMES,
        marked("Needed only where an arrival is blank and the cities have no coordinates."),
    ),
    (layout.TRANSFERS, marked("Optional: the cars and taxis that can move drivers between cities.")),
    (layout.STOPPING_PLACES, marked("Optional: where each line's coaches stop to rest.")),
    (layout.CONTRACTS, marked("Optional: the rules that differ for some drivers.")),
    (layout.RULE_SHEET, marked("Check the working hours, breaks and costs. Each rule is explained.")),
)
_EXAMPLE = (  # untranslated
    ("101", "Curitiba", "", "05:00", marked("The first stop has a departure.")),
    ("101", "Irati", "", "", marked("Blank times are estimated.")),
    ("101", "Guarapuava", "08:45", "", ""),
    ("102", "Guarapuava", "", "22:30", marked("A new id starts the next trip.")),
    ("102", "Irati", "24:10", "24:25", marked("After midnight, with a 15-minute stop.")),
    ("102", "Curitiba", "26:15", "", ""),
)


def _answers() -> dict[str, Any]:
    return {"validate": "list", "source": [tr("yes"), tr("no")], "error_message": tr("Choose yes or no.")}


def add_start_sheet(book: Book, name: str, kept: Sequence[str]) -> None:
    sheet = Sheet(book, tr(layout.START_TITLE), (23, 18, 10, 10, 38), landscape=False)

    def labelled(label: str, text: str, label_style: Style, style: Style) -> None:
        sheet.add([(label, label_style)], height_for(text[:300], sum(sheet.widths[1:])) + 3)
        sheet.put(2, text, replace(style, wrap=True), span=4)

    def section(title: str) -> None:
        sheet.add()
        sheet.add([(title, SECTION), *[(None, SECTION)] * 4], height=22)

    sheet.paragraph(tr("Relay Planner timetable"), TITLE)
    sheet.paragraph(tr("Fill in the sheets, save as .xlsx, and open the file in Relay Planner."))
    sheet.add()
    labelled(tr(layout.NAME_LABEL), name, Style(bold=True), Style(bold=True, fill=INPUT_FILL))
    section(tr("What to fill in"))
    for number, (table, text) in enumerate(_STEPS, 1):
        label, look = f"{number}. {tr(table.title)}", Style(bold=True, colour=NAVY)
        labelled(label, tr(text), look, TEXT)
        sheet.link(label, look, tr(table.title))
    section(tr("Example: two trips"))
    headings = [tr(layout.heading_of(column)).removesuffix(" (h:mm)") for column in layout.TRIPS.columns[:4]]
    sheet.add((heading, HEADING) for heading in (*headings, ""))
    for *cells, remark in _EXAMPLE:
        sheet.add([*((text, Style(below=RULE)) for text in cells), (tr(remark), replace(NOTE, below=RULE))])
    sheet.add()
    sheet.paragraph(
        tr(
            "You may reorder columns, leave blank rows and work out times with formulas. "
            "Keep the sheet names and headings. Columns and sheets of your own are not read."
        )
    )
    sheet.add()
    labelled(tr(layout.FORMAT_LABEL), layout.FORMAT, NOTE, NOTE)
    for text in kept:
        labelled(tr(layout.KEPT.title), text, NOTE, NOTE)


def name_cities(book: Book, first: int) -> None:
    """The list grows as cities are typed, with no blank entries at its end."""
    title = f"'{tr(layout.CITIES.title)}'"
    filled = f"MAX(1,COUNTA({title}!$A:$A)-{first - 1})"
    area = f"OFFSET({title}!$A${first - 1},1,0,{filled},1)"
    book.workbook.define_name(_CITY_LIST, f"={area}")


def guide_column(sheet: Sheet, column: Column, number: int, first: int) -> None:
    """The checks only warn, since a city may be added to its sheet afterwards."""
    check: dict[str, Any] = {"validate": "any"}
    if column.kind is kinds.CITY:
        error = tr(
            "This city is not on the {title} sheet. If it is new, add it there too.",
            title=tr(layout.CITIES.title),
        )
        check = {"validate": "list", "source": f"={_CITY_LIST}", "error_message": error}
    elif column.kind is kinds.YES_NO:
        check = _answers()
    elif column.kind is kinds.TIME:
        cell = xl_rowcol_to_cell(first - 1, number - 1)
        error = tr("Write a time with a colon, like 5:30, or 25:10 after midnight.")
        formula = f"=OR(ISTEXT({cell}),{cell}<{DOUBTFUL_DAYS})"
        check = {"validate": "custom", "value": formula, "error_message": error}
    elif not column.hint:
        return
    check |= {"error_type": "warning", "input_message": tr(column.hint)}
    sheet.worksheet.data_validation(first - 1, number - 1, _LAST_ROW - 1, number - 1, check)


def guide_rules(sheet: Sheet, first: int) -> None:
    column = [column.field for column in layout.RULE_SHEET.columns].index("value")
    for row, rule in enumerate(RULES.values(), first - 1):
        if rule.unit is Unit.YES_NO:
            sheet.worksheet.data_validation(row, column, row, column, _answers())
    _mark_rows(sheet, first, f'=$A{first}<>""')


def mark_trips(sheet: Sheet, first: int) -> None:
    """By formula, so that trips typed later stand out in the same way."""
    starts_trip = f'=AND($A{first}<>"",$A{first}<>$A{first - 1})'
    _mark_rows(sheet, first, starts_trip, bold=True, bg_color=f"#{PALE}")


def _mark_rows(sheet: Sheet, first: int, condition: str, **more: Any) -> None:
    """With a line above them, and with `more` of XlsxWriter's format properties."""
    look = sheet.book.workbook.add_format({"top": 1, "top_color": f"#{MUTED}", **more})
    rule = {"type": "formula", "criteria": condition, "format": look}
    sheet.worksheet.conditional_format(first - 1, 0, _LAST_ROW - 1, len(sheet.widths) - 1, rule)
