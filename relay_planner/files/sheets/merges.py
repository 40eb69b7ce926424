"""Merged cells, for the readers of .xls and .ods files."""

from relay_planner.files.xlsx_reading import Grid

# A title is often merged across the whole sheet.
_WIDEST = 256


def fill_merge(grid: Grid, rows: range, columns: range) -> None:
    """A merged area shows its first cell. Rows that are otherwise empty stay so."""
    if shown := grid.get(rows.start, {}).get(columns.start):
        for row in rows if len(rows) < len(grid) else [row for row in grid if row in rows]:
            if row in grid:
                grid[row] = dict(sorted((grid[row] | dict.fromkeys(columns[:_WIDEST], shown)).items()))
