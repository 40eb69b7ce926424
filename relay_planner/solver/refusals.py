"""An engine refuses by name what it does not know. Ignoring a rule would give a plan for another problem."""

from collections.abc import Container, Iterator

from relay_planner.language import tr
from relay_planner.rules.catalogue import RULES, Rules, has_effect
from relay_planner.values.faults import Fault, Place, Table


def refusal(engine: str, where: str, what: str, place: Place | None = None) -> Fault:
    cause = tr("the {engine} engine has no {what}", engine=engine, what=what)
    return Fault(where, cause if engine == "auto" else tr("{cause}; use the auto engine", cause=cause), place)


def unknown_rules(engine: str, known: Container[str], rules: Rules) -> Iterator[Fault]:
    """A rule at its default asks nothing of an engine, and nor does a detail of one that is switched off."""
    for name, info in RULES.items():
        if name not in known and getattr(rules, name) != info.default and has_effect(rules, name):
            where = tr("rule {name}", name=name)
            yield refusal(engine, where, tr("such rule"), Place(Table.RULES, field=name))
