"""Graphic statics and form-finding. Only the names in `__all__` are public; the sub-packages are internal."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from funicular.api.blocks_result import BlocksResult
    from funicular.api.dome_result import DomeResult
    from funicular.api.draw import Drawing, draw, handout
    from funicular.api.solve import solve
    from funicular.api.span_results import ArchResult, CableResult, ForcesResult
    from funicular.api.structure_result import StructureResult
    from funicular.api.verify import verify
    from funicular.errors import FunicularError, InputError, NoSolutionError
    from funicular.files.problem.reading import read
    from funicular.files.problem.writing import write
    from funicular.model.blocks import Blocks, Pier, Ring
    from funicular.model.dome import Dome
    from funicular.model.find import Find
    from funicular.model.loads import (
        DistributedLoad,
        FillLoad,
        MomentLoad,
        PointLoad,
        PointLoads,
        SettlementLoad,
        TemperatureLoad,
    )
    from funicular.model.parts import (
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
    from funicular.model.problems import Arch, Cable, Forces, Form
    from funicular.model.shapes import (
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
    from funicular.model.structure import Bar, Member, Structure, Support
    from funicular.model.style import Style
    from funicular.report.checking.verification import Verification
else:
    # Each name is imported when it is first used, so that the command loads only what it needs.
    _HOMES = {
        "api.draw": "Drawing draw handout",
        "errors": "FunicularError InputError NoSolutionError",
        "files.problem.reading": "read",
        "files.problem.writing": "write",
        "model.loads": "DistributedLoad FillLoad MomentLoad PointLoad PointLoads SettlementLoad TemperatureLoad",
        "model.parts": "Axle Backfill Girder Masonry Moving Section SectionPart Stability Tie Units",
        "model.problems": "Arch Cable Forces Form",
        "model.shapes": "Best Bezier Catenary Circle Ellipse Funicular Parabola Pointed Polyline Spline",
        "model.style": "Style",
        "api.blocks_result": "BlocksResult",
        "model.blocks": "Blocks Pier Ring",
        "model.dome": "Dome",
        "api.dome_result": "DomeResult",
        "model.find": "Find",
        "api.structure_result": "StructureResult",
        "model.structure": "Bar Member Structure Support",
        "report.checking.verification": "Verification",
        "api.verify": "verify",
        "api.span_results": "ArchResult CableResult ForcesResult",
        "api.solve": "solve",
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
