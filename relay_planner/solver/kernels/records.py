"""What the pricing kernel is given. Times are minutes."""

from typing import NamedTuple

from relay_planner.solver.arrays import Flags, Floats, Ints

#: Stands for "no limit" among whole minutes.
UNLIMITED = 1 << 29


class Graph(NamedTuple):
    """Vertices in order of time. Each is a leg copy, or the wait in a city for one departure."""

    #: By vertex. `leg_copy` is -1 for a wait.
    leg_copy: Ints
    time: Ints
    minutes: Ints
    scheduled: Ints
    origin: Ints
    ending: Ints
    may_leave: Flags
    first_arc: Ints
    #: By arc. `hold` is the item for the hold that the arc causes, or -1.
    target: Ints
    pause: Ints
    is_stay: Flags
    hold: Ints
    cost: Floats


class Pools(NamedTuple):
    """Interchangeable drivers, in order of the city where they start."""

    first_of_city: Ints
    available_from: Ints
    available_until: Ints
    #: A duty that starts before the first must end by the second.
    rested_from: Ints
    rest_due: Ints
    #: A row for each city with drivers, of the fewest minutes from it to every city.
    row_of_city: Ints
    distance: Ints


class Prices(NamedTuple):
    """What each item adds to a duty's reduced cost. An item that may not be used is infinite."""

    item: Floats
    #: How much the costs that belong to no item count: 1, or 0 when only coverage does.
    weight: float
    first_deadhead: int
    #: The end items go by pool, then by ending.
    first_end: int
    endings: int


class CutDuals(NamedTuple):
    """The cuts' duals. Driving a leg adds to a cut's state, and the duty pays each time that wraps round."""

    #: By leg copy, its first entry. By entry, a cut and what driving the copy adds to its state.
    first_of_copy: Ints
    cut: Ints
    increment: Ints
    #: By cut. Its state counts modulo `divisor`, and none of its legs leaves after `until`.
    divisor: Ints
    dual: Floats
    until: Ints


class PricingParameters(NamedTuple):
    """Which duties are wanted, from each source vertex."""

    #: Only those of a lower reduced cost.
    threshold: float
    most: int
    #: Whether to list every one, with no dominance.
    enumerates: bool
    #: Whether dominance ignores the cuts' states. The lower bounds are then not valid.
    heuristic: bool
    labels: int
    #: The search ends early when it has this many duties in all.
    total: int
