"""The sheets of drivers by days. Each holds seven days, which is what a page can."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from relay_planner.checking.roster_report import DriverDay, DriverRoster, RosterDay, RosterReport
from relay_planner.exporting.roster.wording import (
    broken_by_driver,
    codes_of,
    date_title,
    day_title,
    night_of,
    roster_headline,
    title_of,
)
from relay_planner.exporting.xlsx_table import GROUP, PLAIN, QUIET, WARNED, WRONG, Shows, styled
from relay_planner.fileio.xlsx_writing import (
    HEADING,
    PALE,
    RULE,
    TITLE,
    Book,
    Sheet,
    Style,
    Value,
    height_for,
)
from relay_planner.language import marked, tr
from relay_planner.values.clock import format_duration

_DAYS = 7
_LEFT = {marked("Driver"): 24, marked("Home"): 17}
_DAY_WIDTH = 22
_SUMS = {
    marked("Work"): Shows.DURATION,
    marked("Overtime"): Shows.DURATION,
    marked("Nights away"): Shows.NUMBER,
}
_SUM_WIDTH = 14
_KEY = marked("Each duty's hours, code and work. Amber is a night away from home; +1 is the next day.")


def add_grids(book: Book, report: RosterReport) -> None:
    broken = broken_by_driver(report)
    for first in range(0, len(report.days), _DAYS):
        # The last sheet also has the dates on which the last night's trips are finished.
        last = first + _DAYS if first + _DAYS < len(report.days) else len(report.all_days)
        title = tr("Week {number}", number=first // _DAYS + 1) if len(report.days) > _DAYS else tr("Roster")
        _add_grid(book, title, report, range(first, last), broken)


def _add_grid(
    book: Book, title: str, report: RosterReport, days: range, broken: Mapping[tuple[str | None, int], object]
) -> None:
    shown = [report.all_days[index] for index in days]
    sheet = Sheet(book, title, [*_LEFT.values(), *[_DAY_WIDTH] * len(days), *[_SUM_WIDTH] * len(_SUMS)])
    sheet.paragraph(title_of(report), TITLE)
    sheet.paragraph(roster_headline(report, in_workbook=True), Style(bold=True, wrap=True))
    sheet.paragraph(tr(_KEY))
    headings = [styled(tr(heading), Shows.TEXT, HEADING) for heading in _LEFT]
    headings += [(date_title(day), centred(HEADING)) for day in shown]
    sheet.add([*headings, *(styled(tr(heading), shows, HEADING) for heading, shows in _SUMS.items())], 32)
    sheet.end_header(frozen_columns=1)
    first = sheet.row + 1
    weeks = [replace(one, days=one.all_days[days.start : days.stop], later=()) for one in report.drivers]
    for one in weeks:
        cells = [styled(text, Shows.TEXT) for text in (one.driver.label, one.driver.home)]
        cells += [
            day_cell(day, (one.driver.id, i) in broken) if day.duty or i < len(report.days) else ("", _IDLE)
            for i, day in zip(days, one.days, strict=True)
        ]
        height = max(height_for(str(c[0]), width - 1) for c, width in zip(cells, sheet.widths, strict=False))
        sheet.add([*cells, *_sums([one], PLAIN)], height)
    last = sheet.row + 1
    _add_totals(sheet, shown, weeks)
    sheet.keep_together(range(first, last + 1))


def centred(look: Style) -> Style:
    return replace(look, align="center", wrap=True, left=RULE)


_ON_DUTY, _IDLE, _OFF, _AWAY, _BROKEN = map(centred, (PLAIN, QUIET, replace(QUIET, fill=PALE), WARNED, WRONG))


def day_cell(day: DriverDay, is_broken: bool) -> tuple[Value, Style]:
    lines = [day_title(day)]
    look = _ON_DUTY if day.duty else _OFF if day.off else _IDLE
    if day.duty:
        lines.append(f"{codes_of(day)} · " + tr("{time} of work", time=format_duration(day.work)))
    if day.away:
        lines.append(night_of(day))
        look = _AWAY
    if is_broken:
        lines.append(tr("Breaks a rule"))
        look = _BROKEN
    return "\n".join(lines), look


def _sums(drivers: Sequence[DriverRoster], look: Style) -> list[tuple[Value, Style]]:
    sums = (
        sum(one.work for one in drivers),
        sum(one.overtime for one in drivers),
        sum(one.nights_away for one in drivers),
    )
    return [styled(value or None, shows, look) for value, shows in zip(sums, _SUMS.values(), strict=True)]


def _add_totals(sheet: Sheet, days: Sequence[RosterDay], drivers: Sequence[DriverRoster]) -> None:
    quiet = replace(GROUP, above="")
    for label, numbers, look, summed in (
        (tr("Drivers on duty"), [day.working for day in days], GROUP, drivers),
        (tr("Nights away"), [len(day.report.overnights) for day in days], quiet, ()),
        (tr("Uncovered legs"), [len(day.report.uncovered) for day in days], quiet, ()),
    ):
        number = replace(centred(look), format="#,##0")
        cells = [styled(label, Shows.TEXT, look), styled(None, Shows.TEXT, look)]
        sheet.add([*cells, *((value, number) for value in numbers), *_sums(summed, look)])
