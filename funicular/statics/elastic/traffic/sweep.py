"""A train of axles and a lane load, swept along many influence lines at once.

Both are one search. A train's effect is extreme at a kink, or where its slope is zero. A lane load covers the
stretches between the zeros of a line, which are where the slope of the line's integral is zero.

With η for an influence line, axles P at the distances d behind the head a, and a lane load w:
    train: E(a) = Σ P·η(a − d)          lane: E = w·∫η dx, over the stretches where η has one sign
(Hibbeler, Structural Analysis, on influence lines). Each η is a weighted sum of a few basic lines, and the weights in
`Lines` are (sections, lines, basic lines).
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from funicular.core.model.parts import Moving
from funicular.core.numerics.peaks import zeros_between
from funicular.core.numerics.plane import Flags, Floats, Indices, distinct
from funicular.core.numerics.series import Series, nodes, roughness
from funicular.statics.elastic.traffic.influence import Lines, Response

# Places closer than this share of the deck are one place.
_SAME_PLACE = 1e-11
# Effects closer than this share of their size are equal, and the first position is reported.
_EQUAL = 1e-12
# The basic influence lines are fitted by series to this share of their size.
_FITTED = 1e-11
# In fitting the influence lines, no panel narrower than this share of the deck is halved.
_NARROWEST = 1e-7
# Lines that are still rough after so many more panels are so by the rounding of a large solve.
_MOST_GROWTH = 1000
# Steps over the deck, fine enough that a slope changes sign no more than once in each.
_STEPS = 64
# How many numbers are held at once; more sections than that are taken in turns.
_BATCH = 500_000

# The signs that turn the greatest value, and then the least, into a maximum.
GREATEST_AND_LEAST = (1, -1)


class Swept(NamedTuple):
    """The first three axes are the section, the line that is made worst, and the end: greatest, then least.

    `effects` has a fourth, for all of that section's lines under the same loading. `lead` is the x of the train's
    head, and `way` is 1 or -1 as it heads right or left, or 0 if it is best left off.
    """

    effects: Floats
    lead: Floats
    way: Indices

    @property
    def worst(self) -> Floats:
        """The effect on the line that was made worst."""
        return np.asarray(np.einsum("sqeq->sqe", self.effects))


class _Train(NamedTuple):
    """`behind` is each axle's distance to the left of the head. `ordinates` holds the basic lines and their slopes."""

    behind: Floats
    downs: Floats
    ordinates: Series
    # About how large the effect on each basic line is.
    sizes: Floats
    # The places of the head that every section is tried with.
    leads: Floats

    def noise(self, lines: Lines) -> Floats:
        """The rounding in the effect on each line."""
        return np.asarray(_EQUAL * np.maximum(np.abs(lines.left), np.abs(lines.right)) @ self.sizes)


class _Run(NamedTuple):
    """A train just short of, just past and on ascending `leads`, which have one row a section.

    The others have axes for value or slope, section, line and lead.
    """

    leads: Floats
    short: Floats
    past: Floats
    exact: Floats


def _with_slope(series: Series) -> Series:
    return Series(series.edges, np.array([series.terms, series.derivative().terms]))


def fitted(lines: Callable[[Floats], Floats], response: Response, sizes: Floats) -> Series:
    """Some lines as series in x, on panels that shrink towards an upright tangent."""
    width = response.deck.right - response.deck.left
    edges = distinct(response.edges, _SAME_PLACE * width)
    while True:
        x = nodes(edges)
        values = lines(x.ravel()).reshape(-1, *x.shape)
        allowed = _FITTED * np.maximum(np.abs(values).max(axis=(1, 2)), sizes)
        rough = (roughness(values) > allowed[:, None]).any(axis=0) & (np.diff(edges) > _NARROWEST * width)
        if not rough.any() or len(edges) > _MOST_GROWTH + len(response.edges):
            return Series.fit(edges, values)
        edges = np.sort(np.append(edges, (edges[:-1] + edges[1:])[rough] / 2))


