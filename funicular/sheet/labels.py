"""Placing labels: each takes the best free place near what it names, with a leader if that is far."""

import cmath
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from funicular.core.numerics.plane import Floats, Vectors
from funicular.sheet.scene import Box, Disc, DrawnLine, DrawnPath, DrawnText, Item
from funicular.sheet.text_metrics import ASCENT, DESCENT, text_width
from funicular.sheet.theme import FONTS, PENS, Pen


class PendingLabel(NamedTuple):
    """`spots` are places it may stand beside, best first, each with the direction to stand in.

    An optional label is left out rather than moved away.
    """

    role: str
    text: str
    spots: Sequence[tuple[complex, complex]]
    optional: bool = False
    # How far it may swing round from the given direction, in sixteenths of a turn.
    swing: int = 8


_SWINGS = np.array([0, *(sign * step for step in range(1, 8) for sign in (1, -1)), 8])
_TURNS = np.exp(2j * cmath.pi * _SWINGS / 16)
# In page units: the distances from its spot at which a label needs no leader.
_NEAR = np.array([4.0, 10.0])
# In page units: the lengths of leader that are tried first.
_FAR = np.array([19.0, 30.0, 44.0, 62.0])
# The cost of a place that a label may never take.
_FORBIDDEN = 1e6
# Every place that a label may take costs less than this.
_ANY_ALLOWED = 1e5


def _penalty(pen: Pen) -> float:
    """The cost of lying across a line."""
    if pen.heavy:
        return _FORBIDDEN
    return 1.4 if pen.colour == "moment" else 2.6


_PENALTIES = {role: _penalty(pen) for role, pen in PENS.items()}


def _runs(item: Item) -> Sequence[Sequence[complex]]:
    if isinstance(item, DrawnLine):
        return [(item.start, item.end)]
    if isinstance(item, Disc):
        return [[item.centre + item.radius * corner for corner in (-1 - 1j, 1 - 1j, 1 + 1j, -1 + 1j, -1 - 1j, 1 + 1j)]]
    if isinstance(item, DrawnPath) and (PENS[item.role].width or PENS[item.role].heavy):
        return [[*run, run[0]] for run in item.runs] if item.closed else item.runs
    return []


def _half(label: PendingLabel) -> complex:
    """From the centre of a label's box to its corner."""
    font = FONTS[label.role]
    lean = 1 if font.italic else 0
    return complex(
        text_width(label.text, font.size, font.bold) / 2 + 1.5 + lean, font.size * (ASCENT + DESCENT) / 2 + 0.5
    )


def _standing(heading: Vectors, half: Any) -> Vectors:
    """From a point to the centre of a box that stands beyond it, with whichever side faces back towards it."""
    across, up = (np.minimum(np.maximum(2 * part, -1), 1) for part in (heading.real, heading.imag))
    return half.real * across + 1j * half.imag * up  # type: ignore[no-any-return]


class LabelPlacer:
    def __init__(self, items: Sequence[Item], keep_clear: Sequence[Box]) -> None:
        import shapely

        runs = [(run, item.role) for item in items for run in _runs(item)]
        points = np.array([point for run, _ in runs for point in run], complex).view(float).reshape(-1, 2)
        owners = np.repeat(np.arange(len(runs)), [len(run) for run, _ in runs])
        self._tree = shapely.STRtree(shapely.linestrings(points, indices=owners) if runs else [])
        self._penalties = np.array([_PENALTIES[role] for _, role in runs])
        self._taken = [*keep_clear, *(item.box for item in items if isinstance(item, DrawnText))]

    def _crossing(self, centres: Vectors, half: Any) -> Floats:
        """The price of the lines that each box would lie on."""
        import shapely

        if not len(self._penalties):
            return np.zeros(len(centres))
        low, high = centres - half, centres + half
        boxes, lines = self._tree.query(shapely.box(low.real, low.imag, high.real, high.imag), predicate="intersects")
        return np.bincount(boxes, self._penalties[lines], len(centres)).astype(float)

    def _taking(self, label: PendingLabel, centre: complex) -> DrawnText:
        text = DrawnText(label.role, centre - 0.5j * FONTS[label.role].size * (ASCENT - DESCENT), label.text, "middle")
        self._taken.append(text.box.grown(0.75))
        return text

    def place(self, labels: Sequence[PendingLabel]) -> list[Item]:
        """Most labels can have their first or second choice, so those are tried for all of them at once."""
        halves = np.repeat([_half(label) for label in labels], 2)
        anchors, directions = np.array(
            [label.spots[at % len(label.spots)] for label in labels for at in (0, 1)], complex
        ).T
        headings = np.exp(1j * np.angle(directions))
        centres = anchors + headings * _NEAR[0] + _standing(headings, halves)
        choices = list(zip(centres.tolist(), halves.tolist(), self._crossing(centres, halves).tolist(), strict=True))
        placed: list[Item] = []
        for number, label in enumerate(labels):
            for centre, half, price in choices[2 * number : 2 * number + 2]:
                low, high = centre - half, centre + half
                if not price and not any(
                    low.real < right and high.real > left and low.imag < top and high.imag > bottom
                    for left, bottom, right, top in self._taken
                ):
                    placed.append(self._taking(label, centre))
                    break
            else:
                placed += self._search(label, half)
        return placed

    def _search(self, label: PendingLabel, half: complex) -> list[Item]:
        anchors, directions = np.array(label.spots, complex).T
        directions = np.exp(1j * np.angle(directions))
        left, bottom, right, top = np.array(self._taken).reshape(-1, 4).T[:, :, None]
        rounds = [(len(anchors), 2 * label.swing + 1, _NEAR, 3.6 if label.optional else _ANY_ALLOWED)]
        if not label.optional:
            # A clear place at the end of a short leader is better than a near one across a thin line.
            rounds = [(*rounds[0][:3], 2.6), (3, 2 * max(label.swing, 3) + 1, _FAR[:2], 4.1), *rounds]
            rounds += [(3, 16, _FAR * reach, _ANY_ALLOWED) for reach in (1, 3, 9, 27)]
        for spots, swings, distances, enough in rounds:
            heading = (directions[:spots, None] * _TURNS[:swings])[..., None]
            near = anchors[:spots, None, None] + heading * distances
            centres = (near + _standing(heading, half)).ravel()
            costs = (
                0.2 * np.arange(len(near))[:, None, None] + 0.3 * np.abs(_SWINGS[:swings, None]) + (distances - 4) / 10
            )
            low, high, costs = centres - half, centres + half, costs.ravel()
            overlaps = (low.real < right) & (high.real > left) & (low.imag < top) & (high.imag > bottom)
            costs[overlaps.any(axis=0)] = _FORBIDDEN
            free = costs < enough
            costs[free] += self._crossing(centres[free], half)
            # Rounded, so that the last digit cannot choose between two places.
            best = int(costs.round(6).argmin())
            if costs[best] < enough:
                anchor = complex(anchors[best // near[0].size])
                leader = [] if distances is _NEAR else [DrawnLine("leader", anchor, complex(near.flat[best]))]
                return [*leader, self._taking(label, complex(centres[best]))]
        return []
