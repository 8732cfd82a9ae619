"""The construction as numbered frames, all at the same scales and in the same places."""

import re
from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import reduce

import numpy as np

from funicular.graphic.marks import LineMark, Mark, PointMark, Role, mark_points, points_of
from funicular.graphic.steps import Step, Topic, marks_of
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas
from funicular.sheet.composing import Sheet
from funicular.sheet.figures.figure import Figure
from funicular.sheet.layout import GAP, GUTTER, MARGIN, extent
from funicular.sheet.scales import ScaleRule, fitting, scale_bar
from funicular.sheet.scene import Box, Disc, DrawnLine, DrawnPath, Panel, Scene
from funicular.sheet.text_blocks import banner, paragraphs

# What stays on the board from earlier topics.
_KEPT: dict[Topic, tuple[Topic, ...]] = {
    "trial": ("loads", "trial"),
    "polygon": ("loads", "trial", "polygon"),
    "answer": ("loads", "polygon"),
    "three_force": ("loads", "three_force"),
    "moment": ("loads", "polygon", "answer", "moment"),
    "eddy": ("loads", "polygon", "answer"),
    "joint": ("joint",),
    "beam": ("beam",),
    "cracked": ("cracked",),
    "stones": ("stones",),
}
# These topics rub out the working lines of the steps before.
_CLEAN = ("answer", "three_force", "moment", "eddy")
# The working lines, which such a topic rubs out.
_WORKING = (Role.TRIAL_RAY, Role.TRIAL_STRING, Role.TRIAL_POLE, Role.TRIAL_CLOSING, Role.CLOSING, Role.REACTION)
# What is on the board before the first step.
_GIVEN = (
    Role.LINE_OF_ACTION,
    Role.SECTION,
    Role.BED,
    Role.COURSE,
    Role.WEIGHT,
    Role.HOOP_FORCE,
    Role.CENTROID,
    Role.GIVEN_POINT,
)
# Lines that only explain others, and are never what a step adds.
_ASIDES = ("leader", "witness", "hatch", "action", "bar-core", "dimension")
# How far beyond the structure construction lines may run, in page units: left, down, right, up.
_REACH = Box(70, 300, 70, 260)


class CaptionedCanvas(Canvas):
    """A diagram that keeps every name that its caption speaks of, however crowded it is."""

    def __init__(self, name: str, scale: float, origin: complex, caption: str) -> None:
        super().__init__(name, scale, origin)
        self._caption, self._kept = caption, set[str]()

    def _may_go(self, text: str, *, optional: bool) -> bool:
        """Points that coincide share a label, with commas between their names."""
        names = text.split(", ")
        # A number that runs on into decimals is an amount, and the m of kN·m a unit.
        if optional and not any(
            re.search(rf"(?<![\w.'·/]){re.escape(name)}(?!\w|\.\d)", self._caption) for name in names
        ):
            return True
        self._kept.update(names)
        return False

    def label(
        self, role: str, text: str, at: complex, direction: complex = 1j, *, optional: bool = False, swing: int = 8
    ) -> None:
        super().label(role, text, at, direction, optional=self._may_go(text, optional=optional), swing=swing)

    def label_near(
        self, role: str, text: str, spots: Sequence[tuple[complex, complex]], *, optional: bool = False
    ) -> None:
        super().label_near(role, text, spots, optional=self._may_go(text, optional=optional))

    def label_along(
        self, role: str, text: str, start: complex, end: complex, side: complex = 1j, *, optional: bool = False
    ) -> None:
        super().label_along(role, text, start, end, side, optional=self._may_go(text, optional=optional))

    def name_the_rest(self, names: Iterable[PointMark]) -> None:
        """Of a large structure the figure offers only some names. These are the others that the caption may need."""
        for mark in names:
            if mark.label not in self._kept and not self._may_go(mark.label, optional=True):
                role = "joint-name" if self.name == "form" and mark.number is None else "bow"
                self.label(role, mark.label, mark.at * self.scale + 3j)


def _on_board(steps: Sequence[Step], number: int) -> list[Mark]:
    topic = steps[number].topic
    marks = marks_of(step for step in steps[:number] if step.topic in _KEPT.get(topic, ()))
    if topic in _CLEAN:
        marks = [mark for mark in marks if mark.role not in _WORKING]
    if topic == "eddy":
        marks += points_of(marks_of(steps), Role.SECTION)
    marks = list(dict.fromkeys(marks + steps[number].marks))
    if symbol := steps[number].pole_distance:
        marks.append(_pole_distance(symbol, marks))
    return marks


def _pole_distance(symbol: str, marks: Sequence[Mark]) -> LineMark:
    """From the pole, level, to the start of the load line."""
    pole, start = points_of(marks, Role.POLE)[-1].at, points_of(marks, Role.LOAD_POINT)[0].at
    return LineMark("force", Role.MEASURE, pole, complex(start.real, pole.imag), symbol)


def _runs(canvas: Canvas) -> Iterator[tuple[Hashable, Sequence[complex]]]:
    """Each line and point, with what tells it from the others."""
    for item in canvas.items:
        if isinstance(item, DrawnLine) and item.role not in _ASIDES:
            yield (item.classes or item.role, item.start, item.end), (item.start, item.end)
        if isinstance(item, DrawnPath) and not item.closed and item.role not in _ASIDES:
            yield from (((item.role, *run), run) for run in item.runs)
        if isinstance(item, Disc) and item.role in ("symbol", "dot"):
            yield item.centre, (item.centre,)


def _mark_fresh(canvas: Canvas, before: set[Hashable]) -> None:
    """A pale band under all that is new, which shows without colour too."""
    fresh = list(dict.fromkeys(tuple(run) for key, run in _runs(canvas) if key not in before))
    canvas.strokes("fresh", (run for run in fresh if len(run) > 1))
    for run in fresh:
        if len(run) == 1:
            canvas.disc("fresh", run[0], 3.2)


