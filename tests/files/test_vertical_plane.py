import math

import numpy as np
import pytest
from pytest import approx

from funicular.errors import InputError
from funicular.files.vertical_plane import in_plane, note_hanging

ALONG = np.array([0.0, 5, 10, 15, 20])
HEIGHT = np.array([0.0, 3, 4, 3, 0])
LEVEL = np.zeros(5)
NOISE = np.array([0, 0.01, -0.02, 0.01, 0])


def flat(x, y, z):
    notes = []
    return in_plane(np.column_stack([x, y, z]), "arch.csv", notes), notes


@pytest.mark.parametrize("columns", [(ALONG + 7, HEIGHT, LEVEL + 2), (ALONG + 7, LEVEL + 2, HEIGHT)])
def test_xy_and_xz_keep_their_coordinates_in_silence(columns):
    points, notes = flat(*columns)
    assert (points.T.tolist(), notes) == ([list(ALONG + 7), list(HEIGHT)], [])


@pytest.mark.parametrize(
    ("columns", "plane"),
    [((ALONG + 7, HEIGHT, NOISE), "XY"), ((ALONG + 7, NOISE, HEIGHT), "XZ"), ((NOISE, ALONG + 7, HEIGHT), "YZ")],
)
def test_small_scatter_is_projected_with_a_note(columns, plane):
    points, [note] = flat(*columns)
    assert points.T.tolist() == [list(ALONG + 7), list(HEIGHT)]
    assert f"{plane} plane" in note
    assert "0.015" in note


@pytest.mark.parametrize("degrees", [1, 37, 89, 91, 150, 217, 300])
def test_an_askew_plane_on_a_site_grid_is_measured_from_its_western_end(degrees):
    cos, sin = math.cos(math.radians(degrees)), math.sin(math.radians(degrees))
    points, [note] = flat(512_300 + ALONG * cos - NOISE * sin, 5_412_300 + ALONG * sin + NOISE * cos, 100 + HEIGHT)
    assert sorted(points[:, 0]) == approx(ALONG, abs=1e-8)
    assert (points[0, 0] < points[-1, 0]) == (cos > 0)
    assert points[:, 1] == approx(100 + HEIGHT)
    assert "vertical plane" in note


def test_a_sloping_line_with_a_trace_of_z_is_not_taken_for_a_level_one_in_plan():
    points, _ = flat([0, 16], [0, 12], [0, 0.001])
    assert points.tolist() == [[0, 0], [16, 12]]


@pytest.mark.parametrize(
    "columns", [(ALONG, HEIGHT / 4, HEIGHT), (ALONG, HEIGHT, ALONG), (ALONG, HEIGHT / 40, HEIGHT / 40)]
)
def test_points_in_no_vertical_plane_are_refused(columns):
    with pytest.raises(InputError, match="not in one plane"):
        flat(*columns)


@pytest.mark.parametrize(
    ("height", "hangs"),
    [(HEIGHT, False), (-HEIGHT, True), (ALONG - HEIGHT, True), (HEIGHT - ALONG, False), (NOISE / 10, False)],
)
def test_an_axis_below_its_chord_is_noted(height, hangs):
    notes = []
    note_hanging(np.column_stack([ALONG, height]), "arch.csv", notes)
    assert len(notes) == int(hangs)
