"""Starts and talks to Hamlib's network daemons. rigctld and rotctld share options and protocol."""

import re
import socket
import time
from collections.abc import Sequence
from contextlib import ExitStack
from urllib.parse import urlsplit

from resources.words import tr
from rigctl import traffic
from rigctl.process.child import Child
from rigctl.supervisor import GLANCE_S, Deadline
from rigctl.trouble import Refused, SetupTrouble, Silence

LOOPBACK = "127.0.0.1"
CONNECT_S = 1.0
KNOCK_EVERY_S = 0.05
LONGEST_LINE = 65_536
_STATUS = re.compile(r"RPRT (-?\d+)$")


class Daemon:
    """One connection to rigctld or rotctld. `cleanup` closes it."""

    def __init__(self, host: str, port: int, cleanup: ExitStack) -> None:
        self._socket = cleanup.enter_context(socket.create_connection((host, port), CONNECT_S))
        self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._socket.settimeout(GLANCE_S)
        self._unread = b""

    def ask(self, command: str, deadline: Deadline) -> list[str]:
        return self.ask_as_written(f"\\{command}", deadline)

    def ask_as_written(self, command: str, deadline: Deadline) -> list[str]:
        """Use the extended protocol, in which every answer ends with its status."""
        self._send(f"+{command}")
        lines = []
        while not (status := _STATUS.search(line := self._next_line(deadline))):
            lines.append(line)
            deadline.check()
        if int(status[1]):
            raise Refused(f"{command}: {line}", int(status[1]))
        return lines

    def ask_for(self, command: str, label: str, deadline: Deadline) -> str:
        for line in self.ask(command, deadline):
            name, _, value = line.partition(":")
            if name == label:
                return value.strip()
        raise Refused(f"{command}: no {label} in the answer")

    def ask_one_line(self, command: str, deadline: Deadline) -> str:
        """For the few commands that answer with no status."""
        self._send(f"\\{command}")
        return self._next_line(deadline)

    def _send(self, line: str) -> None:
        traffic.sent(line)
        try:
            self._socket.sendall(f"{line}\n".encode())
        except OSError as error:
            raise Silence(str(error)) from error

    def _next_line(self, deadline: Deadline) -> str:
        while b"\n" not in self._unread:
            try:
                received = self._socket.recv(4096)
            except TimeoutError:
                deadline.check()
                continue
            except OSError as error:
                raise Silence(str(error)) from error
            if not received or len(self._unread) > LONGEST_LINE:
                raise Silence("the daemon hung up, or is not Hamlib's")
            self._unread += received
        line, _, self._unread = self._unread.partition(b"\n")
        text = line.decode(errors="replace").rstrip("\r")
        traffic.heard(text)
        return text


def start_daemon(command: Sequence[str], cleanup: ExitStack, deadline: Deadline) -> Daemon:
    port = free_port()
    # By default it would listen on every interface, with no password.
    child = cleanup.enter_context(Child([*command, "-T", LOOPBACK, "-t", str(port)], answers=False))
    while child.running:
        try:
            return Daemon(LOOPBACK, port, cleanup)
        except (ConnectionError, TimeoutError):  # it listens only once it has opened the device
            deadline.check()
            time.sleep(KNOCK_EVERY_S)
    raise Silence(f"{command[0]} has ended")


def split_address(address: str, program: str, usual_port: int) -> tuple[str, int]:
    trouble = SetupTrouble(
        tr(
            "{address} is not the address of a {program}. Give it like localhost:{port}.",
            address=address,
            program=program,
            port=usual_port,
        )
    )
    try:
        parts = urlsplit(f"//{address.strip()}")
        host, port = parts.hostname or LOOPBACK, parts.port or usual_port
        host.encode("idna")
    except ValueError as error:
        raise trouble from error
    if parts.path:
        raise trouble
    return host, port


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind((LOOPBACK, 0))
        return int(probe.getsockname()[1])
