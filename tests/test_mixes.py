"""Features used together, where wrong answers hide: seeded mixes of kind, load, section, combination and traffic."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import funicular as fn

KINDS = ("arch", "tied", "raised tie", "truss", "bowstring", "found", "girder", "masonry", "blocks")
SPAN = 24


class Mix:
    """One seeded problem, which can be mirrored about its middle, and stated in other units."""

    def __init__(self, seed, *, mirrored=False, length=1.0, force=1.0):
        self.kind, self.rng = KINDS[seed % len(KINDS)], np.random.default_rng(seed)
        self.way, self.L, self.F = -1 if mirrored else 1, length, force
        self.units = fn.Units(length="m" if length == 1 else "mm", force="kN" if force == 1 else "N")
        self.ends = "AB"[:: self.way]
        self.rise = self.rng.uniform(4, 7) * length

    def x(self, at):
        return (SPAN / 2 + self.way * (at - SPAN / 2)) * self.L

    def maybe(self, value):
        return value if self.rng.random() < 0.6 else None

    def section(self):
        area = self.maybe(self.rng.uniform(0.02, 0.05) * self.L**2)
        return fn.Section(E=2e8 * self.F / self.L**2, I=self.rng.uniform(1e-3, 4e-3) * self.L**4, A=area, alpha=1.2e-5)

    def loads(self, on=None, *, sideways=True, imposed=False):
        rng, per_length = self.rng, self.F / self.L
        start, end = sorted(self.x(at) for at in (rng.uniform(1, 9), rng.uniform(13, 22)))
        push = self.way * rng.uniform(-3, 3) * self.F if sideways else 0
        loads = [
            fn.DistributedLoad(on=on, down=rng.uniform(8, 12) * per_length),
            fn.DistributedLoad(on=on, start=start, end=end, down=rng.uniform(0.5, 2) * per_length, case="snow"),
            fn.PointLoad(
                on=on, at=self.x(rng.uniform(2, 22)), down=rng.uniform(3, 9) * self.F, right=push, case="live"
            ),
        ]
        if imposed and self.maybe(True):
            loads.append(fn.TemperatureLoad(change=rng.uniform(10, 30), case="snow"))
            loads.append(fn.SettlementLoad(support=self.ends[0], down=0.01 * self.L))
        return loads

    def further(self, on=(), *, moving=True):
        axles = [fn.Axle(down=20 * self.F), fn.Axle(offset=3 * self.L, down=30 * self.F)]
        keys = {"units": self.units, "combinations": self.maybe({"ultimate": {"dead": 1.35, "snow": 1.5, "live": 1.2}})}
        return keys | {"moving": self.maybe(fn.Moving(axles=axles, on=on)) if moving else None}

    def arch(self):
        tie = None
        if self.kind != "arch":
            at = [self.x(2), self.x(21)] if self.kind == "raised tie" else ()
            tie = fn.Tie(at=at, EA=self.rng.uniform(5e5, 2e6) * self.F, alpha=1e-5)
        supports = ["pin", "roller"] if tie else ["pin", "fixed"]
        return fn.Arch(
            fn.Parabola(span=SPAN * self.L, rise=self.rise),
            supports=supports[:: self.way],
            hinges=self.maybe([self.x(11)]) or (),
            tie=tie,
            section=self.section(),
            stability=self.maybe(fn.Stability()),
            loads=self.loads(imposed=True),
            **self.further(),
        )

    def structure(self):
        lower, upper = ([self.ends[0], f"{row}1", f"{row}2", f"{row}3", self.ends[1]] for row in "LU")
        joints = {name: [self.x(at), 0] for name, at in zip(lower, (0, 5, 12, 18, 24), strict=True)}
        chord, rib = ([f"{one}-{other}" for one, other in zip(row, row[1:], strict=False)] for row in (lower, upper))
        keys = {"supports": dict(zip(self.ends, ("pin", "roller"), strict=True)), "EA": 9e5 * self.F, "alpha": 1e-5}
        hangers, diagonals = ["L1-U1", "L2-U2", "L3-U3"], ["U1-L2", "L2-U3"]
        if self.kind == "bowstring":
            joints |= {f"U{at}": {"on": "rib", "at": joints[f"L{at}"][0]} for at in (1, 2, 3)}
            members = [
                fn.Member(name="deck", ends=["A", "B"]),
                fn.Member(name="rib", ends=["A", "B"], shape="parabola", rise=self.rise),
            ]
            keys |= {"members": members, "section": self.section(), "stability": self.maybe(fn.Stability())}
            return fn.Structure(
                joints=joints, bars=hangers, loads=self.loads("deck", imposed=True), **keys, **self.further(["deck"])
            )
        joints |= {f"U{at}": [joints[f"L{at}"][0], self.rise * share] for at, share in ((1, 0.7), (2, 1), (3, 0.8))}
        if self.kind == "found":
            keys["find"] = fn.Find(
                y=upper[1:-1], forces={chord[1]: 130 * self.F} | dict.fromkeys(diagonals, 0), case="dead"
            )
        else:
            diagonals.append("L1-U2")
        return fn.Structure(
            joints=joints,
            bars=chord + rib + hangers + diagonals,
            loads=self.loads(chord, imposed=True),
            **keys,
            **self.further(chord),
        )

    def girder(self):
        loads = [*self.loads(sideways=False), fn.DistributedLoad(on="cable", down=20 * self.F / self.L)]
        return fn.Cable(
            span=SPAN * self.L,
            sag=self.rise / 2,
            girder=fn.Girder(hinges=self.maybe([self.x(11)]) or ()),
            loads=loads,
            **self.further(),
        )

    def masonry(self):
        strength = self.maybe(3000 * self.F / self.L)
        stones = fn.Masonry(
            thickness=1.2 * self.L,
            weight=20 * self.F / self.L**2,
            blocks=14,
            friction=self.maybe(0.6),
            strength=strength,
        )
        return fn.Arch(
            fn.Circle(span=SPAN * self.L, rise=self.rise),
            masonry=stones,
            loads=self.loads(),
            **self.further(moving=False),
        )

    def blocks(self):
        def at(x, y):
            return [self.x(x), y * self.L]

        ring = fn.Ring(
            name="vault", shape="circle", points=[at(0, 3), at(12, 15), at(24, 3)], thickness=2.4 * self.L, blocks=11
        )
        piers = [
            fn.Pier(outline=[at(left, 0), at(right, 0), at(right, 3), at(left, 3)], courses=2)
            for left, right in ((-4, 1.2), (22.8, 27))
        ]
        loads = [
            fn.PointLoad(at=at(7, 14), down=50 * self.F, right=5 * self.way * self.F, case=case)
            for case in ("live", "snow")
        ]
        keys = {
            "friction": self.maybe(0.6),
            "strength": self.maybe(3000 * self.F / self.L),
            **self.further(moving=False),
        }
        return fn.Blocks(weight=20 * self.F / self.L**2, rings=[ring], piers=piers, loads=loads, **keys)

    def problem(self):
        makers = dict.fromkeys(KINDS[:3], self.arch) | dict.fromkeys(KINDS[3:6], self.structure)
        return makers.get(self.kind, getattr(self, self.kind.replace(" ", "_"), None))()

    def figures(self, result):
        """Numbers that neither mirroring nor units may change, in metres and kilonewtons."""
        found = []
        if masonry := getattr(result, "masonry", None):
            found += [masonry.collapse_factor or 0, masonry.tilt_factor or 0, (masonry.thrust_min or 0) / self.F]
        else:
            bends = getattr(result, "girder", None) or result
            reactions = result.reactions if self.kind in KINDS[3:6] else vars(result.reactions)
            found += [part / self.F for end in self.ends for part in (self.way * reactions[end].fx, reactions[end].fy)]
            for member in getattr(result, "members", {"": bends}).values():
                found += [extreme.value / self.F / self.L for extreme in (member.extremes.M_max, member.extremes.M_min)]
            found += [bar.N / self.F for bar in getattr(result, "bars", {}).values()]
            if result.moving:
                found += [result.moving.reactions[end]["fy"].max.total / self.F for end in self.ends]
            if buckling := getattr(result, "buckling", None):
                found += [buckling.factor, result.limit_factor or 0]
        for inner in (getattr(result, "second_order", None), *result.combinations.values()):
            found += self.figures(inner) if inner else []
        return found


def applied(problem):
    """The sum of the loads, where that needs no geometry."""
    total = 0j
    for load in problem.loads:
        if load.type == "point":
            total += complex(load.right, -load.down)
        elif load.type == "distributed":
            total -= 1j * load.down * (SPAN if isinstance(load.start, str) else load.end - load.start)
    return total


@pytest.mark.parametrize("seed", range(2 * len(KINDS)))
@pytest.mark.sampled(2)
def test_a_mix_balances_and_is_the_same_mirrored_and_in_other_units(seed):
    mix, other = Mix(seed), Mix(seed, mirrored=True, length=1000.0, force=1000.0)
    result = fn.solve(mix.problem())
    assert other.figures(fn.solve(other.problem())) == approx(mix.figures(result), rel=2e-5, abs=1e-5)
    assert fn.verify(result).ok
    if mix.kind not in ("masonry", "blocks", "girder"):
        for state in filter(None, (result, result.second_order)):
            reactions = state.reactions.values() if mix.kind in KINDS[3:6] else vars(state.reactions).values()
            assert sum(complex(each.fx, each.fy) for each in reactions) == approx(-applied(result.problem), rel=1e-9)


def without_each_key(problem):
    for key in (
        "hinges",
        "tie",
        "section",
        "stability",
        "moving",
        "combinations",
        "EA",
        "friction",
        "strength",
        "find",
    ):
        if getattr(problem, key, None):
            yield key, lambda key=key: replace(problem, **{key: () if key == "hinges" else None})
    for index in range(len(problem.loads)):
        yield (
            f"loads[{index}]",
            lambda index=index: replace(problem, loads=problem.loads[:index] + problem.loads[index + 1 :]),
        )


@pytest.mark.parametrize("seed", range(len(KINDS) - 1))
@pytest.mark.sampled(3)
def test_each_key_changes_the_result_or_is_refused(seed):
    problem = replace(Mix(seed + len(KINDS)).problem(), moving=None, combinations=None)
    whole = fn.solve(problem).to_dict()
    for key, changed in without_each_key(problem):
        try:
            assert fn.solve(changed()).to_dict() != whole, key
        except fn.FunicularError:
            continue
