"""The commands. Each imports what it needs when it runs, so that `solve` starts quickly."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import click
from click.exceptions import Exit

import funicular
from funicular.api.solve import solve as solved
from funicular.cli.terminal import say, slow_steps, with_progress_bar
from funicular.core.model.problem import provenance_of
from funicular.core.model.style import COLOURS, PANELS, PAPERS, THEMES
from funicular.core.progress import listening
from funicular.core.saving import save
from funicular.errors import FunicularError, InputError
from funicular.files.problem.reading import read
from funicular.files.problem.starters import STARTERS, starter
from funicular.kinds.result import opened
from funicular.report.plain_text import verdict_lines, warning_lines

# Whether a file can be read or written is said by whatever opens it, in the same words as in Python.
_PATH = click.Path(path_type=Path, readable=False)

_file = click.argument("file", type=_PATH)
_loads = click.option("--loads", type=_PATH, metavar="TABLE", help="Add the point loads of a CSV or xlsx table.")
_axis = click.option("--axis", type=_PATH, metavar="FILE", help="Take the arch's axis from a DXF, CSV or xlsx file.")
_panels = click.option("--panels", help=f"Panels to show, with commas between: {', '.join(PANELS)}.")
_theme = click.option("--theme", help=f"One of {', '.join(THEMES)}.")
_colours = click.option("--colours", help=f"Own colours, as load=#555555,ink=#000000, for: {', '.join(COLOURS)}.")
_paper = click.option("--paper", help=f"Draw to true scales on {', '.join(PAPERS)}.")
_scale = click.option("--scale", help="100, or 1:100: the scale of the form diagram.")
_force_scale = click.option("--force-scale", type=float, help="The force that 1 cm stands for.")


@contextmanager
def _refusing(file: Path | str = "") -> Iterator[None]:
    try:
        with listening(slow_steps()):
            yield
    except FunicularError as error:
        say([f"error: {line}" for line in error.in_file(file).lines()], error=True)
        say(getattr(error, "__notes__", ()), error=True)
        raise Exit(2) from None


def _choices(panels: str | None, colours: str | None, **others: Any) -> dict[str, Any]:
    pairs = [pair.partition("=") for pair in colours.split(",")] if colours else []
    own = {name.strip(): colour.strip() for name, _, colour in pairs}
    return {"panels": None if panels is None else panels.split(","), "colours": own or None} | others


class _InOrderOfUse(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(self.commands)


@click.group(cls=_InOrderOfUse, context_settings={"max_content_width": 120})
@click.version_option(funicular.__version__, message="funicular %(version)s", help="Show the version.")
def app() -> None:
    """Graphic statics and form-finding: force polygons, cables, arches and thrust lines.

    Exit status: 0 done; 1 verify found a difference; 2 the input is wrong or has no solution.
    """


@app.command()
@_file
@click.option("--json", "as_json", is_flag=True, help="Print every result as JSON, in place of the report.")
@click.option("--csv", type=_PATH, metavar="OUT", help="Also write the shape and the diagrams as a table.")
@_loads
@_axis
def solve(file: Path, as_json: bool, csv: Path | None, loads: Path | None, axis: Path | None) -> None:
    """Solve a problem, in TOML or JSON, and report on it."""
    with _refusing(file):
        result = solved(read(file, loads=loads, axis=axis))
        if as_json:
            from funicular.api.verify import with_construction

            text = json.dumps(with_construction(result), indent=2, allow_nan=False)
        else:
            text = str(result)
        if csv:
            from funicular.files.csv_output import to_csv

            save(csv, to_csv(result), provenance_of(result.problem).sources)
        if as_json:
            print(text)
        else:
            say(text.split("\n"))


@app.command()
@_file
@click.option("--output", "-o", type=_PATH, help="A .svg, .png, .pdf, .dxf or .html file; by default FILE as SVG.")
@click.option("--steps", is_flag=True, help="Also write the construction, one numbered file a step.")
@_panels
@_theme
@_colours
@_paper
@_scale
@_force_scale
@_loads
@_axis
def draw(file: Path, output: Path | None, steps: bool, loads: Path | None, axis: Path | None, **style: Any) -> None:
    """Draw a problem's sheet."""
    with _refusing(file):
        result = solved(read(file, loads=loads, axis=axis))
        drawing = funicular.draw(result, **_choices(**style))
        output = output or file.with_suffix(".svg")
        # The calculation sheet has its steps inside it.
        frames = drawing.steps if steps and output.suffix.lower() != ".html" else ()
        say([str(drawing.save(output))])
        for number, frame in enumerate(frames, 1):
            say([str(frame.save(output.with_stem(f"{output.stem}-step-{number:02}")))])
        say((f"Warning: {warning}" for warning in result.warnings), error=True)


