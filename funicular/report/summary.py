"""A result in words: what the structure is, and its key figures. Shared by the terminal, the sheet and the page."""

import math
from typing import TypeAlias

from funicular.model.loads import SettlementLoad, temperature_change
from funicular.report.design import design_facts
from funicular.report.places import where
from funicular.report.wording import Wording
from funicular.statics.arch.elastic_arch import ArchResult, Stretch
from funicular.statics.cable.cable_solution import CableResult
from funicular.statics.member.readings import Readings
from funicular.statics.resultant import ForcesResult
from funicular.statics.solution.solution import Result
from funicular.statics.solution.values import Extreme, Reactions

Facts: TypeAlias = list[tuple[str, str]]
FIRST_ORDER = "first-order theory: the cable keeps its shape under the girder's loads"
_UNIFORM_HANGERS = "first-order theory, with hangers that are taken to pull uniformly"


def failures(result: Result) -> tuple[str, ...]:
    """Why the structure fails, if it does. Wherever a result is shown, these come first."""
    return result._failures


def warnings_of(result: Result) -> list[str]:
    """The warnings that are no failure."""
    return [said for said in result.warnings if said not in result._failures]


def headline(result: Result) -> str:
    """One sentence that names the structure."""
    if isinstance(result, ForcesResult):
        outcome = {"force": "reduce to one resultant", "couple": "reduce to a pure couple"}
        return f"Coplanar forces that {outcome.get(result.reduces_to, 'are in equilibrium')}"
    if isinstance(result, ArchResult) and result.problem.masonry:
        return f"Masonry arch of {result.problem.masonry.blocks} voussoirs, by limit analysis"
    if isinstance(result, ArchResult):
        degree = f"indeterminate to degree {result.indeterminacy}" if result.indeterminacy else "determinate (degree 0)"
        return f"{result.structure.capitalize()}, statically {degree}"
    assert isinstance(result, CableResult)
    hanging = result.problem.kind == "cable"
    if result.family:
        return f"{'Cables in tension' if hanging else 'Moment-free arches'} for {len(result.family)} thrusts"
    if result.girder:
        theory = _UNIFORM_HANGERS if result._off_parabola else FIRST_ORDER
        return f"Cable with a {'two' if result.girder._hinge is None else 'three'}-hinged girder, by {theory}"
    if result.combinations and not hanging:
        return "A different moment-free arch for each combination"
    return "Hanging cable, wholly in tension" if hanging else "Moment-free arch, wholly in compression"


def _extreme(name: str, result: Readings, words: Wording) -> str:
    extreme: Extreme = getattr(result.extremes, name)
    return f"{words(extreme.value, 'moment' if name[0] == 'M' else 'force')} at {where(extreme, result, words)}"


def _directed(words: Wording, *parts: tuple[float, str]) -> str:
    """Amounts to the right, up and counter-clockwise, each with its kind, in words that need no sign."""
    ways = ("right", "left"), ("up", "down"), ("counter-clockwise", "clockwise")
    said = [
        f"{words(abs(value), kind)} {way[value < 0]}" for (value, kind), way in zip(parts, ways, strict=True) if value
    ]
    return ", ".join(said) or "none"


def _reactions(reactions: Reactions, words: Wording) -> Facts:
    return [
        (f"Reaction at {name}", _directed(words, (each.fx, "force"), (each.fy, "force"), (each.m, "moment")))
        for name, each in vars(reactions).items()
    ]


def _moments(result: Readings, words: Wording, prefix: str = "") -> Facts:
    extremes = result.extremes
    named = (("Greatest M", "M_max"), ("Least M", "M_min"))
    facts = [(prefix + label, _extreme(key, result, words)) for label, key in named if getattr(extremes, key).value]
    return facts or [(prefix + "Bending moment", "zero throughout")]


def _normal_forces(result: Readings, words: Wording) -> Facts:
    facts = []
    if result.extremes.N_min.value < 0:
        facts.append(("Greatest compression", f"N = {_extreme('N_min', result, words)}"))
    if result.extremes.N_max.value > 0:
        facts.append(("Greatest tension", f"N = {_extreme('N_max', result, words)}"))
    return facts


def _stretches(stretches: tuple[Stretch, ...], result: ArchResult, words: Wording) -> str:
    ends = [[where(end, result, words).split(" ") for end in (each.start, each.end)] for each in stretches[:4]]
    if not ends:
        return "nowhere"
    listed = ", ".join(f"{start[2]} to {end[2]}" for start, end in ends)
    return f"{ends[0][0][0]} = {listed} {words.units['length']}" + ", …" * (len(stretches) > 4)


def _thrust(result: ArchResult | CableResult, words: Wording) -> tuple[str, str]:
    """Under sideways loads the horizontal force changes along the way."""
    varies = not math.isclose(result.reactions.A.fx, -result.reactions.B.fx)
    return "Thrust H", words(result.thrust, "force") + " at A" * varies


def _imposed(result: ArchResult, words: Wording) -> Facts:
    """The loads that the form diagram cannot show."""
    problem, facts = result.problem, []
    if problem.masonry:
        weight = words(problem.masonry.weight * problem.masonry.thickness * result.length, "force")
        facts.append(("Ring", f"{words(problem.masonry.thickness, 'length')} thick, weighing {weight}"))
    if change := temperature_change(problem.loads):
        facts.append(("Temperature", f"{words.number(abs(change))} degrees {'warmer' if change > 0 else 'colder'}"))
    for load in problem.loads:
        if isinstance(load, SettlementLoad):
            parts = _directed(words, (load.right, "length"), (-load.down, "length"), (load.ccw, "angle"))
            facts.append((f"Support {load.support} moves", parts))
    return facts


