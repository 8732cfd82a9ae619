"""Every kind of problem. Nothing else in the package asks which kind it has before it."""

from dataclasses import replace
from functools import partial

from funicular.api.blocks_result import BlocksResult
from funicular.api.dome_result import DomeResult
from funicular.api.kind import Kind
from funicular.api.span_results import ArchResult, CableResult, FamilyResult, ForcesResult, MasonryResult
from funicular.api.structure_result import StructureResult
from funicular.errors import InputError
from funicular.model.base_problem import BaseProblem
from funicular.model.blocks import Blocks
from funicular.model.dome import Dome
from funicular.model.fields import shown
from funicular.model.problems import Arch, Cable, Forces, Form, Hanging
from funicular.model.structure import Structure


def _has_masonry(problem: Arch) -> bool:
    return problem.masonry is not None


def _has_raised_tie(problem: Arch) -> bool:
    return bool(problem.tie and problem.tie.at)


def _is_to_be_found(problem: Structure) -> bool:
    return problem.find is not None


def _has_many_thrusts(problem: Hanging) -> bool:
    return isinstance(problem.thrust, tuple)


_CABLE = Kind(
    name="cable",
    model=Cable,
    solver="statics.cable.cable_solver:solve_hanging",
    construction="report.checking.measuring:measure_cable",
    report="report.kinds.cable_report:CableReport",
    figure="drawing.figures.combined_figure:cable_figure",
    handles="drawing.handles.cable_handles:CableHandles",
    result=CableResult,
)
_FAMILY = Kind(
    name="cables",
    model=Cable,
    applies=_has_many_thrusts,
    solver="statics.cable.cable_solver:solve_family",
    construction="report.checking.measuring:measure_family",
    report="report.kinds.cable_report:FamilyReport",
    figure="drawing.figures.family_figure:FamilyFigure",
    handles="drawing.handles.cable_handles:FamilyHandles",
    result=partial(FamilyResult, single=_CABLE),
)
_ARCH = Kind(
    name="arch",
    model=Arch,
    solver="statics.arch.arch_solver:solve_arch",
    construction="report.checking.measuring:measure_arch",
    report="report.kinds.arch_report:ArchReport",
    figure="drawing.figures.combined_figure:arch_figure",
    handles="drawing.handles.arch_handles:ArchHandles",
    result=ArchResult,
)
_STRUCTURE = Kind(
    name="structure",
    model=Structure,
    solver="statics.structure.structure_solver:solve_structure",
    construction="report.checking.measuring_structure:measure_structure",
    report="report.kinds.structure_report:StructureReport",
    figure="drawing.figures.beam_figure:structure_figure",
    handles="drawing.handles.structure_handles:StructureHandles",
    result=StructureResult,
)
# Of those that serve a problem, the last is taken: a special kind stands after the general one.
KINDS = (
    replace(_CABLE, name="form", model=Form),
    replace(_FAMILY, name="forms", model=Form),
    _CABLE,
    _FAMILY,
    _ARCH,
    replace(
        _ARCH,
        name="raised tie",
        applies=_has_raised_tie,
        construction="report.checking.measuring_structure:measure_raised_tie",
        figure="drawing.figures.structure_figure:raised_tie_figure",
    ),
    Kind(
        name="masonry",
        model=Arch,
        applies=_has_masonry,
        solver="statics.masonry.masonry_arch:solve_masonry",
        construction="report.checking.measuring:measure_arch",
        report="report.kinds.masonry_report:MasonryReport",
        figure="drawing.figures.masonry_figure:masonry_figure",
        handles="drawing.handles.arch_handles:ArchHandles",
        result=MasonryResult,
    ),
    _STRUCTURE,
    replace(
        _STRUCTURE,
        name="found structure",
        applies=_is_to_be_found,
        solver="statics.finding.found_structure:solve_found",
        construction="report.checking.measuring_structure:measure_found",
        report="report.kinds.found_report:FoundReport",
        figure="drawing.figures.found_figure:FoundFigure",
        handles="drawing.handles.found_handles:FoundHandles",
        combined=_STRUCTURE,
    ),
    Kind(
        name="blocks",
        model=Blocks,
        solver="statics.masonry.block_solver:solve_blocks",
        construction="report.checking.measuring_blocks:measure_blocks",
        report="report.kinds.blocks_report:BlocksReport",
        figure="drawing.figures.blocks_figure:BlocksFigure",
        handles="drawing.handles.blocks_handles:BlocksHandles",
        result=BlocksResult,
    ),
    Kind(
        name="dome",
        model=Dome,
        solver="statics.dome.dome_solver:solve_dome",
        construction="report.checking.dome_measuring:measure_dome",
        report="report.kinds.dome_report:DomeReport",
        figure="drawing.figures.dome_figure:DomeFigure",
        handles="drawing.handles.dome_handles:DomeHandles",
        result=DomeResult,
    ),
    Kind(
        name="forces",
        model=Forces,
        solver="statics.resultant:solve_forces",
        construction="report.checking.measuring:measure_forces",
        report="report.kinds.forces_report:ForcesReport",
        figure="drawing.figures.forces_figure:ForcesFigure",
        handles="drawing.handles.forces_handles:ForcesHandles",
        result=ForcesResult,
    ),
)
# The classes of problem, by the name of their table in a file.
MODELS: dict[str, type[BaseProblem]] = {kind.model.kind: kind.model for kind in KINDS}


def kind_of(problem: object) -> Kind:
    for kind in reversed(KINDS):
        if isinstance(problem, kind.model) and kind.applies(problem):
            return kind
    names = ", ".join(sorted(model.__name__ for model in MODELS.values()))
    raise InputError(f"{shown(problem)} is not a problem; give one of {names}, or read() a file")
