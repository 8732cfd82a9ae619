"""The same work in other programs, each from building its model to having the forces."""

from typing import Any

import numpy as np

from bench import bowstring

# An area so large beside I that the rib does not shorten, as the closed form assumes.
_RIGID_AREA = 1e5
# MoorPy reads a negative CB as the depth to the seabed, which the cable must not touch.
_NO_SEABED = -1e6


def _opensees_frame(x: Any, y: Any, inertia: Any, area: float, fixed: bool) -> Any:
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    for node, point in enumerate(zip(x.tolist(), y.tolist(), strict=True)):
        ops.node(node, *point)
    for node in (0, len(x) - 1):
        ops.fix(node, 1, 1, int(fixed))
    ops.geomTransf("Linear", 1)
    for element, each in enumerate(np.broadcast_to(inertia, len(x) - 1).tolist()):
        ops.element("elasticBeamColumn", element, element, element + 1, area, 1.0, each, 1)
    ops.timeSeries("Constant", 1)
    ops.system("BandSPD")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    return ops


def _opensees_thrust(ops: Any, node: int, down: float) -> float:
    ops.pattern("Plain", 1, 1)
    ops.load(node, 0.0, -down, 0.0)
    ops.analyze(1)
    ops.reactions()
    return float(ops.nodeReaction(0, 1))


def _semicircle(elements: int) -> tuple[Any, Any, int]:
    """Nodes of radius 15, one of them at x = 8."""
    under = np.arccos(7 / 15)
    loaded = round(elements * under / np.pi)
    angles = np.append(np.linspace(0, under, loaded + 1), np.linspace(under, np.pi, elements - loaded + 1)[1:])
    return 15 - 15 * np.cos(angles), 15 * np.sin(angles), loaded


def opensees_semicircle() -> float:
    x, y, loaded = _semicircle(512)
    return _opensees_thrust(_opensees_frame(x, y, 1.0, 1e4, fixed=False), loaded, 40.0)


def anastruct_semicircle() -> float:
    from anastruct import SystemElements

    x, y, loaded = _semicircle(512)
    system = SystemElements(EA=1e4, EI=1.0)
    for index in range(len(x) - 1):
        system.add_element([[x[index], y[index]], [x[index + 1], y[index + 1]]])
    system.add_support_hinged([1, len(x)])
    system.point_load(loaded + 1, Fy=-40.0)
    system.solve()
    return abs(float(system.get_node_results_system(1)["Fx"]))


def opensees_influence(x: Any, span: float, rise: float) -> Any:
    """The thrust of a fixed parabola with the secant law: a node at each x, and one solve for each."""
    y = 4 * rise * x * (span - x) / span**2
    ops = _opensees_frame(x, y, np.hypot(1, np.diff(y) / np.diff(x)), _RIGID_AREA, fixed=True)
    thrusts = []
    for node in range(len(x)):
        thrusts.append(_opensees_thrust(ops, node, 1.0))
        ops.remove("loadPattern", 1)
    return np.array(thrusts)


def compas_ags_forces(x: Any, y: Any, load: float) -> Any:
    """compas_ags must be given the shape; it finds the forces and the force diagram."""
    from compas_ags.ags import force_update_from_form, form_update_q_from_qind
    from compas_ags.diagrams import ForceDiagram, FormDiagram, FormGraph

    count = len(x)
    points = [[*point, 0.0] for point in zip([*x, *x[1:-1]], [*y, *(y[1:-1] - 1)], strict=True)]
    strings = [(index, index + 1) for index in range(count - 1)]
    hangers = [(index, count + index - 1) for index in range(1, count - 1)]
    form = FormDiagram.from_graph(FormGraph.from_nodes_and_edges(points, strings + hangers))
    force = ForceDiagram.from_formdiagram(form)
    form.edge_force(hangers[0], load)
    form_update_q_from_qind(form)
    force_update_from_form(force, form)
    return np.array([form.edge_force(edge) for edge in strings])


def compas_fd_forces(x: Any, down: Any, span: float, thrust: float) -> Any:
    from compas_fd.solvers import fd_numpy

    nodes = np.concatenate([[0], x, [span]])
    vertices, loads = np.zeros((2, len(nodes), 3))
    vertices[:, 0], loads[1:-1, 2] = nodes, -down
    edges = [(index, index + 1) for index in range(len(nodes) - 1)]
    densities = (thrust / np.diff(nodes)).tolist()
    return np.ravel(
        fd_numpy(
            vertices=vertices, fixed=[0, len(nodes) - 1], edges=edges, forcedensities=densities, loads=loads
        ).forces
    )


def numpy_floor(x: Any, down: Any, thrust: float) -> Any:
    """Two cumulative sums and a hypot. It takes the reaction from symmetry, and checks nothing."""
    shear = np.cumsum(down)
    shear -= shear[-1] / 2
    np.cumsum(shear[:-1] * np.diff(x))
    return np.hypot(thrust, shear)


def moorpy_thrust(span: float, height: float, length: float, stiffness: float, weight: float) -> float:
    from moorpy.Catenary import catenary

    return float(catenary(span, height, length, stiffness, weight, CB=_NO_SEABED)[0])


