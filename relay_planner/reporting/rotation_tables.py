"""Rotations as DataFrames, for Python users and the rotations workbook."""

# untranslated file

from collections.abc import Sequence

import pandas as pd

from relay_planner.checking.head_counts import HeadCount
from relay_planner.checking.rotation_figures import figures_of
from relay_planner.checking.rotations import RotationReport
from relay_planner.reporting.frames import frame


def head_count(counts: Sequence[HeadCount]) -> pd.DataFrame:
    columns = "home contract skills drivers floor allowance total employed to_hire"
    return frame(columns, ([getattr(count, name) for name in columns.split()] for count in counts))


def weeks(report: RotationReport) -> pd.DataFrame:
    """`driver` is what the other tables call whoever works that week."""
    rows = (
        (one.driver.id, rotation.home, week, len(one.duties), one.work, one.driving, one.nights_away, free)
        for rotation, own in zip(report.rotations, report.weeks, strict=True)
        for week, (one, free) in enumerate(zip(own, figures_of(own).free_dates, strict=True), 1)
    )
    return frame("driver home week duties work driving nights_away free_dates", rows)
