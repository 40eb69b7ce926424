"""A handout for each driver of a roster: his days at a glance, then each duty step by step."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from relay_planner.checking.roster_report import DriverDay, DriverRoster, RosterReport
from relay_planner.exporting.roster.wording import (
    broken_by_driver,
    day_title,
    days_of,
    driver_paths,
    route_of,
    title_of,
    trips_line,
)
from relay_planner.fileio.progress import Progress, no_progress
from relay_planner.language import marked, tr
from relay_planner.solver.result import Result
from relay_planner.ui.handouts.duty_cards import duty_cards
from relay_planner.ui.handouts.pages import default_layout
from relay_planner.ui.handouts.pdf import write_sheets
from relay_planner.ui.handouts.sheet import Row, Sheet, Style, Table, Text
from relay_planner.ui.handouts.wording import kind_of, next_day_key
from relay_planner.values.clock import format_duration
from relay_planner.values.dates import format_date

_COLUMNS = {
    marked("Day"): 16,
    marked("Duty"): 21,
    marked("Where"): 38,
    marked("Work"): 12,
    marked("Night"): 20,
}


def write_roster_pdfs(report: RosterReport, folder: Path, progress: Progress = no_progress) -> list[Path]:
    """One file for each driver, in their order. Raises InputError if one cannot be written."""
    paths = driver_paths(report.roster.problem, folder, ".pdf")
    for done, (sheet, path) in enumerate(zip(roster_sheets(report), paths, strict=True), 1):
        write_sheets([sheet], path, default_layout())
        progress(done / len(paths))
    return paths


def roster_sheets(report: RosterReport) -> list[Sheet]:
    """One for each driver, also if he has no duty."""
    kind, broken = kind_of(title_of(report), report.roster.problem), broken_by_driver(report)
    columns = {tr(heading): share for heading, share in _COLUMNS.items()}
    steps: dict[str, list[Table]] = {one.driver.id: [] for one in report.drivers}
    for day in report.all_days:
        cards = duty_cards(Result(problem=day.problem, plan=day.plan, report=day.report))
        codes = {duty.driver: duty.code for duty in day.plan.duties}
        # Cards come in the drivers' order, and only those with a duty have a table.
        working = dict.fromkeys(duty.driver.id for duty in day.report.timelines)
        for name, card in zip(working, (card for card in cards if card.tables), strict=True):
            caption = f"{format_date(day.date)} · {codes[name]}"
            steps[day.drivers[name]] += (Table(t.columns, t.rows, caption) for t in card.tables)
    sheets = []
    for one in report.drivers:
        rows = [_row(day, broken.get((one.driver.id, index), ())) for index, day in days_of(one)]
        tables = [Table(columns, rows), *steps[one.driver.id]]
        sheets.append(
            Sheet(tr("Driver {driver}", driver=one.driver.label), kind, list(_lead(report, one)), tables)
        )
    return sheets


def _lead(report: RosterReport, one: DriverRoster) -> Iterator[Text]:
    sums = {tr("Work"): one.work, tr("Driving"): one.driving, tr("Overtime"): one.overtime}
    facts = (
        tr("Home: {city}", city=one.driver.home),
        tr("Duties: {count}", count=len(one.duties)),
        *(f"{name} {format_duration(minutes)}" for name, minutes in sums.items() if minutes),
        tr("Nights away: {count}", count=one.nights_away),
    )
    yield Text(" · ".join(facts))
    yield from next_day_key(max((duty.end for duty in one.duties), default=0))
    if not report.legal:
        yield Text(tr("This roster breaks the rules. Check with the scheduler."), Style.ALERT)


def _row(day: DriverDay, faults: Sequence[str]) -> Row:
    where, work = list[Text](), list[Text]()
    for duty, code in zip(day.duties, day.codes, strict=True):
        where += [Text(f"{code} · {route_of(duty)}"), Text(trips_line(duty), Style.SMALL)]
        work.append(Text(format_duration(duty.work)))
    where += (Text(tr("Breaks a rule: {fault}", fault=fault), Style.ALERT) for fault in faults)
    cells = [
        [Text(format_date(day.date), Style.STRONG)],
        [Text(day_title(day), Style.STRONG if day.duty else Style.PLAIN)],
        where,
        work,
        [Text(day.city, Style.STRONG) if day.away else Text(tr("At home"))],
    ]
    return Row(cells, shaded=day.duty is not None)
