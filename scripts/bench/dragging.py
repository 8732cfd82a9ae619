"""The time from a pointer move to the new drawing, in a real browser."""

import re
import shutil
import statistics
import subprocess
import sys
from pathlib import Path

# From the pointer event's own time stamp until the frame that shows the new drawing begins.
_WATCH = """() => {
  window.delays = [];
  let moved, done;
  addEventListener("pointermove", (event) => {
    moved = event.timeStamp;
    window.drawn = new Promise((resolve) => { done = resolve });
  }, true);
  new MutationObserver(() => requestAnimationFrame(() => done(delays.push(performance.now() - moved))))
    .observe(document.getElementById("drawing"), { childList: true, subtree: true });
}"""


def drag_delay(problem: Path, handle: str, root: Path) -> float:
    """The median in seconds over one drag of a handle: 100 moves, each as soon as the last is drawn.

    The package under `root` serves the page.
    """
    from playwright.sync_api import sync_playwright

    command = [sys.executable, "-m", "funicular", "explore", str(problem), "--no-browser"]
    with (
        subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=root) as server,
        sync_playwright() as playwright,
    ):
        try:
            assert server.stdout is not None
            [address] = re.findall(r"http\S+", server.stdout.readline())
            browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
            page = browser.new_page(viewport={"width": 1440, "height": 900})
            page.goto(address)
            box = page.get_by_label(re.compile(handle)).first.bounding_box()
            assert box is not None
            x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
            page.mouse.move(x, y)
            page.mouse.down()
            page.evaluate(_WATCH)
            for step in range(1, 101):
                page.mouse.move(x - step, y)
                page.evaluate("window.drawn")
            return float(statistics.median(page.evaluate("delays"))) / 1000
        finally:
            server.terminate()
