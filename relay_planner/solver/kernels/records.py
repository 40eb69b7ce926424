"""What the pricing kernel is given. Times are minutes."""

from typing import NamedTuple

from relay_planner.solver.arrays import Flags, Floats, Indexes, Ints

#: Stands for "no limit" among whole minutes.
UNLIMITED = 1 << 29
#: The kinds of arc. The last is only for the sweep, where it bounds a longer wait than its neighbour does.
CHANGE, STAY, TRANSFER, LONGER_WAIT = range(4)


class Graph(NamedTuple):
    """Vertices in order of time. Each is a leg copy, or the wait in a city for one departure."""

    #: By vertex. `leg_copy` is -1 for a wait.
    leg_copy: Ints
    time: Ints
    minutes: Ints
    scheduled: Ints
    origin: Indexes
    #: The roles that it has: 1 without deadheads, 2 with them, and 3 with a second driver too.
    roles: Ints
    #: A bit for each set of skills that may not drive it.
    barred: Ints
    #: Whether a wait in its origin can split a duty, and what a deadhead costs beyond its item.
    may_split: Flags
    deadhead_cost: Floats
    first_arc: Indexes
    first_closing: Indexes
    #: By arc. `hold` is the item for the hold that the arc causes, or -1.
    target: Indexes
    kind: Ints
    pause: Ints
    #: What it adds to the wait in a change, and the longest wait that the sweep takes it to stand for.
    wait: Ints
    longest_wait: Ints
    hold: Ints
    cost: Floats
    #: By closing: each way to end a duty after a vertex, in its city or by a transfer.
    closing_ending: Indexes
    closing_minutes: Ints
    closing_cost: Floats


class Sources(NamedTuple):
    """The ways to begin a duty, in order of the driver's city and then of the time that he sets out."""

    vertex: Ints
    city: Ints
    time: Ints
    #: Of the opening transfer.
    cost: Floats


class Pools(NamedTuple):
    """Interchangeable drivers, in order of the city where they start."""

    first_of_city: Ints
    available_from: Ints
    available_until: Ints
    #: A duty that starts before the first must end by the second.
    rested_from: Ints
    rest_due: Ints
    #: The bit of its set of skills.
    skills: Ints
    #: A row for each city with drivers, of the fewest minutes from it to every city.
    row_of_city: Ints
    distance: Ints


class Prices(NamedTuple):
    """What each item adds to a duty's reduced cost. An item that may not be used is infinite."""

    item: Floats
    #: How much the costs that belong to no item count: 1, or 0 when only coverage does.
    weight: float
    #: The items of each role follow those of the role before by so many.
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
