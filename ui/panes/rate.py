"""Rate and strategy."""

from dataclasses import replace
from html import escape

from PySide6.QtWidgets import QPushButton, QSizePolicy, QWidget

from app.freeing import free_slowly
from app.log.logbook import Change
from app.panes import scoreboard
from app.panes.pace import Pace
from app.station.station import StationSession
from resources.words import tr
from rules.scoring.other_entries import Strategy
from ui.chart import RateChart
from ui.panes.pane import Pane
from ui.table import Heading, Table, TableRow
from ui.widgets import column, readout, row

_AT_A_TIME = 40  # contacts: about a millisecond's work


class RatePane(Pane):
    lag_ms = 20

    def __init__(self, desk: StationSession) -> None:
        super().__init__(desk, "rate", tr("Rate"))
        self.strategy: Strategy | None = None
        self.points, self.contacts = RateChart(), RateChart()
        self.others = Table(tr("Other entries"), row_height=22)
        self.others.set_headings(
            [Heading(tr("Entered as"), prose=True), Heading(tr("Score"), 7, right=True, bold=True)]
        )
        self.others.empty_text = tr("This entry has no other sub-section to compare.")
        self.nominate = QPushButton()
        self.nominate.clicked.connect(self._nominate)
        self.nominate.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
        self.nominate.hide()
        self.pace, self.lead = Pace(desk), readout(bold=True)
        self.lead.hide()
        self.pace.changed.connect(self._pace_changed)
        sides = row(column(self.points, self.contacts, spacing=2), self.others)
        sides.setStretch(0, 2)
        sides.setStretch(1, 3)
        self.set_body(column(self.lead, sides, self.nominate, spacing=4, margins=(14, 0, 6, 6)))

    @property
    def keyboard(self) -> QWidget:
        return self.nominate if self.nominate.isVisible() else self.others

    def refresh(self) -> None:
        self.rest()
        self.strategy = Strategy(self.desk.logbook.tally)
        self.keep_working()

    def rest(self) -> None:
        if self.strategy:
            self.strategy.close()
            free_slowly(self.strategy)
            self.strategy = None

    def follow(self, change: Change) -> None:
        if self.up_to_date and not change.recounted:
            self.keep_working()
        else:
            self.invalidate()

    def tick(self) -> None:
        self.subtitle.setText(scoreboard.last_hour(self.desk.logbook.tally, self.desk.clock()))
        self._show_lead()

    def _show_lead(self) -> None:
        words, tone = self.pace.status
        if words != self.lead.text():
            self.lead.colour = "faint" if tone == "plain" else tone
            self.lead.setText(words)
            self.lead.setToolTip(f"<p>{escape(words)}</p>")
            self.lead.setVisible(bool(words))

    def _pace_changed(self) -> None:
        if self.lead.text() or self.pace.status[0]:
            self._show_lead()
            self.keep_working()

    def work(self) -> bool:
        if strategy := self.strategy:
            strategy.work(_AT_A_TIME)
            if not strategy.busy:
                self._show(strategy)
        return bool(strategy and strategy.busy)

    def _show(self, strategy: Strategy) -> None:
        logbook, best = self.desk.logbook, strategy.over_best_hours
        rate = scoreboard.rate(logbook.tally, self.desk.clock())
        rate = replace(rate, window=best.best_hours) if best else rate
        earlier = self.pace.earlier
        points, contacts = earlier.bars(rate, logbook.tally, self.desk.clock()) if earlier else ([], [])
        self.points.plot(rate, earlier=points)
        self.contacts.plot(rate, of_contacts=True, earlier=contacts)
        self.others.list_rows(
            [TableRow(cells) for cells in scoreboard.other_scores(strategy, logbook.standing.rivals)]
        )
        self.nominate.setText(scoreboard.nomination_words(strategy))
        self.nominate.setVisible(bool(self.nominate.text()))
        self.tick()

    def _nominate(self) -> None:
        self.desk.entry.go_to("start")
        self.desk.nominate_best_hours()

    def restyle(self) -> None:
        self.others.restyle()
