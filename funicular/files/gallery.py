"""Every problem in a folder, drawn in parallel, with an index page and a README."""

import json
import os
import re
from collections.abc import Callable, Iterator, Sequence
from html import escape
from importlib.resources import files
from itertools import groupby
from pathlib import Path
from typing import Any, NamedTuple
from urllib.parse import quote

from funicular.api.draw import Drawing, draw
from funicular.api.solve import solve
from funicular.core.model.problem import provenance_of
from funicular.core.saving import save
from funicular.errors import FunicularError, InputError
from funicular.files.problem.reading import read
from funicular.kinds.result import opened
from funicular.report.wording import Wording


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


_MARK = "<!-- Written by `funicular gallery`; edits here are lost when it runs again. -->"
_STYLE = """
body { font: 15px/1.45 Helvetica, Arial, "Liberation Sans", sans-serif; color: #20242b; background: #f6f6f4;
       max-width: 84rem; margin: 2.5rem auto; padding: 0 1.5rem; overflow-wrap: anywhere }
h2 { margin-top: 2.6rem; font-size: 1.25rem }
section { display: grid; gap: 1.4rem; grid-template-columns: repeat(auto-fill, minmax(20rem, 1fr)) }
figure { margin: 0; background: #fff; border: 1px solid #dcdee1; border-radius: 6px; overflow: hidden }
img { display: block; width: 100%; aspect-ratio: 4 / 3; object-fit: contain; object-position: top }
figcaption { padding: .8rem 1rem 1rem; border-top: 1px solid #eceef0; color: #50565f }
b { display: block; color: #20242b }
a { color: #1760b8 }
"""


class Entry(NamedTuple):
    source: Path
    drawing: Path
    title: str = ""
    description: str = ""
    error: str = ""


def _in_order(name: str) -> str:
    """Padded so that 10 sorts after 9."""
    return re.sub(r"^\d+", lambda digits: digits[0].zfill(12), name)


def problem_files(folder: Path) -> list[Path]:
    if not folder.is_dir():
        raise InputError("this is not a folder; give one that holds problem files", file=str(folder))
    found = [
        path
        for path in folder.rglob("*")
        if path.suffix.lower() in (".toml", ".json")
        and not path.name.endswith((".schema.json", "pyproject.toml"))
        and not any(part.startswith(".") for part in path.relative_to(folder).parts)
    ]
    if not found:
        raise InputError(
            "there is no .toml or .json problem file here; `funicular new arch` makes one", file=str(folder)
        )
    return sorted(found, key=lambda path: ([_in_order(part) for part in path.parent.parts], _in_order(path.name)))


def _drawn(source: Path, drawing: Path, choices: dict[str, Any]) -> Entry:
    try:
        result = solve(read(source))
        sheet = draw(result, **choices)
        drawing.parent.mkdir(parents=True, exist_ok=True)
        sheet.save(drawing)
        save(steps_file(drawing), steps_script(sheet.steps), provenance_of(result.problem).sources)
    except FunicularError as error:
        return Entry(source, drawing, error=str(error.in_file(source)))
    except Exception as error:  # Whatever befalls one problem, the others are still drawn.
        return Entry(source, drawing, error=f"{source}: could not be drawn: {error!r}")
    solution, kind = opened(result)
    headline = kind.report(solution, Wording(result.problem.units)).headline()
    description = " ".join(
        [*solution.verdict.failures, *solution.verdict.doubts, result.problem.description or headline]
    )
    return Entry(source, drawing, result.problem.title or source.stem, description)


def _draw_all(jobs: Sequence[tuple[Path, Path]], choices: dict[str, Any]) -> Iterator[Entry]:
    from concurrent.futures import ProcessPoolExecutor
    from multiprocessing import get_context
    from signal import SIG_IGN, SIGINT, signal

    # Workers leave Ctrl-C to this process, so that each finishes the file it is writing.
    pool = ProcessPoolExecutor(min(len(jobs), os.cpu_count() or 1, 16), get_context("spawn"), signal, (SIGINT, SIG_IGN))
    try:
        yield from (future.result() for future in [pool.submit(_drawn, *job, choices) for job in jobs])
    finally:
        pool.shutdown(cancel_futures=True)


