"""The calculation sheet: input, drawing, results, steps and verification in one HTML file that needs no other."""

import math
from collections.abc import Mapping, Sequence
from html import escape
from typing import Any, NamedTuple

from funicular.core.model.problem import BaseProblem
from funicular.core.model.record import given
from funicular.core.model.style import PAPERS
from funicular.report.report import TextTable, facts_table
from funicular.report.verification import Verification
from funicular.report.verification_words import verification_notes, verification_table
from funicular.sheet.composing import Sheet
from funicular.sheet.formats.svg import to_svg
from funicular.sheet.scene import Scene

# Of a long list of loads or values, the first so many are shown.
_MOST_SHOWN = 60


def _written(value: Any) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{key} = {_nested(inner)}" for key, inner in value.items())
    if isinstance(value, list):
        more = f", … ({len(value):,} in all)" if len(value) > _MOST_SHOWN else ""
        return ", ".join(map(_nested, value[:_MOST_SHOWN])) + more
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def _nested(value: Any) -> str:
    text = _written(value)
    if isinstance(value, Mapping):
        return f"{{ {text} }}"
    return f"[{text}]" if isinstance(value, list) else text


def input_tables(problem: BaseProblem) -> list[TextTable]:
    data = given(problem)
    loads = data.get("loads", [])
    rows = [["units", f"{problem.units.length}, {problem.units.force}"]]
    rows += [
        [key, _written(value)]
        for key, value in data.items()
        if key not in ("title", "units", "loads", "drawing", "expect")
    ]
    listed = [[str(number), load.pop("type"), _written(load)] for number, load in enumerate(loads[:_MOST_SHOWN])]
    title = f"Loads (the first {_MOST_SHOWN} of {len(loads):,})" if len(loads) > _MOST_SHOWN else "Loads"
    return [TextTable(problem.kind.capitalize(), [], rows, 2), *([TextTable(title, [], listed, 3)] if listed else [])]


_STYLE = """
body { font: 15px/1.5 Helvetica, Arial, "Liberation Sans", sans-serif; color: #20242b; background: #fff;
       max-width: 62rem; margin: 2.5rem auto; padding: 0 1.5rem; overflow-wrap: anywhere }
h1 { font-size: 1.7rem; margin: 0 }
h1 + p { margin-top: .2rem; color: #5d636d }
h2 { font-size: 1.2rem; margin-top: 2.4rem; border-bottom: 1px solid #c5c9cf; break-after: avoid }
table { border-collapse: collapse; margin: 1.1rem 0; font-size: .9rem; font-variant-numeric: tabular-nums }
caption { text-align: left; font-weight: bold; padding-bottom: .25rem; break-after: avoid }
th { font-weight: normal; color: #5d636d }
th, td { padding: .15rem 1.4rem .15rem 0; border-bottom: 1px solid #e4e6e9; text-align: right; vertical-align: top }
.words { text-align: left }
.failure { background: #fdeeee; border: 1px solid #cc2936; color: #b3222e; font-weight: bold; padding: .4rem .7rem }
.warning { border-left: 3px solid #c9750f; padding-left: .7rem }
figure { margin: 1rem 0 }
figure, tr { break-inside: avoid }
svg { display: block; width: 100%; height: auto }
@page { margin: 16mm }
@media print { body { margin: 0; padding: 0; font-size: 10pt } svg { max-height: 225mm }
               .step svg { max-height: 118mm } }
"""


# On paper, a drawing that states its scales has pages to itself, with no margin but its own, and is never resized.
_TO_SCALE = """
@page {name} {{ size: {page_width:g}mm {page_height:g}mm; margin: 0 }}
@media print {{
  body {{ max-width: none }}
  section.{name} {{ page: {name} }}
  section.{name} > :not(figure) {{ display: none }}
  section.{name} figure {{ margin: 0; max-height: {page_height:g}mm; overflow: clip }}
  section.{name} figure svg {{ width: {width:.2f}mm; height: {height:.2f}mm; max-height: none; margin: auto }}
}}
"""
# Millimetres by which a sheet laid out for a paper may exceed it through rounding.
_ROUNDING = 0.01


class _Page(NamedTuple):
    paper: str
    width: float
    height: float


