"""The sheet: the form and force diagrams large at the top, and all that supports them packed round them."""

from collections.abc import Callable, Sequence
from functools import cached_property, partial

from funicular.core.model.parts import METRES
from funicular.core.model.style import PAPERS, Style
from funicular.core.solution.solution import Solution
from funicular.errors import InputError
from funicular.report.report import Report
from funicular.sheet.canvas import Canvas, box_around
from funicular.sheet.figures.diagram_drawing import draw_diagram
from funicular.sheet.figures.diagrams import Diagram
from funicular.sheet.figures.figure import Figure, Study
from funicular.sheet.figures.vehicle_symbol import draw_vehicle
from funicular.sheet.layout import GAP, GUTTER, Column, extent, on_page, titled
from funicular.sheet.packing import Block, Parts, placed_box
from funicular.sheet.paper_fitting import on_paper
from funicular.sheet.scales import ScaleRule, fitting
from funicular.sheet.scene import Box, DrawnLine, Panel, Scene
from funicular.sheet.text_blocks import (
    ResultsBlock,
    banner,
    legend_block,
    legend_entries,
    paragraphs,
    table_block,
    verdict_band,
)
from funicular.sheet.theme import Palette

# The printed size of a page unit, at which text is 2.3 mm high on A4.
_MILLIMETRES = 0.19
# In page units: a scale that would make a diagram larger than about this is refused.
_LARGEST = 6000
# The results block has room for so many facts.
_MOST_FACTS = 24
# The results block has room for so many notes.
_MOST_NOTES = 12
# In page units: the width of a column of supporting panels.
_COLUMN = 400.0
# In page units: the least width of a block of text.
_NARROWEST_TEXT = 340.0
# The height of a row of small pictures.
_ROW = 100.0
# The room beside a supporting picture for its supports and labels.
_BESIDE_PICTURE = 56.0
# The form and force diagrams grow by this share for each supporting picture, so as to stay the subject.
_GROWTH_EACH = 0.15
# The form and force diagrams are at least so many times their frames.
_LEAST_GROWTH = 1.15
# The form and force diagrams are at most so many times their frames, to keep the lettering legible on a screen.
_MOST_GROWTH = 1.8
# In page units: the form and force diagrams together are kept to about this width, which a screen can show.
_BOTH_DIAGRAMS = 1380.0
# Loads, reactions and dimensions make a form diagram about this much taller than a force diagram of the same body.
_ROUND_FORM = 140.0
# Views of a structure whose height is below this share of its width take two columns.
_FLAT = 0.09


def _is_flat(figure: Figure) -> bool:
    """Whether both diagrams are so flat that they read better one above the other, across the whole page."""
    form, force = box_around(figure.body), box_around(figure.force_points())
    return form.height < 0.2 * form.width and force.height < 0.6 * force.width and not figure.projects


def _row(*panels: Panel) -> Block:
    Column().add(panels)
    return Block(panels)


def _text(across: Callable[[int], Panel]) -> Block:
    return Block([across(1)], across)


def _width_of_columns(fixed: Sequence[Panel], *, has_large: bool) -> float:
    """That of the sheet; but up to the force diagram, if that leaves room for a row of pictures beside its foot.

    A large picture would take that room.
    """
    *others, last = [Box(0, 0, _COLUMN, 0), *map(placed_box, fixed)]
    if not has_large and last.left > _COLUMN and last.bottom < min(box.bottom for box in others) - _ROW:
        return last.left - GAP
    return max(box.right for box in (*others, last))


def _project(points: Sequence[complex], form: Panel, force: Panel) -> None:
    """Level lines from some points of the form diagram across to the load line."""
    apart = (force.offset - form.offset).real
    form.items += [DrawnLine("witness", point, complex(apart - 22, point.imag)) for point in points]


