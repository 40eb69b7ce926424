"""Gathers the licences of all that a built program carries into one file."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from importlib.metadata import Distribution
from pathlib import Path

from contents import ROOT

FILE_NAME = "THIRD-PARTY-NOTICES.txt"
_LICENCE = re.compile(r"licen[cs]e|copying|notice", re.IGNORECASE)
#: Their wheels carry only the commercial terms, which are not the ones used.
_QT = ("pyside6", "shiboken6")


@dataclass(frozen=True)
class Component:
    title: str
    licences: list[Path]


def of_wheel(wheel: Distribution) -> Component:
    title = f"{wheel.name} {wheel.version}"
    if wheel.name.lower().startswith(_QT):
        return Component(
            title, [ROOT / "installer" / "licences" / name for name in ("Qt.txt", "LGPL-3", "GPL-3")]
        )
    files = [file for file in wheel.files or () if file.parts[0].endswith(".dist-info")]
    return Component(title, [Path(file.locate()) for file in files if _LICENCE.search(str(file))])


def write(components: Iterable[Component], folder: Path) -> None:
    """Exits if any has no licence, because it could not then be passed on."""
    listed = [*components, Component("Coordinates of places", [ROOT / "resources" / "places" / "CREDITS.md"])]
    if bare := [component.title for component in listed if not component.licences]:
        raise SystemExit(f"No licence was found for {', '.join(bare)}.")
    parts = ["Relay Planner comes with this work by others, each under the terms that follow.\n"]
    parts += [f"  {component.title}" for component in listed]
    for component in listed:
        parts.append(f"\n{'=' * 79}\n{component.title}\n{'=' * 79}")
        for path in component.licences:
            parts.append(f"\n--- {path.name} ---\n\n{path.read_text(encoding='utf-8', errors='replace')}")
    (folder / FILE_NAME).write_text("\n".join(parts), encoding="utf-8")
