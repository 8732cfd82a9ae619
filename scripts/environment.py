"""The project's own .venv, made or reused. Standard library only."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
PROGRAMS = ROOT / ".venv" / ("Scripts" if os.name == "nt" else "bin")
PYTHON = PROGRAMS / ("python.exe" if os.name == "nt" else "python")


def run(*command: str | Path) -> int:
    return subprocess.run(command, cwd=ROOT, check=False).returncode


def prepare(*, dev: bool) -> None:
    """Install the package, with the development tools if asked, unless this very set-up is there already."""
    if sys.version_info[:2] < (3, 11):  # noqa: UP036  (this runs on whatever Python the user has)
        sys.exit(f"funicular needs Python 3.11 or newer; this is {sys.version.split()[0]}")
    wanted = hashlib.sha256(os.fsencode(ROOT) + (ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = PROGRAMS.parent / "funicular-installed"
    if PYTHON.exists() and stamp.exists() and stamp.read_text() in (f"{wanted} True", f"{wanted} {dev}"):
        return
    print("Setting up .venv; this takes a minute or two the first time.", flush=True)
    if (
        not PYTHON.exists()
        or subprocess.run([PYTHON, "-m", "pip", "--version"], capture_output=True, check=False).returncode
    ):
        venv.create(PROGRAMS.parent, with_pip=True, symlinks=os.name != "nt")
    install = "-m", "pip", "install", "--quiet", "--disable-pip-version-check", "--no-compile"
    if run(PYTHON, *install, "-e", ".[dev]" if dev else "."):
        sys.exit("The installation failed; pip's message above says why.")
    # pip would compile on one core, and the libraries' own tests too, which takes longer than all the rest.
    their_tests = r"site-packages.*[\\/]tests[\\/]"
    run(PYTHON, "-m", "compileall", "-qq", "-j", "0", "-x", their_tests, PROGRAMS.parent)
    stamp.write_text(f"{wanted} {dev}")
