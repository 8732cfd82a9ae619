"""The one linear programme of all masonry: no joint may pull, slide or crush.

Blocks that follow one another form a chain, whose three unknowns are the resultant at its first joint; the loads on the
way give that at every other. A ring is one chain. A block where more joints meet adds three rows of balance. A
resultant is fx, fy and the moment about the origin, and is scaled here by a typical force and the size of the whole.

A joint of half length h has the pressure N, the shear V and the moment M about its middle, all linear in the unknowns.
With the friction μ and the crushing strength s, the programme makes a linear cost least, subject to
    |M| ≤ N·(h − N/2s)      the line stays inside the joint, with room for its bearing
    |V| ≤ μ·N               the joint does not slide
This is the static form of rigid-block limit analysis (Livesley, "Limit analysis of structures formed from rigid
blocks", 1978). The first limit is a parabola, and is met by adding its tangents: the method of cutting planes.
"""

from collections.abc import Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from funicular.core.numerics.linear_programme import LinearProgramme, UnsolvedError
from funicular.core.numerics.plane import Flags, Floats, Indices, Vectors
from funicular.errors import NoSolutionError
from funicular.statics.limit.joint_forces import ExtraLoad, JointForces, JointLoads, Joints

# A thrust or a factor beyond this many times the load counts as unbounded.
UNBOUNDED = 1e5
# A bound holds the answer back if moving it would change the least cost at more than this rate.
_HOLDS_BACK = 1e-9
# Crushing is met when no scaled moment passes its limit by more than this.
_CRUSHED = 1e-9
# The limit of crushing gets so many rounds of tangents. A few nearly always do, unless many lines are equally good.
_MOST_TANGENTS = 400
# After so many rounds of tangents, chords are tried too, which give a line that surely fits.
_TANGENTS_ALONE = 4
# The chords' line is the answer once its cost is within this share of the least that the tangents allow.
_CLOSED = 1e-8
# Where any good line that fits will do, a cost within this share of the least is near enough.
_ROUGHLY_CLOSED = 0.02
# The chords start from these shares of the pressure that crushes the whole joint.
_FIRST_CHORDS = (0.0, 1e-6, 1e-4, 1e-3, 0.01, 0.05, 0.2, 0.5, 0.8, 1.0)
# Up to so many entries, a dense matrix is the quicker to hand over.
_MOST_DENSE = 40_000
# With more unknowns than this, as in a wall, the interior-point method is the quicker. It too ends on a vertex.
_MOST_BY_SIMPLEX = 600
# An entry below this share of the greatest in its row is what rounding left of a zero.
_CANCELLED = 1e-13
# An unknown beyond this has come to rest on the programme's own bound.
ON_BOUND = 0.99 * UNBOUNDED


class SparedForces(NamedTuple):
    """The parts along some `ways` of the forces on some `joints`. Each is made least in size, or is `forbidden`."""

    joints: Indices
    ways: Vectors
    forbidden: Flags


class _Aim(NamedTuple):
    """All of a programme but its rows. The first rows are those of what is `spared`."""

    loads: JointLoads
    extras: Sequence[ExtraLoad]
    costs: Floats
    giving: bool
    share: float
    spared: SparedForces | None


class _Rows(NamedTuple):
    """In each, `terms` times the scaled resultant at one of the `joints` is no more than `limit`, plus its `give`."""

    joints: Indices
    terms: Floats
    limit: Floats
    give: Floats


