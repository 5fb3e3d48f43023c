"""The score pane."""

from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QSizePolicy

from app.panes import scoreboard
from app.station.station import StationSession
from resources.words import tr
from ui.chart import RateChart
from ui.panes.band_table import BandTable
from ui.panes.pane import Pane
from ui.theme import look
from ui.widgets import Text, column, paragraph, readout, row


class _Total(Text):
    def __init__(self) -> None:
        super().__init__(size=34, bold=True, paper="card")
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)

    def fit(self, room: int) -> None:
        """A long score is set smaller, but never cut short."""
        sizes = (34, 28, 24, 20)
        fitting = (
            size for size in sizes if look.metrics(size, bold=True).horizontalAdvance(self.text()) < room
        )
        if (size := next(fitting, sizes[-1])) != self._size:
            self._size = size
            self.updateGeometry()
            self.update()
        self.setMinimumWidth(self.sizeHint().width())


def _wrapped(note: str, width: int) -> list[str]:
    """Two lines, if one would be too small to read."""
    words = note.split(" ")
    if len(words) < 2 or look.metrics(10).horizontalAdvance(note) <= width:
        return [note]
    return [" ".join(words[: len(words) // 2]), " ".join(words[len(words) // 2 :])]


class ScorePane(Pane):
    lag_ms = 20  # but for the total

    def __init__(self, desk: StationSession) -> None:
        super().__init__(desk, "score", tr("Score"))
        self.total = _Total()
        self.total.setAccessibleDescription(tr("Total score"))
        self.notes: list[Text] = []
        self._words: list[str] = []
        self._shared: object = None  # all that the width was last shared out by
        self._notes = column(spacing=1)
        self.chart = RateChart()
        self.bands = BandTable()
        self.warning = paragraph()
        self.warning.hide()
        self._sides = row(column(self.total, self._notes, 4, self.chart, spacing=0), self.bands)
        self.slot = Text(bold=True)
        self.set_body(column(self._sides, self.warning, spacing=2, margins=(14, 0, 6, 6)), self.slot)
        desk.log_changed.connect(lambda _: self._show_total() if self.up_to_date else None)

    def _show_total(self) -> None:
        self.total.setText(f"{self.desk.logbook.tally.score:,}")
        self._share_width()

    def _share_width(self) -> None:
        total = len(self.total.text()), self.total.sizeHint().width()  # most new scores move nothing
        shared = (self.width(), self.bands.width_needed, total, self._words, look.percent)
        if shared == self._shared:
            return
        self._shared = shared
        room = max(2, self.width() - 30)  # less the margins
        table = min(room - 1, max(room // 2, self.bands.width_needed))
        self.total.fit(room - table)
        self._sides.setStretch(0, room - table)
        self._sides.setStretch(1, table)
        self._show_notes(room - table)

    def _show_notes(self, width: int) -> None:
        notes = [line for words in self._words for line in _wrapped(words, width)]
        while len(self.notes) < len(notes):
            self.notes.append(readout(12, "faint"))
            self._notes.addWidget(self.notes[-1])
        for place, label in enumerate(self.notes):
            label.setText(notes[place] if place < len(notes) else "")
            label.setVisible(place < len(notes))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._share_width()

    def tick(self) -> None:
        logbook, now = self.desk.logbook, self.desk.clock()
        parts = scoreboard.hours_words(logbook.tally, now), scoreboard.slot_words(logbook.event, now)
        self.slot.setText(" · ".join(filter(None, parts)))

    def refresh(self) -> None:
        logbook = self.desk.logbook
        warning = "\n".join(f"! {words}" for words in scoreboard.warnings(logbook.tally))
        if warning != self.warning.text():
            self.warning.setText(warning)
            self.warning.setVisible(bool(warning))
        self.tick()
        self._words = scoreboard.score_notes(
            logbook.tally, logbook.standing.rivals, logbook.setup.claimed_score
        )
        self.chart.plot(scoreboard.rate(logbook.tally, self.desk.clock()))
        self.bands.show_bands(*scoreboard.band_table(logbook.tally, by_kind=True))
        self._show_total()

    def restyle(self) -> None:
        self.bands.restyle()
        if self.up_to_date:
            self.refresh()  # the columns are measured in the new type
        self.warning.setStyleSheet(f"color: {look.ink('wait').name()}; font-size: {look.px(12)}px")
