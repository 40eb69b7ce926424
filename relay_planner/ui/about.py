"""Help, About."""

from PySide6.QtWidgets import QMessageBox, QWidget

from relay_planner.language import tr

_LINKS = {
    "geonames": "https://www.geonames.org",
    "commons": "https://creativecommons.org/licenses/by/4.0/",
    "unicode": "https://www.unicode.org/license.txt",
}


def show_about(parent: QWidget) -> None:
    paragraphs = (
        tr("Schedules the drivers of intercity coaches, with relays and rides."),
        tr(
            "The problem and its first model are from the dissertation of "
            "Roza Maria Zoellner Lopes (UFPR, 2021)."
        ),
        tr(
            "Cities' coordinates are a rounded selection from <a href='{geonames}'>GeoNames</a>, under the "
            "<a href='{commons}'>Creative Commons Attribution 4.0 licence</a>. Countries' names are from the "
            "Unicode CLDR (© Unicode, Inc., <a href='{unicode}'>Unicode licence</a>).",
            **_LINKS,
        ),
    )
    text = "".join(f"<p>{paragraph}</p>" for paragraph in paragraphs)
    QMessageBox.about(parent, tr("About Relay Planner"), f"<h3>{tr('Relay Planner')}</h3>{text}")
