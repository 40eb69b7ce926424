"""The four editors. Each is a page of grids with the commands that belong to them."""

from collections.abc import Sequence

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QAction
from PySide6.QtWidgets import QHeaderView, QLineEdit, QSplitter, QTabWidget, QToolBar, QVBoxLayout, QWidget

from relay_planner.language import (
    marked,
    tr,
    tr_as,
)
from relay_planner.model import edits
from relay_planner.model.columns import CityNames
from relay_planner.ui.document import Document
from relay_planner.ui.editors.forms import ask_drivers, ask_repeats
from relay_planner.ui.editors.grid import Grid, SheetGrid
from relay_planner.ui.editors.placing import edit_naming_cities
from relay_planner.ui.editors.preset_bar import PresetBar
from relay_planner.ui.editors.rest_offer import RestStopOffer
from relay_planner.ui.editors.rules_model import ROWS, VALUE_COLUMN, RulesModel
from relay_planner.ui.editors.sheet_model import SheetModel
from relay_planner.ui.editors.sheets import (
    CitySheet,
    ContractSheet,
    DriverSheet,
    StoppingPlaceSheet,
    StopSheet,
    TransferSheet,
    TravelTimeSheet,
    TripSheet,
)
from relay_planner.ui.labels import ElidedLabel
from relay_planner.ui.selection import Selection
from relay_planner.values.faults import Place, Table, fold


def _section(lead: QWidget, grid: SheetGrid, extra: Sequence[QAction] = ()) -> QWidget:
    """A grid under a bar of its commands."""
    bar = QToolBar()
    bar.setIconSize(QSize(18, 18))
    bar.addWidget(lead)
    bar.addActions(grid.row_commands)
    for action in extra:
        bar.addAction(action)
        bar.widgetForAction(action).setProperty(
            "toolButtonStyle", Qt.ToolButtonStyle.ToolButtonTextBesideIcon
        )
    return _stacked(bar, grid)


def _stacked(*widgets: QWidget) -> QWidget:
    """The last takes the room that the others leave."""
    section = QWidget()
    layout = QVBoxLayout(section)
    layout.setContentsMargins(0, 0, 0, 0)
    layout.setSpacing(0)
    for widget in widgets:
        layout.addWidget(widget, widget is widgets[-1])
    return section


class Page(QSplitter):
    #: A sentence for the user.
    remarked = Signal(str)

    #: The marked text of the title.
    name: str
    tables: tuple[Table, ...]

    def __init__(self, document: Document, *grids: Grid) -> None:
        super().__init__(Qt.Orientation.Vertical)
        self.setObjectName(self.name.lower())
        self.setChildrenCollapsible(False)
        self.document = document
        self.grids = grids
        self.setFocusProxy(grids[0])
        for grid in grids:
            grid.remarked.connect(self.remarked)

    @property
    def title(self) -> str:
        return tr(self.name)

    @property
    def active_grid(self) -> Grid:
        return next((grid for grid in self.grids if grid.isAncestorOf(self.focusWidget())), self.grids[0])

    def reveal(self, place: Place) -> None:
        for grid in self.grids:
            if grid.reveal(place):
                grid.setFocus()
                return


class SheetPage(Page):
    """A page whose first grid can be filtered."""

    filter_hint: str

    def __init__(self, document: Document, grid: SheetGrid, *others: SheetGrid) -> None:
        super().__init__(document, grid, *others)
        self.grid = grid
        self.filter = QLineEdit(placeholderText=tr(self.filter_hint), clearButtonEnabled=True)
        self.filter.textChanged.connect(grid.rows.set_filter)
        self.filter.returnPressed.connect(grid.setFocus)
        document.replaced.connect(self.filter.clear)

    def reveal(self, place: Place) -> None:
        if not any(grid.cells.index_of(place).isValid() for grid in self.grids):
            self.filter.clear()
        super().reveal(place)

    def show_record(self, id: str | None) -> None:
        """Moves the cursor to a trip or a driver that was picked elsewhere."""
        sheet = self.grid.rows.sheet
        ids = [record.id for record in sheet.records(self.document.problem)]
        current = self.grid.current_row
        if id in ids and (current is None or ids[current] != id):
            self.grid.reveal(Place(sheet.table, ids.index(id)))


