"""Every pair of solver and kind of load. A row has one mark for each of `KINDS_OF_LOAD`, in their order.

+   the result is compared with an independent one, which that load changes
0   the same, but by its nature that load changes what is compared little or not at all
-   it is refused
"""

import funicular as fn
from tests.pairs import deformed, domes, finding, frames, girders, hanging, masonry, spreading
from tests.pairs.kinds_of_load import KINDS_OF_LOAD
from tests.pairs.solver import Combined

CHANGES, IDLE, REFUSED = "+", "0", "-"

TABLE = """
                            point     points    couple    ramp      wind      pressure  heat      turn      misfit
                                 tilted    skewed    patch     weight    drag      fill      settle    prestress uneven
loose forces                  +    +    +    +    +    -    -    -    -    -    -    -    -    -    -    -    -    -
cable under a deck            +    +    +    +    -    +    +    +    +    +    +    +    +    -    -    -    -    +
cable under its weight        +    +    +    +    -    +    +    +    +    +    +    +    +    -    -    -    -    +
strung cable                  +    +    +    +    -    +    +    +    +    +    +    +    +    -    -    -    -    +
rolling load                  +    +    +    +    -    +    +    +    +    +    +    +    +    -    -    -    -    +
form                          +    +    +    +    -    +    +    +    +    +    +    +    +    -    -    -    -    +
girder                        +    +    +    +    +    +    +    +    0    +    +    -    0    -    -    -    -    +
girder, traffic               +    +    +    +    +    +    +    +    0    +    +    -    0    -    -    -    -    +
deflection theory             +    +    +    +    +    +    +    +    0    +    +    -    +    -    -    -    -    +
deflection theory, hinged     +    +    +    +    +    +    +    +    0    +    +    -    +    -    -    -    -    +
deflection theory, on cable   +    -    +    -    -    +    +    +    -    -    -    +    +    -    -    -    -    +
fixed arch                    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    -    -    +
tied arch                     +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    -    -    +
arch, combined                +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    -    -    +
arch, traffic                 +    +    +    +    +    +    +    +    +    +    +    +    +    +    -    -    -    +
funicular axis                +    +    +    +    -    +    +    +    +    +    +    +    +    +    -    -    -    +
best form                     +    +    +    +    +    +    +    +    +    +    +    +    0    0    -    -    -    +
truss                         +    +    +    +    +    +    +    +    +    +    +    +    +    +    -    +    +    +
truss, traffic                +    +    +    +    +    +    +    +    +    +    +    +    +    +    -    +    +    +
slack cables                  +    +    +    +    +    +    +    +    +    +    +    +    +    +    -    +    +    +
slack cables, combined        +    +    +    +    +    +    +    +    +    +    +    +    +    +    -    +    +    +
frame                         +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +
found truss                   +    +    +    +    +    +    +    +    +    +    +    +    0    0    -    0    0    +
buckling of an arch           +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    -    -    +
buckling of a frame           +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +
second order                  +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +
load path                     +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +    +
masonry ring                  +    +    +    +    +    +    +    +    +    +    +    +    -    -    -    -    -    +
masonry ring, vehicle         +    +    +    +    +    +    +    +    +    +    +    +    -    -    -    -    -    +
masonry ring, spreading       +    +    +    +    +    +    +    0    +    +    +    +    -    -    -    -    -    +
backfill                      +    -    +    -    -    +    +    +    -    -    -    -    -    -    -    -    -    +
buttress                      +    +    +    +    +    -    -    -    -    -    -    -    -    -    -    -    -    +
vault on piers                +    +    +    +    +    -    -    -    -    -    -    -    -    -    -    -    -    +
membrane dome                 +    -    -    -    -    +    -    +    -    -    -    -    -    -    -    -    -    -
found dome                    +    -    -    -    -    +    -    +    -    -    -    -    -    -    -    -    -    -
masonry dome                  +    -    -    -    -    +    -    +    -    -    -    -    -    -    -    -    -    -
"""
_HEADING_LINES = 2

