"""Graphic statics and form-finding. Only the names in `__all__` are public; the sub-packages are internal."""

import ast
from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

# The public names, one to a line. Type checkers read these imports; Python makes each when its name is first used, so
# that the command loads only what it needs.
if TYPE_CHECKING:
    from funicular.api.draw import Drawing as Drawing
    from funicular.api.draw import draw as draw
    from funicular.api.draw import handout as handout
    from funicular.api.solve import solve as solve
    from funicular.api.verify import verify as verify
    from funicular.core.model.loads import DistributedLoad as DistributedLoad
    from funicular.core.model.loads import FillLoad as FillLoad
    from funicular.core.model.loads import MomentLoad as MomentLoad
    from funicular.core.model.loads import PointLoad as PointLoad
    from funicular.core.model.loads import PointLoads as PointLoads
    from funicular.core.model.loads import SettlementLoad as SettlementLoad
    from funicular.core.model.loads import TemperatureLoad as TemperatureLoad
    from funicular.core.model.parts import Axle as Axle
    from funicular.core.model.parts import Backfill as Backfill
    from funicular.core.model.parts import Girder as Girder
    from funicular.core.model.parts import Masonry as Masonry
    from funicular.core.model.parts import Moving as Moving
    from funicular.core.model.parts import Section as Section
    from funicular.core.model.parts import SectionPart as SectionPart
    from funicular.core.model.parts import Stability as Stability
    from funicular.core.model.parts import Tie as Tie
    from funicular.core.model.parts import Units as Units
    from funicular.core.model.shapes import Best as Best
    from funicular.core.model.shapes import Bezier as Bezier
    from funicular.core.model.shapes import Catenary as Catenary
    from funicular.core.model.shapes import Circle as Circle
    from funicular.core.model.shapes import Ellipse as Ellipse
    from funicular.core.model.shapes import Funicular as Funicular
    from funicular.core.model.shapes import Parabola as Parabola
    from funicular.core.model.shapes import Pointed as Pointed
    from funicular.core.model.shapes import Polyline as Polyline
    from funicular.core.model.shapes import Spline as Spline
    from funicular.core.model.style import Style as Style
    from funicular.errors import FunicularError as FunicularError
    from funicular.errors import InputError as InputError
    from funicular.errors import NoSolutionError as NoSolutionError
    from funicular.files.problem.reading import read as read
    from funicular.files.problem.writing import write as write
    from funicular.kinds.arch.model import Arch as Arch
    from funicular.kinds.arch.result import ArchResult as ArchResult
    from funicular.kinds.blocks.model import Blocks as Blocks
    from funicular.kinds.blocks.model import Pier as Pier
    from funicular.kinds.blocks.model import Ring as Ring
    from funicular.kinds.blocks.result import BlocksResult as BlocksResult
    from funicular.kinds.cable.model import Cable as Cable
    from funicular.kinds.cable.model import Form as Form
    from funicular.kinds.cable.result import CableResult as CableResult
    from funicular.kinds.dome.model import Dome as Dome
    from funicular.kinds.dome.result import DomeResult as DomeResult
    from funicular.kinds.forces.model import Forces as Forces
    from funicular.kinds.forces.result import ForcesResult as ForcesResult
    from funicular.kinds.structure.find_model import Find as Find
    from funicular.kinds.structure.model import Bar as Bar
    from funicular.kinds.structure.model import Member as Member
    from funicular.kinds.structure.model import Structure as Structure
    from funicular.kinds.structure.model import Support as Support
    from funicular.kinds.structure.result import StructureResult as StructureResult
    from funicular.report.verification import Verification as Verification
else:
    _HOMES = {
        name.asname: line.module
        for line in ast.walk(ast.parse(__spec__.loader.get_source(__name__)))
        if isinstance(line, ast.ImportFrom)
        for name in line.names
        if name.asname
    }
    __all__ = sorted(_HOMES)

    def __getattr__(name: str) -> object:
        if name not in _HOMES:
            raise AttributeError(f"module 'funicular' has no attribute {name!r}")
        return globals().setdefault(name, getattr(import_module(_HOMES[name]), name))

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
