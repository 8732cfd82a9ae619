"""The results of an arch, as a user sees them."""

from __future__ import annotations

from typing import TYPE_CHECKING

from funicular.core.geometry.axis import as_shape
from funicular.core.model.shapes import Bezier
from funicular.kinds.arch.model import Arch
from funicular.kinds.shared.stability_result import StabilityResult

if TYPE_CHECKING:
    from funicular.core.solution.values import BestForm
    from funicular.kinds.arch.elastic_arch import ElasticArch, ThrustParts
    from funicular.kinds.arch.solution import ArchSolution
    from funicular.kinds.masonry.solution import RingLimits
    from funicular.statics.elastic.members.middle_third import RibCheck
from funicular.kinds.shared.result import SpanResult


class ArchResult(SpanResult, StabilityResult):
    """Reactions, section forces and, given a section, displacements of an `Arch`, in the problem's units.

    N is positive in tension and M in sagging. What does not apply is None.

    >>> import funicular as fn
    >>> arch = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=[fn.PointLoad(at=5, down=16)])
    >>> result = fn.solve(arch)
    >>> result.thrust, result.reactions.A.fy, result.at(5).M
    (10.0, 12.0, 30.0)
    """

    _keys = (
        *("structure", "indeterminacy", "strains", "reactions", "thrust", "thrust_parts", "tie_force", "length"),
        *("stations", "extremes", "beam_moment", "rib", "masonry", "best_form"),
    )
    _solution: ArchSolution
    problem: Arch

    @property
    def _span(self) -> ArchSolution:
        return self._solution

    @property
    def _elastic(self) -> ElasticArch | None:
        return self._solution  # type: ignore[return-value]

    @property
    def structure(self) -> str:
        """What its supports and hinges make it, such as "three-hinged arch"."""
        return self._solution.structure

    @property
    def indeterminacy(self) -> int:
        """How many forces equilibrium leaves open."""
        return self._solution.indeterminacy

    @property
    def tie_force(self) -> float | None:
        """The tension in the tie."""
        return self._solution.tie_force

    @property
    def length(self) -> float:
        """Of the axis."""
        return self._solution.length

    @property
    def beam_moment(self) -> float | None:
        """The greatest |M| in a simply supported beam of the same span under the same vertical loads and couples."""
        return self._solution.beam_moment

    @property
    def shape(self) -> Bezier:
        """The axis as plain geometry, for another `Arch`: of use when it was found, not given."""
        return as_shape(self._solution.curve)

    @property
    def strains(self) -> tuple[str, ...] | None:
        """The strains that were counted, where any matter."""
        return self._elastic.strains if self._elastic else None

    @property
    def thrust_parts(self) -> ThrustParts | None:
        """The thrust by its causes, if the arch is indeterminate."""
        return self._elastic.thrust_parts if self._elastic else None

    @property
    def rib(self) -> RibCheck | None:
        """Where the thrust line leaves the rib, or its middle third, if the section has a depth."""
        return self._elastic.rib_check if self._elastic else None

    @property
    def best_form(self) -> BestForm | None:
        """The eccentricity of a `Best` shape, beside that of its rivals."""
        return self._elastic.best_form if self._elastic else None

    @property
    def masonry(self) -> RingLimits | None:
        """Whether a masonry arch stands, and its limits."""
        return None
