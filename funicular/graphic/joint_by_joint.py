"""The method of joints: wherever no more than two forces are unknown, parallels to them close the force polygon.

Where that halts, one force is taken out and carried along as a trial value. The joint at which the polygon then fails
to close is held by a substitute bar, and the true value is the one that leaves the substitute idle (Henneberg). Since
forces superpose, a force is a sum: its part under the loads, and so much of each trial value. A trial value that no
joint decides is a redundant, and has to be handed over.

At each joint the equation is load + Σ unknown × term = 0, with forces as complex numbers.
"""

import heapq
from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, TypeAlias

from funicular.core.numerics.plane import cross, dot
from funicular.core.tolerances import NOISE
from funicular.graphic.board import Point, crossing, parallel, sine

# The amount of each trial value in a force, by the number of its unknown; LOADS has the part under the loads.
Sum: TypeAlias = dict[int, float]
LOADS = -1
# Two directions closer than this sine meet too far off to be drawn.
_FAIR = 1e-3
# A trial value whose part in a joint's gap is below this share of the terms that made it is not decided there.
_DECIDES = 1e-8
# With more trial values than this in hand, the oldest is taken for a redundant without waiting to see.
_MOST_TRIALS = 24


class Balance(NamedTuple):
    """The forces on one joint; or, if `turns`, its moments, along one line. `terms` are per unit of each unknown."""

    joint: int
    load: complex
    terms: Sequence[tuple[int, complex]]
    turns: bool = False


class Move(NamedTuple):
    """Finding some `unknowns` at a balance; or, with none, a trial value being taken for `trial`."""

    balance: int
    unknowns: tuple[int, ...] = ()
    trial: int | None = None


class Substitute(NamedTuple):
    """The bar that decided a trial value: its force under the loads, and per unit of that value if it had no other."""

    joint: int
    direction: complex
    under_loads: float
    per_unit: float | None


def resolved(force: complex, one: complex, other: complex) -> tuple[float, float]:
    """The amounts of two directions that add up to a force: a parallel to each through its two ends."""
    corner = crossing(0j, one, parallel(other, Point(force)))
    return dot(corner, one) / abs(one) ** 2, dot(force - corner, other) / abs(other) ** 2


