"""Handouts, measured on the PDF itself against closed forms; and the frames that they are made of."""

import math
import re
from pathlib import Path

import pytest
from pypdf import PdfReader
from pytest import approx

import funicular as fn
from funicular.core.numerics.plane import cross
from funicular.kinds.result import opened
from funicular.sheet.handout_methods import METHODS, chosen_method
from funicular.sheet.handout_pages import handout_pages
from funicular.sheet.scales import fitting
from funicular.sheet.scene import Disc, DrawnLine, DrawnText
from funicular.sheet.step_frames import DrawingBoard
from tests.problems import ROOT

MILLIMETRES_A_POINT = 25.4 / 72
LOAD = fn.PointLoad(at=5, down=40)
# H = 40 × 5 / 2 / 4 = 25, so A = (25, 30) and B = (−25, 10); their lines meet at K = (5, 6).
ARCH = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=[LOAD])


def pages_of(problem, method=None, blank=False):
    solution, kind = opened(fn.solve(problem))
    return handout_pages(kind.sheet(solution, fn.Style(paper="A4")), method, blank=blank)


def items(page, name):
    return page.panel(name).items


def texts(page, name):
    return [item.text for item in items(page, name) if isinstance(item, DrawnText)]


def lengths_on(page):
    """Of the straight lines, in millimetres of paper."""
    lengths, last = [], None
    for operands, operator in page.get_contents().operations:
        if operator in (b"m", b"l"):
            point = complex(*map(float, operands))
            if operator == b"l":
                lengths.append(abs(point - last) * MILLIMETRES_A_POINT)
            last = point
    return lengths


def test_one_method_is_one_document_at_the_scales_it_states(command):
    fn.write(ARCH, "arch.toml")
    assert command("handout", "arch.toml").stdout == "arch-handout.pdf\n"
    assert command("handout", "arch.toml", "--blank").stdout == "arch-exercise.pdf\n"
    pages, [exercise] = PdfReader("arch-handout.pdf").pages, PdfReader("arch-exercise.pdf").pages
    words = [page.extract_text() for page in (*pages, exercise)]
    [(ratio, force)] = {re.search(r"Lengths 1:([\d.]+), forces 1 cm = ([\d.]+) kN", text).groups() for text in words}
    for page in (*pages, exercise):
        assert sorted(float(side) * MILLIMETRES_A_POINT for side in page.mediabox[2:]) == approx([210, 297])
    assert "trial" not in " ".join(words)
    assert approx(1000 * math.hypot(5, 6) / float(ratio), rel=1e-4) in lengths_on(pages[-1])
    # The reaction at A, whose shaft stops 1.9 mm short inside its arrowhead.
    assert approx(10 * math.hypot(25, 30) / float(force) - 1.9, abs=0.05) in lengths_on(pages[-1])
    assert "B = 26.93 kN" in words[-2]
    assert "26.93" not in words[-1]


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--method", "cremona"], "choose from three-force, three-points, eccentricity"),
        (["-o", "arch.toml"], "must end in .pdf"),
        (["--scale", "20"], "A4 cannot hold"),
        (["--force-scale", "0.001"], "A4 cannot hold"),
    ],
)
def test_what_cannot_be_done_is_refused(command, flags, cause):
    fn.write(ARCH, "arch.toml")
    run = command("handout", "arch.toml", *flags)
    assert (run.exit_code, cause in run.stderr) == (2, True)
    assert [path.name for path in Path().iterdir()] == ["arch.toml"]


@pytest.mark.parametrize(
    "name", ["three-loads", "scissors", "overhang", "resultant", "semicircle", "gable", "st-pauls-cone"]
)
@pytest.mark.sampled(2)
def test_an_exercise_gives_no_answer_away(name):
    [page] = pages_of(fn.read(next(ROOT.glob(f"gallery/*/{name}.toml"))), blank=True)
    roles = {item.role for panel in page.panels for item in panel.items}
    assert not [role for role in roles if re.search("thrust|pushing|pulling|cable|arch|polygon|resultant", role)]
    assert "force" not in {item.role for item in items(page, "force")}


def test_an_exercise_states_what_a_board_cannot_find():
    [page] = pages_of(fn.Cable(span=20, sag=4, loads=[fn.PointLoad(at=10, down=8)]), blank=True)
    # H = P L / 4 f.
    assert "the pole O lies 10 kN to the right of point a" in " ".join(texts(page, "title"))
    assert "a: start the loads here" in texts(page, "force")


