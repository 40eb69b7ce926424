"""Reads a command's INPUT as its flags say."""

from argparse import Namespace

from relay_planner.cli.streams import tell
from relay_planner.files.feed.choices import FeedChoices
from relay_planner.files.feed.trips import MERGE_OFFER
from relay_planner.files.formats import read_problem
from relay_planner.model.problem import Problem


def read_input(options: Namespace, need_times: bool) -> Problem:
    choices = FeedChoices(
        date=options.date,
        weekday=options.day,
        agencies=tuple(options.agencies),
        merge_duplicates=options.merge_duplicates,
    )

    def notify(notice: str) -> None:
        tell(notice.replace(MERGE_OFFER, f"{MERGE_OFFER} with --merge-duplicates"))

    return read_problem(options.input, notify, choices, rules=dict(options.rules), need_times=need_times)
