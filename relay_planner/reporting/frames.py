"""Makes DataFrames in which a column's type follows from its name, however few rows there are."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import pandas as pd

_TEXTS = (
    *("activity", "cause", "city", "destination", "driver", "giver", "home", "message", "name", "origin"),
    *("code", "contract", "overnight_in", "reason", "rule", "taker", "term", "title", "trip"),
)
_TYPES = {
    **dict.fromkeys(_TEXTS, "string[python]"),
    **dict.fromkeys(("at_home", "is_break", "is_meal", "is_riding", "on_duty", "tight"), "bool"),
    **dict.fromkeys(("date", "riders", "skills", "trips"), "object"),
    "cost": "float64",
}


def frame(columns: str, rows: Iterable[Sequence[object]]) -> pd.DataFrame:
    """`columns` has the names with spaces between. Any that is not listed above holds whole numbers."""
    names = columns.split()
    table = pd.DataFrame(list(rows), columns=names, dtype=object)
    return table.astype({name: _TYPES.get(name, "Int64") for name in names})


def records(table: pd.DataFrame) -> Iterator[dict[str, Any]]:
    """Each row as plain Python values, with None for what is missing."""
    plain = table.astype(object).where(table.notna(), None)
    return (dict(zip(table.columns, row, strict=True)) for row in plain.itertuples(index=False, name=None))
