import gc
import os
import shutil
from collections import Counter
from datetime import date

# The tests already run side by side; BLAS threads on top of that only fight for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner

from funicular.cli.commands import app
from funicular.core.numerics import damped_squares
from funicular.statics.elastic.framework import rows
from funicular.statics.elastic.stability import eigenproblem, rod_equations
from funicular.statics.limit import programme


def pytest_addoption(parser):
    parser.addoption("--quick", action="store_true", help="leave out the slow tests, and most cases of sampled ones")


def pytest_collection_modifyitems(config, items):
    if not config.getoption("--quick"):
        return
    seen, kept, left_out = Counter(), [], []
    # The sample moves on each day, so that no case is always left out.
    today = date.today().toordinal()
    for item in items:
        sampled, test = item.get_closest_marker("sampled"), item.nodeid.partition("[")[0]
        is_left_out = item.get_closest_marker("slow") or (sampled and (seen[test] + today) % sampled.args[0])
        (left_out if is_left_out else kept).append(item)
        seen[test] += 1
    items[:] = kept
    config.hook.pytest_deselected(items=left_out)


def pytest_collection_finish():
    # Or each full collection of garbage walks all the libraries and tests again.
    gc.freeze()


@pytest.fixture(scope="session")
def browser():
    names = [os.environ.get("FUNICULAR_CHROMIUM", ""), "chromium", "chromium-browser", "google-chrome", "chrome"]
    path = next(filter(None, map(shutil.which, names)), None)
    if path is None:
        reason = "no Chromium is on PATH; install one, or set FUNICULAR_CHROMIUM to its program"
        (pytest.fail if os.environ.get("FUNICULAR_REQUIRE_BROWSER") else pytest.skip)(reason)
    from playwright.sync_api import sync_playwright

    with sync_playwright() as playwright:
        quiet = ["--disable-background-networking", "--disable-component-update", "--disable-quic"]
        yield playwright.chromium.launch(executable_path=path, args=quiet)


@pytest.fixture(params=["dense", "sparse"])
def algebra(request, monkeypatch):
    """Runs a test twice: as it is, and with the algebra of a large structure."""
    if request.param == "sparse":
        for engine in (rows, programme, rod_equations, eigenproblem, damped_squares):
            monkeypatch.setattr(engine, "_MOST_DENSE", 0)


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(app, [str(each) for each in arguments], catch_exceptions=False)
