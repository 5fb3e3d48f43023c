"""The score pane's table, which makes room for every band."""

from dataclasses import replace

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QResizeEvent

from resources.words import tr
from ui.table import Heading, Table, TableRow
from ui.theme import look

_ROOMY, _TIGHT = 22, 16  # the height of a row
_BESIDE = 130  # the least width that the pane needs for the total and its margins


class BandTable(Table):
    """Its rows close up as bands are added, and then it asks for a taller pane."""

    def __init__(self) -> None:
        super().__init__(tr("Score by band"), row_height=_ROOMY)
        self.empty_text = tr("Each band's score will show here.")
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setSelectionMode(Table.SelectionMode.NoSelection)
        self._widths: list[int] = []
        self._shape: object = None
        self._layout: object = None  # all that the columns and the height of a row were worked out from

    def show_bands(self, titles: list[str], rows: list[list[str]]) -> None:
        letters = [max((len(cells[at]) for cells in rows), default=1) for at in range(len(titles))]
        if laid_out := (layout := (titles, letters, len(rows), look.percent)) != self._layout:
            self._layout = layout
            self._set_columns(titles, letters)
        self.list_rows([TableRow(cells) for cells in rows])
        if laid_out:
            self._fit_rows()

    def _set_columns(self, titles: list[str], letters: list[int]) -> None:
        letter, title_width = look.metrics(mono=True).horizontalAdvance("0"), look.metrics(11, bold=True)
        self._widths = [
            max(letter * count, title_width.horizontalAdvance(title.upper())) + 14
            for title, count in zip(titles, letters, strict=True)
        ]
        headings = [Heading(title, count, right=True) for title, count in zip(titles, letters, strict=True)]
        for at in range(1, len(titles) - 1):  # in a narrow pane these give way, from the right
            needs = (sum(self._widths[: at + 1]) + self._widths[-1]) * 100 // look.px(100) + _BESIDE
            headings[at] = replace(headings[at], needs=needs)
        first, last = replace(headings[0], right=False), replace(headings[-1], letters=0, bold=True)
        self.set_headings([first, *headings[1:-1], last])

    @property
    def width_needed(self) -> int:
        return sum(width for at, width in enumerate(self._widths) if not self.isColumnHidden(at))

    def minimumSizeHint(self) -> QSize:
        """In a very short window it scrolls after all, or it would push the other panes out."""
        least, header = super().minimumSizeHint(), self.horizontalHeader().sizeHint().height()
        wanted = header + self.rows.count * look.px(_TIGHT) + 2 * self.frameWidth()
        return least.expandedTo(QSize(0, min(wanted, self.window().height() * 2 // 5)))

    def _fit_rows(self) -> None:
        share = self.viewport().height() // max(1, self.rows.count)
        self.verticalHeader().setDefaultSectionSize(max(look.px(_TIGHT), min(look.px(_ROOMY), share)))
        if (least := self.minimumSizeHint()) != self._shape:
            self._shape = least
            self.updateGeometry()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit_rows()
        super().resizeEvent(event)

    def restyle(self) -> None:
        super().restyle()
        self._fit_rows()
