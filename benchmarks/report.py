"""The benchmark's table and plot."""

from collections.abc import Iterable
from pathlib import Path

from benchmarks.cases import Case
from benchmarks.measure import Moment, Run
from relay_planner.reporting.summary import format_gap

HEADING = (
    "| Case | Solver | Limit | Cost | Uncovered | Bound | Gap | First plan "
    "| 95% covered | To 1% | To target | Proof | MB |\n" + "|---" * 13 + "|"
)
_COLOURS = {"auto": "#1f63b5", "cp-sat": "#d9822b", "dissertation": "#777777"}


def _first(moments: Iterable[Moment]) -> str:
    return next((f"{moment.seconds:.1f}" for moment in moments), "")


def row(case: Case, run: Run) -> str:
    cells = ["refused" if run.status == "refused" else "no plan", *[""] * 8]
    if moments := run.moments:
        last, proof = moments[-1], f"{run.seconds:.1f}" if run.status == "optimal" else ""
        gaps = [(moment, moment.gap) for moment in moments if moment.gap is not None]
        # Legs that no plan covers are left out, where that is proven.
        coverable = run.legs - (last.uncovered if last.gap is not None else 0)
        cells = [
            f"{last.cost:,.1f}" + ("" if last.legal else " illegal"),
            str(last.uncovered),
            f"{last.bound:,.1f}" if last.bound else "",
            "" if last.gap is None else format_gap(round(last.gap, 7)),
            _first(moments),
            _first(moment for moment in moments if run.legs - moment.uncovered >= 0.95 * coverable),
            _first(moment for moment, gap in gaps if gap <= 0.01),
            _first(moment for moment, gap in gaps if gap <= case.target) if case.target else proof,
            proof,
        ]
    return f"| `{run.case}` | {run.solver} | {run.limit:g} | {' | '.join(cells)} | {run.megabytes:,.0f} |"


def plot(runs: list[Run], path: Path) -> None:
    """Each solver's plans against the best bound that the default engine proved, one panel a case."""
    from matplotlib.figure import Figure

    ours = [run for run in runs if run.solver == "auto" and run.moments and run.moments[-1].bound]
    figure = Figure(figsize=(12, 0.9 + 2.3 * -(-len(ours) // 4)), layout="constrained")
    lines = {}
    for index, own in enumerate(ours):
        axes, best = figure.add_subplot(-(-len(ours) // 4), 4, index + 1), own.moments[-1]
        for run in runs:
            moments = [each for each in run.moments if each.uncovered <= best.uncovered and each.legal]
            if run.case == own.case and run.limit == own.limit and moments:
                excess = [max(100 * (each.cost / (best.bound or 1) - 1), 0.0) for each in moments]
                times = [*(each.seconds for each in moments), run.seconds]
                (lines[run.solver],) = axes.step(
                    times,
                    [*excess, excess[-1]],
                    where="post",
                    color=_COLOURS[run.solver],
                    marker="o",
                    markevery=[-1],
                )
        axes.set_yscale("symlog", linthresh=0.1)
        axes.set(title=own.case, xlim=(0, 1.1 * own.limit + 1), ylim=(-0.02, 150))
        axes.set_yticks([0, 0.1, 1, 10, 100], ["0", "0.1", "1", "10", "100"])
        axes.grid(alpha=0.3)
    figure.supxlabel("Seconds. A solver has no line until its plan covers as many legs as the best one.")
    figure.supylabel("Cost above the proven bound, %")
    figure.legend(lines.values(), lines.keys(), loc="outside upper center", ncols=3)
    figure.savefig(path, dpi=90)