class TripsPage(SheetPage):
    name, tables, filter_hint = marked("Trips"), (Table.TRIPS,), marked("Filter trips")

    def __init__(self, document: Document, selection: Selection) -> None:
        grid, stops = (
            SheetGrid(SheetModel(document, TripSheet())),
            SheetGrid(SheetModel(document, StopSheet())),
        )
        super().__init__(document, grid, stops)
        self.stops = stops
        self._stop_sheet = StopSheet()
        self._selection = selection
        self._caption = ElidedLabel()
        grid.add_separator()
        self.add_return = grid.add_command(tr("Add &return trip"), self._add_return, "Ctrl+R", "return")
        self.add_return.setIconText(tr_as("trip", "Return"))
        self.repeat = grid.add_command(tr("R&epeat trip…"), self._repeat, "Ctrl+Shift+R", "repeat")
        self.repeat.setIconText(tr("Repeat"))
        self.rest_offer = RestStopOffer(document)
        self.rest_offer.remarked.connect(self.remarked)
        self.addWidget(_stacked(self.rest_offer, _section(self.filter, grid, [self.add_return, self.repeat])))
        self.addWidget(_section(self._caption, stops))
        self.setSizes([600, 350])
        grid.selectionModel().currentRowChanged.connect(self._show_stops)
        grid.picked.connect(self._pick)
        grid.rows.dataChanged.connect(self._show_stops)
        grid.rows.modelReset.connect(self._show_stops)
        selection.changed.connect(lambda: self.show_record(selection.trip))
        self._show_stops()

    def reveal(self, place: Place) -> None:
        super().reveal(place)
        in_via = self.grid.rows.sheet.columns[self.grid.currentIndex().column()].field == "stops"
        if in_via and self.stops.reveal(place):
            self.stops.setFocus()

    def _pick(self, row: int) -> None:
        if (trip := self.document.problem.trips[row].id) != self._selection.trip:
            self._selection.select(trip=trip)

    def _show_stops(self) -> None:
        row, trips = self.grid.current_row, self.document.problem.trips
        row = row if row is not None and row < len(trips) else None
        if row != self._stop_sheet.trip:
            self.stops.end_typing()
            self._stop_sheet = StopSheet(row)
            self.stops.rows.set_sheet(self._stop_sheet)
        self._caption.setText(
            tr("Pick a trip to see its stops")
            if row is None
            else tr("Stops of trip {trip}", trip=trips[row].id)
        )
        for action in (self.add_return, self.repeat, *self.stops.row_commands):
            action.setEnabled(row is not None)

    def _add_return(self) -> None:
        if (row := self.grid.current_row) is not None:
            place = Place(Table.TRIPS, row + 1, "depart", 0)
            self.document.edit(tr("add return trip"), edits.add_return(self.document.problem, row), place)
            self.reveal(place)

    def _repeat(self) -> None:
        row, problem = self.grid.current_row, self.document.problem
        if row is not None and (answer := ask_repeats(self, problem.trips[row])):
            self.document.edit(
                tr("repeat trip"), edits.repeat_trip(problem, row, *answer), Place(Table.TRIPS, row)
            )


