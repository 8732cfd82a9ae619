"""The formulas of the standard curves."""

import math

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.numerics.plane import Floats, Indices, Vectors
from funicular.core.numerics.roots import root_between

# Every piece is given a further turn too slight to show, which spares a straight one a division by zero.
_SLIGHTEST_TURN = 1e-100
# A vertex within this fraction of an end gets no edge, which would cut off a sliver.
_AT_END = 1e-6
# How far a quintic may lie from the curve, over its size: a little above the rounding of the points.
_QUINTIC_ERROR = 1e-12
# Newton's steps for the parameter of a catenary, which are enough for any ratio of rise to span.
_NEWTON_STEPS = 30
# A segment that a quintic fits poorly is halved at most so many times.
_MOST_HALVINGS = 12


def _pieces(u: Floats, count: int) -> tuple[Indices, Floats]:
    piece = np.minimum(u.astype(int), count - 1)
    return piece, u - piece


def arcs(points: Vectors, turns: Floats, *, halved: bool = False) -> Curve:
    """Circular arcs from point to point, each turning counter-clockwise by its angle; 0 is a straight line.

    On a chord c, an arc that turns by 2a is p(u) = c exp(ia(u − 1)) sin(au) / sin a, for u from 0 to 1. `points` has
    the shape (n + 1,) and `turns` (n,). With `halved`, each arc starts as two panels.
    """
    starts, chords = points[:-1] - points[0], points[1:] - points[:-1]
    halves = turns / 2 + _SLIGHTEST_TURN
    diameters = chords * np.exp(-1j * halves) / np.sin(halves)

    def trace(u: Floats) -> tuple[Vectors, Vectors]:
        piece, along = _pieces(u, len(turns))
        half = halves[piece]
        swing = np.exp(1j * half * along)
        heading = diameters[piece] * swing
        return starts[piece] + heading * swing.imag, heading * swing * half

    breaks = np.arange(0, len(turns) + 0.25, 0.5 if halved else 1.0)
    return Curve(complex(points[0]), trace, breaks)


def straight(start: complex, end: complex) -> Curve:
    return arcs(np.array([start, end]), np.zeros(1))


def parabola(points: Vectors) -> Curve:
    """The parabola with a vertical axis through three points.

    It is p(u) = (B − A) u + i b u (1 − u), where the bulge b takes it through the middle point.
    """
    middle, end = complex(points[1] - points[0]), complex(points[2] - points[0])
    share = middle.real / end.real
    bulge = (middle.imag - share * end.imag) / (share * (1 - share))

    def trace(u: Floats) -> tuple[Vectors, Vectors]:
        return end * u + 1j * bulge * u * (1 - u), end + 1j * bulge * (1 - 2 * u)

    vertex = 0.5 + end.imag / (2 * bulge) if bulge else 0.0
    breaks = [0, vertex / 2, vertex, (1 + vertex) / 2, 1] if _AT_END < vertex < 1 - _AT_END else [0, 1]
    return Curve(complex(points[0]), trace, np.array(breaks, float))


def half_ellipse(span: float, rise: float) -> Curve:
    """x = L (1 − cos φ) / 2 and y = f sin φ, for φ from 0 to π, with the span L and the rise f."""

    def trace(angle: Floats) -> tuple[Vectors, Vectors]:
        sine = np.sin(angle)
        return span * np.sin(angle / 2) ** 2 + 1j * rise * sine, span / 2 * sine + 1j * rise * np.cos(angle)

    return Curve(0j, trace, np.linspace(0, np.pi, 5))


def catenary(span: float, rise: float) -> Curve:
    """y = (cosh k − cosh k(2u − 1)) L / 2k at x = L u. It is written as a product of sinh, which loses no digits."""
    # Newton's method on the logarithm of (cosh k - 1) / k = 2 rise / span, which is convex in log k.
    ratio = 2 * rise / span
    k = min(2 * ratio, 2 * math.log(2 + 2 * ratio) + 1)
    for _ in range(_NEWTON_STEPS):
        k *= math.exp(-math.log(2 * math.sinh(k / 2) ** 2 / k / ratio) / (k / math.tanh(k / 2) - 1))

    def trace(u: Floats) -> tuple[Vectors, Vectors]:
        height = span / k * np.sinh(k * u) * np.sinh(k * (1 - u))
        return span * u + 1j * height, span * (1 + 1j * np.sinh(k * (1 - 2 * u)))

    return Curve(0j, trace, np.linspace(0, 1, 5))


