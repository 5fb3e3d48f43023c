import os
from contextlib import closing

import pytest

from app.log.fingerprint import Fingerprint
from app.log.logbook import Logbook
from tests.making import make_log


@pytest.mark.parametrize("place", [60, 5000, -1])
def test_a_long_file_that_was_found_whole_is_still_compared_byte_for_byte(tmp_path, monkeypatch, place):
    monkeypatch.setattr(Fingerprint, "FROM_SIZE", 0)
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
