import pytest

from relay_planner import load, solve
from relay_planner.model.validation import find_faults
from relay_planner.resources import resource
from relay_planner.samples import SAMPLES


def test_every_file_is_listed_once():
    assert sorted(sample.path for sample in SAMPLES) == sorted(resource("samples").iterdir())


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.title)
def test_a_sample_opens_with_no_fault_or_notice(sample, caplog):
    assert (find_faults(load(sample.path)), caplog.text) == ([], "")


def test_the_first_sample_is_covered_and_shows_relays_and_rides():
    result = solve(load(SAMPLES[0].path), time_limit=600)
    assert (result.status, result.report.uncovered) == ("optimal", ())
    assert len(result.report.relays) >= 10
    assert len(result.report.rides) >= 3
    assert result.report.totals.transfers and result.report.costs.night
    assert any(crew.second for crew in result.report.crews.values())
