"""The verdict on a ring: why it falls, or by how much it stands and what that leans on."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from funicular.core.model.loads import Load
from funicular.core.model.parts import Axle, Backfill, Masonry
from funicular.core.solution.checks import Check, percent
from funicular.errors import NoSolutionError
from funicular.kinds.masonry.crossing import Crossing, axle_loads, cross_ring, places_tried
from funicular.kinds.masonry.ring_body import RingBody
from funicular.kinds.masonry.ring_limits import RingAnalysis
from funicular.statics.limit.joint_forces import ROUGHEST
from funicular.statics.limit.limits import finite_value
from funicular.statics.limit.verdict import (
    SLIDES,
    falls_under_live_load,
    finer,
    long_stones,
    no_mechanisms,
    probed,
    thickness_margin,
)


class Standing(NamedTuple):
    """Each is None if its search did not settle, and `why_unsettled` then gives the cause."""

    under_all: bool | None
    without_live: bool | None
    why_unsettled: str = ""

    @property
    def is_settled(self) -> bool:
        return not self.why_unsettled

    @property
    def stands(self) -> bool:
        return self.under_all is True and self.without_live is True

    @property
    def falls(self) -> bool:
        return self.under_all is False or self.without_live is False


def why_it_falls(analysis: RingAnalysis, standing: Standing, unit: str, crossing: Crossing | None) -> str:
    """Of a ring that falls, with its live load or without."""
    if standing.without_live is not False:
        place = f"first axle at x = {crossing.position:.4g} {unit}, heading {crossing.heading}" if crossing else ""
        return falls_under_live_load(finite_value(analysis.limits.get("collapse_factor")), place)
    opening = "It cannot stand without the live load" if standing.under_all is not False else "It cannot stand"
    if thinnest := analysis.limits.get("min_thickness"):
        needs = f"{thinnest.value:.4g} {unit}"
        if analysis.ring.tapers:
            needs += " at the crown"
        if analysis.has_live and standing.under_all is False:
            return f"It cannot stand; even without the live load it needs {needs}."
        return f"{opening}; it needs {needs}."
    if "min_thickness" in analysis.unsettled:
        return f"{opening}."
    if analysis.strength:
        ways = "crush or slide" if analysis.friction else "open or crush"
        return f"{opening}, and no thickness would let it; its joints {ways}."
    if analysis.friction:
        return f"{opening}, and no thickness would let it; its joints slide."
    return f"{opening}, and no thickness would let it."


def margins(analysis: RingAnalysis, crossing: Crossing | None) -> tuple[str, ...]:
    """Of masonry that stands. The least thickness leaves the live load out."""
    thinnest = analysis.limits.get("min_thickness")
    if thinnest is None:
        alone, beside_live = "It stands.", "it stands too"
    elif thinnest.value:
        margin = thickness_margin(analysis.ring.thickness, thinnest.value)
        alone, beside_live = f"It stands, {margin}.", f"it is {margin}"
    else:
        margin = "however thin it is: a line of thrust passes through the middle of every joint"
        alone, beside_live = f"It stands {margin}.", f"it stands {margin}"
    loads = "all the loads, wherever the vehicle is" if crossing else "all the loads"
    first = f"It stands under {loads}. Without the live load {beside_live}." if analysis.has_live else alone
    return first, *no_mechanisms(analysis.limits)


class RingDoubts:
    """Of a ring that stands under its `loads`, with its live ones and without, and wherever any `axles` are."""

    def __init__(self, body: RingBody, loads: Sequence[Load], axles: Sequence[Axle], crossing: Crossing | None) -> None:
        self._body, self._loads, self._axles = body, loads, axles
        self._places = places_tried(crossing, axles) if crossing else []

    def _rebuilt(self, masonry: Masonry, backfill: Backfill | None) -> RingBody:
        return RingBody(self._body.ring.curve, masonry, backfill)

    def _stands(self, body: RingBody) -> bool:
        analysis = RingAnalysis(body, self._loads)
        if not analysis.least_thrust or (analysis.has_live and not analysis.thrust(1, live=True)):
            return False
        return all(
            RingAnalysis(body, [*self._loads, *axle_loads(body, self._axles, *place)]).thrust(1, live=True)
            for place in self._places
        )

    def _earth(self, yielding: Backfill) -> str:
        """Without passive pressure the vehicle has another worst place, so it crosses afresh."""
        said = "It stands only if the earth pushes back, which it does only once the ring has moved"
        body = self._rebuilt(self._body.masonry, yielding)
        analysis = RingAnalysis(body, self._loads)
        if not analysis.least_thrust:
            return f"{said}."
        if self._places:
            crossing, unsettled = cross_ring(body, self._loads, self._axles)
            factor = math.inf if crossing.collapse_factor is None else crossing.collapse_factor
            if unsettled and factor >= 1:
                raise NoSolutionError("some positions of the vehicle could not be settled", "masonry")
        else:
            limit = analysis.collapse() if analysis.has_live else None
            factor = limit.value if limit else math.inf
        return f"{said}; without that it collapses at {percent(factor)} of the live load." if factor < 1 else ""

    def _if_it_falls(self, changed: Masonry, said: str) -> str:
        body = self._body
        if changed == body.masonry or self._stands(self._rebuilt(changed, body.earth.given if body.earth else None)):
            return ""
        return said

    def checks(self) -> list[Check]:
        masonry, earth, checks = self._body.masonry, self._body.earth, []
        if earth and earth.given.passive:
            yielding = replace(earth.given, passive=0)
            checks += probed("passive pressure", lambda: self._earth(yielding))
        rough = replace(masonry, friction=masonry.friction or ROUGHEST)
        checks += probed("unlimited friction", lambda: self._if_it_falls(rough, f"{SLIDES} Give masonry.friction."))
        if finer(masonry.blocks) > masonry.blocks:
            # A stone takes shear that a joint in its place would not.
            fine = replace(masonry, blocks=finer(masonry.blocks), friction=None)
            bending = long_stones(masonry.blocks, "blocks")
            checks += probed("bending in its stones", lambda: self._if_it_falls(fine, bending))
        return checks
