"""Chooses from a feed: the companies, the routes, the date, and how to treat its oddities."""

from collections import Counter
from functools import partial

from PySide6.QtWidgets import QCheckBox, QFormLayout, QLabel, QSpinBox, QVBoxLayout

from relay_planner.importing.feed import FeedChoices
from relay_planner.importing.feed.listing import Route
from relay_planner.importing.opening import Feed
from relay_planner.importing.understanding import Reader, Understood, understand_feed
from relay_planner.language import tr
from relay_planner.ui.importing.date_box import DateBox
from relay_planner.ui.importing.page import SourcePage
from relay_planner.ui.tick_list import TickList
from relay_planner.values.faults import fold


class FeedPage(SourcePage):
    def __init__(self, feed: Feed) -> None:
        super().__init__()
        self._feed = feed
        agencies = sorted(feed.listing.agencies, key=lambda agency: fold(agency.name))
        self.agencies, self.routes = TickList(tr("companies")), TickList(tr("routes"))
        only = [agencies[0].id] if len(agencies) == 1 else []
        self.agencies.offer({agency.id: agency.name or agency.id for agency in agencies}, only)
        self.date = DateBox()
        self.whole_week = QCheckBox(tr("Also the six days &after it"))
        self.merge_duplicates = QCheckBox(tr("Keep only one of &duplicate trips"))
        self.interpolate = QCheckBox(tr("&Estimate the times of stops that have none"))
        self.feed_clock = QCheckBox(tr("&Keep the feed's own clock"))
        self.skip_faulty = QCheckBox(tr("&Leave out trips whose times are wrong"))
        self.shortest_leg = QSpinBox(minimum=1, maximum=600, suffix=" min")  # untranslated
        self.shortest_leg.setKeyboardTracking(False)
        self.shortest_leg.setToolTip(tr("Stops are passed over so that each leg lasts at least this long"))
        self._arrange()
        self._offer_routes()

        self.agencies.changed.connect(self._offer_routes)
        self.routes.changed.connect(self.changed)
        self.date.changed.connect(self.changed)
        self.shortest_leg.valueChanged.connect(self.changed)
        for box in self.findChildren(QCheckBox):
            box.toggled.connect(self.changed)

    def reader(self) -> Reader:
        choices = FeedChoices(
            date=self.date.chosen,
            whole_week=self.whole_week.isChecked(),
            agencies=self.agencies.ticked,
            routes=self.routes.ticked,
            merge_duplicates=self.merge_duplicates.isChecked(),
            shortest_leg=self.shortest_leg.value(),
            interpolate=self.interpolate.isChecked(),
            feed_clock=self.feed_clock.isChecked(),
            skip_faulty=self.skip_faulty.isChecked(),
        )
        return partial(understand_feed, self._feed, choices)

    def follow(self, understood: Understood) -> None:
        if understood.date:
            self.date.suggest(understood.date)

    def _arrange(self) -> None:
        form = QFormLayout()
        form.addRow(tr("Da&te"), self.date)
        form.addRow(self.whole_week)
        form.addRow(self.merge_duplicates)
        if self._feed.is_gtfs:
            for box in (self.interpolate, self.feed_clock, self.skip_faulty):
                form.addRow(box)
            form.addRow(tr("&Shortest leg"), self.shortest_leg)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        companies = tr("&Companies (all, unless you tick some)") if self._feed.is_gtfs else tr("&Company")
        for title, ticks in (
            (companies, self.agencies),
            (tr("R&outes (all, unless you tick some)"), self.routes),
        ):
            label = QLabel(title)
            label.setBuddy(ticks)
            layout.addWidget(label)
            layout.addWidget(ticks, 1)
        layout.addLayout(form)

    def _offer_routes(self) -> None:
        listing, agencies = self._feed.listing, self.agencies.ticked
        routes = (
            listing.chosen_routes(FeedChoices(agencies=agencies)) if agencies or self._feed.is_gtfs else []
        )
        owners = {agency.id: agency.name for agency in listing.agencies}
        names = Counter((route.name, route.description) for route in routes)

        def text(route: Route) -> str:
            is_namesake = names[route.name, route.description] > 1
            detail = f"– {owners.get(route.agency, '')} [{route.id}]" if is_namesake else ""
            words = (route.name, route.description, detail, "" if route.is_bus else tr("(not a bus)"))
            return "  ".join(filter(None, words))

        texts = sorted(((route.id, text(route)) for route in routes), key=lambda pair: fold(pair[1]))
        self.routes.offer(dict(texts), self.routes.ticked)
        self.changed.emit()
