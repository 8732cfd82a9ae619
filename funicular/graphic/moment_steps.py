"""Reading a moment off the drawing."""

from funicular.graphic.construction import Construction
from funicular.graphic.steps import Mark, Step, Words

# The tangent at the section runs this share of the size each way.
_TANGENT = 0.16


def reading_steps(drawn: Construction, t: float, words: Words) -> list[Step]:
    """At a section that the strips were cut at."""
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
        Mark("form", "section", point, label="S"),
    ]
    if string:
        start = string.foot(point) if read.gap is None else point + 1j * read.gap
        marks.append(Mark("form", "extension", start, on_line))
    reach, letter = _TANGENT * drawn.curve.size * tangent, drawn.line.name(index)
    marks.append(Mark("form", "tangent", point - reach, point + reach, "tangent"))
    forces = [
        Mark("force", "measure", drawn.pole, corner, f"N = {words(read.N, 'force')}"),
        Mark("force", "locus", corner, end),
        Mark("force", "extension", drawn.pole, end),
    ]
    steps = [
        Step(
            "moment",
            f"All the force on the section S acts along string {letter}, so its distance from the axis bends the "
            "section. Draw the tangent at S, and square to it measure the eccentricity e, up to that string. "
            "It is positive on the left of the axis as one goes from A to B.",
            marks,
        ),
        Step(
            "moment",
            f"Ray {letter} is that force. Through O draw a parallel to the tangent, and drop a perpendicular on it "
            f"from point {letter}: this cuts off N, negative in compression. The rest is shear, which has no arm "
            f"about S, so M = −N·e = {words(read.M, 'moment')}.",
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
            f"Under vertical loads Eddy's theorem is quicker. Resolve ray {letter} where its string is plumb with S: "
            f"only the level part H has an arm, so M = H × the vertical gap = {words(read.eddy, 'moment')}."
        )
        steps.append(Step("eddy", caption, [gap, thrust]))
    return [step._replace(method="eccentricity") for step in steps]
