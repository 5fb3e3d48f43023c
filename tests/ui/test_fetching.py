"""Fetching newer lists, from a server on loopback."""

import re
import sqlite3
import subprocess
import sys
import threading
from contextlib import closing, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pytest

from app.lookup import fetching, published
from app.lookup.shires import places_for
from app.worker import any_worker_is_busy
from rules.countries import SHIPPED, shipped
from tests.making import make_event

FILES = {"countries": "cty.dat", "calls": "MASTER.SCP", "shires": "Shire.db3"}


def countries(version="20990101"):
    return re.sub(rb"=VER[0-9]{8}", f"=VER{version}".encode(), SHIPPED.read_bytes())


def calls(release="2099.01.01", call="VK3QQQ"):
    return f"#\n# Release {release}.00\n#\nES1AAA\n{call}\nZL1AAA\n".encode()


def shires(name="Bundaberg"):
    with closing(sqlite3.connect(":memory:")) as database:
        database.execute("CREATE TABLE shireTbl (shire_shireCode, shire_shireName)")
        database.execute("INSERT INTO shireTbl VALUES ('BU4', ?)", [name])
        database.commit()
        return database.serialize()


class Publisher(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append(self.path[1:])
        reply = self.server.replies[self.path[1:]]
        self.send_response(reply.get("status", 200))
        for name, value in reply.get("headers", {}).items():
            self.send_header(name, value)
        self.end_headers()
        with suppress(ConnectionError):
            self.wfile.write(reply.get("body", b""))
            if "rest" in reply:
                self.server.go_on.wait()
                self.wfile.write(reply["rest"])

    def log_message(self, *_):
        pass


@pytest.fixture(autouse=True)
def server(monkeypatch):
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    with ThreadingHTTPServer(("127.0.0.1", 0), Publisher) as server:
        server.asked, server.go_on = [], threading.Event()
        server.replies = {
            "cty.dat": {"body": countries()},
            "MASTER.SCP": {"body": calls()},
            "Shire.db3": {"body": shires(), "headers": {"Last-Modified": "Mon, 01 Jun 2026 00:00:00 GMT"}},
        }
        for name, file in FILES.items():
            monkeypatch.setitem(published.ADDRESSES, name, f"http://127.0.0.1:{server.server_port}/{file}")
        threading.Thread(target=server.serve_forever, args=[0.01]).start()
        yield server
        server.go_on.set()
        server.shutdown()


def start(op, *names):
    if not op.dialog:
        op.menu("fetch-lists")
    for name, box in op.dialog.wanted.items():
        box.setChecked(name in names)
    op.press("Return")


def fetch(op, *names):
    start(op, *names)
    op.wait(lambda: op.dialog.cancel_button.text() == "Close")
    return "\n".join(op.dialog.results[name].text() for name in names)


def kept(home):
    lists = ("cty.dat", "call-history.json", "shires.json", "*.date")
    return {path.name: path.read_bytes() for name in lists for path in (home / "data").glob(name)}


def test_one_action_fetches_all_three_and_only_when_asked(op, server):
    op.menu("fetch-lists")
    assert server.asked == []
    assert fetch(op, *FILES).count("✓") == 3
    assert op.desk.logbook.event.countries.file.version == "20990101"
    assert op.desk.callbook.matches("3QQ") == ["VK3QQQ"]
    assert places_for(make_event("vk-shires").rules) == {"BU4": "Bundaberg"}
    assert "newest already, of 2099-01-01" in fetch(op, "countries")


def test_a_bad_download_says_why_and_changes_nothing(op, server, home):
    fetch(op, *FILES)
    before, newer = kept(home), countries("20990202")
    whole = {"countries": newer, "calls": calls("2099.02.02", "VK3NEW"), "shires": shires("New")}
    bad = [
        ("countries", {"body": countries("20980101")}, "from 2098-01-01, and yours is newer"),
        ("countries", {"body": newer[: newer.rindex(b";", 0, -9) + 1]}, "not a whole cty.dat"),
        ("calls", {"body": calls("2098.01.01", "VK3OLD")}, "yours is newer"),
        ("calls", {"body": whole["calls"].removesuffix(b"ZL1AAA\n")}, "not a whole MASTER.SCP"),
        (
            "shires",
            {"body": whole["shires"], "headers": {"Last-Modified": "Wed, 01 Jan 2020 00:00:00 GMT"}},
            "from 2020-01-01, and yours is newer",
        ),
        ("calls", {"status": 404}, "answered with error 404"),
        ("calls", {"body": b"A" * 5_000_001}, "over 5 MB"),
        ("calls", {"headers": {"Content-Length": "900000000"}}, "over 5 MB"),
        (
            "calls",
            {"status": 302, "headers": {"Location": f"ftp://127.0.0.1:{server.server_port}/"}},
            "not secure",
        ),
    ]
    for name, body in whole.items():
        bad += [
            (name, {"body": body[:-3]}, "not a whole"),
            (name, {"body": body[:-3], "headers": {"Content-Length": str(len(body))}}, "broke off"),
            (name, {"body": b"\n<!DOCTYPE html><p>Log in\nVK3AAA,BU4\n"}, "A web page came instead"),
            (name, {"body": b""}, "not a whole"),
        ]
    for name, reply, why in bad:
        server.replies[FILES[name]] = reply
        assert why in fetch(op, name)
        assert kept(home) == before


def test_a_silent_server_is_given_up_and_the_next_list_is_fetched(op, server, monkeypatch):
    monkeypatch.setattr(fetching, "_SILENCE_SECONDS", 0.2)
    server.replies["cty.dat"] = {"rest": b""}
    start(op, "countries", "calls")
    op.wait(lambda: server.asked)
    monkeypatch.setattr(fetching, "_SILENCE_SECONDS", 20)
    op.wait(lambda: "3 callsigns" in op.dialog.results["calls"].text())
    assert "127.0.0.1 took too long" in op.dialog.results["countries"].text()
    assert [name for name, box in op.dialog.wanted.items() if box.isChecked()] == ["countries"]


def test_a_download_that_drags_on_is_given_up(op, monkeypatch):
    monkeypatch.setattr(fetching, "_TOTAL_SECONDS", -1)
    assert "took too long" in fetch(op, "calls")


def test_with_no_network_it_says_so(op, server):
    server.shutdown()
    server.server_close()
    assert "Cannot reach 127.0.0.1" in fetch(op, "calls")


def test_progress_shows_and_esc_cancels(op, server, home):
    body = countries()
    half = len(body) // 2
    headers = {"Content-Length": str(len(body))}
    server.replies["cty.dat"] = {"body": body[:half], "rest": body[half:], "headers": headers}
    start(op, *FILES)
    bar = op.dialog.background
    op.wait(lambda: bar.isVisible() and bar.value() == 50)
    op.press("Esc")
    server.go_on.set()
    op.wait(lambda: not any_worker_is_busy())
    op.settle()
    assert (kept(home), server.asked, op.focus) == ({}, ["cty.dat"], "Call")
    assert op.desk.catalogue.countries.file.version == shipped().version


def test_the_window_starts_without_the_code_that_fetches_or_shows_the_manual():
    script = "import sys; from ui import launch; launch.start_qt(); launch.make_window(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
    unwanted = {"app.lookup.fetching", "app.lookup.manual", "urllib.request", "http.client"}
    assert {"ui.downloads", *unwanted} & set(loaded.split()) == {"ui.downloads"}