@app.command()
@_file
@click.option(
    "--method",
    metavar="NAME",
    help="Such as three-force, three-points, closing-string, eccentricity or cremona; by default the main one.",
)
@click.option("--blank", is_flag=True, help="The exercise: the task, and room to draw.")
@click.option("--output", "-o", type=_PATH, help="A .pdf file; by default NAME-handout.pdf or NAME-exercise.pdf.")
@_theme
@_paper
@_scale
@_force_scale
@_loads
@_axis
def handout(file: Path, blank: bool, output: Path | None, loads: Path | None, axis: Path | None, **more: Any) -> None:
    """Write one construction as one PDF, to true scales.

    The paper is A4 unless another is named.
    """
    with _refusing(file):
        result = solved(read(file, loads=loads, axis=axis))
        output = output or file.with_name(f"{file.stem}-{'exercise' if blank else 'handout'}.pdf")
        say([str(funicular.handout(result, output, blank=blank, **more))])
        say((f"Warning: {warning}" for warning in result.warnings), error=True)


@app.command()
@click.argument("files", type=_PATH, nargs=-1, required=True)
@_loads
@_axis
def verify(files: tuple[Path, ...], loads: Path | None, axis: Path | None) -> None:
    """Show constructed, computed and expected values side by side."""
    status = 0
    for file in files:
        try:
            with _refusing(file):
                result = solved(read(file, loads=loads, axis=axis))
                check = funicular.verify(result)
        except Exit:
            status = 2
            continue
        solution, _ = opened(result)
        say([*verdict_lines(solution), f"{file}: {result.problem.title}".rstrip(": ")])
        say(["", *str(check).split("\n"), *warning_lines(solution)])
        if len(files) > 1:
            say([""])
        if not check.ok:
            status = max(status, 1)
    raise Exit(status)


@app.command()
@click.argument("folder", type=_PATH, metavar="DIR")
@click.option("--output", "-o", type=_PATH, help="Where to write; by default DIR itself.")
@_panels
@_theme
@_colours
@_paper
def gallery(folder: Path, output: Path | None, **style: Any) -> None:
    """Draw every problem in a folder, with an index.

    It writes index.html and README.md. Each sub-folder is a heading.
    """
    from funicular.files.gallery import make_gallery

    with _refusing():
        choices = _choices(**style)
        funicular.Style(**{key: value for key, value in choices.items() if value is not None})
        index, errors = make_gallery(folder, output or folder, choices, with_progress_bar)
    if index.exists():
        say([str(index)])
    say((f"error: {error}" for error in errors), error=True)
    raise Exit(2 if errors else 0)


@app.command(epilog=f"KIND is one of {', '.join(sorted(STARTERS))}.")
@click.argument("kind")
@click.argument("file", type=_PATH, required=False)
def new(kind: str, file: Path | None) -> None:
    """Write a commented starter file, by default KIND.toml."""
    with _refusing():
        text, path = starter(kind), file or Path(f"{kind.lower()}.toml")
        if path.exists():
            raise InputError("this file exists already; give another name", file=str(path))
        say([str(save(path, text))])


@app.command()
@click.argument("file", type=_PATH, required=False)
@click.option("--port", type=click.IntRange(0, 65535), default=0, help="By default a free one.")
@click.option("--no-browser", is_flag=True, help="Print the address, and open nothing.")
def explore(file: Path | None, port: int, no_browser: bool) -> None:
    """Drag the pole, loads and supports in a browser.

    The form follows as you drag. Without a FILE, the page offers starters.
    """
    from funicular.web.serving import serve

    with _refusing(file or ""):
        serve(file, port, browser=not no_browser)


@app.command()
def schema() -> None:
    """Print the JSON Schema of problem files, for editors."""
    from funicular.files.problem.schema import schema as generated

    print(json.dumps(generated(), indent=1))
