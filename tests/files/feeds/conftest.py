import pytest

from tests.files.feeds.made_feed import write_feed


@pytest.fixture
def feed(tmp_path):
    """Writes a zipped feed: see `write_feed`."""
    return lambda runs=None, **files: write_feed(tmp_path / "feed.zip", runs, **files)
