"""The grid of stations by bands."""

from collections.abc import Callable
from functools import lru_cache

from PySide6.QtCore import QModelIndex, QRect, QSize, Qt
from PySide6.QtGui import QFocusEvent, QKeyEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QHeaderView, QWidget

from app.freeing import free_slowly
from app.log.logbook import Change
from app.panes.grid import KNOWN, ShownCell, StationGrid
from app.station.station import StationSession
from resources.words import tr
from rules import bands, callsign
from ui.panes.pane import Pane, rows_in_view
from ui.table import Heading, RowsModel, Table, TableRow
from ui.theme import look
from ui.widgets import CENTRE, column, plate, readout, write

_CELL, _CALL, _ROW = 47, 92, 23  # pixels


class _Model(RowsModel):
    """The calls are the row headings, so that they stay in view as the bands scroll."""

    def __init__(self, call_at: Callable[[int], str]) -> None:
        super().__init__()
        self._call_at = call_at

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        across = orientation == Qt.Orientation.Horizontal
        if role != Qt.ItemDataRole.DisplayRole:
            return CENTRE if across and role == Qt.ItemDataRole.TextAlignmentRole else None
        if across:
            return self.headings[section].title if section < len(self.headings) else None
        return self._call_at(section)


class _Calls(QHeaderView):
    def sizeHint(self) -> QSize:
        """Qt would measure two hundred calls each time that a row is added."""
        return QSize(look.px(_CALL), 0)


class _Cells(Table):
    def __init__(
        self, name: str, call_at: Callable[[int], str], cells_at: Callable[[int], list[ShownCell]],
        marked: Callable[[], None], focused: Callable[[], None],
    ) -> None:  # fmt: skip
        super().__init__(name, _Model(call_at), _ROW)
        self._cells_at, self._marked, self._focused = cells_at, marked, focused
        self.rows.row_at = lambda row: TableRow([KNOWN * cell.known + cell.text for cell in cells_at(row)])
        self._picture = lru_cache(maxsize=500)(_cell_picture)  # after Enter most cells are as they were
        self.setSelectionBehavior(Table.SelectionBehavior.SelectItems)
        calls = _Calls(Qt.Orientation.Vertical, self)
        self.setVerticalHeader(calls)
        calls.setMinimumSectionSize(1)
        calls.show()
        calls.setSectionsClickable(False)
        calls.setHighlightSections(False)
        calls.setSectionResizeMode(QHeaderView.ResizeMode.Fixed)
        self.setCornerButtonEnabled(False)

    def restyle(self) -> None:
        calls, header = self.verticalHeader(), self.horizontalHeader()
        calls.setDefaultSectionSize(look.px(_ROW))
        calls.setFixedWidth(look.px(_CALL))
        families = ", ".join(f'"{family}"' for family in look.font(mono=True).families())
        calls.setStyleSheet(
            f"QHeaderView::section {{ color: {look.colour('text').name()}; font-size: {look.px(12)}px;"
            f" font-family: {families}; padding: 0 0 0 4px; }}"
        )
        header.setStyleSheet("QHeaderView::section { padding: 2px 0; }")
        self.setStyleSheet(
            f"QTableCornerButton::section {{ background: {look.colour('card').name()}; border: 0 }}"
        )
        header.setMinimumSectionSize(look.px(_CELL))
        header.setSectionResizeMode(QHeaderView.ResizeMode.Stretch)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() != Qt.Key.Key_Space:
            super().keyPressEvent(event)
        elif not event.isAutoRepeat():
            self._marked()

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self._focused()

    def focusOutEvent(self, event: QFocusEvent) -> None:
        super().focusOutEvent(event)
        self._focused()

    def paintEvent(self, event: QPaintEvent) -> None:
        if not self.rows.count:
            super().paintEvent(event)
            return
        view, current = self.viewport().rect(), self.currentIndex()
        setting = (look.theme, look.percent, self.devicePixelRatioF())
        with QPainter(self.viewport()) as painter:
            painter.fillRect(view, look.colour("card"))
            spans = [
                (at, left, width)
                for at in range(len(self.rows.headings))
                if -(width := self.columnWidth(at)) < (left := self.columnViewportPosition(at)) < view.width()
            ]
            cursor = (current.row(), current.column()) if self.hasFocus() else None
            for row in (row for row in rows_in_view(self) if row < self.rows.count):
                top, height = self.rowViewportPosition(row), self.rowHeight(row)
                painter.fillRect(0, top + height - 1, view.width(), 1, look.colour("rule"))
                cells = self._cells_at(row)
                for at, left, width in spans:
                    picture = self._picture(cells[at], (row, at) == cursor, width, height - 1, setting)
                    painter.drawPixmap(left, top, picture)


def _cell_picture(
    cell: ShownCell, chosen: bool, width: int, height: int, setting: tuple[str, int, float]
) -> QPixmap:
    """`setting` is the theme, the text size and the screen's scale, which a kept picture depends on."""
    picture = QPixmap(QSize(width, height) * setting[2])
    picture.setDevicePixelRatio(setting[2])
    picture.fill(look.colour("card"))
    with QPainter(picture) as painter:
        _paint_cell(painter, QRect(0, 0, width, height), cell, chosen)
    return picture


