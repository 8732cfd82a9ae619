"""Graphic statics and form-finding. Only the names in `__all__` are public; the sub-packages are internal."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from funicular.api.draw import Drawing, draw, handout
    from funicular.api.solve import solve
    from funicular.api.verify import verify
    from funicular.core.model.loads import (
        DistributedLoad,
        FillLoad,
        MomentLoad,
        PointLoad,
        PointLoads,
        SettlementLoad,
        TemperatureLoad,
    )
    from funicular.core.model.parts import (
        Axle,
        Backfill,
        Girder,
        Masonry,
        Moving,
        Section,
        SectionPart,
        Stability,
        Tie,
        Units,
    )
    from funicular.core.model.shapes import (
        Best,
        Bezier,
        Catenary,
        Circle,
        Ellipse,
        Funicular,
        Parabola,
        Pointed,
        Polyline,
        Spline,
    )
    from funicular.core.model.style import Style
    from funicular.errors import FunicularError, InputError, NoSolutionError
    from funicular.files.problem.reading import read
    from funicular.files.problem.writing import write
    from funicular.kinds.arch.model import Arch
    from funicular.kinds.arch.result import ArchResult
    from funicular.kinds.blocks.model import Blocks, Pier, Ring
    from funicular.kinds.blocks.result import BlocksResult
    from funicular.kinds.cable.model import Cable, Form
    from funicular.kinds.cable.result import CableResult
    from funicular.kinds.dome.model import Dome
    from funicular.kinds.dome.result import DomeResult
    from funicular.kinds.forces.model import Forces
    from funicular.kinds.forces.result import ForcesResult
    from funicular.kinds.structure.find_model import Find
    from funicular.kinds.structure.model import Bar, Member, Structure, Support
    from funicular.kinds.structure.result import StructureResult
    from funicular.report.verification import Verification
else:
    # Each name is imported when it is first used, so that the command loads only what it needs.
    _HOMES = {
        "api.draw": "Drawing draw handout",
        "api.solve": "solve",
        "api.verify": "verify",
        "core.model.loads": "DistributedLoad FillLoad MomentLoad PointLoad PointLoads SettlementLoad TemperatureLoad",
        "core.model.parts": "Axle Backfill Girder Masonry Moving Section SectionPart Stability Tie Units",
        "core.model.shapes": "Best Bezier Catenary Circle Ellipse Funicular Parabola Pointed Polyline Spline",
        "core.model.style": "Style",
        "errors": "FunicularError InputError NoSolutionError",
        "files.problem.reading": "read",
        "files.problem.writing": "write",
        "kinds.arch.model": "Arch",
        "kinds.arch.result": "ArchResult",
        "kinds.blocks.model": "Blocks Pier Ring",
        "kinds.blocks.result": "BlocksResult",
        "kinds.cable.model": "Cable Form",
        "kinds.cable.result": "CableResult",
        "kinds.dome.model": "Dome",
        "kinds.dome.result": "DomeResult",
        "kinds.forces.model": "Forces",
        "kinds.forces.result": "ForcesResult",
        "kinds.structure.find_model": "Find",
        "kinds.structure.model": "Bar Member Structure Support",
        "kinds.structure.result": "StructureResult",
        "report.verification": "Verification",
    }

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names.split():
                return globals().setdefault(name, getattr(import_module(f"funicular.{home}"), name))
        raise AttributeError(f"module 'funicular' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]


__all__ = [
    "Arch",
    "ArchResult",
    "Axle",
    "Backfill",
    "Bar",
    "Best",
    "Bezier",
    "Blocks",
    "BlocksResult",
    "Cable",
    "CableResult",
    "Catenary",
    "Circle",
    "DistributedLoad",
    "Dome",
    "DomeResult",
    "Drawing",
    "Ellipse",
    "FillLoad",
    "Find",
    "Forces",
    "ForcesResult",
    "Form",
    "Funicular",
    "FunicularError",
    "Girder",
    "InputError",
    "Masonry",
    "Member",
    "MomentLoad",
    "Moving",
    "NoSolutionError",
    "Parabola",
    "Pier",
    "PointLoad",
    "PointLoads",
    "Pointed",
    "Polyline",
    "Ring",
    "Section",
    "SectionPart",
    "SettlementLoad",
    "Spline",
    "Stability",
    "Structure",
    "StructureResult",
    "Style",
    "Support",
    "TemperatureLoad",
    "Tie",
    "Units",
    "Verification",
    "draw",
    "handout",
    "read",
    "solve",
    "verify",
    "write",
]
