"""Printing text so that the terminal obeys nothing in it."""

import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

import click

Item = TypeVar("Item")
_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")


def say(lines: Iterable[str], *, error: bool = False) -> None:
    for line in lines:
        print(_CONTROL.sub(lambda found: repr(found.group())[1:-1], line), file=sys.stderr if error else sys.stdout)


def slow_steps(patience: float = 2.0) -> Callable[[str], None]:
    """A listener that says what is being done, once the work has taken so many seconds."""
    started = time.monotonic()

    def listener(doing: str) -> None:
        if (taken := time.monotonic() - started) > patience:
            say([f"{taken:.0f} s: {doing}"], error=True)

    return listener


def with_progress_bar(drawings: Iterable[Item], total: int) -> Iterator[Item]:
    """The bar is shown only on a terminal."""
    with click.progressbar(drawings, total, "Drawing", hidden=not sys.stderr.isatty(), file=sys.stderr) as bar:
        yield from bar
