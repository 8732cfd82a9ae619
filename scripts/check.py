"""Set up .venv, then run ruff, mypy, import-linter and pytest. Further arguments go to pytest: --quick samples."""

import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from environment import PROGRAMS, PYTHON, ROOT, prepare, run

SIDE_BY_SIDE = "-n", "auto", "--maxprocesses", "4", "--dist", "worksteal"
READING: dict[str, list[str | Path]] = {
    "ruff check": [PYTHON, "-m", "ruff", "check", "."],
    "ruff format": [PYTHON, "-m", "ruff", "format", "--check", "."],
    "mypy": [PYTHON, "-m", "mypy"],
    "import-linter": [PROGRAMS / "lint-imports"],
}


def quietly(command: list[str | Path]) -> subprocess.CompletedProcess[bytes]:
    return subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, check=False)


if __name__ == "__main__":
    prepare(dev=True)
    # Many tests start the command afresh, and some machines forbid Python to keep its bytecode.
    run(PYTHON, "-m", "compileall", "-q", "funicular")
    with ThreadPoolExecutor(1) as beside:
        readings = beside.map(quietly, READING.values())
        print("== pytest", flush=True)
        tests = run(PYTHON, "-m", "pytest", "-q", *SIDE_BY_SIDE, *sys.argv[1:])
    failed = ["pytest"] if tests else []
    for name, reading in zip(READING, readings, strict=True):
        print(f"== {name}\n{reading.stdout.decode(errors='replace')}", end="")
        if reading.returncode:
            failed.append(name)
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
