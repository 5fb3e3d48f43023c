"""The world's coasts and borders, for the map and for doubts about a locator at sea."""

import struct
import zlib
from dataclasses import dataclass
from functools import cache
from itertools import accumulate

from resources import FOLDER


@dataclass(frozen=True, eq=False)
class Outline:
    """A coast or a border, in hundredths of a degree. packaging/make_map.py gives the file's form."""

    is_border: bool
    box: tuple[int, int, int, int]  # west, south, east, north
    steps: bytes

    def points(self) -> list[tuple[int, int]]:
        steps = struct.unpack(f"<{len(self.steps) // 4}i", self.steps)
        return list(zip(accumulate(steps[::2]), accumulate(steps[1::2]), strict=True))


@cache
def outlines() -> list[Outline]:
    data, found, at = zlib.decompress((FOLDER / "map" / "outlines.bin").read_bytes()), [], 0
    while at < len(data):
        kind, count, west, south, east, north = struct.unpack_from("<6i", data, at)
        found.append(Outline(bool(kind), (west, south, east, north), data[at + 24 : at + 24 + 8 * count]))
        at += 24 + 8 * count
    return found
