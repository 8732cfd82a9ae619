"""A gallery's constructions, packed for the player in its index.

A page that was opened from disk may load a script, but may not fetch a file. So the steps of each entry are a script.
"""

import json
from collections.abc import Sequence
from importlib.resources import files
from pathlib import Path

from funicular.api.draw import Drawing


def steps_file(drawing: Path) -> Path:
    return drawing.with_suffix(".steps.js")


def steps_script(steps: Sequence[Drawing]) -> str:
    """Frames share most lines of their SVG, so each line is kept once, and a frame is a list of their numbers."""
    numbers: dict[str, int] = {}
    frames = [[numbers.setdefault(line, len(numbers)) for line in step.svg().split("\n")] for step in steps]
    packed = {"captions": [step.caption for step in steps], "frames": frames, "lines": list(numbers)}
    return f"stepsArrived({json.dumps(packed, separators=(',', ':'))});\n"


def player() -> str:
    """The dialog, with its style and script, to stand at the end of the index."""
    return files("funicular.files").joinpath("gallery_player.html").read_text("utf-8").strip()
