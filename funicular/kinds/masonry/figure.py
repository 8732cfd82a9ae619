"""A masonry arch: voussoirs, middle third, and the limiting thrust lines with their hinges."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from funicular.core.geometry.ring import MasonryRing
from funicular.core.model.loads import Load, factored
from funicular.core.numerics.plane import Floats, Vectors, cross, true_runs
from funicular.core.solution.values import Reaction
from funicular.kinds.arch.axis_figure import ArchFigure
from funicular.kinds.arch.combined_figure import CombinedArches
from funicular.kinds.masonry.ring_limits import RingLimitState
from funicular.kinds.masonry.solution import MasonryArch
from funicular.kinds.masonry.views import (
    Displacement,
    draw_abutments,
    draw_collapse,
    draw_earth,
    draw_footprints,
    draw_passive,
    draw_spread,
    mechanism,
    ring_outline,
)
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.diagrams import Diagram, graph
from funicular.sheet.figures.figure import Figure, Study
from funicular.sheet.figures.load_symbols import LoadPainter
from funicular.sheet.symbols import arrows, unit

# A line that escapes by more than so many half joints, or pulls, is marked at that distance.
_FURTHEST = 6.0
# Near the abutments the collapse factor has no bound, so its diagram stops at so many times the least.
_HIGHEST_FACTOR = 4.0


def _outline(ring: MasonryRing, scale: float, share: float = 1.0) -> Vectors:
    return ring_outline(ring, 0, ring.curve.length, share) * scale


def draw_ring(canvas: Canvas, ring: MasonryRing, *, middle_third: bool = False) -> None:
    scale = canvas.scale
    canvas.path("stone", _outline(ring, scale), closed=True)
    if middle_third:
        canvas.path("middle-third", _outline(ring, scale, 1 / 3), closed=True)
    outer, inner = (face * scale for face in ring.faces(ring.t))
    every = math.ceil(5 * (len(ring.t) - 1) / (ring.curve.length * scale))
    canvas.strokes("joint", zip(outer[::every].tolist(), inner[::every].tolist(), strict=True))
    draw_abutments(canvas, ring)


def _poles(limits: Sequence[RingLimitState]) -> tuple[Vectors, Vectors]:
    """The load line through some of the joints, and each limit's pole."""
    forces = limits[0].line.forces
    joints = limits[0].joints.searchsorted(limits[0].ring.some_joints(12))
    return forces[joints] - forces[0], np.array([-limit.line.forces[0] for limit in limits])


