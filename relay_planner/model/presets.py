"""A named set of rule values, with the words that say where it comes from."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from relay_planner.language import marked
from relay_planner.model.problem import Problem
from relay_planner.rules.catalogue import Rules
from relay_planner.rules.parameters import RuleValue

CAVEAT = marked(
    "A preset is a starting point, to be fitted to the company's agreement. "
    "A plan that keeps its rules is not certified legal."
)
#: Rules with more differences than this are no longer a variant of the preset.
_MOST_DIFFERENCES = 3


@dataclass(frozen=True, slots=True)
class Preset:
    #: What `--preset` takes.
    name: str
    title: str
    rules: Mapping[str, RuleValue] = field(hash=False)
    summary: str = ""
    sources: tuple[str, ...] = ()
    left_out: tuple[str, ...] = ()
    #: The file of a company's own. None for one that ships with the program.
    path: Path | None = None

    def apply(self, problem: Problem) -> Problem:
        """Sets the rules that it has, and leaves the others."""
        return problem.with_rules(self.rules)

    def differences(self, rules: Rules) -> list[str]:
        """The names of the rules that `apply` would change."""
        return [name for name, value in self.rules.items() if getattr(rules, name) != value]


def nearest_preset(presets: Iterable[Preset], rules: Rules) -> Preset | None:
    """The one that the rules match, or nearly. Of two that match, the one that sets more."""
    near = [preset for preset in presets if len(preset.differences(rules)) <= _MOST_DIFFERENCES]
    # Rules that nobody has touched are not a variant of anything.
    near = [preset for preset in near if rules != Rules() or not preset.differences(rules)]
    return min(near, key=lambda preset: (len(preset.differences(rules)), -len(preset.rules)), default=None)
