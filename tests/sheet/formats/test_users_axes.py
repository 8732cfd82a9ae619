import doctest
from importlib import import_module

import numpy as np
import pytest
from matplotlib.figure import Figure

import funicular as fn

# It hangs from (100, 50) to (120, 50), with its one corner at (105, 46).
CABLE = fn.Cable(points=[[100, 50], [120, 50]], through=[105, 46], loads=[fn.PointLoad(at=105, down=8)], title="Rope")


def form_of(problem, **choices):
    return fn.draw(fn.solve(problem), panels=["form"], **choices)


@pytest.mark.parametrize("choices", [{}, {"paper": "A4", "theme": "dark"}])
def test_the_form_stands_alone_at_its_true_place(choices):
    ax = Figure().add_subplot()
    form_of(CABLE, **choices).plot(ax=ax)
    corners = np.concatenate([patch.get_path().vertices for patch in ax.patches])
    for point in ([100, 50], [105, 46], [120, 50]):
        assert np.hypot(*(corners - point).T).min() < 1e-9
    said = [text.get_text() for text in ax.texts]
    assert "8 kN" in said
    assert not any("Rope" in text or "diagram" in text for text in said)
    assert "Rectangle" not in {type(patch).__name__ for patch in ax.patches}
    (left, right), (bottom, top) = ax.get_xlim(), ax.get_ylim()
    assert 90 < left < 100 and 120 < right < 130 and 36 < bottom < 46 and 50 < top < 60
    assert ax.get_aspect() == 1


@pytest.mark.parametrize("twinned", [False, True])
def test_labels_ticks_and_limits_stay(twinned):
    ax = Figure().add_subplot(title="Mine", xlabel="x", ylabel="y", xticks=[102, 110], xlim=(101, 112), ylim=(60, 40))
    if twinned:
        ax.twinx()
    form_of(CABLE).plot(axes=ax)
    ax.figure.draw_without_rendering()
    assert (ax.axison, ax.get_title(), ax.get_xlabel(), ax.get_ylabel()) == (True, "Mine", "x", "y")
    assert (ax.get_xlim(), ax.get_ylim(), list(ax.get_xticks())) == ((101, 112), (60, 40), [102, 110])


def test_only_the_limits_not_set_autoscale():
    ax = Figure().add_subplot(xlim=(0, 200))
    form_of(CABLE).plot(ax)
    assert ax.get_xlim() == (0, 200)
    assert 36 < ax.get_ylim()[0] < 46


def test_no_limits_hide_a_failure():
    thin = fn.Arch(fn.Circle(span=10, rise=5), masonry=fn.Masonry(thickness=0.2, weight=20, blocks=12))
    ax = Figure().add_subplot(xlim=(0, 3), ylim=(0, 2))
    form_of(thin).plot(ax=ax)
    ax.figure.draw_without_rendering()
    [verdict] = [text for text in ax.texts if "cannot stand" in text.get_text()]
    assert all(ax.get_window_extent().contains(*corner) for corner in verdict.get_window_extent().corners())


def test_exactly_one_axes_is_needed():
    ax = Figure().add_subplot()
    for given in ({}, {"ax": ax, "axes": ax}):
        with pytest.raises(fn.InputError, match="give one matplotlib Axes"):
            form_of(CABLE).plot(**given)


def test_the_examples_in_the_docstrings_run():
    failed, attempted = doctest.testmod(import_module("funicular.api.draw"))
    assert attempted and not failed
