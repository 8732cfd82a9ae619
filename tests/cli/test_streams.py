"""The real process, when its output has nowhere to go."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.problems import ROOT

MIXED = ROOT / "gallery" / "4-determinate-arches" / "both-halves.toml"


def run(*arguments, stdout, unbuffered=""):
    command = [sys.executable, "-m", "funicular", *map(str, arguments)]
    environment = os.environ | {"PYTHONUNBUFFERED": unbuffered}
    done = subprocess.run(command, stdout=stdout, stderr=subprocess.PIPE, text=True, cwd=ROOT, env=environment)
    return done.returncode, done.stderr


@pytest.mark.parametrize(("claimed", "status", "unbuffered"), [(150, 0, ""), (150, 0, "1"), (160, 1, "")])
def test_a_closed_pipe_leaves_the_verdict_alone(claimed, status, unbuffered, tmp_path):
    file = tmp_path / "arch.toml"
    file.write_text(MIXED.read_text().replace("thrust = 150", f"thrust = {claimed}"))
    reader, writer = os.pipe()
    os.close(reader)
    with os.fdopen(writer, "w") as pipe:
        assert run("verify", file, stdout=pipe, unbuffered=unbuffered) == (status, "")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("arguments", [("verify", MIXED), ("schema",), ("--help",)], ids=lambda words: words[0])
def test_a_full_disk_is_an_error_in_plain_words(arguments):
    with Path("/dev/full").open("w") as full:
        said = "error: standard output cannot be written: No space left on device\n"
        assert run(*arguments, stdout=full) == (2, said)
