"""The list of who must be told what after a re-plan, as text or as a workbook."""

from collections.abc import Iterator
from pathlib import Path

from relay_planner.fileio.disk import require_suffix, write_bytes
from relay_planner.language import marked, tr, tr_as
from relay_planner.planning.replanning.calls import Calls
from relay_planner.values.clock import format_clock

CALL_LIST_SUFFIXES = (".txt", ".xlsx")
NOBODY = marked("Nobody needs to be told anything.")
_FORMAT = "relay-planner-call-list/1"


def replanned(now: int) -> str:
    return tr("Re-planned at {time}.", time=format_clock(now))


def call_lines(calls: Calls) -> Iterator[str]:
    yield f"{replanned(calls.now)} " + (tr("Who must be told what:") if calls.messages else tr(NOBODY))
    for message in calls.messages:
        yield ""
        line = marked("{who}, by {time} (told)") if message.told else marked("{who}, by {time}")
        yield tr(line, who=message.recipient, time=format_clock(message.by))
        yield from (f"  {sentence}" for sentence in message.sentences)


def write_call_list(calls: Calls, name: str, path: Path) -> None:
    if require_suffix(path, CALL_LIST_SUFFIXES) == ".txt":
        text = "".join(f"{line}\n" for line in call_lines(calls))
        write_bytes(path, text.encode(errors="replace"))
        return
    # The spreadsheet library takes a second to load.
    from relay_planner.exporting.xlsx_table import PLAIN, QUIET, Column, Row, Shows, add_table
    from relay_planner.fileio.xlsx_writing import Book

    columns = (
        Column(tr("Told")),
        Column(tr_as("deadline", "By"), Shows.CLOCK),
        Column(tr("Who"), width=32),
        Column(tr("Where")),
        Column(tr("What to say"), width=90),
    )
    rows = [
        Row(
            (tr("yes") if m.told else "", m.by, m.recipient, m.city, "\n".join(m.sentences)),
            QUIET if m.told else PLAIN,
        )
        for m in calls.messages
    ]
    book, about = Book(_FORMAT, name), f"{replanned(calls.now)} " + tr("The most urgent come first.")
    add_table(book, tr_as("sheet", "Who must be told"), about, columns, rows, if_empty=tr(NOBODY))
    book.save(path)