def test_the_dot_of_a_truss_exercise_has_the_names_that_the_steps_give_it():
    task, first, *_, last = pages_of(from_gallery("scissors"))
    assert "i, and later a" in texts(task, "force")
    assert "i" in texts(first, "force") and "a" in texts(last, "force")


def test_frames_keep_their_letters_and_name_nothing_twice():
    for page in pages_of(ARCH, "eccentricity")[1:]:
        assert {"a", "b"} <= set(texts(page, "force"))
    assert "tangent" in texts(pages_of(ARCH, "eccentricity")[-2], "form")
    _, *steps = pages_of(ARCH)
    assert not {"A", "B", "R"} & set(texts(steps[-1], "force"))
    assert "R" not in texts(steps[-1], "form")
    for page in steps:
        assert any(item.role == "fresh" for panel in page.panels for item in panel.items)
        form = page.panel("form")
        arrow = next(item for item in form.items if item.role == "force").runs[0]
        [line] = [item for item in form.items if isinstance(item, DrawnLine) and item.role == "action"]
        assert line.start.real == approx(5 * form.scale) == arrow[0].real
        assert line.end.imag < arrow[1].imag < arrow[0].imag < line.start.imag


def from_gallery(name):
    return fn.read(next(ROOT.glob(f"gallery/*/{name}.toml")))


def steps_of(problem, method):
    solution, kind = opened(fn.solve(problem))
    figure = kind.sheet(solution, fn.Style()).figure.frame_steps()
    return figure, chosen_method(figure.steps, method)[1]


def names_in(caption):
    """Letters, numbers and members; not amounts, the article, or the M that a formula defines."""
    caption = re.sub(r"(?<!\w)[\d.]+ ([kM]?N|tf|kip|m?m)\b(·\w+)?|\d+\.\d+|'s\b", "", caption)
    caption = re.sub(r"(?m)(^|(?<=\. ))A (?=[a-z])|\ba (?=[a-z]{2})(?!(and|to|at|is)\b)", "", caption)
    return set(re.findall(r"\b(?:[A-Za-z]\d*|\d+|deck|rib)\b′?|piers\[", caption)) - {"M"}


EXAMPLES = {
    "cremona": "raised-tie",
    "form-finding": "tree",
    "three-force": "both-halves",
    "three-points": "three-loads",
    "closing-string": "overhang",
    "thrust-line": "fixed",
    "eccentricity": "two-hinged",
    "resultant": "resultant",
    "stones": "arcade",
    "lunes": "st-pauls-cone",
    "cracked-lune": "pantheon-dome",
}


@pytest.mark.parametrize(
    ("method", "name"),
    [
        *((method, EXAMPLES[method]) for method in METHODS),
        pytest.param("cremona", "salginatobel", marks=pytest.mark.slow),
        pytest.param("stones", "gothic-section", marks=pytest.mark.slow),
        pytest.param("form-finding", "stayed", marks=pytest.mark.slow),
        pytest.param("eccentricity", "gateway-arch", marks=pytest.mark.slow),
    ],
)
def test_every_name_in_a_caption_is_in_its_frame(method, name):
    figure, steps = steps_of(from_gallery(name), method)
    board = DrawingBoard(figure, steps)
    # Small, so that labels compete for room.
    scales = fitting(figure.body, 400, 300), fitting(board.force_points, 250, 250)
    for number, step in enumerate(steps):
        labels = [
            item.text for canvas in board.frame(scales, number) for item in canvas.items if isinstance(item, DrawnText)
        ]
        assert names_in(step.caption) <= set(re.findall(r"\w+′?", " ".join(labels))), step.caption


def test_many_joints_share_pages_and_each_is_still_named():
    figure, steps = steps_of(from_gallery("bowstring"), "cremona")
    assert len(steps) <= 15 < len(figure.steps)
    words = " ".join(step.caption for step in steps)
    assert all(f"At {chord}{panel} " in words for chord in "LU" for panel in range(1, 7))
    assert [mark for step in steps for mark in step.marks] == [mark for step in figure.steps for mark in step.marks]
    assert "more." not in " ".join(step.given for step in steps)


