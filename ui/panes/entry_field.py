"""A field of the entry line."""

from functools import lru_cache

from PySide6.QtCore import QRect, QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent, QPixmap

from ui.fields import Field
from ui.theme import look
from ui.widgets import plate


class EntryField(Field):
    """It paints all its pixels: with a style sheet's frame, each key would repaint four widgets behind it."""

    def __init__(self, name: str, *, framed: bool) -> None:
        super().__init__(name)
        self.setObjectName("large" if framed else "send")
        self._framed = framed

    def restyle(self, size: int) -> None:
        self.setFont(look.font(size, bold=True, mono=True))
        self.ensurePolished()  # first, since that turns the attribute off
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def paintEvent(self, event: QPaintEvent) -> None:
        state = "focus" if self.hasFocus() else "plain" if self.isEnabled() else "disabled"
        shape = self.width(), self.height(), self.devicePixelRatioF()
        with QPainter(self) as painter:
            painter.drawPixmap(0, 0, _frame(*shape, state, self._framed, look.theme))
        super().paintEvent(event)


@lru_cache(maxsize=16)
def _frame(width: int, height: int, ratio: float, state: str, framed: bool, theme: str) -> QPixmap:
    picture = QPixmap(QSize(width, height) * ratio)
    picture.setDevicePixelRatio(ratio)
    picture.fill(look.colour("card"))
    if framed or state == "focus":
        fill = look.colour("page" if state == "disabled" else "card")
        edge, thick = ("accent", 2) if state == "focus" else ("rule", 1)
        with QPainter(picture) as painter:
            plate(painter, QRect(0, 0, width, height), fill, look.colour(edge), thick)
    return picture