class Programme:
    """`size` and `force` are a typical length and force, by which the unknowns are scaled.

    `balance` (3 × junctions, 3 × chains) is a sparse matrix from the chains' resultants to the sums on the blocks.
    """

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

    def _bending(self, joints: Indices, low: Floats, high: Floats, share: float, give: Floats) -> list[_Rows]:
        """A pressure N bears on a depth N/s at one end of its joint, so |M| ≤ N·(h − N/2s) for the half length h.

        The chord of that from a `low` pressure p to a `high` one q is |M| ≤ N·(h − (p + q)/2s) + p·q/2s, and where
        they are equal it is a tangent. With no crushing, or at no pressure, it is |M| ≤ N·h.
        """
        bearing = (low + high) / (2 * self._scaled_strength)
        room = self._pressure[joints] * (share * self._half_lengths[joints] - bearing)[:, None]
        moment, limit = self._moment[joints], low * high / (2 * self._scaled_strength)
        return [_Rows(joints, moment - room, limit, give[joints]), _Rows(joints, -moment - room, limit, give[joints])]

    def _sliding(self, frictions: Floats, give: Floats) -> list[_Rows]:
        joints = np.flatnonzero(np.isfinite(frictions))
        grip, shear = frictions[joints, None] * self._pressure[joints], self._shear[joints]
        return [_Rows(joints, way * shear - grip, np.zeros(len(joints)), give[joints]) for way in (1, -1)]

    @staticmethod
    def _sparing(spared: SparedForces) -> list[_Rows]:
        """Each part, and its opposite, is no more than a further unknown, which is therefore its size."""
        zero = np.zeros(len(spared.joints))
        part = np.column_stack([spared.ways.real, spared.ways.imag, zero])
        return [_Rows(spared.joints, way * part, zero, zero) for way in (1, -1)]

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

    def _scaled_sums(self, loads: JointLoads) -> Floats:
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

    def _unit_of(self, extra: ExtraLoad) -> float:
        """Each extra load is measured by its greatest effect, so that no column is lost in the tolerances."""
        effects = np.append(extra.loads.passed.T / self.scales, self._scaled_sums(extra.loads))
        return float(np.abs(effects).max()) or 1.0

    def _of_the_joints(self, rows: _Rows, aim: _Aim, held: Flags, bases: Floats, units: Floats) -> LinearProgramme:
        """Its columns are the chains' unknowns, the extra loads, and last the violation if the limits may give."""

        def demand(each: JointLoads) -> Floats:
            return np.asarray(np.vecdot(rows.terms, each.passed.T[rows.joints] / self.scales))

        terms = np.einsum("rk,rkj->rj", rows.terms, bases[self.joints.chains[rows.joints]])
        terms[np.abs(terms) < _CANCELLED * np.abs(terms).max(axis=1, keepdims=True)] = 0
        costs = np.einsum("ck,ckj->cj", aim.costs.reshape(-1, 3), bases).ravel().tolist()
        bounds = [(-UNBOUNDED, UNBOUNDED) if each else (-np.inf, np.inf) for each in held.tolist()]
        further = []
        for extra, unit in zip(aim.extras, units, strict=True):
            further.append(demand(extra.loads) / unit)
            bounds.append((0, min(extra.most * unit, UNBOUNDED)))
            costs.append(-extra.worth)
        if aim.giving:
            further.append(-rows.give)
            bounds.append((-1, UNBOUNDED))
            costs.append(1)
        matrix = self._matrix(rows._replace(terms=terms), np.array(further).reshape(-1, len(rows.joints)).T)
        limits = np.array([np.full(len(rows.joints), -np.inf), rows.limit - demand(aim.loads)])
        return LinearProgramme(np.array(costs, float), np.array(bounds, float).T, matrix, limits, self._is_large)

    @staticmethod
    def _with_sizes(programme: LinearProgramme, spared: SparedForces) -> LinearProgramme:
        """With a column for the size of each spared force, which costs 1 a unit."""
        from scipy import sparse

        count = len(spared.joints)
        places = np.arange(2 * count), np.tile(np.arange(count), 2)
        sizes = sparse.csr_array((np.full(2 * count, -1.0), places), (programme.matrix.shape[0], count))
        return programme._replace(
            costs=np.append(programme.costs, np.ones(count)),
            bounds=np.hstack([programme.bounds, [np.zeros(count), np.where(spared.forbidden, 0, np.inf)]]),
            matrix=sparse.hstack([sparse.csr_array(programme.matrix), sizes], format="csr"),
        )

    def _with_balance(self, programme: LinearProgramme, aim: _Aim, bases: Floats, units: Floats) -> LinearProgramme:
        """With three equations for each block where chains meet."""
        from scipy import sparse

        changed = sparse.bsr_array((bases, np.arange(len(bases)), np.arange(len(bases) + 1)))
        sums = np.zeros((self._balance.shape[0], len(programme.costs) - self.unknowns))
        for column, (extra, unit) in enumerate(zip(aim.extras, units, strict=True)):
            sums[:, column] = self._scaled_sums(extra.loads) / unit
        balance = sparse.hstack([self._balance @ changed, sparse.csr_array(sums)], format="csr")
        return programme._replace(
            matrix=sparse.vstack([sparse.csr_array(programme.matrix), balance], format="csr"),
            limits=np.hstack([programme.limits, np.tile(-self._scaled_sums(aim.loads), (2, 1))]),
        )

    def _minimised(self, parts: Sequence[_Rows], aim: _Aim, *, boxed: bool = True) -> tuple[JointForces, float] | None:
        """The line and its cost. Unless it is `boxed`, no resultant has a bound."""
        rows = _Rows(*map(np.concatenate, zip(*parts, strict=True)))
        # Among several chains only a thrust that is sought can run away. The rest are left free, or a self-stress
        # that costs nothing would come to rest on its bound.
        held = ((aim.costs != 0) & (np.count_nonzero(aim.costs) == 1) | (self.unknowns == 3)) & boxed
        bases = self._bases(aim.share, held.reshape(-1, 3).any(axis=1))
        units = np.array([self._unit_of(extra) for extra in aim.extras])
        programme = self._of_the_joints(rows, aim, held, bases, units)
        if aim.spared and not aim.spared.forbidden.all():
            programme = self._with_sizes(programme, aim.spared)
        if self._balance is not None:
            programme = self._with_balance(programme, aim, bases, units)
        try:
            found = programme.solved()
        except UnsolvedError as error:
            cause = f"the linear programme failed ({error}); try another number of blocks"
            raise NoSolutionError(cause, "masonry") from None
        if found is None:
            return None

        on_bound = (np.abs(found.unknowns) > ON_BOUND) & (programme.bounds[1] == UNBOUNDED)
        is_bounded = not (np.abs(found.reduced_costs[on_bound]) > _HOLDS_BACK).any()
        if is_bounded and on_bound[: self.unknowns].any():
            # A self-stress that neither helps nor harms has come to rest on its bound.
            return self._minimised(parts, aim, boxed=False)

        of_chains, further = np.split(found.unknowns, [self.unknowns])
        starts = np.einsum("ckj,cj->ck", bases, of_chains.reshape(-1, 3)) * self.scales
        resultants = starts[self.joints.chains].T + aim.loads.passed
        amounts = further[: len(units)] / units
        for extra, amount in zip(aim.extras, amounts, strict=True):
            resultants += amount * extra.loads.passed
        movements = np.zeros((len(self.joints.chains), 3))
        np.add.at(movements, rows.joints, found.multipliers[: len(rows.joints), None] * rows.terms / self.scales)
        violation = further[len(units)] if aim.giving else 0.0
        line = JointForces(self.joints, resultants, amounts, movements.T, is_bounded, violation)
        return line, float(programme.costs @ found.unknowns)

    def _crushed(self, line: JointForces, share: float, give: Floats) -> Indices:
        pressure = line.pressure / self.scales[0]
        allowed = (
            pressure * (share * self._half_lengths - pressure / (2 * self._scaled_strength)) + line.violation * give
        )
        return np.flatnonzero(np.abs(line.moments) / self.scales[2] - allowed > _CRUSHED * np.maximum(pressure, 1))

    def _chords(self, tried: Sequence[Floats], share: float, give: Floats) -> list[_Rows]:
        """Through the curve of crushing at the pressures that each joint has had in the lines `tried`."""
        crushing = 2 * share * self._half_lengths * self._scaled_strength
        pressures = np.sort(np.clip([*np.outer(_FIRST_CHORDS, crushing), *tried], 0, crushing), axis=0)
        steps, joints = np.nonzero(np.diff(pressures, axis=0) > 0)
        return self._bending(joints, pressures[steps, joints], pressures[steps + 1, joints], share, give)

    def _uncrushed(self, others: list[_Rows], aim: _Aim, give: Floats, *, roughly: bool) -> JointForces | None:
        """Tangents allow a little too much and chords too little, so the least cost lies between theirs.

        Tangents alone may never end where many lines are equally good, as in a wall: each round finds another that
        crushes some joint. The chords' line fits, and is taken as soon as it is as good.
        """
        crushing = 2 * aim.share * self._half_lengths * self._scaled_strength
        bending = self._bending(np.arange(len(give)), crushing, crushing, aim.share, give)
        tried: list[Floats] = []
        for rounds in range(1, _MOST_TANGENTS + 1):
            outer = self._minimised(others + bending, aim)
            if outer is None:
                return None
            line, least = outer
            crushed, pressure = self._crushed(line, aim.share, give), line.pressure / self.scales[0]
            if not len(crushed):
                return line
            bending += self._bending(crushed, pressure[crushed], pressure[crushed], aim.share, give)
            tried.append(pressure)
            if self._balance is not None and (roughly or (rounds >= _TANGENTS_ALONE and rounds % 2 == 0)):
                inner = self._minimised(others + self._chords(tried[-_TANGENTS_ALONE:], aim.share, give), aim)
                if inner and inner[1] - least <= (_ROUGHLY_CLOSED if roughly else _CLOSED) * abs(least):
                    return inner[0]
        raise NoSolutionError("the limit of crushing could not be settled; try another number of blocks", "masonry")

    def solve(
        self,
        loads: JointLoads,
        costs: Floats | None = None,
        extras: Sequence[ExtraLoad] = (),
        *,
        share: float = 1.0,
        sliding: bool = True,
        frictions: Floats | None = None,
        give: tuple[Floats, Floats] | None = None,
        spared: SparedForces | None = None,
        crushing: Literal["exactly", "roughly", "never"] = "exactly",
    ) -> JointForces | None:
        """The line of least cost that keeps within a `share` of each joint; None if there is none.

        `costs` (3 × chains,) are per unit of the scaled unknowns. `frictions` (joints,) gives each joint a friction of
        its own, or an infinite one. With `give`, two arrays (joints,), the limits of bending and of sliding yield by
        those weights, and as little as they must. Where `crushing` is met "roughly", the line surely fits, but its
        cost is only near the least.
        """
        every, zero = np.arange(len(self.joints.chains)), np.zeros(len(self.joints.chains))
        bending, shearing = give or (zero, zero)
        spared = spared if spared and len(spared.joints) else None
        aim = _Aim(loads, extras, np.zeros(self.unknowns) if costs is None else costs, bool(give), share, spared)
        others = self._sparing(spared) if spared else []
        others += self._bending(every, zero, zero, share, bending)
        if sliding:
            others += self._sliding(zero + (self.friction or np.inf) if frictions is None else frictions, shearing)
        if self.strength and crushing != "never":
            return self._uncrushed(others, aim, bending, roughly=crushing == "roughly")
        found = self._minimised(others, aim)
        return None if found is None else found[0]
