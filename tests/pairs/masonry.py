"""Rings, bridges and buildings of masonry, against the tests' own limit analysis."""

from dataclasses import replace

import numpy as np
from scipy.optimize import brentq

import funicular as fn
from tests.pairs.frames import at_heights
from tests.pairs.kinds_of_load import SPAN, force_on, moment, one_by_one, stretch_of
from tests.pairs.solver import Solver
from tests.pairs.stones import GROUND, Stones, area_and_centroid, least_thickness

BLOCKS = 11
LIVE = fn.PointLoad(at=3.25, down=20, case="live")


class Arc:
    """A circle through three points, cut into equal stones. Its angles run clockwise from straight up."""

    def __init__(self, points, count):
        start, *others = (complex(*point) for point in points)
        others = np.array(others) - start
        self.centre = start + complex(*np.linalg.solve(others.view(float).reshape(2, 2), np.abs(others) ** 2 / 2))
        self.radius, self.count = abs(start - self.centre), count
        self.joints = np.linspace(*-np.angle((start + np.array([0, others[1]]) - self.centre) / 1j), count + 1)

    def point(self, angle, outwards=0):
        return self.centre + 1j * (self.radius + outwards) * np.exp(-1j * angle)

    def angle(self, x, outwards=0):
        return np.arcsin((x - self.centre.real) / (self.radius + outwards))

    def stone(self, angle):
        return np.searchsorted(self.joints, angle) - 1

    def join(self, stones, thickness, first=GROUND, last=GROUND):
        """Returned is the push of the first joint along x."""
        order = [first, *range(self.count), last]
        ends = zip(self.point(self.joints, thickness / 2), self.point(self.joints, -thickness / 2), strict=True)
        pushes = [stones.add_joint(*order[number : number + 2], *joint) for number, joint in enumerate(ends)]
        return pushes[0]

    def own_weight(self, thickness, weight):
        """A sector of 2β has its centroid at (R + t²/12R) sin β / β."""
        half = (self.joints[1] - self.joints[0]) / 2
        reach = (self.radius + thickness**2 / (12 * self.radius)) * np.sin(half) / half
        centroids = self.point(self.joints[1:] - half, reach - self.radius)
        return np.arange(self.count), centroids, np.full(self.count, -2j * weight * thickness * self.radius * half), 0

    def placed(self, load, outwards):
        """The stones, places, forces and couples of a load on the axis, or on the extrados."""
        if load.type in ("point", "moment"):
            angle = self.angle(load.at, outwards)
            force = 0 if load.type == "moment" else load.right - 1j * load.down
            return self.stone(angle), self.point(angle, outwards), force, getattr(load, "ccw", 0)
        edges = [end for end in (getattr(load, "start", "A"), getattr(load, "end", "B")) if not isinstance(end, str)]
        steps = np.linspace(self.joints[0], self.joints[-1], 300 * self.count + 1)
        angles = np.union1d(steps, np.clip(self.angle(np.array(edges), outwards), *steps[[0, -1]]))
        middles, chords = (angles[1:] + angles[:-1]) / 2, np.diff(self.point(angles, outwards))
        places = self.point(middles, outwards)
        return self.stone(middles), places, force_on(load, places, chords, abs(chords)), 0


def total(stones, placed):
    return sum(stones.load(*each) for each in placed)


def tilt_factor(stones, placed):
    """Every downward force is a mass."""
    sideways = sum(stones.load(on, places, np.maximum(-np.imag(forces), 0)) for on, places, forces, _ in placed)
    return min(stones.collapse_factor(total(stones, placed), way * sideways) for way in (1, -1))


def split(loads):
    loads = one_by_one(loads)
    return [load for load in loads if load.case != "live"], [load for load in loads if load.case == "live"]


