"""Reads a source with the user's choices. It runs in the background, so it knows no widgets."""

import datetime as dt
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from pathlib import Path

from relay_planner.fileio.progress import Progress
from relay_planner.importing.antt import read_antt
from relay_planner.importing.feed import FeedChoices, nearby_cities
from relay_planner.importing.feed.remarks import Remarks
from relay_planner.importing.feed.selection import select
from relay_planner.importing.gtfs import read_gtfs
from relay_planner.importing.opening import Feed, OwnFile
from relay_planner.importing.sheets import Block, Book, Note, Reading, open_book, read_book
from relay_planner.language import tr
from relay_planner.model.problem import Problem
from relay_planner.values.faults import InputError
from relay_planner.values.records import WEEKDAYS


class Weight(IntEnum):
    #: Nothing is imported until it is settled.
    QUESTION = 0
    #: It is imported, and then listed under Problems.
    MISTAKE = 1
    NOTICE = 2


@dataclass(frozen=True, slots=True)
class Finding:
    weight: Weight
    note: Note


@dataclass(frozen=True, slots=True)
class Merge:
    """An offer to make one city of several."""

    names: tuple[str, ...]
    into: str


@dataclass(frozen=True, slots=True)
class Context:
    """What the dialog asks of every kind of source."""

    known_cities: tuple[str, ...]
    #: The accepted merges: each name, and what it becomes.
    merges: Mapping[str, str]


@dataclass(frozen=True, slots=True)
class Understood:
    problem: Problem
    findings: tuple[Finding, ...] = ()
    offers: tuple[Merge, ...] = ()
    #: Other people's files have no rules.
    has_rules: bool = False
    #: The weekday to plan, where the trips are a whole week's.
    day: str | None = None
    #: The date that a feed was read for.
    date: dt.date | None = None
    book: Book | None = None
    reading: Reading | None = None


#: May raise InputError.
Reader = Callable[[Context, Progress], Understood]


def notices(texts: Sequence[str], source: object = "") -> tuple[Finding, ...]:
    """Without the file's name, which the dialog's title has."""
    return tuple(Finding(Weight.NOTICE, Note(text.removeprefix(f"{source}: "))) for text in texts)


def understand_own(file: OwnFile, context: Context, progress: Progress) -> Understood:
    return Understood(file.project.problem, notices(file.notices), has_rules=True)


def understand_sheets(
    book: Book,
    blocks: Sequence[Block] | None,
    date: dt.date | None,
    encoding: str | None,
    context: Context,
    progress: Progress,
) -> Understood:
    """With an `encoding`, the file is opened afresh. An empty one is guessed again."""
    if encoding is not None:
        book = open_book(Path(book.source), progress, encoding=encoding or None)
    reading = read_book(
        book,
        blocks,
        date=date,
        known_cities=context.known_cities,
        same_city=context.merges,
        progress=progress,
    )
    findings = (
        *(Finding(Weight.QUESTION, note) for note in reading.questions),
        *(Finding(Weight.NOTICE, suggestion.note) for suggestion in reading.suggestions),
        *(Finding(Weight.NOTICE, note) for note in reading.notices),
    )
    offers = tuple(Merge((suggestion.name,), suggestion.like) for suggestion in reading.suggestions)
    return Understood(reading.problem, findings, offers, book=book, reading=reading)


def understand_feed(feed: Feed, choices: FeedChoices, context: Context, progress: Progress) -> Understood:
    listing, said = feed.listing, list[str]()
    if not feed.is_gtfs and not choices.agencies:
        raise InputError(tr("tick the company whose timetable you want"))
    read = read_gtfs if feed.is_gtfs else read_antt
    problem = read(listing.source, replace(choices, merges=context.merges), said.append, progress)
    date = choices.date or select(listing, choices, Remarks()).date
    return Understood(
        problem,
        notices(said, listing.source),
        tuple(Merge(group.cities, group.name) for group in nearby_cities(problem)),
        day=WEEKDAYS[date.weekday()] if choices.whole_week else None,
        date=date,
    )
