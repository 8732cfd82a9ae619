"""Buckling and second-order theory in words."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

from funicular.report.report import Facts
from funicular.report.wording import Wording

if TYPE_CHECKING:
    from funicular.statics.stability.safety import Safety


def buckling_facts(safety: "Safety | None", words: Wording, *, named: bool = False) -> Facts:
    """With `named`, the part that buckles."""
    facts: Facts = []
    if safety is None:
        return facts
    if buckling := safety.buckling:
        length = words(buckling.effective_length, "length")
        facts.append(("Buckles at", f"{words.number(buckling.factor)} × the loads, by linear theory"))
        facts.append(("Effective length", f"{length}, of {buckling.part}" if named else length))
    if followed := safety.followed:
        path = followed.path
        if path.limit is None:
            facts.append(("True load path", f"still rising at {words.number(path.poses[-1].factor)} × the loads"))
        else:
            facts.append(
                (
                    f"True load path {'peaks' if path.is_peak else 'branches'} at",
                    f"{words.number(path.limit)} × the loads",
                )
            )
        if safety.asked and safety.asked.imperfection:
            facts.append(("Imperfection", f"{words(safety.asked.imperfection, 'length')}, like the first mode"))
    return facts


def combined_buckling(combinations: Mapping[str, Any], words: Wording) -> Facts:
    """Of the combination that buckles first."""
    known = {name: each.safety for name, each in combinations.items() if each.safety and each.safety.buckling}
    if not known:
        return []
    name = min(known, key=lambda each: known[each].limit_factor or known[each].buckling.factor)
    return [(label, f"{text} ({name})") for label, text in buckling_facts(known[name], words)]


def unchecked(safety: "Safety | None") -> list[str]:
    if safety is None or not (safety.buckling or safety.followed):
        return []
    struts = f"; nor, for want of EI, the buckling of {safety.unstiffened_struts}" if safety.unstiffened_struts else ""
    return [f"Not checked: buckling out of the plane, and strength{struts}."]
