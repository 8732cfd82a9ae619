import json
import re
import subprocess
import sys
from contextlib import ExitStack, contextmanager

import pytest

from funicular.files.problem.reading import Reader
from funicular.files.problem.starters import starter
from funicular.files.problem.syntax import parsed
from funicular.files.problem.writing import to_document

DESK = {"width": 1500, "height": 950}


@contextmanager
def served(*arguments, **options):
    """Starts `funicular explore` and gives its address."""
    command = [sys.executable, "-m", "funicular", "explore", *map(str, arguments), "--no-browser"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, **options) as server:
        try:
            yield re.search(r"http\S+", server.stdout.readline())[0]
        finally:
            server.terminate()


@pytest.fixture
def serve():
    """A server of the test's own, for a file."""
    with ExitStack() as stack:
        yield lambda file: stack.enter_context(served(file))


@pytest.fixture(scope="session")
def server_log(tmp_path_factory):
    return tmp_path_factory.mktemp("server") / "errors.txt"


@pytest.fixture(scope="session")
def address(server_log):
    """A server without a file keeps no state, so one serves every test."""
    with server_log.open("w") as log, served(stderr=log) as shared:
        yield shared


@pytest.fixture(scope="session")
def tab(browser):
    context = browser.new_context(viewport=DESK, has_touch=True)
    context.set_default_timeout(20_000)
    yield context.new_page()
    context.close()


@pytest.fixture
def explore(tab, address):
    """Loads the page afresh in the one tab, with a problem or a starter as the edits that survive a reload."""
    from tests.web.explorer import Explorer

    errors, origins = [], [address]

    def failed(error):
        errors.append(error)

    def requested(request):
        if not request.url.removeprefix("blob:").startswith(tuple(origins)):
            errors.append(request.url)

    def opened(problem="form", *, at=address, viewport=DESK):
        origins.append(at)
        if isinstance(problem, str):
            problem = Reader(None).problem(parsed(starter(problem)))
        document = to_document(problem)
        if tab.viewport_size != viewport:
            tab.set_viewport_size(viewport)
        if tab.url != address:
            tab.goto(address + "icon.svg")
        kept = json.dumps({"problem": document, "loaded": document, "past": [], "future": []})
        tab.evaluate("kept => sessionStorage.setItem('funicular starter', kept)", kept)
        tab.goto(at)
        it = Explorer(tab)
        it.settle()
        return it

    tab.on("pageerror", failed)
    tab.on("request", requested)
    yield opened
    tab.unroute_all()
    tab.mouse.up()
    tab.remove_listener("pageerror", failed)
    tab.remove_listener("request", requested)
    assert errors == []
