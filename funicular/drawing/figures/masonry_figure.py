"""A masonry arch: voussoirs, middle third, and the limiting thrust lines with their hinges."""

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from funicular.drawing.figures.arch_figure import ArchFigure
from funicular.drawing.figures.combined_figure import CombinedArches
from funicular.drawing.figures.figure import Figure, Study
from funicular.drawing.figures.load_symbols import LoadPainter
from funicular.drawing.sheet.canvas import Canvas
from funicular.drawing.sheet.symbols import arrows, unit
from funicular.geometry.loading import Loading
from funicular.geometry.ring import Ring
from funicular.model.loads import factored
from funicular.numerics.plane import Vectors, cross, true_runs
from funicular.statics.masonry.masonry_arch import MasonryArch
from funicular.statics.masonry.ring_limits import Limit
from funicular.statics.solution.values import Reaction

# A line that escapes by more than so many half joints, or pulls, is marked at that distance.
_FURTHEST = 6.0


def _outline(ring: Ring, scale: float, share: float = 1.0) -> Vectors:
    t = ring.curve.outline()
    outer, inner = ring.faces(t, share)
    # Inside a corner the two faces overrun the mitre; those points lie nearer the axis than the face does.
    apart = np.abs(t[:, None] - ring.corners)
    clear = (apart > share * ring.thickness / 2 * np.abs(ring.mitres)) | (apart <= ring.curve.tolerance)
    keep = clear.all(axis=1)
    return np.append(outer[keep] * scale, inner[keep][::-1] * scale)


def draw_ring(canvas: Canvas, ring: Ring, *, middle_third: bool = False) -> None:
    scale = canvas.scale
    canvas.path("stone", _outline(ring, scale), closed=True)
    if middle_third:
        canvas.path("middle-third", _outline(ring, scale, 1 / 3), closed=True)
    outer, inner = (face * scale for face in ring.faces(ring.t))
    every = math.ceil(5 * (len(ring.t) - 1) / (ring.curve.length * scale))
    canvas.strokes("joint", zip(outer[::every].tolist(), inner[::every].tolist(), strict=True))
    for end, sign in ((0, -1), (-1, 1)):
        along, outward = unit(outer[end] - inner[end]), sign * ring.tangents[end]
        start, length = inner[end] - 7 * along, abs(outer[end] - inner[end]) + 14
        canvas.line("symbol", start, start + length * along)
        canvas.strokes(
            "ground",
            (
                [start + step * along, start + (step - 4.5) * along + 5.5 * outward]
                for step in np.arange(4.5, length + 0.1, 4.4)
            ),
        )


def _poles(limits: Sequence[Limit]) -> tuple[Vectors, Vectors]:
    """The load line through some of the joints, and each limit's pole."""
    forces = limits[0].line.forces
    joints = limits[0].joints.searchsorted(limits[0].ring.some_joints(12))
    return forces[joints] - forces[0], np.array([-limit.line.forces[0] for limit in limits])