def test_a_cracked_lune_can_be_redrawn_from_its_task():
    _, steps = steps_of(from_gallery("pantheon-dome"), "cracked-lune")
    weights, hoops = (
        [
            (float(size), float(arm))
            for size, arm in re.findall(rf"{name}\d+ = ([\d.]+) kN at ([\d.]+) m", steps[0].given)
        ]
        for name in "WH"
    )
    # A radian of a hollow hemisphere, less the cone of its oculus.
    load = 16 * (23.15**3 - 21.65**3) / 3 * math.sqrt(1 - (4.5 / 22.4) ** 2)
    assert sum(size for size, _ in weights) == approx(load, rel=1e-3)
    # By moments about the centre, where the line cuts the bed under each tenth of the 32 courses.
    top, radii = math.asin(4.5 / 22.4), []
    for count in range(1, 11):
        bed = top + (math.pi / 2 - top) * math.ceil(32 * count / 10) / 32
        down, out = (sum(size for size, _ in forces[:count]) for forces in (weights, hoops))
        moment = sum(size * arm for size, arm in weights[:count] + hoops[:count])
        radii.append(moment / (down * math.sin(bed) + out * math.cos(bed)))
    # The line of least thrust keeps within the stones, and touches their inner face.
    assert max(radii) < 23.15
    assert min(radii) == approx(21.65, abs=0.02)


def test_stones_can_be_redrawn_from_their_task():
    """By moments, from the words and dots of the exercise alone, down to the foot of the first pier."""
    problem = from_gallery("arcade")
    [page] = pages_of(problem, blank=True)
    words, form = " ".join(texts(page, "title")), page.panel("form")
    weights = {}
    for first, last, size in re.findall(r"stones? (\d+)(?: to (\d+))?: ([\d.]+) kN", words):
        weights |= dict.fromkeys(range(int(first), int(last or first) + 1), -1j * float(size))
    assert sum(weights.values()) == approx(-1j * (22 * (3 * math.pi * 2.25 * 0.5 + 5 * 3.6) + 4), rel=1e-3)
    discs = [item for item in form.items if isinstance(item, Disc)]
    dots = [disc.centre / form.scale + form.origin for disc in discs if disc.role == "dot"]
    given = next(disc.centre / form.scale + form.origin for disc in discs if disc.role == "symbol")
    stone, right, up = re.search(r"P1, stone (\d+) takes ([\d.]+) kN right and ([\d.]+) kN up", words).groups()
    forces = [(given, -complex(float(right), float(up))), *((dots[at - 1], weights[at]) for at in range(1, int(stone)))]
    total, foot = sum(force for _, force in forces), fn.solve(problem).feet[0]
    assert -total == approx(complex(foot.fx, foot.fy), rel=1e-3)
    assert sum(cross(*force) for force in forces) / total.imag == approx(foot.x, abs=0.005)


def words_of(problem):
    return " ".join(step.caption for step in fn.draw(fn.solve(problem)).steps)


def test_no_ray_is_drawn_before_it_has_a_place():
    # Past the crossing, each tie of a scissors truss lies between two spaces that no outer force touches.
    for page in pages_of(fn.read(ROOT / "gallery/9-trusses/scissors.toml"))[4:]:
        rays = [(item.start, item.end) for item in items(page, "force") if isinstance(item, DrawnLine) and item.classes]
        # The loads lie within 5 kN of the plumb line through a.
        reached = [end for ray in rays for end in ray if abs(end.real) < 5 * page.panel("force").scale]
        for _ in rays:
            reached += [end for ray in rays if set(ray) & set(reached) for end in ray]
        assert all(start in reached for start, _ in rays)


def test_a_given_moment_has_its_sense():
    # A portal that is pushed to the right is held back by counter-clockwise moments at its feet.
    joints = {"A": (0, 0), "C": (0, 4), "D": (6, 4), "B": (6, 0)}
    members = [fn.Member(ends=ends) for ends in (("A", "C"), ("C", "D"), ("D", "B"))]
    loads = [fn.PointLoad(at="C", right=10)]
    portal = fn.Structure(joints=joints, members=members, supports={"A": "fixed", "B": "fixed"}, loads=loads)
    senses = re.findall(r"at ([A-D]) is [\d.]+ kN·m, (\S*clockwise) on the part towards (\w)", words_of(portal))
    assert {("A", "counter-clockwise", "C"), ("C", "clockwise", "D")} <= set(senses)


def test_of_the_two_crossings_of_a_circle_the_caption_picks_one():
    # The rafter at A rises to the right and pushes, so its ray leaves the load line to the left.
    assert "1 is the point on the left" in words_of(fn.read(ROOT / "gallery/11-found-structures/gable.toml"))
