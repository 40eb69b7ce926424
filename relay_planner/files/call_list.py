"""The list of who must be told what after a re-plan, as text or as a workbook."""

from collections.abc import Container, Iterator, Sequence
from pathlib import Path

from relay_planner.files.disk import write_bytes
from relay_planner.files.formats import require_suffix
from relay_planner.language import marked, tr, tr_as
from relay_planner.model.clock import format_clock
from relay_planner.planning.replanning.messages import Message

CALL_LIST_SUFFIXES = (".txt", ".xlsx")
NOBODY = marked("Nobody needs to be told anything.")
_FORMAT = "relay-planner-call-list/1"


def _replanned(now: int) -> str:
    return tr("Re-planned at {time}.", time=format_clock(now))


def call_lines(messages: Sequence[Message], now: int, told: Container[Message] = ()) -> Iterator[str]:
    yield f"{_replanned(now)} " + (tr("Who must be told what:") if messages else tr(NOBODY))
    for message in messages:
        yield ""
        line = marked("{who}, by {time} (told)") if message in told else marked("{who}, by {time}")
        yield tr(line, who=message.recipient, time=format_clock(message.by))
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
        Column(tr("Told")),
        Column(tr_as("deadline", "By"), Shows.CLOCK),
        Column(tr("Who"), width=32),
        Column(tr("Where")),
        Column(tr("What to say"), width=90),
    )
    rows = [
        Row(
            (tr("yes") if m in told else "", m.by, m.recipient, m.city, "\n".join(m.sentences)),
            QUIET if m in told else PLAIN,
        )
        for m in messages
    ]
    book, about = Book(_FORMAT, name), f"{_replanned(now)} " + tr("The most urgent come first.")
    add_table(book, tr_as("sheet", "Who must be told"), about, columns, rows, if_empty=tr(NOBODY))
    book.save(path)
