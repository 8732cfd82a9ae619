"""Set up .venv, then run ruff, mypy, import-linter and pytest. Further arguments go to pytest."""

import sys
from pathlib import Path

from environment import PROGRAMS, PYTHON, prepare, run

if __name__ == "__main__":
    prepare(dev=True)
    checks: dict[str, list[str | Path]] = {
        "ruff check": [PYTHON, "-m", "ruff", "check", "."],
        "ruff format": [PYTHON, "-m", "ruff", "format", "--check", "."],
        "mypy": [PYTHON, "-m", "mypy"],
        "import-linter": [PROGRAMS / "lint-imports"],
        "pytest": [PYTHON, "-m", "pytest", "-q", "-n", "auto", "--maxprocesses", "4", *sys.argv[1:]],
    }
    failed = []
    for name, command in checks.items():
        print(f"== {name}", flush=True)
        if run(*command):
            failed.append(name)
    sys.exit(f"Failed: {', '.join(failed)}" if failed else 0)
