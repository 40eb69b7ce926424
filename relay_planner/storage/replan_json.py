"""The last re-plan as part of the project file."""

from collections.abc import Mapping
from typing import Annotated, Any

from pydantic import AfterValidator

from relay_planner.fileio.schema import Date, Entry, Text, Weekday, Whole, conform, require_format
from relay_planner.language import marked, tr
from relay_planner.planning.replanning.calls import Calls
from relay_planner.planning.replanning.messages import Message
from relay_planner.values.clock import MAX_MINUTES

FORMAT = "relay-planner-replan/1"


def _within_reach(minutes: int) -> int:
    if abs(minutes) > MAX_MINUTES:
        raise ValueError(tr("must be within {most:,} minutes of midnight", most=MAX_MINUTES))
    return minutes


_Minute = Annotated[Whole, AfterValidator(_within_reach)]


class _Message(Entry):
    driver: Text | None = None
    label: Text = ""
    city: Text
    by: _Minute
    sentences: list[str]
    trip: Text | None = None
    leg: Whole = 0
    told: bool = False


class _Replan(Entry):
    format: str
    at: _Minute
    date: Date | None = None
    day: Weekday | None = None
    plan_hash: str = ""
    messages: list[_Message]


def calls_from_json(data: Mapping[str, Any], source: object = "") -> Calls:
    """Raises InputError."""
    require_format(data, FORMAT, marked("re-plan section"), source)
    entry = conform(_Replan, data, source)
    messages = tuple(
        Message(
            m.driver,
            m.city,
            m.by,
            tuple(m.sentences),
            None if m.trip is None else (m.trip, m.leg),
            m.label,
            m.told,
            m.model_extra or {},
        )
        for m in entry.messages
    )
    return Calls(entry.at, messages, entry.date, entry.day, entry.plan_hash, entry.model_extra or {})


def calls_to_json(calls: Calls) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "at": calls.now,
        **({"date": calls.date.isoformat()} if calls.date else {}),
        **({"day": calls.day} if calls.day else {}),
        "plan_hash": calls.plan_hash,
        "messages": [_message_to_json(message) for message in calls.messages],
        **calls.extra,
    }


def _message_to_json(message: Message) -> dict[str, Any]:
    return {
        **({} if message.driver is None else {"driver": message.driver, "label": message.label}),
        "city": message.city,
        "by": message.by,
        "sentences": list(message.sentences),
        **({"trip": message.leg[0], "leg": message.leg[1]} if message.leg else {}),
        "told": message.told,
        **message.extra,
    }
