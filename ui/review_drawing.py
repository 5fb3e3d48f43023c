"""Draws the map of the page after the contest, and lays the page out on paper."""

from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import pairwise

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QPointF, QRect, QRectF, QSizeF, Qt
from PySide6.QtGui import (
    QColor,
    QImage,
    QPagedPaintDevice,
    QPageLayout,
    QPageSize,
    QPainter,
    QPdfWriter,
    QPen,
    QPixmap,
    QTextCursor,
    QTextDocument,
)

from app.panes.map import great_circle, outlines
from app.progress import Progress
from app.submit.review import Review
from app.submit.review_page import Page
from resources.words import Trouble, tr
from rules import locator
from rules.line import Line
from ui.map_land import Lens, draw_land
from ui.theme import look

Paths = dict[tuple[str, str], Line]  # by our locator and theirs
_PAPER = {"sea": "#dfeaf5", "land": "#fbfaf4", "faint": "#566573"}  # whatever the window's theme
_MAP = (700, 420)  # as in the template
_WIDTH = 720  # of a sheet, in the page's pixels
_MOST_ROWS = 64  # of the log, on one sheet
_MOST_PATHS = 300  # more would hide the map


def paths_in(review: Review) -> Paths:
    """For any thread."""
    outlines()  # read now, so that drawing need not
    return {(line.my_location, line.their_location): line for line in review.scored if line.km is not None}


def png_of(image: QImage | None) -> bytes:
    """For any thread."""
    buffer = QBuffer()
    if image:
        image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def map_image(paths: Paths) -> QImage | None:
    """Our sites and the stations that scored; None if no contact has both locators."""
    if not paths:
        return None
    centres = {place: locator.centre(place) for path in paths for place in path}
    lens = _fitted(list(centres.values()))
    picture = QPixmap(2 * lens.width, 2 * lens.height)  # fine enough for print
    picture.setDevicePixelRatio(2)
    draw_land(picture, lens, lambda name: QColor(_PAPER[name]))
    spots = {place: lens.point(*centre) for place, centre in centres.items()}
    longest = sorted(paths.values(), key=lambda line: -(line.km or 0))[:_MOST_PATHS]
    with QPainter(picture) as painter:
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(15, 91, 181, 90), 0.8))
        for line in longest:
            points = [lens.point(*at) for at in great_circle(line.my_location, line.their_location)]
            for here, there in pairwise(points):
                if abs(here.x() - there.x()) < 180 * lens.across:  # not round the back of the world
                    painter.drawLine(here, there)
        painter.setPen(Qt.PenStyle.NoPen)
        for side, colour, size in ((1, "#0f5bb5", 2.5), (0, "#b3201a", 4)):
            painter.setBrush(QColor(colour))
            for place in {path[side] for path in paths}:
                painter.drawEllipse(spots[place], size, size)
        _name(painter, [(line.contact.call, spots[line.their_location]) for line in longest])
    return picture.toImage()


def _name(painter: QPainter, stations: list[tuple[str, QPointF]]) -> None:
    """Each callsign that has room, the first ones first."""
    painter.setPen(QColor("#14202b"))
    painter.setFont(look.font(9))
    taken: list[QRect] = []
    for call, spot in stations:
        box = painter.fontMetrics().boundingRect(call).translated(spot.toPoint()).translated(5, 3)
        if not any(map(box.intersects, taken)):
            taken.append(box)
            painter.drawText(spot + QPointF(5, 3), call)


def _fitted(places: list[tuple[float, float]]) -> Lens:
    first = places[0][1]
    norths, easts = [north for north, _ in places], [(east - first + 180) % 360 - 180 for _, east in places]
    lens = Lens((max(norths) + min(norths)) / 2, first + (max(easts) + min(easts)) / 2, 1, *_MAP)
    wide, tall = max(2, max(easts) - min(easts)) * lens.across, max(1, max(norths) - min(norths))
    return replace(lens, scale=0.82 * min(lens.width / wide, lens.height / tall))


def pdf_of(page: Page, progress: Progress) -> Generator[None, None, bytes]:
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setTitle(page.title)
    writer.setPageSize(QPageSize(QPageSize.PageSizeId.A4))
    yield from print_on(writer, page, progress)
    return bytes(buffer.data().data())


def print_on(device: QPagedPaintDevice, page: Page, progress: Progress) -> Iterator[None]:
    """Yields after each sheet, so that the window has its turns."""
    device.setPageMargins(QMarginsF(14, 14, 14, 14), QPageLayout.Unit.Millimeter)
    painter = QPainter()
    if not painter.begin(device):
        raise Trouble(tr("The printer did not take the page. Check it, or save a PDF and print that."))
    try:
        scale = device.width() / _WIDTH
        sheet = QSizeF(_WIDTH, device.height() / scale)
        for number, (document, part) in enumerate(_sheets(page, sheet, progress)):
            if number:
                device.newPage()
            painter.resetTransform()
            painter.scale(scale, scale)
            painter.translate(0, -part * sheet.height())
            document.drawContents(painter, QRectF(QPointF(0, part * sheet.height()), sheet))
            yield
    finally:
        painter.end()


def _sheets(page: Page, sheet: QSizeF, progress: Progress) -> Iterator[tuple[QTextDocument, int]]:
    """For each sheet, a document and which of its pages to draw."""
    document, done = _laid_out(page.html(range(0)), sheet), 0
    while True:
        yield from ((document, part) for part in range(document.pageCount()))
        if done >= len(page.log):
            return
        progress.reach(tr("Laying out the log"), done / len(page.log))
        count = min(_MOST_ROWS, len(page.log) - done)
        while True:
            document = _laid_out(page.html(range(done, done + count), figures=False), sheet)
            if count == 1 or document.pageCount() == 1:
                break
            count = count * 7 // 8
        done += count


def _laid_out(html: str, sheet: QSizeF) -> QTextDocument:
    document = QTextDocument()
    document.setHtml(html)
    document.setPageSize(sheet)
    _keep_headings_with_text(document, sheet.height())
    return document


def _keep_headings_with_text(document: QTextDocument, height: float) -> None:
    """Qt would leave a heading at the foot of a sheet."""
    block = document.begin().next()
    while block.isValid():
        if (form := block.blockFormat()).headingLevel():
            needs = _MAP[1] + 50 if block.next().text() == "\ufffc" else 120  # Qt's mark for a picture
            if document.documentLayout().blockBoundingRect(block).top() % height + needs > height:
                form.setPageBreakPolicy(form.PageBreakFlag.PageBreak_AlwaysBefore)
                QTextCursor(block).setBlockFormat(form)
        block = block.next()