class Ring(Solver):
    """The extra load is there twice: as a dead load, and as part of the live load."""

    tolerance = 1e-5
    limits = ("thrust_min", "thrust_max", "min_thickness", "tilt_factor", "collapse_factor")

    def __init__(self, face=None, backfill=None):
        self.face, self.backfill = face, backfill

    def problem(self, extra):
        shape = fn.Circle(points=[[0, 0], [SPAN / 2, 3.5 + extra.step / 2], [SPAN, extra.step]])
        masonry = fn.Masonry(thickness=0.55, weight=18, blocks=BLOCKS, face=self.face)
        loads = [LIVE, *extra.loads(), *extra.loads(case="live")]
        return fn.Arch(shape, masonry=masonry, backfill=self.backfill, loads=loads, **extra.keys)

    def found(self, result):
        ends = result.reactions.A, result.reactions.B
        carried = {"load carried": [sum(end.fx for end in ends), sum(end.fy for end in ends)]}
        return {name: getattr(result.masonry, name) for name in self.limits} | ({} if self.backfill else carried)

    def placed(self, problem, arc, loads):
        outwards = problem.masonry.thickness / 2 if self.face or self.backfill else 0
        return [arc.placed(load, outwards) for load in loads]

    def ring(self, problem, arc, thickness):
        """Its stones, the thrust at A, and all that is not live."""
        stones = Stones(arc.count)
        thrust = arc.join(stones, thickness)
        dead = self.placed(problem, arc, split(problem.loads)[0])
        return stones, thrust, [arc.own_weight(thickness, problem.masonry.weight), *dead]

    def expected(self, problem):
        arc = Arc(problem.shape.points, BLOCKS)

        def room(thickness):
            stones, _, dead = self.ring(problem, arc, thickness)
            return stones.room(total(stones, dead))

        stones, thrust, placed = self.ring(problem, arc, problem.masonry.thickness)
        dead, live = total(stones, placed), total(stones, self.placed(problem, arc, split(problem.loads)[1]))
        return {
            "thrust_min": stones.least(thrust, dead),
            "thrust_max": stones.greatest(thrust, dead),
            "min_thickness": least_thickness(room, problem.masonry.thickness),
            "tilt_factor": tilt_factor(stones, placed),
            "collapse_factor": stones.collapse_factor(dead, live),
        } | ({} if self.backfill else {"load carried": -(dead + live).sum(axis=0)[:2]})


class Bridge(Ring):
    """Earth weighs on the extrados, spreads the loads, and may press each stone inwards."""

    def __init__(self):
        super().__init__(backfill=fn.Backfill(level=5.25, weight=3, spread=15, passive=0.1))

    def placed(self, problem, arc, loads):
        return super().placed(problem, arc, [self.spread(problem, arc, load) for load in loads])

    def spread(self, problem, arc, load):
        outwards, earth = problem.masonry.thickness / 2, problem.backfill
        ends = arc.point(arc.joints[[0, -1]], outwards).real

        def reached(x, side):
            def beyond(angle):
                point = arc.point(angle, outwards)
                return side * (point.real - x) - np.tan(np.radians(earth.spread)) * (earth.level - point.imag)

            end = arc.joints[-1 if side > 0 else 0]
            return arc.point(brentq(beyond, arc.angle(x, outwards), end) if beyond(end) > 0 else end, outwards).real

        if load.type == "point":
            left, right, totals = load.at, load.at, np.full(2, load.down)
        else:
            left, right = stretch_of(load, *ends)
            totals = np.broadcast_to(load.down, 2) * (right - left)
        start, end = reached(left, -1), reached(right, 1)
        return fn.DistributedLoad(start=start, end=end, down=(totals / (end - start)).tolist())

    def ring(self, problem, arc, thickness):
        stones, thrust, dead = super().ring(problem, arc, thickness)
        outwards, earth = problem.masonry.thickness / 2, problem.backfill
        # The stone at the top is pressed from both sides.
        cuts = np.union1d(arc.joints, 0)
        heights = arc.point(cuts, outwards).imag
        for angle, before, after in zip(cuts[1:], heights, heights[1:], strict=False):
            middle = (before + after) / 2
            push = earth.passive * earth.weight * (earth.level - middle) * (after - before)
            stones.add_force(stones.load(arc.stone(angle), 1j * middle, push), 0, 1)
        return stones, thrust, [*dead, arc.placed(fn.FillLoad(level=earth.level, weight=earth.weight), outwards)]


class Vehicle(Ring):
    """One axle, which is worst at a joint, on one stone or the other."""

    def problem(self, extra):
        ring = super().problem(extra)
        return replace(ring, loads=ring.loads[1:], moving=fn.Moving(axles=[fn.Axle(down=LIVE.down)]))

    def found(self, result):
        return {"on the way": result.moving.collapse_factor, "at the worst place": result.masonry.collapse_factor}

    def expected(self, problem):
        arc = Arc(problem.shape.points, BLOCKS)
        stones, _, placed = self.ring(problem, arc, problem.masonry.thickness)
        dead, live = total(stones, placed), total(stones, self.placed(problem, arc, split(problem.loads)[1]))
        axle = -1j * problem.moving.axles[0].down
        least = min(
            stones.collapse_factor(dead, live + stones.load(stone, arc.point(arc.joints[joint]), axle))
            for joint in range(1, BLOCKS)
            for stone in (joint - 1, joint)
        )
        return {"on the way": least, "at the worst place": least}


