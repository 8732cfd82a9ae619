"""The further tables of a problem: units, the section, a tie, a girder, masonry and moving loads."""

from collections.abc import Sequence
from typing import Annotated, TypeAlias

from funicular.core.model import limits
from funicular.core.model.fields import (
    LENGTH,
    PURE,
    Amount,
    Checked,
    Degrees,
    Dimension,
    Expansion,
    Force,
    Intensity,
    Length,
    Places,
    Positive,
    PositiveForce,
    Several,
    Size,
    Stress,
    Weight,
    count,
    list_of,
    one_or_list,
    quantity,
    word,
)
from funicular.core.model.names import FIRST_END, LAST_END, NAME, NAMES, PlaceOrEnd
from funicular.core.model.record import record
from funicular.errors import InputError

METRES = {"m": 1.0, "mm": 0.001, "cm": 0.01, "ft": 0.3048, "in": 0.0254}
_POUND = 0.45359237 * 9.80665
NEWTONS = {"kN": 1e3, "N": 1.0, "MN": 1e6, "kgf": 9.80665, "tf": 9806.65, "lbf": _POUND, "kip": 1e3 * _POUND}

Area: TypeAlias = Annotated[Amount, quantity(Dimension("an area", length=2), positive=True)]
Rigidity: TypeAlias = Annotated[Amount, quantity(Dimension("a bending stiffness", force=1, length=2), positive=True)]
Inertia: TypeAlias = Annotated[Amount, quantity(Dimension("a second moment of area", length=4), positive=True)]


@record
class Units:
    """What plain numbers mean, in the problem and in its results.

    `length` is m, mm, cm, ft or in; `force` is kN, N, MN, kgf, tf, lbf or kip. All else follows from them: E is a force
    per length squared.

    >>> import funicular as fn
    >>> units = fn.Units(length="ft", force="kip")
    >>> fn.solve(fn.Cable(span=100, sag=10, loads=[fn.DistributedLoad(down=2)], units=units)).thrust  # in kip
    250.0
    """

    length: Annotated[str, word(*METRES)] = "m"
    force: Annotated[str, word(*NEWTONS)] = "kN"


@record
class SectionPart:
    """A stretch of the rib with its own I or A.

    It runs from the place `start` to `end`. `I` is a length to the fourth and `A` an area, in the problem's `Units` (m
    and kN by default); both are positive.

    >>> import funicular as fn
    >>> haunch = fn.SectionPart(end=3, I=4e-4)
    >>> fn.Section(E=200e6, I=1e-4, parts=[haunch]).parts[0].start
    'A'
    """

    start: PlaceOrEnd = FIRST_END
    end: PlaceOrEnd = LAST_END
    I: Inertia | None = None
    A: Area | None = None


@record
class Section:
    """The rib's stiffness. Bending always counts; rib shortening needs `A`, shear strain `G` and `shear_area`.

    All are in the problem's `Units` (m and kN by default): `E` and `G` are forces per area, so 200 GPa is 200e6, `I` is
    a length to the fourth, and `alpha` a strain per degree. `law="secant"` divides I by the cosine of the slope.
    `depth` is for the drawing and the middle third.

    >>> import funicular as fn
    >>> beam = fn.Polyline(points=[[0, 0], [10, 0]])
    >>> steel = fn.Section(E=200e6, I=1e-4)
    >>> load = fn.PointLoad(at=5, down=48)
    >>> result = fn.solve(fn.Arch(beam, supports=["pin", "roller"], loads=[load], section=steel))
    >>> round(result.at(5).uy, 6)  # P L³ / 48 E I, downwards
    -0.05
    """

    E: Stress | None = None
    I: Inertia | None = None
    A: Area | None = None
    G: Stress | None = None
    shear_area: Area | None = None
    alpha: Expansion | None = None
    law: Annotated[str, word("uniform", "secant")] = "uniform"
    parts: Several[SectionPart] = ()
    depth: Size | None = None

    def __post_init__(self) -> None:
        needs = {"E": "I", "A": "I", "parts": "I", "G": "shear_area E", "shear_area": "G"}
        for given, needed in needs.items():
            for key in needed.split():
                if getattr(self, given) and getattr(self, key) is None:
                    raise InputError(f"this key is missing; {given} cannot be used without it", key)


@record
class Tie:
    """A straight tie from A to B, or raised to the two places `at`.

    It is rigid unless `EA` is given, and untouched by temperature unless `alpha` is.

    `EA` is a force, in the problem's `Units` (m and kN by default), and `alpha` a strain per degree. The result's
    `tie_force` is positive in tension.

    >>> import funicular as fn
    >>> shape, loads = fn.Parabola(span=20, rise=5), [fn.DistributedLoad(down=10)]
    >>> arch = fn.Arch(shape, supports=["pin", "roller"], hinges=["crown"], tie=fn.Tie(), loads=loads)
    >>> fn.solve(arch).tie_force
    100.0
    """

    EA: PositiveForce | None = None
    alpha: Expansion | None = None
    at: Places = ()

    def __post_init__(self) -> None:
        if len(self.at) not in (0, 2):
            raise InputError("give the two places on the arch that the tie joins, such as at = [2, 18]", "at")


@record
class Stability:
    """Asks for equilibrium on the deformed shape, with rotations of any size.

    `imperfection` is the amplitude of an initial shape like the first buckling mode, in the worse sense: a length, in
    the problem's `Units` (m by default).

    >>> import funicular as fn
    >>> column = fn.Arch(
    ...     fn.Polyline(points=[[0, 0], [0, 10]]), supports=["fixed", "free"], section=fn.Section(E=200e6, I=1e-3),
    ...     loads=[fn.PointLoad(at="B", down=1000)], stability=fn.Stability(),
    ... )
    >>> round(fn.solve(column).limit_factor, 4)  # π² E I / 4 L², over the load
    4.9348
    """

    imperfection: Length = 0.0

    def __post_init__(self) -> None:
        if self.imperfection < 0:
            raise InputError("give its size; the worse sense is found", "imperfection")


