"""Whole problems through the command line. The expected values come from integrating the rod and string equations."""

import json
from functools import reduce
from operator import getitem
from pathlib import Path

import pytest

from funicular.report.checking.verification import look_up

CASES = Path(__file__).parent / "cases"
EXPECTED = json.loads((CASES / "expected.json").read_text())


@pytest.mark.parametrize("name", EXPECTED)
def test_case(name, command):
    results = json.loads(command("solve", CASES / f"{name}.toml", "--json").stdout)
    for key, (value, tolerance) in EXPECTED[name].items():
        if key.endswith("stands") or isinstance(value, bool):
            assert reduce(getitem, key.split("."), results) is bool(value), key
            continue
        assert look_up(results, key) == pytest.approx(value, abs=tolerance), key
    first_line = (CASES / f"{name}.toml").read_text().splitlines()[0]
    if first_line.startswith("# warns: "):
        assert first_line.removeprefix("# warns: ").lower() in " ".join(results["warnings"]).lower()
    assert results["graphical"]["difference"] < 1e-9


@pytest.mark.parametrize("path", sorted((CASES / "refused").glob("*.toml")), ids=lambda path: path.stem)
def test_refusal_names_the_file_and_the_cause(path, command):
    run = command("solve", path, "--json")
    assert (run.exit_code, run.stdout) == (2, "")
    assert path.name in run.stderr
    assert path.read_text().splitlines()[0].removeprefix("# names: ") in run.stderr.replace(str(path), "")
