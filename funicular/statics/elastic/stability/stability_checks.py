"""What was found of buckling and of the load path, as checks for the verdict and as warnings."""

from dataclasses import replace

import numpy as np

from funicular.core.naming import listed
from funicular.core.numerics.plane import Flags
from funicular.core.solution.checks import Check, Outcome, Subject, percent
from funicular.statics.elastic.solution import StructureSolution
from funicular.statics.elastic.stability.linear_buckling import Buckling, LinearBuckling
from funicular.statics.elastic.stability.snap_through import Snap, snap_through
from funicular.statics.elastic.stability.true_path import Ending, EquilibriumPath

# Below this factor first-order moments are too small by a tenth or more.
SLENDER = 10.0


def held_causes(linear: LinearBuckling) -> str:
    """Those that this structure has, in words."""
    actions, bars = linear.state.system.actions, linear.framework.bars
    present = {
        "prestress": bars.prestress.any(),
        "misfit": bars.misfit.any(),
        "temperature": actions.warming.any() or any(actions.member_strains),
        "settlement": actions.shifts.any() or actions.turns.any(),
    }
    *others, last = [cause for cause, is_present in present.items() if is_present]
    return f"{', '.join(others)} and {last}" if others else last


def _judged(linear: LinearBuckling, subject: Subject, buckling: Buckling, assumption: str) -> Check:
    if buckling.factor >= 1:
        return Check(subject, Outcome.HOLDS, factor=buckling.factor, assumption=assumption)
    has_parts = linear.framework.bars.names or len(linear.framework.members) > 1
    named = f", in {buckling.part}" if has_parts else ""
    return Check(
        subject, Outcome.FAILS, f"It buckles at {percent(buckling.factor)} of the loads{named}.", buckling.factor
    )


def of_whole(linear: LinearBuckling) -> Check:
    subject, whole, buckling = Subject.BUCKLING, linear.whole, linear.of_whole
    if linear.is_compressed and not linear.state.is_elastic:
        said = "Buckling as a whole is not checked: it needs every bar's EA, and every member's E and I."
        return Check(subject, Outcome.NOT_MADE, said)
    if whole.unsettled:
        return Check(subject, Outcome.UNSETTLED, f"Buckling as a whole is not checked: {whole.unsettled}.")
    if linear.is_unresisted:
        said = "It buckles under any share of the loads: it can move in a way that only slackens cables."
        return Check(subject, Outcome.FAILS, said, 0.0)
    if buckling is None and not whole.is_lowest:
        said = "Buckling as a whole is not checked: it could not be settled which of its idle cables go slack."
        return Check(subject, Outcome.UNSETTLED, said)
    if buckling is None:
        return Check(subject, Outcome.HOLDS)
    searched = (
        f"With {linear.idle.sum()} idle cables, not every way in which they may go slack was tried; "
        "the buckling factor is the least that a search found."
    )
    return _judged(linear, subject, buckling, "" if whole.is_lowest else searched)


def without_ei(linear: LinearBuckling, is_pushed: Flags) -> list[Check]:
    struts = np.flatnonzero(is_pushed & np.isnan(linear.euler_loads)).tolist()
    if not struts:
        return []
    names = listed([linear.framework.bars.names[bar] for bar in struts])
    return [Check(Subject.BAR_BUCKLING, Outcome.NOT_MADE, f"The buckling of {names} is not checked, for want of EI.")]


def _loaded_along(linear: LinearBuckling) -> list[Check]:
    """Euler's load is for a constant N. It settles a bar with loads along it only if it exceeds the greatest N."""
    along, mean = linear.state.system.actions.along, -linear.state.forces
    if not along.any():
        return []
    in_doubt = np.flatnonzero((mean < linear.euler_loads) & (linear.euler_loads < mean + along)).tolist()
    if not in_doubt:
        return []
    names = listed([linear.framework.bars.names[bar] for bar in in_doubt])
    said = f"Loads along {names} take it past its Euler load at one end, so it may buckle; make it a member to see."
    return [Check(Subject.BAR_BUCKLING, Outcome.UNSETTLED, said)]


def of_bars(linear: LinearBuckling) -> tuple[Check, ...]:
    """Of the struts with EI, and of those without."""
    subject, checks = Subject.BAR_BUCKLING, []
    if buckling := linear.of_bars:
        alone = f"The buckling factor is that of the bar {buckling.part} alone; the whole may buckle sooner."
        checks.append(_judged(linear, subject, buckling, "" if linear.is_whole_checked else alone))
    checks += without_ei(linear, linear.state.forces < 0)
    checks += _loaded_along(linear)
    return tuple(checks) or (Check(subject, Outcome.HOLDS),)


