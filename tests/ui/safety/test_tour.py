"""The live window and its dialogs, Qt's own among them, in both languages."""

import re

from tests.ui.safety.tour import take_tour

_ALIKE = {"base", "min", "via", "latitude", "longitude"}
_NAMES = {"relay", "planner", "highs", "gurobi", "english", "português", "brasil"}
_PASTED = {"para", "saída", "chegada"}


def test_no_english_shows_in_portuguese_no_key_is_taken_twice_and_tab_goes_everywhere(
    start_program, tmp_path
):
    english, portuguese = (take_tour(start_program(code)[1], tmp_path) for code in ("en", "pt_BR"))
    assert {"Plan the week", "&Look in:", "What if", "Print preview"} <= english.texts
    words = {
        text: re.findall(r"[^\W\d]{3,}", re.sub(r"<.*?>|&|\t.*", "", text).lower()) for text in english.texts
    }
    left = [text for text in english.texts & portuguese.texts if set(words[text]) - _ALIKE - _NAMES - _PASTED]
    tours = (english, portuguese)
    twice = {
        tuple(sorted(owner for other, owner in group if other == key))
        for tour in tours
        for group in tour.key_groups
        for key, _ in group
    }
    assert any(("F5", "&Solve") in group for group in english.key_groups)
    assert left == []
    assert [owners for owners in twice if len(owners) > 1] == []
    assert english.out_of_reach == []
