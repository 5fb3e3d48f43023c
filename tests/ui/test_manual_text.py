"""What the README and the manual say, held against the window."""

import re

from PySide6.QtGui import QKeySequence

from app.lookup.manual import FRONT, Manual, anchor_of
from tests.guide import DOCS
from ui import macos_keys

README = (DOCS.parent / "README.md").read_text("utf-8")
PAGES = Manual().pages
TEXT = " ".join(" ".join([README, *PAGES.values()]).split())
# Command+ and Control+ are the Mac's keys, which have a test of their own.
KEY = re.compile(r"(?<![+\w])(?:(?:Ctrl|Alt|Shift)\+)+(?:\w+|[-+/?])")
OF_EVERY_PROGRAM = {"Ctrl+A", "Ctrl+V"}


def spelt_by_qt(key):
    return QKeySequence(key.replace("PgDn", "PgDown")).toString()


def keys_of(command):
    return [spelt_by_qt(key) for key in command.keys.split("; ")]


def links_in(text):
    return [link for link in re.findall(r"\]\(([^)]+)\)", text) if not link.startswith("http")]


def test_every_link_of_the_readme_leads_to_a_file_and_heading_that_exist():
    for link in links_in(README):
        path, _, anchor = link.partition("#")
        file = DOCS.parent / path
        assert file.is_file(), link
        if anchor:
            assert anchor in map(anchor_of, re.findall(r"^#+ (.+)", file.read_text("utf-8"), re.M)), link


def test_the_readme_and_the_front_page_list_every_page_in_one_order():
    table = "\n".join(line for line in README.splitlines() if line.startswith("|"))
    listed = [link.removeprefix("docs/") for link in links_in(table)]
    assert listed == [link for link in links_in(PAGES[FRONT]) if link.endswith(".md")]
    contests = [f"contests/{link}" for link in links_in(PAGES["contests/README.md"])]
    assert set(PAGES) - {FRONT, *listed, *contests} == set()


def test_every_key_in_the_manual_is_a_commands_key(op):
    real = {key for command in op.window.commands.declared.values() for key in keys_of(command)}
    assert {spelt_by_qt(key) for key in KEY.findall(TEXT)} - real == OF_EVERY_PROGRAM


def test_every_commands_key_is_in_the_manual(op):
    named = {spelt_by_qt(key) for key in KEY.findall(TEXT)} | {f"Alt+{rung}" for rung in range(2, 9)}
    first_keys = {keys_of(command)[0] for command in op.window.commands.declared.values()}
    assert {key.replace("Return", "Enter") for key in first_keys if KEY.match(key)} - named == set()


def test_every_menu_item_in_the_manual_is_there_with_the_key_that_it_gives(op):
    commands = op.window.commands

    def path(menu, *item):
        parts = menu.split("/")
        titles = [commands.menus["/".join(parts[: depth + 1])].title() for depth in range(len(parts))]
        return re.sub(r"&|…| \(.*\)", "", " > ".join([*titles, *item]))

    items = {path(menu): [] for menu in commands.menus if "/" in menu}
    items |= {path(each.menu, each.text): keys_of(each) for each in commands.declared.values()}
    mentions = [TEXT[found.start() :] for found in re.finditer(r"\b(Log|Edit|Station|View|Help) > ", TEXT)]
    assert len(mentions) > 20
    for mention in mentions:
        item = max((item for item in items if mention.startswith(item)), key=len, default="")
        rest = mention.removeprefix(item)
        assert item and not rest.startswith(" > "), mention[:60]
        if rest.startswith(" (") and (key := KEY.match(rest[2:])):
            assert spelt_by_qt(key[0]) in items[item], mention[:60]


def test_the_table_for_macos_gives_each_key_that_differs(op):
    table = dict(re.findall(r"^\| (\S+) \| (Co\w+\+\S+) \|", PAGES["install.md"], re.M))
    for name, keys in macos_keys.KEYS.items():
        usual = op.window.commands.declared[name].keys.split("; ")[0]
        by_the_rule = re.sub(r"Alt(?=\+\d)", "Command", usual.replace("Ctrl", "Command")).replace(
            "Alt", "Control"
        )
        on_a_mac = keys.split("; ")[0].replace("Ctrl", "Command").replace("Meta", "Control")
        assert table.get(usual, by_the_rule) == on_a_mac, name


def test_the_first_contest_goes_as_its_page_says(operator):
    op, page = operator, " ".join(PAGES["first-contest.md"].split())

    def follow(*steps):
        for step in steps:
            assert step in page
            if step.startswith("`"):
                op.type(step.strip("`"))
            else:
                op.press(step.replace("Enter", "Return"))
                op.settle()

    follow("Ctrl+N")
    op.type("vk3zza\t")
    follow("`qf22le`", "Enter", "`70cm`", "Enter", "`vk3aaa`", "Space", "`8 qf11lh`")
    assert all(words in op.verdict and words in page for words in ("200 km", "540"))
    follow("Enter", "`vk3aaa`")
    assert f'"{op.verdict.partition(" |")[0].lstrip("✕ ")}"' in page
    follow("Esc", "Ctrl+Q", "`18`", "Enter", "Ctrl+D", "Ctrl+Z", "Ctrl+E", "Alt+N", "Alt+N", "Enter")
    op.wait(lambda: op.dialog is None)
    (sent,) = op.folder.rglob("VK3ZZA.log")
    assert re.search(r"QSO: +432 PH .* QF22LE VK3AAA +59 +018 +QF11LH", sent.read_text("ascii"))