@record
class Girder:
    """A stiffening girder on uniform hangers, with one inner hinge or none.

    `hinges` holds an x, in the problem's `Units` (m and kN by default), or "crown". Loads act on the girder unless they
    say `on="cable"`. Its M is positive in sagging. `EI`, a force times a length squared, gives its movements; with
    `stability` on the `Cable` it is also solved by deflection theory.

    >>> import funicular as fn
    >>> bridge = fn.Cable(span=40, sag=4, girder=fn.Girder(hinges=[20]), loads=[fn.PointLoad(at=10, down=16)])
    >>> round(fn.solve(bridge).thrust, 6)  # the beam moment at the hinge, over the sag
    20.0
    """

    hinges: Places = ()
    EI: Rigidity | None = None

    def __post_init__(self) -> None:
        if len(self.hinges) > 1:
            raise InputError("with more than one hinge the girder is a mechanism; give one x, or none", "hinges")


_SIZE = quantity(LENGTH, positive=True)
Thickness: TypeAlias = Annotated[Amount | Sequence[Amount], one_or_list(_SIZE, list_of(_SIZE, 3, "thicknesses"))]
Strength: TypeAlias = Annotated[
    Amount,
    quantity(Dimension("a force per length: the crushing stress times the width", force=1, length=-1), positive=True),
]


@record
class Masonry:
    """A ring of equal blocks about the axis. `weight` is per area of the elevation; without `friction` none slides.

    `thickness` is measured square to the axis, and `weight` is the unit weight times the width, both in the problem's
    `Units` (m and kN by default). `friction` is the coefficient at the joints. A thickness that varies is
    [springings, crown] or [A, crown, B]. `strength` is the crushing stress times the width; without it nothing crushes.
    `face` is where the loads act and their x is measured: "axis" by default, and "extrados" under a `Backfill`.

    >>> import funicular as fn
    >>> ring = fn.Masonry(thickness=1, weight=20, blocks=20)
    >>> fn.solve(fn.Arch(fn.Circle(span=10, rise=5), masonry=ring)).masonry.stands
    True
    """

    thickness: Thickness
    weight: Weight
    blocks: Annotated[int, count(limits.BLOCKS, "blocks")]
    friction: Positive | None = None
    strength: Strength | None = None
    face: Annotated[str, word("axis", "extrados")] | None = None

    def __post_init__(self) -> None:
        if self.blocks < 2:
            raise InputError("an arch needs at least 2 blocks", "blocks")
        if isinstance(self.thickness, Sequence) and len(self.thickness) < 2:
            raise InputError("give one number, or [springings, crown], or [A, crown, B]", "thickness")

    @property
    def crown_thickness(self) -> float:
        return self.thickness[1] if isinstance(self.thickness, Sequence) else self.thickness


@record
class Backfill:
    """Earth on a masonry ring, from its extrados up to the y `level`. The other loads act on its surface.

    `weight` is the unit weight times the width, in the problem's `Units` (m and kN by default). Loads spread through
    the earth at `spread` degrees from the vertical. Each block may get any inward horizontal pressure up to `passive`
    times `weight` times its depth.

    >>> import funicular as fn
    >>> ring, earth = fn.Masonry(thickness=0.5, weight=20, blocks=20), fn.Backfill(level=3, weight=18, spread=30)
    >>> fn.solve(fn.Arch(fn.Circle(span=10, rise=2.5), masonry=ring, backfill=earth)).masonry.stands
    True
    """

    level: Length
    weight: Weight
    spread: Degrees = 0.0
    passive: Annotated[float, quantity(PURE)] = 0.0

    def __post_init__(self) -> None:
        if not 0 <= self.spread < 90:
            raise InputError("give degrees from the vertical, from 0 to less than 90; 30 is usual", "spread")
        if self.passive < 0:
            raise InputError("earth cannot pull; give 0 or more", "passive")


@record
class Axle:
    """`offset` is the distance behind the head of the train.

    `down` is its force, positive downwards. Both are in the problem's `Units` (m and kN by default).

    >>> import funicular as fn
    >>> lorry = fn.Moving(axles=[fn.Axle(down=60), fn.Axle(offset=4, down=120)])
    >>> [axle.offset for axle in lorry.axles]
    [0.0, 4.0]
    """

    offset: Length = 0.0
    down: Force


_CHORD = one_or_list(Checked(lambda value, _: (NAME.check(value, None),), NAME.schema), NAMES)


@record
class Moving:
    """A train of axles that crosses in both directions, and a `lane` load placed wherever it is worst.

    `lane` is a force per horizontal length, in the problem's `Units` (m and kN by default), positive downwards. In a
    `Structure`, `on` names the bars or members that the loads travel on.

    >>> import funicular as fn
    >>> traffic = fn.Moving(axles=[fn.Axle(down=100)], lane=9)
    >>> arch = fn.Arch(fn.Parabola(span=20, rise=5), hinges=["crown"], moving=traffic)
    >>> fn.solve(arch).influence([10]).thrust.round(6).tolist()  # L / 4 f
    [1.0]
    """

    axles: Several[Axle] = ()
    lane: Intensity = 0.0
    on: Annotated[Sequence[str], _CHORD] = ()

    def __post_init__(self) -> None:
        limits.at_most(len(self.axles), limits.AXLES, "axles", "axles")
