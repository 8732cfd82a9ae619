"""A ring with what lies on it, and the way by which a user's loads reach its blocks."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from funicular.core.geometry.curve import Curve
from funicular.core.geometry.loading import Loading
from funicular.core.geometry.ring import MasonryRing
from funicular.core.model.loads import Load
from funicular.core.model.parts import Backfill, Masonry
from funicular.core.model.places import locations_of
from funicular.core.numerics.plane import Floats
from funicular.errors import InputError
from funicular.kinds.masonry.earth import Earth
from funicular.kinds.masonry.extrados import Extrados, ExtradosLoading


class RingBody:
    """`face` is the curve on which the x of a load is measured: the axis, or the extrados."""

    def __init__(self, curve: Curve, masonry: Masonry, backfill: Backfill | None) -> None:
        self.masonry = masonry
        self.ring = ring = MasonryRing(curve, masonry.thickness, masonry.weight, masonry.blocks)
        if ring.thickness >= 2 * ring.least_radius:
            cause = f"the intrados would fold over; this axis takes a ring thinner than {2 * ring.least_radius:.5g}"
            raise InputError(
                f"{cause} at the crown, in these proportions" if ring.tapers else cause, "masonry.thickness"
            )
        self.extrados = Extrados(ring) if backfill or masonry.face == "extrados" else None
        self.face = self.extrados.curve if self.extrados else curve
        self.earth = None
        if backfill and self.extrados:
            self.require_open_top("backfill")
            self.earth = Earth(backfill, self.extrados, ring.t)

    def require_open_top(self, key: str) -> None:
        if not self.face.is_graph:
            cause = f"[{key}] needs a ring that runs from A on the left to B, with no upright or overhanging part"
            raise InputError(cause, key)

    @property
    def joints_x(self) -> Floats:
        """The x at which a load passes from one block to the next."""
        points = self.extrados.point(self.ring.t) if self.extrados else self.ring.points
        return np.asarray(points.real + self.ring.curve.origin.real)

    def on_face(self, loads: Sequence[Load | None]) -> list[Load | None]:
        """With their places measured on `face`."""
        if self.extrados is None:
            return list(loads)
        return [self.extrados.restated(load, f"loads[{index}]") for index, load in enumerate(loads)]

    def as_given(self, loads: Sequence[Load | None]) -> Loading:
        """The loads where the user put them: on the axis, the extrados or the surface of the earth."""
        loads = self.on_face(loads)
        if self.earth is None:
            return Loading(self.face, loads)
        return Loading(self.earth.road, [load and self._by_x(load) for load in loads])

    def _by_x(self, load: Load) -> Load:
        changes = {}
        for name, location in locations_of(load).items():
            if location.x is None:
                point = self.face.point(np.array([self.face.locate(location.written, name)]))[0]
                changes[name] = float(point.real + self.face.origin.real)
        return replace(load, **changes)  # type: ignore[arg-type]

    def loading(
        self, loads: Sequence[Load | None], *, earth: bool, ring: bool = False, passive: Floats | None = None
    ) -> Loading:
        """As the blocks get them, with the weight of the `earth` and `ring`, and shares of `passive` pressure."""
        own = self.ring if ring else None
        if self.extrados is None:
            return Loading(self.ring.curve, loads, own)
        reaching = self.on_face(loads)
        if self.earth:
            reaching = self.earth.spread(reaching)
            if earth:
                reaching.append(self.earth.weight)
            if passive is not None and len(passive):
                reaching += self.earth.pushing(passive)
        return ExtradosLoading(self.extrados, reaching, own)
