"""The station form, and the profiles."""

import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtCore import Qt
from PySide6.QtWidgets import QAbstractButton, QAbstractItemView, QAbstractSpinBox, QComboBox, QLineEdit

from app.settings.station import Profile, Transverter
from app.station.profile_editor import read_transverter
from resources.words import Trouble
from rigctl.catalogue import Port
from rigctl.devices import GpsSetup, WinKeyerSetup
from rigctl.radio import RadioSetup
from tests.simulator import needs_hamlib
from tests.ui.station.shack import connect, dial, state, transverter
from ui.station import dialog

pytestmark = needs_hamlib


def choose_radio(op, name, port):
    op.wait(lambda: op.control("Radio").count() > 100)
    op.type(name)
    op.press("Tab")
    op.type(port)


def tried(op, words):
    op.click("Test")
    op.wait(lambda: words in op.dialog.state.text())


def test_a_radio_and_a_transverter_are_set_up_by_keyboard_tested_and_remembered(op, ts2000):
    op.press("Ctrl+R")
    choose_radio(op, "ts 2000", ts2000.port)
    assert (op.dialog.state.text(), ts2000.state()["requests"]) == ("Not tried yet: press Test (Alt+T).", 0)
    tried(op, "The TS-2000 answers: 432.200 MHz, USB")
    op.press("Alt+B")
    op.control("Bands").setFocus()
    op.type("3 cm\t")
    op.press("Down", "Down", "Tab", "Tab")
    op.retype("432\n")
    assert op.dialog is None
    op.restart()
    op.wait(lambda: op.radio == "● TS-2000 linked")
    op.type("3cm\n")
    op.wait(lambda: dial(op) == "10368.150.0" and ts2000.state()["freq"] == 432_150_000)


def test_cancel_puts_back_the_radio_that_a_test_displaced(op, ic9700, tmp_path):
    connect(op, ic9700)
    op.press("Ctrl+R")
    assert "The IC-9700 answers" in op.dialog.state.text()
    op.fill("Port", str(tmp_path / "nowhere"))
    tried(op, "There is no port")
    op.press("Esc")
    op.wait(lambda: op.radio == "● IC-9700 linked" and op.banner == "")


def test_a_second_radio_is_added_but_not_on_the_same_port(op, ic9700, ts2000):
    connect(op, ic9700)
    op.press("Ctrl+R")
    op.click("Add a radio")
    choose_radio(op, "Kenwood TS-2000", f"{ic9700.port}\n")
    assert f"Radio 1 and Radio 2 cannot both use {ic9700.port}" in op.dialog.message.text()
    op.retype(f"{ts2000.port}\n")
    op.wait(lambda: op.desk.station.tuner.radios[2].connected)


def test_a_radio_that_a_band_needs_cannot_be_taken_away(op, ic9700):
    connect(op, ic9700, bands={"3cm": transverter(10368, 144)})
    op.press("Ctrl+R", "Home", "Return")
    assert "3 cm uses radio 1, which is not set up" in op.dialog.message.text()


def test_each_other_device_is_tested_from_its_page_with_ports_by_description(op, gps, winkeyer, monkeypatch):
    monkeypatch.setattr(dialog, "list_ports", lambda: [Port("ttyACM0", "u-blox GNSS receiver", gps.port)])
    op.press("Ctrl+R", "Alt+G")
    op.control("Use a GPS").click()
    op.wait(lambda: op.control("Port").count())
    op.control("Port").setFocus()
    op.press("Down")
    assert op.control("Port").currentText() == "u-blox GNSS receiver (ttyACM0)"
    tried(op, "The GPS answers: QF22LE")
    op.press("Alt+K")
    op.fill("CW", "WinKeyer")
    op.fill("Port", winkeyer.port)
    tried(op, "The WinKeyer answers: version 23")
    op.press("Alt+R")
    op.wait(lambda: op.control("Rotator").count() > 9)
    op.fill("Rotator", "Hamlib Dummy")
    tried(op, "the beam points to 000°")
    op.click("Save")
    profile = op.desk.settings.station.profile
    assert (profile.gps, profile.winkeyer) == (GpsSetup(gps.port), WinKeyerSetup(winkeyer.port))
    assert winkeyer.text == ""


