"""The decisions of the set-up and build scripts. CI runs the scripts themselves."""

import importlib
import importlib.metadata
import os
import re
import subprocess
import sys
import tomllib
from xml.etree import ElementTree

import pytest

from relay_planner import load
from relay_planner.samples import SAMPLES
from relay_planner.solver.process import Answer, Call, SolverProcess
from relay_planner.storage.project import Project, write_project
from tests.support import ROOT


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "installer")
    return importlib.import_module


@pytest.fixture
def bootstrap(script):
    return script("bootstrap")


@pytest.fixture
def bare_linux(bootstrap, monkeypatch):
    """Makes a machine with one package manager and without libEGL. Gives the commands run on it."""

    def make(manager, user):
        packages, ran = bootstrap.system_packages, []
        monkeypatch.setattr("sys.platform", "linux")
        monkeypatch.setattr("os.geteuid", lambda: user, raising=False)
        monkeypatch.setattr("shutil.which", lambda name: name == manager)
        monkeypatch.setattr("subprocess.run", lambda c: ran.append(c) or subprocess.CompletedProcess(c, 0))
        monkeypatch.setattr(packages, "_loads", lambda name: name != "libEGL.so.1")
        monkeypatch.setattr(packages, "_has_font", lambda: True)
        return ran

    return make


def test_root_installs_only_what_is_missing(bootstrap, bare_linux):
    ran = bare_linux("apt-get", user=0)
    bootstrap.system_packages.ensure_qt(window=True)
    assert ran[-1][-4:] == ["install", "-y", "--no-install-recommends", "libegl1"]


def test_it_waits_for_another_installation_to_end(bootstrap, bare_linux):
    ran = bare_linux("apt-get", user=0)
    bootstrap.system_packages.ensure_qt(window=False)
    assert "apt-get -o DPkg::Lock::Timeout=" in " ".join(ran[-1])


@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt-get", "sudo apt-get install -y --no-install-recommends libegl1"),
        ("dnf", "sudo dnf install -y 'libEGL.so.1()(64bit)'"),
        ("pacman", "lacks libEGL.so.1. Install that with the system's package manager"),
    ],
)
def test_anyone_else_is_told_the_command(bootstrap, bare_linux, manager, advice):
    ran = bare_linux(manager, user=1000)
    with pytest.raises(SystemExit, match=re.escape(advice)):
        bootstrap.system_packages.ensure_qt(window=False)
    assert not ran


def test_it_opens_the_first_sample(bootstrap):
    assert bootstrap.SAMPLE.samefile(SAMPLES[0].path)


def test_every_dependency_is_pinned_without_an_address():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    lines = project["dependencies"] + extras["test"] + extras["lint"] + extras["package"]
    needed = {re.match(r"[\w-]+", line)[0].lower() for line in lines}
    pins = (ROOT / "installer" / "constraints.txt").read_text(encoding="utf-8")
    assert needed <= set(re.findall(r"^([\w-]+)==", pins, re.MULTILINE))
    assert "://" not in pins


def test_a_build_installs_the_tools_that_it_lacks(bootstrap, bare_linux):
    ran = bare_linux("apt-get", user=0)
    bootstrap.system_packages.ensure_tools("makensis", "apt-get")
    assert ran[-1][-2:] == ["--no-install-recommends", "nsis"]


def test_gurobi_is_bundled_only_on_request(script):
    without, including = (set(script("contents").requirements(flag)) for flag in (False, True))
    assert [line[:8] for line in including - without] == ["gurobipy"]


def _wheel(site, name, *requirements, licence=None):
    folder = site / f"{name}-1.dist-info"
    folder.mkdir()
    lines = [f"Name: {name}", "Version: 1", *(f"Requires-Dist: {line}" for line in requirements)]
    (folder / "METADATA").write_text("\n".join(lines), encoding="utf-8")
    if licence:
        (folder / "COPYING").write_text(licence, encoding="utf-8")
    (folder / "RECORD").write_text("".join(f"{folder.name}/{f.name},,\n" for f in folder.iterdir()), "utf-8")
    return importlib.metadata.Distribution.at(folder)


def test_dependencies_are_those_of_the_target_system(script, tmp_path):
    _wheel(tmp_path, "top", "Mid_dle", "plots; extra == 'all'", "xlib; sys_platform == 'linux'")
    _wheel(tmp_path, "mid_dle", "top", "colorama; sys_platform == 'win32'")
    found = script("contents").dependencies(["top>=1"], tmp_path, {"sys_platform": "win32"})
    assert {name: bool(wheel) for name, wheel in found.items()} == {
        "top": True,
        "mid-dle": True,
        "colorama": False,
    }


def test_notices_quote_each_licence_and_give_qt_the_lgpl(script, tmp_path):
    notices = script("notices")
    wheels = _wheel(tmp_path, "one", licence="© Someone"), _wheel(tmp_path, "shiboken6", licence="Pay first")
    notices.write(map(notices.of_wheel, wheels), tmp_path)
    text = (tmp_path / notices.FILE_NAME).read_text(encoding="utf-8")
    assert all(part in text for part in ("© Someone", "GNU LESSER GENERAL PUBLIC LICENSE", "GeoNames"))
    assert "Pay first" not in text


def test_a_dependency_without_a_licence_stops_the_build(script, tmp_path):
    notices = script("notices")
    with pytest.raises(SystemExit, match="No licence was found for bare 1"):
        notices.write([notices.of_wheel(_wheel(tmp_path, "bare"))], tmp_path)


def test_nothing_that_is_trimmed_is_imported(script):
    contents = script("contents")
    source = "\n".join(path.read_text(encoding="utf-8") for path in (ROOT / "relay_planner").rglob("*.py"))
    imported = set(re.findall(r"^ *(?:from|import) ([\w.]+)", source, re.MULTILINE))
    assert {name.split(".")[1] for name in imported if name.startswith("PySide6.")} <= set(
        contents.QT_MODULES
    )
    assert not [
        name for name in imported for unused in contents.UNUSED if f"{name}.".startswith(f"{unused}.")
    ]


def test_the_desktop_can_tell_a_saved_project(tmp_path):
    write_project(Project(load(SAMPLES[0].path)), tmp_path / "day.json")
    match = ElementTree.parse(ROOT / "installer" / "templates" / "relay-planner.xml").find(".//{*}match")
    last = int(match.get("offset").partition(":")[2])
    assert 0 <= (tmp_path / "day.json").read_bytes().find(match.get("value").encode()) <= last


def test_a_bundle_starts_itself_as_the_solver_which_keeps_its_pipes_private(monkeypatch):
    def start_bundle(command, start=subprocess.Popen, **options):
        return start([command[0], "-m", "relay_planner", *command[1:]], cwd=ROOT, **options)

    monkeypatch.setattr(sys, "frozen", True, raising=False)
    monkeypatch.setattr("subprocess.Popen", start_bundle)
    # Were standard input still the pipe, this would wait for ever.
    process = SolverProcess(Call(os.read, (0, 1)))
    try:
        assert process.messages.get(timeout=60) == Answer(b"")
    finally:
        process.close()
