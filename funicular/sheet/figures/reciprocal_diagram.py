"""The one force diagram of a structure, and Bow's notation, which ties it to the form diagram."""

import math
from collections.abc import Sequence

import numpy as np

from funicular.core.numerics.plane import Flags, Vectors, cross, dot
from funicular.graphic.reciprocal import Reciprocal
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.bar_lines import draw_rays, merged, senses
from funicular.sheet.figures.structure_net import Net
from funicular.sheet.symbols import arrows, unit, widest_gap

# With more outer spaces than this, only some are named.
_MOST_OUTER = 26
# With more inner spaces than this, only some are named.
_MOST_INNER = 64
# The label of a point lists so many of the spaces that share it.
_MOST_SHARED = 4
# With more named points than this, a name that has no room is left out.
_MOST_SURE = 36
# More outer forces than this are drawn as plain lines.
_MOST_ARROWS = 300
# With more reactions than this, they have no labels.
_MOST_SIZES = 10
# In page units: points this near are one.
_SAME_POINT = 2.5
# In page units: reactions that lie along the load line stand so far beside it.
_BESIDE = 36
# Outer forces lie on one line if their parts across it are below this share of the greatest.
_PARALLEL = 1e-9


class ReciprocalDiagram:
    """`supports` has the name of each."""

    def __init__(self, net: Net, supports: Sequence[str], words: Wording) -> None:
        self._net, self._supports, self._words = net, supports, words
        self.figure = figure = Reciprocal(net.points, net.ends, net.pulls, net.forces)
        self.sides = np.array([(lead.before, lead.after) for lead in figure.spaces.leads], int).reshape(-1, 2)
        # The two ends of each outer force, and of each ray.
        self.arrows: Vectors = figure.points[self.sides]
        self.rays: Vectors = figure.points[np.column_stack([figure.left, figure.right])]

    def named(self, form: Canvas) -> list[int]:
        """The spaces that get their names: all of a few, and of many some that have room."""
        if form.draft:
            return []
        spaces = self.figure.spaces
        roomy = np.flatnonzero(spaces.room[spaces.outer :] * form.scale > 5) + spaces.outer
        outer = range(0, spaces.outer, 1 if spaces.outer <= _MOST_OUTER else math.ceil(spaces.outer / 12))
        return [*outer, *roomy[:: 1 if len(roomy) <= _MOST_INNER else math.ceil(len(roomy) / 20)].tolist()]

    def name_spaces(self, form: Canvas, named: Sequence[int], gap: float = 0.0) -> None:
        spaces = self.figure.spaces
        for space in named:
            name, spot = self.figure.name_of(space), complex(spaces.spot[space]) * form.scale
            if space < spaces.outer:
                away = complex(spaces.away[space])
                spots = [(spot + away * (gap + far + 1j * aside), away) for far in (4, 22) for aside in (0, 13, -13)]
            else:
                # A label stands beyond its spot, so this centres it.
                spots = [(spot + nudge - 11j, 1j) for nudge in (0, 3, -3, 3j, -3j)]
            form.label_near("bow", name, spots, optional=True)

    def _beside(self) -> complex:
        """Where all outer forces lie on one line, the step from it to the side with fewer rays."""
        forces = self.arrows[:, 1] - self.arrows[:, 0]
        if not len(forces) or np.abs(cross(forces, unit(complex(forces[0])))).max() > _PARALLEL * np.abs(forces).max():
            return 0j
        across = 1j * unit(complex(forces[0]))
        offsets = dot(self.figure.points, across)
        leaning = round(float(offsets.max() + offsets.min()) / float(np.abs(forces).max()), 6)
        return -across if (leaning or -across.real) > 0 else across

    def _draw_outer(self, force: Canvas, shown: Flags) -> None:
        ends, count, words = self.arrows * force.scale, len(self._net.supports), self._words
        middle, beside = complex(self.figure.points.mean()) * force.scale, self._beside()
        loads = ends[count:][shown[count:]]
        if len(loads) > _MOST_ARROWS:
            merged(force, "force", loads)
        else:
            arrows(force, "force", loads.tolist())
        for number in np.flatnonzero(shown[:count][:_MOST_ARROWS]).tolist():
            start, end = ends[number].tolist()
            # A support that holds the structure down has a lane of its own.
            lane = 1 if dot(end - start, complex(np.diff(ends[:count]).sum())) >= 0 else 1.35
            step = beside * _BESIDE * lane
            arrows(force, "force", [(start + step, end + step)])
            if beside:
                force.strokes("witness", ([point + 0.55 * step, point + 1.12 * step] for point in (start, end)))
            if count <= _MOST_SIZES and abs(end - start) > 1:
                text = (
                    f"{self._supports[self._net.supports[number]]} = {words(abs(end - start) / force.scale, 'force')}"
                )
                side = beside or (start + end) / 2 - middle or 1j
                force.label_along("load", text, start + step, end + step, side, optional=count > 4)

    def _name_points(self, force: Canvas, named: Sequence[int], lines: Vectors) -> None:
        """Spaces that share a point share a label, which stands in the widest gap between the lines from there."""
        points, groups = (self.figure.points * force.scale).tolist(), list[list[int]]()
        for space in named:
            group = next((group for group in groups if abs(points[group[0]] - points[space]) < _SAME_POINT), None)
            if group is None:
                groups.append([space])
            else:
                group.append(space)
        for group in groups:
            at = complex(points[group[0]])
            here = np.abs(lines - at) < _SAME_POINT
            way = widest_gap((lines[:, ::-1][here & ~here[:, ::-1]] - at).tolist())
            names = [self.figure.name_of(space) for space in group[:_MOST_SHARED]]
            text = ", ".join(names) + (", …" if len(group) > _MOST_SHARED else "")
            force.disc("dot", at, 2.0)
            force.label("bow", text, at + way, way, optional=len(groups) > _MOST_SURE, swing=6)

    def _joined_on(self, rays: Flags, outer: Flags) -> Flags:
        """Those of some rays that can be reached from some outer forces, since no other has a place yet."""
        left, right, reached = self.figure.left, self.figure.right, np.zeros(len(self.figure.points), bool)
        reached[self.sides[outer]] = True
        joined = np.zeros(len(rays), bool)
        while (further := rays & ~joined & (reached[left] | reached[right])).any():
            joined |= further
            reached[left[further]] = reached[right[further]] = True
        return joined

    def draw(self, force: Canvas, named: Sequence[int], edges: Flags | None = None, outer: Flags | None = None) -> None:
        """All of it, or only some `edges` and `outer` forces."""
        net, figure = self._net, self.figure
        outer = np.ones(len(self.arrows), bool) if outer is None else outer
        shown = np.ones(len(self.rays), bool) if edges is None else self._joined_on(edges[figure.edge], outer)
        rays, of_bars = self.rays * force.scale, net.members[figure.edge] < 0
        draw_rays(force, rays[shown & of_bars], figure.edge[shown & of_bars], net.tensions[net.members < 0])
        kinds = np.array(senses(net.tensions[figure.edge]))
        for kind, role in (("pushing", "pushing"), ("pulling", "pulling"), ("idle", "construction")):
            own = rays[shown & ~of_bars & (kinds == kind)]
            merged(force, role, own[np.abs(own[:, 1] - own[:, 0]) > 1], 0.01)
        self._draw_outer(force, outer)
        reached = np.zeros(len(figure.points), bool)
        reached[np.concatenate([figure.left[shown], figure.right[shown], self.sides[outer].ravel()])] = True
        lines = np.vstack([rays[shown], self.arrows[outer] * force.scale])
        self._name_points(force, [space for space in named if reached[space]], lines)
