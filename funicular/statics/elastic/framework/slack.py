"""Which cables go slack.

Each cable either pulls and just reaches its joints, or has no force and is too long for them: a linear complementarity
problem. It is solved in two stages.

1. An estimate. A slack cable is taken as very soft, not absent, and a rigid one as very stiff, which leaves no
   mechanism and one answer.
2. The exact state. Slack cables are left out, rigid ones are rigid, and any cable that this contradicts changes state.

In both, all the cables that are wrong change at once (block pivoting, after Júdice and Pires). If that stops helping,
only the first of them does (Murty's rule).
"""

from collections.abc import Iterator

import numpy as np

from funicular.core.numerics.plane import Flags, Floats, Indices
from funicular.errors import NoSolutionError
from funicular.statics.elastic.framework.displacements import strains_of
from funicular.statics.elastic.framework.least_work import Energy, RigidMisfitError
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.framework.taut import Taut, TautPart, is_carried

# The root of a soft cable's flexibility is so many times the largest in the structure.
_SOFT = 1e4
# The root of a very stiff cable's flexibility is this share of the largest in the structure.
_STIFF = 1e-2
# In a second estimate, made where the stretch of the first hid a small misfit or led nowhere, the root of a very
# stiff cable's flexibility is this share of the largest.
_STIFFER = 1e-4
# Where all is rigid, it is taken as so stiff that a misfit causes this many times the loads, and so outweighs them.
_OUTWEIGHS = 1e4
# A force below this share of the largest is none.
_NO_FORCE = 1e-10
# A slack cable that falls short by less than this share of the greatest movement or strain just reaches.
_REACHES = 1e-7
# However stiff the cable, a shortfall below this share of the greatest movement or strain is rounding.
_LAST_DIGITS = 1e-14
# An estimate cannot tell the state of a cable whose root of flexibility is below this share of the largest.
_TOO_STIFF = 1e-3
# Two states whose forces differ by less than this share of the largest are the same.
_SAME_FORCES = 1e-9
# So many changes of all cables at once may fail to help before the changes are made singly.
_PATIENCE = 4
# The search for the slack cables is given up after so many changes.
_MOST_ROUNDS = 500
# A refusal names at most so many cables.
_MOST_NAMED = 6


class _Pivoting:
    """Changes the state of the cables that are wrong. `slack` has a flag for each bar and cable."""

    def __init__(self, slack: Flags) -> None:
        self.slack = slack
        self._fewest, self._patience = len(slack) + 1, _PATIENCE
        self._seen: set[bytes] = set()

    def change(self, wrong: Indices) -> bool:
        """False if single changes have come round to a state that they met before, as only rounding makes them do."""
        if len(wrong) < self._fewest:
            self._fewest, self._patience = len(wrong), _PATIENCE
            self._seen.clear()
        elif self._patience:
            self._patience -= 1
        elif self.slack.tobytes() in self._seen:
            return False
        else:
            self._seen.add(self.slack.tobytes())
            wrong = wrong[:1]
        self.slack = self.slack.copy()
        self.slack[wrong] = ~self.slack[wrong]
        return True


def _is_cable(system: System) -> Flags:
    return np.arange(len(system.framework.lengths)) >= system.framework.first_cable


def _has_rigid_cables(system: System) -> bool:
    return bool(np.isnan(system.framework.bars.EA).any())


def _least_force(system: System, forces: Floats) -> float:
    """Anything below it is rounding."""
    return _NO_FORCE * max(float(np.abs(forces).max()), system.gross)


def _stiff_shares(system: System) -> Iterator[float]:
    """For each estimate, the ε with which the energy is taken as real + ε·vanishing."""
    if not _has_rigid_cables(system):
        yield 0.0
        return
    real, vanishing = system.energy.largest, system.vanishing_energy().largest
    misfit = float(np.abs(system.misfits.sum(axis=1)).max())
    if real:
        yield (_STIFF * real / vanishing) ** 2
        yield (_STIFFER * real / vanishing) ** 2
    elif misfit and system.gross:
        yield misfit / (_OUTWEIGHS * system.gross) / vanishing**2
    else:
        # All is rigid, and only the ratios of the stiffnesses matter.
        yield 1.0


