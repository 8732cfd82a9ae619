"""Seeded random trusses and structures of members. None is a mechanism, and all have every stiffness."""

from itertools import combinations

import numpy as np

import funicular as fn

# Every place on a random member is a whole number of these parts of its run, so that an even mesh has a node there.
PARTS = 12
# A truss whose least singular value is below this is too near a mechanism, and is drawn again.
SOUND = 0.02


def pair(point):
    return [float(point.real), float(point.imag)]


def some(rng, items, count):
    return [items[index] for index in rng.choice(len(items), count, replace=False)]


def scattered(rng, count):
    """In different cells of a grid, so that no two are close."""
    cells = rng.choice(24, count, replace=False)
    return 3 * (cells % 6 + rng.uniform(0, 0.6, count)) + 3j * (cells // 6 + rng.uniform(0, 0.6, count))


def simple_bars(rng, points, joints, splits=0.0):
    """Each joint is hung on two earlier ones; or it splits a bar and takes a third, which makes a truss complex."""
    bars = [(joints[0], joints[1])]
    for number, joint in enumerate(joints[2:], 2):
        near = sorted(joints[:number], key=lambda other: abs(points[other] - points[joint]) * rng.uniform(1, 2))
        ends = near[:2]
        if number > 2 and rng.random() < splits:
            ends = list(bars.pop(rng.integers(len(bars))))
            ends.append(next(other for other in near if other not in ends))
        bars += [(end, joint) for end in ends]
    return bars


def truss_form(rng, form):
    """Points, and the bars that make them determinate: one rigid body, or two at a hinge."""
    count = int(rng.integers(6, 13))
    joints = list(range(count))
    if form == "girder":
        index = np.arange(count)
        points = 2 * index + rng.uniform(-0.5, 0.5, count) + 1j * (index % 2) * rng.uniform(2, 4, count)
        return points, [(one, other) for one, other in combinations(joints, 2) if other - one <= 2]
    points = np.sort(scattered(rng, count))
    left, right = joints[: count // 2], joints[count // 2 :]
    if form == "compound":
        links = list(zip(some(rng, left, 3), some(rng, right, 3), strict=True))
        return points, simple_bars(rng, points, left) + simple_bars(rng, points, right) + links
    if form == "three-hinged":
        return points, simple_bars(rng, points, left) + simple_bars(rng, points, [left[-1], *right])
    return points, simple_bars(rng, points, some(rng, joints, count), 0.9 if form == "complex" else 0.0)


def roller(rng):
    return "roller" if rng.random() < 0.5 else fn.Support(type="roller", angle=float(rng.uniform(0, 360)))


def held_directions(support):
    if support in ("pin", "fixed"):
        return [1, 1j]
    return [1j] if support == "roller" else [np.exp(1j * np.radians(support.angle))]


def is_sound(points, bars, supports, least=SOUND):
    columns = []
    for one, other in bars:
        column, span = np.zeros(len(points), complex), points[other] - points[one]
        column[[one, other]] = span / abs(span), -span / abs(span)
        columns.append(column)
    for joint, support in supports.items():
        columns += [np.where(np.arange(len(points)) == joint, way, 0j) for way in held_directions(support)]
    return (np.linalg.svd(np.array(columns).view(float), compute_uv=False) > least).sum() == 2 * len(points)


def random_truss(seed, redundants=None):
    """Half are determinate, unless the number of `redundants` is given. Bars may cross, and any joint may be loaded."""
    rng = np.random.default_rng(seed)
    form = ["girder", "simple", "complex", "compound", "three-hinged"][seed % 5]
    while True:
        points, bars = truss_form(rng, form)
        last = len(points) - 1
        if form == "three-hinged":
            supports = {0: "pin", last: "pin"}
        elif rng.random() < 0.25:
            supports = {joint: roller(rng) for joint in (0, last // 2, last)}
        else:
            supports = dict(zip(some(rng, [0, last], 2), ["pin", roller(rng)], strict=True))
        if is_sound(points, bars, supports):
            break
    if redundants is None:
        redundants = int(rng.choice([0, 0, 0, 0, 1, 2, 3, 5]))
    for _ in range(redundants):
        free = [joint for joint in range(len(points)) if joint not in supports]
        absent = [ends for ends in combinations(range(len(points)), 2) if ends not in bars and ends[::-1] not in bars]
        if form == "girder":
            # Its lower joints are in line, where a further bar would lie on top of the chord.
            absent = [(one, other) for one, other in absent if one % 2 or other % 2]
        if not absent or (len(free) > 2 and rng.random() < 0.3):
            supports[some(rng, free, 1)[0]] = roller(rng)
        else:
            bars += some(rng, absent, 1)
    names, origin = "ABCDEFGHJKLM", complex(*rng.uniform(-20, 20, 2))
    return fn.Structure(
        joints={names[joint]: pair(origin + point) for joint, point in enumerate(points)},
        bars=[fn.Bar(ends=[names[one], names[other]], EA=rng.uniform(5e4, 5e5)) for one, other in bars],
        supports={names[joint]: support for joint, support in supports.items()},
        alpha=1.2e-5,
        loads=[
            fn.PointLoad(at=name, down=rng.uniform(5, 50), right=rng.choice([0, rng.uniform(-20, 20)]))
            for name in some(rng, names[: len(points)], int(rng.integers(2, 5)))
        ],
    )


def pratt(panels, width=4, depth=3, load=10, **more):
    """With upright ends, joints L0… below and U0… above, and a load on each inner one below."""
    joints = {f"{row}{k}": [width * k, y] for k in range(panels + 1) for row, y in (("L", 0), ("U", depth))}
    bars = [f"{row}{k}-{row}{k + 1}" for row in "LU" for k in range(panels)]
    bars += [f"L{k}-U{k}" for k in range(panels + 1)]
    bars += [f"U{k}-L{k + 1}" if k < panels // 2 else f"U{k + 1}-L{k}" for k in range(panels)]
    loads = [fn.PointLoads(at=[f"L{k}" for k in range(1, panels)], down=load)]
    return fn.Structure(joints=joints, bars=bars, supports={"L0": "pin", f"L{panels}": "roller"}, loads=loads, **more)


def axis_points(member, start, end, shares):
    """At shares of a member's run in x, or of its length if it is straight; from the formula of each shape."""
    shares = np.asarray(shares, float)
    chord = start + (end - start) * shares
    if member.shape == "straight":
        return chord
    if member.shape == "parabola":
        return chord + 4j * member.rise * shares * (1 - shares)
    if member.shape == "polyline":
        return chord.real + 1j * np.interp(shares, [0, 0.5, 1], [start.imag, member.points[0][1], end.imag])
    # A circle's centre is as far from each of its three points.
    three = np.array([end, (start + end) / 2 + 1j * member.rise]) - start
    centre = start + complex(*np.linalg.solve(three.view(float).reshape(2, 2), np.abs(three) ** 2 / 2))
    height = np.sqrt(abs(start - centre) ** 2 - (chord.real - centre.real) ** 2)
    return chord.real + 1j * (centre.imag + np.sign(member.rise) * height)


def place_on(member, start, end, part):
    if member.shape == "straight":
        return {"s": abs(end - start) * part / PARTS}
    return (start + (end - start) * part / PARTS).real


class Builder:
    """Adds parts that are each determinate on what stands already, and then redundants."""

    def __init__(self, rng):
        self.rng, self.points, self.joints, self.supports = rng, {}, {}, {}
        self.members, self.bars, self.loads, self.rigid = [], [], [], []
        # By member, the parts at which there is no joint or hinge yet.
        self.vacant = {}

    def joint(self, point):
        name = f"J{len(self.points)}"
        self.points[name], self.joints[name] = point, pair(point)
        return name

    def beyond(self, joint):
        """A new joint, further right than any so far."""
        x = max(point.real for point in self.points.values()) + self.rng.uniform(4, 9)
        return self.joint(complex(x, self.points[joint].imag + self.rng.uniform(-1.5, 1.5)))

    def place(self, member, part):
        return place_on(member, *(self.points[end] for end in member.ends), part)

    def is_upright(self, member):
        return self.points[member.ends[0]].real == self.points[member.ends[1]].real

    def rider(self, member):
        part = self.vacant[member.name].pop()
        name = self.joint(complex(axis_points(member, *(self.points[end] for end in member.ends), part / PARTS)))
        self.joints[name] = {"on": member.name, "at": self.place(member, part)}
        self.rigid.append(name)
        return name

    def section(self, start, end, member):
        rng, more = self.rng, {}
        if rng.random() < 0.25:
            more |= {"G": 1.2e7, "shear_area": rng.uniform(0.02, 0.1)}
        if rng.random() < 0.25 and member.shape != "straight":
            more["law"] = "secant"
        if rng.random() < 0.25:
            first, last = (place_on(member, start, end, part) for part in (2, 7))
            more["parts"] = [fn.SectionPart(start=first, end=last, I=0.02, A=0.3)]
        return fn.Section(E=3e7, I=rng.uniform(0.002, 0.01), A=rng.uniform(0.05, 0.2), alpha=1e-5, **more)

    def member(self, ends, shapes, hinges=(), inner_hinge=False):
        rng, name, ends = self.rng, f"m{len(self.members)}", some(self.rng, ends, 2)
        start, end = (self.points[each] for each in ends)
        shape = {"shape": str(rng.choice(shapes))}
        rise = abs((end - start).real) * rng.uniform(0.12, 0.25) * rng.choice([1, 1, 1, -1])
        if shape["shape"] == "polyline":
            shape["points"] = [pair((start + end) / 2 + 1j * rise)]
        elif shape["shape"] != "straight":
            shape["rise"] = rise
        bare = fn.Member(ends=ends, **shape)
        self.vacant[name] = some(rng, [1, 2, 3, 4, 8, 9, 10, 11], 8)
        self.rigid += [each for each in ends if each not in hinges]
        if inner_hinge:
            hinges = [*hinges, place_on(bare, start, end, int(rng.integers(5, 8)))]
        stations = [place_on(bare, start, end, part) for part in (3, 8)]
        section = self.section(start, end, bare)
        self.members.append(fn.Member(name=name, ends=ends, hinges=hinges, section=section, stations=stations, **shape))
        return self.members[-1]

    def bar(self, one, other):
        if not any({one, other} == set(bar.ends) for bar in self.bars):
            self.bars.append(fn.Bar(ends=[one, other], EA=self.rng.uniform(1e5, 1e6), alpha=1.2e-5))

    def base(self, shapes, curved):
        first = self.joint(complex(*self.rng.uniform(-20, 20, 2)))
        last, kind = self.beyond(first), self.rng.integers(4 if curved else 2)
        member = self.member([first, last], curved if kind >= 2 else shapes, inner_hinge=kind >= 2)
        if kind == 0:
            self.supports[first] = "fixed"
        else:
            self.supports |= {first: "pin", last: "pin" if kind == 2 else "roller"}
        if kind == 3:
            self.vacant[member.name] = [3, 9, 4, 8, 2, 10]
            self.bar(self.rider(member), self.rider(member))
        return last

    def extend(self, tip, shapes):
        """By an overhang, a suspended span, a post, a stayed jib, or a joint on two bars. Returns the new tip."""
        rng, kind = self.rng, self.rng.integers(5)
        if kind == 0:
            self.member([tip, end := self.beyond(tip)], shapes)
            return end
        if kind == 1:
            self.member([tip, end := self.beyond(tip)], shapes, hinges=[tip])
            self.supports[end] = fn.Support(type="roller", angle=float(rng.uniform(60, 120)))
            return end
        spans = [member for member in self.members if not self.is_upright(member)]
        foot = self.rider(max(spans, key=lambda member: len(self.vacant[member.name])))
        top = self.joint(self.points[foot] + 1j * rng.uniform(5, 8))
        if kind == 2:
            self.member([foot, top], ["straight"])
            return tip
        self.bar(top, tip if abs((self.points[tip] - self.points[foot]).real) > 1 else "J0")
        if kind == 3:
            self.member([foot, top], ["straight"], hinges=[foot])
        else:
            self.bar(foot, top)
        return tip

    def redundant(self):
        rng, kind = self.rng, self.rng.integers(4)
        roomy = [member for member in self.members if len(self.vacant[member.name]) > 1]
        one, other = some(rng, roomy, 2) if len(roomy) > 1 else (None, None)
        if kind == 0 and one:
            self.bar(self.rider(one), self.rider(other))
        elif kind == 1 and one:
            self.member([self.rider(one), self.rider(other)], ["straight"])
        elif unfixed := [name for name in self.rigid if self.supports.get(name) != "fixed"]:
            [joint] = some(rng, unfixed, 1)
            self.supports[joint] = "fixed" if joint in self.supports else str(rng.choice(["pin", "fixed"]))

    def load(self):
        rng, [member] = self.rng, some(self.rng, self.members, 1)
        on, size, side = member.name, rng.uniform(2, 12), rng.uniform(-4, 4)
        start, end = (self.place(member, int(part)) for part in (rng.integers(1, 6), rng.integers(7, 12)))
        level = max(point.imag for point in self.points.values()) + 3
        # A ramp of `down` is linear in x, which an upright member does not allow.
        ramp = {"right": [size, side]} if self.is_upright(member) else {"down": [size, side]}
        choices = [
            fn.PointLoad(on=on, at=self.place(member, int(rng.integers(1, PARTS))), down=5 * size, right=5 * side),
            fn.PointLoad(at=some(rng, list(self.points), 1)[0], down=5 * size, right=5 * side),
            fn.MomentLoad(on=on, at=self.place(member, int(rng.choice([1, 2, 3, 4, 8, 9]))), ccw=10 * side),
            fn.MomentLoad(at=some(rng, self.rigid, 1)[0], ccw=10 * side),
            fn.DistributedLoad(on=on, start=start, end=end, down=size, right=side),
            fn.DistributedLoad(on=on, start=start, end=end, down=size, right=side, per="length"),
            fn.DistributedLoad(on=on, pressure=side, **ramp),
            fn.FillLoad(on=on, level=level, weight=size / 5),
        ]
        self.loads += some(rng, choices, 1)


def random_structure(seed, redundant=None, straight=False):
    """Members, with hinges and bars, under every kind of force. Half are determinate, unless `redundant` says."""
    rng = np.random.default_rng(seed)
    builder, curved = Builder(rng), [] if straight else ["parabola", "circle", "polyline"]
    shapes = ["straight", "straight", *curved]
    tip = builder.base(shapes, curved)
    for _ in range(rng.integers(1, 4)):
        tip = builder.extend(tip, shapes)
    if redundant is None:
        redundant = rng.random() < 0.5
    if redundant:
        for _ in range(rng.integers(1, 4)):
            builder.redundant()
    builder.loads.append(fn.DistributedLoad(on="m0", down=rng.uniform(1, 5)))
    for _ in range(rng.integers(2, 6)):
        builder.load()
    return fn.Structure(
        joints=builder.joints,
        members=builder.members,
        bars=builder.bars,
        supports=builder.supports,
        loads=builder.loads,
    )
