"""Whole problems through the command line. The expected values are closed forms, or come from other solvers."""

import json
import re
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

from funicular.report.verification import look_up

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_case(name, command, algebra):
    """A case's opening comments may ask for more: a word that it `warns` of or `says` at the head of its report, and
    that it `draws`. With `or names`, a refusal that holds the word is right too.
    """
    path = CASES / f"{name}.toml"
    asked = dict(re.findall(r"^# (warns|says|or names|draws):? ?(.*)", path.read_text(), re.M))
    run = command("solve", path, "--json")
    if "or names" in asked and run.exit_code == 2:
        assert asked["or names"].lower() in run.stderr.replace(str(path), "").lower()
        return
    results = json.loads(run.stdout)
    for key, (value, tolerance) in EXPECTED[name].items():
        if key.endswith(("stands", "fails")) or isinstance(value, bool):
            assert reduce(getitem, key.split("."), results) is bool(value), key
            continue
        assert look_up(results, key) == pytest.approx(value, abs=tolerance), key
    if "warns" in asked:
        assert asked["warns"].lower() in " ".join(results["warnings"]).lower()
    if "says" in asked:
        assert asked["says"].lower() in " ".join(command("solve", path).stdout.splitlines()[:16]).lower()
    if "draws" in asked:
        assert command("draw", path, "-o", "sheet.svg").exit_code == command("verify", path).exit_code == 0
    assert results["graphical"]["difference"] < 1e-9


@pytest.mark.parametrize("path", sorted((CASES / "refused").glob("*.toml")), ids=lambda path: path.stem)
def test_refusal_names_the_file_and_the_cause(path, command, algebra):
    run = command("solve", path, "--json")
    assert (run.exit_code, run.stdout) == (2, "")
    assert path.name in run.stderr
    assert path.read_text().splitlines()[0].removeprefix("# names: ") in run.stderr.replace(str(path), "")
