"""A handout: the task, and then a page for each step of one method, all at the same true scales."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from funicular.core.model.style import PAPERS
from funicular.errors import InputError
from funicular.graphic.marks import Role, points_of
from funicular.graphic.steps import marks_of
from funicular.sheet.canvas import Canvas
from funicular.sheet.composing import Sheet
from funicular.sheet.handout_methods import chosen_method
from funicular.sheet.scales import fitting, round_up
from funicular.sheet.scene import Box, Panel, Scene
from funicular.sheet.step_frames import DrawingBoard, boxes_around, headed_diagram
from funicular.sheet.text_blocks import banner, paragraphs
from funicular.sheet.text_metrics import shortened
from funicular.sheet.theme import Palette

# The printed size of a page unit on A4, at which captions are 9.4 points high.
_MILLIMETRES = 0.22
# In page units: a margin that any printer can reach.
_MARGIN = 50.0
# In page units: the room for a diagram's heading.
_HEADING = 44.0
# In page units: the room for a scale bar.
_BAR = 40.0
# In page units: the room for the page's last line.
_FOOT = 22.0
# In page units: the space between the diagrams.
_BETWEEN = 40.0
# The width of a diagram's heading.
_NARROWEST = 230.0
# The greatest share of the room that the form diagram takes, unless its scale is given.
_FORM_SHARE = 0.68
# How far lines may run beyond the structure, in page units. The first is further than on the screen, since a student
# needs the points where lines meet. It does not shrink with the scale, so the others serve where it leaves no room.
_REACHES = (Box(140, 420, 140, 420), Box(100, 220, 100, 220), Box(60, 90, 60, 90))
# In page units, 26 mm on A4. Lines are cut shorter before the structure is drawn smaller than this.
_LEAST_STRUCTURE = 120.0
# Each scale that is tried is at most this share of the last.
_SHRINK = 0.93
# So many scales are tried.
_TRIES = 14
# Forces to a centimetre that are easily laid off with a ruler.
_FORCE_STEPS = (1, 2, 2.5, 4, 5, 10)

Texts = list[tuple[str, str]]


class _Plan(NamedTuple):
    """The paper in page units, and the top of the diagrams. On upright paper one stands above the other."""

    width: float
    height: float
    top: float
    scales: tuple[float, float] = (1.0, 1.0)

    @property
    def is_upright(self) -> bool:
        return self.height > self.width

    @property
    def room(self) -> Box:
        return Box(_MARGIN, _MARGIN + _FOOT + _BAR, self.width - _MARGIN, self.top - _HEADING)

    def beside(self, form: Box) -> Box:
        """The room that a form diagram leaves."""
        room = self.room
        if self.is_upright:
            return room._replace(top=room.top - form.height - _BAR - _HEADING)
        return room._replace(left=room.left + max(form.width, _NARROWEST) + _BETWEEN)

    def holds(self, form: Box, force: Box) -> bool:
        return _fits(form, self.room) and _fits(force, self.beside(form))


def _set(words: str) -> Texts:
    """Several paragraphs are set smaller, to leave the diagrams their room."""
    return [("text" if "\n" in words else "caption", paragraph) for paragraph in words.split("\n")]


def _fits(box: Box, room: Box) -> bool:
    return max(box.width, _NARROWEST) <= room.width and box.height <= room.height


def _centred(box: Box, room: Box) -> Box:
    """A diagram's box, grown evenly to the size of its room."""
    across, up = (room.width - box.width) / 2, (room.height - box.height) / 2
    return Box(box.left - across, box.bottom - up, box.right + across, box.top + up)


