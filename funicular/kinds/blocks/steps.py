"""A thrust line through stones, in words and marks: what the board is given, and then a step for each run."""

from collections.abc import Collection, Mapping, Sequence
from itertools import accumulate, groupby

from funicular.core.naming import listed
from funicular.core.numerics.plane import cross
from funicular.graphic.marks import LineMark, Mark, PointMark, Role
from funicular.graphic.steps import Step
from funicular.kinds.blocks.limits import BlockAnalysis
from funicular.kinds.blocks.stone_runs import Run, StoneForce, StoneRuns
from funicular.report.wording import Wording

# A page has room to state so many redundant forces.
_MOST_GIVEN = 12
# A page has room to state so many different weights.
_MOST_WEIGHTS = 60
# A handout shows so many runs of stones.
_MOST_RUNS = 14
# A part of a force below this share of it is rounding.
_NOTHING = 1e-7
# A string that meets a line of action further from its stone than this share of the size is not drawn to it.
_FAR = 0.12
_LEVER = (
    " Where two lines meet too far off, use the lever rule: their sum cuts any level line between them, nearer the one "
    "that presses down harder, in the inverse ratio of those vertical parts."
)


class StoneSteps:
    """`feet` names the joints on the ground."""

    def __init__(self, analysis: BlockAnalysis, feet: Mapping[int, str], words: Wording) -> None:
        self._analysis, self._feet, self._words = analysis, feet, words
        order = StoneRuns(analysis)
        self._runs = order.runs() if order.redundants <= _MOST_GIVEN else []
        self._weights = [force for run in self._runs for force in run.forces if force.stone is not None]
        self._numbers = {force.stone: str(number) for number, force in enumerate(self._weights, 1)}
        self._given = [run.given for run in self._runs if run.given]
        self._names = {force.joint: f"P{number}" for number, force in enumerate(self._given, 1)}
        ends = [force.joint for run in self._runs for force in self._ends(run)]
        inner = [joint for joint in dict.fromkeys(ends) if joint not in self._names and joint not in feet]
        self._names = {joint: f"J{number}" for number, joint in enumerate(inner, 1)} | dict(feet.items()) | self._names

    @staticmethod
    def _ends(run: Run) -> list[StoneForce]:
        """The joints whose forces a run finds and hands on."""
        return [run.joints[0], run.joints[-1]] if run.given else run.joints[-1:]

    def _name(self, force: StoneForce) -> str:
        return self._names[force.joint] if force.stone is None else self._numbers[force.stone]

    def _parts(self, vector: complex) -> str:
        ways = ((vector.real, "right", "left"), (vector.imag, "up", "down"))
        parts = [
            f"{self._words(abs(part), 'force')} {forth if part > 0 else back}"
            for part, forth, back in ways
            if abs(part) > _NOTHING * abs(vector)
        ]
        return " and ".join(parts) or "nothing"

    def _sizes(self) -> list[str]:
        """Neighbours of one weight are listed together."""
        sizes = []
        for size, same in groupby(self._weights, lambda force: self._parts(force.vector)):
            weights = list(same)
            (first, *rest), vector = map(self._name, weights), weights[0].vector
            if vector.imag < 0 and abs(vector.real) <= _NOTHING * abs(vector):
                # That a weight acts down goes without saying.
                size = self._words(-vector.imag, "force")
            sizes.append(f"stones {first} to {rest[-1]}: {size} each" if rest else f"stone {first}: {size}")
        return sizes

    def _chosen(self, force: StoneForce) -> str:
        chains, joint = self._analysis.chains, force.joint or 0
        is_forwards = (force.vector * self._analysis.chosen.forces[joint].conjugate()).real > 0
        onto = int((chains.after if is_forwards else chains.before)[joint])
        taker = f"stone {self._numbers[onto]}" if onto in self._numbers else "the ground"
        return f"through {self._name(force)}, {taker} takes {self._parts(force.vector)}"

    def _task(self) -> str:
        said = f"Each weight includes any load on its stone, and acts through the dot. For {'; '.join(self._sizes())}."
        if self._given:
            chosen = "; ".join(map(self._chosen, self._given))
            said += f"\nBalance alone allows many lines. The limit analysis chose this one: {chosen}."
        return said

    def _span(self, stones: Sequence[int]) -> str:
        first, last = self._numbers[stones[0]], self._numbers[stones[-1]]
        return f"stone {first}" if first == last else f"stones {first} to {last}"

    @staticmethod
    def _points(run: Run) -> tuple[complex, list[complex]]:
        """The pole and the points of the load line. The highest is level with the origin, so all runs share a frame."""
        sums = list(accumulate(force.vector for force in (run.first, *run.forces)))
        pole = -complex(sums[0].real, max(0.0, *(each.imag for each in sums)))
        return pole, [pole + each for each in sums]

    def _load_line(self, run: Run) -> list[Mark]:
        _, points = self._points(run)
        pieces = zip(points, points[1:], run.forces, strict=False)
        return [LineMark("force", Role.STONE_LOAD, start, end, self._name(force)) for start, end, force in pieces]

    def _rays(self, run: Run) -> list[Mark]:
        """Those that stand for a named joint bear its name and size."""
        pole, points = self._points(run)
        on_joints = dict(enumerate(run.joints, len(points) - len(run.joints))) | {0: run.first}
        marks: list[Mark] = [PointMark("force", Role.POLE, pole, label="O")]
        for number, point in enumerate(points):
            name = self._names.get(on_joints[number].joint, "") if number in on_joints else ""
            label = f"{name} = {self._words(abs(point - pole), 'force')}" if name else ""
            marks.append(LineMark("force", Role.STONE_RAY, pole, point, label))
        return marks

    def _strings(self, run: Run) -> tuple[list[Mark], bool]:
        """With the lines of action that they turn on, and whether all those meetings are near enough to draw."""
        marks, are_near = list[Mark](), True
        ray, on_string = run.first.vector, run.first.point
        joints = dict(enumerate(run.joints, len(run.forces) - len(run.joints)))
        moment = cross(on_string, ray)
        for number, force in enumerate(run.forces):
            slant, arm = cross(force.vector, ray), moment - cross(force.point, ray)
            ray, moment = ray + force.vector, moment + cross(force.point, force.vector)
            if abs(arm * force.vector) < _FAR * self._analysis.size * abs(slant):
                corner = force.point + force.vector * arm / slant
                marks += [
                    LineMark("form", Role.STONE_ACTION, force.point, corner),
                    LineMark("form", Role.WORKING_LINE, on_string, corner),
                ]
                if number in joints:
                    marks.append(LineMark("form", Role.WORKING_LINE, corner, joints[number].point))
                on_string = corner
            elif abs(arm) > _NOTHING * self._analysis.size * abs(ray):
                are_near = False
            if number in joints:
                on_string = joints[number].point
        return marks, are_near

    def _caption(self, run: Run) -> str:
        stones, ends = self._span(run.stones), listed([self._name(force) for force in self._ends(run)])
        if run.given:
            name, passed = self._name(run.given), run.joints.index(run.given)
            place = (
                f"the end of weight {self._name(run.forces[passed - 1])}" if passed else "the start of the load line"
            )
            return (
                f"Lay off the weights of {stones}. It is given that {self._chosen(run.given)}. Draw that force with "
                f"its head at {place}: its tail is the pole O. Each weight turns the force, so the ray to each point "
                f"is the force on the next joint. From {name}, draw each string parallel to its ray as far as the next "
                f"weight's line of action, out to {ends}."
            )
        stone, known = self._numbers[run.stones[0]], [force for force in run.forces if force.stone is None]
        if run.first.joint is None:
            return (
                f"Nothing presses on stone {stone}, so the pole O is the start of the load line. Lay off {stones}: "
                f"their sum goes on to {ends}."
            )
        order = ["its weight", *(f"the force through {self._name(force)}" for force in known)]
        order += [self._span(run.stones[1:])] if run.stones[1:] else []
        first = self._name(run.first)
        return (
            f"All but one joint of stone {stone} are now known, so its balance gives the last. From a new pole O lay "
            f"off the force that it takes through {first}, then {listed(order)}. Each ray is the sum so far. From "
            f"{first}, draw each string parallel to its ray as far as the next force's line of action, on to {ends}."
        )

    def _step(self, run: Run) -> Step:
        strings, are_near = self._strings(run)
        named = [force for force in (run.first, *run.forces, *self._ends(run)) if force.joint is not None]
        marks: list[Mark] = [PointMark("form", Role.CROSSING, force.point, label=self._name(force)) for force in named]
        marks += [
            *strings,
            *self._load_line(run),
            *self._rays(run),
            PointMark("form", Role.KNOWN_CHAIN, run.first.point, number=run.chain),
        ]
        return Step("stones", self._caption(run) + ("" if are_near else _LEVER), marks, "stones")

    def _on_the_task(self) -> list[Mark]:
        marks: list[Mark] = [
            PointMark("form", Role.CENTROID, force.point, label=self._name(force)) for force in self._weights
        ]
        return marks + [
            PointMark("form", Role.GIVEN_POINT, force.point, label=self._name(force)) for force in self._given
        ]

    def _chains(self, chains: Collection[int]) -> list[Mark]:
        middles = self._analysis.chains.joints.middles[self._analysis.chains.firsts]
        return [PointMark("form", Role.KNOWN_CHAIN, complex(middles[chain]), number=chain) for chain in chains]

    def steps(self) -> list[Step]:
        everything = range(len(self._analysis.chains.firsts))
        if not self._runs or len(self._sizes()) > _MOST_WEIGHTS:
            caption = (
                "Each stone's weight closes a polygon with the forces on its joints. Balance alone allows many such "
                "lines, and the limit analysis chose this one. It has too many forces to state and draw by hand."
            )
            return [Step("stones", caption, self._chains(everything), "stones")]
        runs = [run for run in self._runs if run.stones]
        caption = (
            "A row of stones that each touch only two others is a run, and has a force polygon of its own. Begin with "
            f"{self._span(runs[0].stones)}: lay off the weights head to tail, since each adds to the force on "
            "the next joint."
        )
        # A redundant with no stones of its own is a single joint, known from the start.
        marks = [*self._on_the_task(), *self._chains([run.chain for run in self._runs if not run.stones])]
        steps = [Step("stones", caption, marks + self._load_line(runs[0]), "stones", self._task())]
        steps += map(self._step, runs[: _MOST_RUNS - 1 if len(runs) > _MOST_RUNS else None])
        if len(runs) > _MOST_RUNS:
            caption = "The other runs follow in the same way, each from a stone with just one unknown joint."
            steps.append(Step("stones", caption, self._chains(everything), "stones"))
        return steps


def stone_marks_shown(marks: Sequence[Mark], new: Collection[Mark], named: Collection[str]) -> list[Mark]:
    """Only the run in hand has its working lines and force polygon. The `named` joints have their labels already."""
    shown, named = [], set(named)
    for mark in marks:
        if mark.role in (Role.GIVEN_POINT, Role.CROSSING):
            if mark.label not in named:
                named.add(mark.label)
                shown.append(mark)
        elif mark.role is Role.CENTROID or mark in new:
            shown.append(mark)
    return shown
