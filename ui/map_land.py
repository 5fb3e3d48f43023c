"""The map's projection, and its background: sea, land, borders and the locator grid."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cache, cached_property

from PySide6.QtCore import QPoint, QPointF, QRect
from PySide6.QtGui import QColor, QPainter, QPen, QPixmap, QPolygon, QTransform

from rules.locator import locator_at
from rules.outlines import Outline, outlines
from ui.theme import look
from ui.widgets import write


@dataclass(frozen=True)
class Lens:
    """A plain grid of latitude and longitude, true to shape at its middle, so that squares stay oblongs."""

    latitude: float
    longitude: float
    scale: float  # pixels to a degree of latitude
    width: int
    height: int

    @cached_property
    def across(self) -> float:
        """Pixels to a degree of longitude."""
        return self.scale * max(0.3, math.cos(math.radians(self.latitude)))

    def point(self, latitude: float, longitude: float) -> QPointF:
        east = (longitude - self.longitude + 180) % 360 - 180
        return QPointF(
            self.width / 2 + east * self.across, self.height / 2 - (latitude - self.latitude) * self.scale
        )

    def place(self, point: QPointF) -> tuple[float, float]:
        latitude = self.latitude - (point.y() - self.height / 2) / self.scale
        return max(-89.99, min(89.99, latitude)), self.longitude + (point.x() - self.width / 2) / self.across

    def locator(self, point: QPointF) -> str:
        return locator_at(*self.place(point))

    def resized(self, width: int, height: int) -> "Lens":
        return replace(self, width=width, height=height)

    def dragged(self, by: QPointF) -> "Lens":
        latitude, longitude = self.place(QPointF(self.width / 2, self.height / 2) - by)
        return replace(self, latitude=max(-85, min(85, latitude)), longitude=(longitude + 180) % 360 - 180)

    def at_scale(self, scale: float) -> "Lens":
        return replace(self, scale=max(2, min(600, scale)))

    def zoomed(self, times: float, about: QPointF) -> "Lens":
        closer = self.at_scale(self.scale * times)
        return closer.dragged(about - closer.point(*self.place(about)))


@cache
def _polygon(outline: Outline) -> QPolygon:
    return QPolygon([QPoint(x, y) for x, y in outline.points()])


def draw_land(picture: QPixmap, lens: Lens, colour: Callable[[str], QColor] = look.colour) -> None:
    picture.fill(colour("sea"))
    (north, west), (south, east) = lens.place(QPointF(0, 0)), lens.place(QPointF(lens.width, lens.height))
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        line = QColor(colour("faint"))
        line.setAlpha(130)
        painter.setPen(QPen(line, 0))
        painter.setBrush(colour("land"))
        for turn in (-360, 0, 360):  # the view may lie across 180 degrees
            left, right = (west - turn) * 100, (east - turn) * 100
            x, y = (
                lens.width / 2 + (turn - lens.longitude) * lens.across,
                lens.height / 2 + lens.latitude * lens.scale,
            )
            painter.setTransform(QTransform(lens.across / 100, 0, 0, -lens.scale / 100, x, y))
            for outline in outlines():
                box = outline.box
                if box[0] < right and box[2] > left and box[1] < north * 100 and box[3] > south * 100:
                    (painter.drawPolyline if outline.is_border else painter.drawPolygon)(_polygon(outline))
        painter.resetTransform()
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        _grid(painter, lens, (west, south, east, north), QColor(colour("faint")))


def _grid(painter: QPainter, lens: Lens, box: tuple[float, float, float, float], ink: QColor) -> None:
    """Squares; or fields, where squares would be too small."""
    (west, south, east, north), (tall, letters) = box, (1, 4) if lens.scale >= 12 else (10, 2)
    width, height = 2 * tall * lens.across, tall * lens.scale
    room = look.metrics(9).horizontalAdvance("QF22"[:letters]) + 4
    every = 1 if room <= width else 2 if room <= 2 * width else 0  # far north, the squares are narrow
    for row in range(math.floor(south / tall), math.ceil(north / tall)):
        for column in range(math.floor(west / 2 / tall), math.ceil(east / 2 / tall)):
            x = lens.width / 2 + (column * 2 * tall - lens.longitude) * lens.across
            y = lens.height / 2 - ((row + 1) * tall - lens.latitude) * lens.scale
            ink.setAlpha(55)
            painter.fillRect(round(x), round(y), 1, math.ceil(height), ink)
            painter.fillRect(round(x), round(y), math.ceil(width), 1, ink)
            if every and row % every == column % every == 0:
                ink.setAlpha(190)
                name = locator_at((row + 0.5) * tall, (column + 0.5) * 2 * tall)[:letters]
                write(painter, QRect(round(x) + 3, round(y), room, look.px(13)), name, ink, 9)
