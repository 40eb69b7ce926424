"""The list of who must be told what after a re-plan, as text or as a workbook."""

from collections.abc import Container, Iterator, Sequence
from pathlib import Path

from relay_planner.files.disk import write_bytes
from relay_planner.files.formats import require_suffix
from relay_planner.model.clock import format_clock
from relay_planner.planning.replanning.messages import Message

CALL_LIST_SUFFIXES = (".txt", ".xlsx")
NOBODY = "Nobody needs to be told anything."
_FORMAT = "relay-planner-call-list/1"


def call_lines(messages: Sequence[Message], now: int, told: Container[Message] = ()) -> Iterator[str]:
    yield f"Re-planned at {format_clock(now)}. " + ("Who must be told what:" if messages else NOBODY)
    for message in messages:
        yield ""
        yield f"{message.recipient}, by {format_clock(message.by)}" + (" (told)" if message in told else "")
        yield from (f"  {sentence}" for sentence in message.sentences)


def write_call_list(
    messages: Sequence[Message], now: int, name: str, path: Path, told: Container[Message] = ()
) -> None:
    if require_suffix(path, CALL_LIST_SUFFIXES) == ".txt":
        text = "".join(f"{line}\n" for line in call_lines(messages, now, told))
        write_bytes(path, text.encode(errors="replace"))
        return
    # The spreadsheet library takes a second to load.
    from relay_planner.files.schedule_workbook.table import PLAIN, QUIET, Column, Row, Shows, add_table
    from relay_planner.files.xlsx_writing import Book

    columns = (
        Column("Told"),
        Column("By", Shows.CLOCK),
        Column("Who", width=32),
        Column("Where"),
        Column("What to say", width=90),
    )
    rows = [
        Row(
            ("yes" if m in told else "", m.by, m.recipient, m.city, "\n".join(m.sentences)),
            QUIET if m in told else PLAIN,
        )
        for m in messages
    ]
    book, about = Book(_FORMAT, name), f"Re-planned at {format_clock(now)}. The most urgent come first."
    add_table(book, "Who must be told", about, columns, rows, if_empty=NOBODY)
    book.save(path)
