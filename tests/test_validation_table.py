"""Keeps docs/validation.md true. Run this file as a module to print its table afresh."""

import math

import pytest

import funicular as fn
from tests.problems import ROOT

P, D = fn.PointLoad, fn.DistributedLoad
EI, SECANT = 2e8 * 1.6e-4, fn.Section(E=2e8, I=1.6e-4, law="secant", alpha=1.2e-5)
PARABOLA, SEMICIRCLE, FIXED = fn.Parabola(span=40, rise=8), fn.Circle(span=30, rise=15), ["fixed", "fixed"]
EXACT = 1e-12


def arch(shape, *loads, **more):
    return fn.solve(fn.Arch(shape, loads=loads, **more))


def cable(*loads, **more):
    return fn.solve(fn.Cable(loads=loads, **more))


def masonry(shape, thickness, blocks):
    return arch(shape, masonry=fn.Masonry(thickness=thickness, weight=20, blocks=blocks)).masonry


def influence(shape, at, **more):
    return arch(shape, **more).influence([at])


def gateway():
    fill = fn.FillLoad(level=693.8597, weight=1)
    return fn.solve(fn.Form(points=[[-299.2239, 0], [299.2239, 0]], rise=625.0925, loads=[fill])).at(200).y


HALF = math.radians(157.5 / 2)
SEVEN = fn.Circle(span=2 * math.sin(HALF), rise=1 - math.cos(HALF))
POLE = fn.Polyline(points=[[0, 0], [0, 6], [2, 8]], radii=[0, 2])
CIRCLE, CROWN = fn.Circle(span=32, rise=8), {"hinges": ["crown"]}
# The circle through the supports and crown has radius 20; the section is 6 from its middle.
HEIGHT = math.sqrt(20**2 - 6**2) - 12
CLOSED_FORMS = [
    (
        "three-hinged parabola, 10 on one half: greatest M",
        "wL²/64",
        250,
        lambda: arch(PARABOLA, D(end=20, down=10), **CROWN).extremes.M_max.value,
    ),
    (
        "three-hinged semicircle, own weight 2: H",
        "wR(π/2 − 1)",
        30 * (math.pi / 2 - 1),
        lambda: arch(SEMICIRCLE, D(down=2, per="length"), **CROWN).thrust,
    ),
    (
        "three-hinged parabola, secant law, 450 at the crown: its drop",
        "PL³/480EI₀",
        450 * 40**3 / (480 * EI),
        lambda: -arch(PARABOLA, P(at=20, down=450), section=SECANT, **CROWN).at(20).uy,
    ),
    (
        "two-hinged semicircle, 40 at x = 8: H",
        "P sin²α/π",
        40 * (1 - (7 / 15) ** 2) / math.pi,
        lambda: arch(SEMICIRCLE, P(at=8, down=40)).thrust,
    ),
    (
        "two-hinged semicircle, 10 over the span: H",
        "4wR/3π",
        200 / math.pi,
        lambda: arch(SEMICIRCLE, D(down=10)).thrust,
    ),
    (
        "two-hinged parabola, secant law, warmed 40°: H",
        "15EI₀αT/8f²",
        15 * EI * 1.2e-5 * 40 / (8 * 64),
        lambda: arch(PARABOLA, fn.TemperatureLoad(change=40), section=SECANT).thrust,
    ),
    (
        "fixed semicircle, 100 at the crown: H",
        "P(4 − π)/(π² − 8)",
        100 * (4 - math.pi) / (math.pi**2 - 8),
        lambda: arch(SEMICIRCLE, P(at=15, down=100), supports=FIXED).thrust,
    ),
    (
        "fixed parabola, secant law, unit load at L/4: Hf/L",
        "135/1024",
        135 / 1024,
        lambda: influence(PARABOLA, 10, supports=FIXED, section=SECANT).thrust[0] / 5,
    ),
    (
        "the same: M at the nearer end, over L",
        "−27/512",
        -27 / 512,
        lambda: influence(PARABOLA, 10, supports=FIXED, section=SECANT, stations=["A"]).stations[0].M[0] / 40,
    ),
    (
        "three-hinged circle, L 32, f 8: M at x = 10, unit load there",
        "ab/L − (a/2f)y",
        220 / 32 - 10 / 16 * HEIGHT,
        lambda: influence(CIRCLE, 10, stations=[10], **CROWN).stations[0].M[0],
    ),
    (
        "the same, unit load at the crown",
        "a/2 − (L/4f)y",
        5 - HEIGHT,
        lambda: influence(CIRCLE, 16, stations=[10], **CROWN).stations[0].M[0],
    ),
    (
        "parabolic beam on a roller, secant law, 2 over the span: spread",
        "wfL³/15EI₀",
        2 * 8 * 40**3 / (15 * EI),
        lambda: arch(PARABOLA, D(down=2), supports=["pin", "roller"], section=SECANT).at("B").ux,
    ),
    (
        "post of 6 with a quarter circle of 2, 1 at the tip: drop",
        "PR²(h + πR/4)/EI",
        4 * (6 + math.pi / 2) / EI,
        lambda: (
            -arch(POLE, P(at="B", down=1), supports=["fixed", "free"], section=fn.Section(E=2e8, I=1.6e-4)).at("B").uy
        ),
    ),
    (
        "parabolic cable, L 40, sag 8: length",
        "(L/2)(√(1 + p²) + asinh(p)/p), p = 4f/L",
        20 * (math.hypot(1, 0.8) + math.asinh(0.8) / 0.8),
        lambda: cable(D(down=1), span=40, sag=8).length,
    ),
    (
        "chain of weight 1.25, L 20, H 5.6: sag",
        "a(cosh(L/2a) − 1), a = H/w",
        4.48 * (math.cosh(10 / 4.48) - 1),
        lambda: cable(D(down=1.25, per="length"), span=20, thrust=5.6).sag,
    ),
    (
        "stretching chain, weight 1, length 100, EA 10⁴, span HL/EA + 2H asinh(wL/2H): H",
        "80 by construction",
        80,
        lambda: cable(D(down=1, per="length"), span=0.8 + 160 * math.asinh(50 / 80), length=100, EA=1e4).thrust,
    ),
    (
        "form under pressure 10, L 20, rise 4: N",
        "−pR",
        -145,
        lambda: fn.solve(fn.Form(span=20, rise=4, loads=[D(pressure=10)])).at(3).N,
    ),
    (
        "two-hinged girder, L 100, sag 10, 128 at midspan: H",
        "25PL/128f",
        250,
        lambda: cable(P(at=50, down=128), span=100, sag=10, girder=fn.Girder()).thrust,
    ),
]
PUBLISHED = [
    (
        "masonry semicircle, 360 blocks: least t/R",
        "Milankovitch",
        "0.10748",
        lambda: masonry(SEMICIRCLE, 3, 360).min_thickness / 15,
    ),
    (
        "the same: its hinges from the crown, degrees",
        "Milankovitch",
        "54.5",
        lambda: 90 - math.degrees(masonry(SEMICIRCLE, 3, 360).hinges["min_thickness"][1].s / 15),
    ),
    (
        "masonry hemisphere, 180 courses: least t/R",
        "Nodargi and Bisegna, quoted at second hand",
        "0.04284",
        lambda: (
            fn.solve(fn.Dome(SEMICIRCLE, masonry=fn.Masonry(thickness=1, weight=20, blocks=180))).masonry.min_thickness
            / 15
        ),
    ),
    (
        "seven voussoirs over 157.5°, t/R 0.15: tips at, in g",
        "a standard tilting-table benchmark",
        "0.370",
        lambda: masonry(SEVEN, 0.15, 7).tilt_factor,
    ),
    (
        "semicircle of 27 blocks, loaded on the extrados: collapse load, kN",
        "Stockdale and others (2018), at second hand",
        "2.751",
        lambda: (
            arch(
                fn.Circle(span=3.911977, rise=1.955988),
                P(at=0.69839, down=1, case="live"),
                masonry=fn.Masonry(thickness=0.299977, weight=3.752325, blocks=27, face="extrados"),
            ).masonry.collapse_factor
        ),
    ),
    (
        "model of 16 blocks: spread at collapse, % of the clear span",
        "Coccia and others, at second hand; 15.4 in the test",
        "16.53",
        lambda: 100 * masonry(fn.Circle(span=440, rise=220), 50, 16).spread_limit / 390,
    ),
    ("Gateway Arch: height in feet, 200 from its middle", "693.8597 − 68.7672 cosh(0.0100333x)", "433.5", gateway),
]


def closed_form_row(problem, formula, value, ours):
    return f"| {problem} | {formula} | {value:.10g} | {ours():.10g} |"


def published_row(problem, source, value, ours):
    return f"| {problem} | {source} | {value} | {ours():.6g} |"


@pytest.mark.parametrize("row", CLOSED_FORMS, ids=lambda row: row[0])
def test_closed_form(row):
    assert row[3]() == pytest.approx(row[2], rel=EXACT)
    assert closed_form_row(*row) in (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")


@pytest.mark.parametrize("row", PUBLISHED, ids=lambda row: row[0])
def test_published_answer(row):
    assert f"{row[3]():.{len(row[2].split('.')[1])}f}" == row[2]
    assert published_row(*row) in (ROOT / "docs" / "validation.md").read_text(encoding="utf-8")


def test_the_page_has_no_other_rows():
    tables = (ROOT / "docs" / "validation.md").read_text(encoding="utf-8").split("## Other")[0]
    assert tables.count("\n| ") == len(CLOSED_FORMS) + len(PUBLISHED) + 2


if __name__ == "__main__":
    print(*(closed_form_row(*row) for row in CLOSED_FORMS), "", *(published_row(*row) for row in PUBLISHED), sep="\n")
