"""The plain, quick table that the panes share."""

import html
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from PySide6.QtCore import (
    QAbstractTableModel,
    QItemSelectionModel,
    QModelIndex,
    QPersistentModelIndex,
    QRect,
    QSize,
    Qt,
)
from PySide6.QtGui import QKeyEvent, QPainter, QPaintEvent, QPixmap
from PySide6.QtWidgets import QAbstractItemView, QHeaderView, QTableView

from app.notices import Tone
from ui.fields import is_enter
from ui.theme import look
from ui.widgets import CENTRE, LEFT, RIGHT, write

Index = QModelIndex | QPersistentModelIndex
_NO_INDEX = QModelIndex()
_PAD = 6
_TEXT_ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.AccessibleTextRole)


@dataclass(frozen=True)
class Heading:
    title: str
    letters: int = 0  # its width; with none it shares what is left
    right: bool = False
    bold: bool = False
    prose: bool = False  # in the ordinary type, and fainter
    toned: bool = False  # takes the row's tone
    needs: int = 0  # it is hidden in a pane narrower than this
    shrinks: bool = True  # long text is set smaller before it is cut short


@dataclass(frozen=True)
class TableRow:
    cells: Sequence[str]
    tone: Tone | None = None
    tinted: bool = False
    faint: bool = False
    spread: range | None = None  # cells that the first of them runs across, as prose


def starts_typing(event: QKeyEvent) -> bool:
    """Whether the key could begin a callsign or a frequency."""
    held = event.modifiers() & (Qt.KeyboardModifier.ControlModifier | Qt.KeyboardModifier.AltModifier)
    return (event.text().isalnum() or event.text() == ".") and held != Qt.KeyboardModifier.ControlModifier


class RowsModel(QAbstractTableModel):
    """Rows that are made only when they are looked at."""

    def __init__(self) -> None:
        super().__init__()
        self.headings: Sequence[Heading] = ()
        self.count = 0
        self.row_at: Callable[[int], TableRow] = lambda row: TableRow(())

    def rowCount(self, parent: Index = _NO_INDEX) -> int:
        return 0 if parent.isValid() else self.count

    def columnCount(self, parent: Index = _NO_INDEX) -> int:
        return len(self.headings)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> object:
        if role in _TEXT_ROLES:
            return self.row_at(index.row()).cells[index.column()]
        if role == Qt.ItemDataRole.ToolTipRole and self.headings[index.column()].prose:  # it may be cut short
            return f"<p>{html.escape(self.row_at(index.row()).cells[index.column()])}</p>"
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = 0) -> object:
        if orientation != Qt.Orientation.Horizontal or section >= len(self.headings):
            return None
        if role == Qt.ItemDataRole.TextAlignmentRole:
            return RIGHT if self.headings[section].right else LEFT
        return self.headings[section].title.upper() if role == Qt.ItemDataRole.DisplayRole else None


