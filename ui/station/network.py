"""The Network menu. Each service adds its commands to `MENU`."""

from functools import partial

from app.station.broadcast import Broadcast
from resources.words import tr
from rules.definition.assistance import Service
from ui.command import Command
from ui.on4kst import install as on4kst
from ui.shell import Shell
from ui.station import cluster

MENU = "station/network"


def install(window: Shell) -> None:
    commands, accept = window.commands, partial(_accept, window)
    broadcast = window.desk.station.device(Broadcast)
    commands.add_menu(MENU, tr("Ne&twork"))
    commands.add(
        Command(
            "network",
            MENU,
            tr("Network &set-up…"),
            "",
            partial(_set_up, window),
            needs_log=False,
            prepare=load_form,
        ),
        Command("allow-cluster", MENU, tr("Use the cluster &anyway"), "", partial(accept, "cluster")),
        Command("allow-chat", MENU, tr("Use the chat an&yway"), "", partial(accept, "chat")),
        Command("broadcast-log", MENU, tr("Send the &whole log"), "", broadcast.send_whole_log),
    )
    cluster.install(window, MENU)
    on4kst.install(window, MENU)


def load_form() -> None:
    import ui.station.dialog  # noqa: F401


def _set_up(window: Shell) -> None:
    from ui.station.dialog import StationDialog

    def show() -> None:
        dialog.show_network()
        dialog.open()

    dialog = StationDialog(window, window.desk, built=False)
    window.desk.long_work.run_steps(dialog.building, show)


def _accept(window: Shell, service: Service) -> None:
    from app.assistance import accept

    accept(window.desk, service)
