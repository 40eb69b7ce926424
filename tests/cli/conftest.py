from pathlib import Path
from types import SimpleNamespace

import pytest

from relay_planner import load
from relay_planner.cli import main


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def run(capsys):
    def run(line, *paths):
        try:
            code = main([*line.split(), *map(str, paths)])
        except SystemExit as usage:
            code = usage.code
        out, err = capsys.readouterr()
        return SimpleNamespace(code=code, out=out, err=err)

    return run


@pytest.fixture
def convert(run):
    """The problem that was written, and the notices. Text is first saved as a CSV file."""

    def convert(source, flags=""):
        if isinstance(source, str):
            Path("in.csv").write_text(source, encoding="utf-8")
            source = Path("in.csv")
        done = run(f"convert {flags} -o out.json", source)
        assert done.code == 0, done.err
        return load("out.json"), done.err

    return convert
