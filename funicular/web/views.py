"""What the page is told about a problem: its drawing, its figures, and where things are on the sheet."""

import dataclasses
from typing import Any

from funicular.api.draw import FORMATS, content_of, draw
from funicular.api.solve import solve
from funicular.core.model.fields import POINT, PURE, count, list_of, quantity, table_of, word
from funicular.core.model.style import Style
from funicular.errors import InputError
from funicular.files.csv_output import to_csv
from funicular.files.problem.reading import Reader
from funicular.files.problem.writing import to_document, to_toml
from funicular.kinds.result import opened
from funicular.sheet.composing import Sheet
from funicular.sheet.formats.svg import to_svg
from funicular.sheet.layout import extent
from funicular.sheet.scene import Scene
from funicular.sheet.step_frames import frames
from funicular.web.carrying import carried


def _placement(scene: Scene, sheet: Sheet) -> dict[str, Any]:
    """All that must stay still while something is dragged. A panel is held by where the model's origin falls."""
    origin = sheet.figure.origin * sheet.used_scales[0]
    held = [panel.offset - origin if panel.name == "form" else panel.offset for panel in scene.panels]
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
            panel.offset = by_name[panel.name].pop(0)
            if panel.name == "form":
                panel.offset += sheet.figure.origin * scales[0]
            scene.panels.append(panel)
    form, force = scene.panel("form"), scene.panel("force")
    if sheet.figure.projects and form and force:
        # A beam's shear is projected from the load line, so the two must stay level with each other.
        force.offset = complex(force.offset.real, form.offset.imag + sheet.figure.force_datum)
    return scene


def _step_asked(request: dict[str, Any], steps: int) -> int:
    if not steps:
        raise InputError("this problem has no construction to step through")
    return min(int(count(1000, "steps").check(request["step"], None)), steps)


def view(request: dict[str, Any]) -> dict[str, Any]:
    """During a drag, `held` is the placement to keep, `quick` asks for the main panels and `bare` for no handles.

    `step` picks a frame. `before` is the problem that this one was edited from, whose places are `carried` along.
    """
    problem, edits = Reader(None).problem(request.get("problem")), list[dict[str, Any]]()
    if request.get("before"):
        problem, edits = carried(request["before"], problem)
    solution, kind = opened(solve(problem))
    sheet, dragging = kind.sheet(solution, problem.drawing or Style()), request.get("held") is not None
    if dragging and request.get("quick"):
        main = [name for name in sheet.style.panels or sheet.figure.default_panels if name in ("form", "force")]
        sheet = Sheet(sheet.report, sheet.figure, dataclasses.replace(sheet.style, panels=main or sheet.style.panels))
    scene = _held(sheet, request["held"], quick=bool(request.get("quick"))) if dragging else sheet.compose()
    answer: dict[str, Any] = {
        "carried": edits,
        "failures": solution.verdict.failures,
        "doubts": solution.verdict.doubts,
        "headline": sheet.report.headline(),
        "facts": sheet.report.facts(),
        "notes": [*solution.all_warnings, *sheet.report.remarks(), *solution.verdict.not_made],
    }
    if request.get("step"):
        steps = frames(sheet)
        step = _step_asked(request, len(steps))
        return answer | {"svg": to_svg(steps[step - 1][1]), "step": step, "steps": len(steps), "handles": []}
    if dragging and request.get("bare"):
        return answer | {"svg": to_svg(scene)}
    handles = kind.handles(sheet, scene)
    answer |= {"svg": to_svg(scene), "handles": handles.listed()}
    if dragging:
        return answer
    return answer | {
        "problem": to_document(problem),
        "placement": _placement(scene, sheet),
        "sizes": handles.sizes(),
        "panels": sheet.available_panels(),
        "probes": handles.probes(),
        "forces": handles.ray_forces(),
    }


def download(request: dict[str, Any]) -> bytes:
    problem = Reader(None).problem(request.get("problem"))
    kind = word("toml", "csv", *FORMATS).check(request.get("format"), None)
    if kind == "toml":
        return to_toml(problem).encode()
    if kind == "csv":
        return to_csv(solve(problem)).encode()
    drawing = draw(solve(problem))
    if request.get("step"):
        drawing = drawing.steps[_step_asked(request, len(drawing.steps)) - 1]
    content = content_of(drawing, kind)
    return content.encode() if isinstance(content, str) else content
