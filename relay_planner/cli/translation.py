"""Puts the command line, argparse's own words included, in the user's language."""

import argparse
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

from relay_planner.language import LANGUAGES, choose_language, marked, system_language, tr

#: Those of argparse's texts that a user can meet. It has no translations of its own.
_OF_ARGPARSE = {
    marked("usage: "),
    marked("positional arguments"),
    marked("options"),
    marked("show this help message and exit"),
    marked("%(prog)s: error: %(message)s\n"),
    marked("argument %(argument_name)s: %(message)s"),
    marked("unrecognized arguments: %s"),
    marked("ignored explicit argument %r"),
    marked("the following arguments are required: %s"),
    marked("expected one argument"),
    marked("expected at least one argument"),
    marked("invalid %(type)s value: %(value)r"),
    marked("invalid choice: %(value)r (choose from %(choices)s)"),
}


def add_language(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--language", choices=LANGUAGES, help=tr("the language (default: the system's)"))


def take_language(arguments: Sequence[str]) -> tuple[str | None, list[str]]:
    """Chooses the flag's language, or else the system's. Gives the flag's value and the other arguments."""
    choose_language(system_language())
    parser = argparse.ArgumentParser(prog="relay-planner", add_help=False, allow_abbrev=False)
    add_language(parser)
    found, others = parser.parse_known_args(arguments)
    if found.language:
        choose_language(found.language)
    return found.language, others


@contextmanager
def argparse_translated() -> Iterator[None]:
    """argparse asks gettext through its module's `_`, and offers no other way in."""
    names = vars(argparse)
    own = names["_"]
    names["_"] = lambda text: tr(text) if text in _OF_ARGPARSE else text
    try:
        yield
    finally:
        names["_"] = own
