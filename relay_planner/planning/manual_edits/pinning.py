"""Adds and removes pins, and moves them with an edit of the plan."""

from collections.abc import Container, Iterable, Mapping

from relay_planner.planning.manual_edits.moves import Change, Legs, Moves, key_of
from relay_planner.values.plan import DutyLeg, Pin

Pins = tuple[Pin, ...]


def pinned_legs(pins: Pins, driver: str) -> Legs:
    return tuple(item for pin in pins if pin.driver == driver for item in pin.legs)


def pin_legs(pins: Pins, driver: str, legs: Iterable[DutyLeg]) -> Pins:
    """A pin of his to the same leg in the other role gives way."""
    held = pinned_legs(pins, driver)
    new = tuple(item for item in legs if item not in held)
    return (*unpin_legs(pins, driver, new), Pin(driver, new)) if new else pins


def unpin_legs(pins: Pins, driver: str, legs: Legs) -> Pins:
    """What remains of a pinned duty is pinned leg by leg."""
    keys, kept = set(map(key_of, legs)), []
    for pin in pins:
        rest = tuple(item for item in pin.legs if pin.driver != driver or key_of(item) not in keys)
        if rest == pin.legs:
            kept.append(pin)
        elif rest:
            kept.append(Pin(driver, rest))
    return tuple(kept)


def pin_duties(pins: Pins, duties: Mapping[str, Legs], trips: Container[str]) -> Pins:
    """These take the place of the drivers' other pins, except pins with none of the day's `trips`."""
    new = {driver: Pin(driver, legs, whole=True) for driver, legs in duties.items()}

    def stays(pin: Pin) -> bool:
        other_day = bool(pin.legs) and not any(item.trip in trips for item in pin.legs)
        return pin.driver not in new or pin == new[pin.driver] or other_day

    return tuple(dict.fromkeys((*filter(stays, pins), *new.values())))


def unpin_driver(pins: Pins, driver: str) -> Pins:
    return tuple(pin for pin in pins if pin.driver != driver)


def follow_change(pins: Pins, moves: Moves, change: Change) -> Pins:
    """A pinned duty is pinned as it has become. A pinned leg is pinned to whoever took it, or to nobody."""
    was = {driver: moves.duty(driver) for driver in change}
    seats = {driver: {key_of(item): item for item in legs} for driver, legs in change.items()}
    kept: list[Pin] = []
    lost: Legs = ()
    for pin in pins:
        before = was.get(pin.driver)
        # A whole pin that the plan did not keep is not what was edited.
        if before is None or (pin.whole and pin.legs != before):
            kept.append(pin)
            continue
        now = seats[pin.driver]
        lost += tuple(item for item in pin.legs if item in before and now.get(key_of(item)) != item)
        rest = (now.get(key_of(item)) if item in before else item for item in pin.legs)
        if legs := change[pin.driver] if pin.whole else tuple(filter(None, rest)):
            kept.append(Pin(pin.driver, legs, pin.whole))
    followed = tuple(kept)
    for driver, legs in change.items():
        followed = pin_legs(followed, driver, (i for i in legs if i in lost and i not in was[driver]))
    return followed


def implies(pins: Pins, others: Pins) -> bool:
    """Whether every plan that keeps `pins` keeps `others`."""
    held, whole = {(pin.driver, item) for pin in pins for item in pin.legs}, set(pins)
    return all(
        pin in whole if pin.whole else all((pin.driver, item) in held for item in pin.legs) for pin in others
    )