def _arch(result: ArchResult, words: Wording) -> Facts:
    facts = [*_imposed(result, words), _thrust(result, words)]
    if parts := result.thrust_parts:
        if parts.temperature or parts.settlement:
            causes = [cause for cause in ("loads", "temperature", "settlement") if getattr(parts, cause)]
            facts += [(f"   from {cause}", words(getattr(parts, cause), "force")) for cause in causes]
        if parts.rib_shortening is not None:
            verb = "added" if parts.rib_shortening > 0 else "took away"
            facts.append(
                ("   rib shortening", f"{verb} {words(abs(parts.rib_shortening), 'force')} (already included)")
            )
    if result.tie_force is not None:
        facts.append(("Tension in the tie", words(result.tie_force, "force")))
    facts += _reactions(result.reactions, words) + ([] if result.problem.masonry else _moments(result, words))
    if result.beam_moment and not result.problem.masonry:
        share = max(result.extremes.M_max.value, -result.extremes.M_min.value) / result.beam_moment
        facts.append(
            ("Beam of the same span", f"M = {words(result.beam_moment, 'moment')}; this has {share:.0%} of it")
        )
    facts += _normal_forces(result, words)
    if result.rib:
        facts.append(("Outside the middle third", _stretches(result.rib.outside_middle_third, result, words)))
        facts.append(("Outside the rib", _stretches(result.rib.outside_rib, result, words)))
    facts.append(("Length of the axis", words(result.length, "length")))
    return facts + ([("Strains counted", ", ".join(result.strains))] if result.strains else [])


def _hanging(result: CableResult, words: Wording) -> Facts:
    depth = "sag" if result.problem.kind == "cable" else "rise"
    if result.family:
        return [
            (
                f"{number}: H = {words(member.thrust, 'force')}",
                f"{depth} {words(member._depth, 'length')}, length {words(member.length, 'length')}, "
                f"greatest force {words(member._found.greatest_force, 'force')}",
            )
            for number, member in enumerate(result.family, 1)
        ]
    facts = [_thrust(result, words), *_reactions(result.reactions, words)]
    facts += [*_normal_forces(result, words), (f"{depth.capitalize()} from the chord", words(result._depth, "length"))]
    facts.append(("Length", words(result.length, "length")))
    if result.unstretched_length:
        facts.append(("Unstretched length", words(result.unstretched_length, "length")))
    if result.girder:
        facts.append(("Hanger load", words(result.girder.hanger_load, "intensity")))
        facts += [
            (f"Girder: {label[0].lower()}{label[1:]}", text)
            for label, text in _reactions(result.girder.reactions, words) + _moments(result.girder, words)
        ]
    return facts


def _forces(result: ForcesResult, words: Wording) -> Facts:
    resultant, line = result.resultant, result.action_line
    if line is None:
        turn = "counter-clockwise" if resultant.m > 0 else "clockwise"
        couple = f"{words(abs(resultant.m), 'moment')} {turn}" if resultant.m else "none: equilibrium"
        return [("Resultant force", "none"), ("Couple", couple)]
    facts = [
        ("Resultant R", f"{words(line.force, 'force')} at {words.number(line.angle)}° from the x axis"),
        ("Its parts", f"fx = {words(resultant.fx, 'force')}, fy = {words(resultant.fy, 'force')}"),
        ("Moment about the origin", words(resultant.m, "moment")),
    ]
    if abs(math.sin(math.radians(line.angle))) > 0.1:
        return [*facts, ("Line of action", f"cuts y = 0 at x = {words(resultant.m / resultant.fy + 0.0, 'length')}")]
    return [*facts, ("Line of action", f"cuts x = 0 at y = {words(-resultant.m / resultant.fx + 0.0, 'length')}")]


def key_results(result: Result, words: Wording) -> Facts:
    if isinstance(result, ArchResult | CableResult):
        own = _arch(result, words) if isinstance(result, ArchResult) else _hanging(result, words)
        own = [("Without traffic", ""), *((f"   {label}", text) for label, text in own)] if result.moving else own
        return [*design_facts(result, words), *([] if result.combinations else own)]
    assert isinstance(result, ForcesResult)
    return _forces(result, words)


def remarks(result: Result) -> list[str]:
    """Verdicts and assumptions, as sentences."""
    said: list[str] = []
    if isinstance(result, ArchResult) and result.masonry and result.problem.masonry:
        sliding = (
            "joints slide by associative friction, which may flatter the arch"
            if result.problem.masonry.friction
            else "no sliding"
        )
        if not result.combinations and not result._failures:
            said += result.masonry.verdict
        said.append(f"Assumed: no tension, unlimited crushing strength, {sliding}.")
        line = "keeps furthest inside the ring" if result.masonry.stands else "comes nearest to fitting the ring"
        said.append(f"Thrust H, the reactions and the diagrams are those of the line that {line}.")
    if isinstance(result, ArchResult | CableResult) and result.moving and result.combinations:
        said.append("The moving loads are added to all the loads together, unfactored, and are in no combination.")
    return said