def spline(points: Vectors) -> Curve:
    """The cubic spline through the points, by chord length, with no knot at the second and last but one."""
    from scipy.interpolate import CubicSpline

    knots = np.concatenate([[0], np.cumsum(np.abs(np.diff(points)))])
    knots /= knots[-1]
    cubic = CubicSpline(knots, points - points[0])
    return Curve(complex(points[0]), lambda u: (cubic(u), cubic(u, 1)), knots)


def bezier(segments: list[Floats]) -> Curve:
    """Rational Bézier segments, each an array of rows x, y, weight.

    p(u) = Σ Bᵢ(u) wᵢ pᵢ / Σ Bᵢ(u) wᵢ. All are raised to one degree, and evaluated by de Casteljau's algorithm (Piegl
    and Tiller, The NURBS Book).
    """
    origin = complex(*segments[0][0, :2])
    degree = max(len(segment) for segment in segments) - 1
    rows = []
    for segment in segments:
        weighted = np.stack([(segment[:, 0] + 1j * segment[:, 1] - origin) * segment[:, 2], segment[:, 2]])
        while weighted.shape[1] <= degree:
            share = np.arange(1, weighted.shape[1]) / weighted.shape[1]
            between = share * weighted[:, :-1] + (1 - share) * weighted[:, 1:]
            weighted = np.hstack([weighted[:, :1], between, weighted[:, -1:]])
        rows.append(weighted)
    control = np.array(rows).transpose(2, 1, 0)

    def trace(u: Floats) -> tuple[Vectors, Vectors]:
        piece, along = _pieces(u, len(segments))
        level = control[:, :, piece]
        while len(level) > 2:
            level = level[:-1] * (1 - along) + level[1:] * along
        value, slope = level[0] * (1 - along) + level[1] * along, degree * (level[1] - level[0])
        point = value[0] / value[1]
        return point, (slope[0] - point * slope[1]) / value[1]

    return Curve(origin, trace, np.arange(len(segments) + 1.0))


def bernstein(shares: Floats, degree: int) -> Floats:
    """The weights of a Bézier segment's control points, one row for each place along it."""
    orders = np.arange(degree + 1)
    counts = np.array([math.comb(degree, order) for order in range(degree + 1)])
    weights: Floats = counts * shares[:, None] ** orders * (1 - shares[:, None]) ** (degree - orders)
    return weights


def as_quintics(curve: Curve) -> Vectors:
    """Control points of Bézier segments, one row each, that stay within 1e-12 of the curve's size."""
    through, probes = (1 - np.cos(np.linspace(0, np.pi, 6))) / 2, np.array([0.04, 0.22, 0.5, 0.78, 0.96])
    edges = curve.edges
    for _ in range(_MOST_HALVINGS):
        widths = np.diff(edges)[:, None]
        fitted, wanted = (curve.geometry(edges[:-1, None] + widths * shares).point for shares in (through, probes))
        control = np.linalg.solve(bernstein(through, 5), fitted.T).T
        poor = np.abs(control @ bernstein(probes, 5).T - wanted).max(axis=1) > _QUINTIC_ERROR * curve.size
        if not poor.any():
            break
        edges = np.sort(np.append(edges, (edges[:-1] + widths[:, 0] / 2)[poor]))
    return control + curve.origin


def catenary_on(start: complex, chord: complex, rise: float) -> Curve:
    """The catenary whose middle is `rise` above that of a chord, which may slope.

    With y = -cosh(m + k(2u - 1))·L/2k, the ends fix sinh m = -slope·k/sinh k, and the rise is (cosh k - 1)·cosh m·L/2k.
    """
    span, slope, up = abs(chord.real), chord.imag / abs(chord.real), math.copysign(1, rise)

    def middle(k: float) -> float:
        return math.asinh(-up * slope * k / math.sinh(k))

    def excess(logarithm: float) -> float:
        k = math.exp(logarithm)
        return math.log(math.sinh(k / 2) ** 2 * math.cosh(middle(k)) * span / k / abs(rise))

    k = math.exp(root_between(excess, -80, 6))
    m = middle(k)

    def trace(u: Floats) -> tuple[Vectors, Vectors]:
        height = span / k * np.sinh(k * u) * np.sinh(k * (1 - u) - m)
        return chord.real * u + 1j * up * height, chord.real + 1j * up * span * np.sinh(k * (1 - 2 * u) - m)

    return Curve(start, trace, np.linspace(0, 1, 5))