class Sheet:
    def __init__(self, report: Report[Solution], figure: Figure, style: Style) -> None:
        self.report, self.solution, self.figure, self.style = report, report.solution, figure, style
        self.wanted = list(dict.fromkeys(style.panels or figure.default_panels))
        self.is_flat = self.stacked = _is_flat(figure)
        self.title = self.solution.problem.title or report.headline().split(",")[0]
        millimetres = None
        if style.paper or style.scale or style.force_scale:
            # Lettering grows with the paper, though more slowly.
            millimetres = round(_MILLIMETRES * (PAPERS[style.paper or "A3"][0] / 297) ** 0.75, 3)
        self.rule = ScaleRule(millimetres, METRES[self.solution.problem.units.length])

    @cached_property
    def _diagrams(self) -> dict[str, Sequence[Diagram]]:
        return {name: self.figure.diagram(name) for name in self.wanted}

    def _graphs_of(self, name: str) -> list[Diagram]:
        return [diagram for diagram in self._diagrams[name] if not diagram.on_members]

    @cached_property
    def _studies(self) -> list[Study]:
        return [study for name in self.wanted for study in self.figure.studies(name)]

    @cached_property
    def _has_large(self) -> bool:
        return any(map(self.figure.large_views, self.wanted)) or any(study.large for study in self._studies)

    @cached_property
    def growth(self) -> float:
        """How much larger than their frames the form and force diagrams are."""
        figure = self.figure
        if figure.projects:
            # A beam's form diagram holds its shear and moment too, and is most of the sheet already.
            return 1.0
        pictures = sum(len(self._diagrams[name]) + len(figure.views(name)) for name in self.wanted)
        pictures += 2 * len(self._studies)
        if self._has_large:
            # A mechanism at the form diagram's scale grows with it.
            return _LEAST_GROWTH + _GROWTH_EACH * pictures / 8
        growth = min(_LEAST_GROWTH + _GROWTH_EACH * pictures, _MOST_GROWTH)
        # A frame that is wide already reaches the same limit sooner.
        return min(growth, _MOST_GROWTH * Figure.form_frame[0] / figure.form_frame[0])

    def scales(self, zoom: float = 1.0) -> tuple[float, float]:
        """Page units to a unit of length, and to a unit of force."""
        figure, style, growth = self.figure, self.style, self.growth
        if self.stacked:
            form = fitting(figure.body, 780, 400) * growth
            force = fitting(figure.force_points(), 640, 230) * growth
        else:
            form = fitting(figure.body, *figure.form_frame) * growth
            width, height = (side * growth for side in figure.force_frame)
            if not figure.projects:
                height = max(height, box_around(figure.body).height * form + _ROUND_FORM)
            width = min(width, max(_BOTH_DIAGRAMS - box_around(figure.body).width * form, figure.force_frame[0]))
            force = fitting(figure.force_points(), width, height)
        form, force = form * zoom, force * zoom
        scales = self.rule.for_lengths(form, style.scale), self.rule.for_amounts(force, style.force_scale)
        for key, scale, fit in zip(("scale", "force_scale"), scales, (form, force), strict=True):
            if not 0.02 < scale / fit * zoom < _LARGEST / (560 * growth):
                size = "large" if scale > fit else "small"
                raise InputError(
                    f"at this scale the diagram is far too {size} to draw; leave the key out", f"drawing.{key}"
                )
        return scales

    def available_panels(self) -> dict[str, bool]:
        """The panels that apply to this problem, and whether each is shown."""
        figure = self.figure

        def applies(name: str) -> bool:
            if name == "table":
                return figure.table() is not None
            own = name in ("form", "force", "results", "legend")
            return own or bool(figure.studies(name) or figure.views(name) or figure.diagram(name))

        return {name: name in self.wanted for name in figure.default_panels if applies(name)}

    def _heading(self, name: str) -> str:
        return f"{name}, {self.figure.subject}" if self.figure.subject else name

    def _pictures(self, name: str, scale: float, *, large: bool) -> list[tuple[Canvas, str]]:
        """The large or the small pictures of the structure that a name stands for, with their headings."""
        figure = self.figure
        views, count = list(figure.views(name)), figure.large_views(name)
        views += [partial(self._on_members, diagram) for diagram in self._diagrams[name] if diagram.on_members]
        panel = f"diagram {name}" if self._diagrams[name] else name
        canvases = [(Canvas(panel, scale, figure.origin), view) for view in (views[:count] if large else views[count:])]
        return [(canvas, heading) for canvas, view in canvases if (heading := view(canvas))]

    def _on_members(self, diagram: Diagram, canvas: Canvas) -> str:
        self.figure.skeleton(canvas)
        return draw_diagram(canvas, diagram, 28, self.rule, self.figure.words)

    def _graphs(self, name: str, scale: float, height: float) -> list[tuple[Canvas, str]]:
        canvases = [(Canvas(f"diagram {name}", scale), graph) for graph in self._graphs_of(name)]
        return [
            (canvas, draw_diagram(canvas, graph, height, self.rule, self.figure.words)) for canvas, graph in canvases
        ]

    def _under_form(self) -> list[str]:
        """The panels that keep the form diagram's x: a beam's, a lone diagram, or any on a sheet without text."""
        if self.figure.projects:
            return [name for name in self.wanted if name != "influence"]
        diagrams = [diagram for name in self.wanted for diagram in self._diagrams[name]]
        is_lone = len(diagrams) <= 1 and not any(diagram.on_members for diagram in diagrams)
        if is_lone or not {"results", "legend"} & set(self.wanted):
            return self.wanted
        return []

    def _along_form(self, form: Canvas, zoom: float) -> list[Panel]:
        """The form diagram and all that shares its x."""
        headed = [(form, self._heading("Form diagram"))] if "form" in self.wanted else []
        for name in self._under_form():
            headed += self._graphs(name, form.scale, 56 * min(zoom, 1.3))
            if self.figure.projects:
                headed += self._pictures(name, form.scale, large=False)
        for canvas, _ in headed:
            canvas.place_labels()
        left = min((canvas.box.left for canvas, _ in headed), default=0)
        unit, note = self.figure.words.units["length"], self.rule.length_note(form.scale)
        return [
            titled(canvas, heading, left, unit, note) if canvas is form else titled(canvas, heading, left)
            for canvas, heading in headed
        ]

    def _subject(self, zoom: float, *, draft: bool) -> list[Panel]:
        """The form and force diagrams, in their places."""
        form, force = self._drawn(draft=draft)
        if draft:
            form.place_labels(hastily=True)
            force.place_labels(hastily=True)
        along, beside = self._along_form(form, zoom), self._force_diagram(force)
        left = Column()
        if self.stacked and along:
            left.add_aligned(along, beside)
            return left.panels
        left.add_aligned(along)
        Column(left.right + GUTTER if along else 0).add(beside)
        if self.figure.projects and beside and "form" in self.wanted:
            level = along[0].offset.imag + self.figure.force_datum
            beside[0].offset = complex(beside[0].offset.real, min(level, beside[0].offset.imag))
            _project(self.figure.projected, along[0], beside[0])
        return [*along, *beside]

    def _study(self, study: Study, column: float) -> Block:
        figure, rule, units = self.figure, self.rule, self.figure.words.units
        form_scale, force_room = rule.for_lengths(fitting(figure.body, 0.48 * column, 120)), (0.2 * column, 120.0)
        if study.body is not None:
            form_scale, force_room = rule.for_lengths(fitting(study.body, 0.5 * column, 200)), (0.3 * column, 240.0)
        elif study.large:
            form_scale = self.used_scales[0]
            force_width = box_around(figure.force_points()).width * self.used_scales[1]
            force_room = max(force_width, force_room[0]), max(box_around(figure.body).height * form_scale, 120)
        form = Canvas(study.name, form_scale, figure.origin)
        force = Canvas(f"{study.name}-forces", rule.for_amounts(fitting(study.force_points, *force_room)))
        study.draw(form, force)
        return _row(
            titled(form, study.heading, None, units["length"], rule.length_note(form.scale)),
            titled(force, study.force_heading, None, units["force"], rule.amount_note(force.scale, units["force"])),
        )

    def _supporting(self, column: float, zoom: float) -> list[Block]:
        """The further pictures: any that is as large as the form diagram, and then those that fit a column."""
        figure, rule, under_form = self.figure, self.rule, self._under_form()
        body, across = box_around(figure.body), column - _BESIDE_PICTURE
        is_slender = body.height < _FLAT * body.width and figure.small_views
        picture_scale = rule.for_lengths(fitting(figure.body, across + column if is_slender else across, 0.5 * column))
        pictures = [each for name in self.wanted for each in self._pictures(name, self.used_scales[0], large=True)]
        for name in self.wanted:
            if name not in under_form and (graphs := self._graphs_of(name)):
                length = max(float(each.x.max() - each.x.min()) for each in graphs)
                pictures += self._graphs(name, across / (length or 1), 48 * min(zoom, 1.3))
            if not (figure.projects and name in under_form):
                pictures += self._pictures(name, picture_scale, large=False)
        blocks = [_row(titled(canvas, heading, widest=column)) for canvas, heading in pictures]
        large = [self._study(study, column) for study in self._studies if study.large]
        return large + blocks + [self._study(study, column) for study in self._studies if not study.large]

    def _parts(self, zoom: float, scales: tuple[float, float], width: float = 0, *, draft: bool = False) -> Parts:
        """The columns divide the `width` of the paper, or else that of the form and force diagrams."""
        self.used_scales = scales
        fixed = self._subject(zoom, draft=draft)
        width = width or _width_of_columns(fixed, has_large=self._has_large)
        pitch = (width + GAP) / max(round(width / (_COLUMN * min(max(zoom, 0.75), 1) + GAP)), 1)
        blocks = self._supporting(pitch - GAP, zoom)
        drawn = [*fixed, *(panel for block in blocks for panel in block.panels)]
        room = max(pitch - GAP, _NARROWEST_TEXT)
        if "table" in self.wanted and (table := self.figure.table()):
            blocks.append(_text(lambda columns: table_block(table, room + (columns - 1) * pitch)))
        if "results" in self.wanted:
            blocks.append(_text(ResultsBlock(*self._results, room, max(pitch, room + GAP)).across))
        if "legend" in self.wanted and (entries := legend_entries(drawn, self.figure.legend)):
            blocks.append(_text(lambda columns: legend_block(entries, room + (columns - 1) * pitch)))
        if not fixed and not blocks:
            choices = ", ".join(self.figure.default_panels)
            raise InputError(f"none of these panels applies here; choose from {choices}", "drawing.panels")
        return Parts(fixed, blocks, pitch)

    def panels(
        self, zoom: float = 1.0, scales: tuple[float, float] | None = None, width: float = 0, *, draft: bool = False
    ) -> list[Panel]:
        """Within a `width`, or on the sheet that wastes least. A `draft` is for a moment of a drag."""
        return self._headed(self._parts(zoom, scales or self.scales(zoom), width, draft=draft).placed(width))

    def _drawn(self, *, draft: bool = False) -> tuple[Canvas, Canvas]:
        """The form and force diagrams at the scales in use, with their labels not yet placed."""
        form_scale, force_scale = self.used_scales
        form = Canvas("form", form_scale, self.figure.origin, draft=draft)
        force = Canvas("force", force_scale, draft=draft)
        self.figure.draw(form, force)
        if vehicle := self.figure.vehicle:
            draw_vehicle(form, vehicle, box_around(self.figure.body).top * form_scale, self.figure.words)
        return form, force

    def form_alone(self) -> Panel | None:
        """The form diagram with no heading or scale bar, if it is the only panel asked for."""
        if self.wanted != ["form"]:
            return None
        form, _ = self._drawn()
        return form.finish()

    def _force_diagram(self, force: Canvas) -> list[Panel]:
        if "force" not in self.wanted:
            return []
        unit = self.figure.words.units["force"]
        return [titled(force, self._heading("Force diagram"), None, unit, self.rule.amount_note(force.scale, unit))]

    @cached_property
    def _results(self) -> tuple[list[tuple[str, str]], list[str]]:
        """Facts and notes."""
        facts, notes = self.report.facts(), [*self.solution.all_warnings, *self.figure.notes, *self.report.remarks()]
        verdict = self.solution.verdict
        if any(check.factor for check in verdict):
            # A factor of safety never stands without what it leaves out.
            notes = [*verdict.not_made, *notes]
        left_out = max(len(facts) - _MOST_FACTS, 0) + max(len(notes) - _MOST_NOTES, 0)
        notes = notes[:_MOST_NOTES]
        if left_out:
            notes.append(f"And {left_out} more, in the report.")
        return facts[:_MOST_FACTS], notes

    def _subtitle(self) -> str:
        """What the headline says beyond the title."""
        rest = self.report.headline().removeprefix(self.title + ", ").removesuffix(self.title)
        return rest[:1].upper() + rest[1:]

    def _title(self, width: float) -> Column:
        heading = Column()
        heading.add([paragraphs("title", [("title", self.title), ("subtitle", self._subtitle())], width)])
        heading.add(self.verdict(width))
        return heading

    def _headed(self, panels: list[Panel]) -> list[Panel]:
        heading = self._title(max(*(placed_box(panel).right for panel in panels), 420))
        for panel in panels:
            panel.offset += 1j * heading.level
        return [*heading.panels, *panels]

    def verdict(self, width: float) -> list[Panel]:
        """The band that says that the structure fails, or that a check is in doubt; nothing if neither."""
        said = banner(self.solution.verdict)
        return [verdict_band(said, width)] if said else []

    def scene(self, panels: list[Panel], size: tuple[float, float] | None = None) -> Scene:
        width, height = size or extent(panels)
        on_page(panels, width, height)
        units, style = self.solution.problem.units, self.style
        return Scene(width, height, panels, Palette(style), self.title, units.length, self.rule.millimetres)

    def compose(self) -> Scene:
        if self.style.paper and self.rule.millimetres:
            return on_paper(self, self.style.paper, self.rule.millimetres)
        return self.scene(self.panels())