def test_profiles_are_saved_and_chosen_by_name(op, gps):
    op.desk.station.save_profiles({"Home": Profile(gps=GpsSetup(gps.port))}, "Home")
    op.press("Ctrl+R")
    op.click("Add a copy")
    op.type("Home\n")
    assert "already a profile called Home" in op.dialog.message.text()
    op.retype("Summit")
    op.press("Alt+G")
    op.control("Use a GPS").click()
    op.click("Save")
    op.restart()
    menu = op.window.commands.menus["station/profiles"]
    menu.aboutToShow.emit()
    assert [(each.iconText(), each.isChecked()) for each in menu.actions()] == [
        ("Home", False),
        ("Summit", True),
    ]
    assert state(op, "gps") == ""
    menu.actions()[0].trigger()
    op.wait(lambda: "QF22LE" in state(op, "gps"))
    op.press("Ctrl+R")
    op.control("Profile").setFocus()
    op.press("Down")
    op.click("Delete")
    op.click("Delete")
    assert "The only profile cannot be deleted" in op.dialog.message.text()
    op.click("Save")
    assert list(op.desk.settings.station.profiles) == ["Home"]


@pytest.mark.parametrize("key", ["Ctrl+R", "Alt+K"])
def test_the_forms_fit_a_small_screen_and_name_every_control(op, key):
    op.press(key)
    least = op.dialog.minimumSizeHint().expandedTo(op.dialog.size())
    assert (least.width() <= 1366, least.height() <= 700) == (True, True)
    for kind in (QComboBox, QLineEdit, QAbstractSpinBox, QAbstractItemView, QAbstractButton):
        for control in op.dialog.findChildren(kind):
            part = isinstance(control.parent(), QComboBox | QAbstractSpinBox) or control.window() != op.dialog
            if not part and control.focusPolicy() != Qt.NoFocus:
                assert control.accessibleName() or (kind is QAbstractButton and control.text()), control


def test_a_transverter_is_read_exactly():
    assert read_transverter("3cm", " 10368,000123 ", "144") == Transverter(10_368_000_123, 144_000_000)


@pytest.mark.parametrize(
    ("air", "shown", "words"),
    [
        ("10368", "", "two frequencies"),
        ("5760", "144", "not in the 3 cm band"),
        ("10368", "10224", "IF is on"),
    ],
)
def test_a_transverter_that_makes_no_sense_is_refused(air, shown, words):
    with pytest.raises(Trouble, match=words):
        read_transverter("3cm", air, shown)


def test_a_start_with_no_devices_loads_none_of_their_code():
    code = (
        "import sys; from ui import launch; launch.start_qt(); window = launch.make_window();"
        "launch.begin(window, None, None); print(*sys.modules)"
    )
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=Path(__file__).parents[3], text=True)
    drivers = ("rigctl.", "app.on4kst", "serial", "pynmeagps", "sound", "numpy")
    devices = {name for name in loaded.split() if name.startswith(drivers)}
    assert devices == {"rigctl.radio", "rigctl.devices"}


def test_a_radio_from_the_command_line_serves_the_keyer_and_the_bands(op, ts2000):
    op.desk.settings.station.profiles = {"Home": Profile(bands={"3cm": transverter(10368, 432)})}
    op.desk.settings.station.in_use = "Home"
    op.desk.station.start(RadioSetup(ts2000.model, ts2000.port))
    op.press("Ctrl+R")
    tried(op, "The TS-2000 answers")
    op.press("Alt+K")
    op.fill("CW", "A WinKeyer")
    op.fill("Port", ts2000.port)
    op.click("Save")
    assert "Radio 1 and WinKeyer cannot both use" in op.dialog.message.text()
    op.fill("CW", "The radio's own keyer")
    op.click("Save")
    assert (op.dialog, op.desk.settings.station.profile.radios) == (None, {})
    op.type("cw\n")
    op.wait(lambda: ts2000.state()["mode"] == "CW")
    op.press("F4")
    op.wait(lambda: "VK3" in "".join(ts2000.state()["sent"]))
