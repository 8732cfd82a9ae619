"""A structure in the form diagram: its bars, members, joints, supports, loads and reactions."""

from collections.abc import Mapping, Sequence
from functools import cached_property, partial
from typing import NamedTuple

import numpy as np

from funicular.core.model.split_loads import concentrated_of
from funicular.core.numerics.plane import Flags, Floats, Vectors, cross, dot
from funicular.core.tolerances import NO_FORCE
from funicular.graphic.spaces import Lead
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas, box_around
from funicular.sheet.figures.bar_lines import draw_bars, merged
from funicular.sheet.figures.diagrams import sample_places
from funicular.sheet.figures.load_symbols import LoadArrow, LoadPainter, draw_applied, named
from funicular.sheet.figures.structure_net import Net
from funicular.sheet.symbols import dimension, hinge, offset_band, support, unit, widest_gap
from funicular.sheet.text_metrics import shortened
from funicular.statics.elastic.members.rib import Rib
from funicular.statics.elastic.solution import StructureSolution

# A thrust line further from its axis than this share of the structure has left the drawing.
_FAR = 0.22
# A member whose thrust line is in the drawing for less than this share of its length works as a beam, and gets none.
_MOSTLY = 0.5
# A resultant steeper than this slope would meet a vertical section too far off.
_STEEP = 4
# With more joints than this, a name that has no room is left out.
_MOST_SURE = 30
# With more joints than this, only supports are named.
_MOST_NAMED = 160
# With more joints than this, they are drawn without rings.
_MOST_RINGS = 600
# With more joints than this in a structure that has members, only supports are named.
_MOST_BESIDE_MEMBERS = 28
# With more loaded joints than this, only some have their arrows.
_MOST_ARROWS = 80
# No more supports than this are drawn.
_MOST_SUPPORTS = 60
# In page units: the width of the bar with the greatest force in a truss.
_WIDEST = 6.4
# In page units: the width of the bar with the greatest force in a structure that has members.
_WIDEST_BESIDE = 3.4
# In page units: how far a member's own hinge stands from its joint.
_HINGE_OFFSET = 7.0


class MemberThrustLine(NamedTuple):
    """At each sample: the point of the axis, that of the line (NaN where it is far off), and whether it pulls."""

    axis: Vectors
    line: Vectors
    pulls: Flags

    def pieces(self, pulling: bool) -> Vectors:
        ends = np.column_stack([self.line[:-1], self.line[1:]])
        return np.asarray(
            ends[~np.isnan(ends).any(axis=1) & (self.pulls[:-1] == pulling) & (self.pulls[1:] == pulling)]
        )


def member_thrust_line(rib: Rib, size: float) -> MemberThrustLine | None:
    """Points are relative to the member's start. Under vertical loads the sections are vertical too (Eddy)."""
    t, after = sample_places(rib.edges, np.linspace(0, rib.edges[-1], 61).tolist(), 8)
    state = rib.state(t, after)
    piece = rib.piece(t, after)
    upright = np.zeros(len(t), bool)
    if rib.loads.loading.vertical and rib.is_graph:
        # Not where the resultant is so steep that it would meet a vertical far off.
        upright = ~np.isin(piece, piece[np.abs(state.force.imag) > _STEEP * np.abs(state.force.real)])
    across = np.where(upright, 1j, 1j * state.tangent)
    # The resultant has no moment about the point `reach` along the section: M = reach × (force × across).
    levers = cross(state.force, across)
    reach = state.moment / np.where(np.abs(levers) > NO_FORCE * rib.force_scale, levers, np.nan)
    near = np.abs(reach) < _FAR * size
    if np.diff(t)[near[:-1] & near[1:]].sum() < _MOSTLY * t[-1]:
        return None
    # Two pieces that are measured in different ways are not joined.
    near[1:] &= upright[1:] == upright[:-1]
    return MemberThrustLine(state.point, np.where(near, state.point + across * reach, np.nan), state.actions[0] > 0)


