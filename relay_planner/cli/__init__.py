"""The `relay-planner` command."""

import sys
from collections.abc import Sequence

from relay_planner.cli.exits import Exit
from relay_planner.cli.streams import guarded_streams, tell
from relay_planner.language import tr

__all__ = ["main"]


def main(arguments: Sequence[str] | None = None) -> int:
    """Runs one command and returns its exit code."""
    with guarded_streams():
        try:
            return _run(sys.argv[1:] if arguments is None else arguments)
        except KeyboardInterrupt:
            tell(tr("Interrupted."))
            return Exit.INTERRUPTED


def _run(arguments: Sequence[str]) -> int:
    # Loading takes long enough to be interrupted, so it happens where Ctrl+C is caught.
    from relay_planner.cli.window import parse_window
    from relay_planner.values.faults import InputError

    if (options := parse_window(arguments)) is None:
        from relay_planner.cli.arguments import parse

        options = parse(arguments)
    try:
        return int(options.run(options))
    except InputError as error:
        tell(str(error))
        return Exit.BAD_INPUT
