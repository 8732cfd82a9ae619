import gc
import os
import shutil
from collections import Counter

# The tests already run side by side; BLAS threads on top of that only fight for the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest
from click.testing import CliRunner

from funicular.cli.commands import app


def pytest_addoption(parser):
    parser.addoption("--every-case", action="store_true", help="run the slow tests, and all cases of sampled ones")


def pytest_collection_modifyitems(config, items):
    if config.getoption("--every-case"):
        return
    seen, kept, left_out = Counter(), [], []
    for item in items:
        sampled, test = item.get_closest_marker("sampled"), item.nodeid.partition("[")[0]
        is_left_out = item.get_closest_marker("slow") or (sampled and seen[test] % sampled.args[0])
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


@pytest.fixture
def command(tmp_path, monkeypatch):
    """Runs the command line in an empty folder."""
    monkeypatch.chdir(tmp_path)
    return lambda *arguments: CliRunner().invoke(app, [str(each) for each in arguments], catch_exceptions=False)