def _backed_off(distance: float, places: Vectors, forces: Vectors) -> Vectors:
    """Where arrows end, so as to stop at the face of a member."""
    return np.where(forces != 0, places - distance * np.exp(1j * np.angle(forces)), places)


class StructureBody:
    def __init__(self, solution: StructureSolution, net: Net, words: Wording) -> None:
        self._solution, self._framework, self._net, self._words = solution, solution.framework, net, words
        framework = solution.framework
        self._starts = [complex(framework.points[member.joints[0]]) for member in framework.members]
        self.axes = [
            start + member.curve.point(np.union1d(member.curve.outline(), member.t))
            for start, member in zip(self._starts, framework.members, strict=True)
        ]
        self.points: Vectors = np.concatenate([framework.points, *self.axes])
        self.depths = [(member.section and member.section.depth) or 0.0 for member in framework.members]

    @cached_property
    def lines(self) -> list[MemberThrustLine | None]:
        return [member_thrust_line(member.rib, self._framework.size) for member in self._solution.members.values()]

    def _shortest(self, form: Canvas) -> float:
        """The length on the page of a typical bar."""
        lengths = self._framework.lengths
        return float(np.median(lengths)) * form.scale if len(lengths) else np.inf

    def bars(self, form: Canvas, shown: Flags | None = None) -> None:
        """Coloured by their forces. Those that are not `shown` are grey."""
        framework, solution = self._framework, self._solution
        ends = framework.points[framework.bars.ends] * form.scale
        shown = np.ones(len(ends), bool) if shown is None else shown
        widest = min(_WIDEST_BESIDE if framework.members else _WIDEST, max(self._shortest(form) / 6, 1.6))
        merged(form, "ghost", ends[~shown], 0.01)
        draw_bars(form, ends, solution.forces, solution.state.slack, widest, shown)

    def members(self, form: Canvas) -> None:
        for axis, depth in zip(self.axes, self.depths, strict=True):
            if depth * form.scale > 4:
                form.strokes("rib", offset_band(axis * form.scale, depth / 2 * form.scale), closed=True)
            form.path("centre" if depth * form.scale > 4 else "axis", axis * form.scale)

    def skeleton(self, canvas: Canvas, role: str = "ghost", moved: Vectors | None = None) -> None:
        """Plain lines, under a diagram. The supports may have `moved`, by joint, in page units."""
        framework = self._framework
        merged(canvas, "ghost" if role == "ghost" else "joint", framework.points[framework.bars.ends] * canvas.scale)
        for axis in self.axes:
            canvas.path(role, axis * canvas.scale)
        self.supports(canvas, moved)
        if moved is None:
            self._hinges(canvas)

    def supports(self, form: Canvas, moved: Vectors | None = None) -> None:
        framework = self._framework
        every = -(-len(framework.supports) // _MOST_SUPPORTS)
        for (joint, kind, _), outward in list(zip(framework.supports, self._net.footings, strict=True))[::every]:
            at = complex(framework.points[joint] * form.scale + (0 if moved is None else moved[joint]))
            through = [member for member in framework.members if joint in member.joints]
            half_width = max(
                [13.0, *(0.62 * self.depths[framework.members.index(each)] * form.scale for each in through)]
            )
            if kind == "fixed" and joint in framework.rigid_joints:
                support(form, kind, at, outward, half_width if form.name == "form" else 13)
                continue
            if joint in framework.rigid_joints and (len(through) > 1 or joint in through[0].joints[1:-1]):
                # On the axis, its ring would look like a hinge in the member.
                at += 5 * outward
            support(form, "pin" if kind == "fixed" else kind, at, outward)

    def _hinges(self, form: Canvas) -> None:
        """Where others are rigidly joined, a member's hinge stands a little way along it."""
        framework = self._framework
        for start, member in zip(self._starts, framework.members, strict=True):
            for joint, t, hinged in zip(member.joints, member.t.tolist(), member.hinged, strict=True):
                if hinged and joint in framework.rigid_joints and joint in (member.joints[0], member.joints[-1]):
                    inwards = min(_HINGE_OFFSET / form.scale, member.curve.length / 3) * (-1 if t else 1)
                    hinge(form, (start + member.curve.point(np.array([t + inwards]))[0]) * form.scale, 3.2)
                elif hinged:
                    hinge(form, framework.points[joint] * form.scale)

    def joints(self, form: Canvas) -> None:
        framework = self._framework
        self._hinges(form)
        if len(framework.points) <= _MOST_RINGS and self._shortest(form) > 14:
            for joint in np.unique(framework.bars.ends).tolist():
                rigid = joint in framework.rigid_joints
                form.disc("dot" if rigid else "symbol", framework.points[joint] * form.scale, 2.0 if rigid else 3.4)

    def names(self, form: Canvas, arrows: Mapping[int, complex]) -> None:
        """Each in the widest gap between what leaves its joint, which includes the `arrows`, by joint."""
        framework, net = self._framework, self._net
        footings = {each.joint: way for each, way in zip(framework.supports, net.footings, strict=True)}
        count = len(framework.names)
        most = _MOST_BESIDE_MEMBERS if framework.members else _MOST_NAMED
        for joint in range(count) if count <= most else list(footings)[:_MOST_SURE]:
            is_optional = count > _MOST_SURE or bool(framework.members)
            if form.draft and is_optional and joint not in footings:
                continue
            ways = (net.points[net.ends[:, ::-1][net.ends == joint]] - net.points[joint]).tolist()
            if joint in footings:
                ways += (footings[joint] * np.exp([-0.8j, 0, 0.8j])).tolist()
            way = widest_gap([*ways, arrows[joint]] if joint in arrows else ways)
            at, name = framework.points[joint] * form.scale + 3 * way, shortened(framework.names[joint])
            if joint in footings:
                form.label("name", name, at, way, optional=len(footings) > _MOST_SURE / 3)
            else:
                form.label("joint-name", name, at, way, optional=is_optional)

    def thrust_lines(self, form: Canvas, members: Sequence[int]) -> None:
        for number in members:
            found = self.lines[number]
            if found is None:
                continue
            start = self._starts[number]
            for role, pulling in (("thrust", False), ("thrust-pulling", True)):
                form.clipped_path(role, ((found.pieces(pulling) + start) * form.scale).tolist())
            walked = np.append(0, np.cumsum(np.abs(np.diff(found.axis)))) * form.scale
            steps = np.arange(3, walked[-1], 6)
            hatch = np.column_stack([np.interp(steps, walked, points) for points in (found.axis, found.line)])
            hatch = (hatch + start) * form.scale
            form.strokes("hatch", hatch[np.abs(hatch[:, 1] - hatch[:, 0]) > 2].tolist())

    def joint_loads(self, form: Canvas, leads: Mapping[int, Lead], *, grips: bool) -> None:
        """`leads` says by joint where a load stands clear of the bars, and where an inner one is led out."""
        framework, actions, words = self._framework, self._solution.system.actions, self._words
        loaded, total = np.flatnonzero(actions.forces), ""
        if len(loaded) > _MOST_ARROWS:
            total = f"{len(loaded):,} loads, {words(abs(actions.forces.sum()), 'force')} in all; some are shown"
            loaded = loaded[np.argsort(framework.points[loaded].real, kind="stable")][:: -(-len(loaded) // 24)]
        applied = []
        for joint, force in zip(loaded.tolist(), actions.forces[loaded].tolist(), strict=True):
            at, source = complex(framework.points[joint]) * form.scale, actions.sources.get(joint)
            load = None if source is None else self._solution.problem.loads[source]
            own = concentrated_of(load)
            # Only a single load that is all the joint carries lends its name, and can be dragged.
            if own is None or own.location is None or own.force[0] != force:
                load, source = None, None
            lead = leads.get(joint)
            hangs = lead is not None and dot(lead.direction, force) > 0
            if lead is not None and abs(lead.point * form.scale - at) > 8:
                form.line("action", at, lead.point * form.scale + 14 * lead.direction)
            at += unit(force) * (2 if hangs else -2)
            applied.append(
                LoadArrow(at, force, 0.0, named(load, words(abs(force), "force")), source if grips else None, hangs)
            )
        for joint in np.flatnonzero(actions.couples).tolist():
            applied.append(LoadArrow(framework.points[joint] * form.scale, 0j, float(actions.couples[joint]), ""))
        draw_applied(form, applied, words, total=total)

    def _on_member(self, number: int, scale: float, t: Floats) -> Vectors:
        return (self._starts[number] + self._framework.members[number].curve.point(t)) * scale

    def _top_over(self, number: int, *, lines: bool) -> tuple[float, bool]:
        """The highest point of the structure over a member, and whether that belongs to something else."""
        axis, depth = self.axes[number], max(self.depths) / 2
        margin = float(np.ptp(axis.real)) / 50
        over = self.points[
            (self.points.real > axis.real.min() + margin) & (self.points.real < axis.real.max() - margin)
        ]
        top = float(over.imag.max(initial=axis.imag.max()))
        covered = top - float(axis.imag.max()) > self._framework.size / 50
        for start, found in zip(self._starts, self.lines if lines else (), strict=False):
            if found:
                line = found.line + start
                top = float(line.imag[(line.real > axis.real.min()) & (line.real < axis.real.max())].max(initial=top))
        return top + depth, covered

    def member_loads(self, form: Canvas, *, lines: bool = True) -> None:
        """Bands stand clear above the structure and its point loads; one that passes over other parts says so."""
        actions, scale, painters = self._solution.system.actions, form.scale, []
        loaded = self._framework.points[actions.forces.imag < 0]
        for number, loading in enumerate(actions.loadings):
            top, covered = self._top_over(number, lines=lines)
            place = partial(self._on_member, number, scale)
            painter = LoadPainter(loading, self._words, place, self._framework.members[number].name if covered else "")
            painter.surface(form)
            painter.points(form, clear=partial(_backed_off, self.depths[number] / 2 * scale))
            loaded = np.append(loaded, place(loading.points.t) / scale)
            painters.append((painter, self.axes[number].real * scale, top * scale + 26))
        for painter, x, level in painters:
            under = loaded[(loaded.real * scale >= x.min() - 1) & (loaded.real * scale <= x.max() + 1)]
            bands = [box.top + 22 for box in form.keep_clear if box.left < x.max() - 2 and box.right > x.min() + 2]
            arrows = (under.imag + max(self.depths) / 2) * scale + 76
            painter.bands(form, max(level, *bands, float(arrows.max(initial=level))), settle=False)

    def dimensions(self, form: Canvas, *, height: bool = True) -> None:
        """The spans between the supports and the ends, and the height."""
        framework, words, body = self._framework, self._words, box_around(self.points * form.scale)
        held = framework.points[[each.joint for each in framework.supports[:9]]].real * form.scale
        stops = np.unique(np.append(held if len(held) < 9 else [], [body.left, body.right]).round(6))
        if len(stops) > 1 and np.diff(stops).min() < 45:
            stops = stops[[0, -1]]
        box = form.box
        level = box.bottom - 40
        for left, right in zip(stops.tolist(), stops[1:].tolist(), strict=False):
            text = words((right - left) / form.scale, "length")
            dimension(
                form,
                complex(left, level),
                complex(right, level),
                text,
                -1j,
                (left + 1j * level + 18j, right + 1j * level + 18j),
            )
        if height and body.height > 12:
            x, text = max(box.right, body.right + 20) + 34, words(body.height / form.scale, "length")
            low, high = complex(x, body.bottom), complex(x, body.top)
            dimension(form, low, high, text, 1, (low - 20, high - 20))
