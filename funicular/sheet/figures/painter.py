"""The one painter of marks: how each role looks in the form and force diagrams. Lengths are in page units."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import normal_towards
from funicular.graphic.board import sine
from funicular.graphic.marks import LineMark, Mark, PointMark, Role, lines_of, points_of
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas, clipped
from funicular.sheet.symbols import arrows, unit

# In page units: far enough to stand for the end of an endless line.
_OFF_PAGE = 1e5
# In page units: how far a line of action runs beyond the last thing that it crosses.
OVERRUN = 22
# In page units: a shorter string has no room for its letter.
_SHORTEST_LETTERED = 12
# In page units: points of the load line that are closer than this have no room for a letter each.
_CLOSEST_LETTERS = 17
# In page units: a shorter weight of a stone has no room for an arrowhead.
_SHORTEST_HEADED = 9
# In page units: a shorter weight or hoop force of a course has no room for its number.
_SHORTEST_NUMBERED = 11
# In page units: the hoops that pull are drawn this far above those that push.
_HOOP_LIFT = 20j
# In radians, to each side: the stroke of the compasses that finds a point.
_COMPASS_SWEEP = 0.1
# Two arrows whose ends differ by less than this share of their length are one, and so are two such lines.
_SAME_LINE = 1e-9


class _Look(NamedTuple):
    """A plain line's pen, and that laid over it in the step that adds it. It must be longer than `shortest`."""

    pen: str
    stress: str = ""
    shortest: float = 1


_PLAIN_LINES = {
    Role.ACTION: _Look("action", shortest=6),
    Role.TRIAL_ACTION: _Look("action", shortest=6),
    Role.TRIAL_RAY: _Look("construction", "stressed"),
    Role.TRIAL_STRING: _Look("construction", "stressed"),
    Role.LOCUS: _Look("construction", "stressed"),
    Role.EXTENSION: _Look("construction", "stressed"),
    Role.TANGENT: _Look("closing", "stressed"),
    Role.CLOSING: _Look("closing", "stressed-dashed"),
    Role.TRIAL_CLOSING: _Look("trial-closing", "stressed-dashed"),
    Role.STRUT: _Look("strut", "stressed-dashed"),
    Role.TIE: _Look("tie"),
    Role.MEASURE: _Look("measure"),
}
# These tell a figure which parts of its own drawing to show, and are left to it.
_LEFT_TO_FIGURE = {
    Role.KNOWN_EDGE,
    Role.KNOWN_OUTER_FORCE,
    Role.KNOWN_SPACE,
    Role.KNOWN_JOINT,
    Role.KNOWN_CHAIN,
    Role.KNOWN_THRUST_LINE,
    Role.KNOWN_THRUST,
}


def _without_doubles(marks: Sequence[Mark]) -> list[Mark]:
    """A frame shows the loads and their whole lines, so it leaves out what would be drawn and named a second time."""
    reactions = lines_of(marks, Role.REACTION, Role.TRIAL_REACTION)
    whole_lines = lines_of(marks, Role.LINE_OF_ACTION)

    def is_same_arrow(one: LineMark, other: LineMark) -> bool:
        return abs(one.start - other.start) + abs(one.end - other.end) < _SAME_LINE * abs(other.end - other.start)

    def lies_on(part: LineMark, line: LineMark) -> bool:
        return all(sine(end - line.start, line.end - line.start) < _SAME_LINE for end in (part.start, part.end))

    def is_double(mark: LineMark) -> bool:
        if mark.role is Role.SHARE:
            return any(is_same_arrow(mark, reaction) for reaction in reactions)
        if mark.role in (Role.ACTION, Role.TRIAL_ACTION) and mark.diagram == "form":
            return any(lies_on(mark, line) for line in whole_lines)
        # A resultant with a number is that single load.
        return mark.role is Role.RESULTANT and mark.number is not None

    return [mark for mark in marks if isinstance(mark, PointMark) or not is_double(mark)]


def plain_pens(number: int) -> tuple[str, str]:
    return "funicular", "construction"


