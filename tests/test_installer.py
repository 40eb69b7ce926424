"""The set-up script's decisions. CI runs the script itself."""

import importlib
import re
import subprocess
import tomllib

import pytest

from relay_planner.samples import SAMPLES
from tests.support import ROOT


@pytest.fixture
def bootstrap(monkeypatch):
    monkeypatch.syspath_prepend(ROOT / "installer")
    return importlib.import_module("bootstrap")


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
    assert ran[-1][-5:] == ["apt-get", "install", "-y", "--no-install-recommends", "libegl1"]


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
    needed = {
        re.match(r"[\w-]+", n)[0].lower() for n in project["dependencies"] + extras["test"] + extras["lint"]
    }
    pins = (ROOT / "installer" / "constraints.txt").read_text(encoding="utf-8")
    assert needed <= set(re.findall(r"^([\w-]+)==", pins, re.MULTILINE))
    assert "://" not in pins
