"""Gives each item of a menu its own letter. Qt only highlights the items that share one."""

import re

from PySide6.QtWidgets import QMenu

_MARK = re.compile(r"&(.)")  # "&&" is an ampersand


def give_letters(menu: QMenu) -> None:
    """The first item that asks for a letter keeps it. Another gets none if all of its own are taken."""
    taken, without = set[str](), []
    for action in menu.actions():
        letter = next((each.lower() for each in _MARK.findall(action.text()) if each != "&"), "")
        if letter and letter not in taken:
            taken.add(letter)
        else:
            without.append(action)
    for action in without:
        text = _MARK.sub(lambda mark: mark[0] if mark[1] == "&" else mark[1], action.text())
        if free := [at for at in _places(text) if text[at].lower() not in taken]:
            taken.add(text[free[0]].lower())
            text = f"{text[: free[0]]}&{text[free[0] :]}"
        action.setText(text)


def _places(text: str) -> list[int]:
    """The easiest to remember come first: digits, then initials. "Show:" tells no item from another."""
    start = text.find(":") + 1
    patterns = (r"[0-9]", r"\b[A-Za-z]", r"[A-Za-z]")
    places = [found.start() for pattern in patterns for found in re.finditer(pattern, text)]
    return sorted(places, key=lambda at: at < start)