@dataclass
class MarkPainter:
    form: Canvas
    force: Canvas
    words: Wording
    # The pens of a string and of its ray, from their number.
    pens: Callable[[int], tuple[str, str]] = plain_pens
    # The letter of each point of the load line that has one.
    letters: Mapping[int, str] = field(default_factory=dict)
    # The direction in which the force diagram's labels should stand.
    away: complex = 1
    # The direction in which the form diagram's labels should stand.
    above: complex = 1j
    # A string and its ray share a class in the SVG, numbered from this.
    first_class: int = 0
    # Reactions that lie along the load line are set this far beside it.
    beside: complex = 0
    # How far a letter stands from its string, so as to clear a rib.
    gap: float = 0.0

    def paint(self, marks: Sequence[Mark], new: Collection[Mark] = ()) -> None:
        """Only a frame has `new` marks: those that its step adds."""
        self._new = new
        load_points = points_of(marks, Role.LOAD_POINT)
        self._is_upright = all(abs(point.at.real * self.force.scale) < 1 for point in load_points)
        self._letter_side = self.away
        if new:
            marks = _without_doubles(marks)
            poles = points_of(marks, Role.POLE, Role.TRIAL_POLE)
            if poles and all((pole.at / self.away).real > 0 for pole in poles):
                self._letter_side = -self.away
        else:
            self._thin_letters(load_points)
        self._seen_strings = self._strings_in_window(marks)
        for mark in marks:
            if mark.role in _LEFT_TO_FIGURE:
                continue
            canvas = self._canvas_of(mark)
            if isinstance(mark, PointMark):
                self._point(canvas, mark, mark.at * canvas.scale)
            else:
                self._line(canvas, mark, *self._on_page(mark))
        # Each of these is one item of the drawing, however many marks it has.
        arrows(self.force, "force", map(self._on_page, lines_of(marks, Role.LOAD, Role.COUPLE)))
        self.form.clipped_path("polygon", map(self._on_page, lines_of(marks, Role.CURVE)))

    def _canvas_of(self, mark: Mark) -> Canvas:
        return self.form if mark.diagram == "form" else self.force

    def _letter_of(self, mark: Mark) -> str:
        return "" if mark.number is None else self.letters.get(mark.number, "")

    def _on_page(self, mark: LineMark) -> tuple[complex, complex]:
        scale = self._canvas_of(mark).scale
        return mark.start * scale, mark.end * scale

    def _line(self, canvas: Canvas, mark: LineMark, start: complex, end: complex) -> None:
        match mark.role:
            case Role.STRING:
                self._string(mark)
            case Role.RAY:
                self._ray(mark, start, end)
            case role if role in _PLAIN_LINES:
                self._plain_line(canvas, mark, start, end)
            case Role.LINE_OF_ACTION:
                self._line_of_action(mark, start, end)
            case Role.RESULTANT if mark.diagram == "form":
                self._resultant_on_its_line(mark, start, end)
            case Role.RESULTANT | Role.REACTION | Role.TRIAL_REACTION | Role.SHARE:
                self._arrow(mark, start, end)
            case Role.COMPASS_ARC:
                turns = np.exp(1j * np.linspace(-_COMPASS_SWEEP, _COMPASS_SWEEP, 9))
                canvas.path("circle", start + (end - start) * turns)
            case Role.STONE_ACTION:
                canvas.line("action", start, end)
            case Role.WORKING_LINE:
                canvas.line("construction", start, end)
            case Role.STONE_LOAD:
                self._stone_load(mark, start, end)
            case Role.STONE_RAY:
                self._stone_ray(mark, start, end)
            case Role.BED:
                across = 5 * unit(end - start)
                canvas.line("dimension", start - across, start + across)
            case Role.COURSE:
                canvas.label("bow", mark.label, start + (self.gap + 3) * unit(end - start), end - start, optional=True)
            case Role.MERIDIAN_TANGENT:
                canvas.line("stressed", start, end, f"string k{mark.number}")
            case Role.LUNE_RAY:
                canvas.line("stressed" if mark in self._new else "pushing", start, end, f"ray k{mark.number}")
            case Role.COURSE_LOAD:
                arrows(canvas, "force", [(start, end)])
                self._number_of_course(mark, "bow", (start + end) / 2 - 3, -1)
            case Role.HOOP_PUSHING:
                self._hoop(mark, "compression", start, end, lift=0j)
            case Role.HOOP_PULLING:
                self._hoop(mark, "tension", start, end, lift=_HOOP_LIFT)
            case Role.LOAD | Role.COUPLE | Role.CURVE:
                pass  # These are gathered, and drawn last.
            case _:
                raise ValueError(f"a line cannot have {mark.role}")

    def _point(self, canvas: Canvas, mark: PointMark, at: complex) -> None:
        match mark.role:
            case Role.LOAD_POINT:
                self._load_point(mark, at)
            case Role.POLE:
                self._named_point(canvas, mark, at, -self.away)
            case Role.TRIAL_POLE:
                self._named_point(canvas, mark, at, unit(at.real))
            case Role.MEETING:
                self._named_point(canvas, mark, at, 1 + 0.4j)
            case Role.DIVISION | Role.SECTION:
                self._named_point(canvas, mark, at, self.away, is_minor=True)
            case Role.JOINT:
                if mark in self._new:
                    canvas.disc("stressed", at, 11)
            case Role.CENTROID:
                canvas.disc("dot", at, 1.3)
                canvas.label("note", mark.label, at, 1, optional=True)
            case Role.GIVEN_POINT | Role.CROSSING:
                canvas.disc("symbol", at, 2.6)
                canvas.label("name", mark.label, at + 2j, 1j, optional=mark.role is Role.CROSSING)
            case Role.WEIGHT:
                self._force_on_course(mark, at, comes_from=1j)
            case Role.HOOP_FORCE:
                self._force_on_course(mark, at, comes_from=1)
            case _:
                raise ValueError(f"a point cannot have {mark.role}")

    def _plain_line(self, canvas: Canvas, mark: LineMark, start: complex, end: complex) -> None:
        look, piece = _PLAIN_LINES[mark.role], clipped(start, end, canvas.window)
        if piece is None:
            return
        length = abs(piece[1] - piece[0])
        if length > look.shortest:
            canvas.line(look.pen, *piece)
            if self._new and mark.role is Role.TRIAL_STRING and (letter := self._letter_of(mark)):
                is_short = length < _SHORTEST_LETTERED
                canvas.label_along("bow", letter, *piece, -self.above, optional=is_short)
            if mark.role is Role.TIE:
                size = self.words(abs(mark.end - mark.start), "force")
                canvas.label_along("tension", f"{mark.label} = {size}", *piece)
            elif mark.label:
                canvas.label_along("moment", mark.label, *piece)
        if look.stress and mark in self._new:
            canvas.line(look.stress, *piece)

    def _line_of_action(self, mark: LineMark, start: complex, end: complex) -> None:
        """Across the whole window, so that it passes through its arrow wherever that stands."""
        way = unit(end - start)
        if piece := clipped(start - _OFF_PAGE * way, start + _OFF_PAGE * way, self.form.window.grown(OVERRUN)):
            self.form.line("action", *piece)
            if mark.label:
                spots = [(piece[1] + far * way, way) for far in (0, 16)]
                self.form.label_near("note", mark.label, spots, optional=True)

    def _thin_letters(self, points: Sequence[PointMark]) -> None:
        """A space whose point has no room for its letter goes without in both diagrams."""
        last: complex | None = None
        for point in points:
            if point.number in self.letters:
                if last is not None and abs(point.at - last) * self.force.scale < _CLOSEST_LETTERS:
                    self.letters = {number: letter for number, letter in self.letters.items() if number != point.number}
                else:
                    last = point.at

    def _strings_in_window(self, marks: Sequence[Mark]) -> dict[int | None, tuple[complex, complex]]:
        """The part of each string that can be seen, by its number."""
        seen = {}
        for mark in lines_of(marks, Role.STRING):
            piece = clipped(*self._on_page(mark), self.form.window)
            if piece and abs(piece[1] - piece[0]) > 0.5:
                seen[mark.number] = piece
        return seen

    def _string(self, mark: LineMark) -> None:
        if mark.number is None or mark.number not in self._seen_strings:
            return
        start, end = self._seen_strings[mark.number]
        pen, _ = self.pens(mark.number)
        self.form.line(pen, start, end, f"string k{mark.number + self.first_class}")
        if (letter := self._letter_of(mark)) and abs(end - start) > _SHORTEST_LETTERED:
            normal = normal_towards(unit(end - start), self.above)
            places = [start + share * (end - start) for share in (0.5, 0.36, 0.64)]
            spots = [(place + sign * self.gap * normal, sign * normal) for sign in (1, -1) for place in places]
            self.form.label_near("bow", letter, spots, optional=True)

    def _ray(self, mark: LineMark, start: complex, end: complex) -> None:
        assert mark.number is not None
        _, pen = self.pens(mark.number)
        has_string = mark.number in self._seen_strings
        self.force.line(pen, start, end, f"ray k{mark.number + self.first_class}" if has_string else "")

    def _load_point(self, mark: PointMark, at: complex) -> None:
        if letter := self._letter_of(mark):
            self.force.disc("dot", at, 1.8)
            # On an upright load line a letter is level with its point, or it would seem to name the next.
            side, swing = self._letter_side, 0 if self._is_upright else 8
            # A caption speaks of the letters, so a frame keeps them all.
            self.force.label("bow", letter, at + 2 * side, side, optional=not self._new, swing=swing)

    def _named_point(
        self, canvas: Canvas, mark: PointMark, at: complex, way: complex, *, is_minor: bool = False
    ) -> None:
        """With its name on the side `way`; or a note at the edge, if it lies beyond the window."""
        window = canvas.window
        if window.holds(at):
            canvas.disc("dot" if is_minor else "symbol", at, 2.2 if is_minor else 3.2)
            canvas.label("bow" if is_minor else "name", mark.label, at + 3 * unit(way), way)
        elif edge := clipped(complex(window.left + window.right, window.bottom + window.top) / 2, at, window):
            canvas.label("note", f"{mark.label} lies off the sheet", edge[1], edge[1] - edge[0])

    def _resultant_on_its_line(self, mark: LineMark, start: complex, end: complex) -> None:
        """As near to its own point as the sheet allows."""
        way, window = unit(end - start), self.form.window
        if piece := clipped(start - _OFF_PAGE * way, start + _OFF_PAGE * way, window):
            tip = start if window.holds(start) else min(piece, key=lambda edge: abs(edge - start))
            arrows(self.form, "resultant", [(tip - 50 * way, tip - 5 * way)])
            self.form.label("load", mark.label, tip - 50 * way, -way)

    def _arrow(self, mark: LineMark, start: complex, end: complex) -> None:
        """A named side of the force polygon."""
        if abs(end - start) <= 1:
            return
        size = self.words(abs(end - start) / self.force.scale, "force")
        pen, side = "force", 1j * (end - start) * (1 if self.away.real > 0 else -1)
        if mark.role is Role.RESULTANT:
            pen, side = "resultant", self.away
        elif mark.role is Role.REACTION and self.beside:
            start, end, side = start + self.beside, end + self.beside, self.beside
        elif mark.role is Role.TRIAL_REACTION and abs((end - start).real) < 1:
            start, end, side = start - 12, end - 12, -1
        arrows(self.force, pen, [(start, end)])
        text = mark.label if mark.role is Role.SHARE else f"{mark.label} = {size}"
        self.force.label_along("load", text, start, end, side)

    def _stone_load(self, mark: LineMark, start: complex, end: complex) -> None:
        if abs(end - start) > _SHORTEST_HEADED:
            arrows(self.force, "force", [(start, end)])
        else:
            self.force.line("force", start, end)
            self.force.disc("dot", end, 1.2)
        self.force.label("note", mark.label, (start + end) / 2 + 2 * self.away, self.away, optional=True, swing=0)

    def _stone_ray(self, mark: LineMark, start: complex, end: complex) -> None:
        if abs(end - start) > 1:
            self.force.line("pushing", start, end)
            if mark.label:
                side = unit(end.imag - start.imag or 1) * 1j - self.away
                self.force.label_along("load", mark.label, start, end, side)

    def _force_on_course(self, mark: PointMark, at: complex, comes_from: complex) -> None:
        self.form.line("action", at - 30 * comes_from, at + 30 * comes_from)
        arrows(self.form, "force", [(at + 52 * comes_from, at + 28 * comes_from)])
        self.form.label("load", mark.label, at + 52 * comes_from, comes_from, swing=1)

    def _hoop(self, mark: LineMark, pen: str, start: complex, end: complex, lift: complex) -> None:
        self.force.line(pen, start + lift, end + lift, width=2.6)
        self.force.disc("dot", end + lift, 1.8)
        if lift:
            self.force.strokes("witness", [[start, start + lift], [end, end + lift]])
        self._number_of_course(mark, pen, (start + end) / 2 + lift, 1j)

    def _number_of_course(self, mark: LineMark, font: str, at: complex, way: complex) -> None:
        """A frame offers every number, and a sheet those that have room."""
        if mark.label and (self._new or abs(mark.end - mark.start) * self.force.scale > _SHORTEST_NUMBERED):
            self.force.label(font, mark.label, at, way, optional=True, swing=0)
