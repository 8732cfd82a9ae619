"""The one linear programme of all masonry: no joint may pull, slide or crush.

Blocks that follow one another form a chain, whose three unknowns are the resultant at its first joint; the loads on the
way give that at every other. A ring is one chain. A block where more joints meet adds three rows of balance. A
resultant is fx, fy and the moment about the origin, and is scaled here by a typical force and the size of the whole.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from funicular.errors import NoSolutionError
from funicular.numerics.linear_programme import LinearProgramme, UnsolvedError
from funicular.numerics.plane import Flags, Floats, Indices, Vectors, cross, dot

# A thrust or a factor beyond this many times the load counts as unbounded.
UNBOUNDED = 1e5
# A line within this share of a face touches it, and a shear within the second of its limit slides.
_TOUCHES, _SLIDES = 1e-6, 1e-7
# A joint with less than this share of the greatest force is pressed by that much, so that it has an eccentricity.
_LEAST_PRESSURE = 1e-12
# Crushing is met when no scaled moment passes its limit by more than this.
_CRUSHED = 1e-9
# A few rounds of tangents nearly always do. Where many lines are equally good, each round may find another.
_MOST_TANGENTS = 400
# Up to so many entries, a dense matrix is the quicker to hand over.
_MOST_DENSE = 40_000
# With more unknowns, as in a wall, the interior-point method is the quicker. It too ends on a vertex.
_MOST_BY_SIMPLEX = 600
# An entry below this share of the greatest in its row is what rounding left of a zero.
_CANCELLED = 1e-13


class Joints(NamedTuple):
    """A resultant presses a joint if it has a part along its `normal`. Each belongs to one of the `chains`."""

    middles: Vectors
    normals: Vectors
    half_lengths: Floats
    chains: Indices


class Loads(NamedTuple):
    """`passed` is what the loads add to the resultant at each joint; `on_blocks` to each row of balance."""

    passed: Floats
    on_blocks: Floats = np.empty(0)

    def times(self, factor: float) -> "Loads":
        return Loads(self.passed * factor, self.on_blocks * factor)

    def plus(self, other: "Loads") -> "Loads":
        return Loads(self.passed + other.passed, self.on_blocks + other.on_blocks)


class Extra(NamedTuple):
    """Loads that act in any amount from 0 to `most`. One of `worth` is made as large as it can be."""

    loads: Loads
    most: float = np.inf
    worth: float = 0.0


class Line(NamedTuple):
    """A state of the masonry: the resultant at every joint, and the `amounts` of the extra loads.

    `movements` are the programme's multipliers: how the block after each joint moves against the one before, as a shift
    of the origin and a turn. `miss` is how much the limits had to give, negative if they had room.
    """

    joints: Joints
    resultants: Floats
    amounts: Floats
    movements: Floats
    is_bounded: bool
    miss: float = 0.0

    @property
    def forces(self) -> Vectors:
        return np.asarray(self.resultants[0] + 1j * self.resultants[1])

    @property
    def pressure(self) -> Floats:
        return np.asarray(dot(self.joints.normals, self.forces))

    @property
    def moments(self) -> Floats:
        return np.asarray(cross(self.joints.middles, self.forces) - self.resultants[2])

    @property
    def half_joints(self) -> Vectors:
        """From the middle of each joint to its left end, seen along its normal: in a ring, to the extrados."""
        return np.asarray(1j * self.joints.normals * self.joints.half_lengths)

    @property
    def shares(self) -> Floats:
        """Where the line cuts each joint: 1 at its left end, -1 at its right."""
        pressure = np.maximum(self.pressure, _LEAST_PRESSURE * np.abs(self.forces).max())
        return np.asarray(self.moments / (pressure * self.joints.half_lengths))

    @property
    def escapes(self) -> Flags:
        """Whether the line passes outside the joint, or pulls on it."""
        return (np.abs(self.shares) > 1 + _TOUCHES) | (self.pressure < 0)

    def taken(self, strength: float | None = None) -> Floats:
        """The share of each half joint that the line takes, out to the edge of the bearing that it needs."""
        bearing = 0.0 if strength is None else self.pressure / (2 * strength * self.joints.half_lengths)
        return np.asarray(np.abs(self.shares) + bearing)

    def hinged(self, strength: float | None = None) -> Flags:
        """Whether the line is as near a face as it may come."""
        return self.taken(strength) > 1 - _TOUCHES

    def slides(self, friction: float | None) -> Flags:
        if friction is None:
            return np.zeros(len(self.pressure), bool)
        shear = np.abs(cross(self.joints.normals, self.forces))
        return np.asarray((shear > 0) & (shear >= friction * self.pressure * (1 - _SLIDES)))


class _Rows(NamedTuple):
    """In each, `terms` times the scaled resultant at one of the `joints` is no more than `limit`, plus its `give`."""

    joints: Indices
    terms: Floats
    limit: Floats
    give: Floats


class Programme:
    """`balance` is a sparse matrix from the chains' resultants to the sums on the blocks, both scaled."""

    def __init__(
        self,
        joints: Joints,
        size: float,
        force: float,
        friction: float | None = None,
        strength: float | None = None,
        balance: Any = None,
    ) -> None:
        self.joints, self.friction, self.strength, self._balance = joints, friction, strength, balance
        self.scales = np.array([force, force, force * size])
        self.unknowns = 3 * (int(joints.chains.max()) + 1)
        self._is_large = self.unknowns > _MOST_BY_SIMPLEX
        middles, normals, zero = joints.middles / size, joints.normals, np.zeros(len(joints.chains))
        self._moment = np.column_stack([-middles.imag, middles.real, zero - 1])
        self._pressure = np.column_stack([normals.real, normals.imag, zero])
        self._shear = np.column_stack([-normals.imag, normals.real, zero])
        self._half_lengths = joints.half_lengths / size
        self._scaled_strength = np.inf if strength is None else strength * size / force

    def cost_of(self, joints: Indices, ways: Vectors) -> Floats:
        """The costs that make least the sum of the resultants at some joints, each along its way."""
        costs = np.zeros((self.unknowns // 3, 3))
        np.add.at(costs[:, 0], self.joints.chains[joints], ways.real)
        np.add.at(costs[:, 1], self.joints.chains[joints], ways.imag)
        return costs.ravel()

    def _bending(self, joints: Indices, pressure: Floats, share: float, give: Floats) -> list[_Rows]:
        """A pressure N bears on a depth N/s at one end of its joint, so |M| ≤ N·(h − N/2s) for the half length h.

        These are the tangents to that at some pressures. With no crushing, or at no pressure, they are |M| ≤ N·h.
        """
        bearing = pressure / self._scaled_strength
        room = self._pressure[joints] * (share * self._half_lengths[joints] - bearing)[:, None]
        moment, limit = self._moment[joints], pressure * bearing / 2
        return [_Rows(joints, moment - room, limit, give[joints]), _Rows(joints, -moment - room, limit, give[joints])]

    def _sliding(self, friction: float, give: Floats) -> list[_Rows]:
        every, grip = np.arange(len(give)), friction * self._pressure
        return [_Rows(every, shear - grip, np.zeros(len(give)), give) for shear in (self._shear, -self._shear)]

    def _matrix(self, rows: _Rows, further: Floats) -> Any:
        """The chains' own columns, and then `further` ones."""
        count, width = len(rows.joints), self.unknowns + further.shape[1]
        columns = 3 * self.joints.chains[rows.joints, None] + np.arange(3)
        if count * width <= _MOST_DENSE or self.unknowns == 3:
            dense = np.zeros((count, width))
            dense[np.arange(count)[:, None], columns], dense[:, self.unknowns :] = rows.terms, further
            return dense
        from scipy import sparse

        own = sparse.csr_array(
            (rows.terms.ravel(), columns.ravel(), np.arange(0, 3 * count + 1, 3)), (count, self.unknowns)
        )
        own.eliminate_zeros()
        return sparse.hstack([own, sparse.csr_array(further)], format="csr")

    def _scaled_sums(self, loads: Loads) -> Floats:
        return np.asarray((loads.on_blocks.reshape(-1, 3) / self.scales).ravel())

    def _bases(self, share: float, held: Flags) -> Floats:
        """For each chain, the resultants that stand for its three unknowns. In a small programme, fx, fy and m.

        In a large one they are a pressure at each end of the first joint and a shear along it. That joint's limits are
        then mere bounds, which takes most of the rows out of a wall's programme.
        """
        bases = np.tile(np.eye(3), (self.unknowns // 3, 1, 1))
        if self._is_large:
            firsts = np.unique(self.joints.chains, return_index=True)[1][~held]
            turning = self._moment[firsts] / (share * self._half_lengths[firsts, None])
            pressure = self._pressure[firsts]
            bases[~held] = np.linalg.inv(
                np.stack([pressure + turning, pressure - turning, self._shear[firsts]], axis=1)
            )
        return bases

    def _minimised(
        self, rows: _Rows, loads: Loads, extras: Sequence[Extra], costs: Floats, giving: bool, share: float
    ) -> Line | None:
        def demand(each: Loads) -> Floats:
            return np.asarray(np.vecdot(rows.terms, each.passed.T[rows.joints] / self.scales))

        # Each extra load is measured by its greatest effect, so that no column is lost in the tolerances.
        effects = [np.append(each.loads.passed.T / self.scales, self._scaled_sums(each.loads)) for each in extras]
        units = np.array([np.abs(effect).max() or 1.0 for effect in effects])
        further = [demand(each.loads) / unit for each, unit in zip(extras, units, strict=True)]
        # Among several chains only a thrust that is sought can run away. The rest are left free, or a self-stress
        # that costs nothing would come to rest on its bound.
        held = (costs != 0) & (np.count_nonzero(costs) == 1) | (self.unknowns == 3)
        bounds = [(-UNBOUNDED, UNBOUNDED) if each else (-np.inf, np.inf) for each in held.tolist()]
        bounds += [(0, min(each.most * unit, UNBOUNDED)) for each, unit in zip(extras, units, strict=True)]
        bases = self._bases(share, held.reshape(-1, 3).any(axis=1))
        terms = np.einsum("rk,rkj->rj", rows.terms, bases[self.joints.chains[rows.joints]])
        terms[np.abs(terms) < _CANCELLED * np.abs(terms).max(axis=1, keepdims=True)] = 0
        costs = np.append(np.einsum("ck,ckj->cj", costs.reshape(-1, 3), bases), [-each.worth for each in extras])
        if giving:
            further, bounds, costs = [*further, -rows.give], [*bounds, (-1, UNBOUNDED)], np.append(costs, 1)
        matrix = self._matrix(rows._replace(terms=terms), np.array(further).reshape(-1, len(rows.joints)).T)
        limits = np.array([np.full(len(rows.joints), -np.inf), rows.limit - demand(loads)])
        if self._balance is not None:
            from scipy import sparse

            changed = sparse.bsr_array((bases, np.arange(len(bases)), np.arange(len(bases) + 1)))
            sums = np.zeros((self._balance.shape[0], len(further)))
            for column, (each, unit) in enumerate(zip(extras, units, strict=True)):
                sums[:, column] = self._scaled_sums(each.loads) / unit
            balance = sparse.hstack([self._balance @ changed, sparse.csr_array(sums)], format="csr")
            matrix = sparse.vstack([sparse.csr_array(matrix), balance], format="csr")
            limits = np.hstack([limits, np.tile(-self._scaled_sums(loads), (2, 1))])
        try:
            found = LinearProgramme(costs, np.array(bounds, float).T, matrix, limits, self._is_large).solved()
        except UnsolvedError as error:
            cause = f"the linear programme failed ({error}); try another number of blocks"
            raise NoSolutionError(cause, "masonry") from None
        if found is None:
            return None
        amounts = found.unknowns[self.unknowns :][: len(extras)] / units
        starts = np.einsum("ckj,cj->ck", bases, found.unknowns[: self.unknowns].reshape(-1, 3)) * self.scales
        resultants = starts[self.joints.chains].T + loads.passed
        for each, amount in zip(extras, amounts, strict=True):
            resultants += amount * each.loads.passed
        movements = np.zeros((len(self.joints.chains), 3))
        np.add.at(movements, rows.joints, found.multipliers[: len(rows.joints), None] * rows.terms / self.scales)
        is_bounded = bool(np.abs(found.unknowns[costs != 0]).max(initial=0) < 0.99 * UNBOUNDED)
        return Line(self.joints, resultants, amounts, movements.T, is_bounded, found.unknowns[-1] if giving else 0.0)

    def solve(
        self,
        loads: Loads,
        costs: Floats | None = None,
        extras: Sequence[Extra] = (),
        *,
        share: float = 1.0,
        sliding: bool = True,
        give: tuple[Floats, Floats] | None = None,
    ) -> Line | None:
        """The line of least cost that keeps within a `share` of each joint; None if there is none.

        With `give`, the limits of bending and of sliding yield by those weights, and as little as they must.
        """
        every = np.arange(len(self.joints.chains))
        bending, shearing = give or (np.zeros(len(every)), np.zeros(len(every)))
        rows = self._bending(every, np.zeros(len(every)), share, bending)
        if self.friction and sliding:
            rows += self._sliding(self.friction, shearing)
        if self.strength:
            rows += self._bending(every, 2 * share * self._half_lengths * self._scaled_strength, share, bending)
        costs = np.zeros(self.unknowns) if costs is None else costs
        for _ in range(_MOST_TANGENTS):
            line = self._minimised(
                _Rows(*map(np.concatenate, zip(*rows, strict=True))), loads, extras, costs, bool(give), share
            )
            if line is None or not self.strength:
                return line
            pressure = line.pressure / self.scales[0]
            allowed = (
                pressure * (share * self._half_lengths - pressure / (2 * self._scaled_strength)) + line.miss * bending
            )
            crushed = np.flatnonzero(
                np.abs(line.moments) / self.scales[2] - allowed > _CRUSHED * np.maximum(pressure, 1)
            )
            if not len(crushed):
                return line
            rows += self._bending(crushed, pressure[crushed], share, bending)
        raise NoSolutionError("the limit of crushing could not be settled; try another number of blocks", "masonry")

    def factor(self, loads: Loads, growing: Loads, extras: Sequence[Extra] = ()) -> tuple[float, Line] | None:
        """The greatest multiple of `growing` that can be carried beside the loads, which may be infinite."""
        line = self.solve(loads, None, [Extra(growing, worth=1), *extras])
        if line is None:
            return None
        return float(line.amounts[0]) if line.is_bounded else np.inf, line
