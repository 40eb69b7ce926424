"""Contracts in the problem file, where they are an object of rules for each name."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from relay_planner.rules.catalogue import RULES
from relay_planner.values.faults import closest
from relay_planner.values.records import ContractTerm


def as_rows(given: object) -> object:
    """The list of terms that the object stands for. What does not look like contracts is given back."""
    if not isinstance(given, dict) or not all(isinstance(rules, dict) for rules in given.values()):
        return given
    keys = [key for rules in given.values() for key in rules]
    if keys and not any(closest(key, RULES, 0.8) for key in keys):
        return given
    return [
        {"contract": name, "rule": rule} | _value(rule, value)
        for name, rules in given.items()
        for rule, value in (rules or {"": None}).items()
    ]


def _value(rule: str, value: object) -> dict[str, Any]:
    """Text is read as it is under `rules`, and kept as a mistake if it cannot be."""
    if value is None or isinstance(value, bool | int | float):
        return {"value": value}
    if isinstance(value, str) and rule in RULES:
        with suppress(ValueError):
            return {"value": RULES[rule].parse(value)}
    return {"unread": {"value": str(value)}}


def as_object(terms: Sequence[ContractTerm]) -> dict[str, dict[str, Any]] | None:
    """None where that would lose something, as of a table that is still being typed."""
    contracts: dict[str, dict[str, Any]] = {}
    for term in terms:
        contracts.setdefault(term.contract, {}).update({term.rule: term.value} if term.rule else {})
    rows = as_rows(contracts)
    return (
        contracts if isinstance(rows, list) and [ContractTerm(**row) for row in rows] == list(terms) else None
    )
