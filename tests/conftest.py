import os
from contextlib import closing

import pytest
from hypothesis import HealthCheck, settings
from hypothesis.internal.conjecture import providers

from app.gc_tuning import collect_if_due
from rules import countries
from rules.library import catalogue

os.environ["QT_QPA_PLATFORM"] = os.environ.get("HILLTOP_TEST_PLATFORM", "offscreen")
os.environ["PYTHON_KEYRING_BACKEND"] = "keyring.backends.fail.Keyring"  # never the user's own

# Seeded and quick; and no deadline, since speed belongs in the benchmark.
settings.register_profile(
    "hilltop",
    derandomize=True,
    max_examples=40,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("hilltop")
# Hypothesis also draws on the literals of whichever modules are loaded, which varies from run to run.
providers._get_local_constants = lambda: providers._local_constants


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    """No test touches the user's own settings or logs."""
    monkeypatch.setenv("HILLTOP_HOME", str(tmp_path / "home"))
    yield tmp_path / "home"
    catalogue.look_in(None)
    countries.prefer(None)
    collect_if_due()  # once a window has been made, only its timer does, and most tests run no timers


@pytest.fixture
def folder(home):
    """The operator's contests folder."""
    from app.lookup.own_contests import contests_folder

    return contests_folder()


@pytest.fixture
def site(tmp_path):
    """Laptops with no windows, which can share a log."""
    from tests.app.sync.tents import Site

    with closing(Site(tmp_path)) as site:
        yield site


@pytest.fixture
def keyring():
    """The passwords in a keyring, by service and call. Without this fixture, the computer has no keyring."""
    import keyring

    from tests.simulator.keyring import MemoryKeyring

    before, memory = keyring.get_keyring(), MemoryKeyring()
    keyring.set_keyring(memory)
    yield memory.kept
    keyring.set_keyring(before)


@pytest.fixture
def slow_disk():
    from tests.simulator.slow_disk import SlowDisk

    with SlowDisk() as disk:
        yield disk


@pytest.fixture
def hilltop(capsys):
    """Runs the command line, and gives its exit code and what it printed."""
    from app.cli.main import main
    from tests.making import Ran

    def run(*args):
        code = main([str(arg) for arg in args])
        return Ran(code, *capsys.readouterr())

    return run


@pytest.fixture
def operator(qtbot, tmp_path):
    """Someone at the real window, with no log open yet."""
    from tests.at_the_keys import Operator

    at_the_keys = Operator(qtbot, tmp_path)
    yield at_the_keys
    at_the_keys.leave()


@pytest.fixture
def op(operator):
    """The same, an hour into a Field Day."""
    operator.start_log()
    return operator


@pytest.fixture
def port(tmp_path, monkeypatch):
    """A serial port that records when its DTR and RTS change."""
    from tests.simulator.keying_lines import RecordingPort

    port = RecordingPort(tmp_path / "port")
    port.stand_in(monkeypatch.setattr)
    return port
