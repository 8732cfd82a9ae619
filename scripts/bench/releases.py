"""This package and its first release, each in a process of its own."""

import io
import os
import subprocess
import sys
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

ROOT = Path(__file__).parent.parent.parent
_FIRST_RELEASE = "bab4bd2"
# Whether glibc hands freed arrays back to the system depends on all that ran before, and can double a time.
_KEEP_MEMORY = {"MALLOC_TRIM_THRESHOLD_": str(2**30), "MALLOC_MMAP_THRESHOLD_": str(2**25)}


@contextmanager
def first_release() -> Iterator[Path]:
    archive = subprocess.check_output(["git", "archive", "--format=zip", _FIRST_RELEASE], cwd=ROOT)
    with tempfile.TemporaryDirectory() as folder:
        zipfile.ZipFile(io.BytesIO(archive)).extractall(folder)
        yield Path(folder)


@contextmanager
def worker(root: Path, gallery: Path) -> Iterator[tuple[list[str], Callable[[str], None]]]:
    """The names of the pieces of work, and a function that has one done by the package under `root`."""
    command = [sys.executable, str(Path(__file__).with_name("works.py")), str(gallery)]
    environment = os.environ | _KEEP_MEMORY | {"PYTHONPATH": str(root)}
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=environment) as child:
        if sys.platform == "linux":
            # Shared cores differ in speed from moment to moment, so both packages get the same one.
            os.sched_setaffinity(child.pid, {min(os.sched_getaffinity(0))})
        replies = child.stdout
        assert replies is not None

        def do(name: str) -> None:
            print(name, file=child.stdin, flush=True)
            if not replies.readline():
                raise SystemExit(f"{name} failed")

        yield replies.readline().strip().split("\t"), do
