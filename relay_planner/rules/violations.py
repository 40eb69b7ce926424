"""What can be wrong with a plan, and why a leg can be left with no driver."""

from dataclasses import dataclass
from enum import StrEnum

from relay_planner.language import tr
from relay_planner.values.clock import format_clock
from relay_planner.values.leg import Leg
from relay_planner.values.records import Driver


class Breach(StrEnum):
    """The kinds of violation."""

    UNKNOWN_DRIVER = "unknown_driver"
    UNKNOWN_LEG = "unknown_leg"
    TWO_DUTIES = "two_duties"
    TWO_DRIVERS = "two_drivers"
    RIDE_UNCOVERED = "ride_uncovered"
    MAX_RIDERS = "max_riders"
    WRONG_CITY = "wrong_city"
    CLOSED_CITY = "closed_city"
    MAX_HOLD = "max_hold"
    DELAY_SPREADS = "delay_spreads"
    AVAILABILITY = "availability"
    MAX_DRIVING = "max_driving"
    MAX_CONTINUOUS_DRIVING = "max_continuous_driving"
    MEAL = "meal"
    MAX_OVERTIME = "max_overtime"
    PIN = "pin"
    DAY_OFF = "day_off"
    MIN_REST = "min_rest"
    WEEKLY_REST = "weekly_rest"
    MAX_WEEKLY_DRIVING = "max_weekly_driving"
    MAX_WEEKLY_WORK = "max_weekly_work"
    MAX_NIGHTS_AWAY = "max_nights_away"
    MAX_DAYS_RUNNING = "max_days_running"
    MAX_FORTNIGHT_DRIVING = "max_fortnight_driving"
    MAX_INTO_DAY_OFF = "max_into_day_off"
    #: A driver misses a coach that does not wait: after a transfer, or another operator's.
    MISSED_CONNECTION = "missed_connection"
    RIDE_ONLY = "ride_only"
    SKILLS = "skills"
    SECOND_DRIVER = "second_driver"
    WHOLE_TRIPS = "whole_trips"
    LODGING = "lodging"
    SHORT_MEAL = "short_meal"
    MAX_SPAN = "max_span"
    MAX_WORK_WITH_NIGHT = "max_work_with_night"
    MAX_SPAN_TWO_DRIVERS = "max_span_two_drivers"
    #: A rotation has a home, contract or skills that it may not, never comes home, or is out of order.
    ROTATION = "rotation"


@dataclass(frozen=True, slots=True)
class Violation:
    rule: Breach
    message: str
    driver: str | None = None
    trip: str | None = None
    leg: int | None = None

    def __str__(self) -> str:
        return self.message


class Cause(StrEnum):
    """Why a leg has no driver."""

    # No plan can cover it.
    TOO_MUCH_DRIVING = "too_much_driving"
    NO_BREAK = "no_break"
    TOO_MUCH_WORK = "too_much_work"
    UNREACHABLE = "unreachable"
    TOO_FAR = "too_far"
    NO_SKILL = "no_skill"
    # Another plan might.
    PINNED = "pinned"
    DRIVER_FREE = "driver_free"
    TOO_MUCH_FOR_ONE = "too_much_for_one"
    NOBODY_THERE = "nobody_there"
    ALL_USED = "all_used"
    UNAVAILABLE = "unavailable"
    AT_LIMIT = "at_limit"
    #: Another leg of its trip has one of the causes above.
    WHOLE_TRIP = "whole_trip"
    OTHER = "other"

    @property
    def names_place(self) -> bool:
        """Whether a reason of this kind always says which part of the trip it is about."""
        return self in (Cause.UNREACHABLE, Cause.TOO_FAR, Cause.WHOLE_TRIP, Cause.AT_LIMIT)


#: A cause, and the sentence that gives it.
Reason = tuple[Cause, str]


def describe(leg: Leg) -> str:
    return tr(
        "trip {trip} from {city} at {time}", trip=leg.trip, city=leg.origin, time=format_clock(leg.departure)
    )


def violation(rule: Breach, message: str, driver: Driver | None = None, leg: Leg | None = None) -> Violation:
    # A sentence may begin with what `describe` gives.
    text = message[0].upper() + message[1:]
    return Violation(
        rule, text, driver.id if driver else None, leg.trip if leg else None, leg.index if leg else None
    )
