"""The map: legs between cities, with the homes, the relays and the overnights."""

import math
from collections import defaultdict
from collections.abc import Iterable

from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QPolygonF

from relay_planner.language import (
    marked,
    tr,
)
from relay_planner.ui.charts import legend
from relay_planner.ui.charts.drawing import PlanDrawing, Spot, Viewport
from relay_planner.ui.charts.ink import CENTRE, DASHED, DOTTED, SOLID, Face, Fonts, Ink
from relay_planner.ui.charts.map_insets import paint_rankings, paint_scale
from relay_planner.values.records import City
from relay_planner.view_models.coaches import coach_rows
from relay_planner.view_models.filtering import Shown
from relay_planner.view_models.index import Pick, PlanIndex
from relay_planner.view_models.label_placement import LabelSpace, around, distance_to_line
from relay_planner.view_models.lines import city_label
from relay_planner.view_models.map_layout import MapLayout, Town, bounds
from relay_planner.view_models.tips import describe_road, describe_town

_REACH = 6
#: Room round the outermost cities for their names.
_RIM_ACROSS, _RIM_DOWN = 90, 24


def _home(ink: Ink, x: float, y: float, half: float = 3.5) -> None:
    ink.fill(QRectF(x - half, y - half, 2 * half, 2 * half), ink.theme.text)


def _base(ink: Ink, x: float, y: float, half: float = 3.5) -> None:
    ink.outline(QRectF(x - half - 3, y - half - 3, 2 * half + 6, 2 * half + 6), ink.theme.text, 1.3)


def _stop(ink: Ink, x: float, y: float, radius: float = 3) -> None:
    ink.disc(x, y, radius, ink.theme.background, ink.theme.muted)


def _relays(ink: Ink, x: float, y: float, radius: float = 6) -> None:
    fill = QColor(ink.theme.trips[1])
    fill.setAlpha(80)
    ink.disc(x, y, radius, fill, ink.theme.trips[1])


