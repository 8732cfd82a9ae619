"""The construction as numbered frames, all at the same scales and in the same places."""

from functools import reduce

import numpy as np

from funicular.drawing.composing import Sheet
from funicular.drawing.figures.figure import Figure, mark_points
from funicular.drawing.sheet.canvas import Canvas
from funicular.drawing.sheet.layout import GAP, GUTTER, MARGIN, extent
from funicular.drawing.sheet.scales import fitting, scale_bar
from funicular.drawing.sheet.scene import Box, Panel, Scene
from funicular.drawing.sheet.text_blocks import paragraphs
from funicular.graphic.steps import Mark, Step

# What stays on the board from earlier topics.
_KEPT = {
    "trial": ("loads", "trial"),
    "polygon": ("loads", "trial", "polygon"),
    "three_force": ("loads", "three_force"),
    "moment": ("loads", "polygon", "moment"),
    "eddy": ("loads", "polygon"),
    "joint": ("joint",),
    "beam": ("beam",),
    "cracked": ("cracked",),
}


def _on_board(steps: list[Step], number: int) -> list[Mark]:
    topic = steps[number].topic
    marks = [mark for step in steps[:number] if step.topic in _KEPT.get(topic, ()) for mark in step.marks]
    if topic in ("three_force", "moment", "eddy"):
        marks = [
            mark for mark in marks if not mark.role.startswith("trial") and mark.role not in ("closing", "reaction")
        ]
    return list(dict.fromkeys(marks + steps[number].marks))


def _diagrams(
    figure: Figure, everything: list[Mark], form_scale: float, force_scale: float
) -> list[tuple[Canvas, Canvas]]:
    """The form and force diagrams of each step, in a window that holds `everything`."""
    pairs = []
    for number, step in enumerate(figure.steps):
        form, force = Canvas("form", form_scale, figure.origin), Canvas("force", force_scale)
        figure.set_window(form, everything, Box(70, 300, 70, 260))
        figure.draw_frame(form, force, _on_board(figure.steps, number), set(step.marks))
        pairs.append((form, force))
        form.place_labels()
        force.place_labels()
    return pairs


def _captions(sheet: Sheet, steps: list[Step], width: float) -> list[Panel]:
    verdict = [("failure", said) for said in sheet.solution.all_failures[:1]]
    return [
        paragraphs(
            "title",
            [("subtitle", f"{sheet.title}: step {number} of {len(steps)}"), *verdict, ("caption", step.caption)],
            width,
        )
        for number, step in enumerate(steps, 1)
    ]


def frames(sheet: Sheet) -> list[tuple[str, Scene]]:
    """Each step's caption and picture."""
    figure, rule, units = sheet.figure.frame_steps(), sheet.rule, sheet.figure.words.units
    everything = [mark for step in figure.steps for mark in step.marks]
    form_scale = rule.for_lengths(fitting(figure.body, 520, figure.form_frame[1] * 0.75), sheet.style.scale)
    force_scale = rule.for_amounts(
        fitting(np.array([0j, *mark_points(everything, "force")]), 420, 400), sheet.style.force_scale
    )
    pairs = _diagrams(figure, everything, form_scale, force_scale)
    boxes = [reduce(Box.union, (pair[side].box for pair in pairs)) for side in (0, 1)]
    width = max(boxes[0].width, 260) + GUTTER + max(boxes[1].width, 260)
    captions = _captions(sheet, figure.steps, width)
    top = -max(caption.box.height for caption in captions) - GAP - 28
    notes = rule.length_note(form_scale), rule.amount_note(force_scale, units["force"])
    pages = []
    for caption, pair in zip(captions, pairs, strict=True):
        caption.offset = -1j * caption.box.top
        panels, left = [caption], 0.0
        for canvas, box, heading, unit, note in zip(
            pair, boxes, ("Form", "Force"), ("length", "force"), notes, strict=True
        ):
            canvas.text("heading", complex(box.left, box.top + 13), f"{heading} diagram, {note}".rstrip(", "))
            scale_bar(canvas, complex(box.left + 4, box.bottom - 16), units[unit])
            panels.append(canvas.finish())
            panels[-1].offset = complex(left - box.left, top - box.top)
            left += max(box.width, 260) + GUTTER
        pages.append(panels)
    page_width, page_height = (max(sides) for sides in zip(*map(extent, pages), strict=True))
    for panels in pages:
        # Every frame claims the whole width, so that none is centred differently from the next.
        panels[0].box = panels[0].box._replace(right=page_width - 2 * MARGIN)
    return [
        (step.caption, sheet.scene(panels, (page_width, page_height)))
        for step, panels in zip(figure.steps, pages, strict=True)
    ]
