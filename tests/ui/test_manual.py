"""The manual under Help."""

from PySide6.QtCore import QPoint, Qt, QUrl
from PySide6.QtGui import QTextDocument
from PySide6.QtTest import QTest

from app.lookup.manual import Place, anchor_of
from tests.ui.desktop import opened_addresses


def blocks(view):
    return [view.document().findBlockByNumber(at) for at in range(view.document().blockCount())]


def links(view):
    return [
        part.format.anchorHref() for b in blocks(view) for part in b.textFormats() if part.format.isAnchor()
    ]


def heading(op):
    return blocks(op.dialog.view)[0].text()


def test_the_manual_opens_on_a_key_with_its_picture_and_logging_goes_on(op):
    op.press("Ctrl+?")
    manual = op.dialog
    picture = manual.view.document().resource(QTextDocument.ImageResource, QUrl("window.png"))
    assert 200 < picture.width() <= manual.view.viewport().width()
    assert not manual.isModal()
    op.face(op.window)
    op.type("vk3aaa 1 qf11lh\n")
    assert len(op.contacts) == 1
    op.menu("manual")
    assert op.dialog is manual
    op.press("Esc")
    assert (op.dialog, op.focus) == (None, "Call")


def test_links_are_followed_by_key_and_by_click_and_back_again(op):
    op.menu("manual")
    view = op.dialog.view
    op.press("Return", "Tab", "Return")
    assert heading(op) == "Your first contest"
    op.press("Alt+Left")
    assert heading(op) == "Hilltop manual"
    link = view.document().find("Checking and sub")
    view.setTextCursor(link)
    QTest.mouseClick(view.viewport(), Qt.LeftButton, pos=view.cursorRect(link).center() - QPoint(5, 0))
    assert heading(op) == "Checking and submitting"


def test_every_link_leads_to_a_page_and_heading_that_exist(op):
    op.menu("manual")
    manual, view = op.dialog, op.dialog.view
    anchors, found = {}, []
    for row, page in enumerate(manual.manual.pages):
        manual.contents.setCurrentRow(row)
        anchors[page] = {"", *(anchor_of(b.text()) for b in blocks(view) if b.blockFormat().headingLevel())}
        found += [manual.manual.follow(page, link) for link in links(view) if not link.startswith("http")]
    assert Place("lists.md", "the-country-file") in found
    assert [place for place in found if place.anchor not in anchors[place.page]] == []


def test_a_web_link_goes_to_the_browser_and_no_other_kind_is_opened(op):
    op.menu("manual")
    with opened_addresses() as opened:
        for link in ("https://example.org", "file:///bin/sh", "../LICENSE"):
            op.dialog.view.anchorClicked.emit(QUrl(link))
    assert opened == ["https://example.org"]
    assert "../LICENSE is in Hilltop's source" in op.dialog.message.text()


def test_a_search_goes_to_the_section_and_marks_the_words(op):
    op.menu("manual")
    op.type("pinned versions")
    manual, view = op.dialog, op.dialog.view
    assert manual.contents.currentItem().text() == "Building and releasing › Pinned versions"
    assert view.textCursor().block().text() == "Pinned versions"
    assert 0 <= view.cursorRect().top() < 60
    assert {mark.cursor.selectedText().lower() for mark in view.extraSelections()} == {"pinned", "versions"}
    op.press("Down")
    assert manual.place != Place("building.md", "pinned-versions")
    op.retype("zzyzx")
    assert "Nothing in the manual has “zzyzx”" in manual.message.text()
