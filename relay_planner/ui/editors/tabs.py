"""The editors side by side, and the way to any place in them."""

from PySide6.QtWidgets import QTabWidget

from relay_planner.language import (
    format_number,
)
from relay_planner.ui.document import Document
from relay_planner.ui.editors.pages import CitiesPage, DriversPage, Page, RulesPage, SheetPage, TripsPage
from relay_planner.ui.selection import Selection
from relay_planner.values.faults import Place


class EditorTabs(QTabWidget):
    def __init__(self, document: Document, selection: Selection) -> None:
        super().__init__(documentMode=True)
        self._document = document
        self.trips = TripsPage(document, selection)
        self.drivers = DriversPage(document, selection)
        self.cities = CitiesPage(document)
        self.rules = RulesPage(document)
        self.pages: tuple[Page, ...] = (self.trips, self.drivers, self.cities, self.rules)
        for page in self.pages:
            self.addTab(page, page.title)
        document.problem_changed.connect(self._count)

    @property
    def page(self) -> Page:
        return self.pages[self.currentIndex()]

    def open_page(self, page: Page) -> None:
        self.show()
        self.setCurrentWidget(page)
        page.setFocus()

    def reveal(self, place: Place) -> None:
        page = next(page for page in self.pages if place.table in page.tables)
        self.open_page(page)
        page.reveal(place)

    def focus_filter(self) -> None:
        page = self.page if isinstance(self.page, SheetPage) else self.trips
        self.open_page(page)
        page.filter.setFocus()
        page.filter.selectAll()

    def _count(self) -> None:
        for index, page in enumerate(self.pages):
            if isinstance(page, SheetPage):
                rows = len(page.grid.rows.sheet.records(self._document.problem))
                self.setTabText(index, f"{page.title} ({format_number(rows)})" if rows else page.title)
