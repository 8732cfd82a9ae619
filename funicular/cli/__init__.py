"""The command line: parse, call, show. Internal."""

import gc
import sys

from funicular.cli.streams import guard_streams


def main() -> None:
    guard_streams()
    # What is imported lives as long as the process, so the collector need never walk through it.
    gc.disable()
    from funicular.cli.commands import app

    gc.freeze()
    gc.enable()
    try:
        app(prog_name="funicular")
    finally:
        # Left to the interpreter's exit, a failure here could no longer set the status.
        if sys.stdout:
            sys.stdout.flush()