class NetworkMap(PlanDrawing):
    most_zoom = 24.0

    def __init__(self, index: PlanIndex, shown: Shown, fonts: Fonts, cities: Iterable[City] = ()) -> None:
        """`cities` are as they have been edited since the plan was made."""
        super().__init__(index, fonts)
        self._cities = {city.name: city for city in (*index.problem.cities, *cities)}
        self.title = tr("Map")
        self.layout = layout = MapLayout(index, shown)
        self.note, self.coaches = layout.note, coach_rows(index, shown)
        self._bounds = bounds(layout.places)
        self._aside = set(layout.aside)
        self._roads = {ends: crews for ends, crews in layout.roads.items() if self._aside.isdisjoint(ends)}
        self._uncovered = [ends for ends, crews in layout.roads.items() if any(c.is_uncovered for c in crews)]
        towns = layout.towns.values()
        self._most_legs = max(4, *map(len, layout.roads.values()), 0)
        self._most_relays = max(6, *(len(town.relays) for town in towns), 0)
        self._most_sleepers = max(6, *(len(town.sleepers) for town in towns), 0)
        self.legend = legend.present(
            (self._roads, legend.stroke(marked("Legs"), lambda theme: theme.road, 3)),
            (any(town.residents for town in towns), legend.point(marked("Home city"), _home)),
            (any(not town.residents for town in towns), legend.point(marked("Other city"), _stop)),
            (any(town.relays for town in towns), legend.point(marked("Relays"), _relays)),
            (
                any(town.sleepers for town in towns),
                legend.point(marked("Overnights (larger is more)"), Ink.moon),
            ),
            (any(city.base for city in self._cities.values()), legend.point(marked("Base", "city"), _base)),
            (layout.transfers, legend.TRANSFER_LINE),
            (self._uncovered, legend.NO_DRIVER),
        )

    def extent(self, room: QSizeF, zoom: float) -> QSizeF:
        scale, (_, _, width, height) = self._scale(room) * zoom, self._bounds
        return room.expandedTo(QSizeF(width * scale + 2 * _RIM_ACROSS, height * scale + 2 * _RIM_DOWN))

    def cuts(self, width: float, most: float) -> list[float]:
        height = self._bounds[3] * self._scale(QSizeF(width, most)) + 2 * _RIM_DOWN
        return [0, min(most, max(height, width / 4))]

    def points(self, port: Viewport) -> dict[str, QPointF]:
        left, top, width, height = self._bounds
        scale, middle = self._scale(port.sheet.size()), port.sheet.center()
        x0, y0 = middle.x() - (left + width / 2) * scale, middle.y() - (top + height / 2) * scale
        return {name: QPointF(x0 + x * scale, y0 + y * scale) for name, (x, y) in self.layout.places.items()}

    def paint(self, ink: Ink, port: Viewport, pick: Pick) -> None:
        theme, plot, at, size = ink.theme, port.plot, self.points(port), self._size(port)
        by_width = defaultdict(list)
        for (a, b), crews in self._roads.items():
            width = round(2 + 6 * size * math.sqrt((len(crews) - 1) / self._most_legs)) / 2
            by_width[width].append(QLineF(at[a], at[b]))
        for width, lines in by_width.items():
            ink.lines(lines, theme.road, width)
        ink.lines([QLineF(at[a], at[b]) for a, b in self._uncovered], theme.error, 2, DASHED)
        ways = {tuple(sorted(ends)) for ends in self.layout.transfers if self._aside.isdisjoint(ends)}
        ink.lines([QLineF(at[a], at[b]) for a, b in sorted(ways)], theme.text, 1.2, DASHED)
        on_way = self._paint_way(ink, at, pick)

        room = LabelSpace((plot.left(), plot.top(), plot.width(), plot.height()))
        if not self.layout.is_sketch and len(at) - len(self._aside) > 1:
            paint_scale(ink, plot, room, self._scale(port.sheet.size()))
        paint_rankings(ink, plot, room, self.layout, min((point.x() for point in at.values()), default=0))
        if self._aside:
            x, y = min(at[name].x() for name in self._aside), min(at[name].y() for name in self._aside)
            text = tr("Not on the map")
            caption = (
                x - 4,
                y - 2 * self.fonts.size,
                self.fonts.width(text, Face.SMALL_BOLD),
                self.fonts.size,
            )
            ink.text(QRectF(*caption), text, theme.warning, Face.SMALL_BOLD)
            room.block(caption)
        near = plot.adjusted(-20, -20, 20, 20)
        towns = {name: town for name, town in self.layout.towns.items() if near.contains(at[name])}
        for name, town in towns.items():
            if town.relays:
                x, y, radius = at[name].x(), at[name].y(), self._radius(town, size)
                _relays(ink, x, y, radius)
                room.block((x - 0.7 * radius, y - 0.7 * radius, 1.4 * radius, 1.4 * radius))
        for name, town in towns.items():
            self._paint_town(ink, room, at[name], town, size)
            if self._cities[name].base:
                _base(ink, at[name].x(), at[name].y(), 3.2 * size)
        for name in sorted(towns, key=lambda name: name not in on_way):
            self._paint_name(ink, room, at[name], name, size, name in on_way)

    def city_at(self, port: Viewport, point: QPointF) -> str | None:
        gaps = {name: QLineF(point, place).length() for name, place in self.points(port).items()}
        name = min(gaps, key=gaps.__getitem__)
        return (
            name
            if gaps[name] <= max(_REACH, self._radius(self.layout.towns[name], self._size(port)))
            else None
        )

    def spot(self, port: Viewport, point: QPointF) -> Spot | None:
        at, towns = self.points(port), self.layout.towns
        if (name := self.city_at(port, point)) is not None:
            tip = describe_town(self.index, self._cities[name], towns[name], self.layout.remark(name))
            return Spot(tip, towns[name].picks)

        def away(ends: tuple[str, str]) -> float:
            a, b = at[ends[0]], at[ends[1]]
            return distance_to_line(point.x(), point.y(), a.x(), a.y(), b.x(), b.y())

        ends = min([*self._roads, *self._uncovered], key=away, default=None)
        if ends is None or away(ends) > _REACH:
            return None
        crews = sorted(self.layout.roads[ends], key=lambda crew: (not crew.is_uncovered, crew.departure))
        return Spot(describe_road(ends, crews), [Pick.of(crew) for crew in crews])

    def locate(self, port: Viewport, pick: Pick) -> QRectF | None:
        at, legs = self.points(port), [crew.leg for crew in self.index.picked(pick)]
        points = [at[city] for leg in legs for city in (leg.origin, leg.destination) if city in at]
        return QPolygonF(points).boundingRect() if points else None

    def _scale(self, size: QSizeF) -> float:
        """Pixels to a unit of the layout, when it fills `size`."""
        across, down = max(1, size.width() - 2 * _RIM_ACROSS), max(1, size.height() - 2 * _RIM_DOWN)
        return min(across / self._bounds[2], down / self._bounds[3])

    def _size(self, port: Viewport) -> float:
        """Marks shrink where the cities are crowded."""
        side = self._scale(port.sheet.size()) * max(self._bounds[2:])
        return min(1.25, max(0.55, side / math.sqrt(len(self.layout.places)) / 60))

    def _radius(self, town: Town, size: float) -> float:
        return size * (5 + 11 * math.sqrt(len(town.relays) / self._most_relays) if town.relays else 4)

    def _paint_way(self, ink: Ink, at: dict[str, QPointF], pick: Pick) -> set[str]:
        """The selected duty, or else trip, with the selected leg stronger. Returns its cities."""
        way = self.index.aboard(pick.driver) or self.index.picked(Pick(pick.trip))
        way = [crew for crew in way if crew.leg.origin in at and crew.leg.destination in at]
        lines = [QLineF(at[crew.leg.origin], at[crew.leg.destination]) for crew in way]
        ink.lines(lines, ink.theme.glow, 10)
        for crew, line in zip(way, lines, strict=True):
            colour = ink.theme.error if crew.is_uncovered else ink.theme.accent
            width = 5 if (pick.trip, pick.leg) == crew.leg.key else 2.5
            ink.lines([line], colour, width, DOTTED if pick.driver in crew.riders else SOLID)
            if line.length() > 24:
                tip = line.pointAt(0.62)
                barbs = (QLineF.fromPolar(5 + width, line.angle() + turn) for turn in (145, -145))
                ink.lines([barb.translated(tip) for barb in barbs], colour, 2)
        return {city for crew in way for city in (crew.leg.origin, crew.leg.destination)}

    def _paint_town(self, ink: Ink, room: LabelSpace, point: QPointF, town: Town, size: float) -> None:
        x, y, half = point.x(), point.y(), 3.2 * size
        (_home if town.residents else _stop)(ink, x, y, half)
        room.block((x - half, y - half, 2 * half, 2 * half))
        if town.sleepers:
            scale = size * (0.7 + 0.9 * math.sqrt(len(town.sleepers) / self._most_sleepers))
            reach = 4 * scale
            x, y = x + half + reach, y - half - reach
            ink.moon(x, y, scale)
            room.block((x - reach, y - reach, 2 * reach, 2 * reach))

    def _paint_name(
        self, ink: Ink, room: LabelSpace, point: QPointF, name: str, size: float, is_lit: bool
    ) -> None:
        theme, town, text = ink.theme, self.layout.towns[name], city_label(name)
        face = Face.SMALL_BOLD if is_lit else Face.LABEL if size > 0.8 else Face.SMALL
        width, height = self.fonts.width(text, face) + 4, self.fonts.size
        gap = self._radius(town, size) + 1
        places = (box for more in (0, 5) for box in around(point.x(), point.y(), gap + more, width, height))
        if box := room.take(places):
            veil = QColor(theme.background)
            veil.setAlpha(200)
            ink.fill(QRectF(*box), veil)
            ink.text(QRectF(*box), text, theme.accent if is_lit else theme.text, face, CENTRE)