def _paint_cell(painter: QPainter, box: QRect, cell: ShownCell, chosen: bool) -> None:
    toned, ink = cell.tone != "plain", look.ink(cell.tone)
    fill = look.tint(cell.tone) if toned else look.colour("card")
    if chosen:
        plate(painter, box, fill, look.colour("accent"), 2)
    elif toned:
        painter.fillRect(box.adjusted(1, 1, -1, -1), fill)
    if cell.known:
        painter.fillRect(box.left() + 2, box.top() + 2, look.px(4), look.px(4), ink)
    write(painter, box.adjusted(2, 0, -2, 0), cell.text, ink, 12, CENTRE, bold=cell.tone == "good")


class GridPane(Pane):
    lag_ms = 20

    def __init__(self, desk: StationSession) -> None:
        super().__init__(desk, "grid", tr("Grid"))
        self.stations: StationGrid | None = None
        self._cursor = ""  # the station that the operator has moved to: the cursor follows it as rows move
        self._placing = False  # the cursor is being moved by the pane, not by the operator
        self._described: tuple[str, str] | None = None
        self.table = _Cells(tr("Stations by bands"), self._call_at, self._cells_at, self.mark, self._explain)
        self.table.chosen = lambda _: self._choose()
        self.table.doubleClicked.connect(self._choose)
        self.table.selectionModel().currentChanged.connect(self._moved)
        self.legend = readout(colour="faint")
        self.set_body(column(self.table, self.legend, spacing=2, margins=(8, 0, 2, 4)))
        desk.pins.changed.connect(self._follow_pins)
        desk.spots.changed.connect(self._follow_spots)
        self._explain()

    @property
    def keyboard(self) -> QWidget:
        return self.table

    def refresh(self) -> None:
        free_slowly(self.stations)
        self.stations = StationGrid(self.desk)
        self.table.set_count(0)
        self.keep_working()

    def rest(self) -> None:
        free_slowly(self.stations)
        self.stations = None
        self.table.set_count(0)

    def follow(self, change: Change) -> None:
        if self.up_to_date and self.stations and self.stations.follow(change):
            self.keep_working()
        else:
            self.invalidate()

    def _follow_pins(self) -> None:
        if self.up_to_date and self.stations:
            self.stations.follow_facts()
            self.keep_working()
        else:
            self.invalidate()

    def _follow_spots(self, stations: set[str]) -> None:
        if not (self.up_to_date and self.stations):
            self.invalidate()
            return
        if self.stations.grid.filled and (cell := self._under_cursor()):
            self._cursor = cell[0]  # or a spot could change what Enter is about to do
        self.stations.grid.reconsider(stations)
        self.keep_working()

    def tick(self) -> None:
        if self.stations and self.stations.advance():
            self._list(self.stations)
            self.keep_working()

    def work(self) -> bool:
        if (stations := self.stations) is None:
            return False
        busy = stations.work()
        if not busy or not self.table.rows.count or self._under_cursor() != self._described:
            self._list(stations)
        return busy

    def _list(self, stations: StationGrid) -> None:
        self._placing = True
        self.table.set_headings([Heading(bands.label(band)) for band in stations.bands])
        self.table.empty_text = stations.when_empty()
        self.table.set_count(len(stations.grid))
        self.table.verticalHeader().viewport().update()
        if self.table.hasFocus():
            self._place(stations, self.table.currentIndex().column())
        self._placing = False
        self._explain()

    def _place(self, stations: StationGrid, at: int) -> None:
        """With no column given, go to the band that we are on."""
        if at < 0:
            band = self.desk.entry.tuning.band
            at = stations.bands.index(band) if band in stations.bands else 0
        self.table.setCurrentIndex(self.table.rows.index(stations.grid.row_of(self._cursor) or 0, at))

    def start(self) -> None:
        """Put the cursor on the station being typed, or else at the top, on the band that we are on."""
        if stations := self.stations:
            self._cursor = callsign.station(self.desk.entry.typed.call)
            self.table.setCurrentIndex(QModelIndex())
            self._list(stations)

    def _moved(self, index: QModelIndex) -> None:
        if not self._placing and index.isValid():
            self._cursor = self._station_at(index.row())
            self._explain()

    def _station_at(self, row: int) -> str:
        return self.stations.grid.station(row) if self.stations and 0 <= row < len(self.stations.grid) else ""

    def _call_at(self, row: int) -> str:
        return self.stations.title(self._station_at(row)) if self.stations else ""

    def _cells_at(self, row: int) -> list[ShownCell]:
        cells = self.stations.shown(self._station_at(row)) if self.stations else []
        count = len(self.table.rows.headings)  # our bands may just have changed
        return (cells + [ShownCell("")] * count)[:count]

    def _under_cursor(self) -> tuple[str, str] | None:
        """A station and a band."""
        index = self.table.currentIndex()
        if self.stations and (station := self._station_at(index.row())) and self.table.hasFocus():
            return station, self.stations.bands[index.column()]
        return None

    def _explain(self) -> None:
        self._described = cell = self._under_cursor()
        self.subtitle.setText(
            self.stations.describe(*cell) if self.stations and cell else tr("most points first")
        )
        self.legend.setText(
            tr("Enter goes there · Space marks a band that it lacks, or unmarks it")
            if cell
            else tr("× mult · ? never tried · ✓ worked · {known} has the band · ✕ lacks it", known=KNOWN)
        )

    def _choose(self) -> None:
        if self.stations and (cell := self._under_cursor()):
            self.stations.choose(*cell)

    def mark(self) -> None:
        if cell := self._under_cursor():
            self._cursor = cell[0]
            self.desk.pins.toggle_lacking(*cell)

    def chosen_call(self) -> str:
        return cell[0] if (cell := self._under_cursor()) else ""

    def restyle(self) -> None:
        self.table.restyle()
