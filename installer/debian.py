"""Packs the bundle as a Debian package."""

import os
import shutil
import subprocess
from pathlib import Path

import contents
import notices
import system_packages
from contents import BUILD, DIST, ICON, TEMPLATES, VERSION

#: Where each file goes, under /usr/share.
_SHARED = {
    "applications/relay-planner.desktop": TEMPLATES / "relay-planner.desktop",
    "mime/packages/relay-planner.xml": TEMPLATES / "relay-planner.xml",
    "icons/hicolor/scalable/apps/relay-planner.svg": ICON,
    "icons/hicolor/256x256/apps/relay-planner.png": ICON.with_suffix(".png"),
}
_CONTROL = """\
Package: relay-planner
Version: {version}
Architecture: {architecture}
Maintainer: {maintainer}
Installed-Size: {kilobytes}
Depends: {libraries}, fonts-dejavu-core | fonts-liberation | fonts-noto-core
Recommends: desktop-file-utils, hicolor-icon-theme, shared-mime-info
Section: misc
Priority: optional
Description: schedules the drivers of intercity coaches
 Plans duties with relays and rides from a timetable, proves how good the plan
 is, and writes workbooks, duty cards and relay sheets.
"""


def ensure_tools() -> None:
    system_packages.ensure_tools("dpkg-shlibdeps")
    system_packages.ensure_qt_plugins()


def build(bundle: Path, quick: bool) -> Path:
    work = contents.emptied(BUILD / "deb")
    # The layout in which dpkg-shlibdeps knows the package's own libraries.
    tree = work / "debian" / "relay-planner"
    program = shutil.copytree(bundle, tree / "opt" / "relay-planner", symlinks=True)
    for place, source in (_SHARED | {"doc/relay-planner/copyright": bundle / notices.FILE_NAME}).items():
        target = tree / "usr" / "share" / place
        target.parent.mkdir(parents=True, exist_ok=True)
        shutil.copyfile(source, target)
    (tree / "usr" / "bin").mkdir()
    (tree / "usr" / "bin" / "relay-planner").symlink_to("/opt/relay-planner/relay-planner")
    (tree / "DEBIAN").mkdir()
    architecture = _output("dpkg", "--print-architecture", folder=work)
    maintainer = os.getenv("DEBFULLNAME", "Relay Planner")
    control = _CONTROL.format(
        version=VERSION,
        architecture=architecture,
        maintainer=f"{maintainer} <{address}>" if (address := os.getenv("DEBEMAIL")) else maintainer,
        kilobytes=contents.size_of(tree) // 1024,
        libraries=_system_libraries(program, work),
    )
    (tree / "DEBIAN" / "control").write_text(control, encoding="utf-8")
    # Whatever the builder's umask, every user must be able to run it.
    subprocess.run(["chmod", "-R", "u=rwX,go=rX", tree], check=True)
    package = DIST / f"relay-planner_{VERSION}_{architecture}.deb"
    compression = ["-Zgzip", "-z1"] if quick else ["-Zxz"]
    _output("dpkg-deb", "--root-owner-group", *compression, "--build", tree, package, folder=work)
    return package


def _system_libraries(program: Path, work: Path) -> str:
    """The packages that the binaries link to, each with the oldest version that will do."""
    binaries = [program / "relay-planner", *(p for p in contents.files_in(program) if ".so" in p.suffixes)]
    (work / "debian" / "control").write_text("Source: relay-planner\n", encoding="utf-8")
    private = [f"-l{folder}" for folder in (program / "_internal", *program.glob("_internal/*.libs"))]
    found = _output("dpkg-shlibdeps", "-O", "--warnings=0", *private, *binaries, folder=work)
    return found.removeprefix("shlibs:Depends=")


def _output(*command: str | Path, folder: Path) -> str:
    return subprocess.run(command, cwd=folder, stdout=subprocess.PIPE, text=True, check=True).stdout.strip()
