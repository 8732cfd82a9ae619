"""The public face of drawing: one object that saves itself in every format."""

import dataclasses
import os
from collections.abc import Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from funicular.api.verify import verify
from funicular.core.model.problem import provenance_of
from funicular.core.model.style import Style
from funicular.core.saving import save
from funicular.errors import InputError
from funicular.kinds.result import Result, opened
from funicular.sheet.composing import Sheet
from funicular.sheet.formats.dxf import to_dxf
from funicular.sheet.formats.html_sheet import to_html
from funicular.sheet.formats.matplotlib_output import plot, plot_form, to_image, to_pdf
from funicular.sheet.formats.svg import to_svg
from funicular.sheet.handout_pages import handout_pages
from funicular.sheet.scene import Scene
from funicular.sheet.step_frames import frames
from funicular.sheet.text_blocks import banner

if TYPE_CHECKING:
    from matplotlib.axes import Axes

FORMATS = ("svg", "png", "pdf", "dxf", "html")


class Drawing:
    """A sheet, or one of its `steps`. Made by `draw`; a notebook shows it as a picture.

    `save` writes SVG, PNG, PDF, DXF or HTML, `svg` gives the text, and `plot` draws into matplotlib. In DXF and
    matplotlib the form diagram lies at its true coordinates: x right and y up, in the problem's unit of length.

    >>> import funicular as fn
    >>> from matplotlib.figure import Figure
    >>> result = fn.solve(fn.Cable(span=20, sag=4, loads=[fn.PointLoad(at=10, down=8)]))
    >>> ax = Figure().add_subplot(xlabel="x (m)", xlim=(-5, 25))
    >>> fn.draw(result, panels=["form"]).plot(ax=ax)
    >>> print(ax.get_xlabel(), *ax.get_xlim())
    x (m) -5.0 25.0
    """

    def __init__(self, result: Result, sheet: Sheet, scene: Scene, caption: str = "") -> None:
        self._result, self._sheet, self._scene, self.caption = result, sheet, scene, caption

    @cached_property
    def steps(self) -> tuple["Drawing", ...]:
        """The construction frame by frame, each with its `caption`."""
        if self.caption:
            return ()
        return tuple(Drawing(self._result, self._sheet, scene, caption) for caption, scene in frames(self._sheet))

    def svg(self) -> str:
        """The text of an SVG file."""
        return to_svg(self._scene)

    def plot(self, axes: "Axes | None" = None, *, ax: "Axes | None" = None) -> None:
        """Draw into a matplotlib Axes, given as `ax` or `axes`, in the coordinates of the form diagram.

        With `panels=["form"]` the form diagram alone is added, and the Axes keeps its labels, ticks and any limits
        that were set. Any other sheet, or a step, takes over the whole Axes.
        """
        target = ax if axes is None else axes
        if target is None or (axes is not None and ax is not None):
            raise InputError("give one matplotlib Axes to draw into, as in drawing.plot(ax=ax)", "ax")
        form = None if self.caption else self._sheet.form_alone()
        if form is None:
            plot(self._scene, target)
        else:
            plot_form(form, self._scene.palette, banner(self._sheet.solution.verdict), target)

    def _content(self, kind: str) -> str | bytes:
        if kind == "html":
            steps = [] if self.caption else frames(self._sheet)
            return to_html(self._sheet, self._scene, steps, verify(self._result))
        if kind == "dxf":
            return to_dxf(self._scene, self._sheet.figure.curves)
        return self.svg() if kind == "svg" else to_image(self._scene, "png" if kind == "png" else "pdf")

    def save(self, path: str | os.PathLike[str]) -> Path:
        """Write the format that the name ends in: .svg, .png, .pdf, .dxf or .html."""
        kind = Path(path).suffix.lower().lstrip(".")
        if kind not in FORMATS:
            raise InputError(f"the name must end in one of .{', .'.join(FORMATS)}", file=str(path))
        return save(path, self._content(kind), provenance_of(self._result.problem).sources)

    def _repr_svg_(self) -> str:
        return self.svg()


def draw(
    result: Result,
    *,
    panels: Sequence[str] | None = None,
    theme: str | None = None,
    colours: Mapping[str, str] | None = None,
    paper: str | None = None,
    scale: float | str | None = None,
    force_scale: float | None = None,
) -> Drawing:
    """The sheet of a result. The choices override those of the problem's `drawing`.

    panels: any of "form", "force", "three_force", "limits", "M", "N", "V", "e", "deflection", "influence", "results"
        and "legend". By default, those that apply. Diagrams are positive upwards.
    theme: "colour", "print" (black and white) or "dark".
    colours: your own, such as {"load": "#555555"}.
    paper: "A4" to "A0", "letter" or "tabloid". The largest round scales that fit are chosen.
    scale: of the form diagram on paper, as 100 or "1:100".
    force_scale: the force that 1 cm of paper stands for, in the problem's unit of force (kN by default).

    >>> import funicular as fn
    >>> result = fn.solve(fn.Form(span=12, thrust=50, loads=[fn.PointLoad(at=4, down=60)]))
    >>> sheet = fn.draw(result, paper="A4", scale=100, force_scale=10)
    >>> "Force diagram, 1 cm = 10 kN" in sheet.svg()
    True
    """
    solution, kind = opened(result, "draw")
    style = result.problem.drawing or Style()
    choices = {
        "panels": panels,
        "theme": theme,
        "colours": colours,
        "paper": paper,
        "scale": scale,
        "force_scale": force_scale,
    }
    if colours and style.colours:
        choices["colours"] = {**style.colours, **colours}
    given = {key: value for key, value in choices.items() if value is not None}
    sheet = kind.sheet(solution, dataclasses.replace(style, **given) if given else style)  # type: ignore[arg-type]
    return Drawing(result, sheet, sheet.compose())


def handout(
    result: Result,
    path: str | os.PathLike[str],
    *,
    method: str | None = None,
    blank: bool = False,
    theme: str | None = None,
    paper: str | None = None,
    scale: float | str | None = None,
    force_scale: float | None = None,
) -> Path:
    """Write one construction as one PDF: the task, and then a page for each step, all at the same true scales.

    method: such as "three-force", "closing-string" or "cremona"; by default the problem's main one.
    blank: only the task, as an exercise, with room for the force diagram.
    The other choices are those of `draw`; the paper is A4 unless they or the problem's `drawing` name another.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=[fn.PointLoad(at=5, down=40)])
    >>> from tempfile import TemporaryDirectory
    >>> with TemporaryDirectory() as folder:
    ...     fn.handout(fn.solve(arch), f"{folder}/exercise.pdf", method="three-force", blank=True).name
    'exercise.pdf'
    """
    solution, kind = opened(result, "handout")
    if Path(path).suffix.lower() != ".pdf":
        raise InputError("a handout is a PDF, so the name must end in .pdf", file=str(path))
    style = result.problem.drawing or Style()
    choices = {"theme": theme, "paper": paper or style.paper or "A4", "scale": scale, "force_scale": force_scale}
    given = {key: value for key, value in choices.items() if value is not None}
    sheet = kind.sheet(solution, dataclasses.replace(style, **given))  # type: ignore[arg-type]
    return save(path, to_pdf(handout_pages(sheet, method, blank=blank)), provenance_of(result.problem).sources)


def content_of(drawing: Drawing, ending: str) -> str | bytes:
    """What `save` would write to a file with this ending."""
    return drawing._content(ending)  # noqa: SLF001
