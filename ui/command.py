"""A command is declared once; its key, its menu item and its line in the help sheet follow."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QMenu, QMenuBar, QWidget

from app.long_work import Holds
from app.notices import Notice
from app.session import Session
from app.signal import Signal
from resources.words import Trouble, tr
from ui import macos_keys
from ui.menu_letters import give_letters

# Left to guess from the words, Qt on macOS would move "Station set-up" to Preferences.
_ROLES = {"quit": QAction.MenuRole.QuitRole, "about": QAction.MenuRole.AboutRole}


@dataclass(frozen=True)
class Command:
    name: str
    menu: str  # such as "view" or "view/theme"
    text: str
    keys: str  # several are set apart by "; "
    run: Callable[[], object]
    needs_log: bool = True
    starts_group: bool = False
    checked: Callable[[], bool] | None = None
    repeats: bool = False  # while its key is held down; never for one that changes the log
    waits: bool = True  # for any change that is being saved; only one that needs a log does
    prepare: Callable[[], object] | None = None  # run on a worker before its first use, to load what it needs

    @property
    def is_typed(self) -> bool:
        """Whether its key is part of typing contacts, and so keeps its place behind a refused one."""
        return self.menu in ("edit", "station/ladder", "station/band-map") or self.name == "moved"


class Commands:
    def __init__(self, window: QWidget, bar: QMenuBar, desk: Session) -> None:
        self._window, self._desk = window, desk
        self.declared: dict[str, Command] = {}
        self.actions: dict[str, QAction] = {}
        self._prepared: set[Callable[[], object]] = set()
        self.rebound = Signal[[]]()
        titles = {"log": tr("&Log"), "edit": tr("&Edit"), "station": tr("&Station"), "view": tr("&View")}
        self.menus = {name: bar.addMenu(title) for name, title in (titles | {"help": tr("&Help")}).items()}
        for menu in self.menus.values():
            menu.aboutToShow.connect(self.refresh)
            menu.aboutToShow.connect(partial(give_letters, menu))
        desk.opened.connect(self.refresh)

    def add_menu(self, name: str, title: str) -> QMenu:
        self.menus[name] = self.menus[name.rpartition("/")[0]].addMenu(title)
        self.menus[name].menuAction().setMenuRole(QAction.MenuRole.NoRole)
        self.menus[name].aboutToShow.connect(partial(give_letters, self.menus[name]))
        return self.menus[name]

    def add(self, *commands: Command) -> None:
        for command in commands:
            action = QAction(command.text, self._window)
            action.setObjectName(command.name)
            action.setMenuRole(_ROLES.get(command.name, QAction.MenuRole.NoRole))
            action.setCheckable(command.checked is not None)
            action.setEnabled(self._desk.has_log or not command.needs_log)
            action.setAutoRepeat(command.repeats)
            action.setProperty("typed", command.is_typed)
            start = self._desk.in_turn if command.needs_log and command.waits else self.attempt
            action.triggered.connect(partial(self._trigger, command, start))
            self.declared[command.name], self.actions[command.name] = command, action
            self._bind(command.name)
            if command.starts_group:
                self.menus[command.menu].addSeparator()
            self.menus[command.menu].addAction(action)
            self._window.addAction(action)

    def _trigger(
        self, command: Command, start: Callable[[Callable[[], object]], None], _: bool = False
    ) -> None:
        prepare = command.prepare
        if prepare is None or prepare in self._prepared:
            start(command.run)
            return
        self._prepared.add(prepare)
        self._desk.long_work.run(lambda _: prepare(), lambda _: start(command.run), Holds.KEYS_AND_CLICKS)

    def rebind(self) -> None:
        for name in self.declared:
            self._bind(name)
        self.rebound.emit()

    def _bind(self, name: str) -> None:
        """Give a command the operator's keys for it, or else its own."""
        chosen, own = self._desk.settings.keys, self.declared[name].keys
        if macos_keys.ON_MACOS:
            own = macos_keys.KEYS.get(name, own)
        # The operator may have chosen a key before it became a default. Qt runs neither if two have it.
        taken = {key for keys in chosen.values() for key in keys.split("; ")}
        keys = chosen[name].split("; ") if name in chosen else [k for k in own.split("; ") if k not in taken]
        self.actions[name].setShortcuts([QKeySequence(key) for key in keys if key])

    def key_of(self, name: str) -> str:
        return self.actions[name].shortcut().toString(QKeySequence.SequenceFormat.NativeText)

    def attempt(self, run: Callable[[], object]) -> None:
        """Whatever keeps a command from running is said in the banner."""
        try:
            run()
        except Trouble as trouble:
            self._desk.notices.post("command", Notice(str(trouble)))

    def refresh(self) -> None:
        for name, command in self.declared.items():
            self.actions[name].setEnabled(self._desk.has_log or not command.needs_log)
            if command.checked:
                self.actions[name].setChecked(command.checked())
