"""Arches, trusses and frames in first-order theory, against the stiffness method."""

from dataclasses import replace

import numpy as np

import funicular as fn
from tests.kinds.structure.stiffness import by_stiffness, forces_of, movements_of, points_of
from tests.pairs.hanging import DECK, PLACES
from tests.pairs.kinds_of_load import SPAN, as_forces, force_on, left_of, moment, one_by_one, parabola
from tests.pairs.solver import Solver

RISE = 3.0
RIB = fn.Section(E=2e7, I=1e-3, A=0.02, alpha=1e-5)
RAISED_TIE = fn.Tie(EA=4e4, alpha=2e-5, at=[2, 9.5])
CHORD = ["A-C", "C-D", "D-B"]


def on_joints(load, points):
    """A load on bars, shared to their joints by the lever rule."""
    shared = []
    for name in np.atleast_1d(load.on):
        ends = name.split("-")
        start, end = (points[joint] for joint in ends)
        if load.type == "moment":
            # Two forces square to the bar.
            force = 1j * load.ccw / np.conj(end - start) * (start.real < load.at <= end.real)
            shares, forces = np.array([0, 1]), np.array([-force, force])
        elif load.type == "point":
            shares = np.array([(load.at - start.real) / (end - start).real])
            forces = (load.right - 1j * load.down) * ((shares > 0) & (shares <= 1))
        else:
            shares, chord = (np.arange(4000) + 0.5) / 4000, np.full(4000, (end - start) / 4000)
            forces = force_on(load, start + shares * (end - start), chord, abs(chord))
        for joint, force in zip(ends, (forces @ (1 - shares), forces @ shares), strict=True):
            shared.append(fn.PointLoad(at=joint, right=force.real, down=-force.imag))
    return shared


def plainly(problem, taut=None):
    """The same arch or structure, in the terms that the stiffness method knows. Cables that are `taut` become bars."""
    if problem.kind == "arch":
        problem = as_structure(problem)
    points, loads, bars = points_of(problem), [], []
    members = [member.name for member in problem.members]
    for load in one_by_one(problem.loads):
        is_on_bars = load.on and load.on not in members and load.type != "temperature"
        loads += on_joints(load, points) if is_on_bars else [load]
    for bar in (*problem.bars, *(problem.cables if taut is None else taut)):
        bar = fn.Bar(ends=bar.split("-")) if isinstance(bar, str) else bar
        EA, length = bar.EA or problem.EA, abs(points[bar.ends[1]] - points[bar.ends[0]])
        bars.append(replace(bar, EA=EA, prestress=0, misfit=bar.misfit - bar.prestress * length / EA))
    return replace(problem, bars=bars, cables=(), loads=loads)


def rib_of(section, rise=RISE):
    return fn.Member(name="rib", ends=["A", "B"], shape="parabola", rise=rise, section=section, stations=PLACES)


def as_structure(arch):
    joints, bars = {"A": arch.shape.points[0], "B": arch.shape.points[2]}, []
    rib = rib_of(arch.section)
    if arch.tie:
        ends = ["D", "E"] if arch.tie.at else ["A", "B"]
        joints |= {name: {"on": "rib", "at": x} for name, x in zip(ends, arch.tie.at, strict=False)}
        bars = [fn.Bar(ends=ends, EA=arch.tie.EA, alpha=arch.tie.alpha)]
    loads = [load if load.type in ("temperature", "settlement") else replace(load, on="rib") for load in arch.loads]
    supports = dict(zip("AB", arch.supports, strict=True))
    members = [replace(rib, hinges=arch.hinges)]
    return fn.Structure(joints=joints, members=members, bars=bars, supports=supports, loads=loads)


def arch_with(extra, section=RIB, **keys):
    shape = fn.Parabola(points=[[0, 0], [SPAN / 2, RISE + extra.step / 2], [SPAN, extra.step]])
    return fn.Arch(shape, section=section, loads=[DECK, *extra.loads()], **keys, **extra.keys)


def loads_on(extra, parts):
    """Warming acts on everything, and a settlement on its support."""
    return extra.loads() if extra.load and extra.load.type in ("temperature", "settlement") else extra.loads(on=parts)


