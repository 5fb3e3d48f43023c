"""The band ladder, under the verdict."""

from collections.abc import Callable

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QSizePolicy, QWidget

from app.panes.ladder import Rung
from app.signal import Signal
from resources.words import tr
from ui.theme import look
from ui.widgets import RIGHT, plate, write


class LadderView(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.rungs: list[Rung] = []
        self._folded = False
        self.clicked = Signal[int]()  # with the rung's number
        self.chosen: Callable[[int], object] = self.clicked.emit
        self.key_for: Callable[[int], str] = str
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setAccessibleName(tr("Band ladder"))
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def show_rungs(self, rungs: list[Rung]) -> None:
        if rungs == self.rungs:
            return
        before, self.rungs = self.rungs, rungs
        if len(before) != len(rungs):
            self.update()
        for place, (old, new) in enumerate(zip(before, rungs, strict=False)):
            if old != new:
                self.update(self._box(place))
        self.setAccessibleDescription(", ".join(f"{rung.label} {rung.words}" for rung in rungs))

    def show_keys(self, key_for: Callable[[int], str]) -> None:
        self.key_for = key_for
        self.update()

    def sizeHint(self) -> QSize:
        return QSize(400, 0 if self._folded else look.px(64))

    def fold(self, folded: bool) -> None:
        self._folded = folded
        self.updateGeometry()

    def _box(self, place: int) -> QRect:
        gap = look.px(7 if len(self.rungs) < 8 else 4)
        step = (self.width() + gap) / max(len(self.rungs), 4)
        return QRect(round(place * step), look.px(4), round(step - gap), self.height() - look.px(4))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        for place, rung in enumerate(self.rungs):
            if self._box(place).contains(event.position().toPoint()):
                self.chosen(rung.number)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), look.colour("card"))
            for place, rung in enumerate(self.rungs):
                if (box := self._box(place)).intersects(event.rect()):
                    self._paint(painter, box, rung)

    def _paint(self, painter: QPainter, box: QRect, rung: Rung) -> None:
        fill = "accent_tint" if rung.here else "wait_tint" if rung.tone == "wait" else "card"
        plate(painter, box, look.colour(fill), look.colour("accent" if rung.here else "rule"), 1 + rung.here)
        pad, half = look.px(10 if box.width() > look.px(110) else 6), box.height() // 2
        upper, lower = box.adjusted(pad, 3, -pad, -half), box.adjusted(pad, half - 3, -pad + 3, -3)
        key = self.key_for(rung.number)
        keys = (key, key[-1:])[len(self.rungs) > 7 and rung.number > 1 :]  # with no room for Alt+3, 3 will do
        spare = upper.width() - 4 - _width(rung.label, 13, bold=True)
        key = next((text for text in keys if _width(text, 11) <= spare), key[-1:])
        label = rung.label if _width(key, 11) <= spare else rung.label.replace(" ", "").removesuffix("Hz")
        upper.setRight(upper.right() - 4 - write(painter, upper, key, look.colour("faint"), 11, RIGHT))
        write(painter, upper, label, look.colour("text"), bold=True)
        fits = _width(rung.words, 12, bold=True) <= lower.width()
        words = rung.words if fits or rung.tone != "wait" else rung.words.partition(" ")[2]  # no "wait"
        size = 17 if _width(words, 17, bold=True) <= lower.width() else 14
        write(painter, lower, words, look.ink(rung.tone), size, bold=rung.tone != "plain")


def _width(text: str, size: int, *, bold: bool = False) -> int:
    return look.metrics(size, bold=bold).horizontalAdvance(text)
