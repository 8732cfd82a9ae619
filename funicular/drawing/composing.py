"""The sheet: form and force diagrams, the diagrams under them, results and legend, laid out to suit the problem."""

from collections.abc import Sequence

from funicular.drawing.figures.diagrams import draw_diagram
from funicular.drawing.figures.figure import Figure, Study
from funicular.drawing.figures.member_diagrams import draw_on_members
from funicular.drawing.sheet.canvas import Canvas, box_around
from funicular.drawing.sheet.layout import GAP, GUTTER, Column, extent, on_page, titled
from funicular.drawing.sheet.scales import Rule, fitting
from funicular.drawing.sheet.scene import Line, Panel, Scene
from funicular.drawing.sheet.text_blocks import failure_band, legend_block, paragraphs, results_block, table_block
from funicular.drawing.sheet.theme import Palette
from funicular.errors import InputError
from funicular.model.parts import METRES
from funicular.model.style import PAPERS, Style
from funicular.report.report import Report
from funicular.statics.solution.solution import Solution

# The printed size of a page unit, at which text is 2.3 mm high on A4.
_MILLIMETRES = 0.19
_LARGEST = 6000
_MOST_FACTS, _MOST_NOTES, _MOST_FAILURES = 24, 12, 4
# Views of a structure whose height is below this share of its width stand one under another.
_FLAT = 0.22
_MOVABLE = ("diagram influence", "deflection")
# The sizes tried on paper for all but the form diagram.
_ZOOMS = (0.6, 0.8, 1.0, 1.3, 1.7, 2.2)


def _stacked(figure: Figure) -> bool:
    """Whether both diagrams are so flat that they read better one above the other, across the whole page."""
    form, force = box_around(figure.body), box_around(figure.force_points())
    return form.height < 0.075 * form.width and force.height < 0.6 * force.width and not figure.projects


class _Columns:
    """The page's two columns, begun with the panels `along` the form diagram and the force diagram `beside` them."""

    def __init__(self, along: list[Panel], beside: list[Panel], *, stacked: bool) -> None:
        self._stacked = stacked
        self.left = Column()
        # The height that is free above the force diagram.
        self.free_above = 0.0
        if along and not stacked:
            self.left.add_aligned(along)
            self.right = Column()
            self.right.add(beside)
            self.has_two = bool(beside)
            return
        # The diagrams go across the page. If that is wide, two columns start under them.
        if along:
            self.left.add_aligned(along, beside)
        else:
            self.left.add(beside)
        self.right = Column(0, self.left.level)
        self.has_two = self.left.right > 800
        if stacked and self.has_two:
            self.left.right = 0

    @property
    def shorter(self) -> Column:
        """Where the next panel goes."""
        return self.right if self.has_two and self.right.level >= self.left.level else self.left

    @property
    def room(self) -> float:
        """The width for text in the shorter column."""
        return 440 if self._stacked else min(max(self.shorter.right, 400), 560)

    def lower_force_diagram(self, level: float) -> None:
        """Until its origin is at this level of the page."""
        [force] = self.right.panels
        drop = min(level - force.offset.imag, 0)
        force.offset += 1j * drop
        self.right.level += drop
        self.free_above = -drop

    def flow(self, panels: Sequence[Panel], column: Column) -> None:
        """In rows, each about as long as the column is wide."""
        waiting = list(panels)
        while waiting:
            row = [waiting.pop(0)]
            while (
                waiting
                and sum(each.box.width + GAP for each in row) + waiting[0].box.width
                <= max(880 if self._stacked else column.right, 500) + 60
            ):
                row.append(waiting.pop(0))
            column.add(row)

    def side_by_side(self) -> list[Panel]:
        """Move the right column clear of the left, and give the panels of both."""
        for panel in self.right.panels:
            panel.offset += self.left.right + GUTTER
        return self.left.panels + self.right.panels


def _project(points: Sequence[complex], form: Panel, force: Panel) -> None:
    """Level lines from some points of the form diagram across to the load line."""
    apart = (force.offset - form.offset).real
    form.items += [Line("witness", point, complex(apart - 22, point.imag)) for point in points]