SOLVERS = {
    "loose forces": frames.LooseForces(),
    "cable under a deck": hanging.Hanging(fn.Cable, hanging.DECK, length=13),
    "cable under its weight": hanging.Hanging(fn.Cable, hanging.OWN_WEIGHT, length=13),
    "strung cable": hanging.Strung(),
    "rolling load": hanging.Rolling(),
    "form": hanging.Hanging(fn.Form, hanging.OWN_WEIGHT, thrust=25),
    "girder": girders.Girder(),
    "girder, traffic": girders.GirderTraffic(5.5),
    "deflection theory": girders.DeflectionTheory(),
    "deflection theory, hinged": girders.DeflectionTheory(5.5),
    "deflection theory, on cable": girders.LoadsOnTheCable(),
    "fixed arch": frames.ElasticArch(supports=["fixed", "fixed"]),
    "tied arch": frames.ElasticArch(supports=["fixed", "pin"], tie=frames.RAISED_TIE),
    "arch, combined": Combined(frames.ElasticArch(supports=["fixed", "pin"], hinges=[5.0], tie=fn.Tie(EA=4e4))),
    "arch, traffic": frames.ArchTraffic(),
    "funicular axis": hanging.FunicularAxis(),
    "best form": finding.BestForm(),
    "truss": frames.Truss(),
    "truss, traffic": frames.TrussTraffic(),
    "slack cables": frames.SlackCables(),
    "slack cables, combined": Combined(frames.SlackCables()),
    "frame": frames.Frame(frames.frame_with),
    "found truss": finding.FoundTruss(),
    "buckling of an arch": deformed.Buckling(deformed.tied_arch),
    "buckling of a frame": deformed.Buckling(frames.frame_with),
    "second order": deformed.SecondOrder(frames.frame_with),
    "load path": deformed.LoadPath(),
    "masonry ring": masonry.Ring(),
    "masonry ring, vehicle": masonry.Vehicle(),
    "masonry ring, spreading": spreading.Spreading(),
    "backfill": masonry.Bridge(),
    "buttress": masonry.Buttress(),
    "vault on piers": masonry.Vault(),
    "membrane dome": domes.Membrane(),
    "found dome": domes.FoundDome(),
    "masonry dome": domes.MasonryDome(),
}

# Other ways into the same solvers, each with some kinds of load only.
VARIANTS = {
    "family of cables": (hanging.Family(fn.Cable, hanging.DECK, thrust=[25, 35]), "tilted heat uneven"),
    "family of forms": (hanging.Family(fn.Form, hanging.DECK, thrust=[25, 35]), "tilted heat uneven"),
    "rolling load, on a wire": (hanging.RollingOnAWire(), "heat uneven"),
    "funicular axis of masonry": (hanging.FunicularRing(), "tilted fill uneven"),
    "best form, traffic": (finding.BestFormWithTraffic(), "tilted"),
    "frame, at joints": (frames.Frame(frames.frame_loaded_at_joints), "tilted skewed couple"),
    "second order of an arch": (deformed.SecondOrder(deformed.tied_arch), "tilted pressure heat settle uneven"),
    "second order, at joints": (deformed.SecondOrder(frames.frame_loaded_at_joints), "tilted skewed couple"),
    "buckling, extra held": (deformed.BucklingWithTheExtraHeld(frames.frame_with), "heat settle turn prestress misfit"),
    "cable of found span": (hanging.FoundSpan(), "tilted points heat"),
    "cable, combined": (Combined(hanging.Hanging(fn.Cable, hanging.DECK, thrust=30)), "skewed heat uneven"),
    "deflection theory, combined": (Combined(girders.DeflectionTheory()), "couple ramp heat uneven"),
    "second order, combined": (Combined(deformed.SecondOrder(frames.frame_with)), "heat settle prestress"),
    "masonry ring, on extrados": (masonry.Ring(face="extrados"), "tilted couple ramp pressure fill"),
    "masonry ring, combined": (Combined(masonry.Ring()), "tilted couple fill"),
    "masonry ring, vehicle, combined": (Combined(masonry.Vehicle()), "tilted"),
    "backfill, combined": (Combined(masonry.Bridge()), "points ramp"),
    "vault on piers, combined": (Combined(masonry.Vault()), "skewed couple"),
}


def _pairs():
    for row in TABLE.strip("\n").splitlines()[_HEADING_LINES:]:
        solver, _, marks = row.partition("  ")
        by_kind = dict(zip(KINDS_OF_LOAD, marks.split(), strict=True))
        # Warming is the same all along, so between level supports symmetry can hide a fault in it.
        if by_kind["heat"] == by_kind["uneven"] == CHANGES:
            by_kind["heat+uneven"] = CHANGES
        for kind, mark in by_kind.items():
            yield (solver, kind), mark


PAIRS = dict(_pairs()) | {(name, kind): CHANGES for name, (_, kinds) in VARIANTS.items() for kind in kinds.split()}
SOLVERS |= {name: solver for name, (solver, _) in VARIANTS.items()}