class Table(QTableView):
    """It paints whole rows itself: Qt's delegate would call into Python some ten times for every cell."""

    def __init__(self, name: str, model: RowsModel | None = None, row_height: int = 26) -> None:
        super().__init__()
        self.rows = model or RowsModel()
        self.rows.setParent(self)
        self.empty_text = ""
        self._room = 0  # the width of its pane
        self.chosen: Callable[[int], object] = lambda row: None  # by Enter
        self._row_height, self._listed = row_height, list[TableRow]()
        self._pictures: dict[object, QPixmap] = {}
        self._setting: object = None  # all that the pictures depend on besides their rows
        self.setAccessibleName(name)
        self.setModel(self.rows)
        self.setShowGrid(False)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.viewport().setAutoFillBackground(False)
        self.setTabKeyNavigation(False)
        self.setSelectionBehavior(QAbstractItemView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QAbstractItemView.SelectionMode.SingleSelection)
        self.verticalHeader().hide()
        self.verticalHeader().setMinimumSectionSize(1)
        # With the table's own, it would ask every selected row whether its column is selected.
        self.horizontalHeader().setSelectionModel(QItemSelectionModel(self.rows, self))
        self.horizontalHeader().setHighlightSections(False)
        self.horizontalHeader().setMinimumSectionSize(look.px(24))
        self.horizontalHeader().setSectionsClickable(False)

    def set_headings(self, headings: Sequence[Heading], *, titled: bool = True) -> None:
        self.horizontalHeader().setVisible(titled)
        if headings != self.rows.headings:
            self.rows.beginResetModel()
            self.rows.headings, self.rows.count, self._listed = headings, 0, []
            self.rows.endResetModel()
            self.restyle()

    def restyle(self) -> None:
        header, letter = self.horizontalHeader(), look.metrics(mono=True).horizontalAdvance("0")
        self.verticalHeader().setDefaultSectionSize(look.px(self._row_height))
        self.fit_pane(self._room)
        for place, heading in enumerate(self.rows.headings):
            mode = QHeaderView.ResizeMode.Fixed if heading.letters else QHeaderView.ResizeMode.Stretch
            header.setSectionResizeMode(place, mode)
            if heading.letters:
                lines = [""] if header.isHidden() else heading.title.upper().split("\n")
                title = max(map(look.metrics(11, bold=True).horizontalAdvance, lines))
                header.resizeSection(place, max(letter * heading.letters, title) + 2 * _PAD + 2)

    def fit_pane(self, width: int) -> None:
        self._room = width
        for place, heading in enumerate(self.rows.headings):
            unused = not heading.title and not heading.letters
            self.setColumnHidden(place, unused or width < look.px(heading.needs))

    def minimumSizeHint(self) -> QSize:
        return QSize(look.px(120), look.px(2 * self._row_height))

    def list_rows(self, rows: list[TableRow]) -> None:
        """Show a short list. The selection keeps its place."""
        if rows == self._listed:
            return
        count = self.rows.count
        self.set_count(min(count, len(rows)))
        self._listed, self.rows.row_at = rows, rows.__getitem__
        self.set_count(len(rows))

    def set_count(self, count: int) -> None:
        """Rows come and go at the end, and all are painted afresh."""
        model = self.rows
        if count < model.count:
            model.beginRemoveRows(_NO_INDEX, count, model.count - 1)
            model.count = count
            model.endRemoveRows()
        elif count > model.count:
            model.beginInsertRows(_NO_INDEX, model.count, count - 1)
            model.count = count
            model.endInsertRows()
        self.viewport().update()

    def selectRow(self, row: int) -> None:
        """Qt's own version extends the selection if Ctrl or Shift is still held from a command's key."""
        flag = QItemSelectionModel.SelectionFlag
        index = self.rows.index(row, max(0, self.currentIndex().column()))
        self.selectionModel().setCurrentIndex(index, flag.ClearAndSelect | flag.Rows)

    def selected_runs(self) -> list[range]:
        selection = self.selectionModel().selection()
        parts = map(selection.at, range(selection.count()))
        return [range(part.top(), part.bottom() + 1) for part in parts]

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if is_enter(event) and self.currentIndex().isValid() and self.state() != self.State.EditingState:
            if not event.isAutoRepeat():
                self.chosen(self.currentIndex().row())
        elif starts_typing(event):
            event.ignore()  # for its pane to pass on
        else:
            super().keyPressEvent(event)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self.viewport()) as painter:
            painter.fillRect(event.rect(), look.colour("card"))
            if not self.rows.count:
                painter.setPen(look.colour("faint"))
                box = self.viewport().rect().adjusted(12, 0, -12, 0)
                painter.drawText(box, CENTRE | Qt.TextFlag.TextWordWrap, self.empty_text)
                return
            self._paint_rows(painter)

    def _paint_rows(self, painter: QPainter) -> None:
        """Each row's picture is kept while it shows: after Enter most rows have only moved up."""
        width, height = self.viewport().width(), self.verticalHeader().defaultSectionSize()
        spans = [
            (self.columnViewportPosition(at), self.columnWidth(at)) for at in range(len(self.rows.headings))
        ]
        setting = (spans, width, height, look.theme, self.rows.headings, self.devicePixelRatioF())
        old, self._pictures = self._pictures if setting == self._setting else {}, {}
        self._setting, selected, current = setting, self.selected_runs(), self.currentIndex()
        editable = self.hasFocus() and self.rows.flags(current) & Qt.ItemFlag.ItemIsEditable
        first = max(0, self.rowAt(0))
        top = self.rowViewportPosition(first)
        for row in range(first, min(self.rows.count, first + self.viewport().height() // height + 2)):
            shown, chosen = self.rows.row_at(row), any(row in run for run in selected)
            key = (*shown.cells, shown.tone, shown.tinted, shown.faint, chosen)
            if (picture := old.get(key)) is None:
                picture = QPixmap(QSize(width, height) * self.devicePixelRatioF())
                picture.setDevicePixelRatio(self.devicePixelRatioF())
                picture.fill(look.colour("card"))
                with QPainter(picture) as row_painter:
                    self._paint_row(row_painter, QRect(0, 0, width, height), shown, spans, chosen)
            self._pictures[key] = picture
            painter.drawPixmap(0, top, picture)
            if editable and row == current.row():
                left, across = spans[current.column()]  # the column that a sort would go by
                painter.fillRect(left + _PAD, top + height - 3, across - 2 * _PAD, 2, look.colour("accent"))
            top += height

    def _paint_row(
        self, painter: QPainter, box: QRect, shown: TableRow, spans: list[tuple[int, int]], selected: bool
    ) -> None:
        top, height = box.top(), box.height()
        if selected:
            painter.fillRect(box, look.colour("accent_tint"))
            painter.fillRect(0, top, 3, height, look.colour("accent"))
        elif shown.tinted and shown.tone:
            painter.fillRect(box, look.tint(shown.tone))
        painter.fillRect(0, top + height - 1, box.width(), 1, look.colour("rule"))
        headings = list(self.rows.headings)
        if shown.spread:
            first, spans = shown.spread[0], list(spans)
            spans[first] = spans[first][0], sum(spans[at][1] for at in shown.spread)
            headings[first] = Heading("", prose=True)
        for text, heading, (left, width) in zip(shown.cells, headings, spans, strict=True):
            if text and width:
                toned = shown.tone if heading.toned else None
                ink = (
                    look.ink(toned)
                    if toned
                    else look.colour("faint" if heading.prose or shown.faint else "text")
                )
                cell, align = (
                    QRect(left + _PAD, top, width - 2 * _PAD, height),
                    RIGHT if heading.right else LEFT,
                )
                write(
                    painter,
                    cell,
                    text,
                    ink,
                    13,
                    align,
                    bold=heading.bold,
                    mono=not heading.prose,
                    shrinks=heading.shrinks,
                )