def _estimate(system: System, stiff_share: float) -> tuple[Flags, Floats]:
    """Which cables would push, and the force in each bar while those are soft."""
    is_cable, loads = _is_cable(system), system.loads[system.rows.free]
    if not system.equilibrium.degree:
        forces = system.causes()[: len(is_cable), 0]
        return is_cable & (forces < -_least_force(system, forces)), forces
    energy, strains = system.energy, system.load_strains()
    if stiff_share:
        energy = energy.plus(stiff_share, system.vanishing_energy())
        strains = strains + stiff_share * system.load_strains(vanishing=True)
    pivoting = _Pivoting(np.zeros(len(is_cable), bool))
    for _ in range(_MOST_ROUNDS):
        soft = pivoting.slack
        softened = Energy(np.where(soft, _SOFT * energy.largest, energy.bars), energy.pieces)
        least_work = system.equilibrium.least_work(softened, system.vanishing_energy)
        unknowns = least_work.under_loads(loads, strains, lambda: system.load_strains(vanishing=True))
        if system.is_imposed_on:
            unknowns = unknowns + least_work.under_misfit(system.misfits.sum(axis=1, keepdims=True))
        forces = unknowns[: len(is_cable), 0]
        noise = _least_force(system, forces)
        # The force in a soft cable is smaller by the square of its softness, and so is its rounding.
        wrong = np.flatnonzero(is_cable & np.where(soft, forces > noise / _SOFT**2, forces < -noise))
        if not len(wrong) or not pivoting.change(wrong):
            break
    return soft, forces


def _must_push(system: System, forces: Floats, slack: Flags) -> NoSolutionError:
    # Those that equilibrium needs carry as much when soft as ever; the others next to nothing.
    pushing = np.flatnonzero(slack & (forces <= forces[slack].min() / _SOFT))
    worst_first = pushing[np.argsort(forces[pushing], kind="stable")]
    names = [system.framework.bars.names[bar] for bar in worst_first[:_MOST_NAMED]]
    subject = f"the cable {names[0]}" if len(names) == 1 else f"the cables {', '.join(names)}"
    return NoSolutionError(
        f"{subject} would have to push (N = {forces[pushing].min():.4g}), and without that the structure is a "
        "mechanism; make it a bar, or add a cable that can pull",
        f"structure.cables[{worst_first[0] - system.framework.first_cable}]",
    )


def _elongations(part: TautPart, movements: Floats) -> Floats:
    """Aᵀ·u: how far the ends of each bar move apart. `movements` is (free rows, 1)."""
    rows = part.system.rows
    return np.asarray(rows.matrix[rows.free].T @ movements)[: len(part.slack), 0]


def _catching(part: TautPart) -> Indices:
    """The slack cables that would stop the mechanism which the loads drive. With none, no state carries the loads."""
    system = part.system
    motion = part.equilibrium.unbalanced(system.loads[system.rows.free])
    return np.flatnonzero(part.slack & (_elongations(part, motion) > _REACHES * np.abs(motion).max()))


def _shortfalls(part: TautPart, strains: Floats) -> tuple[Floats, float]:
    """By how much each bar is too short for its joints, under strains (unknowns, 1) that fit the taut part; and the
    amount below which that is rounding.
    """
    moved = part.equilibrium.movements(strains[part.columns])
    scale = max(float(np.abs(moved).max(initial=0)), float(np.abs(strains).max()))
    return _elongations(part, moved) - strains[: len(part.slack), 0], _REACHES * scale