class LooseForces(Solver):
    def problem(self, extra):
        loads = [fn.PointLoad(at=[1, 2], down=10, right=3), *at_heights(extra, lambda x: 1 + x / 4)]
        return fn.Forces(loads=loads, **({"points": extra.ends} if extra.step else extra.keys))

    def found(self, result):
        line = result.action_line
        return {"resultant": list(vars(result.resultant).values()), "nearest point": [line.x, line.y]}

    def expected(self, problem):
        force = turning = 0
        for load in one_by_one(problem.loads):
            if load.type == "moment":
                turning += load.ccw
            else:
                force += load.right - 1j * load.down
                turning += moment(complex(*load.at), load.right - 1j * load.down)
        nearest = -1j * force * turning / abs(force) ** 2
        return {"resultant": [force.real, force.imag, turning], "nearest point": [nearest.real, nearest.imag]}


def at_heights(extra, height, **changes):
    """The extra load at points [x, y], if it has points."""
    if extra.load and extra.load.type == "points":
        return extra.loads(y=height(np.array(extra.load.at)), **changes)
    if extra.load and extra.load.type in ("point", "moment"):
        return extra.loads(at=[extra.load.at, float(height(extra.load.at))], **changes)
    return extra.loads(**changes)


class ElasticArch(Solver):
    tolerance = 1e-4

    def __init__(self, **keys):
        self.keys = keys

    def problem(self, extra):
        return arch_with(extra, **self.keys)

    def found(self, result):
        reactions, cuts = result.reactions, result.at(PLACES)
        forces = [*vars(reactions.A).values(), *vars(reactions.B).values()]
        forces += [result.tie_force] if result.problem.tie else []
        return {
            "forces": np.append(forces, np.transpose([cuts.N, cuts.V, cuts.M])),
            "movements": np.ravel([cuts.ux, cuts.uy, cuts.rotation], "F"),
        }

    def expected(self, problem):
        forces, movements = by_stiffness(plainly(problem))
        return {"forces": forces, "movements": movements[-3 * len(PLACES) :]}


class Structure(Solver):
    def found(self, result):
        return {"forces": forces_of(result), "movements": movements_of(result)}

    def expected(self, problem):
        return dict(zip(("forces", "movements"), by_stiffness(plainly(problem)), strict=True))


def truss_with(extra, bars=(), cables=(), **keys):
    """Three panels under a bent upper chord, which takes the loads; the middle one has two diagonals."""
    joints = {"A": [0, 0], "B": [SPAN, extra.step], "C": [4, 2.5], "D": [8, 3], "E": [4, 0.25], "F": [8, 0.5]}
    return fn.Structure(
        joints=joints,
        bars=[*CHORD, "A-E", "E-F", "F-B", "C-E", "D-F", *bars],
        cables=cables,
        supports={"A": "pin", "B": "pin"},
        EA=4e4,
        alpha=1e-5,
        loads=[fn.PointLoad(at="C", down=10), fn.PointLoad(at="F", down=7), *loads_on(extra, CHORD)],
        **keys,
    )


def diagonals(extra):
    return [fn.Bar(ends=["C", "F"], alpha=2e-5), fn.Bar(ends=["D", "E"], **extra.keys)]


class Truss(Structure):
    def problem(self, extra):
        return truss_with(extra, bars=diagonals(extra))


class SlackCables(Structure):
    """Every set of taut diagonals is tried. In the true one they all pull, and the others are too long for the gap."""

    def problem(self, extra):
        return truss_with(extra, cables=diagonals(extra))

    def expected(self, problem):
        each_taut = [by_stiffness(plainly(problem, [cable])) for cable in problem.cables]
        forces, movements = by_stiffness(plainly(problem))
        if forces[-2:].min() < 0:
            # One self-stress joins the two, so the one to leave out is the one whose fellow then pulls.
            [taut] = [number for number, (alone, _) in enumerate(each_taut) if alone[-1] > 0]
            forces, movements = each_taut[taut]
            forces = np.insert(forces, len(forces) - taut, 0)
        return {"forces": forces, "movements": movements}