def _link(path: Path, out: Path) -> str:
    try:
        return quote(Path(os.path.relpath(path, out)).as_posix())
    except ValueError:
        return path.absolute().as_uri()


def _groups(entries: Sequence[Entry], out: Path) -> Iterator[tuple[str, list[Entry]]]:
    """A sub-folder is a theme; a number before its name only orders it."""
    for folder, members in groupby(entries, lambda entry: entry.drawing.parent.relative_to(out)):
        names = [re.sub(r"^\d+[-_ ]", "", part).replace("-", " ").replace("_", " ") for part in folder.parts]
        yield " / ".join(name[:1].upper() + name[1:] for name in names), list(members)


def index_page(entries: Sequence[Entry], out: Path) -> str:
    parts = [
        f'<!doctype html>\n{_MARK}\n<html lang="en"><head><meta charset="utf-8"><title>Gallery</title>',
        f'<meta name="viewport" content="width=device-width, initial-scale=1"><style>{_STYLE}</style></head>',
        "<body><h1>Gallery</h1>",
    ]
    for name, members in _groups(entries, out):
        heading = f"<h2>{escape(name)}</h2>" if name else ""
        parts += [heading, "<section>"]
        for entry in members:
            drawing, title = _link(entry.drawing, out), escape(entry.title)
            parts.append(
                f'<figure><a href="{drawing}"><img src="{drawing}" alt="{title}" loading="lazy"></a>'
                f"<figcaption><b>{title}</b>{escape(entry.description)} "
                f'<a href="{_link(entry.source, out)}">Problem file</a>'
                f'<button data-steps="{_link(steps_file(entry.drawing), out)}">Step by step</button>'
                "</figcaption></figure>"
            )
        parts.append("</section>")
    return "\n".join([*parts, player(), "</body></html>\n"])


def _markdown(text: str) -> str:
    return re.sub(r"[\\`*_\[\]|$~#!]", r"\\\g<0>", escape(text, quote=False))


def readme(entries: Sequence[Entry], out: Path) -> str:
    parts = [_MARK, "# Gallery"]
    for name, members in _groups(entries, out):
        if name:
            parts += ["", f"## {_markdown(name)}"]
        parts += ["", "| Drawing | Problem |", "|---|---|"]
        for entry in members:
            drawing = _link(entry.drawing, out)
            parts.append(
                f'| <a href="{drawing}"><img src="{drawing}" width="340" alt="The sheet"></a> | '
                f"**[{_markdown(entry.title)}]({_link(entry.source, out)})**<br>{_markdown(entry.description)} |"
            )
    return "\n".join(parts) + "\n"


def make_gallery(folder: Path, out: Path, choices: dict[str, Any], track: Callable[..., Any]) -> tuple[Path, list[str]]:
    """The index page, and what went wrong. `track(entries, total=n)` shows progress."""
    sources = problem_files(folder)
    stems = [str(source.with_suffix("")).lower() for source in sources]
    twins = {stem for stem, same in groupby(sorted(stems)) if len(list(same)) > 1}
    jobs = [
        (source, out / source.relative_to(folder).with_name(f"{source.name if stem in twins else source.stem}.svg"))
        for source, stem in zip(sources, stems, strict=True)
    ]
    entries: list[Entry] = list(track(_draw_all(jobs, choices), total=len(jobs)))
    errors, good = [entry.error for entry in entries if entry.error], [entry for entry in entries if not entry.error]
    for name, content in (("index.html", index_page(good, out)), ("README.md", readme(good, out))):
        if (out / name).is_file() and _MARK.encode() not in (out / name).read_bytes()[:200]:
            errors.append(
                f"{out / name}: this file is not the gallery's own, so it was left alone; choose a folder with -o"
            )
        elif out.is_dir():
            save(out / name, content)
    return out / "index.html", errors
