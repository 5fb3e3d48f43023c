"""Every command of the main window."""

from functools import partial

from PySide6.QtWidgets import QWidget

from app.panes.ladder import KEYED, Ladder
from resources.words import tr
from ui import (
    band_map,
    crosscheck,
    dates,
    downloads,
    edit_menu,
    forms,
    grid,
    manual,
    opening,
    practice,
    review,
    work_bar,
)
from ui.command import Command
from ui.contests import install as install_contests
from ui.panes.pane import Pane
from ui.shell import Shell
from ui.station.install import install as install_station
from ui.sync.install import install as install_sharing


def declare(window: Shell) -> None:
    for part in (
        _log,
        dates.install,
        practice.install,
        review.install,
        crosscheck.install,
        _quit,
        edit_menu.install,
        _station,
        downloads.install,
        _ladder,
        _view,
        _panes,
        grid.install,
        band_map.install,
        manual.install,
        _help,
        work_bar.install,
    ):
        part(window)


def _log(window: Shell) -> None:
    commands, contests = window.commands, partial(forms.read_contests, window)
    commands.add(
        Command(
            "new",
            "log",
            tr("&New log…"),
            "Ctrl+N",
            partial(opening.new_log, window),
            needs_log=False,
            prepare=contests,
        ),
        Command("open", "log", tr("&Open…"), "Ctrl+O", partial(opening.choose_log, window), needs_log=False),
    )
    recent = commands.add_menu("log/recent", tr("Open &recent"))
    recent.aboutToShow.connect(lambda: opening.list_recent(window, recent))
    commands.add(
        Command(
            "import",
            "log",
            tr("&Import…"),
            "Ctrl+I",
            partial(opening.choose_import, window),
            needs_log=False,
            prepare=contests,
        ),
        Command(
            "save-copy",
            "log",
            tr("Save a &copy…"),
            "Ctrl+Shift+S",
            partial(opening.save_copy, window),
            waits=False,
        ),
        Command(
            "backups", "log", tr("B&ackups…"), "Ctrl+Shift+B", partial(forms.backups, window), needs_log=False
        ),
        Command(
            "merge-backup", "log", tr("&Merge the backup"), "Ctrl+Shift+G", window.desk.merge_offer.merge
        ),
        Command("refuse-backup", "log", tr("&Keep this file as it is"), "", window.desk.merge_offer.refuse),
        Command(
            "entry",
            "log",
            tr("Contest and &entry…"),
            "Ctrl+T",
            partial(forms.entry, window),
            prepare=contests,
            starts_group=True,
        ),
        Command("details", "log", tr("Station &details…"), "Ctrl+Shift+T", partial(forms.details, window)),
        Command("export", "log", tr("Check and e&xport…"), "Ctrl+E", partial(forms.export, window)),
        Command(
            "paper",
            "log",
            tr("Type up a &paper log"),
            "Ctrl+Shift+P",
            lambda: window.desk.entry.toggle_paper(),
            checked=lambda: window.desk.has_log and window.desk.entry.paper is not None,
        ),
    )


def _quit(window: Shell) -> None:
    window.commands.add(
        Command("nominate", "log", tr("Nominate the &best hours"), "", window.desk.nominate_soon),
        Command(
            "quit",
            "log",
            tr("&Quit"),
            "Ctrl+Shift+Q",
            partial(window.desk.quit_soon, window.close),
            needs_log=False,
            starts_group=True,
        ),
    )


def _ladder(window: Shell) -> None:
    def climb(number: int) -> None:
        Ladder(window.desk.entry).go_to(number)

    def step(up: bool) -> None:
        Ladder(window.desk.entry).step(up)

    commands, menu = window.commands, "station/ladder"
    commands.add_menu(menu, tr("Band &ladder"))
    commands.add(
        Command("rung-up", menu, tr("One band &up"), "Ctrl+PgUp", partial(step, True)),
        Command("rung-down", menu, tr("One band &down"), "Ctrl+PgDown", partial(step, False)),
        *(
            Command(f"rung-{n}", menu, tr("Band &{n} of the ladder", n=n), f"Alt+{n}", partial(climb, n))
            for n in range(1, KEYED + 1)
        ),
    )
    window.entry.ladder.clicked.connect(lambda number: commands.attempt(partial(climb, number)))


