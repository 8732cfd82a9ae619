"""The commands. Each imports what it needs when it runs, so that `solve` starts quickly."""

import json
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any

import typer

import funicular
from funicular.api.result import opened
from funicular.api.solve import solve as solved
from funicular.cli.terminal import say, slow_steps
from funicular.errors import FunicularError, InputError
from funicular.files.problem.reading import read
from funicular.files.problem.starters import STARTERS, starter
from funicular.model.problems import provenance_of
from funicular.model.style import COLOURS, PANELS, PAPERS, THEMES
from funicular.progress import listening
from funicular.report.plain_text import failure_lines, table_lines, warning_lines
from funicular.saving import save

app = typer.Typer(add_completion=False, no_args_is_help=True, pretty_exceptions_enable=False, rich_markup_mode=None)

File = Annotated[Path, typer.Argument(help="A problem file, TOML or JSON.", show_default=False)]
Loads = Annotated[Path | None, typer.Option(help="Add the point loads of a CSV or xlsx table.", metavar="TABLE")]
Axis = Annotated[Path | None, typer.Option(help="Take the arch's axis from a DXF, CSV or xlsx file.", metavar="FILE")]
Panels = Annotated[str | None, typer.Option(help=f"Panels to show, with commas between: {', '.join(PANELS)}.")]
Theme = Annotated[str | None, typer.Option(help=f"One of {', '.join(THEMES)}.")]
Colours = Annotated[
    str | None, typer.Option(help=f"Own colours, as load=#555555,ink=#000000, for: {', '.join(COLOURS)}.")
]
Paper = Annotated[str | None, typer.Option(help=f"Draw to true scales on {', '.join(PAPERS)}.")]
Scale = Annotated[str | None, typer.Option(help="100, or 1:100: the scale of the form diagram.")]
ForceScale = Annotated[float | None, typer.Option(help="The force that 1 cm stands for.")]


@contextmanager
def _refusing(file: Path | str = "") -> Iterator[None]:
    try:
        with listening(slow_steps()):
            yield
    except FunicularError as error:
        say([f"error: {line}" for line in error.in_file(file).lines()], error=True)
        raise typer.Exit(2) from None


def _choices(panels: str | None, theme: str | None, colours: str | None, paper: str | None) -> dict[str, Any]:
    pairs = [pair.partition("=") for pair in colours.split(",")] if colours else []
    own = {name.strip(): colour.strip() for name, _, colour in pairs}
    return {
        "panels": None if panels is None else panels.split(","),
        "theme": theme,
        "colours": own or None,
        "paper": paper,
    }


def _version(asked: bool) -> None:
    if asked:
        say([f"funicular {funicular.__version__}"])
        raise typer.Exit


@app.callback()
def _main(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Graphic statics and form-finding: force polygons, cables, arches and thrust lines.

    Exit status: 0 done; 1 verify found a difference; 2 the input is wrong or has no solution.
    """


@app.command()
def solve(
    file: File,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print every result as JSON, in place of the report.")
    ] = False,
    csv: Annotated[
        Path | None, typer.Option(help="Also write the shape and the diagrams as a table.", metavar="OUT")
    ] = None,
    loads: Loads = None,
    axis: Axis = None,
) -> None:
    """Solve a problem and report on it."""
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
def draw(
    file: File,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A .svg, .png, .pdf, .dxf or .html file; by default an SVG beside FILE."),
    ] = None,
    steps: Annotated[
        bool, typer.Option("--steps", help="Also write the construction, one numbered file a step.")
    ] = False,
    panels: Panels = None,
    theme: Theme = None,
    colours: Colours = None,
    paper: Paper = None,
    scale: Scale = None,
    force_scale: ForceScale = None,
    loads: Loads = None,
    axis: Axis = None,
) -> None:
    """Draw a problem's sheet."""
    with _refusing(file):
        result = solved(read(file, loads=loads, axis=axis))
        drawing = funicular.draw(
            result, scale=scale, force_scale=force_scale, **_choices(panels, theme, colours, paper)
        )
        output = output or file.with_suffix(".svg")
        # The calculation sheet has its steps inside it.
        frames = drawing.steps if steps and output.suffix.lower() != ".html" else ()
        say([str(drawing.save(output))])
        for number, frame in enumerate(frames, 1):
            say([str(frame.save(output.with_stem(f"{output.stem}-step-{number:02}")))])
        say((f"Warning: {warning}" for warning in result.warnings), error=True)


@app.command()
def handout(
    file: File,
    method: Annotated[
        str | None,
        typer.Option(
            help="Such as three-force, three-points, closing-string, eccentricity or cremona; by default the main one.",
            metavar="NAME",
        ),
    ] = None,
    blank: Annotated[bool, typer.Option("--blank", help="The exercise: the task, and room to draw.")] = False,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", help="A .pdf file; by default NAME-handout.pdf or NAME-exercise.pdf by FILE."),
    ] = None,
    theme: Theme = None,
    paper: Paper = None,
    scale: Scale = None,
    force_scale: ForceScale = None,
    loads: Loads = None,
    axis: Axis = None,
) -> None:
    """Write one construction as one PDF, to true scales; on A4 by default."""
    with _refusing(file):
        result = solved(read(file, loads=loads, axis=axis))
        output = output or file.with_name(f"{file.stem}-{'exercise' if blank else 'handout'}.pdf")
        written = funicular.handout(
            result, output, method=method, blank=blank, theme=theme, paper=paper, scale=scale, force_scale=force_scale
        )
        say([str(written)])
        say((f"Warning: {warning}" for warning in result.warnings), error=True)