def _way_up(needed: tuple[float, float], long: float, short: float) -> tuple[float, float] | None:
    """The width and height of the paper, by preference turned as the drawing is. None if neither way holds it."""
    width, height = needed
    landscape, portrait = (long, short), (short, long)
    ways = (landscape, portrait) if width > height else (portrait, landscape)
    return next((size for size in ways if width <= size[0] and height <= size[1]), None)


class Sheet:
    def __init__(self, report: Report[Solution], figure: Figure, style: Style) -> None:
        self.report, self.solution, self.figure, self.style = report, report.solution, figure, style
        self._wanted = list(dict.fromkeys(style.panels or figure.default_panels))
        self._stacked = _stacked(figure)
        # Beside a long column of diagrams there is room for a larger force diagram.
        tall = "M" in self._wanted and figure.has_many_diagrams
        self._force_frame = figure.force_frame or (380, 410 if tall else 330)
        self.title = self.solution.problem.title or report.headline().split(",")[0]
        millimetres = None
        if style.paper or style.scale or style.force_scale:
            # Lettering grows with the paper, though more slowly.
            millimetres = round(_MILLIMETRES * (PAPERS[style.paper or "A3"][0] / 297) ** 0.75, 3)
        self.rule = Rule(millimetres, METRES[self.solution.problem.units.length])

    def scales(self, zoom: float = 1.0) -> tuple[float, float]:
        """Page units to a unit of length, and to a unit of force."""
        figure, style = self.figure, self.style
        form = fitting(figure.body, *((880, 400) if self._stacked else figure.form_frame)) * zoom
        force = fitting(figure.force_points(), *((640, 230) if self._stacked else self._force_frame)) * zoom
        scales = self.rule.for_lengths(form, style.scale), self.rule.for_amounts(force, style.force_scale)
        for key, scale, fit in zip(("scale", "force_scale"), scales, (form, force), strict=True):
            if not 0.02 < scale / fit * zoom < _LARGEST / 560:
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
            return own or bool(
                figure.studies(name) or figure.views(name) or figure.tracks(name) or figure.diagram(name)
            )

        return {name: name in self._wanted for name in figure.default_panels if applies(name)}

    def _view(self, name: str, scale: float, zoom: float) -> list[tuple[Canvas, str]]:
        """A panel that shows the structure again, with its heading; none if that is not what the name stands for."""
        figure = self.figure
        if tracks := figure.tracks(name):
            canvas = Canvas(f"diagram {name}", scale, figure.origin)
            figure.skeleton(canvas)
            return [
                (
                    canvas,
                    draw_on_members(
                        canvas,
                        name,
                        tracks,
                        (30 if figure.small_views else 36) * min(zoom, 1.3),
                        self.rule,
                        figure.words,
                    ),
                )
            ]
        canvases = [(Canvas(name, scale, figure.origin), view) for view in figure.views(name)]
        return [(canvas, heading) for canvas, view in canvases if (heading := view(canvas))]

    def _is_small(self, name: str) -> bool:
        return self.figure.small_views or name == "stability"

    def _heading(self, name: str) -> str:
        return f"{name}, {self.figure.subject}" if self.figure.subject else name

    def _along_form(self, form: Canvas, zoom: float) -> list[Panel]:
        """The form diagram and all that shares its x."""
        figure, words, rule = self.figure, self.figure.words, self.rule
        headed = [(form, self._heading("Form diagram"))] if "form" in self._wanted else []
        for name in self._wanted:
            headed += [
                draw_diagram(each, form.scale, 66 * min(zoom, 1.3), rule, words) for each in figure.diagram(name)
            ]
            if not self._is_small(name):
                headed += self._view(name, form.scale, zoom)
        for canvas, _ in headed:
            canvas.place_labels()
        left = min((canvas.box.left for canvas, _ in headed), default=0)
        bar = {"unit": words.units["length"], "note": rule.length_note(form.scale)}
        return [titled(canvas, heading, left, **(bar if canvas is form else {})) for canvas, heading in headed]

    def _study(self, study: Study, zoom: float) -> list[Panel]:
        figure, rule, units = self.figure, self.rule, self.figure.words.units
        zoom = max(zoom, 0.7)
        form = Canvas(
            study.name,
            rule.for_lengths(fitting(figure.body, 330 if study.name == "limit" else 280, 170) * zoom),
            figure.origin,
        )
        force = Canvas(
            f"{study.name}-forces",
            rule.for_amounts(fitting(study.force_points, 190, 250 if study.name != "limit" else 150) * zoom),
        )
        study.draw(form, force)
        return [
            titled(form, study.heading, None, units["length"], rule.length_note(form.scale)),
            titled(force, study.force_heading, None, units["force"], rule.amount_note(force.scale, units["force"])),
        ]

    def panels(
        self, zoom: float = 1.0, scales: tuple[float, float] | None = None, *, draft: bool = False
    ) -> list[Panel]:
        """A `draft` goes without the labels that could be left out."""
        self.used_scales = scales or self.scales(zoom)
        form, force = self._drawn()
        if draft:
            form.drop_optional_labels()
            force.drop_optional_labels()
        along, beside = self._along_form(form, zoom), self._force_diagram(force)
        # A deflected shape or an influence line can do without the form diagram above it.
        movable = [] if self._stacked or len(along) < 5 else [panel for panel in along if panel.name in _MOVABLE]
        columns = _Columns([panel for panel in along if panel not in movable], beside, stacked=self._stacked)
        projected = self.figure.projects and beside and "form" in self._wanted
        if projected:
            columns.lower_force_diagram(along[0].offset.imag + self.figure.force_datum)
        self._add_studies(columns, zoom)
        body, width = box_around(self.figure.body), max(columns.left.right, 640)
        is_flat = body.height < _FLAT * body.width and self.figure.small_views
        across = 0.7 * width if is_flat else min(width - GAP, 760) / 2 - 50
        scale = self.rule.for_lengths(fitting(self.figure.body, across, 210 * max(zoom, 0.7)))
        for name in _MOVABLE:
            columns.shorter.add_aligned([panel for panel in movable if panel.name == name])
        for names in ([name for name in self._wanted if name != "stability"], {"stability"} & set(self._wanted)):
            views = [titled(*view) for name in names if self._is_small(name) for view in self._view(name, scale, zoom)]
            columns.flow(views, columns.shorter if "stability" in names else columns.left)
        if "table" in self._wanted and (table := self.figure.table()):
            columns.shorter.add([table_block(table, max(columns.shorter.right, 400))])
        self._add_words(columns)
        panels = columns.side_by_side()
        if projected:
            _project(self.figure.projected, along[0], beside[0])
        if not panels:
            choices = ", ".join(self.figure.default_panels)
            raise InputError(f"none of these panels applies here; choose from {choices}", "drawing.panels")
        return self._headed(panels, [("title", self.title), ("subtitle", self._subtitle())])

    def _drawn(self) -> tuple[Canvas, Canvas]:
        """The form and force diagrams at the scales in use, with their labels not yet placed."""
        form_scale, force_scale = self.used_scales
        form, force = Canvas("form", form_scale, self.figure.origin), Canvas("force", force_scale)
        self.figure.draw(form, force)
        return form, force

    def form_alone(self) -> Panel | None:
        """The form diagram with no heading or scale bar, if it is the only panel asked for."""
        if self._wanted != ["form"]:
            return None
        form, _ = self._drawn()
        return form.finish()

    def _force_diagram(self, force: Canvas) -> list[Panel]:
        if "force" not in self._wanted:
            return []
        unit = self.figure.words.units["force"]
        return [titled(force, self._heading("Force diagram"), None, unit, self.rule.amount_note(force.scale, unit))]

    def _add_studies(self, columns: _Columns, zoom: float) -> None:
        for name in self._wanted:
            for study in self.figure.studies(name):
                under_force_diagram = study.name == "three-force" and columns.has_two
                column = columns.right if under_force_diagram else columns.shorter
                column.add(self._study(study, zoom))

    def _add_words(self, columns: _Columns) -> None:
        """The results, and a legend of all that has been drawn."""
        drawn = [*columns.left.panels, *columns.right.panels]
        if "results" in self._wanted:
            results = self._results(columns.room)
            if results.box.height + GAP < columns.free_above:
                Column().add([results])
                columns.right.panels.append(results)
            else:
                columns.shorter.add([results])
        if "legend" in self._wanted and (legend := legend_block(drawn, self.figure.legend, columns.room)):
            columns.shorter.add([legend])

    def _results(self, width: float) -> Panel:
        facts, notes = self.report.facts(), [*self.solution.all_warnings, *self.figure.notes, *self.report.remarks()]
        left_out = max(len(facts) - _MOST_FACTS, 0) + max(len(notes) - _MOST_NOTES, 0)
        notes = notes[:_MOST_NOTES]
        if left_out:
            notes.append(f"And {left_out} more, in the report.")
        return results_block(facts[:_MOST_FACTS], notes, width)

    def _subtitle(self) -> str:
        """What the headline says beyond the title."""
        rest = self.report.headline().removeprefix(self.title + ", ").removesuffix(self.title)
        return rest[:1].upper() + rest[1:]

    def _headed(self, panels: list[Panel], texts: Sequence[tuple[str, str]]) -> list[Panel]:
        width = max(*(panel.offset.real + panel.box.right for panel in panels), 420)
        heading = Column()
        heading.add([paragraphs("title", texts, width)])
        heading.add(self.verdict(width))
        for panel in panels:
            panel.offset += 1j * heading.level
        return [*heading.panels, *panels]

    def failures(self) -> list[str]:
        """The sentences that say that the structure fails, cut down to a few."""
        said = list(self.solution.all_failures)
        if len(said) > _MOST_FAILURES:
            said[_MOST_FAILURES - 1 :] = [f"It fails in {len(said) - _MOST_FAILURES + 1} more combinations."]
        return said

    def verdict(self, width: float) -> list[Panel]:
        """The band that says that the structure fails; nothing if it does not."""
        said = self.failures()
        return [failure_band(said, width)] if said else []

    def scene(self, panels: list[Panel], size: tuple[float, float] | None = None) -> Scene:
        width, height = size or extent(panels)
        on_page(panels, width, height)
        units, style = self.solution.problem.units, self.style
        return Scene(width, height, panels, Palette(style), self.title, units.length, self.rule.millimetres)

    def compose(self) -> Scene:
        if self.style.paper and self.rule.millimetres:
            return self._on_paper(self.style.paper, self.rule.millimetres)
        return self.scene(self.panels())

    def _on_paper(self, paper: str, millimetres: float) -> Scene:
        """The largest form diagram that fits, and then the largest of everything else."""
        long, short = (side / millimetres for side in PAPERS[paper])
        fullest = long / 1250
        falling_form_scales = dict.fromkeys(self.scales(fullest * 0.85**step)[0] for step in range(14))
        rising_zooms = [zoom for zoom in _ZOOMS if zoom <= max(fullest, _ZOOMS[0])]
        needed = 0.0, 0.0
        for form_scale in falling_form_scales:
            best = None
            for zoom in rising_zooms:
                scales = form_scale, self.scales(zoom)[1]
                panels = self.panels(zoom, scales)
                needed = extent(panels)
                size = _way_up(needed, long, short)
                if size is None:
                    break
                best = panels, size, scales
            if best:
                panels, size, self.used_scales = best
                return self.scene(panels, size)
        raise InputError(
            f"the sheet needs {' × '.join(f'{side * millimetres:.0f}' for side in needed)} mm, which "
            f"{paper} cannot hold; choose larger paper, smaller scales or fewer panels",
            "drawing.paper",
        )