class _Handout:
    def __init__(self, sheet: Sheet, name: str | None) -> None:
        self._sheet, self._paper, figure = sheet, sheet.style.paper or "A4", sheet.figure.frame_steps()
        # Lettering grows with the paper, though more slowly.
        self._millimetres = _MILLIMETRES * (PAPERS[self._paper][0] / PAPERS["A4"][0]) ** 0.5
        self._rule = replace(sheet.rule, millimetres=self._millimetres)
        self._method, steps = chosen_method(figure.steps, name)
        self._board = DrawingBoard(figure, steps, _REACHES[0])
        self._is_cut_short = False
        self._title = shortened(sheet.title, 90) + (f", {figure.subject}" if figure.subject else "")

    def _texts(self) -> list[Texts]:
        """What stands at the top of each page. The verdict is an answer, so the task goes without."""
        method, steps = self._method, self._board.steps
        given = " ".join(step.given for step in steps if step.given)
        verdict = banner(self._sheet.solution.verdict)[:1]
        pages = [[("title", method.title), ("subtitle", self._title), ("caption", method.task), *_set(given)]]
        for number, step in enumerate(steps, 1):
            heading = f"{method.title}: step {number} of {len(steps)}"
            pages.append([("title", heading), ("subtitle", self._title), *verdict, *_set(step.caption)])
        return pages

    def _boxes(self, scales: tuple[float, float], numbers: Sequence[int]) -> list[Box]:
        form, force = boxes_around(self._board.frame(scales, number) for number in numbers)
        # With room for the bands under what is new.
        return [form.union(self._board.exercise(scales).box).grown(7), force.grown(7)]

    def _form_scales(self, room: Box) -> Iterator[float]:
        fit, given = fitting(self._board.figure.body, room.width, room.height), self._sheet.style.scale
        for _ in range(1 if given else _TRIES):
            scale = self._rule.for_lengths(fit, given)
            yield scale
            fit = _SHRINK * scale

    def _force_scales(self, room: Box) -> Iterator[float]:
        fit, given = fitting(self._board.force_points, room.width, room.height), self._sheet.style.force_scale
        for _ in range(1 if given else _TRIES):
            per_centimetre = given or round_up(10 / self._millimetres / fit, _FORCE_STEPS)
            scale = self._rule.for_amounts(fit, per_centimetre)
            yield scale
            fit = _SHRINK * scale

    def _scaled(self, plan: _Plan, numbers: Sequence[int], least: float) -> _Plan | None:
        """With the largest round scales at which some frames fit, and that of the form no smaller than `least`."""
        room = share = plan.room
        if room.height <= 0:
            return None
        if not self._sheet.style.scale:
            if plan.is_upright:
                share = room._replace(top=room.bottom + _FORM_SHARE * (room.height - _BAR - _HEADING))
            else:
                share = room._replace(right=room.left + _FORM_SHARE * room.width)
        any_force_scale = fitting(self._board.force_points, _NARROWEST, _NARROWEST)
        for form_scale in self._form_scales(share):
            if form_scale < least:
                break
            if form_scale > fitting(self._board.figure.body, room.width, room.height):
                continue
            form, _ = self._boxes((form_scale, any_force_scale), numbers)
            left = plan.beside(form)
            if not _fits(form, share) or left.width < _NARROWEST or left.height <= 0:
                continue
            for force_scale in self._force_scales(left):
                if force_scale > fitting(self._board.force_points, left.width, left.height):
                    break
                if plan.holds(*self._boxes((form_scale, force_scale), numbers)):
                    return plan._replace(scales=(form_scale, force_scale))
        return None

    def _turned(self, numbers: Sequence[int], least: float) -> _Plan | None:
        """With the paper turned the way that gives the larger diagrams."""
        long, short = (side / self._millimetres for side in PAPERS[self._paper])
        plans = []
        for width, height in ((long, short), (short, long)):
            words = max(-paragraphs("title", texts, width - 2 * _MARGIN).box.bottom for texts in self._texts())
            if plan := self._scaled(_Plan(width, height, height - _MARGIN - words), numbers, least):
                plans.append(plan)
        return max(plans, key=lambda plan: plan.scales[0] * plan.scales[1], default=None)

    def _plan(self, numbers: Sequence[int]) -> _Plan:
        """The board is left with the longest reach at which the paper holds a structure large enough to draw on."""
        figure, steps = self._board.figure, self._board.steps
        legible = 0.0 if self._sheet.style.scale else fitting(figure.body, _LEAST_STRUCTURE, _LEAST_STRUCTURE)
        for reach in _REACHES:
            self._board, self._is_cut_short = DrawingBoard(figure, steps, reach), reach != _REACHES[0]
            if plan := self._turned(numbers, 0.0 if reach == _REACHES[-1] else legible):
                return plan
        raise InputError(
            f"{self._paper} cannot hold this handout; choose larger paper or smaller scales", "drawing.paper"
        )

    def _start(self) -> tuple[complex, str]:
        """The dot in the empty force diagram, with its letter, since the task may measure from it."""
        steps, name = self._board.steps, self._method.start
        points = points_of(steps[0].marks, Role.LOAD_POINT)
        if not points:
            return 0j, name
        letter = points[0].label or self._board.figure.letters.get(points[0].number or 0)
        if steps[-1].topic == "joint":
            # The reactions are found before the spaces have their letters, from the same dot.
            return 0j, f"{letter}, and later {name}"
        return points[0].at, f"{letter}: {name}" if letter else name

    def _empty_force_diagram(self, scale: float, box: Box) -> Canvas:
        canvas = Canvas("force", scale)
        corners = [(box.left, box.bottom), (box.right, box.bottom), (box.right, box.top), (box.left, box.top)]
        canvas.strokes("rule", [[complex(*corner) for corner in corners]], closed=True)
        if self._method.start:
            start, name = self._start()
            canvas.disc("dot", start * scale, 2.2)
            canvas.label("bow", name, start * scale + 3j, 1j if box.top > 30 else -1j)
        poles = [mark.at for mark in points_of(marks_of(self._board.steps), Role.TRIAL_POLE)]
        if poles:
            # Any pole would do, but another's polygon might leave the page.
            canvas.disc("symbol", poles[0] * scale, 3.2)
            inwards = -1 if poles[0].real > 0 else 1
            canvas.label("bow", "a trial pole that fits", poles[0] * scale + 4 * inwards, inwards)
        return canvas

    def _foot(self, plan: _Plan, number: int, count: int) -> Panel:
        canvas, rule = Canvas("foot"), self._rule
        forces = rule.amount_note(plan.scales[1], self._sheet.figure.words.units["force"])
        said = f"Lengths {rule.length_note(plan.scales[0])}, forces {forces}, when printed on {self._paper} at 100 %."
        if number > 1:
            said += " A pale band marks what this step adds."
        elif self._is_cut_short:
            said += " Some lines meet beyond this paper."
        canvas.text("note", complex(_MARGIN, _MARGIN), said)
        canvas.text("note", complex(plan.width - _MARGIN, _MARGIN), f"Page {number} of {count}", "end")
        return canvas.finish()

    def _laid_out(self) -> tuple[_Plan, list[tuple[Canvas, Canvas]], list[Box]]:
        """The last step of each topic is the fullest, so those choose the scales; all steps only if that fails."""
        steps = self._board.steps
        fullest = list({step.topic: number for number, step in enumerate(steps)}.values())
        for numbers in (fullest, range(len(steps))):
            plan = self._plan(numbers)
            pairs = self._board.frames(plan.scales)
            form, force = boxes_around(pairs)
            form = form.union(self._board.exercise(plan.scales).box)
            if plan.holds(form, force):
                break
        return plan, pairs, [form, force]

    def pages(self, *, blank: bool) -> list[Scene]:
        sheet, (plan, pairs, (form, force)) = self._sheet, self._laid_out()
        room, left = plan.room, plan.beside(form)
        own = (
            room._replace(bottom=room.top - form.height)
            if plan.is_upright
            else room._replace(right=left.left - _BETWEEN)
        )
        rooms, boxes = (own, left), (_centred(form, own), _centred(force, left))
        task = self._board.exercise(plan.scales), self._empty_force_diagram(plan.scales[1], boxes[1])
        pairs = [task] if blank else [task, *pairs]
        pages, palette, unit = [], Palette(sheet.style), sheet.solution.problem.units.length
        for number, (texts, pair) in enumerate(zip(self._texts(), pairs, strict=False), 1):
            words = paragraphs("title", texts, room.width)
            words.offset = complex(_MARGIN, plan.height - _MARGIN)
            panels = [words, self._foot(plan, number, len(pairs))]
            for canvas, box, place in zip(pair, boxes, rooms, strict=True):
                corner = complex(place.left, place.top)
                panels.append(headed_diagram(canvas, box, corner, self._rule, sheet.figure.words))
            pages.append(Scene(plan.width, plan.height, panels, palette, sheet.title, unit, self._millimetres))
        return pages


def handout_pages(sheet: Sheet, method: str | None, *, blank: bool) -> list[Scene]:
    """A `blank` handout is the first page alone, at the scales of the whole."""
    return _Handout(sheet, method).pages(blank=blank)
