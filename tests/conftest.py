import os

import pytest

from relay_planner.language import ENGLISH, PORTUGUESE, choose_language

# The window's tests need no display, and must not take over the keyboard of one that is there.
os.environ.setdefault("QT_QPA_PLATFORM", "offscreen")
# Commands follow the system's language, and the tests read English.
os.environ["LANGUAGE"] = "en"


@pytest.fixture(autouse=True)
def _back_to_english():
    yield
    choose_language(ENGLISH)


@pytest.fixture
def portuguese():
    choose_language(PORTUGUESE)
