"""Whether the log's file is still, byte for byte, the one that was written."""

import os
from contextlib import closing

import pytest

from app.log.logbook import Logbook
from tests.making import make_log


@pytest.mark.parametrize("place", [60, 5000, -1])
def test_a_file_that_was_found_whole_is_still_compared_byte_for_byte(tmp_path, place):
    with closing(Logbook(path := make_log(tmp_path / "log.hilltop"), "here")) as logbook:
        assert logbook.is_intact() and logbook.is_intact()
        logbook.set_up("change", operator="VK3ZZB")
        assert logbook.is_intact() and logbook.is_intact()
        before, content = path.stat(), bytearray(path.read_bytes())
        content[place] ^= 1
        with path.open("r+b") as file:
            file.write(content)
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))
        assert not logbook.is_intact()


def test_a_file_that_is_cut_short_is_not_intact(tmp_path):
    with closing(Logbook(path := make_log(tmp_path / "log.hilltop"), "here")) as logbook:
        assert logbook.is_intact()
        os.truncate(path, path.stat().st_size - 1)
        assert not logbook.is_intact()