class DriversPage(SheetPage):
    name, tables, filter_hint = marked("Drivers"), (Table.DRIVERS, Table.CONTRACTS), marked("Filter drivers")

    def __init__(self, document: Document, selection: Selection) -> None:
        contracts = SheetGrid(SheetModel(document, ContractSheet()))
        super().__init__(document, SheetGrid(SheetModel(document, DriverSheet())), contracts)
        self._selection, self.contracts = selection, contracts
        self.grid.add_separator()
        self.add_drivers = self.grid.add_command(tr("&Add drivers…"), self._add_drivers, "Ctrl+R", "drivers")
        self.addWidget(_section(self.filter, self.grid, [self.add_drivers]))
        self.addWidget(_section(ElidedLabel(tr("Contracts (a row for each rule that differs)")), contracts))
        self.setSizes([750, 200])
        self.grid.picked.connect(self._pick)
        selection.changed.connect(lambda: self.show_record(selection.driver))

    def _pick(self, row: int) -> None:
        if (driver := self.document.problem.drivers[row].id) != self._selection.driver:
            self._selection.select(driver=driver)

    def _add_drivers(self) -> None:
        problem, row = self.document.problem, self.grid.current_row
        cities = sorted((city.name for city in problem.cities), key=fold)
        if answer := ask_drivers(self, cities, "" if row is None else problem.drivers[row].home):
            home, number = answer
            place = Place(Table.DRIVERS, len(problem.drivers))
            after = edits.add_drivers(problem, CityNames(cities).spell(home), number)
            label = tr("add {records}", records=self.grid.rows.sheet.count(number))
            edit_naming_cities(self.document, label, after, place)
            self.reveal(place)


class CitiesPage(SheetPage):
    name, filter_hint = marked("Cities"), marked("Filter cities")
    tables = Table.CITIES, Table.TRAVEL_TIMES, Table.TRANSFERS, Table.STOPPING_PLACES

    def __init__(self, document: Document) -> None:
        captions = {
            TravelTimeSheet(): tr("One row serves both ways"),
            TransferSheet(): tr("Cars and taxis; one row serves both ways"),
            StoppingPlaceSheet(): tr("Where each line's coaches stop to rest"),
        }
        others = [SheetGrid(SheetModel(document, sheet)) for sheet in captions]
        super().__init__(document, SheetGrid(SheetModel(document, CitySheet())), *others)
        self.travel_times, self.transfers, self.stopping_places = others
        self.rest_offer = RestStopOffer(document)
        self.rest_offer.remarked.connect(self.remarked)
        self.other_tables = QTabWidget(documentMode=True)
        for grid, (sheet, caption) in zip(others, captions.items(), strict=True):
            self.filter.textChanged.connect(grid.rows.set_filter)
            offer = [self.rest_offer] if grid is self.stopping_places else []
            self.other_tables.addTab(_stacked(*offer, _section(ElidedLabel(caption), grid)), tr(sheet.title))
        self.addWidget(_section(self.filter, self.grid))
        self.addWidget(self.other_tables)
        self.setSizes([550, 400])

    def reveal(self, place: Place) -> None:
        if place.table is not Table.CITIES:
            self.other_tables.setCurrentIndex(self.tables.index(place.table) - 1)
        super().reveal(place)


class RulesPage(Page):
    name, tables = marked("Rules"), (Table.RULES,)

    def __init__(self, document: Document) -> None:
        grid = Grid(RulesModel(document), self.title)
        super().__init__(document, grid)
        self.grid = grid
        grid.verticalHeader().hide()
        grid.verticalHeader().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        grid.setVerticalScrollMode(Grid.ScrollMode.ScrollPerPixel)
        grid.set_width(0, 19)
        grid.set_width(VALUE_COLUMN, 9)
        for row, rule in enumerate(ROWS):
            if isinstance(rule, str):
                grid.setSpan(row, 0, 1, grid.cells.columnCount())
        grid.setCurrentIndex(grid.cells.index(1, VALUE_COLUMN))
        self.presets, self.rest_offer = PresetBar(document), RestStopOffer(document)
        self.presets.remarked.connect(self.remarked)
        self.rest_offer.remarked.connect(self.remarked)
        self.addWidget(_stacked(self.presets, self.rest_offer, grid))
