"""What masonry that stands may lean on: earth that pushes back, joints that never slide, and stones that never break.

Each is probed by solving again without it. A probe changes no result; it only adds a sentence to the verdict.
"""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace

from funicular.core.model.loads import Load
from funicular.core.model.parts import Axle, Backfill, Masonry
from funicular.core.solution.checks import Check, Outcome, Subject, percent
from funicular.errors import NoSolutionError
from funicular.kinds.blocks.grip import ROUGHEST
from funicular.kinds.masonry.crossing import Crossing, axle_loads, cross, places_tried
from funicular.kinds.masonry.ring_body import RingBody
from funicular.kinds.masonry.ring_limits import LimitAnalysis
from funicular.kinds.masonry.verdict import not_known

# With so many blocks, more joints change the least thickness of a ring or a dome by about a thousandth.
_MANY_BLOCKS = 64

SLIDES = f"It stands only if no joint slides, and even a friction of {ROUGHEST:g} would not hold them."


def finer(blocks: int) -> int:
    """Many blocks, whose joints include those of so few."""
    return blocks * math.ceil(_MANY_BLOCKS / blocks)


def long_stones(blocks: int, what: str) -> str:
    return (
        "It stands only if its stones can take bending, since the line of thrust leaves them between the joints: "
        f"with {finer(blocks)} {what} it would fall."
    )


def probed(what: str, doubt: Callable[[], str]) -> list[Check]:
    """`doubt` gives a sentence if the masonry falls without `what`, and otherwise none."""
    try:
        said = doubt()
    except NoSolutionError as error:
        return [not_known(f"Whether it stands without {what}", error.cause)]
    return [Check(Subject.STANDING, Outcome.HOLDS, assumption=said)] if said else []


class RingDoubts:
    """Of a ring that stands under its `loads`, with its live ones and without, and wherever any `axles` are."""

    def __init__(self, body: RingBody, loads: Sequence[Load], axles: Sequence[Axle], crossing: Crossing | None) -> None:
        self._body, self._loads, self._axles = body, loads, axles
        self._places = places_tried(crossing, axles) if crossing else []

    def _rebuilt(self, masonry: Masonry, backfill: Backfill | None) -> RingBody:
        return RingBody(self._body.ring.curve, masonry, backfill)

    def _stands(self, body: RingBody) -> bool:
        analysis = LimitAnalysis(body, self._loads)
        if not analysis.least_thrust or (analysis.has_live and not analysis.thrust(1, live=True)):
            return False
        return all(
            LimitAnalysis(body, [*self._loads, *axle_loads(body, self._axles, *place)]).thrust(1, live=True)
            for place in self._places
        )

    def _earth(self, yielding: Backfill) -> str:
        """Without passive pressure the vehicle has another worst place, so it crosses afresh."""
        said = "It stands only if the earth pushes back, which it does only once the ring has moved"
        body = self._rebuilt(self._body.masonry, yielding)
        analysis = LimitAnalysis(body, self._loads)
        if not analysis.least_thrust:
            return f"{said}."
        if self._places:
            crossing, unsettled = cross(body, self._loads, self._axles)
            factor = math.inf if crossing.collapse_factor is None else crossing.collapse_factor
            if unsettled and factor >= 1:
                raise NoSolutionError("some positions of the vehicle could not be settled", "masonry")
        else:
            limit = analysis.collapse() if analysis.has_live else None
            factor = limit.value if limit else math.inf
        return f"{said}; without that it collapses at {percent(factor)} of the live load." if factor < 1 else ""

    def checks(self) -> list[Check]:
        masonry, earth = self._body.masonry, self._body.earth
        backfill, checks = earth.given if earth else None, []
        least_help = backfill
        if backfill and backfill.passive:
            yielding = replace(backfill, passive=0)
            checks += probed("passive pressure", lambda: self._earth(yielding))
            least_help = backfill if checks else yielding
        rough = replace(masonry, friction=masonry.friction or ROUGHEST)
        fine = replace(masonry, blocks=finer(masonry.blocks))

        def doubt(changed: Masonry, backfill: Backfill | None, said: str) -> str:
            return "" if changed == masonry or self._stands(self._rebuilt(changed, backfill)) else said

        # Most rings stand with every doubt taken at once, which spares trying each alone.
        if not probed("any of them", lambda: doubt(replace(rough, blocks=fine.blocks), least_help, "It falls.")):
            return checks
        checks += probed("unlimited friction", lambda: doubt(rough, backfill, f"{SLIDES} Give masonry.friction."))
        if masonry.friction:
            # A stone takes shear that a joint in its place would not.
            fine = replace(fine, friction=None) if fine.blocks > masonry.blocks else masonry
        bending = long_stones(masonry.blocks, "blocks")
        return checks + probed("bending in its stones", lambda: doubt(fine, backfill, bending))
