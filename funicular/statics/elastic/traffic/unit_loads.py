"""The response of a structure to a travelling load: one batched solve gives every position."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from funicular.core.geometry.framework import Actions
from funicular.core.geometry.loading import Loading
from funicular.core.model.loads import DistributedLoad, Load, PointLoad
from funicular.core.numerics.plane import Flags, Floats, Indices, distinct
from funicular.core.tolerances import SAME_PLACE
from funicular.errors import InputError, NoSolutionError
from funicular.statics.elastic.framework.system import System
from funicular.statics.elastic.members.running_sum import resultants
from funicular.statics.elastic.traffic.deck import Deck, Roadway
from funicular.statics.elastic.traffic.influence import Lines, Response, section_lines

# A unit load that leaves more than this unbalanced drives a mechanism.
_UNBALANCED = 1e-8


class DeckPart(NamedTuple):
    """A bar or a member of the deck, by its number, with the least and greatest x on it."""

    left: float
    right: float
    bar: int | None = None
    member: int | None = None


class _Placed(NamedTuple):
    """The loads that stand on one member: their columns, places, pieces and resultants."""

    cases: Indices
    t: Floats
    pieces: Indices
    jumps: Floats


class UnitLoadStates(NamedTuple):
    loads: Floats
    unknowns: Floats
    placed: dict[int, _Placed]


class StructureResponse(Response):
    """The whole lines are the reactions, named as "A.fx", and then the bars."""

    def __init__(self, system: System, bars: Sequence[int], members: Sequence[int]) -> None:
        """The load travels on these `bars` and `members`."""
        self._system, self._framework = system, system.framework
        framework, self.origin = system.framework, system.framework.origin.real
        self._decks = {member: Deck(framework.members[member].curve) for member in members}
        self._stretches = self._in_order(bars)
        direction = self._decks[members[0]].direction if len(self._stretches) == len(members) == 1 else 1
        self.deck = Roadway(self._stretches[0].left, self._stretches[-1].right, direction)
        supports = [framework.names[support.joint] for support in framework.supports]
        self.names = [*(f"{name}.{key}" for name in supports for key in ("fx", "fy", "m")), *framework.bars.names]
        self.units = np.append(np.tile([1, 1, framework.size], len(supports)), np.ones(len(framework.lengths)))

    @cached_property
    def kinks(self) -> Floats:  # type: ignore[override]
        places = [np.array([[stretch.left, stretch.right] for stretch in self._stretches]).ravel()]
        for member, deck in self._decks.items():
            places.append(np.append(deck.breaks, deck.x_of(self._framework.members[member].t)) + self._shift(member))
        return distinct(np.concatenate(places), SAME_PLACE * self._framework.size)

    @cached_property
    def edges(self) -> Floats:  # type: ignore[override]
        # A determinate structure's lines are straight between its joints.
        if not self._system.equilibrium.degree:
            return self.kinks
        panels = self._system.flexibilities
        smooth = [deck.x_of(panels[member].edges) + self._shift(member) for member, deck in self._decks.items()]
        return np.concatenate([self.kinks, *smooth])

    @property
    def level(self) -> float | None:
        framework = self._framework
        bars = [stretch.bar for stretch in self._stretches if stretch.bar is not None]
        curves = [framework.members[member].curve for member in self._decks]
        points = [framework.origin + framework.points[framework.bars.ends[bars]].ravel()]
        heights = np.concatenate(points + [curve.origin + curve.corners for curve in curves]).imag
        return float(heights[0]) if np.ptp(heights) <= SAME_PLACE * framework.size else None

    def _shift(self, member: int) -> float:
        return self._framework.members[member].curve.origin.real - self.origin

    def _in_order(self, bars: Sequence[int]) -> list[DeckPart]:
        framework, slack = self._framework, SAME_PLACE * self._framework.size
        ends = np.sort(framework.points.real[framework.bars.ends[list(bars)]]).tolist()
        stretches = [DeckPart(left, right, bar=bar) for bar, (left, right) in zip(bars, ends, strict=True)]
        for member, deck in self._decks.items():
            stretches.append(DeckPart(deck.left + self._shift(member), deck.right + self._shift(member), member=member))
        stretches.sort(key=lambda stretch: stretch.left)
        for before, stretch in zip([None, *stretches], stretches, strict=False):
            if stretch.right - stretch.left <= slack or (before and abs(stretch.left - before.right) > slack):
                raise InputError(
                    "a moving load needs a chord that passes under each x once; this one has a gap, an overlap or an "
                    f"upright bar at x = {stretch.left + self.origin:.6g}",
                    "moving.on",
                )
        return stretches

    def _share_to_joints(self, loads: Floats, bars: Indices, x: Floats, cases: Indices) -> None:
        """By the lever rule."""
        ends = self._framework.bars.ends[bars]
        first, last = self._framework.points.real[ends].T
        share = (x - first) / (last - first)
        for joints, part in ((ends[:, 0], 1 - share), (ends[:, 1], share)):
            local = -1j * part / self._system.rows.axes[joints]
            loads[2 * joints, cases] += local.real
            loads[2 * joints + 1, cases] += local.imag

    def _place_on(self, member: int, x: float) -> dict[str, float]:
        deck = self._decks[member]
        [t] = deck.locate(np.clip([x - self._shift(member)], deck.left, deck.right))
        return {"s": self._framework.members[member].curve.s_at(t)}

    def actions_with(self, x: Floats, down: Floats, covered: Floats, lane: float) -> Actions:
        """All that acts, with axles standing at `x`, and the `lane` between the two x of each row of `covered`."""
        actions, framework = self._system.actions, self._framework
        forces, loadings, gross = actions.forces.copy(), list(actions.loadings), actions.gross
        which = np.array([stretch.right for stretch in self._stretches[:-1]]).searchsorted(x)
        for number, stretch in enumerate(self._stretches):
            axles = list(zip(x[which == number].tolist(), down[which == number].tolist(), strict=True))
            clipped = np.clip(covered, stretch.left, stretch.right).tolist()
            lanes = [(left, right) for left, right in clipped if right - left > SAME_PLACE * framework.size]
            if stretch.member is None:
                ends = framework.bars.ends[stretch.bar]
                first, last = framework.points.real[ends]
                for place, load in axles + [((left + right) / 2, lane * (right - left)) for left, right in lanes]:
                    share = (place - first) / (last - first)
                    forces[ends] -= 1j * load * np.array([1 - share, share])
                    gross += abs(load)
                continue
            member, loading = stretch.member, loadings[stretch.member]
            added: list[Load] = [PointLoad(at=self._place_on(member, place), down=load) for place, load in axles]
            for both in lanes:
                start, end = (self._place_on(member, place) for place in both[:: int(self._decks[member].direction)])
                added.append(DistributedLoad(start=start, end=end, down=lane))
            loadings[member] = Loading(loading.curve, [*loading.loads, *added])
        return replace(actions, forces=forces, loadings=loadings, gross=gross)

    def _strains(self, placed: dict[int, _Placed], cases: int, *, vanishing: bool = False) -> Floats:
        system, strains = self._system, np.zeros((self._system.rows.unknowns, cases))
        works = system.vanishing_works if vanishing else system.works
        for member, on in placed.items():
            columns = system.rows.members[member].columns[on.pieces, None] + np.arange(3)
            strains[columns, on.cases[:, None]] = works[member].beyond(on.t, on.jumps)[1]
        return strains

    def _states(self, x: Floats) -> UnitLoadStates:
        system, rows = self._system, self._system.rows
        loads, placed = np.zeros((rows.count, len(x))), {}
        which = np.array([stretch.right for stretch in self._stretches[:-1]]).searchsorted(x)
        bars = np.array([-1 if stretch.bar is None else stretch.bar for stretch in self._stretches])[which]
        on_bars = np.flatnonzero(bars >= 0)
        if len(on_bars):
            self._share_to_joints(loads, bars[on_bars], x[on_bars], on_bars)
        for number, stretch in enumerate(self._stretches):
            if stretch.member is None:
                continue
            chain, deck, cases = (
                self._framework.members[stretch.member],
                self._decks[stretch.member],
                np.flatnonzero(which == number),
            )
            local = np.clip(x[cases] - self._shift(stretch.member), deck.left, deck.right)
            t, jumps = deck.locate(local), resultants(local + 0j, np.full(len(cases), -1j))
            placed[stretch.member] = on = _Placed(
                cases, t, chain.t[1:-1].searchsorted(t - chain.curve.tolerance), jumps
            )
            rows.add_carried(loads, stretch.member, on.pieces, jumps, cases)
        free = loads[rows.free]
        if system.equilibrium.mechanisms and np.abs(system.equilibrium.unbalanced(free)).max(initial=0) > _UNBALANCED:
            raise NoSolutionError("this is a mechanism, which a moving load would set going; brace it", "moving")
        if not system.equilibrium.degree:
            return UnitLoadStates(loads, system.equilibrium.balanced(free), placed)
        strains = self._strains(placed, len(x))
        unknowns = system.least_work.under_loads(free, strains, lambda: self._strains(placed, len(x), vanishing=True))
        return UnitLoadStates(loads, unknowns, placed)

    def whole_of(self, states: UnitLoadStates) -> Floats:
        reactions = self._system.rows.reactions(states.unknowns, states.loads)
        return np.concatenate([*reactions, states.unknowns[: len(self._framework.lengths)]])

    def _basis(self, states: UnitLoadStates, member: int) -> Floats:
        starts = self._system.rows.starts(member, states.unknowns)
        own = np.zeros((2, starts.shape[2]))
        if on := states.placed.get(member):
            own[:, on.cases] = on.jumps[1:]
            # A load on an earlier piece is in the unknowns of a later one, and its section adds it again.
            earlier = on.pieces < np.arange(starts.shape[1])[:, None]
            starts[:, :, on.cases] -= np.where(earlier, on.jumps[:, None], 0)
        return np.concatenate([*starts.swapaxes(0, 1), own])

    def whole(self, x: Floats) -> Floats:
        return self.whole_of(self._states(x))

    def basis(self, x: Floats, member: int = 0) -> Floats:
        return self._basis(self._states(x), member)

    def both(self, x: Floats, members: Sequence[int]) -> tuple[Floats, list[Floats]]:
        states = self._states(x)
        return self.whole_of(states), [self._basis(states, member) for member in members]

    def sizes(self, member: int = 0) -> Floats:
        size = self._framework.size
        return np.append(np.tile([1, 1, size], self._framework.members[member].pieces), [1, size])

    def sections(self, t: Floats, after: bool | Flags = True, member: int = 0) -> Lines:
        chain = self._framework.members[member]
        after = chain.curve.inside(t, after)
        piece = chain.t[1:-1].searchsorted(t + np.where(after, chain.curve.tolerance, -chain.curve.tolerance))
        starts = np.eye(3 * chain.pieces, 3 * chain.pieces + 2).reshape(chain.pieces, 3, -1)[piece]
        return section_lines(chain.curve, self._decks.get(member), self._shift(member), starts, t, after)