class MethodOfJoints:
    """`known` are unknowns that were found before. Those in `outer` are reactions, which are tried before any bar.

    `spare` gives the computed value of a redundant; no more than `redundants` are asked for before the end.
    """

    def __init__(
        self,
        balances: Sequence[Balance],
        count: int,
        known: dict[int, float],
        outer: range,
        spare: Callable[[int], float],
        redundants: int,
    ) -> None:
        self._balances, self._outer, self._spare, self._redundants = balances, outer, spare, redundants
        self._sums: dict[int, Sum] = {unknown: {LOADS: value} for unknown, value in known.items()}
        self._meeting: list[list[int]] = [[] for _ in range(count)]
        for number, balance in enumerate(balances):
            for unknown, _ in balance.terms:
                self._meeting[unknown].append(number)
        self._open = [{unknown for unknown, _ in balance.terms} - known.keys() for balance in balances]
        self._done = [False] * len(balances)
        self._queue = [self._rank(number) for number in range(len(balances))]
        heapq.heapify(self._queue)
        self._trials: list[int] = []
        self._decided: dict[int, Sum] = {}
        self.moves: list[Move] = []
        self.substitutes: dict[int, Substitute] = {}
        self.handed: list[int] = []
        self._run()
        self.values = self._values(count)
        self.misclosure = max(abs(self._closing(balance)) for balance in balances)

    def _closing(self, balance: Balance) -> complex:
        return sum((self.values[unknown] * term for unknown, term in balance.terms), balance.load)

    def _is_ready(self, number: int) -> bool:
        balance, unknowns = self._balances[number], self._open[number]
        if len(unknowns) != 2 or balance.turns:
            return len(unknowns) < 2
        return sine(*(term for unknown, term in balance.terms if unknown in unknowns)) > _FAIR

    def _rank(self, number: int) -> tuple[int, int, int]:
        """What can be drawn comes first; then the joint with the fewest unknown bars. Last, how many are unknown."""
        unknowns = self._open[number]
        if self._is_ready(number):
            return 0, number, len(unknowns)
        reactions = sum(unknown in self._outer for unknown in unknowns) if len(unknowns) <= 8 else 0
        return 1 + len(unknowns) - reactions, number, len(unknowns)

    def _run(self) -> None:
        while self._queue:
            rank, number, count = heapq.heappop(self._queue)
            if self._done[number] or count != len(self._open[number]):
                continue
            if rank:
                self._try(number)
            else:
                self._resolve(number)
        while self._trials:
            self._hand(self._trials[0])

    def _found(self, unknown: int, value: Sum) -> None:
        self._sums[unknown] = value
        for number in self._meeting[unknown]:
            self._open[number].discard(unknown)
            if not self._done[number]:
                heapq.heappush(self._queue, self._rank(number))

    def _try(self, number: int) -> None:
        if len(self._trials) >= _MOST_TRIALS and len(self.handed) < self._redundants:
            self._hand(self._trials[0])
        unknowns = self._open[number]
        trial = min((unknown for unknown in unknowns if unknown in self._outer), default=max(unknowns))
        self._trials.append(trial)
        self.moves.append(Move(number, trial=trial))
        self._found(trial, {trial: 1.0})

    def _hand(self, trial: int) -> None:
        self._trials.remove(trial)
        self._decided[trial] = {LOADS: self._spare(trial)}
        self.handed.append(trial)

    def _current(self, unknown: int) -> Sum:
        """In terms of the trial values that are still open."""
        value = self._sums[unknown]
        while stale := [trial for trial in value if trial in self._decided]:
            value = dict(value)
            for trial in stale:
                amount = value.pop(trial, 0.0)
                for other, share in self._decided[trial].items():
                    before = value.get(other, 0.0)
                    value[other] = before + amount * share
                    if abs(value[other]) <= NOISE * abs(before):
                        del value[other]
        self._sums[unknown] = value
        return value

    def _added(
        self, load: complex, terms: Iterable[tuple[int, complex]]
    ) -> tuple[dict[int, complex], dict[int, float]]:
        """The known forces on a joint, head to tail; and the size of what went into each part."""
        total, gross = {LOADS: load}, {LOADS: abs(load)}
        for unknown, term in terms:
            for trial, amount in self._current(unknown).items():
                total[trial] = total.get(trial, 0j) + amount * term
                gross[trial] = gross.get(trial, 0.0) + abs(amount * term)
        return total, gross

    def _resolve(self, number: int) -> None:
        balance, unknowns = self._balances[number], self._open[number]
        self._done[number] = True
        wanted = [(unknown, term) for unknown, term in balance.terms if unknown in unknowns]
        known = [(unknown, term) for unknown, term in balance.terms if unknown not in unknowns]
        first = wanted[0][1] if wanted else 1 + 0j
        second = wanted[1][1] if len(wanted) == 2 else 1j * first
        # A direction that no bar takes must close by itself.
        closing = [first, second][len(wanted) : 1 if balance.turns else 2]
        for direction in closing:
            self._close(balance, known, direction / abs(direction))
        total, gross = self._added(balance.load, known)
        parts = {trial: resolved(-force, first, second) for trial, force in total.items()}
        for side, (unknown, term) in enumerate(wanted):
            kept = {
                trial: part[side]
                for trial, part in parts.items()
                if abs(part[side] * term) > NOISE * gross[trial] or trial == LOADS
            }
            self._found(unknown, kept)
        if wanted:
            self.moves.append(Move(number, tuple(unknown for unknown, _ in wanted)))

    def _close(self, balance: Balance, known: Sequence[tuple[int, complex]], direction: complex) -> None:
        """Decide a trial value, if any shows in the gap that the polygon leaves in this direction."""
        if not self._trials:
            return
        total, gross = self._added(balance.load, known)
        gap = {trial: cross(-1j * direction, force) for trial, force in total.items()}
        telling = {trial: part for trial, part in gap.items() if trial != LOADS and abs(part) > _DECIDES * gross[trial]}
        if not telling:
            return
        trial = max(telling, key=lambda each: abs(telling[each]))
        others = {other: part for other, part in (telling | {LOADS: gap[LOADS]}).items() if other != trial}
        self._decided[trial] = {other: -part / telling[trial] for other, part in others.items()}
        self._trials.remove(trial)
        per_unit = telling[trial] if len(telling) == 1 else None
        self.substitutes[trial] = Substitute(balance.joint, direction, gap[LOADS], per_unit)

    def _values(self, count: int) -> list[float]:
        amounts = {LOADS: 1.0}
        for trial in reversed(self._decided):
            amounts[trial] = sum(share * amounts[other] for other, share in self._decided[trial].items())
        return [sum(share * amounts[trial] for trial, share in self._sums[unknown].items()) for unknown in range(count)]