class DrawingBoard:
    """Some steps of a figure, each drawn in a window that holds them all."""

    def __init__(self, figure: Figure, steps: Sequence[Step], reach: Box = _REACH) -> None:
        self.figure, self.steps, self._reach = figure, steps, reach
        self._everything = [mark for mark in marks_of(steps) if mark.role is not Role.LINE_OF_ACTION]
        self.force_points = np.array([0j, *mark_points(self._everything, "force")])

    def _drawn(
        self, scales: tuple[float, float], marks: list[Mark], new: list[Mark], said: str
    ) -> tuple[Canvas, Canvas]:
        form = CaptionedCanvas("form", scales[0], self.figure.origin, said)
        force = CaptionedCanvas("force", scales[1], 0j, said)
        self.figure.set_window(form, self._everything, self._reach)
        names = points_of(new, Role.NAME)
        self.figure.draw_frame(form, force, [mark for mark in marks if mark.role is not Role.NAME], set(new))
        for canvas in (form, force):
            canvas.name_the_rest(mark for mark in names if mark.diagram == canvas.name)
            canvas.place_labels()
        return form, force

    def exercise(self, scales: tuple[float, float]) -> Canvas:
        """The form diagram before the first step."""
        given = [mark for mark in marks_of(self.steps) if mark.role in _GIVEN]
        said = " ".join(step.given for step in self.steps)
        names = [mark for mark in points_of(marks_of(self.steps), Role.NAME) if mark.number is None]
        if any(step.topic == "joint" for step in self.steps):
            # The names of the spaces take the place of the lines of action.
            given = []
            # The empty force diagram starts at the point of the first space.
            said += " a"
        return self._drawn(scales, given, [*given, *names], said)[0]

    def frame(self, scales: tuple[float, float], number: int) -> tuple[Canvas, Canvas]:
        step = self.steps[number]
        return self._drawn(scales, _on_board(self.steps, number), step.marks, step.caption)

    def frames(self, scales: tuple[float, float]) -> list[tuple[Canvas, Canvas]]:
        """The form and force diagrams of each step, with what it adds picked out."""
        pairs = [self.frame(scales, number) for number in range(len(self.steps))]
        seen = [[{key for key, _ in _runs(canvas)} for canvas in pair] for pair in pairs]
        # The first step finds the structure already there.
        for pair, before in zip(pairs, [[seen[0][0], set()], *seen], strict=False):
            for canvas, keys in zip(pair, before, strict=True):
                _mark_fresh(canvas, keys)
        return pairs


def boxes_around(pairs: Iterable[tuple[Canvas, Canvas]]) -> list[Box]:
    """One around all the form diagrams, and one around all the force diagrams."""
    return [reduce(Box.union, (canvas.box for canvas in side)) for side in zip(*pairs, strict=True)]


def headed_diagram(canvas: Canvas, box: Box, corner: complex, rule: ScaleRule, words: Wording) -> Panel:
    """With its heading and scale bar, and the top left of `box` at a `corner` of the page."""
    units = words.units
    if canvas.name == "form":
        heading, unit = f"Form diagram, {rule.length_note(canvas.scale)}", units["length"]
    else:
        heading, unit = f"Force diagram, {rule.amount_note(canvas.scale, units['force'])}", units["force"]
    canvas.text("heading", complex(box.left, box.top + 13), heading.rstrip(", "))
    scale_bar(canvas, complex(box.left + 4, box.bottom - 16), unit)
    panel = canvas.finish()
    panel.offset = corner - complex(box.left, box.top)
    return panel


def _captions(sheet: Sheet, figure: Figure, width: float) -> list[Panel]:
    steps, title = figure.steps, f"{sheet.title}, {figure.subject}" if figure.subject else sheet.title
    verdict = banner(sheet.solution.verdict)[:1]
    return [
        paragraphs(
            "title",
            [("subtitle", f"{title}: step {number} of {len(steps)}"), *verdict, ("caption", step.caption)],
            width,
        )
        for number, step in enumerate(steps, 1)
    ]


def frames(sheet: Sheet) -> list[tuple[str, Scene]]:
    """Each step's caption and picture."""
    figure, rule = sheet.figure.frame_steps(), sheet.rule
    if not figure.steps:
        return []
    board = DrawingBoard(figure, figure.steps)
    form_scale = rule.for_lengths(fitting(figure.body, 520, figure.form_frame[1] * 0.75), sheet.style.scale)
    force_scale = rule.for_amounts(fitting(board.force_points, 420, 400), sheet.style.force_scale)
    pairs = board.frames((form_scale, force_scale))
    boxes = boxes_around(pairs)
    width = max(boxes[0].width, 260) + GUTTER + max(boxes[1].width, 260)
    captions = _captions(sheet, figure, width)
    top = -max(caption.box.height for caption in captions) - GAP - 28
    pages = []
    for caption, pair in zip(captions, pairs, strict=True):
        caption.offset = -1j * caption.box.top
        panels, left = [caption], 0.0
        for canvas, box in zip(pair, boxes, strict=True):
            panels.append(headed_diagram(canvas, box, complex(left, top), rule, figure.words))
            left += max(box.width, 260) + GUTTER
        pages.append(panels)
    page_width, page_height = (max(sides) for sides in zip(*map(extent, pages), strict=True))
    for panels in pages:
        # Every frame claims the whole width, so that none is centred differently from the next.
        panels[0].box = panels[0].box._replace(right=page_width - 2 * MARGIN)
    return [
        (step.caption, sheet.scene(panels, (page_width, page_height)))
        for step, panels in zip(figure.steps, pages, strict=True)
    ]
