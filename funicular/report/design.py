"""The key figures of a design check: masonry limits, the best form, combinations and moving loads."""

from funicular.model.problems import Arch
from funicular.report.places import where
from funicular.report.wording import KINDS, Wording
from funicular.statics.arch.elastic_arch import ArchResult, BestForm
from funicular.statics.cable.cable_solution import CableResult
from funicular.statics.solution.envelope import Governing
from funicular.statics.solution.values import MasonryLimits
from funicular.statics.traffic.moving import Worst, WorstAt


def _masonry(limits: MasonryLimits, words: Wording) -> list[tuple[str, str]]:
    facts = []
    if limits.collapse_factor is not None:
        facts.append(("Collapses at", f"{words.number(limits.collapse_factor)} × the live load"))
    if limits.stands_without_live and not limits.stands:
        # The other limits leave out the load that brings it down, and would only reassure.
        return facts
    figures = (
        ("Least thrust", limits.thrust_min, "force", ""),
        ("Greatest thrust", limits.thrust_max, "force", ""),
        ("Least thickness", limits.min_thickness, "length", ""),
        ("Geometric safety factor", limits.safety_factor, "", ""),
        ("Tips at", limits.tilt_factor, "", " g sideways"),
    )
    found = [(label, words(value, kind) + unit) for label, value, kind, unit in figures if value is not None]
    if facts:
        return [*facts, ("Without the live load", ""), *((f"   {label}", text) for label, text in found)]
    return found


def _best(best: BestForm, problem: Arch, words: Wording) -> list[tuple[str, str]]:
    axes = {"Best form": best, "Dead-load funicular": best.funicular, "Parabola": best.parabola, "Circle": best.circle}
    if not any(load.case == "dead" for load in problem.loads):
        del axes["Dead-load funicular"]
    facts = []
    for name, axis in axes.items():
        if axis is None:
            facts.append((name, "no such axis carries these loads in compression"))
        elif problem.moving and (problem.moving.axles or problem.moving.lane):
            facts.append((name, f"worst e without traffic = {words(axis.eccentricity, 'length')}"))
        else:
            depth = words(axis.depth, "length")
            facts.append((name, f"worst e = {words(axis.eccentricity, 'length')}; needs a depth of {depth}"))
    return [*facts, ("Crown hinge", f"x = {words(best.hinge, 'length')}")]


def _train(worst: Worst | WorstAt, words: Wording) -> str:
    return f"; first axle at x = {words(worst.position, 'length')}, heading {worst.heading}" if worst.heading else ""


def design_facts(result: ArchResult | CableResult, words: Wording) -> list[tuple[str, str]]:
    facts = []
    if isinstance(result, ArchResult):
        facts += _masonry(result.masonry, words) if result.masonry and not result.combinations else []
        facts += _best(result.best_form, result.problem, words) if result.best_form else []
        facts += [(name, each.masonry.verdict[0]) for name, each in result.combinations.items() if each.masonry]
    if envelope := result.envelope:
        facts += [
            (f"Thrust H, {name}", words(each._static("thrust"), "force"))
            for name, each in list(result.combinations.items())[:8]
        ]
        bending = (envelope.girder or envelope).extremes
        worst: list[tuple[str, str, Governing | None]] = [
            ("Greatest M", "M", bending.M_max),
            ("Least M", "M", bending.M_min),
        ]
        worst += [("Greatest e", "e", bending.e_max), ("Least e", "e", bending.e_min)]
        worst += [("Greatest compression", "N", least) for least in [envelope.extremes.N_min] if least.value < 0]
        worst += [("Greatest tension", "N", most) for most in [envelope.extremes.N_max] if most.value > 0]
        facts += [
            (label, f"{words(each.value, KINDS[key])} at {where(each, result, words)} ({each.combination})")
            for label, key, each in worst
            if each and each.value
        ]
    if (moving := result.moving) and (given := result.problem.moving):
        axles = [f"{words(axle.down, 'force')} at {words(axle.offset, 'length')}" for axle in given.axles[:6]]
        lane = [f"lane {words(given.lane, 'intensity')}"] * bool(given.lane)
        facts.append(("Traffic", ", ".join(axles + ["…"] * (len(given.axles) > 6) + lane)))
        if moving.thrust:
            facts.append(
                ("With traffic: greatest H", words(moving.thrust.max.total, "force") + _train(moving.thrust.max, words))
            )
        for label, each in (
            ("With traffic: greatest M", moving.extremes.M_max),
            ("With traffic: least M", moving.extremes.M_min),
        ):
            facts.append((label, f"{words(each.total, 'moment')} at {where(each, result, words)}{_train(each, words)}"))
    return facts
