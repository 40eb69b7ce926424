"""The window on a Linux machine that lacks some of Qt's libraries."""

import pytest

from relay_planner.cli import qt_libraries


@pytest.mark.parametrize(
    ("manager", "advice"),
    [
        ("apt-get", "sudo apt-get install libxcb-icccm4 libxkbcommon-x11-0"),
        ("dnf", "sudo dnf install 'libxcb-icccm.so.4()(64bit)' 'libxkbcommon-x11.so.0()(64bit)'"),
        (None, "libraries: libxcb-icccm.so.4, libxkbcommon-x11.so.0."),
    ],
)
def test_the_missing_packages_are_named_before_qt_can_abort(run, monkeypatch, manager, advice):
    def load(name):
        if name in ("plugin", "libxcb-icccm.so.4", "libxkbcommon-x11.so.0"):
            raise OSError("libxcb-icccm.so.4: cannot open shared object file")

    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setenv("QT_QPA_PLATFORM", "xcb")
    monkeypatch.setattr(qt_libraries, "_x11_plugin", lambda: "plugin")
    monkeypatch.setattr("ctypes.CDLL", load)
    monkeypatch.setattr("shutil.which", lambda name: name == manager)
    done = run("")
    assert done.code == 2 and done.err.strip().endswith(advice)
