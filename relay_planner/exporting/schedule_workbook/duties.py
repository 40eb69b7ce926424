"""Each driver's duty, step by step."""

from collections.abc import Iterator, Mapping, Sequence

from relay_planner.checking.report import Activity, Report, Timeline
from relay_planner.exporting.xlsx_table import GROUP, PLAIN, QUIET, Column, Row, Shows, add_table
from relay_planner.fileio.xlsx_writing import Book
from relay_planner.language import tr, tr_as
from relay_planner.reporting.narrative import DutyStep
from relay_planner.values.clock import format_clock, format_duration


def add_duties(book: Book, report: Report, steps: Mapping[str, Sequence[DutyStep]]) -> None:
    """`steps` are by driver id."""
    rows = [row for t in report.timelines for row in _duty_rows(t, steps[t.driver.id])]
    columns = (Column(tr("Driver"), width=16), *step_columns())
    about = tr(
        "Each driver's day. Times include holds; +1 is the next day. Filter by driver to print one duty."
    )
    add_table(book, tr_as("sheet", "Duties"), about, columns, rows, if_empty=tr("No driver has a duty."))


def _duty_rows(timeline: Timeline, steps: Sequence[DutyStep]) -> Iterator[Row]:
    driver = timeline.driver
    facts = (
        driver.name,
        tr("Home {city}", city=driver.home),
        driver.contract,
        tr_as(
            "clock", "{start} to {end}", start=format_clock(timeline.start), end=format_clock(timeline.end)
        ),
        tr("Work {time}", time=format_duration(timeline.work)),
        tr("Driving {time}", time=format_duration(timeline.driving)),
    )
    yield Row((driver.id, "  ·  ".join(filter(None, facts))), GROUP)
    for step in steps:
        # With no time to sign on, the first leg says it all.
        if step.activity is Activity.SIGN_ON and step.start == step.end:
            continue
        yield step_row(step, driver.id)


def step_columns() -> tuple[Column, ...]:
    return (
        Column(tr("Start"), Shows.CLOCK),
        Column(tr("End"), Shows.CLOCK),
        Column(tr("Activity")),
        Column(tr("Trip")),
        Column(tr("From")),
        Column(tr("To")),
        Column(tr("Notes"), width=48),
    )


def step_row(step: DutyStep, *lead: str) -> Row:
    """`lead` fills the columns before those of `step_columns`."""
    notes = (tr("Via {cities}.", cities=" – ".join(step.via)), *step.notes) if step.via else step.notes
    is_idle = step.activity is Activity.WAIT and not (step.is_break or step.is_meal)
    values = (
        *lead,
        step.start,
        step.end if step.end != step.start else None,
        step.title,
        step.trip,
        step.origin,
        step.destination if step.moves else None,
        " ".join(notes),
    )
    return Row(values, QUIET if is_idle else PLAIN, starts_group=False)
