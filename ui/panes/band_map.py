"""The band map."""

from PySide6.QtCore import QTimer
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QWidget

from app import wording
from app.spots.spot import Spot
from app.station.band_map import BandMap
from app.station.station import StationSession
from resources.words import tr, trn
from rules import bands
from ui.panes.pane import Pane, rows_in_view
from ui.table import Heading, Table, TableRow
from ui.widgets import column

_AFTER_MS = 30  # the entry line is painted first


class BandMapPane(Pane):
    lag_ms = 20

    def __init__(self, desk: StationSession) -> None:
        super().__init__(desk, "band-map", tr("Band map"))
        self._map: BandMap | None = None
        self._follows_dial = True  # until the operator scrolls, and again once the dial moves
        self.table = Table(self.windowTitle(), row_height=21)
        self.table.empty_text = tr("Stations that you work, mark or are told of show here by frequency.")
        self.table.rows.row_at = self._row_at
        self.table.chosen = self._choose
        self.table.doubleClicked.connect(lambda index: self._choose(index.row()))
        self.table.verticalScrollBar().actionTriggered.connect(self._stop_following)
        self.set_body(column(self.table, margins=(6, 0, 2, 4)))
        self._soon = QTimer(self, singleShot=True, interval=_AFTER_MS)
        self._soon.timeout.connect(self.invalidate)
        desk.spots.changed.connect(lambda _: self._refresh_soon())
        desk.station.searching.moved.connect(self._follow_dial)

    @property
    def keyboard(self) -> QWidget:
        return self.table

    @property
    def busy(self) -> bool:
        return super().busy or self._soon.isActive() or self.desk.station.searching.busy

    def _refresh_soon(self) -> None:
        if not self.up_to_date:
            self.invalidate()
        elif not self._soon.isActive():
            self._soon.start()

    def _follow_dial(self) -> None:
        self._follows_dial = True
        self._refresh_soon()

    def _stop_following(self) -> None:
        self._follows_dial = False

    def tick(self) -> None:
        """Ages and countdowns change the rows in view only now and then."""
        old, new = self._map, BandMap(self.desk)
        settled = not (self._soon.isActive() or self.table.selectionModel().hasSelection())
        if settled and old is not None and self._in_view(old) == self._in_view(new):
            self._map = new
        else:
            self._refresh_soon()

    def _in_view(self, band_map: BandMap) -> object:
        rows = [band_map.row(row) for row in rows_in_view(self.table) if row < len(band_map)]
        return len(band_map), band_map.stations, band_map.dial_row, rows

    def rest(self) -> None:
        self._map = None
        self.table.set_count(0)

    def refresh(self) -> None:
        """Spots come and go, but the selection stays on its station and the view on its frequencies."""
        table, old, bar = self.table, self._map, self.table.verticalScrollBar()
        top = old.place_of(bar.value()) if old and bar.value() < len(old) else None
        chosen = old.place_of(table.currentIndex().row()) if old and table.selected_runs() else None
        new = self._map = BandMap(self.desk)
        self._set_headings()
        table.set_count(len(new))
        table.updateGeometries()
        if chosen and new:
            table.selectRow(min(new.row_from(chosen), len(new) - 1))
        if self._follows_dial and not table.hasFocus() and new.dial_row is not None:
            bar.setValue(new.dial_row - bar.pageStep() // 2)
        elif top:
            bar.setValue(new.row_from(top))
        count = trn("1 station", "{count:,} stations", new.stations)
        self.subtitle.setText(f"{bands.label(self.desk.station.tuning.band)} · {count}")

    def _set_headings(self) -> None:
        band = bands.BANDS.get(self.desk.station.tuning.band)
        self.table.set_headings([
            Heading(tr("Frequency"), len(wording.dial(band.high_hz if band else 0))),
            Heading(tr("Call"), 10, bold=True), Heading(tr("Bearing"), 5, needs=380),
            Heading(tr("From"), prose=True, shrinks=False), Heading(tr("Age"), 4, right=True, needs=330),
            Heading(tr("Worth"), 7, right=True, bold=True, toned=True),
        ], titled=False)  # fmt: skip

    def _row_at(self, row: int) -> TableRow:
        if self._map is None or row >= len(self._map):
            return TableRow([""] * 6)
        shown = self._map.row(row)
        faint = shown.tone != "good" and not shown.is_marker
        return TableRow(shown.cells, shown.tone, tinted=shown.at_dial or shown.is_marker, faint=faint)

    def start(self) -> None:
        """The keyboard has come here."""
        if self._map and (row := self._map.dial_row) is not None:
            self.table.selectRow(row)

    def chosen_spot(self) -> Spot | None:
        return (
            self._map.spot_at(self.table.currentIndex().row())
            if self._map and self.table.hasFocus()
            else None
        )

    def _choose(self, row: int) -> None:
        if self._map and (spot := self._map.spot_at(row)):
            self.table.clearSelection()
            self.desk.in_turn(lambda: self.desk.station.searching.go_to(spot))

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._refresh_soon()

    def restyle(self) -> None:
        self.table.restyle()
