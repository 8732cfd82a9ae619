"""Putting the marks of a construction on the form and force diagrams."""

from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass

from funicular.core.numerics.plane import normal_towards
from funicular.graphic.board import sine
from funicular.graphic.steps import Mark
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas, clipped
from funicular.sheet.symbols import arrows, unit

_LINES = {
    "trial_action": "action",
    "action": "action",
    "trial_ray": "construction",
    "trial_string": "construction",
    "locus": "construction",
    "extension": "construction",
    "trial_closing": "trial-closing",
    "closing": "closing",
    "tangent": "closing",
    "strut": "strut",
    "tie": "tie",
    "measure": "measure",
}
# In page units: far enough to stand for the end of an endless line.
_OFF_PAGE = 1e5
# In page units: how far a line of action runs beyond the last thing that it crosses.
OVERRUN = 22
# In page units: a shorter string has no room for its letter.
_LETTERED = 12
# Two arrows whose ends differ by less than this share of their length are one, and so are two such lines.
_SAME = 1e-9


def _without_doubles(marks: Sequence[Mark]) -> list[Mark]:
    """A frame shows the loads and their whole lines, so it leaves out what would be drawn and named a second time."""
    reactions = {(mark.start, mark.end) for mark in marks if mark.role in ("reaction", "trial_reaction")}
    lines = [(mark.start, (mark.end or 0j) - mark.start) for mark in marks if mark.role == "line_of_action"]

    def is_double(mark: Mark) -> bool:
        if mark.role == "share":
            return any(
                abs(mark.start - start) + abs((mark.end or 0j) - (end or 0j)) < _SAME * abs((end or 0j) - start)
                for start, end in reactions
            )
        if mark.role == "resultant":
            return mark.number is not None
        if mark.role in ("action", "trial_action") and mark.diagram == "form":
            ends = mark.start, mark.end or 0j
            return any(all(sine(end - point, way) < _SAME for end in ends) for point, way in lines)
        return False

    return [mark for mark in marks if not is_double(mark)]


