"""Every driver's breaks and meal, as an inspector would ask for them."""

from relay_planner.exporting.xlsx_table import Column, Row, Shows, add_table
from relay_planner.fileio.xlsx_writing import Book
from relay_planner.language import tr, tr_as
from relay_planner.reporting.breaks import rests_of
from relay_planner.solver.result import Result


def add_breaks(book: Book, result: Result) -> None:
    """Rules that ask for neither get no sheet."""
    rules, report = result.problem.rules, result.report
    if not rules.has_pauses:
        return
    rows = [
        Row(
            (
                *(timeline.driver.label, rest.title, rest.start, rest.end, rest.end - rest.start),
                rest.driven or None,
                tr("Riding from {city}", city=rest.city) if rest.riding else rest.city,
            ),
            starts_group=number == 0,
        )
        for timeline in report.timelines
        for number, rest in enumerate(rests_of(rules, report, timeline))
    ]
    columns = (
        Column(tr("Driver")),
        Column(tr("Pause")),
        Column(tr("Start"), Shows.CLOCK),
        Column(tr("End"), Shows.CLOCK),
        Column(tr("Length"), Shows.DURATION),
        Column(tr("Driving before"), Shows.DURATION),
        Column(tr("Where"), width=52),
    )
    about = tr(
        "Each break and meal, with the time at the wheel since the last full break. Times include holds."
    )
    add_table(
        book, tr_as("sheet", "Breaks"), about, columns, rows, if_empty=tr("No duty has a break or a meal.")
    )
