import socket
from contextlib import suppress

import pytest
from hypothesis import given
from hypothesis import strategies as st

from app.log.logfile import LogFile
from app.station.wsjtx_contact import checked
from resources.words import Trouble
from rigctl.devices import WsjtxSetup
from rigctl.hamlib.daemon import LOOPBACK
from rigctl.network.wsjtx_messages import Malformed, read_message
from tests.making import make_event
from tests.simulator import needs_hamlib
from tests.simulator.wsjtx import BEGAN, datagram, logged
from tests.spoiling import moves_an_open_file
from tests.ui.station.shack import connect, equip, state, transverter


def udp():
    made = socket.socket(socket.AF_INET, socket.SOCK_DGRAM)
    made.bind((LOOPBACK, 0))
    return made


class Wsjtx:
    def __init__(self, op):
        with udp() as probe:
            self.op, self.setup = op, WsjtxSetup(*probe.getsockname())
        equip(op, wsjtx=self.setup)

    def sends(self, *datagrams):
        """Returns when they have all been dealt with: a malformed one goes last, and is counted."""
        slot = self.op.desk.station.digital.slot
        self.op.wait(lambda: slot.state and slot.state.listening)
        before = slot.state.malformed
        with udp() as sender:
            for each in (*datagrams, b"the end"):
                sender.sendto(each, (LOOPBACK, self.setup.port))
        self.op.wait(lambda: slot.state.malformed > before)
        self.op.settle()


@pytest.fixture
def wsjtx(slow_disk, op):
    return Wsjtx(op)


@pytest.mark.parametrize("kinds", [(0, 1), (1, 0), (0,), (1,)], ids=["both", "reversed", "plain", "adif"])
def test_a_contact_arrives_once_scored_and_with_its_exchange(op, wsjtx, kinds):
    op.type("vk3aab 4")
    wsjtx.sends(*(logged("VK3AAA")[kind] for kind in kinds))
    (contact,) = op.contacts
    assert (contact.time, contact.call, contact.mode, contact.freq_hz) == (
        BEGAN,
        "VK3AAA",
        "FT8",
        144_174_000,
    )
    assert contact.sent.items() >= {"rst": "57", "serial": "007", "locator": "QF22LE"}.items()
    assert contact.received.items() >= {"rst": "55", "serial": "012", "locator": "QF11LH"}.items()
    assert (op.score, op.entry_line, op.sending) == ("200", ("VK3AAB", "4"), "59 001 QF22LE")
    op.type(" qf11lh\n")  # its serial may have gone out already
    assert op.sending == "59 008 QF22LE"


def test_a_contact_with_no_serial_takes_our_next_but_not_the_one_in_the_entry(op, wsjtx):
    op.type("vk3aab 4")
    wsjtx.sends(*logged("VK3AAA", sent="", received=""), *logged("VK3AAC", sent="", received=""))
    op.wait(lambda: len(op.contacts) == 2)
    op.type(" qf11lh\n")
    serials = {each.call: each.sent["serial"] for each in op.contacts}
    assert serials == {"VK3AAB": "001", "VK3AAA": "002", "VK3AAC": "003"}


@moves_an_open_file
def test_a_contact_that_could_not_be_saved_stays_out_of_another_contests_log(op, wsjtx):
    op.desk.logbook.path.unlink()
    wsjtx.sends(logged("VK3AAA")[0])  # its second datagram, if late, would have it tried again and rescued
    op.start_log(event=make_event("vk-shires"), location="BU4", name="shires")
    assert (op.contacts, "Waiting for its log" in op.banner) == ([], True)
    op.desk.open(next(op.folder.glob("home/logs/*-rescued.hilltop")))
    op.wait(lambda: op.column("Call") == ["VK3AAA"])


def test_a_contact_sent_again_after_a_restart_is_not_logged_again(op, wsjtx):
    wsjtx.sends(*logged("VK3AAA"))
    op.restart()
    wsjtx.sends(*logged("VK3AAA"), *logged("VK3AAA", freq_hz=432_174_000))
    assert [contact.band for contact in op.contacts] == ["2m", "70cm"]


def test_an_ordinary_ft8_contact_is_logged_with_what_it_has(op, wsjtx):
    wsjtx.sends(*logged("VK3AAA", "QF11", sent="", received=""))
    assert op.contacts[0].received == {"rst": "+03", "locator": "QF11"}
    assert "Incomplete" in op.column("Why")[0]


