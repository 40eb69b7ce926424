"""The colours of the light and dark themes, and tooltips that show text as it was typed."""

import html
from dataclasses import dataclass

from PySide6.QtGui import QColor, QGuiApplication, QPalette


@dataclass(frozen=True, slots=True)
class Theme:
    """`good`, `warning`, `error` and `night` are for text and marks; each `_fill` goes behind text."""

    background: QColor
    band: QColor
    grid: QColor
    #: Between rows, fainter than the grid.
    rule: QColor
    text: QColor
    muted: QColor
    accent: QColor
    accent_fill: QColor
    #: A broad stroke behind the selection's lines.
    glow: QColor
    #: The map's legs.
    road: QColor
    good: QColor
    warning: QColor
    warning_fill: QColor
    error: QColor
    error_fill: QColor
    night: QColor
    #: Tell neighbouring trips apart, and mean nothing else. Red and amber are kept for trouble.
    trips: tuple[QColor, ...]
    on_trip: QColor


def _colours(names: str) -> tuple[QColor, ...]:
    return tuple(QColor(name) for name in names.split())


LIGHT = Theme(
    background=QColor("#ffffff"),
    band=QColor("#f4f6f9"),
    grid=QColor("#d8dde4"),
    rule=QColor("#e9ecf1"),
    text=QColor("#1b2430"),
    muted=QColor("#5f6b7a"),
    accent=QColor("#0b5cd5"),
    accent_fill=QColor("#dbe9fd"),
    glow=QColor("#c2dafc"),
    road=QColor("#b4bdca"),
    good=QColor("#17753c"),
    warning=QColor("#a85a00"),
    warning_fill=QColor("#ffe2a8"),
    error=QColor("#c01f2b"),
    error_fill=QColor("#fde3e3"),
    night=QColor("#5639b0"),
    trips=_colours("#2563ab #0e7c72 #7a4fa8 #4a7a2a #a1467c #1b7596 #55627a"),  # untranslated
    on_trip=QColor("#ffffff"),
)

DARK = Theme(
    background=QColor("#1c1f24"),
    band=QColor("#24282f"),
    grid=QColor("#3d444f"),
    rule=QColor("#2d323a"),
    text=QColor("#e8ebf0"),
    muted=QColor("#9da7b5"),
    accent=QColor("#7db4ff"),
    accent_fill=QColor("#243b5c"),
    glow=QColor("#2c4a75"),
    road=QColor("#566070"),
    good=QColor("#6fd394"),
    warning=QColor("#f5b84f"),
    warning_fill=QColor("#5c4314"),
    error=QColor("#ff8a8f"),
    error_fill=QColor("#522529"),
    night=QColor("#c3b2ff"),
    trips=_colours("#7fb0ea #5cc4b6 #b99ae0 #98c379 #df97c0 #6cc0df #a5b1c6"),  # untranslated
    on_trip=QColor("#10141a"),
)


def current_theme() -> Theme:
    """The theme that suits the application's palette. Ask when painting, to follow a change of it."""
    return DARK if QGuiApplication.palette().color(QPalette.ColorRole.Window).lightness() < 128 else LIGHT


def plain_tooltip(text: str) -> str:
    """A tooltip that shows `text` literally. Qt would take a name such as `<b>` for markup."""
    if not text:
        return ""
    # Qt wraps rich text very narrowly, which only long lines are worth.
    spacing = "pre-wrap" if max(map(len, text.split("\n"))) > 90 else "pre"
    return f'<p style="white-space:{spacing}">{html.escape(text)}</p>'  # untranslated
