"""`hilltop [LOG]` and `hilltop demo`: the one place below the window that knows of it."""

import os
import sys
from argparse import Namespace
from importlib import import_module
from pathlib import Path

from app.cli.arguments import radio_in, services_in
from app.cli.current_folder import leave_current_folder
from app.gc_tuning import give_back_large_blocks, pause_collecting
from resources.words import Trouble, tr


def _is_no_file(path: Path) -> bool:
    try:
        return not path.is_file()
    except OSError:
        return False  # it may be a log: the window's banner says why it cannot be reached


def open_window(args: Namespace) -> int:
    if getattr(args, "version", False):
        from app.formats.submission import created_by

        print(created_by())
        return 0
    radio = None
    if args.command == "window":
        radio = radio_in(args)
        if args.log and _is_no_file(args.log):
            raise Trouble(tr("“{path}” is neither a log nor a command. See `hilltop --help`.", path=args.log))
    screens = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    if sys.platform == "linux" and not any(map(os.environ.get, screens)):
        raise Trouble(tr("There is no screen to open the window on: DISPLAY is not set."))
    log = leave_current_folder(getattr(args, "log", None))
    pause_collecting()
    give_back_large_blocks()
    import_module("app.desk")  # first: PySide reads the source of every module that is imported after it
    try:
        from ui.launch import run, run_demo
    except ImportError as error:
        message = "Qt cannot be loaded ({error}). `python3 packaging/bootstrap.py setup` installs its needs."
        if getattr(sys, "frozen", False):
            message = "Qt cannot be loaded ({error}). On Debian or Ubuntu: sudo apt install libegl1 libgl1"
        raise Trouble(tr(message, error=error)) from error
    return run_demo() if args.command == "demo" else run(log, radio, args.cwdaemon, services_in(args))
