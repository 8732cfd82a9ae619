"""What the page is told about a problem: its drawing, its figures, and where things are on the sheet."""

import dataclasses
from typing import Any

import numpy as np

from funicular.api.draw import FORMATS, draw, figure_of
from funicular.api.solve import solve
from funicular.drawing.composing import Sheet
from funicular.drawing.figures.arch_figure import ArchFigure
from funicular.drawing.figures.cable_figure import CableFigure
from funicular.drawing.figures.diagrams import sample_places
from funicular.drawing.formats.svg_output import to_svg
from funicular.drawing.handles.handle import handles, on_screen
from funicular.drawing.sheet.canvas import box_around
from funicular.drawing.sheet.layout import extent
from funicular.drawing.sheet.scales import round_down
from funicular.drawing.sheet.scene import Line, Scene
from funicular.errors import InputError
from funicular.files.csv_output import to_csv
from funicular.files.problem.reading import Reader
from funicular.files.problem.writing import to_document, to_toml
from funicular.model.fields import POINT, PURE, count, list_of, quantity, table_of, word
from funicular.model.style import Style
from funicular.report.summary import failures, headline, key_results, remarks, warnings_of
from funicular.report.wording import KINDS
from funicular.statics.arch.elastic_arch import ArchResult
from funicular.statics.cable.cable_solution import CableResult
from funicular.statics.member.readings import scalars
from funicular.statics.solution.one_span import StructureResult


def _placement(scene: Scene, sheet: Sheet) -> dict[str, Any]:
    """All that must stay still while something is dragged. A panel is held by where the model's origin falls."""
    origin = sheet.figure.origin * sheet.used_scales[0]
    held = [panel.offset - origin * (panel.name == "form") for panel in scene.panels]
    offsets = {
        f"{number} {panel.name}": [at.real, at.imag]
        for number, (panel, at) in enumerate(zip(scene.panels, held, strict=True))
    }
    return {"size": [scene.width, scene.height], "scales": list(sheet.used_scales), "offsets": offsets}


def _held(sheet: Sheet, placement: Any, *, quick: bool) -> Scene:
    if not isinstance(placement, dict):
        raise InputError("this is not a placement", "held")
    sizes = list_of(quantity(PURE, positive=True), 2, "numbers")
    size, scales = (POINT.check(sizes.check(placement.get(key), None), None) for key in ("size", "scales"))
    offsets = table_of(POINT, 100, "panels").check(placement.get("offsets"), None)
    for scale, fit in zip(scales, sheet.scales(), strict=True):
        if not 1 / 300 < scale / fit < 300:
            raise InputError("the drawing has outgrown the scale that is held; let go to fit it again")
    panels = [panel for panel in sheet.panels(scales=scales, draft=quick) if panel.name != "title"]
    scene = sheet.scene(panels, extent(panels))
    scene.width, scene.height = size
    by_name: dict[str, list[complex]] = {}
    for key, offset in offsets.items():
        by_name.setdefault(key.partition(" ")[2], []).append(complex(*offset))
    # A panel that the first drawing did not have waits until the drag ends.
    scene.panels = []
    for panel in panels:
        if by_name.get(panel.name):
            panel.offset = by_name[panel.name].pop(0) + sheet.figure.origin * scales[0] * (panel.name == "form")
            scene.panels.append(panel)
    return scene


def _probes(sheet: Sheet, scene: Scene) -> list[tuple[float, float, list[str]]]:
    """Places along the axis, on the screen, each with its readings."""
    result, form, words = sheet.result, scene.panel("form"), sheet.figure.words
    if (
        form is None
        or not isinstance(result, StructureResult)
        or not isinstance(sheet.figure, ArchFigure | CableFigure)
    ):
        return []
    edges = result._member.edges
    cuts = scalars(
        result._cut(
            *sample_places(edges, np.append(np.linspace(0, edges[-1], 201), result._station_t).tolist(), 40),
            moves=False,
        )
    )
    return [
        (
            *on_screen(scene, form, (complex(cut.x, cut.y) - form.origin) * form.scale),
            [f"x = {words.place(cut.x, result._member.size)} {words.units['length']}"]
            + [f"{key} = {words(getattr(cut, key), KINDS[key])}" for key in "NVMe"],
        )
        for cut in cuts
    ]