class Sweep:
    def __init__(self, moving: Moving, response: Response, basis: Series, sizes: Floats) -> None:
        """`basis` holds the basic lines, which are about `sizes` large."""
        self._deck = deck = response.deck
        self._tolerance, self._kinks = _SAME_PLACE * (deck.right - deck.left), response.kinks
        offsets = np.array([axle.offset for axle in moving.axles])
        downs = np.array([axle.down for axle in moving.axles])
        curvature = np.abs(basis.terms[..., 2:]).max(axis=(1, 2))
        self._is_straight = bool((curvature <= _FITTED * sizes).all())
        self._trains: dict[int, _Train] = {}
        if moving.axles:
            self._trains[1] = _Train(
                offsets, downs, _with_slope(basis), np.abs(downs).sum() * sizes, self._leads(offsets)
            )
        if offsets.any():
            self._trains[-1] = self._trains[1]._replace(behind=-offsets, leads=self._leads(-offsets))
        # The area under a line is the effect of one load on the line's integral.
        whole_lane, alone = abs(moving.lane) * (deck.right - deck.left), np.zeros(1)
        areas = _with_slope(basis.integral())
        self._lane = _Train(alone, np.array([moving.lane]), areas, whole_lane * sizes, self._leads(alone))
        self.gross = float(np.abs(downs).sum() + whole_lane)

    def _leads(self, behind: Floats) -> Floats:
        """Each axle on each kink. Unless the lines are straight between those, also even steps along the deck."""
        on_kinks = (self._kinks[:, None] + behind).ravel()
        if self._is_straight:
            return distinct(on_kinks, self._tolerance)
        step = (self._deck.right - self._deck.left) / _STEPS
        # Whole steps, so that the axles share them and a long train needs no more than its length asks for.
        on_deck = np.round(behind / step)[:, None] + np.arange(_STEPS + 1)
        return distinct(np.append(on_kinks, self._deck.left + step * np.unique(on_deck)), self._tolerance)

    def _ordinates(self, train: _Train, x: Floats) -> tuple[Floats, Floats]:
        """The basic lines and their slopes, times each axle, just short of its x and just past it."""
        series, deck, tolerance = train.ordinates, self._deck, self._tolerance
        near_deck = (x > deck.left - tolerance) & (x < deck.right + tolerance)
        before, after = series.panel(x - tolerance), series.panel(x + tolerance)
        downs = np.where(near_deck, train.downs, 0)
        short = past = series(x.ravel(), after.ravel()).reshape(2, -1, *x.shape) * downs
        on_edge = before != after
        if on_edge.any():
            short = past.copy()
            short[:, :, on_edge] = series(x[on_edge], before[on_edge]) * downs[on_edge]
        return short, past

    @staticmethod
    def _summed(lines: Lines, ordinates: Floats, on_left: Flags) -> Floats:
        """The whole train's effect, by section, line and lead.

        The last axes of `ordinates` are the basic line, the section, the lead and the axle; any before pass through.
        """
        whole = (ordinates @ np.ones(ordinates.shape[-1])).swapaxes(-3, -2)
        # Left of the section a line differs from the right one only by the load itself: the last two basic lines.
        own = ordinates[..., -2:, :, :, :]
        left_part = own[..., 0] * on_left[..., 0]
        for axle in range(1, ordinates.shape[-1]):
            left_part += own[..., axle] * on_left[..., axle]
        return np.asarray(lines.right @ whole + (lines.left - lines.right)[..., -2:] @ np.swapaxes(left_part, -3, -2))

    def _effects(self, train: _Train, lines: Lines, leads: Floats) -> Floats:
        """Just short of each lead, just past it, and on it. `leads` has a row for each section, or one for them all."""
        deck, tolerance = self._deck, self._tolerance
        x, split = leads[..., None] - train.behind, lines.split[:, None, None]
        short, past = self._ordinates(train, x)
        left_or_on, left = x < split + tolerance, x < split - tolerance
        # At a step in the deck, a load on it stands on the part that comes first from A.
        exact = short if deck.direction > 0 else past
        ordinates = np.array([short * (x > deck.left + tolerance), past * (x < deck.right - tolerance), exact])
        on_left = np.array([left_or_on, left, np.where(lines.takes_left[:, None, None], left_or_on, left)])
        return self._summed(lines, ordinates, on_left[:, None, None])

    def _inside_steps(self, train: _Train, lines: Lines, leads: Floats) -> Floats:
        """Value and slope at one lead for each section, where nothing jumps."""
        x = leads[:, None, None] - train.behind
        return self._summed(lines, self._ordinates(train, x)[0], x < lines.split[:, None, None])[..., 0]

    def _run(self, train: _Train, lines: Lines) -> _Run:
        """At the leads that all sections share, and with each axle on the section itself."""
        shared, own = train.leads[None], lines.split[:, None] + train.behind
        leads = np.concatenate([np.broadcast_to(shared, (len(own), shared.size)), own], axis=1)
        order = leads.argsort(axis=1, kind="stable")
        effects = np.concatenate([self._effects(train, lines, each) for each in (shared, own)], axis=-1)
        in_order = effects[:, :, np.arange(len(own))[:, None], :, order].transpose(2, 3, 0, 4, 1)
        return _Run(np.take_along_axis(leads, order, axis=1), *in_order)

    def _turning(self, run: _Run, noise: Floats) -> tuple[Indices, ...]:
        """Section, line and step of every change of sign of a slope, save where it could change nothing."""
        starts, ends = run.past[1, ..., :-1], run.short[1, ..., 1:]
        section, line, step = np.nonzero(starts * ends < 0)
        width = run.leads[section, step + 1] - run.leads[section, step]
        gentler = np.minimum(np.abs(starts[section, line, step]), np.abs(ends[section, line, step]))
        matters = (gentler * width > noise[section, line]) & (width > 4 * self._tolerance)
        return section[matters], line[matters], step[matters]

    def _level(self, train: _Train, lines: Lines, run: _Run, turning: tuple[Indices, ...]) -> tuple[Floats, Floats]:
        """The lead at which each turning slope is zero, and the values there of all its section's lines."""
        section, line, step = turning
        low, high = run.leads[section, step] + 2 * self._tolerance, run.leads[section, step + 1] - 2 * self._tolerance

        def slope(leads: Floats, which: Indices) -> Floats:
            slopes = self._inside_steps(train, lines.at(section[which]), leads)[1]
            return np.asarray(slopes[np.arange(len(which)), line[which]])

        ends = run.past[1, section, line, step], run.short[1, section, line, step + 1]
        leads = zeros_between(slope, low, high, *ends)
        return leads, self._inside_steps(train, lines.at(section), leads)[0]

    def _lane_effects(self, lines: Lines) -> Floats:
        """The lane covers every stretch on which a line has one sign."""
        run = self._run(self._lane, lines)
        starts, ends = run.past[0, ..., :-1], run.short[0, ..., 1:]
        areas = np.where((np.diff(run.leads) > 2 * self._tolerance)[:, None], ends - starts, 0)
        section, line, step = turning = self._turning(run, self._lane.noise(lines))
        parts = []
        if len(section):
            _, middles = self._level(self._lane, lines, run, turning)
            parts = [middles - starts[section, :, step], ends[section, :, step] - middles]
        effects = np.zeros((*areas.shape[:2], 2, areas.shape[1]))
        for end, sign in enumerate(GREATEST_AND_LEAST):
            covered = sign * areas > 0
            covered[turning] = False
            effects[:, :, end] = covered @ areas.swapaxes(1, 2)
            for part in parts:
                harms = sign * part[np.arange(len(line)), line] > 0
                np.add.at(effects[:, :, end], (section[harms], line[harms]), part[harms])
        return effects

    def _place_train(self, way: int, lines: Lines, held: Swept) -> None:
        """Put into `held` each position that is worse than the one there."""
        train = self._trains[way]
        run = self._run(train, lines)
        values = np.stack([run.exact[0], run.short[0], run.past[0]], axis=-1).reshape(*run.exact.shape[1:3], -1)
        noise = train.noise(lines)
        turning = self._turning(run, noise)
        if len(turning[0]):
            level_leads, level_values = self._level(train, lines, run, turning)

        def take(section: Indices, line: Indices, end: int, leads: Floats, effects: Floats) -> None:
            gain = effects[np.arange(len(line)), line] - held.effects[section, line, end, line]
            gain *= GREATEST_AND_LEAST[end]
            # In ascending order, so that of several for one line the worst is written last.
            worse = np.flatnonzero(gain > noise[section, line])
            worse = worse[gain[worse].argsort(kind="stable")]
            at = section[worse], line[worse], end
            held.effects[at], held.lead[at], held.way[at] = effects[worse], leads[worse], way

        section, line = (index.ravel() for index in np.indices(noise.shape))
        for end, sign in enumerate(GREATEST_AND_LEAST):
            signed = sign * values
            first = (signed >= (signed.max(axis=-1) - noise)[..., None]).argmax(axis=-1).ravel()
            take(section, line, end, run.leads[section, first // 3], values[section, :, first])
            if len(turning[0]):
                take(turning[0], turning[1], end, level_leads, level_values)

    def _batch(self, lines: Lines) -> Swept:
        sections, count = lines.left.shape[:2]
        shape = sections, count, 2
        held = Swept(np.zeros((*shape, count)), np.zeros(shape), np.zeros(shape, int))
        for way in self._trains:
            self._place_train(way, lines, held)
        if self._lane.downs.any():
            return held._replace(effects=held.effects + self._lane_effects(lines))
        return held

    def __call__(self, lines: Lines) -> Swept:
        trains = [self._lane, *self._trains.values()]
        each_section = max(len(train.leads) * (len(train.downs) + 20) for train in trains)
        size = max(_BATCH // each_section, 1)
        batches = [self._batch(lines.at(slice(at, at + size))) for at in range(0, len(lines.split), size)]
        return Swept(*map(np.concatenate, zip(*batches, strict=True)))
