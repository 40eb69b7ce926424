from relay_planner.values.faults import closest


def test_a_number_is_closest_to_itself_with_other_zeros():
    assert closest("1", ["21", "01", "11"]) == "01"
    assert closest("007", ["107", "7"]) == "7"
    assert closest("01", ["1", "01"]) == "01"
