"""The manual's links, pictures, commands and names are real."""

import argparse
import json
import re
import shlex

import polib
import pytest

from relay_planner import load
from relay_planner.cli.arguments import _parser, parse
from relay_planner.storage.presets import read_preset
from tests.support import ROOT

README, DOCS = ROOT / "README.md", ROOT / "docs"
PAGES = [README, *sorted(DOCS.glob("*.md"))]
#: These describe other programs' flags too.
WITH_SCRIPTS = {"benchmark.md", "installing.md"}
FENCED = re.compile(r"^```(\w*)\n(.*?)^```", re.DOTALL | re.MULTILINE)

every_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def read(page):
    return page.read_text(encoding="utf-8")


def prose(page):
    return FENCED.sub("", read(page))


def blocks(page, *kinds):
    return [body for kind, body in FENCED.findall(read(page)) if kind in kinds]


def spans(page):
    return re.findall(r"`([^`]+)`", prose(page))


def links(page, text=None):
    """Each local link's file and anchor."""
    for target in re.findall(r"\]\(([^)\s]+)\)", text or prose(page)):
        if "://" not in target:
            name, _, anchor = target.partition("#")
            yield (page.parent / name).resolve() if name else page.resolve(), anchor


def anchors(page):
    headings = re.findall(r"^#+ (.+)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def flags_by_command():
    (commands,) = (a for a in _parser()[0]._actions if isinstance(a, argparse._SubParsersAction))
    return {name: set(parser._option_string_actions) for name, parser in commands.choices.items()}


def flags_in(text):
    return set(re.findall(r"(?<![\w-])--[a-z][a-z-]*", text))


@every_page
def test_links_and_pictures_resolve_inside_the_project(page):
    for path, anchor in links(page):
        assert path.exists() and path.is_relative_to(ROOT.resolve()), path
        assert not anchor or anchor in anchors(path), f"{path.name}#{anchor}"


def test_the_readme_lists_every_page():
    table = read(README).split("## Manual")[1].split("\n## ")[0]
    assert {path for path, _ in links(README, table)} == {page.resolve() for page in PAGES[1:]}


def test_every_picture_is_used():
    used = {path for page in PAGES for path, _ in links(page)}
    assert {path.resolve() for path in DOCS.glob("images/**/*.png")} <= used


def test_the_commands_shown_parse():
    lines = [line for page in PAGES for block in blocks(page, "sh", "") for line in block.splitlines()]
    commands = [shlex.split(line, comments=True)[1:] for line in lines if line.startswith("relay-planner ")]
    assert len(commands) > 15
    for arguments in filter(None, commands):
        assert callable(parse(arguments).run)
        assert all((ROOT / word).exists() for word in arguments if word.startswith("resources/"))


@every_page
def test_the_commands_and_flags_named_exist(page):
    flags = flags_by_command()
    for span in spans(page):
        if found := re.match(r"relay-planner ([a-z]+)(?: |$)", span):
            assert flags_in(span) <= flags[found[1]], span
        elif span.startswith("-") and page.name not in WITH_SCRIPTS:
            assert flags_in(span) <= set().union(*flags.values()), span


def test_every_flag_is_described():
    described = flags_in(" ".join(map(read, PAGES))) | {"--help", "--output"}
    for command, flags in flags_by_command().items():
        assert flags_in(" ".join(flags)) <= described, command


@every_page
def test_the_source_files_named_exist(page):
    tops = "relay_planner|tests|installer|benchmarks|resources|model|checking|solver|planning|files|ui|cli"
    tops += "|rules|reporting|fileio|storage|importing|exporting|view_models|api|values|places"
    for span in spans(page):
        if re.fullmatch(rf"({tops})/[\w/.-]*", span):
            assert (ROOT / span).exists() or (ROOT / "relay_planner" / span).exists(), span


@pytest.mark.parametrize(("name", "side"), [("tutorial.md", "msgid"), ("tutorial.pt-BR.md", "msgstr")])
def test_what_the_tutorial_puts_in_bold_is_a_label_of_the_window(name, side):
    catalogue = polib.pofile(str(ROOT / "resources" / "translations" / "pt_BR.po"))
    labels = {re.sub(r"&| \(\{.*\}\)$", "", getattr(entry, side)) for entry in catalogue}
    bold = re.findall(r"\*\*(.+?)\*\*", " ".join(prose(DOCS / name).split()))
    assert bold and {label for path in bold for label in path.split(" ▸ ")} - labels == set()


def test_the_json_examples_load(tmp_path):
    path = tmp_path / "example.json"
    path.write_text(blocks(DOCS / "files.md", "json")[0], encoding="utf-8")
    assert [trip.id for trip in load(path).trips] == ["301", "302"]
    path.write_text(blocks(DOCS / "presets.md", "json")[0], encoding="utf-8")
    assert read_preset(path, pytest.fail).title == "Our agreement"


def test_every_key_of_a_project_is_described():
    project = json.loads(read(ROOT / "tests" / "files" / "released" / "project-with-everything.json"))
    named = set(re.findall(r"\w+", " ".join(spans(DOCS / "files.md"))))
    sections = [project[key] for key in ("plan", "what_if", "roster", "replan")]
    assert {key for part in sections for key in part} - named == set()
