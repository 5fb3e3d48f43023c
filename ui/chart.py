"""Points over time, with the counted hours marked."""

from collections.abc import Sequence

from PySide6.QtCore import QPointF, QRect, QRectF, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPen
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.panes.chart_scales import time_marks, top_value, value_text
from app.panes.scoreboard import Rate
from resources.words import tr
from ui.theme import look
from ui.widgets import CENTRE, RIGHT, write

_SCALE = 10  # the size of its type


class RateChart(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self._rate: Rate | None = None
        self._of_contacts = False
        self._earlier: Sequence[int] = ()
        self._values: Sequence[int] = ()
        self._top = 0  # of the scale
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(tr("Rate chart"))
        self.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Expanding)

    def plot(self, rate: Rate, *, of_contacts: bool = False, earlier: Sequence[int] = ()) -> None:
        """`earlier` has an earlier log's value for each bar, and is drawn as a line."""
        old, same_lines = self._rate, (of_contacts, earlier) == (self._of_contacts, self._earlier)
        if same_lines and rate == old:
            return
        was, top = self._values, self._top
        self._rate, self._of_contacts, self._earlier = rate, of_contacts, earlier
        self._values = rate.contacts if of_contacts else rate.points
        self._top = top_value(max([*self._values, *earlier]))
        if not (old and same_lines and top == self._top and _hours(old) == _hours(rate)):
            self.update()
            return
        plot = self._plot()
        for place, (before, value) in enumerate(zip(was, self._values, strict=True)):
            if before != value and self._bar(plot, place, before) != self._bar(plot, place, value):
                self.update(self._bar(plot, place, before) | self._bar(plot, place, value))

    def minimumSizeHint(self) -> QSize:
        return QSize(look.px(100), look.px(56))

    def _plot(self) -> QRect:
        """Where the bars go."""
        metrics = look.metrics(_SCALE)
        left = max(metrics.horizontalAdvance(value_text(value)) for value in (self._top, self._top // 2)) + 4
        return self.rect().adjusted(left, metrics.height() + 3, 0, -metrics.height() - 3)

    def _bar(self, plot: QRect, place: int, value: int) -> QRect:
        if not value:
            return QRect()
        pitch, height = plot.width() / len(self._values), max(1, round(value / self._top * plot.height()))
        left = plot.left() + round(place * pitch)
        return QRect(left, plot.bottom() + 1 - height, max(1, round(pitch * 0.7)), height)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(changed := event.rect(), look.colour("card"))
            if (rate := self._rate) is None:
                return
            plot, top = self._plot(), self._top
            bar, lettered = plot.width() / len(self._values), not plot.contains(changed)
            if lettered:
                what = tr("contacts per {n} min") if self._of_contacts else tr("points per {n} min")
                caption = QRect(plot.left(), 0, plot.width(), look.metrics(_SCALE).height())
                write(painter, caption, what.format(n=rate.step), look.colour("faint"), _SCALE, RIGHT)
            if rate.window:
                start = plot.left() + (rate.window.start - rate.start) / rate.step * bar
                hours = QRectF(start, plot.top(), len(rate.window) / rate.step * bar, plot.height())
                painter.fillRect(hours.intersected(QRectF(plot)), look.colour("accent_tint"))
            _value_scale(painter, plot, top, lettered=lettered)
            if lettered:
                _time_scale(painter, plot, rate)
            ink, floor = look.colour("accent"), plot.bottom() + 1
            left, right = changed.left() - plot.left() - bar - 1, changed.right() - plot.left() + 1
            for place, value in enumerate(self._values):
                if value and left <= place * bar <= right:
                    painter.fillRect(self._bar(plot, place, value), ink)
            if self._earlier:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.setPen(QPen(look.colour("wait"), 1.5))
                painter.drawPolyline(
                    [
                        QPointF(plot.left() + (place + 0.35) * bar, floor - value / top * plot.height())
                        for place, value in enumerate(self._earlier)
                    ]
                )


def _hours(rate: Rate) -> object:
    """All that a rate's time scale and shading depend on."""
    return rate.start, rate.step, len(rate.points), rate.window


def _value_scale(painter: QPainter, plot: QRect, top: int, *, lettered: bool) -> None:
    line, faint = look.metrics(_SCALE).height(), look.colour("faint")
    for value in (0, top // 2, top) if plot.height() >= 2 * line + 8 else (0, top):
        y = plot.bottom() + 1 - round(value / top * plot.height())
        painter.fillRect(plot.left(), y, plot.width(), 1, look.colour("rule") if value else faint)
        if lettered:
            y = min(y, plot.bottom() + 4 - line + line // 2)  # the nought stays clear of the first time
            box = QRect(0, y - line // 2, plot.left() - 3, line)
            write(painter, box, value_text(value), faint, _SCALE, RIGHT)


def _time_scale(painter: QPainter, plot: QRect, rate: Rate) -> None:
    metrics, faint = look.metrics(_SCALE), look.colour("faint")
    width, per_minute = (
        metrics.horizontalAdvance("00:00") + 2,
        max(1, plot.width()) / rate.step / len(rate.points),
    )
    clear_from = 0
    for minute, text in time_marks(rate, (width + 6) / per_minute):
        x = min(plot.right(), plot.left() + round((minute - rate.start) * per_minute))
        painter.fillRect(x, plot.bottom() + 1, 1, 4, faint)
        left = max(0, min(x - width // 2, plot.right() + 1 - width))
        if left >= clear_from:  # one at either end is moved inwards, and may then have no room
            write(
                painter, QRect(left, plot.bottom() + 4, width, metrics.height()), text, faint, _SCALE, CENTRE
            )
            clear_from = left + width + 2
