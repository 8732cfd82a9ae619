"""Bars and their rays as lines: one by one while they can be told apart, and merged when they cannot."""

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors
from funicular.sheet.canvas import Canvas

# With more lines than this, they lose their classes and those that would fall together are drawn once.
MOST_SINGLE = 2000
# Lines are merged until no more than this are left.
_MOST_MERGED = 2500
# In page units: the width of a bar with next to no force.
_THINNEST = 1.0
# In page units: a strut wider than this is drawn as a tube.
_TUBE = 2.6
# In radians: rays whose directions differ by less than this are parallel.
_PARALLEL = 1e-4
# In page units: parallel rays that are nearer than this overlap.
_TOUCHING = 0.5
# Factors that turn the four coordinates of a line into one number.
_MIXING = np.array([1, 1_000_003, 998_244_353_011, 576_460_752_303_423_619])
# In page units: each layer of overlapping rays is so much wider than the last.
_WIDER = 2.4
# Overlapping rays are drawn in no more layers than this.
_MOST_LAYERS = 3
# With more rays than this, those that overlap are not layered.
_MOST_LAYERED = 200


def senses(tensions: Floats, slack: Flags | None = None) -> list[str]:
    named = np.select([tensions > 0, tensions < 0], ["pulling", "pushing"], "idle")
    listed: list[str] = (named if slack is None else np.where(slack, "slack", named)).tolist()
    return listed


def merged(canvas: Canvas, role: str, ends: Vectors, grid: float = 0.25) -> None:
    """`ends` has two columns. They are set on a grid, which is made coarser until few enough are left."""
    while True:
        snapped = np.ascontiguousarray(np.sort((ends / grid).round(), axis=1)).view(float).astype(np.int64)
        # One number for each line makes them quick to sort.
        _, kept = np.unique(snapped @ _MIXING, return_index=True)
        if len(kept) <= _MOST_MERGED:
            canvas.strokes(role, (snapped[kept] * grid).view(complex).tolist())
            return
        grid *= 1.5


def draw_bars(canvas: Canvas, ends: Vectors, forces: Floats, slack: Flags, widest: float, shown: Flags) -> None:
    """Each is as wide as its force. A strut is a tube and a tie is solid, and an idle bar has a ring."""
    kinds = senses(forces, slack)
    if len(ends) > MOST_SINGLE:
        for kind in dict.fromkeys(kinds):
            merged(canvas, f"ray-{kind}", ends[shown & (np.array(kinds) == kind)])
        return
    widths = _THINNEST + (widest - _THINNEST) * np.abs(forces) / (np.abs(forces).max(initial=0) or 1)
    for bar in np.flatnonzero(shown).tolist():
        (start, end), kind, width = ends[bar].tolist(), kinds[bar], float(widths[bar])
        canvas.line(f"bar-{kind}", start, end, f"bar k{bar}", width if forces[bar] else None)
        if kind == "pushing" and width > _TUBE:
            canvas.line("bar-core", start, end, width=round(width - 2, 1))
        if kind == "idle" and abs(end - start) > 20:
            canvas.disc("idle-mark", (start + end) / 2, 3.0)


def _layers(ends: Vectors, signs: Floats) -> Indices:
    """For each ray, how many longer ones it lies along."""
    steps = ends[:, 1] - ends[:, 0]
    lengths, ways = np.abs(steps), np.exp(1j * np.angle(steps))
    # Each ray, by row, with every other seen from it: from its start, and along it.
    local = (ends - ends[:, :1, None]) / ways[:, None, None]
    along = (np.abs((ways / ways[:, None]).imag) < _PARALLEL) & (np.abs(local.imag).max(axis=2) < _TOUCHING)
    shared = np.minimum(local.real.max(axis=2), lengths[:, None]) - np.maximum(local.real.min(axis=2), 0)
    # Two rays of one sense between the same points are one line.
    twins = (np.maximum.outer(lengths, lengths) - shared < _TOUCHING) & (signs == signs[:, None])
    rank = np.argsort(np.argsort(-lengths.round(3), kind="stable"))
    under, layers = along & (shared > 2) & (rank < rank[:, None]), np.zeros(len(ends), int)
    for ray in sorted(np.flatnonzero(under.any(axis=1)).tolist(), key=rank.__getitem__):
        layers[ray] = np.where(twins[ray], layers, layers + 1)[under[ray]].max()
    return np.minimum(layers, _MOST_LAYERS)


def draw_rays(canvas: Canvas, ends: Vectors, bars: Indices, forces: Floats) -> None:
    """A ray that lies along a longer one is a wider, paler band beneath it, so that both can be followed."""
    kinds = senses(forces[bars])
    if len(forces) > MOST_SINGLE or len(ends) > 2 * MOST_SINGLE:
        for kind in ("pushing", "pulling"):
            merged(canvas, f"ray-{kind}", ends[np.array(kinds) == kind])
        return
    layers = [0] * len(ends)
    if 0 < len(ends) <= _MOST_LAYERED and not canvas.draft:
        layers = _layers(ends, np.sign(forces[bars])).tolist()
    for (start, end), bar, kind, layer in zip(ends.tolist(), bars.tolist(), kinds, layers, strict=True):
        if layer:
            canvas.line(f"under-{kind}", start, end, f"ray k{bar}", 2.2 + _WIDER * layer)
        else:
            canvas.line(f"ray-{kind}", start, end, f"ray k{bar}")
