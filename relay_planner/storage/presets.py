"""Preset files: those that ship with the program, and a company's own."""

import re
from dataclasses import replace
from pathlib import Path

from platformdirs import user_data_path

from relay_planner.fileio.disk import Notify
from relay_planner.fileio.json_text import read_json, write_json
from relay_planner.fileio.os_errors import os_cause
from relay_planner.language import ENGLISH, LANGUAGES, language, tr
from relay_planner.model.presets import Preset, nearest_preset
from relay_planner.resources import resource
from relay_planner.rules.catalogue import RULES, Rules
from relay_planner.storage.rules_json import read_rules
from relay_planner.values.faults import Fault, InputError, closest, fold, unknown

FORMAT = "relay-planner-preset/1"
_TEXTS, _LISTS = ("title", "summary"), ("sources", "left_out")
#: Names that Windows keeps for devices, with any extension.
_DEVICE = re.compile(r"con|prn|aux|nul|(com|lpt)\d")
_LONGEST_STEM = 60


def own_folder() -> Path:
    return user_data_path("relay-planner", appauthor=False) / "presets"


def shipped_presets() -> list[Preset]:
    return _shipped_in(language())


def _shipped_in(code: str) -> list[Preset]:
    """A folder for each other language holds the words of each preset, and no rules."""
    presets = []
    for path in sorted(resource("presets").glob("*.json")):
        words = {} if code == ENGLISH else read_json(path.parent / code / path.name, lambda _: None)
        words |= {key: tuple(words[key]) for key in _LISTS if key in words}
        presets.append(replace(read_preset(path, lambda _: None), path=None, **words))
    return presets


def _shipped_in_any_language() -> list[Preset]:
    return [preset for code in LANGUAGES for preset in _shipped_in(code)]


def all_presets(notify: Notify) -> list[Preset]:
    """The program's, then the company's. A file of theirs that cannot be used is reported and passed over."""
    presets = shipped_presets()
    for path in sorted(own_folder().glob("*.json")):
        try:
            presets.append(read_preset(path, notify))
        except InputError as error:
            notify(str(error))
    return presets


def find_preset(wanted: str, notify: Notify) -> Preset:
    """By name, by title in any language, or else by the path of its file. Raises InputError."""
    if wanted.lower().endswith(".json"):
        return read_preset(Path(wanted), notify)
    shipped = {preset.name: preset for preset in shipped_presets()}
    if preset := _called(wanted, _shipped_in(ENGLISH)):
        return shipped[preset.name]
    # The company's own may be older than a translated title, and so comes before it.
    presets = all_presets(notify)
    if preset := _called(wanted, [preset for preset in presets if preset.path]):
        return preset
    if preset := _called(wanted, _shipped_in_any_language()):
        return shipped[preset.name]
    names = [preset.name for preset in presets]
    if closest(wanted, names):
        raise InputError(unknown(tr("preset"), wanted, names))
    raise InputError(
        tr(
            "unknown preset “{name}”; choose one of {names}, or give a .json file",
            name=wanted,
            names=", ".join(names),
        )
    )


def _called(wanted: str, presets: list[Preset]) -> Preset | None:
    return next((p for p in presets if fold(wanted) in (fold(p.name), fold(p.title))), None)


def read_preset(path: Path, notify: Notify) -> Preset:
    """Raises InputError, with each place and cause."""
    data = read_json(path, notify)
    if data.get("format", FORMAT) != FORMAT or not isinstance(data.get("rules"), dict):
        raise InputError(
            tr("not a preset, which has the format “{format}” and an object of “rules”", format=FORMAT), path
        )
    keys = ("format", "rules", *_TEXTS, *_LISTS)
    faults = [Fault("", unknown(tr("key"), key, keys)) for key in data if key not in keys]
    faults += [Fault(key, tr("must be text")) for key in _TEXTS if not isinstance(data.get(key, ""), str)]
    faults += [
        Fault(key, tr("must be a list of texts")) for key in _LISTS if not _is_texts(data.get(key, []))
    ]
    rules = read_rules(data["rules"], faults)
    if not data["rules"]:
        faults.append(Fault(tr("rules"), tr("a preset must set at least one rule")))
    if faults:
        raise InputError(faults, path)
    sources, left_out = (tuple(data.get(key, ())) for key in _LISTS)
    title = data.get("title", "").strip() or path.stem
    return Preset(path.stem, title, rules, data.get("summary", ""), sources, left_out, path)


def _is_texts(value: object) -> bool:
    return isinstance(value, list) and all(isinstance(item, str) for item in value)


def own_path(title: str) -> Path:
    """Where the company's preset of this title is, or would be. Raises InputError if it cannot have one."""
    own = [preset for preset in all_presets(lambda _: None) if preset.path]
    if (taken := _called(title, own)) and taken.path:
        return taken.path
    stem = "-".join(re.findall(r"\w+", fold(title)))[:_LONGEST_STEM]
    if not stem:
        raise InputError(tr("A preset's name needs a letter or a digit."))
    if any(_called(name, _shipped_in_any_language()) for name in (title, stem)):
        raise InputError(
            tr("“{title}” is the name of a preset that comes with the program. Choose another.", title=title)
        )
    path, number = own_folder() / f"{stem}.json", 1
    while path.exists() or _DEVICE.fullmatch(path.stem) or _called(path.stem, own):
        number += 1
        path = path.with_stem(f"{stem}-{number}")
    return path


def save_preset(title: str, summary: str, rules: Rules) -> Preset:
    """Keeps every rule, costs too, in place of any of this title. Raises InputError.

    A variant of another preset inherits its notes, since what that one leaves out is still left out.
    """
    path, base = own_path(title), nearest_preset(all_presets(lambda _: None), rules)
    data = {
        "format": FORMAT,
        "title": title,
        "summary": summary,
        "sources": list(base.sources if base else ()),
        "left_out": list(base.left_out if base else ()),
        "rules": {name: getattr(rules, name) for name in RULES},
    }
    write_json(path, data)
    return read_preset(path, lambda _: None)


def delete_preset(path: Path) -> None:
    try:
        path.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(tr("cannot be deleted: {cause}", cause=os_cause(error)), path) from None
