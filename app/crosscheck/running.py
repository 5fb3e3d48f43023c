"""Runs a cross-check on files, for the command line and the window."""

import json
import os
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

import msgspec

from app.crosscheck.entries import read_entries
from app.files import is_there, write_whole
from app.freeing import free_slowly
from app.importing.choices import Choices
from app.progress import Progress
from resources.words import Trouble, tr
from rules.checking.crosscheck import OVERRULES_FILE, cross_check
from rules.checking.overrules import ContactOverrule, EntryOverrule, Overrules
from rules.checking.results import Results
from rules.definition.errors import converted
from rules.library.rule_file import MOST_BYTES, read_table

_LONGEST_LINE = 1000  # bytes, as `read_table` allows


def run(paths: Sequence[Path], choices: Choices, progress: Progress | None = None) -> Results:
    """A file that cannot be read is listed in `problems`. Raises Trouble if none can, and Cancelled."""
    progress, files = progress or Progress(), _entries_in(paths)
    overrules = _read_overrules(overrules_path(paths))
    entrants, problems = read_entries(files, choices, progress)
    results = cross_check(entrants, overrules, progress.reach)
    free_slowly(entrants)
    results.problems[:0] = problems
    return results


def _entries_in(paths: Sequence[Path]) -> list[Path]:
    """Each file once, in an order that does not depend on the one given. A folder stands for its files."""
    found: list[Path] = []
    for path in paths:
        try:
            inside = [each for each in path.iterdir() if each.is_file() and not each.name.startswith(".")]
        except OSError:  # it is a file; or reading it will say what is wrong
            inside = [path]
        found += [each for each in inside if each.name != OVERRULES_FILE]
    if not found:
        raise Trouble(tr("There are no entries to check."))
    return list({os.path.realpath(path): path for path in sorted(found, key=str)}.values())


def overrules_path(paths: Sequence[Path]) -> Path:
    """The file of the manager's decisions: one that is beside any entry, or else beside most of them."""
    folders = Counter(path.absolute().parent for path in _entries_in(paths))
    places = [folder / OVERRULES_FILE for folder in sorted(folders, key=lambda each: (-folders[each], each))]
    existing = list({path.resolve(): path for path in places if is_there(path)}.values())
    if len(existing) > 1:
        words = "There are decisions in both {one} and {other}. Put them all in one of these."
        raise Trouble(tr(words, one=existing[0], other=existing[1]))
    return (existing or places)[0]


def _read_overrules(path: Path) -> Overrules:
    return converted(read_table(path), Overrules, path.name) if is_there(path) else Overrules()


def save_overrule(paths: Sequence[Path], overrule: ContactOverrule | EntryOverrule) -> Path:
    """Adds a decision to the file beside the entries, and returns that file. The next `run` applies it."""
    path = overrules_path(paths)
    _read_overrules(path)  # a file with a mistake in it is left as it is
    lines = ["[[contact]]" if isinstance(overrule, ContactOverrule) else "[[entry]]"]
    lines += [f"{key} = {_toml(value)}" for key, value in msgspec.to_builtins(overrule).items() if value]
    added = [line.encode(errors="replace") + b"\n" for line in lines]
    if max(map(len, added)) > _LONGEST_LINE:
        raise Trouble(tr("The reason is too long. Shorten it to a sentence or two."))
    try:  # it is added to, not written afresh, to keep the manager's own comments
        before = path.read_bytes().rstrip() + b"\n\n" if is_there(path) else b""
    except OSError as error:
        raise Trouble(tr("Cannot read {path}: {reason}.", path=path, reason=error.strerror)) from error
    content = before + b"".join(added)
    if len(content) > MOST_BYTES:
        raise Trouble(tr("{path} is full. Take out the decisions that no longer matter.", path=path))
    write_whole(path, content)
    return path


def _toml(value: object) -> str:
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{_toml(key)} = {_toml(inner)}" for key, inner in value.items()) + " }"
    return json.dumps(value, ensure_ascii=False).replace("\x7f", "\\u007f")
