"""A hash of a long log's file, by which it is compared again while nothing more is written to it.

Taking the bytes from SQLite's cache each time would hold the window, since Python copies them in one step.
"""

import hashlib
from pathlib import Path

_PIECE = 1024 * 1024  # bytes


class Fingerprint:
    FROM_SIZE = 16 * _PIECE

    def __init__(self, image: bytes) -> None:
        self._size, self._digest = len(image), hashlib.sha256(image).digest()

    def fits(self, path: Path) -> bool:
        """Whether the file begins with the same bytes. Raises OSError."""
        found, left = hashlib.sha256(), self._size
        with path.open("rb") as file:
            while left and (piece := file.read(min(left, _PIECE))):
                found.update(piece)
                left -= len(piece)
        return found.digest() == self._digest