class Blocks(Solver):
    def found(self, result):
        limits, feet = result.masonry, result.feet
        turning = sum(moment(complex(foot.x, foot.y), complex(foot.fx, foot.fy)) for foot in feet)
        return {
            "tilt_factor": limits.tilt_factor,
            "collapse_factor": limits.collapse_factor,
            "load carried": [sum(foot.fx for foot in feet), sum(foot.fy for foot in feet), turning],
        }

    def add_pier(self, stones, pier, first, weight):
        """Its sides are upright, and its stones are numbered upwards from `first`. Returned is their own weight."""
        left, right, _, top = (complex(*corner) for corner in pier.outline)
        levels = np.linspace(left.imag, top.imag, pier.courses + 1)[1:]
        beds = [(left, right), *((complex(left.real, y), complex(right.real, y)) for y in levels)]
        weights = []
        for stone, (bed, above) in enumerate(zip(beds, beds[1:], strict=False), first):
            stones.add_joint(stone - 1 if stone > first else GROUND, stone, *bed)
            area, centroid = area_and_centroid([*bed, *above[::-1]])
            weights.append((stone, centroid, -1j * weight * area, 0))
        return weights

    def limits(self, stones, weights, loads, stone_at):
        def placed(load):
            place = complex(*load.at)
            force = 0 if load.type == "moment" else load.right - 1j * load.down
            return stone_at(place), place, force, getattr(load, "ccw", 0)

        dead, live = ([placed(load) for load in each] for each in split(loads))
        return total(stones, weights + dead), {
            "tilt_factor": tilt_factor(stones, weights + dead),
            "collapse_factor": stones.collapse_factor(total(stones, weights + dead), total(stones, live)),
            "load carried": -total(stones, weights + dead + live).sum(axis=0),
        }


class Buttress(Blocks):
    """Uneven supports are here a sloping base."""

    def problem(self, extra):
        pier = fn.Pier(outline=[[2, 0], [9, extra.step], [9, 20], [2, 20]], courses=4)
        loads = [fn.PointLoad(at=[2.5, 18], right=4, case="live")]
        loads += [load for case in ("dead", "live") for load in at_heights(extra, lambda x: 2 * x + 0.5, case=case)]
        return fn.Blocks(weight=0.6, piers=[pier], ground=[pier.outline[:2]], loads=loads, **extra.keys)

    def expected(self, problem):
        stones = Stones(4)
        weights = self.add_pier(stones, problem.piers[0], 0, problem.weight)
        return self.limits(stones, weights, problem.loads, lambda place: int(place.imag // 5))[1]


class Vault(Blocks):
    """A semicircle on two piers. Uneven supports are here a shorter pier on higher ground."""

    def problem(self, extra):
        def height(x):
            return 4 + np.sqrt(x * (SPAN - x))

        ring = fn.Ring(name="vault", shape="circle", points=[[0, 4], [6, 10], [SPAN, 4]], thickness=1.3, blocks=BLOCKS)
        piers = [
            fn.Pier(outline=[[x, base], [x + 2.5, base], [x + 2.5, 4], [x, 4]], courses=2)
            for x, base in ((-1.75, 0), (SPAN - 0.75, extra.step))
        ]
        loads = [replace(LIVE, at=[LIVE.at, height(LIVE.at)])]
        loads += [load for case in ("dead", "live") for load in at_heights(extra, height, case=case)]
        ground = [pier.outline[:2] for pier in piers]
        return fn.Blocks(weight=18, rings=[ring], piers=piers, ground=ground, loads=loads, **extra.keys)

    def found(self, result):
        ring = result.rings["vault"]
        return super().found(result) | {"thrust_min": ring.thrust_min, "thrust_max": ring.thrust_max}

    def expected(self, problem):
        [ring], stones = problem.rings, Stones(BLOCKS + 4)
        arc = Arc(ring.points, BLOCKS)
        thrust = arc.join(stones, ring.thickness, BLOCKS + 1, BLOCKS + 3)
        weights = [arc.own_weight(ring.thickness, problem.weight)]
        for pier, first in zip(problem.piers, (BLOCKS, BLOCKS + 2), strict=True):
            weights += self.add_pier(stones, pier, first, problem.weight)
        dead, limits = self.limits(stones, weights, problem.loads, lambda place: arc.stone(arc.angle(place.real)))
        return limits | {"thrust_min": stones.least(thrust, dead), "thrust_max": stones.greatest(thrust, dead)}
