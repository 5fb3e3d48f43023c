"""The list of needed multipliers."""

from PySide6.QtWidgets import QWidget

from app.log.logbook import Change
from app.panes.needed import NeededList
from app.station.station import StationSession
from resources.words import tr
from ui.panes.pane import Pane
from ui.table import Heading, Table, TableRow
from ui.widgets import column


class NeededPane(Pane):
    lag_ms = 20

    def __init__(self, desk: StationSession) -> None:
        super().__init__(desk, "needed", tr("Needed"))
        self.needs: NeededList | None = None
        self.table = Table(tr("Needed multipliers"), row_height=23)
        self.table.set_headings([
            Heading(tr("Multiplier"), prose=True, toned=True), Heading(tr("Band"), 4),
            Heading(tr("Call"), 11, bold=True), Heading(tr("Bearing"), 5, needs=420),
            Heading(tr("Where"), 12, prose=True, needs=370),
        ], titled=False)  # fmt: skip
        self.table.rows.row_at = self._row_at
        self.table.chosen = self._choose
        self.table.doubleClicked.connect(lambda index: self._choose(index.row()))
        self.set_body(column(self.table, margins=(6, 0, 2, 4)))
        desk.spots.changed.connect(self._follow_spots)
        desk.station.changed.connect(self._follow_radio)

    @property
    def keyboard(self) -> QWidget:
        return self.table

    def refresh(self) -> None:
        self.rest()
        self.needs = NeededList(self.desk)
        self.table.empty_text = self.needs.when_empty()
        self.keep_working()

    def rest(self) -> None:
        self.needs = None
        self.table.set_count(0)

    def follow(self, change: Change) -> None:
        if self.up_to_date and self.needs and self.needs.follow(change):
            self.keep_working()
        else:
            self.invalidate()

    def _follow_spots(self, stations: set[str]) -> None:
        if self.up_to_date and self.needs:
            self.needs.survey.reconsider(stations)
            self.keep_working()
        else:
            self.invalidate()

    def _follow_radio(self) -> None:
        if self.up_to_date and self.desk.has_log:
            self.tick()

    def tick(self) -> None:
        if self.needs and self.needs.advance():
            self.keep_working()

    def work(self) -> bool:
        if (needs := self.needs) is None:
            return False
        if needs.work():
            return True
        chosen = needs.key_at(self.table.currentIndex().row())
        self.table.empty_text = needs.when_empty()
        self.table.set_count(count := needs.count())
        self.subtitle.setText(needs.summary() if count else "")
        # The cursor stays with its multiplier, so that a spot cannot change what Enter is about to do.
        if self.table.hasFocus() and (row := needs.row_of(chosen) or 0) != self.table.currentIndex().row():
            self.table.selectRow(row)
        return False

    def _row_at(self, row: int) -> TableRow:
        if not (self.needs and self.needs.key_at(row)):
            return TableRow([""] * 5)
        shown = self.needs.row(row)
        return TableRow(shown.cells, shown.tone, faint=shown.tone == "plain")

    def _choose(self, row: int) -> None:
        if self.needs:
            self.needs.choose(row)
            if not self.table.hasFocus():
                self.table.clearSelection()

    def restyle(self) -> None:
        self.table.restyle()
