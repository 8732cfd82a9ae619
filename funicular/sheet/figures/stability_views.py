"""The buckling mode, the shape at the limit, and the true load path."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from funicular.core.numerics.plane import Vectors
from funicular.core.numerics.series import RUNNING, nodes
from funicular.report.wording import Wording, figure
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.bar_lines import merged
from funicular.sheet.scales import round_down, round_up

if TYPE_CHECKING:
    from funicular.statics.elastic.stability.rod_equations import Pose, RodEquations
    from funicular.statics.elastic.stability.safety import Safety

# In page units: how far a buckling mode moves.
_AMPLITUDE = 22.0
# In page units: the width of the load path's graph.
_WIDTH = 270.0
# In page units: the height of the load path's graph.
_HEIGHT = 150.0


def _draw_moved(canvas: Canvas, equations: "RodEquations", shifts: Vectors, along: Vectors) -> None:
    """From the movements of the nodes and along the panels, in the problem's units."""
    rods, framework = equations.rods, equations.rods.framework
    joints = (framework.points + shifts) * canvas.scale
    merged(canvas, "buckled-bar", joints[framework.bars.ends], 0.01)
    for number, chain in enumerate(framework.members):
        points = framework.points[chain.joints[0]] + chain.curve.point(nodes(chain.t).ravel())
        inner = (points + along[rods.of_member(number)].ravel()) * canvas.scale
        canvas.path("buckled", np.concatenate([joints[chain.joints[:1]], inner, joints[chain.joints[-1:]]]))


def _mode(safety: "Safety", ghost: Callable[[Canvas], None], words: Wording, canvas: Canvas) -> str:
    assert safety.buckling is not None
    ghost(canvas)
    if safety.mode and safety.linear.first is safety.linear.of_whole:
        equations, mode = safety.mode
        _draw_moved(canvas, equations, mode.shifts * _AMPLITUDE / canvas.scale, mode.along * _AMPLITUDE / canvas.scale)
    elif safety.weakest_bar:
        start, end = safety.framework.points[safety.framework.bars.ends[safety.weakest_bar[0]]] * canvas.scale
        share = np.linspace(0, 1, 25)
        canvas.path("buckled", start + (end - start) * (share + 0.1j * np.sin(np.pi * share)))
    what = "Buckling mode" if safety.linear.is_whole_checked else "Weakest single bar"
    return f"{what}, at {words.number(safety.buckling.factor)} × the loads"


def _movements(equations: "RodEquations", pose: "Pose") -> tuple[Vectors, Vectors]:
    own, size = equations.variables(equations.of_panels, pose), equations.rods.size
    along = own[:, :1] + 1j * own[:, 1:2] + equations.along(pose, own).moving @ RUNNING
    return equations.rods.shifts(equations.moved(pose)) * size, along * size


def _at_limit(safety: "Safety", ghost: Callable[[Canvas], None], canvas: Canvas) -> str:
    assert safety.followed is not None
    equations, path, _ = safety.followed
    shifts, along = _movements(equations, path.poses[-1])
    furthest = float(np.abs(np.append(shifts, along)).max()) * canvas.scale
    if furthest < 1e-4:
        return ""
    times = max(round_down(_AMPLITUDE / furthest), 1)
    ghost(canvas)
    _draw_moved(canvas, equations, times * shifts, times * along)
    return "Shape at the limit" + (f", movements drawn {figure(times)} × their size" if times > 1 else ", to scale")


def _faired(points: Vectors) -> Vectors:
    """A smooth line through the poses, which overshoots none."""
    from scipy.interpolate import PchipInterpolator

    points = points[np.append(np.abs(np.diff(points)) > 1, True)]
    if len(points) < 3:
        return np.append(0j, points)
    walked = np.append(0, np.cumsum(np.abs(np.diff(points))))
    x, y = PchipInterpolator(walked, [points.real, points.imag], axis=1)(np.linspace(0, walked[-1], 80))
    return np.asarray(x + 1j * y)


def _load_path(safety: "Safety", words: Wording, canvas: Canvas) -> str:
    """The factor against the movement of the point that moves most."""
    assert safety.followed is not None
    equations, path, full = safety.followed
    poses = [*path.poses, *path.beyond, *([full] if full else [])]
    moved = np.abs([np.append(*_movements(equations, pose)) for pose in poses])
    movements = moved[:, int((moved[len(path.poses) - 1] / (moved.max() or 1)).round(7).argmax())]
    factors = np.array([pose.factor for pose in poses])
    linear = safety.buckling.factor if safety.buckling and safety.buckling.factor < 3 * factors.max() else 0.0
    across, up = (
        round_up(max(float(movements.max()), 1e-4 * equations.rods.size)),
        round_up(max(factors.max(), linear, 1) * 1.02),
    )
    points = movements / across * _WIDTH + 1j * factors / up * _HEIGHT
    canvas.path("baseline", [1j * _HEIGHT, 0, _WIDTH])
    canvas.text("note", -6 + 1j * (_HEIGHT - 4), figure(up), "end")
    canvas.text("note", -6 - 12j, "0", "end")
    canvas.text("note", _WIDTH - 16j, f"greatest movement, to {words(across, 'length')}", "end")
    stable = len(path.poses)
    canvas.path("buckled", _faired(points[:stable]))
    if path.beyond:
        canvas.path("stressed-dashed", points[stable - 1 : stable + len(path.beyond)])
    if linear:
        canvas.line("witness", 1j * linear / up * _HEIGHT, _WIDTH + 1j * linear / up * _HEIGHT)
        canvas.label("note", f"linear theory, {words.number(linear)}", _WIDTH + 1j * linear / up * _HEIGHT, 1)
    if full:
        canvas.disc("dot", points[-1], 2.6)
        canvas.label("text", "the loads", points[-1], 1 - 0.4j)
    if path.limit:
        canvas.disc("symbol", points[stable - 1], 3.2)
        what = "peak" if path.is_peak else "branching" if path.cable is None else "a cable goes slack"
        canvas.label("moment", f"{what}, {words.number(path.limit)}", points[stable - 1] + 3j)
    else:
        canvas.label("note", "not followed further", points[stable - 1] + 3j)
    return "Load path: factor against movement"


def stability_views(
    safety: "Safety | None", ghost: Callable[[Canvas], None], words: Wording
) -> list[Callable[[Canvas], str]]:
    """`ghost` draws the unloaded structure."""
    views: list[Callable[[Canvas], str]] = []
    if safety and safety.buckling:
        views.append(partial(_mode, safety, ghost, words))
    if safety and safety.followed and safety.followed.path.reached:
        if safety.limit_factor:
            views.append(partial(_at_limit, safety, ghost))
        views.append(partial(_load_path, safety, words))
    return views
