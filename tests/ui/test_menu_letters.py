"""A letter typed in a menu runs one item."""

from PySide6.QtGui import QKeySequence
from PySide6.QtTest import QTest


def texts_of(menu):
    return [action.text() for action in menu.actions() if action.text() and action.isEnabled()]


def test_no_two_items_of_a_menu_share_a_letter_and_none_lacks_one_that_is_free(op):
    for name, menu in op.window.commands.menus.items():
        menu.aboutToShow.emit()
        texts = texts_of(menu)
        letters = [QKeySequence.mnemonic(text).toString()[-1:] for text in texts]
        taken = list(filter(None, letters))
        assert len(taken) == len(set(taken)), name
        for text, letter in zip(texts, letters, strict=True):
            assert letter or set(filter(str.isalnum, text.upper())) <= set(taken), (name, text)
        menu.aboutToShow.emit()
        assert texts == texts_of(menu)


def test_n_in_the_view_menu_chooses_night(op):
    menu = op.window.commands.menus["view"]
    menu.popup(op.window.pos())
    QTest.keyClick(menu, "n")
    assert op.desk.settings.theme == "night" and not menu.isVisible()
