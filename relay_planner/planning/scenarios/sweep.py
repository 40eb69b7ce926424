"""The same day at several values of one rule."""

import math
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace

from relay_planner.language import format_number, in_every_language, marked, tr, tr_as
from relay_planner.planning.scenarios.names import HOLDS, NIGHTS, format_rule
from relay_planner.planning.scenarios.scenario import Scenario, Study, with_rules
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.rules.parameters import RuleInfo, RuleValue, Unit
from relay_planner.values.faults import Fault, InputError

MOST_VALUES = 25
#: Its sweep is also plotted as drivers against those who end the day at home.
TRADE_OFF_RULE = NIGHTS.rule
#: For rules that are switched off, and that the spreads below would not suit.
_SPREADS = {
    "same_coach_connection": (0, 5, 10),
    "max_transfer_minutes": (30, 60, 90, 120),
    "min_paid_minutes": (120, 240, 360),
    "meal_min_part": (15, 20, 30),
    "split_min_wait": (60, 120, 180),
    "max_span": (600, 720, 840),
    "max_span_two_drivers": (720, 960, 1260),
    "max_into_day_off": (0, 60, 120),
    "max_fortnight_driving": (4200, 4800, 5400),
}


def suggested_values(rule: RuleInfo, rules: Rules) -> list[RuleValue]:
    """A spread worth trying, which includes the present value."""
    now: RuleValue = getattr(rules, rule.name)
    spread: Iterable[float]
    if rule.unit is Unit.YES_NO:
        return [False, True]
    if rule.name == HOLDS.rule:
        spread = (0, 10, 20, 30, 45, 60)
    elif rule.name == NIGHTS.rule:
        # A night at home is bought with drivers, so the price of one sets the scale.
        spread = (share * (rules.cost_driver or now or 100) for share in (0, 0.05, 0.1, 0.25, 1, 1.5))
    elif rule.unit is Unit.COUNT:
        spread = range(4)
    elif not now and rule.name in _SPREADS:
        spread = _SPREADS[rule.name]
    elif now is None:
        spread = range(1800, 3601, 600) if "weekly" in rule.name else range(240, 601, 120)
    elif not now:
        spread = (0, 5, 10, 20, 30)
    elif rule.unit is Unit.MINUTES:
        step = 30 if now >= 240 else max(1, now // 2)
        spread = (now + step * n for n in range(-2, 3))
    else:
        shares = (0.8, 0.9, 1.1, 1.2) if rule.unit is Unit.NUMBER else (0, 0.5, 1.5, 2)
        spread = (round(now * share, 3) for share in shares)
    return _in_order([now, *(rule.accept(value) for value in spread if _fits(rule, value))])


def _fits(rule: RuleInfo, value: float) -> bool:
    try:
        rule.accept(value)
    except ValueError:
        return False
    return True


def typed_values(values: Iterable[RuleValue]) -> str:
    """As `parse_values` reads them back."""

    def word(value: RuleValue) -> str:
        if isinstance(value, bool):
            return tr("yes") if value else tr("no")
        return tr_as("limit", "none") if value is None else format_number(value, ".10g")

    return " ".join(map(word, values))


def parse_values(rule: RuleInfo, text: str) -> list[RuleValue]:
    """Reads `0 15 30`, `0, 15, 30`, `7:30 8:00`, `none`, or `0..60/15` for steps. Raises InputError."""
    values: list[RuleValue] = []
    # A comma between two digits is a decimal mark, unless the rule takes only whole numbers.
    commas = r",(?!\d)" if rule.unit in (Unit.COST, Unit.NUMBER) else ","
    unlimited = (*in_every_language(marked("no limit")), *in_every_language(marked("none", "limit")))
    text = re.sub("|".join(unlimited), "none", text, flags=re.IGNORECASE)
    # A space parts the values, except before a unit, as in `15 min`.
    text = re.sub(r"(?<=\d) (?=[hm])", "", text, flags=re.IGNORECASE)
    try:
        for word in filter(None, re.split(rf"[\s;]|{commas}", text)):
            values += _steps(rule, word) if ".." in word else [rule.parse(word)]
        values = _in_order(values)
        if not 2 <= len(values) <= MOST_VALUES:
            raise ValueError(
                tr("give from 2 to {most} different values, with spaces between them", most=MOST_VALUES)
            )
    except ValueError as error:
        raise InputError([Fault(rule.name, str(error))]) from None
    return values


def _steps(rule: RuleInfo, word: str) -> list[RuleValue]:
    found = re.fullmatch(r"(.+)\.\.(.+)/(.+)", word)
    first, last, step = map(rule.parse, found.groups()) if found else (None, None, None)
    if first is None or last is None or not step or last < first:
        raise ValueError(tr("write a range as FIRST..LAST/STEP, such as 0..60/15, not “{text}”", text=word))
    number = math.floor(min(MOST_VALUES, (last - first) / step + 1e-9)) + 1
    return [rule.accept(round(first + n * step, 9)) for n in range(number)]


def _in_order(values: Iterable[RuleValue]) -> list[RuleValue]:
    return sorted(set(values), key=lambda value: math.inf if value is None else value)


def sweep_study(
    base: Scenario, rule: RuleInfo, values: Iterable[RuleValue], name: str
) -> tuple[Scenario, ...]:
    study = Study(name, rule.name)
    return tuple(
        replace(with_rules(base, format_rule(rule, value), {rule.name: value}), study=study)
        for value in _in_order(values)
    )


def positions(sweep: Sequence[Scenario], rule: str) -> list[float] | None:
    """Each one's place on the plot's axis. None where the values are not all numbers."""
    values = [getattr(scenario.problem.rules, rule) for scenario in sweep]
    return None if None in values or RULES[rule].unit is Unit.YES_NO else values
