"""Constructing the line that the programme chose through stones, chain by chain, and measuring it at every joint."""

import numpy as np

from funicular.graphic.eccentricity import SectionMeasures, ThrustLine
from funicular.graphic.force_polygon import LoadLine
from funicular.graphic.strips import Group, PlacedForce, couple
from funicular.kinds.blocks.contacts import GROUND
from funicular.kinds.blocks.solution import BlockSolution
from funicular.report.measured import Measured


def _stone_loads(solution: BlockSolution) -> list[list[PlacedForce]]:
    analysis = solution.analysis
    weights = zip(analysis.weights.tolist(), analysis.work.centroids.tolist(), strict=True)
    loads = [[PlacedForce(-1j * weight, centroid)] for weight, centroid in weights]
    for load in analysis.placing.applied:
        loads[load.stone] += (
            [PlacedForce(load.force, load.point)] if load.force else couple(load.ccw, load.point, analysis.size)
        )
    return loads


def _as_forces(measure: SectionMeasures, middle: complex, normal: complex, arm: float) -> list[PlacedForce]:
    """What was measured at a joint, as it acts on the stone after it."""
    force = complex(-measure.N, measure.V) * normal
    return [*([PlacedForce(force, middle)] if force else []), *couple(-measure.M, middle, arm)]


def _polygon(stones: list[list[PlacedForce]], size: float) -> tuple[LoadLine, ThrustLine]:
    """Of forces that start from nothing, so that the pole is the start of their load line."""
    line = LoadLine([Group(float(number), forces) for number, forces in enumerate(stones)], size)
    return line, ThrustLine(line, 0j, 0, next((forces[0].point for forces in stones if forces), 0j))


def measure_blocks(solution: BlockSolution) -> Measured:
    analysis, loads = solution.analysis, _stone_loads(solution)
    chains, chosen, size = analysis.chains, analysis.chosen, analysis.size
    middles, normals = chains.joints.middles.tolist(), chains.joints.normals.tolist()
    force = max(analysis.force, float(np.abs(chosen.forces).max()))
    on_junctions = {stone: list(loads[stone]) for stone in chains.junctions.tolist()}
    measures: list[SectionMeasures] = []
    pressure, shear, moment = chosen.pressure, chosen.shear, chosen.moments
    for first, last in zip(chains.firsts.tolist(), chains.lasts.tolist(), strict=True):
        handed = SectionMeasures(-pressure[first], shear[first], moment[first], None, None, None)
        start = _as_forces(handed, middles[first], normals[first], size)
        line, drawn = _polygon([start, *(loads[stone] for stone in chains.before[first + 1 : last + 1])], force)
        for stop, joint in zip(line.stops[1:], range(first, last + 1), strict=True):
            measures.append(drawn.measure(stop, middles[joint], normals[joint]))
        if chains.before[first] != GROUND:
            on_junctions[chains.before[first]] += [PlacedForce(-vector, point) for vector, point in start]
        if chains.after[last] != GROUND:
            on_junctions[chains.after[last]] += _as_forces(measures[-1], middles[last], normals[last], size)

    handed_over = "the force on the first joint" + (
        f" of each of {len(chains.firsts)} runs of blocks" if len(chains.firsts) > 1 else ""
    )
    measured = Measured(
        "a funicular polygon through each run of blocks, and one that closes where runs meet", (handed_over,)
    )
    pressures, moments = (np.array([getattr(each, key) for each in measures]) for key in "NM")
    residuals = np.abs(pressures + pressure) + np.abs(moments - moment) / size
    measured.checks["the line cuts every joint where it was computed to"] = float(residuals.max()) / force
    if analysis.stands:
        outside = np.abs(moments) + pressures * chains.joints.half_lengths
        measured.checks["it stays inside every joint"] = max(float(outside.max()), 0.0) / (force * size)
    closures = [0.0]
    for stone, forces in on_junctions.items():
        line, drawn = _polygon([forces], force)
        left_over = drawn.measure(line.stops[-1], complex(analysis.work.centroids[stone]), 1 + 0j)
        closures.append(abs(left_over.N) + abs(left_over.V) + abs(left_over.M) / size)
    measured.checks["both polygons close on every block where runs meet"] = max(closures) / force
    for number, joint in enumerate(solution.foot_joints):
        reaction = (
            complex(-measures[joint].N, measures[joint].V)
            * normals[joint]
            * (1 if chains.before[joint] == GROUND else -1)
        )
        measured.values |= {f"feet.{number}.fx": (reaction.real, force), f"feet.{number}.fy": (reaction.imag, force)}
    return measured
