"""The main window: builds the panes, the bars and the commands, and wires them together."""

from pathlib import Path

from PySide6.QtCore import QByteArray, QEvent, QSize, QTime, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QResizeEvent
from PySide6.QtWidgets import QWidget

from app.desk import Desk
from app.panes.ladder import KEYED
from app.signal import Signal, run_each
from resources.words import tr
from ui import exports, menus, opening
from ui.banner import Banner
from ui.bars import BottomBar, TopBar
from ui.command import Commands
from ui.docking import Docks
from ui.shell import Shell
from ui.theme import look
from ui.widgets import column, frame

_GAP = 6
_LOG_KEPT = 150  # pixels that banners leave to the log: its headings and the newest contacts


class Window(Shell):
    def __init__(self, desk: Desk) -> None:
        super().__init__()
        self.desk = desk
        look.apply(desk.settings.theme, desk.settings.text_percent)
        self.ticked = Signal[[]]()
        self.top, self.bottom = TopBar(desk), BottomBar(desk)
        self.commands = Commands(self, self.top.menus, desk)
        self.banner = Banner(desk.notices, self.commands.actions.__getitem__, self._banner_room)
        self.docks = Docks(desk)
        # Before the commands are declared, so that one of them may add to the title of a log that opens.
        desk.opened.connect(self._show_opened)
        self.entry, self.log, self.score, self.panes = (
            self.docks.entry,
            self.docks.log,
            self.docks.score,
            self.docks.panes,
        )
        menus.declare(self)
        exports.install(self)
        self._lay_out()
        self.setAcceptDrops(True)
        self._minute = desk.clock()
        self._shown: object = ()  # what the top bar goes by
        self._title = ""
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self.tick)
        self._timer.start(1000)
        desk.log_changed.connect(lambda _: self._show_log())
        self.commands.rebound.connect(self._show_keys)
        self._restyle()

    def _lay_out(self) -> None:
        self.setMenuWidget(self.top)
        self.setStatusBar(self.bottom)
        page = column(self.docks, self.banner, spacing=_GAP, margins=(10, 9, 9, 0))
        page.setStretchFactor(self.docks, 1)
        self.setCentralWidget(frame("page", page))
        settings = self.desk.settings
        if not self.restoreGeometry(QByteArray.fromBase64(settings.geometry.encode())):
            room = self.screen().availableSize() - QSize(0, 28)  # the title bar is not yet there to measure
            self.resize(room.boundedTo(QSize(1366, 740)))
        self.docks.restore(settings.panes)
        self.entry.ladder.setVisible(settings.ladder)

    def _banner_room(self) -> int:
        taken = sum(part.sizeHint().height() for part in (self.top, self.entry, self.bottom))
        return self.height() - taken - look.px(_LOG_KEPT) - 4 * _GAP

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self.banner.fit()

    def show_ladder(self, shown: bool) -> None:
        self.desk.settings.ladder = shown
        self.entry.ladder.setVisible(shown)
        self.entry.refresh()

    def reset_panes(self) -> None:
        self.show_ladder(True)
        self.desk.settings.side_percent = 0
        self.docks.reset()

    def _show_opened(self) -> None:
        self._title = ""
        self._show_log()

    def _show_log(self) -> None:
        logbook = self.desk.logbook if self.desk.has_log else None
        if (shown := logbook and (logbook.path, logbook.setup, logbook.event)) != self._shown:
            self._shown = shown
            self.top.refresh()
        # Not at every change: a practice puts its own mark in the title.
        if (title := f"{logbook.path.stem} – Hilltop" if logbook else "Hilltop") != self._title:
            self._title = title
            self.setWindowTitle(title)

    def tick(self) -> None:
        """A fault in one part must stop neither the others nor the next tick."""
        self._timer.start(1020 - QTime.currentTime().msec())
        panes = [pane.tick for pane in self.panes if pane.up_to_date]
        run_each(self.top.tick, self.desk.tick, self._tick_entry, *panes, self.ticked.emit)

    def _tick_entry(self) -> None:
        minute, self._minute = self._minute, self.desk.clock().replace(second=0)
        # A timer may have run out, or a pause in the typing may have raised a doubt.
        if self.desk.has_log and (minute != self._minute or self.desk.entry.typed.exchange):
            self.entry.refresh()

    def set_look(self, theme: str = "", step: int = 0) -> None:
        settings = self.desk.settings
        look.apply(theme or settings.theme, look.percent + step)
        settings.theme, settings.text_percent = theme or settings.theme, look.percent
        self.desk.save_settings()
        self._restyle()
        for widget in self.findChildren(QWidget):
            widget.updateGeometry()

    def _restyle(self) -> None:
        self.entry.restyle()
        for pane in self.panes:
            pane.restyle()
        self._show_keys()
        self._show_log()

    def _show_keys(self) -> None:
        key = self.commands.key_of
        hints = {
            "escape": tr("wipe"),
            "edit-last": tr("edit last"),
            "moved": tr("moved"),
            "keys": tr("all keys"),
        }
        listed = [f"{key(name)} {words}" for name, words in hints.items() if key(name)]
        self.bottom.keys.setText(" · ".join([tr("Enter log"), *listed]))
        self.entry.ladder.show_keys(lambda number: key(f"rung-{number}") if number <= KEYED else "")
        self.log.search.setPlaceholderText(tr("Search  {key}", key=key("find")))
        self.banner.refresh()

    def escape(self) -> None:
        """Esc stops sending; or else comes back to the entry line; or wipes it; or dismisses a notice."""
        desk = self.desk
        if desk.has_log and desk.entry.takes_escape():
            return
        if desk.has_log and (not self.entry.has_keyboard or (self.log.editor.contact and desk.entry.empty)):
            self.docks.board.table.clearSelection()
            self.log.editor.finish()
            self.log.leave()
        elif desk.has_log and not desk.entry.empty:
            desk.entry.wipe()
        else:
            desk.notices.dismiss_newest()
            self.entry.go_to("start")

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        event.setAccepted(any(url.isLocalFile() for url in event.mimeData().urls()))

    def dropEvent(self, event: QDropEvent) -> None:
        paths = [Path(url.toLocalFile()) for url in event.mimeData().urls() if url.isLocalFile()]
        event.acceptProposedAction()
        self.commands.attempt(lambda: opening.open_files(self, paths, soon=True))

    def changeEvent(self, event: QEvent) -> None:
        if event.type() == QEvent.Type.ActivationChange and self.isActiveWindow() and not self.focusWidget():
            self.entry.go_to("start")
        super().changeEvent(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        # Only the operator's click can be put off: a system that is shutting down does not ask twice.
        if event.spontaneous() and not self.desk.is_quick_to_leave:
            event.ignore()
            self.desk.quit_soon(self.close)
            return
        if not self.desk.may_quit(self.close):
            event.ignore()
            return
        self._timer.stop()
        settings = self.desk.settings
        settings.geometry = bytes(self.saveGeometry().toBase64().data()).decode()
        settings.panes = self.docks.places()
        self.desk.save_settings()
        self.desk.close()
        super().closeEvent(event)
