"""Where the bundle's programs begin."""

import ctypes
import ctypes.util
import io
import os
import sys
from pathlib import Path

if sys.argv[1:2] == ["--line-timer"]:  # the bundle has no Python with which to start it
    from rigctl.keying import line_timer

    sys.exit(line_timer.main(*sys.argv[2:]))

if sys.argv[1:2] == ["--sound"]:
    from rigctl.voice import program

    if sys.platform == "linux":  # sounddevice would look only among the system's libraries
        find = ctypes.util.find_library
        ctypes.util.find_library = lambda name: "libportaudio.so.2" if name == "portaudio" else find(name)
    program.main()
    sys.exit()

from app.cli.main import main

CARRIED = Path(__file__).parent

# Hamlib is looked for on the path. The first folder holds Linux's launchers; see carried_hamlib.py.
os.environ["PATH"] = os.pathsep.join([str(CARRIED / "hamlib"), str(CARRIED), *os.get_exec_path()])

if sys.argv[1:2] == ["--ptt-guard"]:  # only now, since it needs Hamlib
    from rigctl import ptt_rescue

    ptt_rescue.main()
    sys.exit()

if sys.platform == "linux":
    # The loader has read it by now, and our libraries would break a file manager or browser that we open.
    os.environ.pop("LD_LIBRARY_PATH", None)
    if original := os.environ.get("LD_LIBRARY_PATH_ORIG"):
        os.environ["LD_LIBRARY_PATH"] = original

if sys.platform == "win32" and sys.stderr is None:  # the windowed program has no console to say why it stops
    sys.stderr = said = io.StringIO()
    if code := main():
        ctypes.windll.user32.MessageBoxW(None, said.getvalue(), "Hilltop", 0x10)
    sys.exit(code)

sys.exit(main())