def test_malformed_datagrams_are_ignored_and_counted_but_other_kinds_only_ignored(op, wsjtx):
    whole = logged("VK3AAA")[0]
    bad = [
        b"",
        whole[:50],
        b"x" + whole,
        datagram(12, "<call:6>VK3AAB <eor>"),
        *logged("no call"),
        b"\xff" * 999,
    ]
    wsjtx.sends(datagram(0), datagram(99, "news"), whole, *bad)
    op.wait(lambda: state(op, "wsjtx") == "WSJT-X: heard, 8 malformed ignored")
    assert [contact.call for contact in op.contacts] == ["VK3AAA"]


@given(st.integers(0, 300), st.binary(max_size=12), st.booleans())
def test_no_damage_to_a_datagram_raises_anything_but_malformed(at, damage, cut):
    for whole in logged("VK3AAA"):
        with suppress(Malformed):
            message = read_message(whole[:at] + damage + (b"" if cut else whole[at + len(damage) :]))
            assert message.logged is None or checked(message.logged).freq_hz > 0


@needs_hamlib
def test_a_transverters_if_is_logged_as_the_frequency_on_the_air(op, wsjtx, ic9700):
    connect(op, ic9700, wsjtx=wsjtx.setup, bands={"3cm": transverter(10368, 144)})
    op.type("10368.174\n")
    op.wait(lambda: op.desk.station.tuning.read)
    wsjtx.sends(*logged("VK3AAA"), *logged("VK3AAB", freq_hz=10_368_174_000))
    assert [contact.freq_hz for contact in op.contacts] == [10_368_174_000] * 2
    wsjtx.sends(*logged("VK3AAC", freq_hz=144_360_000))
    assert "logged on 3 cm, though the IC-9700 is tuned elsewhere" in op.banner


def test_a_contact_waits_for_a_log_to_be_opened(operator):
    Wsjtx(operator).sends(*logged("VK3AAA"))
    assert "1 contact from WSJT-X" in operator.banner
    operator.start_log()
    assert (len(operator.contacts), operator.banner) == (1, "")


def test_a_contact_that_could_not_be_saved_is_saved_once_the_disk_works(op, wsjtx, monkeypatch):
    def full(*_):
        raise Trouble("The disk is full.")

    with monkeypatch.context() as patch:
        patch.setattr(LogFile, "append", full)
        wsjtx.sends(*logged("VK3AAA"))
        assert "The disk is full" in op.banner
        op.window.close()
        assert (op.window.isVisible(), "VK3AAA from WSJT-X is in no log" in op.banner) == (True, True)
    op.let_the_keeper_work(10)
    op.settle()
    assert [contact.call for contact in op.contacts] == ["VK3AAA"]


def test_a_port_that_is_taken_is_reported_and_used_once_it_is_free(op):
    with udp() as rival:
        equip(op, wsjtx=WsjtxSetup(*rival.getsockname()))
        op.wait(lambda: "Close JTAlert" in op.banner)
    op.wait(lambda: state(op, "wsjtx") == "WSJT-X: listening" and op.banner == "")


def test_something_that_is_no_address_is_named(op):
    equip(op, wsjtx=WsjtxSetup("my laptop"))
    op.wait(lambda: "Cannot listen for WSJT-X at my laptop" in op.banner)


def test_a_contact_typed_while_one_from_wsjtx_is_being_saved_has_the_next_serial(wsjtx, op, slow_disk):
    slow_disk.delay_s = 0.2
    with udp() as sender:
        op.wait(lambda: op.desk.station.digital.slot.state)
        sender.sendto(logged("VK3AAA", sent="", received="")[0], (LOOPBACK, wsjtx.setup.port))
    op.wait(lambda: op.desk.logbook.busy)
    assert op.sending == "59 002 QF22LE"
    op.type("vk3bbb 7 qf12xa\n")
    assert [(each.call, each.sent["serial"]) for each in op.contacts] == [
        ("VK3AAA", "001"),
        ("VK3BBB", "002"),
    ]


def test_what_was_half_typed_is_offered_after_a_kill_though_wsjtx_logged_meanwhile(wsjtx, op):
    op.type("vk3bbb 7 qf")
    op.let_the_keeper_work()
    (draft,) = op.folder.glob("home/data/drafts/*.json")
    at_the_kill = draft.read_bytes()
    wsjtx.sends(*logged("VK3AAA"))
    op.leave()
    draft.write_bytes(at_the_kill)
    op.sit_down()
    op.restart()
    assert (op.column("Call"), op.entry_line) == (["VK3AAA"], ("VK3BBB", "7 QF"))