def _page_for(width: float, height: float, chosen: str | None) -> _Page:
    """The chosen paper if it holds a drawing, or else the smallest of the A series that does, or one cut to size."""
    papers = sorted((name for name in PAPERS if name.startswith("A")), key=PAPERS.__getitem__)
    if chosen:
        papers.insert(0, chosen)
    for paper in papers:
        long, short = PAPERS[paper]
        for way, across, down in (("portrait", short, long), ("landscape", long, short)):
            if width <= across + _ROUNDING and height <= down + _ROUNDING:
                return _Page(f"{paper} {way}", across, down)
    across, down = math.ceil(width), math.ceil(height)
    return _Page(f"paper of {across} × {down} mm", across, down)


def _printed_size(name: str, scene: Scene, paper: str | None) -> tuple[str, str]:
    """The style for a section whose figures all have the size of `scene`, and a note that names its paper."""
    if not scene.millimetres:
        return "", ""
    width, height = scene.width * scene.millimetres, scene.height * scene.millimetres
    page = _page_for(width, height, paper)
    style = _TO_SCALE.format(name=name, width=width, height=height, page_width=page.width, page_height=page.height)
    return style, f"<p>The stated scales hold on {page.paper}, printed at 100 %, and not on the screen.</p>"


def _steps(steps: Sequence[tuple[str, Scene]], paper: str | None) -> tuple[str, str]:
    """Their style, and their section."""
    if not steps:
        return "", ""
    style, note = _printed_size("steps", steps[0][1], paper)
    figures = [f'<figure class="step" aria-label="{escape(said)}">{to_svg(frame)}</figure>' for said, frame in steps]
    return style, "\n".join(
        ['<section class="steps"><h2>Construction, step by step</h2>', note, *figures, "</section>"]
    )


def _table(table: TextTable) -> str:
    def row(cells: Sequence[str], tag: str) -> str:
        words = [f'<{tag} class="words">{escape(cell)}</{tag}>' for cell in cells[: table.labels]]
        numbers = [f"<{tag}>{escape(cell)}</{tag}>" for cell in cells[table.labels :]]
        return f"<tr>{''.join(words + numbers)}</tr>"

    head = f"<thead>{row(table.head, 'th')}</thead>" if any(table.head) else ""
    body = "\n".join(row(cells, "td") for cells in table.rows)
    return f"<table><caption>{escape(table.title)}</caption>{head}<tbody>\n{body}\n</tbody></table>"


def to_html(sheet: Sheet, scene: Scene, steps: Sequence[tuple[str, Scene]], verification: Verification) -> str:
    report, solution = sheet.report, sheet.solution
    summary = facts_table("Key results", report.facts())
    drawing_style, drawing_note = _printed_size("drawing", scene, sheet.style.paper)
    steps_style, steps_section = _steps(steps, sheet.style.paper)
    parts = [
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">',
        '<meta name="viewport" content="width=device-width, initial-scale=1">',
        f"<title>{escape(sheet.title)}</title><style>{_STYLE}{drawing_style}{steps_style}</style></head><body>",
        f"<h1>{escape(sheet.title)}</h1><p>{escape(report.headline())}</p>",
        *(f'<p class="failure">{escape(said)}</p>' for said in solution.verdict.failures),
        *(
            f'<p class="warning">{escape(warning)}</p>'
            for warning in (*solution.verdict.doubts, *solution.all_warnings)
        ),
        "<h2>Input</h2>",
        *map(_table, input_tables(solution.problem)),
        f'<section class="drawing"><h2>Drawing</h2>{drawing_note}<figure>{to_svg(scene)}</figure></section>',
        "<h2>Results</h2><p>N is positive in tension, M in sagging, and e towards the extrados.</p>",
        *map(_table, [summary, *report.tables()]),
        *(f"<p>{escape(remark)}</p>" for remark in (*report.remarks(), *solution.verdict.not_made)),
        steps_section,
        "<h2>Verification</h2>",
        *(f"<p>{escape(note)}</p>" for note in verification_notes(verification)),
        _table(verification_table(verification)._replace(title="")),
        "</body></html>\n",
    ]
    return "\n".join(parts)