class MasonryFigure(ArchFigure):
    def __init__(self, solution: MasonryArch, sections: Sequence[float] = ()) -> None:
        super().__init__(solution, sections)
        self._masonry, self._ring = solution, solution.ring
        self.body = _outline(self._ring, 1.0)
        self.default_panels = ("form", "force", "limits", "e", "N", "results", "legend")
        self.legend = {
            "thrust": "Thrust line furthest inside" if solution.standing.under_all else "Thrust line nearest to fitting"
        }

    @property
    def clearance(self) -> float:
        return self._ring.thickness / 2

    def show_rib(self, form: Canvas) -> str:
        return "stone"

    def show_reaction(self, form: Canvas, reaction: Reaction, at: complex, outward: complex) -> None:
        """On its true line, which takes the place of a moment."""
        force, across = complex(reaction.fx, reaction.fy), 1j * self._ring.tangents[-1 if at else 0]
        shift = reaction.m / lever if abs(lever := cross(across, force)) * self._ring.thickness > abs(reaction.m) else 0
        shown = replace(reaction, m=0.0) if shift else reaction
        super().show_reaction(form, shown, at + shift * across * form.scale, outward)

    def _hatch(self, form: Canvas) -> None:
        """The middle third shows the eccentricity here."""

    def structure(
        self, form: Canvas, role: str = "stone", *, names: bool = True, moved: Sequence[complex] = ()
    ) -> None:
        draw_ring(form, self._ring, middle_third=role == "stone")
        for name, at, side in zip("AB", self._ring.faces(self._ring.t[[0, -1]])[0], (-1, 1), strict=True):
            form.label("name", name, at * form.scale + 6 * side, side + 0.6j)

    def _show_sliding(self, form: Canvas, limit: Limit) -> None:
        for joint in np.unique(limit.joints[limit.line.slides(self._masonry.analysis.friction)]):
            form.line("sliding", *(face[0] * form.scale for face in limit.ring.faces(limit.ring.t[[joint]])))

    def show_failure(self, form: Canvas) -> None:
        """Where even the best line leaves the masonry, and which joints slide."""
        if self._masonry.standing.under_all:
            return
        chosen = self._masonry.chosen
        line = chosen.line
        shares = np.clip(line.shares, -_FURTHEST, _FURTHEST)
        centres = (self._ring.points[chosen.joints] + line.half_joints * shares) * form.scale
        if not line.escapes.any() or (line.pressure > 0).all():
            self._show_sliding(form, chosen)
        labelled = False
        for first, last in true_runs(line.escapes):
            worst = first + int(np.abs(shares[first:last]).round(9).argmax())
            form.clipped_path("escape", zip(centres[first : last - 1], centres[first + 1 : last], strict=True))
            if last - first == 1 and 0 < worst < len(shares) - 1:
                along = 16 * unit(line.forces[worst])
                form.line("escape", centres[worst] - along, centres[worst] + along)
            outward = line.half_joints[worst] * np.sign(shares[worst])
            face = (self._ring.points[chosen.joints[worst]] + outward) * form.scale
            form.line("escape", face, centres[worst])
            form.disc("escape-point", centres[worst], 3.6)
            if not labelled and 0 < worst < len(shares) - 1 and 1 < abs(shares[worst]) < _FURTHEST:
                beyond = self.words(abs(outward) * (abs(shares[worst]) - 1), "length")
                form.label("tension", f"{beyond} outside", centres[worst] + 3 * unit(outward), outward)
                labelled = True

    def _draw_limits(self, key: str, limits: dict[str, Limit], form: Canvas, force: Canvas) -> None:
        first = next(iter(limits.values()))
        draw_ring(form, first.ring)
        line, poles = (points * force.scale for points in _poles(list(limits.values())))
        arrows(force, "force", zip(line[:-1].tolist(), line[1:].tolist(), strict=True))
        for (role, limit), pole in zip(limits.items(), poles.tolist(), strict=True):
            ring, shares = limit.ring, limit.line.shares
            centres = (ring.points[limit.joints] + limit.line.half_joints * np.clip(shares, -1, 1)) * form.scale
            form.path(role, centres)
            touching = np.flatnonzero(limit.line.hinged())
            for joint in (
                touching[np.diff(touching, prepend=-9) * ring.curve.length * form.scale > 6 * len(shares)].tolist()
                or touching[:1]
            ):
                form.disc("hinge" if role != "greatest" else "hinge-filled", centres[joint], 2.9)
            self._show_sliding(form, limit)
            force.strokes("pushing", ([pole, point] for point in line[1:-1].tolist()))
            force.path(role, [line[0], pole, line[-1]])
            force.disc("symbol", pole, 3.2)
            name = {"least": "least H", "greatest": "greatest H"}.get(role, "H at A" if key == "tilt_factor" else "H")
            self.show_thrust(force, pole / force.scale, 0j, name)
        self._show_cause(key, first, form)

    def _show_cause(self, key: str, limit: Limit, form: Canvas) -> None:
        """What brings the arch down."""
        if key == "tilt_factor":
            way, middle = np.sign((limit.line.forces[-1] - limit.line.forces[0]).real), self.curve.end * form.scale / 2
            tail = middle - 22 * way + 0.3j * self._axis.imag.max() * form.scale
            arrows(form, "force", [(tail, tail + 44 * way)])
            form.label_along("load", f"{self.words.number(limit.value)} g", tail, tail + 44 * way, -1j)
        elif key == "collapse_factor":
            live = Loading(self.curve, factored(self.solution.problem.loads, {"live": limit.value}))
            painter = LoadPainter(live, self.words, lambda t: self._ring.faces(t)[0] * form.scale)
            painter.points(form)
            painter.bands(form)

    def studies(self, name: str) -> Sequence[Study]:
        if name != "limits":
            return []
        limits = {key: limit for key, limit in self._masonry.analysis.limits.items() if math.isfinite(limit.value)}
        if self._masonry.standing.without_live and not self._masonry.standing.under_all:
            # The other limits leave out the load that brings it down.
            limits = {key: limit for key, limit in limits.items() if key == "collapse_factor"}
        thrusts = {
            role: limits[key] for role, key in (("least", "thrust_min"), ("greatest", "thrust_max")) if key in limits
        }
        shown = [("thrust", f"{' and '.join(thrusts).capitalize()} thrust", thrusts)] if thrusts else []
        headings = {
            "min_thickness": "Least thickness, {} " + self.words.units["length"],
            "tilt_factor": "Tipping at {} g",
        }
        headings["collapse_factor"] = "Collapse at {} × the live load"
        shown += [
            (key, heading.format(self.words.number(limits[key].value)), {"limit": limits[key]})
            for key, heading in headings.items()
            if key in limits and limits[key].value
        ]
        return [
            Study(
                "limit",
                heading,
                "Force polygon",
                np.concatenate(_poles(list(lines.values()))),
                partial(self._draw_limits, key, lines),
            )
            for key, heading, lines in shown
        ]


def masonry_figure(solution: MasonryArch) -> Figure:
    if solution.combinations:
        members = {name: MasonryFigure(each) for name, each in solution.combinations.items()}
        return CombinedArches(solution, MasonryFigure(solution), members)
    return MasonryFigure(solution)
