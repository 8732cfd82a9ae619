"""Finding the plane in which points in space stand, and giving them as horizontal distance and height."""

from typing import NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats
from funicular.errors import InputError

X = 0  # the column of a point's x
Y = 1  # the column of a point's y
Z = 2  # the column of a point's z

# Up to this share of their size, points differ only by the rounding of the program that wrote them.
_NO_SCATTER = 1e-6
# A survey or a missed snap strays from the plane by less than this share of the size: 100 mm in 20 m.
_SCATTER_OF_SIZE = 5e-3
# Scatter must also be small beside the height, or it is not clear which direction is up.
_SCATTER_OF_HEIGHT = 0.05
# A plane within this angle (radians) of XZ or YZ keeps the file's own x or y. Lengths change by 1 in 80,000 at most.
_NEARLY_SQUARE = 5e-3
# A dip below the chord of less than this share of its length is the scatter of a straight member.
_LEAST_SAG = 1e-3


class _View(NamedTuple):
    """Points seen square on to a plane. `depth` is how far each lies in front of it."""

    plane: str
    horizontal: Floats
    height: Floats
    depth: Floats
    reading: str

    @property
    def scatter(self) -> float:
        return float(np.ptp(self.depth)) / 2


def _plan_direction(points: Floats) -> Floats:
    """The unit vector of the line that best fits the points in plan, pointing towards larger x."""
    plan = points[:, :2] - points[:, :2].mean(axis=0)
    _, directions = np.linalg.eigh(plan.T @ plan)
    direction: Floats = directions[:, -1]
    if direction[X] < 0:
        return -direction
    return direction


def _elevation(points: Floats, ends: Floats) -> _View:
    """The view on the vertical plane that fits best, with z as the height."""
    x, y, z = points.T
    along = _plan_direction(points)
    if abs(along[Y]) <= _NEARLY_SQUARE:
        return _View("the XZ plane", x, z, y, "z is the height")
    if abs(along[X]) <= _NEARLY_SQUARE:
        return _View("the YZ plane", y, z, x, "its y is taken as x, and z is the height")
    origin = ends[np.argmin(ends[:, :2] @ along), :2]
    plan = points[:, :2] - origin
    across = np.array([-along[Y], along[X]])
    angle = np.degrees(np.arctan2(along[Y], along[X]))
    return _View(
        f"a vertical plane at {angle:.4g}° to its x axis",
        plan @ along,
        z,
        plan @ across,
        f"x is measured along that plane from ({origin[X]:.12g}, {origin[Y]:.12g}), and z is the height",
    )


def in_plane(points: Floats, name: str, notes: list[str], ends: Floats | None = None) -> Floats:
    """Rows of x, y, z as rows of horizontal distance and height.

    The height is y where z does not vary, and z otherwise. In a plane that is askew in plan, distance is
    measured from the leftmost of `ends`, which are the first and the last point unless given.
    """
    x, y, z = points.T
    size = float(np.ptp(points, axis=0).max())
    if np.ptp(z) <= _NO_SCATTER * size:
        return np.column_stack([x, y])
    if np.ptp(y) <= _NO_SCATTER * size:
        return np.column_stack([x, z])

    if ends is None:
        ends = points[[0, -1]]
    views = [_View("the XY plane", x, y, z, "y is the height"), _elevation(points, ends)]
    # Two points always fit a vertical plane, so the views are ranked by more than their scatter:
    # one whose height is itself no more than scatter comes last.
    views.sort(key=lambda view: (np.ptp(view.height) <= _SCATTER_OF_SIZE * size, view.scatter))
    view = views[0]

    extent = max(np.ptp(view.horizontal), np.ptp(view.height))
    allowed = min(_SCATTER_OF_SIZE * extent, _SCATTER_OF_HEIGHT * np.ptp(view.height))
    if view.scatter > allowed:
        worst = points[np.argmax(np.abs(view.depth - np.median(view.depth)))]
        place = ", ".join(f"{value:.12g}" for value in worst)
        raise InputError(
            f"the points are not in one plane, neither XY nor a vertical one: they lie up to {view.scatter:.3g} "
            f"either side of {view.plane}, furthest near ({place}); correct them, or flatten them on to one plane"
        )
    if view.scatter > _NO_SCATTER * size:
        notes.append(
            f"{name} strays up to {view.scatter:.3g} ({100 * view.scatter / extent:.2g}% of its size) either side of "
            f"{view.plane} and was projected on to it; {view.reading}."
        )
    else:
        notes.append(f"{name} lies in {view.plane}; {view.reading}.")
    return np.column_stack([view.horizontal, view.height])


def note_hanging(points: Floats, name: str, notes: list[str]) -> None:
    """Warn if an axis, given from A to B, reaches further below its chord than above it."""
    run, climb = points[-1] - points[0]
    chord = float(np.hypot(run, climb))
    if abs(run) <= _NO_SCATTER * chord:
        return  # With one end over the other there is no "below the chord".
    from_start = points - points[0]
    above = np.sign(run) * (run * from_start[:, 1] - climb * from_start[:, 0]) / chord
    if -above.min() > max(above.max(), _LEAST_SAG * chord):
        notes.append(
            f"The axis in {name} hangs below its supports. If heights in the file point down (z may), "
            "the arch is upside down: reverse their sign."
        )