@app.command()
def verify(
    files: Annotated[list[Path], typer.Argument(help="Problem files.", show_default=False)],
    loads: Loads = None,
    axis: Axis = None,
) -> None:
    """Show constructed, computed and expected values side by side."""
    from funicular.report.checking.verification_words import verification_notes, verification_table

    status = 0
    for file in files:
        try:
            with _refusing(file):
                result = solved(read(file, loads=loads, axis=axis))
                check = funicular.verify(result)
        except typer.Exit:
            status = 2
            continue
        solution, _ = opened(result)
        say([*failure_lines(solution), f"{file}: {result.problem.title}".rstrip(": ")])
        say(table_lines(verification_table(check)._replace(title="")))
        say(["", *verification_notes(check), *warning_lines(solution)])
        if len(files) > 1:
            say([""])
        if not check.ok:
            status = max(status, 1)
    raise typer.Exit(status)


@app.command()
def gallery(
    folder: Annotated[
        Path, typer.Argument(help="A folder of problem files; each sub-folder is a theme.", metavar="DIR")
    ],
    output: Annotated[
        Path | None, typer.Option("--output", "-o", help="Where to write; by default DIR itself.")
    ] = None,
    panels: Panels = None,
    theme: Theme = None,
    colours: Colours = None,
    paper: Paper = None,
) -> None:
    """Draw every problem in a folder, with an index.html and a README.md."""
    from functools import partial

    from rich.console import Console
    from rich.progress import track

    from funicular.files.gallery import make_gallery

    with _refusing():
        choices = _choices(panels, theme, colours, paper)
        funicular.Style(**{key: value for key, value in choices.items() if value is not None})
        progress = partial(track, description="Drawing", console=Console(stderr=True))
        index, errors = make_gallery(folder, output or folder, choices, progress)
    if index.exists():
        say([str(index)])
    say((f"error: {error}" for error in errors), error=True)
    raise typer.Exit(2 if errors else 0)


@app.command()
def new(
    kind: Annotated[str, typer.Argument(help=f"One of {', '.join(sorted(STARTERS))}.", show_default=False)],
    file: Annotated[Path | None, typer.Argument(help="By default KIND.toml.", show_default=False)] = None,
) -> None:
    """Write a commented starter file."""
    with _refusing():
        text, path = starter(kind), file or Path(f"{kind.lower()}.toml")
        if path.exists():
            raise InputError("this file exists already; give another name", file=str(path))
        say([str(save(path, text))])


@app.command()
def explore(
    file: Annotated[Path | None, typer.Argument(help="A problem file; without one, the page offers starters.")] = None,
    port: Annotated[int, typer.Option(min=0, max=65535, help="By default a free one.", show_default=False)] = 0,
    no_browser: Annotated[bool, typer.Option("--no-browser", help="Print the address, and open nothing.")] = False,
) -> None:
    """Drag the pole, loads and supports in a browser, and watch the form follow."""
    from funicular.web.serving import serve

    with _refusing(file or ""):
        serve(file, port, browser=not no_browser)


@app.command()
def schema() -> None:
    """Print the JSON Schema of problem files, for completion in editors."""
    from funicular.files.problem.schema import schema as generated

    print(json.dumps(generated(), indent=1))
