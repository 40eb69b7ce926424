import json

import pytest

from relay_planner.cli import main
from relay_planner.samples import SAMPLES

SAMPLE = str(SAMPLES[0].path)


def converted(capsys, tmp_path, *flags):
    assert main(["convert", SAMPLE, "-o", str(tmp_path / "day.json"), *flags]) == 0
    return capsys.readouterr().out


@pytest.mark.parametrize(
    ("system", "flags", "word"),
    [
        ("pt_BR.UTF-8", [], "viagens"),
        ("pt_PT", [], "viagens"),
        ("de:pt_BR:en", [], "viagens"),
        ("de_DE", [], "trips"),
        ("pt_BR", ["--language", "en"], "trips"),
        ("en_US", ["--language=pt_BR"], "viagens"),
    ],
)
def test_the_flag_wins_over_the_system(system, flags, word, capsys, tmp_path, monkeypatch):
    monkeypatch.setenv("LANGUAGE", system)
    assert word in converted(capsys, tmp_path, *flags)


def test_files_do_not_depend_on_the_language(capsys, tmp_path):
    plans = []
    for language in ("en", "pt_BR"):
        path = tmp_path / f"{language}.json"
        assert main(["--language", language, "solve", SAMPLE, "-o", str(path)]) == 0
        plans.append(json.loads(path.read_text(encoding="utf-8")))
    assert plans[0].keys() == plans[1].keys()
    assert (plans[0]["status"], plans[0]["cost"]) == (plans[1]["status"], plans[1]["cost"])
    cost = f"{plans[0]['cost']:,.2f}"
    out = capsys.readouterr().out
    assert f"cost {cost}" in out
    assert f"custo {cost.translate(str.maketrans(',.', '.,'))}" in out


def test_the_solvers_process_speaks_the_language(capsys):
    flags = ["--engine", "dissertation", "--rule", "sign_on=5", "--language", "pt_BR"]
    assert main(["solve", SAMPLE, *flags]) == 2
    assert "regra sign_on: o motor dissertation não aceita esta regra" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["solve", "--language", "pt_BR"], "erro: faltam estes argumentos: INPUT"),
        (["solve", SAMPLE, "--language", "pt_BR", "--nada"], "argumentos desconhecidos: --nada"),
        (["solve", SAMPLE, "--language", "fr"], "argument --language: invalid choice: 'fr'"),
    ],
)
def test_bad_usage_is_explained_in_the_language(arguments, words, capsys):
    with pytest.raises(SystemExit) as ended:
        main(arguments)
    assert ended.value.code == 2
    assert words in capsys.readouterr().err


def test_a_samples_english_name_is_translated(run):
    done = run("solve --language pt_BR --time-limit 0", SAMPLE)
    assert done.out.startswith(f"{SAMPLES[0].title}: ")
    assert not done.out.startswith("Southern")
