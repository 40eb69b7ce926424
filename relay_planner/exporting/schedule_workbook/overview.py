"""The first sheet: the verdict, the totals, the cost, each home city, and the rules in force."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest
from typing import NamedTuple

from relay_planner.checking.report import Report
from relay_planner.exporting.xlsx_table import (
    ERROR,
    ERROR_FILL,
    GROUP,
    PLAIN,
    WARNING,
    WARNING_FILL,
    Shows,
    styled,
)
from relay_planner.fileio.xlsx_writing import HEADING, SECTION, TITLE, Book, Sheet, Style, Value, height_for
from relay_planner.language import marked, tr, tr_as, tr_count
from relay_planner.model.presets import CAVEAT, nearest_preset
from relay_planner.model.problem import Problem
from relay_planner.reporting import day_tables
from relay_planner.reporting.cost_lines import cost_lines
from relay_planner.reporting.summary import headline, verdict
from relay_planner.rules.catalogue import RULES, has_effect
from relay_planner.rules.parameters import RuleInfo, RuleValue, Unit
from relay_planner.solver.result import Result
from relay_planner.storage.presets import shipped_presets


class _Line(NamedTuple):
    label: str
    value: Value
    shows: Shows
    look: Style = PLAIN


_WIDTHS = (33, 12, 10, 14, 11, 12, 12)
_VERDICT = Style(size=12, bold=True, wrap=True)
_ALARM = Style(bold=True, colour=ERROR, fill=ERROR_FILL, wrap=True)
_CAUTION = Style(colour=WARNING, fill=WARNING_FILL, wrap=True)
_HOME_COLUMNS = {
    "drivers": (marked("Drivers"), Shows.NUMBER),
    "working": (marked("On duty"), Shows.NUMBER),
    "overnights": (marked("Overnights"), Shows.NUMBER),
    "work": (marked("Work"), Shows.DURATION),
    "overtime": (marked("Overtime"), Shows.DURATION),
    "driving": (marked("Driving"), Shows.DURATION),
}


def add_summary(book: Book, result: Result) -> None:
    sheet, report = Sheet(book, tr_as("sheet", "Summary"), _WIDTHS, landscape=False), result.report
    sheet.paragraph(result.problem.name or tr("Drivers' schedule"), replace(TITLE, wrap=True))
    sheet.paragraph(verdict(result), _VERDICT)
    sheet.paragraph(headline(report))
    for counted, title, style in _warnings(report):
        text = tr("{counted}: see the {title} sheet.", counted=counted, title=title)
        sheet.paragraph(text, style)
        sheet.link(text, style, title)
    for notice in result.notices:
        sheet.paragraph(notice)
    _side_by_side(sheet, (tr("Totals"), tr("Cost")), list(_totals(result)), list(_costs(result)))
    # The details of a rule that is switched off would read as if they applied.
    rules = [
        _rule_line(rule, getattr(result.problem.rules, name))
        for name, rule in RULES.items()
        if has_effect(result.problem.rules, name)
    ]
    half = (len(rules) + 1) // 2
    _side_by_side(sheet, (tr("Rules in force"), ""), rules[:half], rules[half:])
    if preset := nearest_preset(shipped_presets(), result.problem.rules):
        changed = ", ".join(RULES[name].label for name in preset.differences(result.problem.rules))
        origin = (
            tr(
                "These are the rules of the preset {title}, with changes to: {rules}.",
                title=preset.title,
                rules=changed,
            )
            if changed
            else tr("These are the rules of the preset {title}.", title=preset.title)
        )
        sheet.paragraph(f"{origin} {tr(CAVEAT)}")
    _add_contracts(sheet, result.problem)
    _add_homes(sheet, result)


def _add_contracts(sheet: Sheet, problem: Problem) -> None:
    for name in problem.contract_names:
        terms = (term for term in problem.contracts if term.contract == name and term.rule)
        lines = [_rule_line(RULES[term.rule], term.value) for term in terms]
        half = (len(lines) + 1) // 2
        _side_by_side(sheet, (tr("Contract {contract}", contract=name), ""), lines[:half], lines[half:])


def _warnings(report: Report) -> Iterator[tuple[str, str, Style]]:
    """Each with the title of the sheet that lists its cases."""
    if number := len(report.violations):
        yield (
            tr_count("{count:,} violation", "{count:,} violations", number),
            tr_as("sheet", "Violations"),
            _ALARM,
        )
    if number := len(report.uncovered):
        counted = tr_count("{count:,} uncovered leg", "{count:,} uncovered legs", number)
        yield counted, tr_as("sheet", "Uncovered"), _ALARM
    if number := sum(relay.tight for relay in report.relays):
        counted = tr_count("{count:,} tight relay", "{count:,} tight relays", number)
        yield counted, tr_as("sheet", "Relays"), _CAUTION
    if number := sum(ride.tight for ride in report.rides):
        counted = tr_count("{count:,} tight ride", "{count:,} tight rides", number)
        yield counted, tr_as("sheet", "Rides"), _CAUTION


def _totals(result: Result) -> Iterator[_Line]:
    report = result.report
    drivers = day_tables.drivers(report)
    totals = drivers[["on_duty", "driving", "riding", "overtime", "undertime"]].sum()
    for label, number in (
        (tr("Trips"), len(result.problem.trips)),
        (tr("Legs"), report.totals.legs),
        (tr("Uncovered legs"), len(report.uncovered)),
        (tr("Drivers on duty"), totals["on_duty"]),
        (tr("Overnights"), len(report.overnights)),
        (tr("Relays"), len(report.relays)),
        (tr("Rides"), len(report.rides)),
        (tr("Holds"), len(report.holds)),
    ):
        yield _Line(label, number, Shows.NUMBER)
    if report.totals.transfers:
        yield _Line(tr("Transfers"), report.totals.transfers, Shows.NUMBER)
    yield _Line(tr("Driving"), totals["driving"], Shows.DURATION)
    yield _Line(tr("Riding"), totals["riding"], Shows.DURATION)
    yield _Line(tr("Overtime"), totals["overtime"], Shows.DURATION)
    yield _Line(tr("Work short of the regular day"), totals["undertime"], Shows.DURATION)


def _costs(result: Result) -> Iterator[_Line]:
    yield from (_Line(label, cost, Shows.COST) for label, cost in cost_lines(result.report))
    yield _Line(tr("Total"), result.cost, Shows.COST, GROUP)
    for label, cost in (
        (tr("Proven lower bound"), result.lower_bound),
        (tr("Objective of the dissertation's model"), result.model_objective),
    ):
        if cost is not None:
            yield _Line(label, cost, Shows.COST)


def _rule_line(rule: RuleInfo, value: RuleValue) -> _Line:
    label = rule.full_label
    if value is None or isinstance(value, bool):
        return _Line(label, {None: tr("no limit"), True: tr("yes"), False: tr("no")}[value], Shows.NUMBER)
    shows = {Unit.MINUTES: Shows.DURATION, Unit.COUNT: Shows.NUMBER}.get(rule.unit, Shows.COST)
    return _Line(label, value, shows)


def _side_by_side(
    sheet: Sheet, titles: tuple[str, str], left: Sequence[_Line], right: Sequence[_Line]
) -> None:
    sheet.add()
    sheet.add(height=22)
    for column, title in ((1, titles[0]), (2, ""), (4, titles[1]), (5, ""), (6, ""), (7, "")):
        sheet.put(column, title, SECTION)
    for pair in zip_longest(left, right):
        sheet.add()
        for line, (first, last) in zip(pair, ((1, 2), (4, 7)), strict=True):
            if line:
                label, value, shows, look = line
                for column in range(first, last):
                    sheet.put(column, label if column == first else None, replace(look, indent=1))
                sheet.put(last, *styled(value, shows, look))


def _add_homes(sheet: Sheet, result: Result) -> None:
    homes = day_tables.homes(result.report).set_index("home")[list(_HOME_COLUMNS)]
    columns = [
        (tr("Home city"), Shows.TEXT),
        *((tr(heading), shows) for heading, shows in _HOME_COLUMNS.values()),
    ]
    sheet.add()
    first = sheet.row + 1
    sheet.add([(tr("By home city"), replace(SECTION, below=""))], height=22)
    sheet.add(styled(heading, shows, HEADING) for heading, shows in columns)
    heading = sheet.row
    lines = [(str(home), numbers.tolist(), PLAIN) for home, numbers in homes.iterrows()]
    for name, numbers, look in (*lines, (tr("Total"), homes.sum().tolist(), GROUP)):
        cells = (
            styled(value, shows, look) for value, (_, shows) in zip((name, *numbers), columns, strict=True)
        )
        sheet.add(cells, height_for(name, _WIDTHS[0] - 2))
    sheet.worksheet.repeat_rows(heading - 1)
    sheet.keep_together([1, first])
