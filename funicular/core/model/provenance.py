"""Where a problem was read from. It stays with the problem and its copies, and is no part of their value."""

import operator
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple


class Provenance(NamedTuple):
    # The files, which no output may replace.
    sources: tuple[Path, ...] = ()
    # What the reader had to assume.
    notes: tuple[str, ...] = ()
    # The loads as they were read, and where in the files each stands.
    loads: Sequence[object] = ()
    load_keys: tuple[str, ...] = ()
    # Whether it was read at all, from a file or from the page. If not, it was written in Python.
    is_read: bool = False

    def keys_of(self, loads: Sequence[object]) -> tuple[str, ...]:
        """None once the loads have been changed: a message then counts them as the problem now lists them."""
        unchanged = len(loads) == len(self.loads) and all(map(operator.is_, loads, self.loads))
        return self.load_keys if unchanged else ()
