"""The map pane; for a contest without locators, its chart of multipliers."""

from PySide6.QtWidgets import QWidget

from app.freeing import free_slowly
from app.log.logbook import Change
from app.panes.map import MultiplierChart, Worked
from app.panes.workable import place_to_try
from app.station.station import StationSession
from resources.words import tr
from rules import bands
from ui.map_view import MapView
from ui.panes.pane import Pane
from ui.table import Heading, Table, TableRow
from ui.widgets import column


class MapPane(Pane):
    lag_ms = 20

    def __init__(self, desk: StationSession) -> None:
        super().__init__(desk, "map", tr("Map"))
        self.view, self.chart = MapView(), Table(tr("Multipliers"), row_height=22)
        self.chart.hide()
        self._trial = ""
        self._multipliers = -1
        self._charted: MultiplierChart | None = None
        self._reading: Worked | None = None  # until it has the whole log
        self.set_body(column(self.view, self.chart, margins=(1, 2, 1, 4)))
        self.view.set_scale(desk.settings.map_scale)
        self.view.zoomed.connect(self._keep_scale)
        desk.opened.connect(self._attach)
        desk.station.changed.connect(self._mark)
        desk.station.beam.slot.changed.connect(self._mark)

    def _keep_scale(self, scale: float) -> None:
        self.desk.settings.map_scale = scale

    def _attach(self) -> None:
        self.desk.entry.changed.connect(self._mark)
        self._name()

    def _name(self) -> None:
        """Set the title even when the pane is behind a tab, since the tab shows it."""
        self.set_title(tr("Map") if self._mapped else tr("Multipliers"))

    @property
    def _mapped(self) -> bool:
        return self.desk.logbook.event.rules.has_locators

    @property
    def keyboard(self) -> QWidget:
        return self.view if self._mapped else self.chart

    def refresh(self) -> None:
        self.rest()
        self._name()
        self.view.setVisible(self._mapped)
        self.chart.setVisible(not self._mapped)
        if self._mapped:
            self._reading = Worked(self.desk.logbook.tally, at_once=False)
            self.view.redraw()
            self._mark()
            self.keep_working()
        else:
            self._chart()

    def rest(self) -> None:
        free_slowly(self.view.worked, self._reading)
        self.view.worked = self._reading = self._charted = None

    def work(self) -> bool:
        if self._reading and not self._reading.work():
            self.view.worked, self._reading = self._reading, None
            self.view.redraw()
        return self._reading is not None

    def follow(self, change: Change) -> None:
        worked, tally = self.view.worked, self.desk.logbook.tally
        if not self.up_to_date or change.recounted or self._reading:
            self.invalidate()
        elif not self._mapped:
            if change.was or not change.now or not (self._charted and self._charted.add(change.now)):
                self._chart()
            elif tally.totals.all.multipliers != self._multipliers:
                self._chart(self._charted)
        elif worked:
            squares, label_changes = set(worked.squares[self.view.band]), worked.label_changes
            came = [place for contact in change.now if (place := worked.count(contact, 1))]
            went = [place for contact in change.was if (place := worked.count(contact, -1))]
            if went or squares != worked.squares[self.view.band].keys():
                self.view.redraw(dots=bool(went))
            for place in came:
                self.view.add_station(place)
            if worked.label_changes != label_changes:
                self.view.relabel()
            self._mark()

    def try_location(self, typed: str) -> None:
        self._trial = typed
        self._mark()

    def _mark(self) -> None:
        if not (self.up_to_date and self._mapped):
            return
        entry, rules = self.desk.entry, self.desk.logbook.event.rules
        place = rules.exchange[rules.location].meaning
        if (home := place(self.desk.logbook.setup.location)) != self.view.home:
            self.view.home = home
            self.view.go_home()
        target = place(entry.expected().received.get(rules.location, "")) if entry.typed.call else ""
        self.view.set_marks(
            entry.tuning.band, target, place_to_try(self._trial, rules), self.desk.station.beam.heading
        )
        self.subtitle.setText(tr("squares worked on {band}", band=bands.label(entry.tuning.band)))

    def _chart(self, kept: MultiplierChart | None = None) -> None:
        tally = self.desk.logbook.tally
        chart = self._charted = kept or MultiplierChart(tally, self.desk.logbook.setup.location)
        self._multipliers = tally.totals.all.multipliers
        self.subtitle.setText(tr("by band and mode") if tally.multiplied else "")
        self.chart.empty_text = (
            tr("Each multiplier will show here once it is worked.")
            if tally.multiplied
            else tr("This contest has neither locators nor multipliers.")
        )
        self.chart.set_headings(
            [Heading(tr("Worked"), 10, prose=True), *(Heading(title, 1) for title in chart.titles)]
        )
        self.chart.rows.row_at = lambda row: TableRow(chart.cells(row))
        self.chart.set_count(len(chart.rows))

    def restyle(self) -> None:
        self.chart.restyle()
        self.view.redraw(land=True)
