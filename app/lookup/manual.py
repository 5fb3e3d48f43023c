"""The pages of the manual, and a search of them."""

import posixpath
import re
from dataclasses import dataclass
from pathlib import Path

from resources import FOLDER
from resources.words import Trouble, tr

FRONT = "index.md"
_HEADING_OR_CODE = re.compile(r"^```.*?^```|^#+ ([^\n]+)", re.MULTILINE | re.DOTALL)


@dataclass(frozen=True)
class Place:
    page: str  # such as "contests/es-fd.md"
    anchor: str = ""


def anchor_of(heading: str) -> str:
    """As GitHub makes it, so that one link works there and here."""
    return re.sub(r"[^\w -]", "", heading.strip().lower()).replace(" ", "-")


class Manual:
    def __init__(self) -> None:
        installed = FOLDER / "manual"  # where a wheel has the checkout's docs/
        self.folder: Path = installed if installed.is_dir() else FOLDER.parent / "docs"
        try:
            texts = {
                path.relative_to(self.folder).as_posix(): path.read_text("utf-8", "replace")
                for path in self.folder.rglob("*.md")
            }
        except OSError as error:
            raise Trouble(tr("Cannot read {path}: {reason}.", path=self.folder, reason=error)) from error
        if not texts:
            raise Trouble(tr("The manual is missing from {folder}. Install Hilltop again.", folder=FOLDER))
        groups = {title: [f"{stem}.md" for stem in stems.split()] for title, stems in _groups().items()}
        order = [name for names in groups.values() for name in names]
        pages = {name: texts[name] for name in sorted(texts, key=lambda name: _position(name, order))}
        self.pages = {FRONT: _front_page(groups, texts)} | pages

    def contents(self) -> list[tuple[str, Place]]:
        return [
            (_title(text) if _is_listed(name) else f"    {_title(text)}", Place(name))
            for name, text in self.pages.items()
        ]

    def search(self, typed: str) -> list[tuple[str, Place]]:
        """The sections that hold every word; first those with the words in their heading."""
        words, found = typed.lower().split(), []
        for name, text in list(self.pages.items())[1:]:
            headings = [match for match in _HEADING_OR_CODE.finditer(text) if match[1]]
            ends = [match.start() for match in headings[1:]] + [len(text)]
            for match, end in zip(headings, ends, strict=False):
                heading, section = match[1].replace("`", ""), text[match.start() : end].lower()
                if all(word in section for word in words):
                    title = f"{_title(text)} › {heading}" if match.start() else heading
                    in_heading = sum(word in heading.lower() for word in words)
                    found.append((-in_heading, title, Place(name, anchor_of(heading))))
        return [(title, place) for _, title, place in sorted(found, key=lambda each: each[0])]

    def follow(self, page: str, link: str) -> Place:
        """Where a link on `page` leads."""
        path, _, anchor = link.partition("#")
        name = posixpath.normpath(posixpath.join(posixpath.dirname(page), path)) if path else page
        if name not in self.pages:
            raise Trouble(tr("{name} is in Hilltop's source, not in the manual.", name=link))
        return Place(name, anchor)


def _groups() -> dict[str, str]:
    """As in the README's table."""
    return {
        tr("First contest"): "first-contest install",
        tr("Operating"): "starting logging editing doubts panes who-to-work band-map running sharing safety",
        tr("The station"): "station cw voice messages network broadcast",
        tr("After the contest"): "submitting importing cross-check",
        tr("Reference"): "contests/README lists formats command-line add-a-contest building-blocks speed",
        tr("For contributors"): "contributing building internals measurements",
    }


def _front_page(groups: dict[str, list[str]], texts: dict[str, str]) -> str:
    parts = [f"# {tr('Hilltop manual')}"]
    for title, names in groups.items():
        links = " · ".join(f"[{_title(texts[name])}]({name})" for name in names if name in texts)
        parts.append(f"**{title}:** {links}")
    return "\n\n".join([*parts, f"![{tr('The window')}](window.png)\n"])


def _title(text: str) -> str:
    """Less the ids that a contest's page has in brackets."""
    return text.partition("\n")[0].partition(" (")[0].lstrip("# ").replace("`", "")


def _is_listed(name: str) -> bool:
    """A folder's README lists its other pages."""
    return "/" not in name or name.endswith("/README.md")


def _position(name: str, order: list[str]) -> tuple[int, bool, str]:
    listed = name if _is_listed(name) else f"{posixpath.dirname(name)}/README.md"
    return order.index(listed) if listed in order else len(order), name != listed, name
