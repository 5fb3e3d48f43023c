"""What every dockable pane has: a card, a title, and no work while it is hidden."""

from collections.abc import Callable
from time import perf_counter

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QResizeEvent, QShowEvent
from PySide6.QtWidgets import QDockWidget, QFrame, QLayout, QWidget

from app.log.logbook import Change
from app.station.station import StationSession
from ui.table import Table
from ui.widgets import Text, readout, row

_PRECISE = Qt.TimerType.PreciseTimer
_STRETCH = 0.004  # seconds of work between looks at the keyboard
_GAP_MS = 2  # after each step while a contact is being saved, as that thread needs the interpreter too


def rows_in_view(table: Table) -> range:
    """With any that would show if the table had them."""
    first, room = max(0, table.rowAt(0)), table.viewport().height()
    return range(first, first + room // table.verticalHeader().defaultSectionSize() + 2)


def _card(name: str, layout: QLayout, place: Callable[[QWidget], None]) -> None:
    """It is placed while empty: Qt styles every widget again each time that one above it gets a parent."""
    card = QFrame()
    card.setObjectName(name)
    place(card)
    card.setLayout(layout)


class Pane(QDockWidget):
    # How long a side pane waits after a change, so that the log shows the contact first. Panes that wait
    # equally long are painted together.
    lag_ms = 0

    def __init__(self, desk: StationSession, name: str, title: str) -> None:
        super().__init__(title)
        self.desk = desk
        self.setObjectName(name)
        self.setAccessibleName(title)
        self.setFeatures(self.DockWidgetFeature.DockWidgetMovable | self.DockWidgetFeature.DockWidgetClosable)
        self.subtitle = readout(colour="faint")
        self._title = Text(title, 14, bold=True)
        self._heading = row(self._title, self.subtitle, margins=(14, 8, 12, 2))
        self._heading.setStretch(1, 1)
        _card("card-top", self._heading, self.setTitleBarWidget)
        self._shown, self._stale = False, True
        self._working = QTimer(self, timerType=_PRECISE)
        self._working.timeout.connect(self.keep_working)
        self.visibilityChanged.connect(self._set_shown)  # also false behind another pane's tab
        desk.opened.connect(self.invalidate)
        self._unheard: list[Change] = []
        self._lagging = QTimer(self, singleShot=True, interval=self.lag_ms, timerType=_PRECISE)
        self._lagging.timeout.connect(self._catch_up)
        desk.log_changed.connect(self._hear)

    def _hear(self, change: Change) -> None:
        self._unheard.append(change)
        if not (self.lag_ms and self.up_to_date) or change.recounted:
            self._catch_up()
        elif not self._lagging.isActive():
            self._lagging.start()

    def _catch_up(self) -> None:
        while self._unheard and self.desk.has_log:
            self.follow(self._unheard.pop(0))

    def set_body(self, layout: QLayout, *beside_title: QWidget) -> None:
        _card("card-body", layout, self.setWidget)
        for widget in beside_title:
            self._heading.addWidget(widget)

    def set_title(self, title: str) -> None:
        self._title.setText(title)
        self.setWindowTitle(title)

    @property
    def keyboard(self) -> QWidget:
        """What takes the focus when the operator goes to this pane."""
        return self

    def work(self) -> bool:
        """Do a millisecond or so of a long job. Returns whether there is more."""
        return False

    def keep_working(self) -> None:
        """Call `work` now, and then between key presses until it is done."""
        saving, until = self.desk.has_log and self.desk.logbook.busy, perf_counter() + _STRETCH
        while self._shown and self.work():
            if saving or perf_counter() >= until:
                self._working.start(_GAP_MS if saving else 0)
                return
        self._working.stop()

    def work_soon(self) -> None:
        """As `keep_working`, but safe to call from within `work`."""
        self._working.start(0)

    @property
    def busy(self) -> bool:
        return self._working.isActive() or self._lagging.isActive()

    def rest(self) -> None:
        """Drop what the pane has worked out, as it is hidden and out of date."""

    def reveal(self) -> None:
        self.show()
        self.raise_()
        self._set_shown(True)

    def refresh(self) -> None:
        """Show the open log afresh."""
        raise NotImplementedError

    def tick(self) -> None:
        """Once a second, while the pane shows."""

    def follow(self, change: Change) -> None:
        self.invalidate()

    def invalidate(self) -> None:
        self._unheard.clear()
        resting, self._stale = self._stale, not (self._shown and self.desk.has_log)
        if not self._stale:
            self.refresh()
        elif not resting:
            self.rest()

    @property
    def up_to_date(self) -> bool:
        return self._shown and not self._stale

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        for table in self.findChildren(Table):
            table.fit_pane(self.width())

    def restyle(self) -> None:
        """The theme or the text size has changed."""
        self.invalidate()

    def _set_shown(self, shown: bool) -> None:
        self._shown = shown
        if shown and self._stale:
            self.invalidate()
        elif shown:
            self.keep_working()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        if self.geometry().right() >= 0:  # a pane behind a tab is shown off screen
            self._set_shown(True)