def _ray_forces(sheet: Sheet, scene: Scene) -> dict[str, str]:
    force = scene.panel("force")
    rays = [item for item in force.items if isinstance(item, Line) and item.classes] if force else []
    return {
        ray.classes.split()[1]: sheet.figure.words(abs(ray.end - ray.start) / sheet.used_scales[1], "force")
        for ray in rays
    }


def _sizes(sheet: Sheet) -> dict[str, Any]:
    """Fitting first values for a new load, another shape or another condition."""
    result, body, origin = sheet.result, box_around(sheet.figure.body), sheet.figure.origin
    span = body.width or body.height or 1.0
    x = origin.real + float(f"{body.left + 0.37 * span:.3g}")
    sizes: dict[str, Any] = {"span": float(f"{span:.6g}"), "rise": float(f"{body.height or span / 4:.6g}"), "place": x}
    sizes["force"] = round_down(sheet.figure.line.size / 4)
    if isinstance(result, ArchResult) and not result._rib.curve.is_graph:
        sizes["place"] = {"s": float(f"{0.37 * result.length:.3g}")}
    elif isinstance(result, CableResult):
        one = result.family[0] if result.family else result
        low, high = (origin.imag + reach for reach in one._found.reach(0.0))
        values = {"thrust": one.thrust, "sag": one._depth, "rise": one._depth, "lowest": low, "highest": high}
        values |= {"length": one._found.unstretched, "max_force": one._found.greatest_force}
        sizes["conditions"] = {key: float(f"{value:.6g}") for key, value in values.items()}
        sizes["conditions"]["through"] = [x, float(f"{one.at(x).y:.6g}")]
    elif not isinstance(result, ArchResult):
        sizes["place"] = [x, origin.imag]
    return sizes


def view(request: dict[str, Any]) -> dict[str, Any]:
    """During a drag, `held` is the placement to keep and `quick` asks for the main panels. `step` picks a frame."""
    problem = Reader(None).problem(request.get("problem"))
    result = solve(problem)
    style, figure, dragging = problem.drawing or Style(), figure_of(result), request.get("held") is not None
    if dragging and request.get("quick"):
        main = [name for name in style.panels or figure.default_panels if name in ("form", "force")]
        style = dataclasses.replace(style, panels=main or style.panels)
    sheet = Sheet(result, figure, style)
    scene = _held(sheet, request["held"], quick=bool(request.get("quick"))) if dragging else sheet.compose()
    answer: dict[str, Any] = {
        "failures": failures(result),
        "headline": headline(result),
        "facts": key_results(result, sheet.figure.words),
        "notes": [*warnings_of(result), *remarks(result)],
    }
    if request.get("step"):
        from funicular.drawing.step_frames import frames

        steps = frames(sheet)
        step = min(count(1000, "steps").check(request["step"], None), len(steps))
        return answer | {"svg": to_svg(steps[step - 1][1]), "step": step, "steps": len(steps), "handles": []}
    answer |= {"svg": to_svg(scene), "handles": handles(sheet, scene)}
    if dragging:
        return answer
    return answer | {
        "problem": to_document(problem),
        "placement": _placement(scene, sheet),
        "sizes": _sizes(sheet),
        "panels": sheet.available_panels(),
        "probes": _probes(sheet, scene),
        "forces": _ray_forces(sheet, scene),
    }


def download(request: dict[str, Any]) -> bytes:
    problem = Reader(None).problem(request.get("problem"))
    kind = word("toml", "csv", *FORMATS).check(request.get("format"), None)
    if kind == "toml":
        return to_toml(problem).encode()
    content = to_csv(solve(problem)) if kind == "csv" else draw(solve(problem))._content(kind)
    return content.encode() if isinstance(content, str) else content
