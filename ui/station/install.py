"""Adds the station's commands and status labels to the window. Forms are imported when they are asked for."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QMenu, QWidget

from app.settings.station import KEYS
from app.signal import Signal
from app.station import status
from app.station.station import Station
from resources.words import tr
from ui import forms
from ui.command import Command
from ui.menu_letters import give_letters
from ui.shell import Shell
from ui.station import network, running
from ui.theme import look
from ui.widgets import Pill, Text


class Footnote(Text):
    """A device's status label in the bottom bar, with a gap after it."""

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(look.px(18), 0)


def install(window: Shell) -> None:
    _declare(window)
    _declare_messages(window)
    running.install(window)
    network.install(window)
    _show_states(window)
    window.desk.station.profile_changed.connect(partial(_add_message_keys, window))


def _declare(window: Shell) -> None:
    commands, station = window.commands, window.desk.station
    commands.add(
        Command("gps-move", "station", tr("Move to the &GPS's locator"), "Alt+G", station.position.accept),
        Command(
            "radio",
            "station",
            tr("Station &set-up…"),
            "Ctrl+R",
            partial(_set_up, window),
            False,
            True,
            prepare=network.load_form,
        ),
    )
    profiles = commands.add_menu("station/profiles", tr("&Profile"))
    profiles.aboutToShow.connect(lambda: _list_profiles(station, profiles))
    commands.add(
        Command("turn", "station", tr("T&urn the beam to them"), "Alt+J", station.beam.turn, True, True),
        Command(
            "long-path",
            "station",
            tr("Turn it the long wa&y"),
            "Ctrl+Alt+J",
            partial(station.beam.turn, long_path=True),
        ),
        Command(
            "beam-locator",
            "station",
            tr("Our locator for &headings…"),
            "",
            partial(forms.beam_locator, window),
            False,
        ),
        Command("stop-beam", "station", tr("Stop the &beam"), "Ctrl+Shift+J", station.beam.stop, False),
    )


def _declare_messages(window: Shell) -> None:
    commands, station, keyer = window.commands, window.desk.station, window.desk.station.keyer
    faster, slower = partial(keyer.change_speed, 2), partial(keyer.change_speed, -2)
    commands.add(
        Command("messages", "station", tr("M&essages…"), "Alt+K", partial(_messages, window), False, True),
        Command("voice", "station", tr("&Voice messages…"), "Ctrl+Shift+V", partial(_voice, window)),
        Command(
            "running", "station", tr("&Run or S&&P (search and pounce)"), "Alt+U", keyer.toggle_running,
            checked=lambda: keyer.running,
        ),
        Command(
            "enter-sends", "station", tr("ESM (E&nter sends message)"), "Alt+M", keyer.toggle_enter_sends,
            checked=lambda: station.settings.enter_sends,
        ),
        Command("keyboard-cw", "station", tr("CW from the &keyboard"), "Ctrl+K", partial(_type_cw, window)),
        Command("faster", "station", tr("CW &faster"), "PgUp", faster, repeats=True, waits=False),
        Command("slower", "station", tr("CW slo&wer"), "PgDown", slower, repeats=True, waits=False),
    )  # fmt: skip
    for name in ("faster", "slower"):  # in a table, these keys go on turning its pages
        action = commands.actions[name]
        action.setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
        window.removeAction(action)
        window.entry.addAction(action)
    commands.add_menu("station/send", tr("Sen&d"))
    for key in range(1, KEYS + 1):
        title = tr("Send message {key}", key=key)
        commands.add(Command(f"send-{key}", "station/send", title, f"F{key}", partial(keyer.press, key)))


def _list_profiles(station: Station, menu: QMenu) -> None:
    menu.clear()
    for name in station.settings.profiles:
        action = menu.addAction(name.replace("&", "&&"))
        action.setCheckable(True)
        action.setChecked(name == station.settings.in_use)
        action.triggered.connect(lambda _=False, name=name: station.choose_profile(name))
    if menu.isEmpty():
        menu.addAction(tr("None saved yet")).setEnabled(False)
    give_letters(menu)


def _show_states(window: Shell) -> None:
    station = window.desk.station
    for device in station.devices:
        name = f"{device.topic()}-state"
        if device.status_place == "heading":
            label: Text = Pill(device.name())
            window.entry.heading.addWidget(label)
        else:
            label = Footnote(size=12)
            window.bottom.addWidget(label)
        _keep_current(label, name, device.slot.changed, device.status)
    radios = Pill(tr("Radio"))
    window.entry.heading.addWidget(radios)
    _keep_current(radios, "radio-state", station.changed, partial(status.of_radios, station))


def _keep_current(label: Text, name: str, changed: Signal[[]], state: Callable[[], status.Status]) -> None:
    label.setObjectName(name)
    changed.connect(lambda: _show(label, state()))
    _show(label, state())


def _show(label: Text, state: status.Status) -> None:
    if isinstance(label, Pill):
        label.say(state.tone, state.brief)
    else:
        label.colour = state.tone if state.tone in ("wait", "bad") else "faint"
        label.setText(state.brief)
    label.setToolTip(state.full)
    label.setVisible(bool(state.brief))


def _add_message_keys(window: Shell) -> None:
    if window.desk.station.keyer.on and not window.entry.findChild(QWidget, "message-keys"):
        from ui.station.message_keys import MessageKeys

        window.entry.lines.addWidget(MessageKeys(window.entry, window.desk.station, window.commands))


def _set_up(window: Shell) -> None:
    from ui.station.dialog import StationDialog

    dialog = StationDialog(window, window.desk, built=False)
    window.desk.long_work.run_steps(dialog.building, dialog.open)


def _voice(window: Shell) -> None:
    from ui.station.voice_messages import VoiceMessagesDialog

    VoiceMessagesDialog(window, window.desk).open()


def _messages(window: Shell) -> None:
    from ui.station.messages import MessagesDialog

    MessagesDialog(window, window.desk.station).open()


def _type_cw(window: Shell) -> None:
    from ui.station.keyboard_cw import toggle

    toggle(window)