def _panes(window: Shell) -> None:
    commands, docks, menu = window.commands, window.docks, "view/panes"
    commands.add(
        Command(
            "board",
            "view",
            tr("Go to &workable again"),
            "Ctrl+J",
            partial(docks.visit, docks.board),
            starts_group=True,
        ),
        Command(
            "map", "view", tr("Go to the &map or multipliers"), "Ctrl+M", partial(docks.visit, docks.map)
        ),
        Command("rate", "view", tr("Go to the &rate"), "Ctrl+Shift+R", partial(docks.visit, docks.rate)),
        Command("what-if", "view", tr("What &if I moved?"), "Ctrl+U", partial(docks.visit, docks.what_if)),
    )
    commands.add_menu(menu, tr("&Panes"))

    def toggle(pane: Pane) -> None:
        (pane.reveal if pane.isHidden() else pane.hide)()

    for pane in docks.panes:
        name, title = f"show-{pane.objectName()}", tr("Show: {pane}", pane=pane.windowTitle())
        commands.add(
            Command(name, menu, title, "", partial(toggle, pane), False, checked=partial(_shows, pane))
        )
    ladder = window.entry.ladder
    commands.add(
        Command(
            "show-ladder",
            menu,
            tr("Show: band ladder"),
            "",
            lambda: window.show_ladder(ladder.isHidden()),
            False,
            checked=partial(_shows, ladder),
        ),
        Command(
            "reset-panes", menu, tr("&Reset the panes"), "", window.reset_panes, False, starts_group=True
        ),
    )


def _shows(widget: QWidget) -> bool:
    return not widget.isHidden()


def _station(window: Shell) -> None:
    window.commands.add(
        Command("moved", "station", tr("I have &moved"), "Ctrl+L", lambda: window.entry.go_to("location")),
        Command(
            "operator", "station", tr("&Operator on duty…"), "Ctrl+Shift+O", partial(forms.operator, window)
        ),
        Command(
            "calls",
            "station",
            tr("Load a &call list (SCP)…"),
            "",
            partial(opening.choose_calls, window),
            False,
        ),
        Command(
            "shires",
            "station",
            tr("Load the s&hire list…"),
            "",
            partial(opening.choose_shires, window),
            False,
        ),
    )
    install_station(window)
    install_sharing(window)
    install_contests(window)


def _view(window: Shell) -> None:
    commands, settings = window.commands, window.desk.settings
    for name, title in (("daylight", tr("&Daylight")), ("dark", tr("Dar&k")), ("night", tr("&Night (red)"))):
        commands.add(
            Command(
                f"theme-{name}", "view", title, "", partial(window.set_look, theme=name), needs_log=False,
                checked=partial(lambda name: settings.theme == name, name),
            )
        )  # fmt: skip
    commands.add(
        Command(
            "larger",
            "view",
            tr("&Larger text"),
            "Ctrl++; Ctrl+=",
            partial(window.set_look, step=10),
            False,
            True,
            repeats=True,
        ),
        Command(
            "smaller",
            "view",
            tr("&Smaller text"),
            "Ctrl+-",
            partial(window.set_look, step=-10),
            False,
            repeats=True,
        ),
    )


def _help(window: Shell) -> None:
    window.commands.add(
        Command("keys", "help", tr("All &keys"), "Ctrl+/", partial(forms.keys, window), needs_log=False),
        Command("about", "help", tr("&About Hilltop"), "", partial(forms.about, window), needs_log=False),
    )
