"""A comparison of scenarios as lines of text."""

from collections.abc import Iterator

from relay_planner.language import tr
from relay_planner.planning.scenarios.comparison import Comparison
from relay_planner.planning.scenarios.differences import differences
from relay_planner.planning.scenarios.measures import MEASURES


def comparison_lines(comparison: Comparison) -> Iterator[str]:
    """Nothing here depends on the clock, so that two runs can be compared."""
    yield comparison.title
    yield from comparison.conclusions
    yield ""
    table = [[comparison.heading, *(measure.title for measure in MEASURES), tr("Plan")]]
    for row in comparison.rows:
        table.append([row.scenario.name, *map(row.value_text, MEASURES), row.proof])
        if any(changes := list(map(row.change_text, MEASURES))):
            table.append(["", *changes, ""])
    first, *widths, _ = (max(map(len, column)) for column in zip(*table, strict=True))
    for name, *figures, proof in table:
        yield "  ".join([name.ljust(first), *map(str.rjust, figures, widths), proof]).rstrip()
    compared = [row for row in comparison.rows if row.results]
    if compared and comparison.rule:
        yield ""
    for row in compared:
        words = {"name": row.scenario.name, "base": row.base.name, "finding": row.finding}
        if comparison.rule:
            yield tr("{name} against {base}: {finding}", **words)
        else:
            yield "\n" + tr("“{name}” against “{base}”: {finding}", **words)
            yield from (f"  {line}" for line in differences(row.base, row.scenario))
