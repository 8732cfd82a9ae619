"""Reading a moment off the drawing."""

from collections.abc import Callable

from funicular.graphic.construction import Construction
from funicular.graphic.steps import Mark, Step


def reading_steps(drawn: Construction, t: float, words: Callable[[float, str], str]) -> list[Step]:
    """At a section that the strips were cut at. `words(value, kind)` writes a quantity with its unit."""
    sides = [drawn.measures([t], after=after)[0] for after in (False, True)]
    scale = drawn.thrust_line.scale
    point, tangent, index, read = max(
        sides, key=lambda side: (round(abs(side[3].M) / scale / drawn.curve.size, 9), round(abs(side[3].N) / scale, 9))
    )
    if read.e is None or not drawn.has_thrust_line:
        return []
    end, corner = drawn.line.points[index], drawn.pole - read.N * tangent
    on_line = point + read.e * 1j * tangent
    string = drawn.thrust_line.string(index)
    marks = [
        Mark("form", "measure", point, on_line, f"e = {words(read.e, 'length')}"),
        Mark("form", "division", point, label="S"),
    ]
    if string:
        start = string.foot(point) if read.gap is None else point + 1j * read.gap
        marks.append(Mark("form", "extension", start, on_line))
    forces = [
        Mark("force", "measure", drawn.pole, corner, f"N = {words(read.N, 'force')}"),
        Mark("force", "locus", corner, end),
    ]
    steps = [
        Step("moment", "At the section S, measure the eccentricity e, square to the axis, up to the string.", marks),
        Step(
            "moment",
            f"Project that string's ray on the axis at S to get N; then M = −N·e = {words(read.M, 'moment')}.",
            forces,
        ),
    ]
    if drawn.layout.loading.vertical and read.gap is not None and read.eddy is not None:
        gap = Mark("form", "measure", point, point + 1j * read.gap, f"gap = {words(read.gap, 'length')}")
        thrust = Mark(
            "force",
            "measure",
            drawn.pole,
            complex(end.real, drawn.pole.imag),
            f"H = {words((end - drawn.pole).real, 'force')}",
        )
        caption = (
            f"Under vertical loads Eddy's theorem is quicker: M = H × the vertical gap = {words(read.eddy, 'moment')}."
        )
        steps.append(Step("eddy", caption, [gap, thrust]))
    return steps
