"""A changed input is read, or refused with a cause, and alike in both languages.

`FUZZ_ROUNDS=50 pytest tests/files/fuzz` searches fifty times as long.
"""

import os
import random

import pytest

from relay_planner.language import LANGUAGES, in_language
from relay_planner.values.faults import InputError
from tests.files.fuzz import targets

CASES = {
    targets.times: 300,
    targets.layouts: 200,
    targets.spreadsheet_files: 30,
    targets.gtfs: 80,
    targets.antt: 50,
    targets.problem_file: 80,
    targets.plan_file: 40,
    targets.project_file: 25,
}


def outcome(target, seed, folder, language):
    try:
        with in_language(language):
            return target(random.Random(seed), folder), None
    except InputError as error:
        assert error.source and error.faults and all(fault.cause for fault in error.faults)
        return None, len(error.faults)
    except Exception as error:
        error.add_note(f"seed {seed}, in {language}")
        raise


@pytest.mark.parametrize("target", CASES, ids=lambda target: target.__name__)
def test_changed_inputs(target, tmp_path):
    seeds, refused = range(CASES[target] * int(os.getenv("FUZZ_ROUNDS", "1"))), 0
    for seed in seeds:
        english, portuguese = (outcome(target, seed, tmp_path, language) for language in LANGUAGES)
        assert english == portuguese, f"seed {seed}"
        refused += english[1] is not None
    assert refused < 0.95 * len(seeds), "hardly any input gets past the first check"
