"""The same trusses and straight members in PyNiteFEA."""

import numpy as np
from Pynite import FEModel3D

from tests.kinds.structure.stiffness import points_of, share_of
from tests.structures import held_directions

# PyNite has no inclined roller, so that is a link to a pin, about a million times as stiff as a bar.
LINK = 1e13
ALL = "Combo 1"


def by_pynite(problem):
    """Reactions and bar forces, and the movements of the joints, under point loads and loads along whole members."""
    model, points = FEModel3D(), points_of(problem)
    model.add_material("unit", 1, 1, 0.3, 0)

    def add(name, ends, EA, EI=1.0, hinges=(True, True)):
        model.add_section(name, EA, EI, EI, EI)
        model.add_member(name, *ends, "unit", name)
        model.def_releases(name, Rzi=hinges[0], Rzj=hinges[1])

    turning = {name for name, place in problem.joints.items() if not isinstance(place, tuple)}
    turning |= {end for member in problem.members for end in member.ends if end not in member.hinges}
    reacting = {}
    for name, point in points.items():
        support = problem.supports.get(name)
        model.add_node(name, point.real, point.imag, 0)
        held = support in ("pin", "fixed"), support in ("pin", "fixed", "roller")
        model.def_support(name, *held, True, True, True, support == "fixed" or name not in turning)
        reacting[name] = name
        if support and not isinstance(support, str):
            foot, reacting[name] = point - held_directions(support)[0] / 10, f"under {name}"
            model.add_node(reacting[name], foot.real, foot.imag, 0)
            model.def_support(reacting[name], *[True] * 6)
            add(f"link {name}", (reacting[name], name), LINK / 10)
    for number, bar in enumerate(problem.bars):
        add(f"bar {number}", bar.ends, bar.EA)
    for member in problem.members:
        section = member.section
        hinges = [end in member.hinges for end in member.ends]
        add(member.name, member.ends, section.E * section.A, section.E * section.I, hinges)
    for load in problem.loads:
        for direction, amount in (("FX", load.right), ("FY", -load.down)):
            if load.type == "distributed":
                model.add_member_dist_load(load.on, direction, amount, amount)
            elif load.on:
                ends = [points[end] for each in problem.members if each.name == load.on for end in each.ends]
                model.add_member_pt_load(load.on, direction, amount, share_of(load.at, *ends) * abs(ends[1] - ends[0]))
            else:
                model.add_node_load(load.at, direction, amount)
    model.analyze_linear(check_stability=False, sparse=False)
    nodes = [model.nodes[reacting[name]] for name in problem.supports]
    forces = [part[ALL] for node in nodes for part in (node.RxnFX, node.RxnFY, node.RxnMZ)]
    forces += [-model.members[f"bar {number}"].axial(0) for number in range(len(problem.bars))]
    movements = [part[ALL] for name in problem.joints for part in (model.nodes[name].DX, model.nodes[name].DY)]
    return np.array(forces), np.array(movements)
