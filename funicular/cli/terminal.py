"""Printing text so that the terminal obeys nothing in it."""

import re
import sys
from collections.abc import Iterable

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def say(lines: Iterable[str], *, error: bool = False) -> None:
    for line in lines:
        print(_CONTROL.sub(lambda found: repr(found.group())[1:-1], line), file=sys.stderr if error else sys.stdout)
