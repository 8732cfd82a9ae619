"""Buckling and second-order theory in words."""

from collections.abc import Callable, Mapping
from typing import TYPE_CHECKING, Any

from funicular.core.solution.checks import Outcome, Subject, Verdict
from funicular.report.report import Facts
from funicular.report.wording import Wording

if TYPE_CHECKING:
    from funicular.statics.elastic.stability.safety import Safety


def _linear_facts(safety: "Safety", words: Wording, *, named: bool = False) -> Facts:
    buckling = safety.buckling
    if buckling is None:
        return []
    factor = f"{words.number(buckling.factor)} × the loads"
    if not safety.linear.is_whole_checked:
        return [("Weakest single bar", f"{buckling.part}, at {factor}; the whole is not checked")]
    facts = [("Buckles at", f"{factor}, by linear theory")]
    if buckling.effective_length is not None:
        length = words(buckling.effective_length, "length")
        facts.append(("Effective length", f"{length}, of {buckling.part}" if named else length))
    return facts


def _held_facts(safety: "Safety", words: Wording) -> Facts:
    from funicular.statics.elastic.stability.stability_checks import held_causes

    if safety.factor_on_loads is None:
        return []
    what = "buckles" if safety.linear.is_whole_checked else "a bar buckles"
    text = f"{what} at {words.number(safety.factor_on_loads)} × the loads"
    return [(f"With {held_causes(safety.linear)} held", text)]


def _path_facts(safety: "Safety", words: Wording) -> Facts:
    from funicular.statics.elastic.stability.true_path import Ending

    path = safety.path
    if path is None:
        return []
    factor = f"{words.number(path.reached)} × the loads"
    cable = "" if path.cable is None else safety.framework.bars.names[path.cable]
    facts = [
        {
            Ending.PEAK: ("True load path peaks at", factor),
            Ending.BRANCHING: ("True load path branches at", factor),
            Ending.SLACKENING: ("True load path ends at", f"{factor}, where {cable} goes slack"),
            Ending.FAR_ENOUGH: ("True load path", f"no limit up to {factor}; not followed further"),
            Ending.FOLDED: ("True load path", f"all but folded up at {factor}; not followed further"),
            Ending.SUPPORT_GONE: ("True load path", f"followed only to {factor}, as the settlement grows with them"),
            Ending.LOST: ("True load path", f"lost at {factor}; its limit is not known"),
        }[path.ending]
    ]
    if safety.imperfection:
        facts.append(("Imperfection", f"{words(safety.imperfection, 'length')}, like the first mode"))
    return facts


def buckling_facts(safety: "Safety | None", words: Wording, *, named: bool = False) -> Facts:
    """With `named`, the part that buckles."""
    if safety is None:
        return []
    return [*_linear_facts(safety, words, named=named), *_held_facts(safety, words), *_path_facts(safety, words)]


def combined_buckling(combinations: Mapping[str, Any], words: Wording) -> Facts:
    """The least of each factor over the combinations, with the name of the one that has it."""
    safeties: dict[str, Safety] = {name: each.safety for name, each in combinations.items() if each.safety}
    linear = {name: each.buckling.factor for name, each in safeties.items() if each.buckling}
    held = {name: each.factor_on_loads for name, each in safeties.items() if each.factor_on_loads is not None}
    paths = {name: each.path for name, each in safeties.items() if each.path}
    limits = {name: path.limit for name, path in paths.items() if path.limit is not None}
    # A path that was followed less far than another's limit may have a lower one, so it is shown too.
    least_limit = min(limits.values(), default=float("inf"))
    open_ended = {name: path.reached for name, path in paths.items() if path.reached < least_limit}
    facts: Facts = []

    def add_least(factors: Mapping[str, float], facts_of: Callable[["Safety", Wording], Facts]) -> None:
        if factors:
            name = min(factors, key=lambda each: factors[each])
            shown = {label for label, _ in facts}
            facts.extend(
                (label, f"{text} ({name})") for label, text in facts_of(safeties[name], words) if label not in shown
            )

    add_least(linear, _linear_facts)
    add_least(held, _held_facts)
    add_least(limits, _path_facts)
    add_least(open_ended, _path_facts)
    return facts


def second_order_heading(states: Mapping[str, object], *, has_traffic: bool) -> str:
    """What it leaves out is named: the traffic, and a combination that fails or did not settle."""
    missing = [name for name, state in states.items() if state is None]
    if has_traffic:
        missing.append("traffic")
    return f"Second order, without {', '.join(missing)}" if missing else "Second order"


def beside_traffic(buckling: Facts, verdict: Verdict, words: Wording) -> Facts:
    """The facts of buckling under the other loads; and before them, where loads move, the factor under those."""
    checks = [check for check in verdict if check.subject is Subject.TRAFFIC]
    if not checks:
        return buckling
    without = [(f"Without traffic: {label[0].lower()}{label[1:]}", text) for label, text in buckling]
    least = verdict.least(Subject.TRAFFIC)
    if least is None:
        return without
    factor = f"{words.number(least.factor)} × the loads"
    under = f" ({least.combination})" if least.combination else ""
    if least.outcome is Outcome.FAILS:
        return [("With traffic: buckles at", f"{factor}{under}"), *without]
    if all(check.outcome is Outcome.HOLDS for check in checks):
        return [("With traffic: buckles at", f"{factor} or more, by linear theory{under}"), *without]
    return [("With traffic: least factor found", f"{factor}{under}; not all is checked"), *without]


def traffic_remarks(verdict: Verdict) -> list[str]:
    if any(check.subject is Subject.TRAFFIC and check.combination for check in verdict):
        return ["For buckling alone, the moving loads are also added to each combination, unfactored."]
    return []


def unchecked(safety: "Safety | None") -> list[str]:
    if safety is None or not (safety.buckling or safety.followed):
        return []
    return ["Not checked: buckling out of the plane, and strength."]