def with_prestress_held(linear: LinearBuckling, factor: float | None, unsettled: str) -> tuple[Check, ...]:
    """A further check, where the factor on the loads alone is the worse."""
    subject = Subject.BUCKLING if linear.state.is_elastic and not linear.whole.unsettled else Subject.BAR_BUCKLING
    if unsettled:
        said = f"Buckling with the {held_causes(linear)} held is not checked: {unsettled}."
        return (Check(subject, Outcome.UNSETTLED, said),)
    if factor is None or (linear.first and linear.first.factor < factor):
        return ()
    if factor >= 1:
        return (Check(subject, Outcome.HOLDS, factor=factor),)
    when = f"at {percent(factor)} of the loads" if factor else "with no loads at all"
    return (Check(subject, Outcome.FAILS, f"With the {held_causes(linear)} held, it buckles {when}.", factor),)


def _where(linear: LinearBuckling, path: EquilibriumPath) -> str:
    return "" if path.cable is None else f", where the cable {linear.framework.bars.names[path.cable]} goes slack"


def of_path(linear: LinearBuckling, path: EquilibriumPath | None, unsettled: str) -> Check:
    subject = Subject.LOAD_PATH
    if path is None:
        return Check(subject, Outcome.UNSETTLED, f"The true load path is not followed: {unsettled}.")
    if path.limit is not None and path.limit < 1:
        said = f"The loads are beyond its limit: it gives way at {percent(path.limit)} of them{_where(linear, path)}."
        return Check(subject, Outcome.FAILS, said, path.limit)
    if path.limit is not None:
        return Check(subject, Outcome.HOLDS, factor=path.limit)
    if path.reached < 1 and path.ending is Ending.FOLDED:
        said = f"At {percent(path.reached)} of the loads it has all but folded up: a member has turned by 150°."
        return Check(subject, Outcome.FAILS, said, path.reached)
    if path.ending is Ending.LOST:
        said = f"The true load path could not be followed beyond {path.reached:.3g} times the loads"
        lacking = "its limit is not known" if path.at_full_load else "it is not known whether it carries them"
        return Check(subject, Outcome.UNSETTLED, f"{said}, so {lacking}.")
    return Check(subject, Outcome.HOLDS)


def of_path_not_asked_for(linear: LinearBuckling, snap: Snap | None) -> Check:
    subject = Subject.LOAD_PATH
    if not linear.is_compressed:
        return Check(subject, Outcome.HOLDS)
    if snap is None or snap.path is None:
        return Check(subject, Outcome.NOT_MADE, "The true load path is not followed; [stability] asks for it.")
    limit = snap.path.reached
    if limit >= 1:
        return Check(subject, Outcome.HOLDS, factor=limit)
    said = f"It snaps through at {percent(limit)} of the loads{_where(linear, snap.path)}; add [stability] to see how."
    return Check(subject, Outcome.FAILS, said, limit)


def of_truss_without_ei(state: StructureSolution) -> tuple[Check, ...]:
    """Bars with EA and no EI have no buckling factor, but may snap through all the same."""
    linear = LinearBuckling(state)
    snap = snap_through(linear)
    if snap is None:
        return ()
    check = of_path_not_asked_for(linear, snap)
    return (check if check.outcome is Outcome.FAILS else replace(check, assumption=snap_warning(snap)),)


def snap_warning(snap: Snap | None) -> str:
    if snap is None:
        return ""
    if snap.path is None:
        return "A part of it is so shallow that it may snap through, which linear theory does not show."
    return (
        f"It would snap through at {snap.path.reached:.3g} times the loads, which linear theory does not show; "
        "add [stability] to see how."
    )


def slenderness_warning(linear: LinearBuckling, factor_on_loads: float | None, *, is_asked: bool) -> str:
    remedy = "read second_order" if is_asked else "add [stability] for the true ones"
    if linear.of_whole and linear.of_whole.factor < SLENDER:
        factor = linear.of_whole.factor
        said = f"It buckles at only {factor:.3g} times the loads, so first-order moments are too small; {remedy}."
    else:
        said = ""
    if factor_on_loads is not None and factor_on_loads < min(SLENDER, linear.first.factor if linear.first else np.inf):
        said += f" With the {held_causes(linear)} held, it buckles at {factor_on_loads:.3g} times the loads."
    return said.strip()
