"""Measured in the SVG itself."""

import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest
from pytest import approx

import funicular as fn
from tests.problems import GALLERY, ROOT, random_problem, three_hinged

SVG = "{http://www.w3.org/2000/svg}"
POINT = fn.PointLoad(at=5, down=16)
CASES = sorted((ROOT / "tests" / "cases").glob("*.toml"))
PROBLEMS = [
    *(path for path in CASES if not re.search(r"^\[(structure|blocks|dome)]", path.read_text(), re.M)),
    *range(40),
]


def lines(svg, kind):
    found = {}
    for line in ElementTree.fromstring(svg).iter(f"{SVG}line"):
        classes = line.get("class").split()
        if kind in classes:
            [pair] = [name for name in classes if re.fullmatch(r"k\d+", name)]
            x1, y1, x2, y2 = (float(line.get(key)) for key in ("x1", "y1", "x2", "y2"))
            assert pair not in found
            found[pair] = complex(x2 - x1, y2 - y1)
    return found


def texts(svg):
    return [text.text for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def sheet(problem, **choices):
    return fn.draw(fn.solve(problem), **choices).svg()


def has_no_polygon(problem):
    """A fixed member with no hinge that cannot thrust, under vertical loads: its resultants are all parallel."""
    supports = set(getattr(problem, "supports", ()))
    sideways = any(np.any(getattr(load, key, 0)) for load in problem.loads for key in ("right", "pressure"))
    return supports in ({"fixed", "free"}, {"fixed", "roller"}) and not problem.hinges and not sideways


def test_the_strings_and_rays_of_one_load_have_the_slopes_of_the_reactions():
    # Moments about B and the crown give H = 10, and 12 and 4 upwards. In SVG, y runs down.
    svg = sheet(three_hinged(POINT))
    for kind in ("string", "ray"):
        slopes = {pair: -line.imag / line.real for pair, line in lines(svg, kind).items()}
        assert slopes == approx({"k0": 12 / 10, "k1": -4 / 10}, abs=1e-4)


@pytest.mark.parametrize("source", PROBLEMS, ids=lambda source: getattr(source, "stem", source))
@pytest.mark.sampled(5)
def test_each_string_is_parallel_to_its_ray(source):
    problem = random_problem(source) if isinstance(source, int) else fn.read(source)
    result = fn.solve(problem)
    # A sheet of several combinations shows only their curves; the strings are on the sheet of each.
    loadings = result.combinations.values() if getattr(problem, "combinations", None) else [result]
    for each in loadings:
        svg = fn.draw(each).svg()
        strings, rays = lines(svg, "string"), lines(svg, "ray")
        assert not re.search(r"\b(nan|inf)\b", svg)
        assert strings.keys() == rays.keys()
        assert bool(strings) != has_no_polygon(problem)
        for pair, string in strings.items():
            assert abs((string / rays[pair]).imag) / abs(string / rays[pair]) < 1e-4, pair


@pytest.mark.parametrize("path", GALLERY, ids=lambda path: path.stem)
def test_the_committed_drawing_is_not_stale(path):
    drawing = fn.draw(fn.solve(fn.read(path)))
    fresh, committed = drawing.svg(), path.with_suffix(".svg").read_text(encoding="utf-8")
    assert same_drawing(fresh, committed), "run: funicular gallery gallery"


def same_drawing(one, other):
    """The same elements and words in the same places. A curve may be sampled differently, if it runs the same."""
    import shapely

    number = r"-?\d+\.?\d*"

    def shape(element):
        runs = [
            np.array(re.findall(number, run.split("a")[0]), float).reshape(-1, 2)
            for run in element.get("d").split("M")[1:]
        ]
        return shapely.MultiLineString([np.vstack([run, run[-1:] + 1e-6]) for run in runs])

    def numbers(text):
        return np.array(re.findall(number, text), float)

    first, second = (list(ElementTree.fromstring(svg).iter()) for svg in (one, other))
    for a, b in zip(first, second, strict=False):
        plain = [str({key: value for key, value in each.items() if key != "d"}) for each in (a, b)]
        if a.text != b.text or re.sub(number, "", plain[0]) != re.sub(number, "", plain[1]):
            return False
        if numbers(plain[0]) != approx(numbers(plain[1]), abs=0.05):
            return False
        if a.get("d") != b.get("d") and shapely.hausdorff_distance(shape(a), shape(b)) > 0.2:
            return False
    return len(first) == len(second)


def test_staleness_is_seen_but_last_digits_are_not():
    drawn = sheet(three_hinged(POINT))
    assert same_drawing(drawn, sheet(three_hinged(replace(POINT, at=5 + 1e-12))))
    assert not same_drawing(drawn, sheet(three_hinged(replace(POINT, at=5.05))))
    assert not same_drawing(drawn, sheet(three_hinged(POINT), theme="print"))


def test_the_same_input_gives_the_same_bytes_and_a_notebook_shows_them():
    result = fn.solve(three_hinged(POINT))
    assert sheet(three_hinged(POINT)) == fn.draw(result)._repr_svg_() == result._repr_svg_()


def test_svgwrite_makes_every_element_and_finds_each_valid(monkeypatch):
    from svgwrite.base import BaseElement
    from svgwrite.validator2 import get_validator

    made, get_xml = [], BaseElement.get_xml
    monkeypatch.setattr(BaseElement, "get_xml", lambda element: made.append(element) or get_xml(element))
    svg = sheet(three_hinged(POINT), paper="A4")
    tags = [each.tag.removeprefix(SVG) for each in ElementTree.fromstring(svg).iter() if each.tag != f"{SVG}title"]
    assert [element.elementname for element in made] == tags
    assert set(tags) == {"svg", "rect", "g", "path", "line", "text"}
    for element in made[1:]:
        get_validator("full").check_all_svg_attribute_values(element.elementname, element.attribs)


def test_each_element_has_a_line_and_a_title_stays_text():
    title = """</title><script>"a" & 'b' ]]> <![CDATA[%s]]>"""
    svg = sheet(three_hinged(POINT, title=title))
    assert ElementTree.fromstring(svg).find(f"{SVG}title").text == title
    assert title in texts(svg)
    assert {len(re.findall(r"<\w", line)) for line in svg.splitlines() if not line.startswith("</")} == {1}


def test_rounding_noise_is_drawn_as_zero():
    svg = sheet(three_hinged(fn.DistributedLoad(down=9.81)))
    assert texts(svg).count("zero throughout") == 4
    assert 'class="hatch"' not in svg


def test_a_thrust_line_that_runs_off_does_not_shrink_the_arch():
    def axis_width(*loads):
        [axis] = re.findall(r'class="axis" d="M([^"]*)"', sheet(three_hinged(*loads), panels=["form"]))
        return np.ptp([float(point.split(",")[0]) for point in axis.split()])

    assert axis_width(POINT, fn.PointLoad(at=15, down=-15.99)) == axis_width(POINT)


@pytest.mark.parametrize("kind", ["arch", "cable", "forces"])
def test_a_hundred_thousand_loads_make_a_small_file(kind):
    x = np.linspace(0.01, 19.99, 100_000)
    loads = [fn.PointLoads(at=x, down=x / 1000, y=x / 3 if kind == "forces" else None)]
    made = {
        "arch": lambda: three_hinged(*loads),
        "cable": lambda: fn.Cable(span=20, sag=3, loads=loads),
        "forces": lambda: fn.Forces(loads=loads),
    }
    assert len(sheet(made[kind]())) < 100_000


def test_panels_themes_and_colours():
    problem = three_hinged(POINT, drawing=fn.Style(panels=["form", "M"], theme="print"))
    svg = sheet(problem)
    assert re.findall(r'class="panel ([^"]*)"', svg) == ["title", "form", "diagram M"]
    colours = set(re.findall(r'"#(\w{6})"', svg))
    assert {"000000", "ffffff"} <= colours
    assert all(colour[:2] == colour[2:4] == colour[4:] for colour in colours)
    assert 'class="paper" fill="#15181e"' in sheet(problem, theme="dark")
    assert 'stroke="#aa00ff"' in sheet(problem, colours={"compression": "#A0F"})
    with pytest.raises(fn.InputError, match="not a colour"):
        sheet(problem, colours={"load": '"><script>'})


@pytest.mark.parametrize("choices", [{"paper": "A3", "scale": 200, "force_scale": 2}, {"paper": "A4"}, {"scale": 100}])
def test_a_ruler_on_the_print_reads_the_right_values(choices):
    svg = sheet(three_hinged(POINT), **choices)
    root = ElementTree.fromstring(svg)
    sides = [float(root.get(side).removesuffix("mm")) for side in ("width", "height")]
    millimetres = sides[0] / float(root.get("viewBox").split()[2])
    assert "paper" not in choices or sorted(sides) == {"A3": [297, 420], "A4": [210, 297]}[choices["paper"]]
    ratio = float(re.search(r"Form diagram, 1:([\d.]+)", svg)[1])
    per_centimetre = float(re.search(r"Force diagram, 1 cm = ([\d.]+) kN", svg)[1])
    assert (ratio, per_centimetre) == (choices.get("scale", ratio), choices.get("force_scale", per_centimetre))
    assert sum(line.real for line in lines(svg, "string").values()) * millimetres == approx(20_000 / ratio, rel=1e-4)
    assert lines(svg, "ray")["k0"].real * millimetres == approx(10 * 10 / per_centimetre, rel=1e-4)


def test_a_scale_that_the_paper_cannot_hold_is_refused():
    with pytest.raises(fn.InputError, match="A4 cannot hold"):
        sheet(three_hinged(POINT), paper="A4", scale=50)


def test_the_frames_tell_the_construction_at_fixed_scales():
    frames = fn.draw(fn.solve(three_hinged(POINT, fn.PointLoad(at=13, down=9)))).steps
    told = " ".join(frame.caption for frame in frames)
    order = [
        "Lay off",
        "trial pole",
        "each string",
        "closing string",
        "true pole",
        "passes through A, C and B",
        "Three forces",
        "eccentricity",
        "Eddy",
    ]
    assert sorted(order, key=told.index) == order
    fixed = r'viewBox="[^"]*"|class="panel (?:form|force)" transform="[^"]*"|class="(?:ghost|scale)" d="[^"]*"'
    [layout] = {tuple(re.findall(fixed, frame.svg())) for frame in frames}
    assert {"panel form", "panel force", "ghost", "scale"} <= {part.split('"')[1] for part in layout}
    assert 'class="stressed"' in frames[2].svg()


def test_a_girders_influence_line_and_envelope_are_labelled_at_their_true_peaks():
    lorry = fn.Moving(axles=[fn.Axle(down=80)])
    dead = fn.DistributedLoad(down=5, on="cable")
    bridge = fn.Cable(span=80, sag=8, girder=fn.Girder(hinges=[40]), loads=[dead], moving=lorry, stations=[20])
    # M at the quarter point runs from 3L/32 to -L/16; an axle on a support gives its whole weight as shear.
    assert {"7.5", "−5"} <= set(texts(sheet(bridge, panels=["influence"])))
    assert {"80", "−80"} <= set(texts(sheet(bridge, panels=["V"])))


def test_the_values_at_a_small_jump_stand_on_their_own_sides():
    loads = [fn.DistributedLoad(down=10), fn.PointLoad(at=14, down=3)]
    result = fn.solve(fn.Cable(span=40, thrust=900, loads=loads, stations=[14]))
    root = ElementTree.fromstring(fn.draw(result, panels=["N"]).svg())
    places = {text.text: float(text.get("x")) for text in root.iter(f"{SVG}text")}
    # As on a beam, the shear is 200 + 3 × 26/40 − 140 = 61.95 before the load, and 3 less after it.
    before, after = (f"{np.hypot(900, shear):.4g}" for shear in (61.95, 58.95))
    assert places[before] < places[after]


@pytest.mark.parametrize("choices", [{}, {"paper": "A3"}, {"paper": "A4"}])
def test_a_note_stands_once_however_many_layouts_are_tried(choices):
    beam = fn.read(next(path for path in GALLERY if path.stem == "curved-beam"))
    assert " ".join(texts(sheet(beam, **choices))).count("There is no thrust line") == 1
