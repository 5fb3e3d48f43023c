"""Starts Qt and opens the window."""

import logging
import signal
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QCoreApplication, QEvent, QLocale, QObject, Qt, QTimer, QTranslator, Signal
from PySide6.QtGui import QFileOpenEvent, QIcon
from PySide6.QtWidgets import QApplication

from app.clock import Clock, clock_from, utc_now
from app.desk import Desk
from app.faults import start_fault_log
from app.files import config_folder
from app.gc_tuning import resume_collecting
from app.log.practice_file import remove_practice_files
from app.lookup.own_contests import laptop_catalogue
from app.notices import Notice
from resources import FOLDER
from resources.words import tr, translate_with
from rigctl.devices import CwdaemonSetup
from rigctl.radio import RadioSetup
from ui import opening
from ui.garbage import collect_on_this_thread
from ui.window import Window

_STYLE = "Fusion"  # the one style that takes a palette on every system


class Courier(QObject):
    """Runs a function on the window's thread, when asked from any thread."""

    _sent = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self._sent.connect(self._deliver, Qt.ConnectionType.QueuedConnection)

    def post(self, function: Callable[[], None]) -> None:
        self._sent.emit(function)

    def _deliver(self, function: Callable[[], None]) -> None:
        function()


class Application(QApplication):
    file_opened = Signal(str)  # macOS tells a running program of a double-clicked log, and starts no other

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QFileOpenEvent):
            self.file_opened.emit(event.file())
        return super().event(event)


def start_qt() -> QApplication:
    if running := QApplication.instance():
        QApplication.setStyle(_STYLE)
    # As an argument it is quicker, since Qt then makes no other style first.
    application = running or Application(["hilltop", "-style", _STYLE])
    assert isinstance(application, QApplication)
    collect_on_this_thread(application)
    application.setApplicationName("Hilltop")
    application.setCursorFlashTime(0)  # a blinking cursor was nearly half of an idle window's work
    application.setWindowIcon(QIcon(str(FOLDER / "icons" / "hilltop.png")))
    application.setDesktopFileName("hilltop")
    translator = QTranslator(application)
    if translator.load(QLocale(), "hilltop", "_", str(config_folder())):
        application.installTranslator(translator)
    translate_with(partial(QCoreApplication.translate, "Hilltop"), plurals=True)
    return application


def make_window(clock: Clock = utc_now, *, remembers: bool = True) -> Window:
    return Window(Desk(Courier().post, clock, remembers=remembers, catalogue=laptop_catalogue()))


def _open(window: Window, path: Path) -> None:
    """At launch there is no window yet to hold, so the log is read at once."""
    window.commands.attempt(partial(opening.open_files, window, [path], soon=window.isVisible()))


def begin(
    window: Window,
    log: Path | None,
    radio: RadioSetup | None,
    cwdaemon: CwdaemonSetup | None = None,
    services: Sequence[object] = (),
) -> None:
    """Open `log`, or else the last one, or else the new-log form."""
    desk = window.desk
    if log:
        _open(window, log)
    elif desk.settings.recent:
        window.commands.attempt(partial(desk.open, Path(desk.settings.recent[0])))
    window.show()
    if not (log or desk.settings.recent):
        opening.new_log(window)
    desk.station.use_for_this_run(services)
    desk.station.start(radio, cwdaemon)
    remove_practice_files()


def run(
    log: Path | None,
    radio: RadioSetup | None,
    cwdaemon: CwdaemonSetup | None = None,
    services: Sequence[object] = (),
) -> int:
    application, window = start_qt(), make_window()
    guard(window)
    if isinstance(application, Application):
        application.file_opened.connect(lambda name: _open(window, Path(name)))
    begin(window, log, radio, cwdaemon, services)
    resume_collecting()
    QTimer.singleShot(0, window, window.tick)  # it starts the checks of the log's backups and folder
    return application.exec()


def open_demo(folder: Path) -> Window:
    from app.demo import DemoSpots, make_demo

    path = folder / "Demo.hilltop"
    window = make_window(clock_from(make_demo(path, utc_now())), remembers=False)
    window.desk.open(path)
    window.desk.station.connect_simulated()
    window.ticked.connect(DemoSpots(window.desk).tick)
    window.show()
    window.docks.band_map.reveal()
    return window


def run_demo() -> int:
    application = start_qt()
    with tempfile.TemporaryDirectory(prefix="hilltop-demo-", ignore_cleanup_errors=True) as folder:
        window = open_demo(Path(folder))
        guard(window)
        resume_collecting()
        return application.exec()


def guard(window: Window) -> None:
    """Send any unexpected exception to the fault log and the banner, and make Ctrl+C close the window."""
    desk, where = window.desk, start_fault_log()

    def stop_sending() -> None:
        try:
            desk.station.keyer.stop()
        except Exception:  # left to `report`, a fault here would repeat for ever
            logging.exception("Sending could not be stopped")

    def report(kind: type[BaseException], error: BaseException | None, _: object) -> None:
        logging.error("Unexpected fault", exc_info=error)
        desk.post(stop_sending)
        text = tr("Hilltop met a fault of its own ({kind}). The log is safe. The details are in {where}.")
        desk.post(
            lambda: desk.notices.post("fault", Notice(text.format(kind=kind.__name__, where=where), "bad"))
        )

    def stop(*_: object) -> None:
        desk.post(QApplication.closeAllWindows)

    sys.excepthook = report
    threading.excepthook = lambda fault: report(fault.exc_type, fault.exc_value, None)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)
