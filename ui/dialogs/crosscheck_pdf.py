"""Draws a certificate's page as a PDF."""

from PySide6.QtCore import QBuffer, QIODevice, QMarginsF, QRectF, Qt
from PySide6.QtGui import QColor, QPageLayout, QPageSize, QPainter, QPdfWriter, QPen, QTextDocument

_BORDER = QColor("#14508c")
_PADDING = 40


def certificate_pdf(page: str, creator: str) -> bytes:
    """Always one sheet of A4: text that is too tall is set smaller."""
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QPdfWriter(buffer)
    writer.setCreator(creator)
    writer.setResolution(96)  # the page's sizes are in CSS pixels
    size, unit = QPageSize(QPageSize.PageSizeId.A4), QPageLayout.Unit.Millimeter
    writer.setPageLayout(
        QPageLayout(size, QPageLayout.Orientation.Landscape, QMarginsF(15, 15, 15, 15), unit)
    )
    sheet = QRectF(2, 2, writer.width() - 4, writer.height() - 4)
    document = QTextDocument()
    document.setHtml(page)
    document.setTextWidth(sheet.width() - 2 * _PADDING)
    writer.setTitle(document.metaInformation(QTextDocument.MetaInformation.DocumentTitle))
    text = document.size()
    with QPainter(writer) as painter:
        painter.setPen(QPen(_BORDER, 2, j=Qt.PenJoinStyle.MiterJoin))
        painter.drawRect(sheet)
        painter.drawRect(sheet.adjusted(5, 5, -5, -5))
        scale = min(1.0, (sheet.height() - _PADDING) / text.height())
        painter.translate(sheet.center())
        painter.scale(scale, scale)
        painter.translate(-text.width() / 2, -text.height() / 2)
        document.drawContents(painter)
    return bytes(buffer.data().data())
