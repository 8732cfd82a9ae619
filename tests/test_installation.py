"""The package as users get it, away from the checkout."""

import os
import re
import subprocess
import sys
import urllib.request

import pytest

from tests.problems import ROOT

PIP = [sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check"]
ALONE = ["--no-deps", "--no-build-isolation"]


@pytest.mark.parametrize("source", ["wheel", "git"])
@pytest.mark.sampled(2)
def test_the_main_job_and_the_page_run_when_installed(source, tmp_path):
    if source == "wheel":
        subprocess.run([*PIP, "wheel", *ALONE, "-w", tmp_path, ROOT], check=True)
        [package] = tmp_path.glob("*.whl")
    elif (ROOT / ".git").exists():
        package = f"git+{ROOT.as_uri()}"
    else:
        pytest.skip("this copy is not a git repository")
    subprocess.run([*PIP, "install", *ALONE, "--target", tmp_path / "site", package], check=True)
    away = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(tmp_path / "site")}, "text": True}
    funicular = [sys.executable, "-m", "funicular"]
    assert str(tmp_path) in subprocess.check_output(
        [sys.executable, "-c", "import funicular as f; print(f.__file__)"], **away
    )
    assert (tmp_path / "site" / "funicular" / "py.typed").exists()
    subprocess.check_output([*funicular, "new", "arch"], **away)
    assert "150 kN" in subprocess.check_output([*funicular, "solve", "arch.toml"], **away)
    assert subprocess.check_output([*funicular, "draw", "arch.toml"], **away) == "arch.svg\n"
    with subprocess.Popen([*funicular, "explore", "--no-browser"], stdout=subprocess.PIPE, **away) as server:
        try:
            address = re.search(r"http\S+", server.stdout.readline())[0]
            direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
            for route, word in (("", b"main.js"), ("main.js", b"import"), ("source", b"Moment-free arch")):
                with direct.open(address + route) as reply:
                    assert word in reply.read()
        finally:
            server.terminate()


def test_a_plain_solve_imports_nothing_heavy():
    problem = ROOT / "gallery" / "4-determinate-arches" / "both-halves.toml"
    command = [sys.executable, "-X", "importtime", "-m", "funicular", "solve", problem, "--json"]
    imported = set(re.findall(r"\| +(\w+)", subprocess.run(command, capture_output=True, text=True, check=True).stderr))
    assert "numpy" in imported
    heavy = {"scipy", "matplotlib", "ezdxf", "pint", "openpyxl", "shapely", "highspy", "starlette", "svgwrite"}
    assert not imported & heavy
