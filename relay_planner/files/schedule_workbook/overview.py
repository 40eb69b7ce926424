"""The first sheet: the verdict, the totals, the cost, each home city, and the rules in force."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

import pandas as pd

from relay_planner.files.presets import shipped_presets
from relay_planner.files.schedule_workbook.table import (
    ERROR,
    ERROR_FILL,
    GROUP,
    PLAIN,
    WARNING,
    WARNING_FILL,
    Shows,
    styled,
)
from relay_planner.files.xlsx_writing import HEADING, SECTION, TITLE, Book, Sheet, Style, Value, height_for
from relay_planner.model.presets import CAVEAT, nearest_preset
from relay_planner.model.rules import RULES, RuleInfo, Rules, RuleValue, Unit
from relay_planner.solver.result import Result
from relay_planner.summary import cost_lines, count, headline, verdict

#: A label, its value, and how that is shown.
_Line = tuple[str, Value, Shows]

_WIDTHS = (30, 11, 10, 14, 11, 12, 12)
_VERDICT = Style(size=12, bold=True, wrap=True)
_ALARM = Style(bold=True, colour=ERROR, fill=ERROR_FILL, wrap=True)
_CAUTION = Style(colour=WARNING, fill=WARNING_FILL, wrap=True)
_HOME_COLUMNS = {
    "Drivers": Shows.NUMBER,
    "On duty": Shows.NUMBER,
    "Overnights": Shows.NUMBER,
    "Work": Shows.DURATION,
    "Overtime": Shows.DURATION,
    "Driving": Shows.DURATION,
}


def add_summary(book: Book, result: Result) -> None:
    sheet, report = Sheet(book, "Summary", _WIDTHS, landscape=False), result.report
    sheet.paragraph(result.problem.name or "Drivers' schedule", replace(TITLE, wrap=True))
    sheet.paragraph(verdict(result), _VERDICT)
    sheet.paragraph(headline(report))
    tight = sum(r.tight for r in report.relays), sum(r.tight for r in report.rides)
    for number, noun, title, style in (
        (len(report.violations), "violation", "Violations", _ALARM),
        (len(report.uncovered), "uncovered leg", "Uncovered", _ALARM),
        (tight[0], "tight relay", "Relays", _CAUTION),
        (tight[1], "tight ride", "Rides", _CAUTION),
    ):
        if number:
            sheet.paragraph(f"{count(number, noun)}: see the {title} sheet.", style)
            sheet.link(1, title)
    for notice in result.notices:
        sheet.paragraph(notice)
    _side_by_side(sheet, ("Totals", "Cost"), list(_totals(result)), list(_costs(result)))
    idle = set(_idle_rules(result.problem.rules))
    rules = [
        _rule_line(rule, getattr(result.problem.rules, name))
        for name, rule in RULES.items()
        if name not in idle
    ]
    half = (len(rules) + 1) // 2
    _side_by_side(sheet, ("Rules in force", ""), rules[:half], rules[half:])
    if preset := nearest_preset(shipped_presets(), result.problem.rules):
        changed = ", ".join(RULES[name].label for name in preset.differences(result.problem.rules))
        sheet.paragraph(
            f"These are the rules of the preset {preset.title}, with changes to: {changed}. {CAVEAT}"
            if changed
            else f"These are the rules of the preset {preset.title}. {CAVEAT}"
        )
    _add_homes(sheet, result)


def _totals(result: Result) -> Iterator[_Line]:
    report, totals = result.report, result.report.totals
    for label, number in (
        ("Trips", len(result.problem.trips)),
        ("Legs", totals.legs),
        ("Uncovered legs", len(report.uncovered)),
        ("Drivers on duty", totals.drivers),
        ("Overnights", len(report.overnights)),
        ("Relays", len(report.relays)),
        ("Rides", len(report.rides)),
        ("Holds", len(report.holds)),
    ):
        yield label, number, Shows.NUMBER
    yield "Driving", totals.driving, Shows.DURATION
    yield "Riding", totals.riding, Shows.DURATION
    yield "Overtime", totals.overtime, Shows.DURATION
    yield "Work short of the regular day", totals.undertime, Shows.DURATION


def _costs(result: Result) -> Iterator[_Line]:
    for label, cost in (
        *cost_lines(result.report),
        ("Total", result.cost),
        ("Proven lower bound", result.lower_bound),
        ("Objective of the dissertation's model", result.model_objective),
    ):
        if cost is not None:
            yield label, cost, Shows.COST


def _idle_rules(rules: Rules) -> Iterator[str]:
    """The details of a rule that is switched off would read as if they applied."""
    if rules.max_continuous_driving is None:
        yield from ("break_minutes", "break_min_part", "break_min_last_part")
    if not rules.meal_minutes:
        yield from ("meal_minutes", "meal_required_over", "meal_paid")
    if rules.max_continuous_driving is None and not rules.meal_minutes:
        yield "riding_is_break"
    weekly = ("weekly_rest", "max_weekly_driving", "max_weekly_work", "max_nights_away")
    yield from (name for name in weekly if getattr(rules, name) is None)


def _rule_line(rule: RuleInfo, value: RuleValue) -> _Line:
    label = f"Cost: {rule.label.lower()}" if rule.unit is Unit.COST else rule.label
    if value is None or isinstance(value, bool):
        return label, {None: "no limit", True: "yes", False: "no"}[value], Shows.NUMBER
    shows = {Unit.MINUTES: Shows.DURATION, Unit.COUNT: Shows.NUMBER}.get(rule.unit, Shows.COST)
    return label, value, shows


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
                label, value, shows = line
                look = GROUP if label == "Total" else PLAIN
                for column in range(first, last):
                    sheet.put(column, label if column == first else None, replace(look, indent=1))
                sheet.put(last, *styled(value, shows, look))


def _by_home(result: Result) -> pd.DataFrame:
    """A row for each home city, with the columns of `_HOME_COLUMNS`."""
    report = result.report
    rows = [
        *({"home": driver.home, "Drivers": 1} for driver in result.problem.drivers),
        *({"home": night.driver.home, "Overnights": 1} for night in report.overnights),
        *(
            {
                "home": t.driver.home,
                "On duty": 1,
                "Work": t.work,
                "Overtime": t.overtime,
                "Driving": t.driving,
            }
            for t in report.timelines
        ),
    ]
    return pd.DataFrame(rows, columns=["home", *_HOME_COLUMNS]).groupby("home").sum().astype(int)


def _add_homes(sheet: Sheet, result: Result) -> None:
    homes = _by_home(result)
    columns = {"Home city": Shows.TEXT} | _HOME_COLUMNS
    sheet.add()
    first = sheet.row + 1
    sheet.add([("By home city", replace(SECTION, below=""))], height=22)
    sheet.add(styled(heading, shows, HEADING) for heading, shows in columns.items())
    heading = sheet.row
    lines = [(str(home), numbers.tolist(), PLAIN) for home, numbers in homes.iterrows()]
    for name, numbers, look in (*lines, ("Total", homes.sum().tolist(), GROUP)):
        cells = (
            styled(value, shows, look)
            for value, shows in zip((name, *numbers), columns.values(), strict=True)
        )
        sheet.add(cells, height_for(name, _WIDTHS[0] - 2))
    sheet.settings.print_title_rows = f"{heading}:{heading}"
    sheet.keep_together([1, first])
