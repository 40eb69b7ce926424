"""The names that the program gives. A project keeps them as made, and shows them in the reader's language."""

import re
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import partial

from relay_planner.language import LANGUAGES, format_number, in_language, marked, tr
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.rules.parameters import RuleInfo, RuleValue, Unit

SAVINGS = marked("What relays and rides save")
VARIANTS = (marked("With relays and rides"), marked("No rides"), marked("No relay cities"), marked("Neither"))
STAFFED_VARIANTS = (marked("With both, drivers added"), marked("Neither, drivers added"))


@dataclass(frozen=True, slots=True)
class ReadyMade:
    name: str
    rule: str


HOLDS = ReadyMade(marked("Holding coaches (the dissertation's K)"), "max_hold")
NIGHTS = ReadyMade(marked("Drivers against nights at home"), "cost_overnight")


def sweep_name(rule: RuleInfo) -> str:
    ready = {made.rule: tr(made.name) for made in (HOLDS, NIGHTS)}
    return ready.get(rule.name) or tr("Sweep of “{rule}”", rule=rule.label)


def format_rule(rule: RuleInfo, value: RuleValue) -> str:
    if value is None:
        return tr("no limit")
    if rule.unit is Unit.YES_NO:
        return tr("yes") if value else tr("no")
    return f"{value} min" if rule.unit is Unit.MINUTES else format_number(value, ".10g")  # untranslated


def study_title(name: str, rule: str | None) -> str:
    """`rule` is the one that is swept. A name that the user gave stays as it is."""
    stem = re.sub(r" \(\d+\)$", "", name)
    return (
        _translated(stem, [partial(sweep_name, RULES[rule]) if rule else partial(tr, SAVINGS)])
        + name[len(stem) :]
    )


def member_title(name: str, rule: str | None, rules: Rules) -> str:
    """Of a study's row, which has these rules."""
    if rule:
        return _translated(name, [partial(format_rule, RULES[rule], getattr(rules, rule))])
    return _translated(name, [partial(tr, text) for text in (*VARIANTS, *STAFFED_VARIANTS)])


def _translated(name: str, makers: Iterable[Callable[[], str]]) -> str:
    for make in makers:
        for code in LANGUAGES:
            with in_language(code):
                is_made = make() == name
            if is_made:
                return make()
    return name
