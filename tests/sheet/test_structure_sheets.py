"""The sheets of trusses, beams and frames, measured in the SVG itself."""

import re
from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from tests.problems import ROOT
from tests.sheet.awkward_structures import AWKWARD
from tests.sheet.test_svg import SVG, sheet, texts
from tests.structures import pratt, random_structure, random_truss

CASES = ROOT / "tests" / "cases"


def segments(svg, kind):
    """By bar: the ends of its lines, with y up, and their widths."""
    found = {}
    for line in ElementTree.fromstring(svg).iter(f"{SVG}line"):
        if kind in (classes := line.get("class").split()):
            x1, y1, x2, y2 = (float(line.get(key)) for key in ("x1", "y1", "x2", "y2"))
            number = int(next(name for name in classes if re.fullmatch(r"k\d+", name))[1:])
            found.setdefault(number, []).append((complex(x1, -y1), complex(x2, -y2), line.get("stroke-width")))
    return found


def outline(svg, panel, role):
    [group] = [each for each in ElementTree.fromstring(svg).iter(f"{SVG}g") if each.get("class") == f"panel {panel}"]
    data = "".join(path.get("d") for path in group.iter(f"{SVG}path") if path.get("class") == role)
    return np.array([complex(float(x), -float(y)) for x, y in re.findall(r"(-?[\d.]+),(-?[\d.]+)", data)])


@pytest.mark.parametrize("group", range(10))
@pytest.mark.sampled(5)
def test_each_ray_is_parallel_to_its_bar_and_as_long_as_its_force(group):
    for seed in range(20 * group, 20 * group + 20):
        assert_reciprocal(random_truss(seed), seed)


@pytest.mark.parametrize("make", AWKWARD, ids=lambda make: make.__name__)
def test_and_so_it_is_where_bars_cross_dangle_overlap_or_stand_apart(make):
    for seed in range(16):
        assert_reciprocal(make(seed), seed)


def assert_reciprocal(problem, seed):
    result = fn.solve(problem)
    svg = fn.draw(result, panels=["form", "force"]).svg()
    bars, rays, forces = segments(svg, "bar"), segments(svg, "ray"), [bar.N for bar in result.bars.values()]
    assert bars.keys() == rays.keys() == set(range(len(forces))), seed
    greatest = int(np.abs(forces).argmax())
    scale = abs(rays[greatest][0][1] - rays[greatest][0][0]) / (abs(forces[greatest]) or 1)
    for number, [(start, end, _)] in bars.items():
        for tail, tip, _ in rays[number]:
            along = (tip - tail) / (end - start) * abs(end - start)
            assert (abs(along.real), along.imag) == approx((abs(forces[number]) * scale, 0), abs=2e-3), seed


def test_a_mast_that_passes_a_deck_has_a_ray_on_each_side_of_it():
    mast = fn.Structure(
        joints={"A": [0, -3], "T": [0, 4], "L": [-4, 0], "R": [4, 0]},
        bars=["L-R", "L-T", "R-T", "A-T"],
        supports={"A": "pin"},
        loads=[fn.PointLoads(at=["L", "R"], down=10)],
    )
    rays = segments(sheet(mast), "ray")
    lengths = np.array([abs(end - start) for bar in range(4) for start, end, _ in rays[bar]])
    # The stays are at 45°, so each pulls with 10√2 and the deck pushes with 10. The mast carries both loads.
    assert 10 * lengths / lengths[0] == approx([10, 10, 200**0.5, 200**0.5, 20, 20], rel=1e-5)


