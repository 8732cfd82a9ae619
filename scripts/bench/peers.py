"""The same work in other programs, each from building its model to having the forces."""

from typing import Any

import numpy as np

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