def opensees_truss(joints: dict[str, Any], bars: list[str], loaded: list[str]) -> Any:
    """The force in each bar, on a pin at the first joint and a roller at the second."""
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 2)
    numbers = {name: number for number, name in enumerate(joints)}
    for number, point in enumerate(joints.values()):
        ops.node(number, *point)
    ops.fix(0, 1, 1)
    ops.fix(1, 0, 1)
    ops.uniaxialMaterial("Elastic", 1, 1e6)
    for number, bar in enumerate(bars):
        first, last = bar.split("-")
        ops.element("Truss", number, numbers[first], numbers[last], 1.0, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for name in loaded:
        ops.load(numbers[name], 0.0, -1.0)
    ops.system("BandSPD")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    return np.array([ops.basicForce(number)[0] for number in range(len(bars))])


def _opensees_beams(ops: Any, points: Any, first: int, area: float, modulus: float, inertia: float) -> None:
    """A row of nodes and elements, both numbered from `first`."""
    for node, point in enumerate(points.tolist(), first):
        ops.node(node, point.real, point.imag)
    for element in range(first, first + len(points) - 1):
        ops.element("elasticBeamColumn", element, element, element + 1, area, modulus, inertia, 1)


def opensees_deep_arch(half_angle: float) -> float:
    """160 corotational elements. The crown is pushed down in steps, and a parabola is put through the last three."""
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Corotational", 1)
    _opensees_beams(ops, 1j * np.exp(1j * np.linspace(half_angle, -half_angle, 161)), 0, 1e6, 1.0, 1.0)
    ops.fix(0, 1, 1, 0)
    ops.fix(160, 1, 1, 1)
    ops.timeSeries("Linear", 1)
    ops.pattern("Plain", 1, 1)
    ops.load(80, 0.0, -1.0, 0.0)
    ops.system("BandGeneral")
    ops.numberer("Plain")
    ops.constraints("Plain")
    ops.test("NormDispIncr", 1e-8, 50)
    ops.integrator("DisplacementControl", 80, 2, -0.005)
    ops.algorithm("Newton")
    ops.analysis("Static")
    loads = [0.0]
    while len(loads) < 3 or loads[-1] > loads[-2]:
        if ops.analyze(1):
            raise SystemExit("OpenSees lost the path of the deep arch")
        loads.append(ops.getLoadFactor(1))
    before, peak, after = loads[-3:]
    return peak - (after - before) ** 2 / (8 * (before - 2 * peak + after))


def opensees_bowstring(per_panel: int) -> Any:
    """The hangers' forces. The deck is exact with one element to a panel; the rib has `per_panel`."""
    import openseespy.opensees as ops

    ops.wipe()
    ops.model("basic", "-ndm", 2, "-ndf", 3)
    ops.geomTransf("Linear", 1)
    panels, span = bowstring.HANGERS + 1, bowstring.SPAN
    deck, x = np.linspace(0, span, panels + 1), np.linspace(0, span, panels * per_panel + 1)
    rib, hangers = panels + 1, panels + 1 + len(x)
    for points, first, (area, inertia) in (
        (deck + 0j, 0, bowstring.DECK),
        (x + 4j * bowstring.RISE * x * (span - x) / span**2, rib, bowstring.RIB),
    ):
        _opensees_beams(ops, points, first, area, bowstring.E, inertia)
    ops.fix(0, 1, 1, 0)
    ops.fix(rib, 1, 1, 0)
    ops.fix(panels, 0, 1, 0)
    ops.fix(hangers - 1, 0, 1, 0)
    ops.equalDOF(panels, hangers - 1, 1)
    ops.uniaxialMaterial("Elastic", 1, bowstring.HANGER_EA)
    for at in range(1, panels):
        ops.element("Truss", hangers + at, at, rib + at * per_panel, 1.0, 1)
    ops.timeSeries("Constant", 1)
    ops.pattern("Plain", 1, 1)
    for element, start in enumerate(deck[:-1]):
        down = bowstring.EVERYWHERE + bowstring.FURTHER * (start < bowstring.FURTHER_TO)
        ops.eleLoad("-ele", element, "-type", "-beamUniform", -float(down))
    # The hangers make the band wide, so a sparse solver is far the quicker.
    ops.system("UmfPack")
    ops.numberer("RCM")
    ops.constraints("Plain")
    ops.integrator("LoadControl", 1.0)
    ops.algorithm("Linear")
    ops.analysis("Static")
    ops.analyze(1)
    return np.array([ops.basicForce(hangers + at)[0] for at in range(1, panels)])


def compas_ags_truss(joints: dict[str, Any], bars: list[str], loaded: list[str]) -> Any:
    """The force in each bar, with the force diagram. Loads and the two upright reactions are further edges."""
    from compas_ags.ags import force_update_from_form, form_update_q_from_qind
    from compas_ags.diagrams import ForceDiagram, FormDiagram, FormGraph

    numbers = {name: number for number, name in enumerate(joints)}
    outer = [*list(joints)[:2], *loaded]
    points = [[x, y, 0.0] for x, y in joints.values()] + [[joints[name][0], -1.0, 0.0] for name in outer]
    edges = [tuple(numbers[name] for name in bar.split("-")) for bar in bars]
    leaves = [(numbers[name], leaf) for leaf, name in enumerate(outer, len(joints))]
    form = FormDiagram.from_graph(FormGraph.from_nodes_and_edges(points, edges + leaves))
    force = ForceDiagram.from_formdiagram(form)
    as_stored = {frozenset(edge): edge for edge in form.edges()}
    for leaf in leaves[2:]:
        form.edge_force(as_stored[frozenset(leaf)], 1.0)
    form_update_q_from_qind(form)
    force_update_from_form(force, form)
    return np.array([form.edge_force(as_stored[frozenset(edge)]) for edge in edges])