def test_where_too_many_bars_cross_the_sheet_says_so_and_still_gives_the_forces(tmp_path):
    # Each four of 30 joints on a circle give one crossing: 27,405 in all.
    points = 10 * np.exp(2j * np.pi * np.arange(30) / 30)
    tangle = fn.Structure(
        joints={f"J{number}": [point.real, point.imag] for number, point in enumerate(points)},
        bars=[f"J{one}-J{other}" for one, other in combinations(range(30), 2)],
        supports={"J0": "pin", "J15": "pin"},
        loads=[fn.PointLoad(at="J8", down=10)],
        EA=1e5,
    )
    result = fn.solve(tangle)
    drawing = fn.draw(result, panels=["form", "force", "table"])
    said, greatest = texts(drawing.svg()), max(result.bars, key=lambda name: abs(result.bars[name].N))
    assert "There is no force diagram: the bars cross one another" in " ".join(said)
    assert {greatest, f"{result.bars[greatest].N:+.4g}".replace("-", "−")} <= set(said)
    assert len(segments(drawing.svg(), "bar")) == 435
    assert drawing.steps[-1].caption.startswith("There is no force diagram")
    with pytest.raises(fn.InputError, match="no construction that could be read on paper"):
        fn.handout(result, tmp_path / "tangle.pdf")


def test_an_unloaded_truss_says_why_its_force_diagram_is_a_point():
    assert "the force diagram is a single point" in " ".join(texts(sheet(replace(pratt(4), loads=[]))))
    assert "single point" not in " ".join(texts(sheet(pratt(4))))


def test_the_rays_make_one_figure_and_the_bars_are_as_wide_as_their_forces():
    result = fn.solve(fn.read(CASES / "truss-compound-fink.toml"))
    svg = fn.draw(result).svg()
    waiting = [(start, end) for parts in segments(svg, "ray").values() for start, end, _ in parts]
    reached = list(waiting.pop())
    for point in reached:
        touching = [ray for ray in waiting if min(abs(end - point) for end in ray) < 1e-3]
        waiting = [ray for ray in waiting if ray not in touching]
        reached += [end for ray in touching for end in ray]
    assert waiting == []
    widths = [float(parts[0][2]) for _, parts in sorted(segments(svg, "bar").items())]
    assert np.corrcoef(widths, [abs(bar.N) for bar in result.bars.values()])[0, 1] > 0.9999


def test_bars_that_cross_appear_twice():
    rays = segments(sheet(fn.read(ROOT / "gallery" / "9-trusses" / "scissors.toml")), "ray")
    assert [len(rays[bar]) for bar in range(7)] == [1, 1, 1, 1, 2, 2, 1]


def test_spaces_that_share_a_point_share_a_label_and_idle_bars_are_marked():
    svg = sheet(fn.read(CASES / "truss-six-panels.toml"))
    assert {"3, 4, 7, 8", "Idle bar", "L2-U2", "3–4", "+45", "−35.36"} <= set(texts(svg))


def test_a_step_for_each_joint_and_a_substitute_bar_where_that_halts():
    captions = [step.caption for step in fn.draw(fn.solve(fn.read(CASES / "truss-compound-fink.toml"))).steps]
    assert sum("substitute bar" in caption for caption in captions) == 1
    assert sum(caption.startswith("At ") for caption in captions) >= 13
    simple = [step.caption for step in fn.draw(fn.solve(fn.read(CASES / "truss-six-panels.toml"))).steps]
    assert "closing string" in simple[2] and not any("substitute" in caption for caption in simple)


def test_a_large_truss_has_a_small_sheet():
    assert len(sheet(pratt(1500))) < 300_000


@pytest.mark.parametrize("seed", range(16))
@pytest.mark.sampled(5)
def test_any_structure_has_a_sheet_and_steps(seed):
    drawing = fn.draw(fn.solve(random_structure(seed)))
    assert not re.search(r"\b(nan|inf)\b", drawing.svg() + (drawing.steps[-1].svg() if seed < 6 else ""))


def beam(ends):
    return fn.Structure(
        joints={"A": [0, 0], "B": [8, 0], "C": [12, 0]},
        members=[fn.Member(name="beam", ends=ends)],
        supports={"A": "pin", "B": "roller"},
        loads=[fn.PointLoad(at=4, down=40), fn.PointLoad(at="C", down=10)],
    )