def frame_with(extra, section=RIB, **keys):
    """A rib with a raised tie, which hangs from the crown by a cable."""
    riders = {name: {"on": "rib", "at": x} for name, x in (("D", 2.0), ("C", 6.0), ("E", 9.5))}
    return fn.Structure(
        joints={"A": [0, 0], "B": [SPAN, extra.step], "F": [6, 1.25], **riders},
        members=[rib_of(section)],
        bars=[fn.Bar(ends=["D", "F"], **extra.keys), "F-E"],
        cables=["F-C"],
        supports={"A": "fixed", "B": "pin"},
        EA=4e4,
        alpha=2e-5,
        loads=[replace(DECK, on="rib"), fn.PointLoad(at="F", down=12), *loads_on(extra, "rib")],
        **keys,
    )


def frame_loaded_at_joints(extra, section=RIB):
    frame = frame_with(replace(extra, load=None), section)
    if extra.load is None:
        return frame
    return replace(frame, loads=[*frame.loads, *extra.loads(at=["D", "E"] if extra.load.type == "points" else "E")])


class Frame(Structure):
    tolerance = 1e-4

    def __init__(self, build):
        self.build = build

    def problem(self, extra):
        frame = self.build(extra)
        return replace(frame, bars=[*frame.bars, *frame.cables], cables=())


class TrussTraffic(Solver):
    """Influence lines are straight between joints, so an axle is worst at one."""

    def problem(self, extra):
        moving = fn.Moving(on=CHORD, axles=[fn.Axle(down=7)], lane=1.5)
        return truss_with(extra, bars=diagonals(extra), moving=moving)

    def found(self, result):
        bars = result.moving.bars.values()
        return {"N_max": [bar.N_max.total for bar in bars], "N_min": [bar.N_min.total for bar in bars]}

    def expected(self, problem):
        truss = plainly(problem)
        bare = replace(truss, bars=[replace(bar, misfit=0) for bar in truss.bars])
        at_joints = [by_stiffness(replace(bare, loads=[fn.PointLoad(at=joint, down=1)]))[0][6:] for joint in "ACDB"]
        x = np.linspace(0, SPAN, 24001)
        lines = np.array([np.interp(x, [0, 4, 8, SPAN], bar) for bar in np.transpose(at_joints)])
        still = by_stiffness(truss)[0][6:]

        def worst(lines):
            return 7 * lines.max(axis=1) + 1.5 * np.maximum(lines, 0).sum(axis=1) * x[1]

        return {"N_max": still + worst(lines), "N_min": still - worst(-lines)}


class ArchTraffic(Solver):
    """A two-hinged parabola with the secant law, whose thrust is 5L(ξ − 2ξ³ + ξ⁴)/8f for a unit load at ξL."""

    tolerance = 1e-4

    def problem(self, extra):
        # So large an area leaves a rib shortening of a part in a million.
        section = replace(RIB, A=200, law="secant")
        return arch_with(extra, section, stations=PLACES, moving=fn.Moving(axles=[fn.Axle(down=7)]))

    def found(self, result):
        moving = result.moving
        return {
            "thrust": moving.thrust.max.total,
            "M at the stations": [[each.M_max.total, each.M_min.total] for each in moving.stations],
            "M anywhere": [moving.extremes.M_max.total, moving.extremes.M_min.total],
            "fy at A": moving.reactions["A"]["fy"].max.total,
        }

    def expected(self, problem):
        height = parabola(RISE, problem.shape.points[2][1])
        reaction = complex(*by_stiffness(plainly(problem))[0][:2])
        x = np.linspace(0, SPAN, 601)
        share = x / SPAN
        thrusts = 5 * SPAN / (8 * RISE) * (share - 2 * share**3 + share**4)
        lines = np.minimum.outer(x, x) * (1 - np.maximum.outer(share, share)) - np.outer(parabola(RISE, 0)(x), thrusts)
        placed, sections = as_forces(problem.loads, height), x + 1j * height(x)
        still = [left_of(sections + side, *placed)[1] + moment(sections, reaction) for side in (-1e-9, 1e-9)]
        most, least = np.max(still, 0) + 7 * lines.max(axis=1), np.min(still, 0) + 7 * lines.min(axis=1)
        return {
            "thrust": reaction.real + 7 * thrusts.max(),
            "M at the stations": np.transpose([np.interp(PLACES, x, most), np.interp(PLACES, x, least)]),
            "M anywhere": [most.max(), least.min()],
            "fy at A": reaction.imag + 7 * (1 - share + thrusts * height(SPAN) / SPAN).max(),
        }
