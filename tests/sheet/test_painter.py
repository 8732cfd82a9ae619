"""The painter of marks, and what the frames add to a step's own marks."""

from contextlib import suppress

import pytest

import funicular as fn
from funicular.graphic.marks import LineMark, PointMark, Role, lines_of
from funicular.graphic.steps import Step
from funicular.report.wording import Wording
from funicular.sheet.canvas import Canvas
from funicular.sheet.figures.painter import MarkPainter
from funicular.sheet.step_frames import _on_board


def painted(mark):
    form, force = Canvas("form", 100), Canvas("force", 100)
    MarkPainter(form, force, Wording(fn.Units()), letters={0: "a"}).paint([mark], {mark})
    return form.finish().items + force.finish().items


@pytest.mark.parametrize("role", [role for role in Role if role is not Role.NAME])
def test_a_role_is_painted_either_as_a_line_or_as_a_point(role):
    drawn = []
    for mark in (LineMark("force", role, 0j, 1 + 1j, "X", 0), PointMark("force", role, 1 + 1j, "X", 0)):
        # A resultant with a number is a load that the frame shows already.
        with suppress(ValueError):
            drawn.append(painted(mark._replace(number=None) if role is Role.RESULTANT else mark))
    if role.name.startswith("KNOWN_"):
        assert drawn == [[], []]
    else:
        assert [bool(items) for items in drawn] == [True]


def test_the_pole_distance_is_shown_when_the_step_asks_whatever_its_caption_says():
    marks = [PointMark("force", Role.LOAD_POINT, 0j, number=0), PointMark("force", Role.POLE, 5 - 2j, "O")]
    asking = Step("polygon", "Place the pole.", marks, pole_distance="H")
    assert lines_of(_on_board([asking], 0), Role.MEASURE) == [LineMark("force", Role.MEASURE, 5 - 2j, -2j, "H")]
    assert _on_board([Step("polygon", "At the thrust H, or H′.", marks)], 0) == marks