class MasonryFigure(ArchFigure):
    def __init__(self, solution: MasonryArch, sections: Sequence[float] = ()) -> None:
        super().__init__(solution, sections)
        self._masonry, self._ring = solution, solution.ring
        self.body = _outline(self._ring, 1.0)
        self._body = body = solution.analysis.body
        self.default_panels = ("form", "force", "limits", "e", "N", "results", "legend")
        if solution.crossing:
            self.default_panels = ("form", "force", "limits", "influence", "results", "legend")
        if solution.analysis.has_live:
            self.form_frame = (680.0, 400.0)
        if body.earth:
            self.body = np.append(self.body, body.earth.road.origin - self.origin)
        self.legend = {"thrust": "Thrust line furthest inside"}
        if solution.is_straight:
            self.legend["thrust"] = "Line of least thrust"
        elif not solution.standing.under_all:
            self.legend["thrust"] = "Thrust line nearest to fitting"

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

    def _painter_of(self, loads: Sequence[Load], form: Canvas) -> LoadPainter:
        """Of loads where they were given: on the surface of the earth, or on the outer face."""
        loading = self._body.as_given(loads)

        def place(t: Floats) -> Vectors:
            if self._body.extrados is None:
                return self._ring.faces(t)[0] * form.scale
            return np.asarray((loading.curve.point(t) + loading.curve.origin - self.origin) * form.scale)

        return LoadPainter(loading, self.words, place)

    def _show_loads(self, form: Canvas) -> LoadPainter:
        if self._body.extrados is None:
            return super()._show_loads(form)
        painter = self._painter_of(self._masonry.loads, form)
        painter.surface(form)
        painter.points(form)
        return painter

    def strip_corners(self, form: Canvas) -> list[complex]:
        return [] if self._body.earth else super().strip_corners(form)

    def _show_earth(
        self, form: Canvas, loads: Sequence[Load], limit: RingLimitState, moved: Displacement | None = None
    ) -> None:
        extrados, earth = self._body.extrados, self._body.earth
        if extrados and earth:
            draw_earth(form, self._ring, extrados, earth)
            draw_footprints(form, extrados, earth, self._body.on_face(loads))
            draw_passive(form, extrados, earth, limit, moved)

    def _hatch(self, form: Canvas) -> None:
        """The middle third shows the eccentricity here."""

    def structure(
        self, form: Canvas, role: str = "stone", *, names: bool = True, moved: Sequence[complex] = ()
    ) -> None:
        self._show_earth(form, self._masonry.loads, self._masonry.chosen)
        draw_ring(form, self._ring, middle_third=role == "stone")
        for name, at, side in zip("AB", self._ring.faces(self._ring.t[[0, -1]])[0], (-1, 1), strict=True):
            form.label("name", name, at * form.scale + 6 * side, side + 0.6j)

    def _show_sliding(self, form: Canvas, limit: RingLimitState) -> None:
        for joint in np.unique(limit.joints[limit.line.slides(self._masonry.analysis.friction)]):
            form.line("sliding", *(face[0] * form.scale for face in limit.ring.faces(limit.ring.t[[joint]])))

    def show_failure(self, form: Canvas) -> None:
        """Where even the best line leaves the masonry, and which joints slide."""
        if self._masonry.standing.under_all is not False:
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

    def _draw_limits(self, key: str, limits: dict[str, RingLimitState], form: Canvas, force: Canvas) -> None:
        first = next(iter(limits.values()))
        draw_ring(form, first.ring)
        for role, limit in limits.items():
            ring, shares = limit.ring, limit.line.shares
            centres = (ring.points[limit.joints] + limit.line.half_joints * np.clip(shares, -1, 1)) * form.scale
            form.path(role, centres)
            touching = np.flatnonzero(limit.line.hinged(self._masonry.analysis.strength))
            for joint in (
                touching[np.diff(touching, prepend=-9) * ring.curve.length * form.scale > 6 * len(shares)].tolist()
                or touching[:1]
            ):
                form.disc("hinge" if role != "greatest" else "hinge-filled", centres[joint], 2.9)
            self._show_sliding(form, limit)
        self._show_cause(key, first, form)
        self._force_polygon(key, limits, force)

    def _force_polygon(self, key: str, limits: dict[str, RingLimitState], force: Canvas) -> None:
        line, poles = (points * force.scale for points in _poles(list(limits.values())))
        arrows(force, "force", zip(line[:-1].tolist(), line[1:].tolist(), strict=True))
        for role, pole in zip(limits, poles.tolist(), strict=True):
            force.strokes("pushing", ([pole, point] for point in line[1:-1].tolist()))
            force.path(role, [line[0], pole, line[-1]])
            force.disc("symbol", pole, 3.2)
            name = {"least": "least H", "greatest": "greatest H"}.get(role, "H at A" if key == "tilt_factor" else "H")
            self.show_thrust(force, pole / force.scale, 0j, name)

    def _show_cause(self, key: str, limit: RingLimitState, form: Canvas) -> None:
        """What brings the arch down."""
        if key == "tilt_factor":
            way, middle = np.sign((limit.line.forces[-1] - limit.line.forces[0]).real), self.curve.end * form.scale / 2
            tail = middle - 22 * way + 0.3j * self._axis.imag.max() * form.scale
            arrows(form, "force", [(tail, tail + 44 * way)])
            form.label_along("load", f"{self.words.number(limit.value)} g", tail, tail + 44 * way, -1j)
        elif key == "collapse_factor":
            self._show_earth(form, self._live_at(limit), limit)
            self._show_live(form, limit)

    def _live_at(self, limit: RingLimitState) -> Sequence[Load]:
        return factored(self._masonry.loads, {"live": limit.value})

    def _show_live(self, form: Canvas, limit: RingLimitState) -> None:
        painter = self._painter_of(self._live_at(limit), form)
        painter.surface(form)
        painter.points(form)
        painter.bands(form)

    def _collapse(self, limit: RingLimitState, form: Canvas, force: Canvas) -> None:
        moved = mechanism(limit, form.scale)
        self._show_earth(form, self._live_at(limit), limit, moved)
        draw_collapse(form, limit, moved, self._masonry.analysis.friction)
        self._show_live(form, limit)
        self._force_polygon("collapse_factor", {"limit": limit}, force)

    def _spreading(self, canvas: Canvas) -> str:
        spread = self._masonry.spread
        if spread is None:
            return ""
        amount = self.words(spread.amount, "length")
        draw_spread(canvas, self._masonry.chosen, spread, amount)
        return f"About to fall, its supports {amount} further apart; movements to scale"

    def large_views(self, name: str) -> int:
        return len(self.views(name))

    def views(self, name: str) -> Sequence[Callable[[Canvas], str]]:
        return [self._spreading] if name == "spreading" else []

    def diagram(self, name: str) -> Sequence[Diagram]:
        crossing = self._masonry.crossing
        if name != "influence":
            return super().diagram(name)
        if crossing is None or not crossing.collapse_factor:
            return []
        passages = {"right": crossing.right, "left": crossing.left}
        if np.array_equal(crossing.right.x, crossing.left.x) and np.allclose(
            crossing.right.factor, crossing.left.factor
        ):
            passages = {"either way": crossing.right}
        diagrams, highest = [], _HIGHEST_FACTOR * crossing.collapse_factor
        for heading, passage in passages.items():
            x, factors = passage.x - self.origin.real, np.minimum(passage.factor, 2 * highest)
            worst = int(np.round(factors / highest, 9).argmin())
            notes = [(x[worst], factors[worst])] if factors[worst] < highest else []
            title = f"Collapse factor against the place of the first axle, heading {heading}"
            diagrams.append(Diagram("influence", title, "", graph(x, factors[None]), notes, limit=highest))
        return diagrams

    def studies(self, name: str) -> Sequence[Study]:
        if name != "limits":
            return []
        limits = {key: limit for key, limit in self._masonry.analysis.limits.items() if math.isfinite(limit.value)}
        if self._masonry.standing.without_live and not self._masonry.standing.under_all:
            # The other limits leave out the load that brings it down.
            limits = {key: limit for key, limit in limits.items() if key == "collapse_factor"}
        elif self._masonry.crossing:
            # A bridge's subject is its vehicle; the results give the other limits.
            limits = {key: limit for key, limit in limits.items() if key == "collapse_factor"}
        studies = []
        if self._masonry.masonry.collapse_factor is None:
            limits.pop("collapse_factor", None)
        if (collapse := limits.get("collapse_factor")) and collapse.line.movements.any():
            del limits["collapse_factor"]
            heading = f"Collapse at {self.words.number(collapse.value)} × the live load, movements exaggerated"
            points, draw = np.concatenate(_poles([collapse])), partial(self._collapse, collapse)
            studies.append(Study("limits", heading, "Force diagram at collapse", points, draw, large=True))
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
        return studies + [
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