def _too_short(part: TautPart, unknowns: Floats) -> Flags:
    """The slack cables whose joints move further apart than they are long.

    With rigid cables the shortfall is g₀ + ε·g₁ as ε → 0, g₀ from the real strains and g₁ from the vanishing ones. In
    a braced frame g₀ is zero, since the taut cables let nothing sway, and then g₁ decides.
    """
    system = part.system
    if not part.slack.any():
        return part.slack
    shortfall, rounding = _shortfalls(part, strains_of(system, unknowns))
    if not _has_rigid_cables(system):
        # In a very stiff cable, a shortfall that is tiny beside the bending of members is still a large force.
        of_no_force = _REACHES * float(np.abs(unknowns).max()) * system.energy.bars**2
        allowed: Floats = np.clip(of_no_force, rounding * _LAST_DIGITS / _REACHES, rounding)
        return part.slack & (shortfall > allowed)
    # Where nothing bends, the real strains are themselves only rounding.
    rounding = max(rounding, system.energy.largest**2 * _least_force(system, unknowns))
    is_short, just_reaches = shortfall > rounding, np.abs(shortfall) <= rounding
    if (part.slack & just_reaches).any():
        stretch = system.vanishing_energy().strains(unknowns) + system.load_strains(vanishing=True)
        shortfall, rounding = _shortfalls(part, part.fitted(stretch))
        is_short |= just_reaches & (shortfall > rounding)
    return part.slack & is_short


def _has_play(part: TautPart) -> Flags:
    """The cables whose joints some mechanism moves apart or together. Loads drawn by lot drive every mechanism."""
    lots = np.random.default_rng(0).normal(size=(len(part.system.rows.free), 1))
    return np.abs(_elongations(part, part.equilibrium.unbalanced(lots))) > _REACHES


def _exact(system: System, slack: Flags, estimated: Floats) -> Taut | None:
    """From an estimate of the slack cables and of the bars' forces. None if it does not settle.

    Where the slack cables leave a mechanism, some may seem short only because it stands at the wrong end of its play.
    The estimate has shown that there is room for them, unless they are too stiff for it. They are then pulled taut,
    and if that changes no force, the state in which they were slack is kept.
    """
    is_cable, pivoting, pushes = _is_cable(system), _Pivoting(slack), np.minimum(estimated, 0)
    is_play_known = system.energy.bars[is_cable].min() >= _TOO_STIFF * system.energy.largest
    candidate: Taut | None = None
    for _ in range(_MOST_ROUNDS):
        part = TautPart(system, pivoting.slack)
        if not is_carried(system, part.equilibrium):
            wrong = _catching(part)
            if not len(wrong):
                raise _must_push(system, pushes, part.slack)
        else:
            state = part.solved()
            forces = state.unknowns[: len(is_cable), 0]
            pushing = is_cable & (forces < -_least_force(system, state.unknowns))
            pushes = np.where(pushing, np.minimum(pushes, forces), pushes)
            short = _too_short(part, state.unknowns)
            surely_short = short & ~_has_play(part) if short.any() else short
            if not (pushing | surely_short).any():
                if candidate is None or not _have_same_forces(candidate, state):
                    candidate = state
                if is_play_known or not short.any():
                    return candidate
            wrong = np.flatnonzero(pushing | (surely_short if candidate is None else short))
        if not pivoting.change(wrong):
            break
    return None


def _have_same_forces(one: Taut, other: Taut) -> bool:
    return bool(np.abs(one.unknowns - other.unknowns).max() <= _SAME_FORCES * np.abs(one.unknowns).max())


def with_slack_cables(system: System) -> Taut:
    refusal = NoSolutionError(
        "it could not be settled which cables go slack; make some of them bars", "structure.cables"
    )
    for stiff_share in _stiff_shares(system):
        try:
            state = _exact(system, *_estimate(system, stiff_share))
        except RigidMisfitError as error:
            refusal = error
            continue
        if state is not None:
            return state
    raise refusal
