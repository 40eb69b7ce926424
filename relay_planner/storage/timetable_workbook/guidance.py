"""What helps a person fill the workbook in: instructions, drop-downs and hints."""

from collections.abc import Sequence
from dataclasses import replace

from openpyxl.formatting.rule import Rule
from openpyxl.styles import Border, Font, PatternFill, Side
from openpyxl.styles.differential import DifferentialStyle
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.workbook.defined_name import DefinedName
from openpyxl.worksheet.datavalidation import DataValidation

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


def _answers() -> str:
    """A stored list is parted by commas in every locale."""
    return f'"{tr("yes")},{tr("no")}"'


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
        labelled(f"{number}. {tr(table.title)}", tr(text), Style(bold=True, colour=NAVY), TEXT)
        sheet.link(1, tr(table.title))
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
    title = quote_sheetname(tr(layout.CITIES.title))
    filled = f"MAX(1,COUNTA({title}!$A:$A)-{first - 1})"
    area = f"OFFSET({title}!$A${first - 1},1,0,{filled},1)"
    book.workbook.defined_names[_CITY_LIST] = DefinedName(_CITY_LIST, attr_text=area)


def guide_column(sheet: Sheet, column: Column, letter: str, first: int) -> None:
    """The checks only warn, since a city may be added to its sheet afterwards."""
    check = DataValidation(allow_blank=True, errorStyle="warning")
    if column.kind is kinds.CITY:
        check.type, check.formula1 = "list", _CITY_LIST
        check.error = tr(
            "This city is not on the {title} sheet. If it is new, add it there too.",
            title=tr(layout.CITIES.title),
        )
    elif column.kind is kinds.YES_NO:
        check.type, check.formula1, check.error = "list", _answers(), tr("Choose yes or no.")
    elif column.kind is kinds.TIME:
        check.type, check.formula1 = (
            "custom",
            f"OR(ISTEXT({letter}{first}),{letter}{first}<{DOUBTFUL_DAYS})",
        )
        check.error = tr("Write a time with a colon, like 5:30, or 25:10 after midnight.")
    elif not column.hint:
        return
    check.prompt = tr(column.hint) or None
    check.showInputMessage, check.showErrorMessage = bool(column.hint), bool(check.error)
    check.add(f"{letter}{first}:{letter}{_LAST_ROW}")
    sheet.settings.add_data_validation(check)


def guide_rules(sheet: Sheet, first: int) -> None:
    letter = get_column_letter([column.field for column in layout.RULE_SHEET.columns].index("value") + 1)
    answers = DataValidation(type="list", formula1=_answers(), showErrorMessage=True)
    for row, rule in enumerate(RULES.values(), first):
        if rule.unit is Unit.YES_NO:
            answers.add(f"{letter}{row}")
    sheet.settings.add_data_validation(answers)
    _mark_rows(sheet, first, f'$A{first}<>""', DifferentialStyle(border=Border(top=Side("thin", MUTED))))


def mark_trips(sheet: Sheet, first: int) -> None:
    """By formula, so that trips typed later stand out in the same way."""
    look = DifferentialStyle(
        font=Font(b=True), fill=PatternFill(bgColor=PALE), border=Border(top=Side("thin", MUTED))
    )
    _mark_rows(sheet, first, f'AND($A{first}<>"",$A{first}<>$A{first - 1})', look)


def _mark_rows(sheet: Sheet, first: int, condition: str, look: DifferentialStyle) -> None:
    area = f"A{first}:{get_column_letter(len(sheet.widths))}{_LAST_ROW}"
    sheet.settings.conditional_formatting.add(area, Rule("expression", formula=[condition], dxf=look))
