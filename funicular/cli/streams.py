"""Standard output and error that outlast a closed pipe, and report a full disk in plain words."""

import errno
import io
import os
import sys


class _Outlet(io.TextIOWrapper):
    def write(self, text: str) -> int:
        try:
            return super().write(text)
        except OSError as error:
            self._give_up(error)
            return len(text)

    def flush(self) -> None:
        try:
            super().flush()
        except OSError as error:
            self._give_up(error)

    def _give_up(self, error: OSError) -> None:
        # What is still in the buffer, and all that follows, goes nowhere and so cannot fail again.
        nowhere = os.open(os.devnull, os.O_WRONLY)
        os.dup2(nowhere, self.fileno())
        os.close(nowhere)
        # A reader such as `head` has seen enough. The command goes on, so that its files and its status are true.
        reader_left = isinstance(error, BrokenPipeError) or (os.name == "nt" and error.errno == errno.EINVAL)
        if self is sys.stdout and not reader_left:
            print(f"error: standard output cannot be written: {error.strerror or error}", file=sys.stderr)
            raise SystemExit(2)


def guard_streams() -> None:
    for name in ("stdout", "stderr"):
        stream = getattr(sys, name)
        if isinstance(stream, io.TextIOWrapper):
            # A console that lacks a letter shows its escape, and does not fail.
            outlet = _Outlet(
                stream.buffer,
                stream.encoding,
                errors="backslashreplace",
                line_buffering=stream.line_buffering,
                write_through=stream.write_through,
            )
            setattr(sys, name, outlet)
