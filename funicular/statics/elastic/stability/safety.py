"""How safe a solved structure is against buckling in its plane, and its state by second-order theory."""

from dataclasses import replace
from functools import cached_property

from funicular.core.numerics.plane import Floats
from funicular.core.solution.checks import Check, Outcome
from funicular.errors import InputError
from funicular.statics.elastic.solution import StructureSolution
from funicular.statics.elastic.stability import stability_checks
from funicular.statics.elastic.stability.bent_state import BentStructure
from funicular.statics.elastic.stability.buckling_mode import Mode
from funicular.statics.elastic.stability.held_prestress import factor_on_loads
from funicular.statics.elastic.stability.linear_buckling import Buckling, LinearBuckling
from funicular.statics.elastic.stability.not_settled import NotSettledError
from funicular.statics.elastic.stability.rod_equations import RodEquations
from funicular.statics.elastic.stability.second_order import Followed, bent_most, follow, lowest
from funicular.statics.elastic.stability.snap_through import Snap, snap_through
from funicular.statics.elastic.stability.true_path import EquilibriumPath


class Safety:
    """Of a first-order state. Everything is worked out when it is first read."""

    def __init__(self, state: StructureSolution) -> None:
        self._state, self.framework = state, state.framework
        self.asked = getattr(state.problem, "stability", None)
        self.linear = LinearBuckling(state)

    @property
    def euler_loads(self) -> Floats:
        return self.linear.euler_loads

    @property
    def weakest_bar(self) -> tuple[int, float] | None:
        return self.linear.weakest_bar

    @property
    def mode(self) -> tuple[RodEquations, Mode] | None:
        """Of the whole, with every bar straight."""
        return self.linear.whole.mode

    @cached_property
    def _held(self) -> tuple[float | None, str]:
        """The factor on the loads alone, and the reason if its search did not settle."""
        try:
            return factor_on_loads(self.linear), ""
        except NotSettledError as reason:
            return None, str(reason)

    @property
    def factor_on_loads(self) -> float | None:
        """With prestress, misfit, temperature and settlement held, where that differs."""
        return self._held[0]

    @cached_property
    def buckling(self) -> Buckling | None:
        first = self.linear.first
        return replace(first, factor_on_loads=self.factor_on_loads) if first else None

    @property
    def imperfection(self) -> float:
        """The amplitude that is given to the structure: none if it has no mode to shape one."""
        return (self.asked.imperfection or 0.0) if self.asked and self.mode else 0.0

    @cached_property
    def _paths(self) -> tuple[list[Followed], str]:
        """One for each sense of the imperfection; or none, and the reason."""
        if self.asked is None:
            return [], ""
        if not self._state.is_elastic:
            cause = "movements need stiffness; give a [section] with E and I, and the bars their EA"
            raise InputError(cause, "stability")
        if self.asked.imperfection and self.linear.whole.unsettled:
            return [], f"there is no mode to shape its imperfection, since {self.linear.whole.unsettled}"
        amplitudes = [self.imperfection, -self.imperfection] if self.imperfection else [0.0]
        try:
            return [follow(self.linear, amplitude) for amplitude in amplitudes], ""
        except NotSettledError as reason:
            return [], str(reason)

    @cached_property
    def followed(self) -> Followed | None:
        """In the sense of the imperfection that gives way first."""
        senses = self._paths[0]
        return lowest(senses) if senses else None

    @property
    def limit_factor(self) -> float | None:
        return self.followed.path.limit if self.followed else None

    @cached_property
    def second_order(self) -> BentStructure | None:
        """In the sense of the imperfection that bends most."""
        return bent_most(self._state, self._paths[0])

    @cached_property
    def snap(self) -> Snap | None:
        """Looked for only where the load path was not asked for."""
        return None if self.asked else snap_through(self.linear)

    @property
    def path(self) -> EquilibriumPath | None:
        """The one that was asked for, or else one that was found to snap through."""
        found = self.followed or self.snap
        return found.path if found else None

    @cached_property
    def checks(self) -> tuple[Check, ...]:
        linear = self.linear
        if self.asked:
            path = stability_checks.of_path(linear, self.path, self._paths[1])
        else:
            path = stability_checks.of_path_not_asked_for(linear, self.snap)
        return (
            path,
            stability_checks.of_whole(linear),
            *stability_checks.of_bars(linear),
            *stability_checks.with_prestress_held(linear, *self._held),
        )

    @cached_property
    def warnings(self) -> tuple[str, ...]:
        if any(check.outcome is Outcome.FAILS for check in self.checks):
            return ()
        said = [
            stability_checks.slenderness_warning(self.linear, self.factor_on_loads, is_asked=bool(self.asked)),
            stability_checks.snap_warning(self.snap),
        ]
        if self.linear.has_play and (self.mode or self.followed):
            said.append("Its stability is that of the state in which it has moved far enough to draw a cable taut.")
        if self.followed and self.asked and self.asked.imperfection and not self.imperfection:
            said.append(
                "Nothing here buckles as a whole, so there is no mode to shape an imperfection, and it has none."
            )
        return tuple(filter(None, said))
