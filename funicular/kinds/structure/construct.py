"""Constructing joints, bars and members on the board, and measuring the drawing."""

import numpy as np

from funicular.core.naming import listed
from funicular.core.numerics.plane import cross
from funicular.graphic.whole_structure import Computed, WholeStructure
from funicular.kinds.shared.construct import measure_sections, sections_of
from funicular.report.measured import Measured
from funicular.statics.elastic.solution import StructureSolution


def _pieces(solution: StructureSolution) -> list[tuple[complex, float, float]]:
    pieces = []
    for member in solution.members.values():
        chain, rib = member.chain, member.rib
        passed = rib.loads(chain.t)
        # A load on the first end acts on the member, after its joint does.
        passed[:, 0] = 0
        for piece, points in enumerate(zip(chain.points.tolist(), chain.points[1:].tolist(), strict=False)):
            (fx, fy, first), (last_fx, last_fy, last) = (
                rib.starts[:, piece] + passed[:, piece + end] for end in (0, 1)
            )
            force = complex(fx, fy)
            pieces.append((force, first - cross(points[0], force), cross(points[1], complex(last_fx, last_fy)) - last))
    return pieces


def construct(solution: StructureSolution) -> WholeStructure:
    state, bars = solution.state, len(solution.framework.lengths)
    computed = Computed(
        state.unknowns[:bars, 0],
        _pieces(solution),
        solution.reaction_rows,
        np.flatnonzero(state.slack).tolist(),
        state.equilibrium.degree,
    )
    return WholeStructure(solution.framework, solution.system.actions, computed)


def _method(drawn: WholeStructure) -> str:
    parts = ["closing strings share each member's loads to its joints"] if drawn.pieces else []
    if drawn.outer:
        parts.append(drawn.outer.method)
    parts.append(
        "joint by joint, with substitute bars where that halts" if drawn.march.substitutes else "joint by joint"
    )
    return "; ".join(parts)


def _handed(solution: StructureSolution, drawn: WholeStructure) -> tuple[str, ...]:
    bars, handed = len(solution.framework.lengths), []
    if solution.has_found_axes:
        handed.append("the funicular axes, found by computation")
    if solution.state.slack.any():
        handed.append("which cables are slack")
    names = [f"the force in {drawn.names[each]}" if each < bars else drawn.names[each] for each in drawn.march.handed]
    return (*handed, listed(names)) if names else tuple(handed)


def measure_structure(solution: StructureSolution) -> Measured:
    drawn, framework = construct(solution), solution.framework
    force = max(solution.force_scale, float(np.abs(solution.state.unknowns).max())) or 1.0
    measured = Measured(_method(drawn), _handed(solution, drawn))
    for name, (reaction, moment) in zip(solution.reactions, drawn.reactions(), strict=True):
        measured.values |= {
            f"reactions.{name}.fx": (reaction.real, force),
            f"reactions.{name}.fy": (reaction.imag, force),
        }
        measured.values[f"reactions.{name}.m"] = moment, force * framework.size
    measured.values |= {
        f"bars.{name}.N": (value, force)
        for name, value in zip(framework.bars.names, drawn.forces.tolist(), strict=True)
    }
    measured.checks["the polygon of every joint closes"] = drawn.march.misclosure / force
    for number, (name, member) in enumerate(solution.members.items()):
        part = Measured("")
        measure_sections(drawn.member(number, sections_of(member.readings)), member.readings, part)
        measured.include(f"members.{name}", part)
    return measured
