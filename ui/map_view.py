"""The map. The land and the stations are each drawn once into a picture, so a key press only adds a line."""

import math
from functools import lru_cache

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QPolygonF,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QWidget

from app.panes.map import Worked, great_circle
from resources.words import tr
from rules import locator
from ui.fields import is_enter
from ui.map_labels import LABEL_SIZE, place_labels
from ui.map_land import Lens, draw_land
from ui.theme import look
from ui.widgets import CENTRE, write

_PANS = {Qt.Key.Key_Left: (1, 0), Qt.Key.Key_Right: (-1, 0), Qt.Key.Key_Up: (0, 1), Qt.Key.Key_Down: (0, -1)}
_ZOOMS = {Qt.Key.Key_Plus: 1.5, Qt.Key.Key_Equal: 1.5, Qt.Key.Key_Minus: 1 / 1.5}
_USUAL_SCALE = 26
_LABELS_FROM = 32  # one step closer than usual, by key or wheel


class MapView(QWidget):
    picked = Signal(str)  # a locator
    zoomed = Signal(float)  # the scale that the operator chose; 0 for the usual one

    def __init__(self) -> None:
        super().__init__()
        self.lens = Lens(0, 0, _USUAL_SCALE, 1, 1)
        self.worked: Worked | None = None
        self.home = self.band = self.target = self.trial = ""
        self.heading: float | None = None  # the rotator's
        self._land: QPixmap | None = None
        self._dots: QPixmap | None = None
        self._picture: QPixmap | None = None  # the land, the squares and the dots together
        self._in_view: dict[str, tuple[int, int]] = {}  # where each locator's dot is
        self._pressed = self._dragged_to = QPointF()
        self.setAccessibleName(tr("Map"))
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # a click leaves the keyboard in the entry line
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def minimumSizeHint(self) -> QSize:
        return QSize(120, 40)

    # What to show

    def go_home(self) -> None:
        latitude, longitude = locator.centre(self.home) if self.home else (0, 0)
        self._look_through(Lens(latitude, longitude, self.lens.scale, self.width(), self.height()))

    def set_scale(self, scale: float) -> None:
        """0 is the usual scale."""
        self._look_through(self.lens.at_scale(scale if scale > 0 else _USUAL_SCALE))

    def relabel(self) -> None:
        if self.lens.scale >= _LABELS_FROM:
            self.redraw(dots=False)

    def set_marks(self, band: str, target: str, trial: str, heading: float | None) -> None:
        if (band, trial, heading) != (self.band, self.trial, self.heading):
            self._picture = self._picture if band == self.band else None
            self.band, self.target, self.trial, self.heading = band, target, trial, heading
            self.update()
        elif target != self.target:
            gone, self.target = self._path_box(), target
            self.update(gone | self._path_box())

    def _path(self) -> QPolygonF:
        return _path(self.lens, self.home, self.target)

    def _path_box(self) -> QRect:
        return _around(self._path().boundingRect()) if self.target else QRect()

    def add_station(self, place: str) -> None:
        for layer in filter(None, (self._dots, self._picture)):
            with QPainter(layer) as painter:
                self._stations(painter, [place])
        self.update(_around(QRectF(self._at(place), self._at(place))))

    def redraw(self, *, dots: bool = True, land: bool = False) -> None:
        self._picture, self._dots, self._land = (
            None,
            None if dots else self._dots,
            None if land else self._land,
        )
        self.update()

    def _look_through(self, lens: Lens) -> None:
        self.lens = lens
        self.redraw(land=True)

    # Painting

    def paintEvent(self, event: QPaintEvent) -> None:
        if self._land is None:
            self._land = self._layer()
            draw_land(self._land, self.lens)
        if self._dots is None:
            self._dots, self._in_view = self._layer(), {}
            self._dots.fill(Qt.GlobalColor.transparent)
            with QPainter(self._dots) as painter:
                self._stations(painter, list(self.worked.locators) if self.worked else [])
        if self._picture is None:
            self._picture = self._land.copy()
            with QPainter(self._picture) as painter:
                self._squares(painter)
                painter.drawPixmap(0, 0, self._dots)
                self._labels(painter)
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, self._picture)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            self._marks(painter)

    def _layer(self) -> QPixmap:
        layer = QPixmap(self.size() * self.devicePixelRatioF())
        layer.setDevicePixelRatio(self.devicePixelRatioF())
        return layer

    def _at(self, place: str) -> QPointF:
        return self.lens.point(*locator.centre(place))

    def _squares(self, painter: QPainter) -> None:
        tint = QColor(look.colour("good"))
        tint.setAlpha(52)
        for square in self.worked.squares[self.band] if self.worked else ():
            box = QRectF(0, 0, 2 * self.lens.across, self.lens.scale)
            box.moveCenter(self._at(square))
            painter.fillRect(box, tint)

    def _stations(self, painter: QPainter, places: list[str]) -> None:
        dot = _dot(look.colour("good").rgb(), look.colour("card").rgb(), look.px(8), self.devicePixelRatioF())
        half, shown = look.px(8) / 2, QRectF(self.rect())
        for place in places:
            if shown.contains(point := self._at(place)):
                painter.drawPixmap(QPointF(point.x() - half, point.y() - half), dot)
                self._in_view[place] = round(point.x()), round(point.y())

    def _labels(self, painter: QPainter) -> None:
        if not self.worked or self.lens.scale < _LABELS_FROM:
            return
        paper, ours = QColor(look.colour("card")), QRect(0, 0, look.px(8), look.px(8))
        paper.setAlpha(215)
        if self.home:
            ours.moveCenter(self._at(self.home).toPoint())
        for box, text in place_labels(self._in_view, self.worked.label, self.size(), [ours]):
            painter.fillRect(box, paper)
            write(painter, box, text, look.colour("text"), LABEL_SIZE, CENTRE, bold=True)

    def _marks(self, painter: QPainter) -> None:
        if self.home and self.heading is not None:
            angle, home = math.radians(self.heading), self._at(self.home)
            painter.setPen(QPen(look.colour("wait"), 2, Qt.PenStyle.DashLine))
            painter.drawLine(home, home + QPointF(math.sin(angle), -math.cos(angle)) * look.px(70))
        if self.home and self.target:
            painter.setPen(QPen(look.colour("accent"), 2))
            painter.drawPolyline(self._path())
        for place, colour in ((self.target, "accent"), (self.trial, "wait"), (self.home, "text")):
            if place:
                painter.setPen(QPen(look.colour("card"), 1.5))
                painter.setBrush(look.colour(colour))
                painter.drawEllipse(self._at(place), look.px(5), look.px(5))
        if self.trial:
            label = QRect(self._at(self.trial).toPoint(), QSize(look.px(90), look.px(16))).translated(8, -8)
            write(painter, label, f"{self.trial}?", look.colour("wait"), 12, bold=True)
        if self.hasFocus():
            middle = QRectF(self.rect()).center()
            painter.setPen(QPen(look.colour("accent"), 2))
            for arm in (QPointF(10, 0), QPointF(0, 10)):
                painter.drawLine(middle - arm, middle + arm)
            strip = QRect(0, self.height() - look.px(20), self.width(), look.px(20))
            painter.fillRect(strip, look.colour("accent_tint"))
            keys = tr("{here} · arrows · + − · Home · Enter tries it · Esc", here=self.lens.locator(middle))
            write(painter, strip.adjusted(6, 0, 0, 0), keys, look.colour("text"), 12)

    # Zoom and pan

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._look_through(self.lens.resized(self.width(), self.height()))

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(math.pow(1.3, event.angleDelta().y() / 120), event.position())

    def _zoom(self, times: float, about: QPointF) -> None:
        self._look_through(self.lens.zoomed(times, about))
        self.zoomed.emit(self.lens.scale)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = self._dragged_to = event.position()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self._look_through(self.lens.dragged(event.position() - self._dragged_to))
        self._dragged_to = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if (event.position() - self._pressed).manhattanLength() < 4:
            self.picked.emit(self.lens.locator(event.position()))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        key, middle = Qt.Key(event.key()), QRectF(self.rect()).center()
        if key in _PANS:
            self._look_through(self.lens.dragged(QPointF(*_PANS[key]) * 20))
        elif key in _ZOOMS:
            self._zoom(_ZOOMS[key], middle)
        elif key == Qt.Key.Key_Home:
            self.set_scale(0)
            self.go_home()
            self.zoomed.emit(0)
        elif is_enter(event):
            self.picked.emit(self.lens.locator(middle))
        else:
            super().keyPressEvent(event)


@lru_cache(maxsize=2)
def _path(lens: Lens, home: str, target: str) -> QPolygonF:
    points = great_circle(home, target) if home else [locator.centre(target)]
    return QPolygonF([lens.point(*point) for point in points])


def _around(box: QRectF) -> QRect:
    """With room for a dot anywhere on its edge."""
    room = look.px(5) + 3
    return box.adjusted(-room, -room, room, room).toAlignedRect()


@lru_cache(maxsize=4)
def _dot(fill: int, edge: int, size: int, ratio: float) -> QPixmap:
    dot = QPixmap(QSize(size, size) * ratio)
    dot.setDevicePixelRatio(ratio)
    dot.fill(Qt.GlobalColor.transparent)
    with QPainter(dot) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QColor(edge))
        painter.setBrush(QColor(fill))
        painter.drawEllipse(QRectF(0.5, 0.5, size - 1, size - 1))
    return dot
