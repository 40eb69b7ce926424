"""The object of rules that a problem file and a preset both hold."""

from collections.abc import Mapping
from typing import Any

from relay_planner.language import tr
from relay_planner.rules.catalogue import RULES, rule_named
from relay_planner.values.faults import Fault


def read_rules(given: Mapping[str, Any], faults: list[Fault]) -> dict[str, Any]:
    """The values that can be used, by rule. Each of the others is added to `faults`."""
    values = {}
    for name, value in given.items():
        try:
            rule = rule_named(name)
            values[name] = rule.parse(value) if isinstance(value, str) else rule.accept(value)
        except ValueError as error:
            faults.append(Fault(tr("rule {name}", name=name) if name in RULES else tr("rules"), str(error)))
    return values
