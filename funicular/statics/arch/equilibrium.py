"""The conditions that supports and hinges put on the running sum.

The unknowns are A's reaction (fx, fy, m / size) and the force in a tie, if there is one.
"""

from collections.abc import Sequence

import numpy as np

from funicular.errors import InputError, NoSolutionError
from funicular.geometry.curve import Curve
from funicular.geometry.loading import locate_all
from funicular.model.fields import Place
from funicular.numerics.plane import Floats
from funicular.statics.member.running_sum import RunningSum, lever

# What a support cannot exert: fx is 0, fy is 1, the moment is 2.
RELEASES = {"fixed": (), "pin": (2,), "roller": (0, 2), "free": (0, 1, 2)}


class Frame:
    def __init__(self, curve: Curve, supports: Sequence[str], hinges: Sequence[Place] = (), tied: bool = False) -> None:
        self.curve, self.supports, self.tied = curve, tuple(supports), tied
        self.hinges = self._located(hinges)
        self.to_reaction = np.eye(3, 3 + tied) * [[1], [1], [curve.size]]
        self.to_start = self.to_reaction.copy()
        if tied:
            if abs(curve.end) <= curve.tolerance:
                raise InputError("A and B are the same point, so no tie can join them", "tie")
            self.to_start[:2, 3] = curve.end.real / abs(curve.end), curve.end.imag / abs(curve.end)

        def released(support: str, point: complex) -> Floats:
            return np.array([[1, 0, 0], [0, 1, 0], lever(point) / curve.size])[list(RELEASES[support])]

        self.free_at_a, self.free_at_b = released(supports[0], 0j), released(supports[1], curve.end)
        points = curve.point(self.hinges).tolist() if len(hinges) else []
        self.free_at_hinges = np.array([lever(point) / curve.size for point in points]).reshape(-1, 3)
        self.rows = np.concatenate(
            [self.free_at_a @ self.to_reaction, self.free_at_b @ self.to_reaction, self.free_at_hinges @ self.to_start]
        )
        self.degree = 3 + tied - len(self.rows)
        if self.degree < 0:
            raise NoSolutionError(
                f"on {' and '.join(supports)} supports, with {len(hinges)} inner hinge{'s' * (len(hinges) != 1)}, "
                f"this is a mechanism: it has {-self.degree} restraint{'s' * (self.degree < -1)} too few; "
                f"{'remove a hinge or ' * bool(hinges)}make a support stiffer (free, roller, pin, fixed)",
                "arch.hinges" if hinges else "arch.supports",
            )
        left, strengths, right = np.linalg.svd(self.rows)
        if len(self.rows) and strengths[-1] < 1e-9:
            raise self._unstable()
        self.inverse: Floats = right[: len(self.rows)].T / strengths @ left.T
        # States of stress that need no load: one for each degree of indeterminacy.
        self.self_stresses: Floats = right[len(self.rows) :].T

    def _located(self, hinges: Sequence[Place]) -> Floats:
        if not hinges:
            return np.empty(0)
        curve = self.curve
        t = locate_all(curve, hinges, [f"arch.hinges[{index}]" for index in range(len(hinges))])
        for index, place in enumerate(t):
            if min(place, curve.length - place) <= curve.tolerance:
                cause = 'this hinge falls on a support; list inner hinges only, and make a hinged support a "pin"'
                raise InputError(cause, f"arch.hinges[{index}]")
            if (np.abs(t[:index] - place) <= curve.tolerance).any():
                raise InputError("this hinge is listed twice; remove one", f"arch.hinges[{index}]")
        return np.sort(t)

    def _unstable(self) -> NoSolutionError:
        if not {"pin", "fixed"} & set(self.supports):
            cause = "nothing holds the structure sideways, so it is a mechanism; make one support a pin"
        elif "free" in self.supports:
            cause = "a part is free to swing, so this is a mechanism; a free end needs the other fixed and no hinge"
        elif "roller" in self.supports and not (self.tied and len(self.hinges)):
            cause = "the roller's reaction passes through a hinge or pin, so this is a mechanism; move one sideways"
        else:
            cause = "the hinges are in line, so this is a mechanism; move one hinge off the line through the others"
        return NoSolutionError(cause, "arch.hinges" if len(self.hinges) else "arch.supports")

    def balance(self, total: Floats, at_hinges: Floats) -> Floats:
        """Unknowns that meet the conditions, for loads with these resultants: in all, and up to each hinge.

        The last axis of both arguments, and of the answer, runs over load cases.
        """
        demands = [
            np.zeros((len(self.free_at_a), total.shape[1])),
            self.free_at_b @ total,
            np.einsum("hr,rhc->hc", self.free_at_hinges, at_hinges),
        ]
        return np.asarray(-self.inverse @ np.concatenate(demands))

    def carry(self, loads: RunningSum) -> Floats:
        """Unknowns in equilibrium with some loads: the answer, if the frame is determinate."""
        points = loads.loading.points
        for hinge in self.hinges:
            astride = (np.abs(points.t - hinge) <= self.curve.tolerance) & (points.ccw != 0)
            if astride.any():
                cause = "a hinge cannot take a moment; move the load just to the side it acts on"
                raise InputError(cause, f"loads[{points.source[astride][0]}].at")
        at_hinges = loads(self.hinges) if len(self.hinges) else np.empty((3, 0))
        return self.balance(loads.total[:, None], at_hinges[:, :, None])[:, 0]

    def reactions(self, unknowns: Floats, total: Floats) -> Floats:
        """Rows fx, fy, m at A and at B, each about its own support. Further axes pass through."""
        at_a = self.to_reaction @ unknowns
        at_b = -(at_a + total)
        at_b[2] = -lever(self.curve.end) @ at_b
        both = np.array([at_a, at_b])
        for reaction, support in zip(both, self.supports, strict=True):
            reaction[list(RELEASES[support])] = 0
        return both

    @property
    def name(self) -> str:
        """What an engineer calls this structure."""
        supports, inner = sorted(self.supports), len(self.hinges)
        hinged = ("", "one inner hinge", "two inner hinges", "three inner hinges", "four inner hinges")[inner]
        if supports == ["pin", "pin"] or (supports == ["pin", "roller"] and self.tied):
            return f"{'three' if inner else 'two'}-hinged {'tied ' * self.tied}arch"
        if supports == ["fixed", "free"]:
            base = "cantilever"
        elif supports == ["pin", "roller"]:
            base = "curved beam on a pin and a roller"
        elif supports == ["fixed", "fixed"]:
            if inner == 1 and not self.tied:
                return "one-hinged arch"
            base = "fixed arch"
        else:
            base = f"arch on a {supports[0]} foot and a {supports[1]}{' end' * (supports[1] == 'free')}"
        extras = " and ".join(filter(None, [hinged, "a tie" * self.tied]))
        return f"{base} with {extras}" if extras else base
