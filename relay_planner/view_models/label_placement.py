"""Keeps labels off one another, and measures to what the pointer is near. Sizes are in pixels."""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator

#: Left, top, width and height.
Box = tuple[float, float, float, float]

_CELL = 64


class LabelSpace:
    """The free space within `bounds`. Whoever asks first is served first."""

    def __init__(self, bounds: Box) -> None:
        self._bounds = bounds
        self._taken: dict[tuple[int, int], list[Box]] = defaultdict(list)

    def block(self, box: Box) -> None:
        for cell in _cells(box):
            self._taken[cell].append(box)

    def take(self, choices: Iterable[Box]) -> Box | None:
        """The first that is free."""
        for box in choices:
            if self._is_free(box):
                self.block(box)
                return box
        return None

    def _is_free(self, box: Box) -> bool:
        x, y, width, height = box
        left, top, most_width, most_height = self._bounds
        if x < left or y < top or x + width > left + most_width or y + height > top + most_height:
            return False
        for cell in _cells(box):
            for u, v, w, h in self._taken[cell]:
                if x < u + w and u < x + width and y < v + h and v < y + height:
                    return False
        return True


def around(x: float, y: float, gap: float, width: float, height: float) -> Iterator[Box]:
    """Places for a label `gap` away from a point, the most readable first."""
    yield x + gap, y - height / 2, width, height
    yield x - gap - width, y - height / 2, width, height
    yield x - width / 2, y - gap - height, width, height
    yield x - width / 2, y + gap, width, height
    slant = 0.75 * gap
    for left in (x + slant, x - slant - width):
        for top in (y - slant - height, y + slant):
            yield left, top, width, height


def distance_to_line(x: float, y: float, x1: float, y1: float, x2: float, y2: float) -> float:
    """To the nearest point between the two ends."""
    dx, dy = x2 - x1, y2 - y1
    share = min(1, max(0, ((x - x1) * dx + (y - y1) * dy) / (dx * dx + dy * dy))) if dx or dy else 0
    return math.hypot(x - x1 - share * dx, y - y1 - share * dy)


def _cells(box: Box) -> list[tuple[int, int]]:
    x, y, width, height = box
    rows = range(int(y // _CELL), int((y + height) // _CELL) + 1)
    return [(column, row) for column in range(int(x // _CELL), int((x + width) // _CELL) + 1) for row in rows]