@dataclass
class MarkPainter:
    """`pens(index)` gives the roles of a string and of its ray; `first_class` numbers the first such pair."""

    form: Canvas
    force: Canvas
    words: Wording
    pens: Callable[[int], tuple[str, str]]
    letters: dict[int, str]
    # The direction in which the force diagram's labels should stand, and the form diagram's.
    away: complex = 1
    above: complex = 1j
    first_class: int = 0
    # Reactions that lie along the load line are set this far beside it.
    beside: complex = 0
    # How far a letter stands from its string, so as to clear a rib.
    gap: float = 0.0

    def paint(self, marks: Sequence[Mark], stressed: Collection[Mark] = ()) -> None:
        """Only a frame has `stressed` marks: those that its step adds."""
        self._in_frame = bool(stressed)
        points = [mark for mark in marks if mark.role == "point"]
        self._upright = all(abs(point.start.real * self.force.scale) < 1 for point in points)
        self._letter_side = self.away
        if self._in_frame:
            marks = _without_doubles(marks)
            poles = [mark.start for mark in marks if mark.role in ("pole", "trial_pole")]
            if poles and all((pole / self.away).real > 0 for pole in poles):
                self._letter_side = -self.away
        else:
            self._thin_letters(points)
        strings = self._strings(marks)
        loads = []
        for mark in marks:
            canvas = self.form if mark.diagram == "form" else self.force
            start = mark.start * canvas.scale
            if mark.end is None:
                self._point(canvas, mark, start)
                continue
            end = mark.end * canvas.scale
            if mark.role in ("load", "couple", "trial_load"):
                loads.append((start, end))
            elif mark.role == "line_of_action":
                self._line_of_action(mark, start, end)
            elif mark.role in ("string", "ray"):
                self._paired(
                    canvas,
                    mark,
                    strings.get(mark.number) if mark.role == "string" else (start, end),
                    mark.number in strings,
                )
            elif mark.role in ("reaction", "trial_reaction", "share", "resultant"):
                self._arrow(canvas, mark, start, end)
            elif (piece := clipped(start, end, canvas.window)) and abs(piece[1] - piece[0]) > (
                6 if "action" in mark.role else 1
            ):
                canvas.line(_LINES[mark.role], *piece)
                if self._in_frame and mark.role == "trial_string" and mark.number in self.letters:
                    is_short = abs(piece[1] - piece[0]) < _LETTERED
                    canvas.label_along("bow", self.letters[mark.number], *piece, -self.above, optional=is_short)
                if mark.label:
                    text = (
                        mark.label if mark.role != "tie" else f"T = {self.words(abs(mark.end - mark.start), 'force')}"
                    )
                    canvas.label_along("tension" if mark.role == "tie" else "moment", text, *piece)
            if mark in stressed and mark.role in _LINES and mark.role not in ("measure", "tie"):
                self._stress(canvas, mark, start, end)
        arrows(self.force, "force", loads)

    def _line_of_action(self, mark: Mark, start: complex, end: complex) -> None:
        """Across the whole window, so that it passes through its arrow wherever that stands."""
        way = unit(end - start)
        if piece := clipped(start - _OFF_PAGE * way, start + _OFF_PAGE * way, self.form.window.grown(OVERRUN)):
            self.form.line("action", *piece)
            if mark.label:
                spots = [(piece[1] + far * way, way) for far in (0, 16)]
                self.form.label_near("note", mark.label, spots, optional=True)

    def _thin_letters(self, points: Sequence[Mark]) -> None:
        """A space whose point has no room for its letter goes without in both diagrams."""
        last: complex | None = None
        for point in points:
            if point.number in self.letters:
                if last is not None and abs(point.start - last) * self.force.scale < 17:
                    self.letters = {number: letter for number, letter in self.letters.items() if number != point.number}
                else:
                    last = point.start

    def _strings(self, marks: Sequence[Mark]) -> dict[int | None, tuple[complex, complex]]:
        """The strings that can be seen, by index."""
        seen = {}
        for mark in marks:
            if mark.role == "string" and mark.end is not None:
                piece = clipped(mark.start * self.form.scale, mark.end * self.form.scale, self.form.window)
                if piece and abs(piece[1] - piece[0]) > 0.5:
                    seen[mark.number] = piece
        return seen

    def _stress(self, canvas: Canvas, mark: Mark, start: complex, end: complex) -> None:
        if (piece := clipped(start, end, canvas.window)) and "action" not in mark.role:
            canvas.line("stressed-dashed" if "closing" in mark.role or mark.role == "strut" else "stressed", *piece)

    def _paired(self, canvas: Canvas, mark: Mark, piece: tuple[complex, complex] | None, seen: bool) -> None:
        if piece is None or mark.number is None:
            return
        string_role, ray_role = self.pens(mark.number)
        role = ray_role if mark.role == "ray" else string_role
        canvas.line(role, *piece, f"{mark.role} k{mark.number + self.first_class}" if seen else "")
        if mark.role == "string" and mark.number in self.letters and abs(piece[1] - piece[0]) > _LETTERED:
            start, end = piece
            normal = normal_towards(unit(end - start), self.above)
            places = [start + share * (end - start) for share in (0.5, 0.36, 0.64)]
            spots = [(place + sign * self.gap * normal, sign * normal) for sign in (1, -1) for place in places]
            canvas.label_near("bow", self.letters[mark.number], spots, optional=True)

    def _point(self, canvas: Canvas, mark: Mark, at: complex) -> None:
        if mark.role == "point":
            if mark.number in self.letters:
                canvas.disc("dot", at, 1.8)
                # On an upright load line a letter is level with its point, or it would seem to name the next.
                letter = self.letters[mark.number]
                side, swing = self._letter_side, 0 if self._upright else 8
                # A caption speaks of the letters, so a frame keeps them all.
                canvas.label("bow", letter, at + 2 * side, side, optional=not self._in_frame, swing=swing)
        elif canvas.window.holds(at):
            is_minor = mark.role in ("division", "section")
            canvas.disc("dot" if is_minor else "symbol", at, 2.2 if is_minor else 3.2)
            way = {"pole": -self.away, "trial_pole": unit(at.real), "meeting": 1 + 0.4j}.get(mark.role, self.away)
            canvas.label("bow" if is_minor else "name", mark.label, at + 3 * unit(way), way)
        else:
            window = canvas.window
            edge = clipped(complex(window.left + window.right, window.bottom + window.top) / 2, at, window)
            if edge:
                canvas.label("note", f"{mark.label} lies off the sheet", edge[1], edge[1] - edge[0])

    def _arrow(self, canvas: Canvas, mark: Mark, start: complex, end: complex) -> None:
        role = "resultant" if mark.role == "resultant" else "force"
        if mark.diagram == "form":
            way = unit(end - start)
            # The arrow stands on its line, as near to its own point as the sheet allows.
            if piece := clipped(start - _OFF_PAGE * way, start + _OFF_PAGE * way, canvas.window):
                tip = start if canvas.window.holds(start) else min(piece, key=lambda edge: abs(edge - start))
                arrows(canvas, role, [(tip - 50 * way, tip - 5 * way)])
                canvas.label("load", mark.label, tip - 50 * way, -way)
        elif abs(end - start) > 1:
            size = self.words(abs(end - start) / canvas.scale, "force")
            hand = 1 if self.away.real > 0 else -1
            side = self.away if mark.role == "resultant" else 1j * (end - start) * hand
            if mark.role == "reaction" and self.beside:
                start, end, side = start + self.beside, end + self.beside, self.beside
            if mark.role == "trial_reaction" and abs((end - start).real) < 1:
                start, end, side = start - 12, end - 12, -1
            arrows(canvas, role, [(start, end)])
            canvas.label_along(
                "load", f"{mark.label} = {size}" if mark.role != "share" else mark.label, start, end, side
            )
