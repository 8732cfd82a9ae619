"""The board's way through a structure, in words and marks: the outer forces, and then a step for each joint."""

from collections.abc import Sequence

import numpy as np

from funicular.core.naming import listed
from funicular.graphic.joint_by_joint import Move
from funicular.graphic.marks import LineMark, Mark, PointMark, Role, numbers_of
from funicular.graphic.steps import Step
from funicular.graphic.whole_structure import WholeStructure
from funicular.kinds.structure.report import sense_of
from funicular.report.wording import Wording
from funicular.sheet.figures.reciprocal_diagram import ReciprocalDiagram
from funicular.sheet.figures.structure_net import Net

# After so many joints the method has been shown, and one step finishes the rest.
_MOST_JOINTS = 48
# The task has room to state so many redundants.
_MOST_GIVEN = 16
# A value below this share of the greatest is rounding.
_NOTHING = 1e-10
# A member has its name at this share of its length, clear of a crown hinge.
_NAMED_AT = 0.3
_SENSE = (
    " For a bar's sense, read its two spaces clockwise round the joint: from the first point to the second is the way "
    "it acts on the joint. Towards the joint is compression."
)


class JointSteps:
    def __init__(self, drawn: WholeStructure, net: Net, diagram: ReciprocalDiagram, words: Wording) -> None:
        self._drawn, self._net, self._diagram, self._words = drawn, net, diagram, words
        self._framework, self._bars = drawn.framework, len(drawn.forces)
        self._least = _NOTHING * max(map(abs, drawn.march.values))
        # What each reaction and each member still waits for before it can be drawn.
        self._reactions = {force: set(drawn.unknowns_of_support(number)) for force, number in enumerate(net.supports)}
        self._members: dict[int, set[int]] = {}
        for piece in drawn.pieces:
            own = [unknown for unknown in (piece.pull, *piece.moments) if unknown is not None]
            self._members.setdefault(piece.member, set()).update(own)
        self._known_spaces: set[int] = set()
        self._drawn_edges: set[int] = set()
        # Rays of known bars that have neither end on the board yet, as past a crossing.
        self._waiting: list[int] = []

    def _outer(self, forces: Sequence[int]) -> list[Mark]:
        self._known_spaces.update(self._diagram.sides[list(forces)].ravel().tolist())
        ends = zip(forces, self._diagram.arrows[list(forces)].tolist(), strict=True)
        return [LineMark("force", Role.KNOWN_OUTER_FORCE, start, end, number=force) for force, (start, end) in ends]

    def _edges(self, edges: Sequence[int]) -> list[Mark]:
        figure, marks = self._diagram.figure, list[Mark]()
        self._drawn_edges.update(edges)
        self._waiting += [ray for edge in edges for ray in figure.rays_of[edge]]
        while ready := [ray for ray in self._waiting if self._known_spaces & self._ends_of(ray)]:
            for ray in ready:
                self._waiting.remove(ray)
                self._known_spaces.update(self._ends_of(ray))
                start, end = self._diagram.rays[ray].tolist()
                marks.append(LineMark("force", Role.KNOWN_EDGE, start, end, number=int(figure.edge[ray])))
        return marks

    def _ends_of(self, ray: int) -> set[int]:
        return {int(self._diagram.figure.left[ray]), int(self._diagram.figure.right[ray])}

    def _found(self, unknowns: Sequence[int]) -> tuple[list[Mark], str]:
        """What can be drawn now that these are known, and a sentence on any member that is thereby complete."""
        marks, said = self._edges([unknown for unknown in unknowns if unknown < self._bars]), ""
        for waiting in (*self._reactions.values(), *self._members.values()):
            waiting.difference_update(unknowns)
        for force in [force for force, waiting in self._reactions.items() if not waiting]:
            del self._reactions[force]
            marks += self._outer([force])
        for member in [member for member, waiting in self._members.items() if not waiting]:
            del self._members[member]
            marks += self._edges(np.flatnonzero(self._net.members == member).tolist())
            said += f" All that acts on {self._framework.members[member].name} is now known, and gives its rays."
        return marks, said

    def _value(self, unknown: int) -> str:
        drawn, words = self._drawn, self._words
        name, value = drawn.names[unknown], drawn.march.values[unknown]
        value = value if abs(value) > self._least else 0.0
        if unknown in drawn.moments:
            size = f"{name} is {words(abs(value) * drawn.arm, 'moment')}"
            part = f" on the part towards {drawn.moments[unknown]}" if drawn.moments[unknown] else ""
            return f"{size}, {'counter-' if value > 0 else ''}clockwise{part}" if value else size
        if unknown >= self._bars:
            return f"{name} is {words(value, 'force')}"
        return f"{name} has {words(abs(value), 'force')} of {sense_of(value)}" if value else f"{name} is idle"

    def _parallels(self, unknowns: Sequence[int]) -> tuple[str, bool]:
        """How to draw them, in the letters of the spaces; and whether that is by two parallels to one new point."""
        figure, names = self._diagram.figure, self._drawn.names
        if all(unknown < self._bars for unknown in unknowns):
            # A bar that crosses others has a ray for each part. The one that is meant starts from a known point.
            sides = [
                max(map(self._ends_of, figure.rays_of[bar]), key=lambda ends: len(ends & self._known_spaces))
                for bar in unknowns
            ]
            new = set.union(*sides) - self._known_spaces
            if len(unknowns) == 2 and len(new) == 1 and all(len(each - new) == 1 for each in sides):
                first, second = (figure.name_of(min(each - new)) for each in sides)
                return (
                    f"Draw a parallel to {names[unknowns[0]]} through point {first}, and one to "
                    f"{names[unknowns[1]]} through point {second}. They meet at {figure.name_of(min(new))}"
                ), True
            if len(unknowns) == 1 and not new and len(sides[0]) == 2:
                first, second = (figure.name_of(space) for space in sorted(sides[0]))
                return (
                    f"Join points {first} and {second}; that the line is parallel to the bar checks the drawing",
                    False,
                )
        closing = "Parallels to them close its polygon" if len(unknowns) > 1 else "It closes the polygon"
        if any(unknown >= self._bars for unknown in unknowns):
            return closing, False
        lines = []
        for bar in unknowns:
            pairs = [(int(figure.left[ray]), int(figure.right[ray])) for ray in figure.rays_of[bar]]
            rays = listed([f"{figure.name_of(left)}–{figure.name_of(right)}" for left, right in pairs])
            if len(pairs) > 1:
                rays += ", which are equal, since it has other spaces beside it after each crossing"
            lines.append(f"{names[bar]} is {rays}")
        return f"{closing}. In the force diagram {'; '.join(lines)}. Measure them", False

    def _resolving(self, move: Move) -> str:
        balance = self._drawn.balances[move.balance]
        joint, values = self._framework.name_of(balance.joint), listed([self._value(each) for each in move.unknowns])
        if balance.turns:
            return f"The moments at {joint} must balance too, and one is unknown: {values}."
        count = "two forces are" if len(move.unknowns) == 2 else "one force is"
        how, finds_point = self._parallels(move.unknowns)
        said = f"At {joint} only {count} unknown, and the joint is in balance. {how}: {values}."
        rays = self._diagram.figure.rays_of
        if finds_point and any(len(rays[bar]) > 1 for bar in move.unknowns):
            said += " Past a crossing a bar has other spaces beside it: draw its ray again, once one is known."
        return said

    def _trying(self, trial: int) -> str:
        drawn, words = self._drawn, self._words
        name, substitute = drawn.names[trial], drawn.march.substitutes.get(trial)
        if substitute is None:
            return f"Every joint has too many unknowns, and one is a redundant. By computation, {self._value(trial)}."
        joint = self._framework.name_of(substitute.joint)
        said = f"Every joint has too many unknowns. Leave out {name}, and hold {joint} with a substitute bar. "
        if substitute.per_unit is not None and trial not in drawn.moments:
            said += (
                f"Joint by joint, the loads give it {words(substitute.under_loads, 'force')}, and each unit of "
                f"{name} gives it {words.number(substitute.per_unit)}. "
            )
        return f"{said}The substitute is not there, so it must be idle: {self._value(trial)}."

    def _laying_off(self) -> Step:
        net, found_first = self._net, self._drawn.outer is not None
        marks = self._outer(range(len(net.supports), len(net.forces)))
        caption = (
            "Name the spaces: a letter between two outer forces, a number inside. Each will be a point of the force "
            "diagram, so that a bar's force is the line between the points of its two sides. "
        )
        if self._framework.members:
            caption += "Spread loads are taken in strips, and closing strings share a member's loads to its joints. "
        if not found_first:
            return Step("joint", f"{caption}Lay off the loads clockwise; the reactions will fill the gaps.", marks)
        marks += self._outer(list(self._reactions))
        self._reactions = {}
        return Step("joint", f"{caption}Lay off loads and reactions clockwise; being in balance, they close.", marks)

    def _names(self, caption: str, found: Sequence[Mark]) -> list[Mark]:
        """Of the joints, members and spaces that a step may speak of, which a sheet need not all show."""
        framework, figure = self._framework, self._diagram.figure
        places = dict(zip(framework.names, framework.points.tolist(), strict=False))
        for member in framework.members:
            along = member.curve.point(np.array([_NAMED_AT * member.curve.length]))[0]
            places.setdefault(member.name, complex(framework.points[member.joints[0]] + along))
        for name, ends in zip(framework.bars.names, framework.bars.ends.tolist(), strict=True):
            # A bar that is called after its joints needs no name of its own.
            if name in caption and name != "-".join(map(framework.name_of, ends)):
                places.setdefault(name, complex(framework.points[ends].mean()))
        marks: list[Mark] = [
            PointMark("form", Role.NAME, place, label=name) for name, place in places.items() if name in caption
        ]
        edges = numbers_of(found, Role.KNOWN_EDGE)
        rays = [ray for edge in edges for ray in figure.rays_of[edge] if ray not in self._waiting]
        for space in sorted({*figure.left[rays].tolist(), *figure.right[rays].tolist()}):
            point = PointMark("force", Role.NAME, complex(figure.points[space]), figure.name_of(space), space)
            marks += point, point._replace(diagram="form", at=complex(figure.spaces.spot[space]))
        return marks

    def steps(self) -> list[Step]:
        drawn = self._drawn
        stated = "; ".join(map(self._value, drawn.march.handed[:_MOST_GIVEN]))
        if len(drawn.march.handed) > _MOST_GIVEN:
            stated += f"; and {len(drawn.march.handed) - _MOST_GIVEN} more"
        given = f"Balance alone is not enough here. By computation, {stated}." if stated else ""
        laying_off = self._laying_off()
        steps = [
            *(drawn.outer.steps if drawn.outer else ()),
            laying_off._replace(marks=laying_off.marks + self._names(given, []), method="cremona", given=given),
        ]
        first_joint = len(steps)
        for move in drawn.march.moves[:_MOST_JOINTS]:
            caption = self._resolving(move) if move.trial is None else self._trying(move.trial)
            marks, completed = self._found(move.unknowns if move.trial is None else [move.trial])
            if len(steps) == first_joint and self._bars:
                completed += _SENSE
            at = complex(self._framework.points[drawn.balances[move.balance].joint])
            marks = [
                PointMark("form", Role.JOINT, at, number=len(steps)),
                *marks,
                *self._names(caption + completed, marks),
            ]
            steps.append(Step("joint", caption + completed, marks))
        rest = [edge for edge in range(len(self._net.ends)) if edge not in self._drawn_edges]
        if len(drawn.march.moves) > _MOST_JOINTS:
            marks = [*self._edges(rest), *self._outer(list(self._reactions))]
            steps.append(Step("joint", "The other joints follow in the same way.", marks))
        elif rest:
            steps.append(
                Step("joint", "A slack cable has no force, so its two spaces share a point.", self._edges(rest))
            )
        return [*steps[:first_joint], *(step._replace(method="cremona") for step in steps[first_joint:])]