@pytest.mark.parametrize("ends", [["A", "C"], ["C", "A"]])
def test_moments_lie_on_the_tension_side_whichever_way_a_member_runs(ends):
    # 60 sagging under the load at a third of the length, and 40 hogging over B.
    points = outline(sheet(beam(ends)), "diagram M", "moment")
    low, high, length = points[points.imag.argmin()], points[points.imag.argmax()], points.real.max()
    assert (low.real / length, high.real / length, low.imag / high.imag) == approx((1 / 3, 2 / 3, -1.5), rel=1e-3)


@pytest.mark.parametrize("ends", [["A", "C"], ["C", "A"]])
def test_the_polygon_of_a_beam_is_its_moment_diagram(ends):
    svg = sheet(beam(ends))
    pole_distance = float(next(text for text in texts(svg) if text.startswith("H′ =")).split()[2])
    scale = np.ptp(outline(svg, "form", "axis").real) / 12
    heights = np.diff(outline(svg, "form", "measure").reshape(-1, 2)).imag.ravel() / scale
    assert heights * pole_distance == approx([60, -40], rel=1e-3)
    assert {"V = 15", "V = −25", "V = 10", "A = 15 kN", "B = 35 kN"} <= set(texts(svg))


def test_each_span_of_a_continuous_beam_is_labelled_with_its_true_peak():
    said = texts(sheet(fn.read(ROOT / "gallery" / "10-beams-and-joined-members" / "continuous.toml")))
    # 0.08, 0.025 and -0.1 of wL², with w = 25 and L = 8.
    assert sorted(text.split()[2] for text in said if text.startswith("M = ") and "kN" in text) == [
        *("128", "128", "40", "−160", "−160")
    ]


def test_a_polyline_has_its_diagrams_on_its_members():
    said = texts(sheet(fn.read(CASES / "core-arch-gable-frame.toml")))
    assert "Bending moment M (kN·m), on the tension side" in said
    assert not any(text.startswith("Bending") and "unrolled" in text for text in said)


def test_names_stay_text():
    names = {"A": "<b>&", "B": "=1+1", "C": "]]>"}
    problem = beam(["A", "C"])
    problem = replace(
        problem,
        joints={names[name]: point for name, point in problem.joints.items()},
        members=[fn.Member(name="<i>", ends=[names["A"], names["C"]])],
        supports={names["A"]: "pin", names["B"]: "roller"},
        loads=problem.loads[:1],
    )
    assert set(names.values()) <= set(texts(sheet(problem)))


@pytest.mark.parametrize("name", ["truss-slack-cable", "frame-bowstring"])
@pytest.mark.parametrize("ending", ["png", "pdf", "dxf", "html"])
@pytest.mark.sampled(2)
def test_every_format(name, ending, tmp_path):
    import ezdxf

    result = fn.solve(fn.read(CASES / f"{name}.toml"))
    path = fn.draw(result).save(tmp_path / f"sheet.{ending}")
    assert path.stat().st_size > 5000
    if ending == "dxf":
        lines = [each for each in ezdxf.readfile(path).modelspace().query("LINE") if "FORM-BAR" in each.dxf.layer]
        lengths = sorted(each.dxf.start.distance(each.dxf.end) for each in lines)
        assert lengths == approx(sorted(bar.length for bar in result.bars.values()))


def test_the_table_has_a_row_for_each_bar_and_rows_along_each_member():
    result = fn.solve(fn.read(CASES / "frame-bowstring.toml"))
    table = result.table()
    assert list(dict.fromkeys(table["part"])) == [*result.bars, *result.members]
    assert table["N (kN)"][:4] == approx([bar.N for bar in result.bars.values()])
    assert np.nanmax(table["M (kN m)"]) == approx(result.members["deck"].extremes.M_max.value)
