"""One verdict: whatever fails, or is in doubt, is said first and everywhere."""

import math
from dataclasses import replace

import pytest

import funicular as fn
from funicular.core.solution.checks import Check, Outcome, Subject, Verdict, percent


def strut(down, **keys):
    """A pinned column of 5 m, whose Euler load is 100 kN."""
    return fn.Structure(
        joints={"A": [0, 0], "T": [0, 5]},
        members=[fn.Member(name="post", ends=["A", "T"])],
        supports={"A": "pin", "T": {"type": "roller", "angle": 0}},
        section=fn.Section(E=2500 / math.pi**2, I=1),
        loads=[fn.PointLoad(at="T", down=each, case=case) for case, each in down.items()],
        **keys,
    )


def bracket():
    """A bar and a stay. Either wind alone leaves the stay taut; both together would have it push."""
    lifts = [fn.PointLoad(at="T", down=-6, case="north"), fn.PointLoad(at="T", down=-5, case="south")]
    return fn.Structure(
        joints={"A": [0, 0], "W": [0, 3], "T": [4, 0]},
        bars=["A-T"],
        cables=["W-T"],
        supports={"A": "pin", "W": "pin"},
        loads=[fn.PointLoad(at="T", down=10), *lifts],
        combinations={"north": {"dead": 1, "north": 1.5}, "south": {"dead": 1, "south": 1.5}},
    )


def test_the_least_factor_is_said_first_and_a_shared_sentence_once():
    def failing(said, factor, combination):
        return Check(Subject.BUCKLING, Outcome.FAILS, said, factor, combination=combination)

    verdict = Verdict((failing("Nine.", 0.9, "a"), failing("Two.", 0.2, "b"), failing("Nine.", 0.9, "c")))
    assert verdict.failures == ("Combination b: Two.", "Combinations a, c: Nine.")


@pytest.mark.parametrize(("factor", "words"), [(0.99999, "99.9%"), (0.8269, "82.6%"), (0.00123, "0.12%")])
def test_a_failing_factor_is_rounded_down(factor, words):
    assert percent(factor) == words


@pytest.mark.parametrize(("down", "fails"), [(99, False), (101, True)])
def test_it_fails_just_past_the_euler_load(down, fails):
    result = fn.solve(strut({"dead": down}))
    assert result.fails is result.to_dict()["fails"] is fails
    assert str(result).startswith("FAILS") is fails


def test_one_failing_combination_fails_the_whole_and_the_worst_comes_first():
    factors = {"light": {"dead": 1}, "heavy": {"dead": 2.5}, "heaviest": {"dead": 4}}
    result = fn.solve(strut({"dead": 50}, combinations=factors))
    assert result.fails
    assert [each.fails for each in result.combinations.values()] == [False, True, True]
    assert result.warnings[0].startswith("Combination heaviest")


def test_loads_that_never_act_together_do_not_fail_it():
    result = fn.solve(strut({"snow": 60, "crowd": 60}, combinations={"winter": {"snow": 1}, "fair": {"crowd": 1}}))
    assert not result.fails
    assert any("which is no combination" in said and "83.3%" in said for said in result.warnings)


def test_what_was_not_checked_is_listed_with_its_reason():
    arch = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=[fn.DistributedLoad(down=10)])
    [said] = fn.solve(arch).unchecked
    assert "Buckling is not checked" in said
    assert "E=..., I=..." in said
    assert "Buckling is not checked: give a [section] with E and I." in str(fn.solve(arch))
    assert fn.solve(replace(arch, section=fn.Section(E=2e8, I=1e-2, A=0.1), stability=fn.Stability())).unchecked == ()
    assert fn.solve(fn.Cable(span=20, sag=4, loads=arch.loads)).unchecked == ()


def test_a_check_that_did_not_settle_is_said_first_everywhere(monkeypatch, tmp_path):
    from funicular.statics.elastic.solution import StructureSolution

    said = "The search went nowhere."
    monkeypatch.setattr(StructureSolution, "own_checks", lambda _: (Check(Subject.BUCKLING, Outcome.UNSETTLED, said),))
    result = fn.solve(strut({"dead": 50}))
    assert (result.fails, result.unchecked, result.warnings[0]) == (False, (said,), said)
    assert str(result).startswith(f"NOT SETTLED. {said}")
    drawing = fn.draw(result)
    for each, name in ((drawing, "sheet.svg"), (drawing, "sheet.html"), (drawing.steps[0], "step.svg")):
        assert said in each.save(tmp_path / name).read_text()


def test_a_sum_with_no_equilibrium_costs_no_combination(tmp_path):
    result = fn.solve(bracket())
    assert pytest.approx((10 - 9) * 5 / 3) == result.combinations["north"].bars["W-T"].N
    assert result.envelope.bars["W-T"].N_max.value == pytest.approx((10 - 7.5) * 5 / 3)
    assert not result.fails
    assert {"bars", "reactions", "joints"}.isdisjoint(result.to_dict())
    assert set(result.table()["combination"]) == {"north", "south"}
    with pytest.raises(fn.NoSolutionError, match=r"result\.combinations"):
        result.bars  # noqa: B018
    assert fn.verify(result).ok
    assert "W-T" in fn.draw(result).save(tmp_path / "sheet.html").read_text()


def test_so_it_is_with_a_cable_whose_loads_cancel():
    loads = [fn.DistributedLoad(down=2), fn.DistributedLoad(down=-1, case="a"), fn.DistributedLoad(down=-1, case="b")]
    cable = fn.Cable(span=40, sag=4, loads=loads, combinations={"a": {"dead": 1, "a": 1}, "b": {"dead": 2, "b": 1}})
    result = fn.solve(cable)
    assert [each.thrust for each in result.combinations.values()] == pytest.approx([1 * 1600 / 32, 3 * 1600 / 32])
    assert "thrust" not in result.to_dict()
    assert fn.verify(result).ok
    assert "150 kN" in str(result)
    assert "150 kN" in fn.draw(result).svg()


def test_a_combination_with_no_equilibrium_is_still_refused():
    with pytest.raises(fn.NoSolutionError, match="would have to push"):
        fn.solve(replace(bracket(), combinations={"calm": {"dead": 1}, "gale": {"dead": 1, "north": 2}}))


def test_the_head_gives_the_second_order_moment_of_the_worst_combination():
    """A beam-column: M = (q / k²)(sec(kL/2) − 1), with k² = P / EI."""
    post = strut({"dead": 30}, stability=fn.Stability())
    wind = fn.DistributedLoad(right=0.01, on="post", case="wind")
    factors = {"light": {"dead": 1, "wind": 1}, "storm": {"dead": 2, "wind": 1}}
    head = str(fn.solve(replace(post, loads=[*post.loads, wind], combinations=factors))).splitlines()[:16]
    k = math.pi / 5 * math.sqrt(0.6)
    line = next(line for line in head if "Greatest M" in line or "Least M" in line)
    assert abs(float(line.split()[2])) == pytest.approx(0.01 / k**2 * (1 / math.cos(2.5 * k) - 1), rel=1e-3)
    assert "(storm)" in line


def test_the_head_of_an_arch_does_so_too():
    loads = [fn.DistributedLoad(down=50), fn.DistributedLoad(down=20, end=20, case="snow")]
    rib = fn.Section(E=200e6, I=1e-3, A=0.02)
    factors = {"bare": {"dead": 1}, "snow": {"dead": 1, "snow": 1}}
    arch = fn.Arch(fn.Parabola(span=40, rise=8), section=rib, loads=loads, stability=fn.Stability())
    alone = next(line for line in str(fn.solve(arch)).splitlines() if "Greatest M" in line)
    combined = next(
        line for line in str(fn.solve(replace(arch, combinations=factors))).splitlines() if "Greatest M" in line
    )
    assert combined.split() == [*alone.split(), "(snow)"]
    # First-order theory gives about wL²/64 = 500.
    assert float(alone.split()[2]) > 800


def king_post(axle):
    return fn.Structure(
        joints={"A": [0, 0], "B": [8, 0], "C": [4, 3], "D": [4, 0]},
        bars=["A-C", "C-B", "A-D", "D-B", "C-D"],
        supports={"A": "pin", "B": "roller"},
        EA=2e5,
        EI=200,
        loads=[fn.PointLoad(at="D", down=6)],
        moving=fn.Moving(on=["A-D", "D-B"], axles=[fn.Axle(down=axle)]),
    )


@pytest.mark.parametrize("share", [0.99, 1.01])
def test_the_traffic_buckles_a_bar_at_its_euler_load(share):
    # A rafter of 5 m takes 5/6 of the load at D.
    result = fn.solve(king_post(share * math.pi**2 * 200 / 25 * 6 / 5 - 6))
    assert result.fails is (share > 1)
    line = next(line for line in str(result).splitlines() if "With traffic: buckles at" in line)
    assert float(line.split()[4]) == pytest.approx(1 / share, rel=1e-4)


def test_the_head_gives_the_compression_of_members_under_traffic():
    frame = fn.Structure(
        joints={"A": [0, 0], "B": [0, 4], "C": [6, 4]},
        members=[fn.Member(name="post", ends=["A", "B"], hinges=["B"]), fn.Member(name="beam", ends=["B", "C"])],
        supports={"A": "pin", "C": "pin"},
        moving=fn.Moving(on=["beam"], axles=[fn.Axle(down=70)]),
    )
    line = next(line for line in str(fn.solve(frame)).splitlines() if "With traffic: greatest compression" in line)
    assert "-70 kN in post" in line


def test_verify_lists_what_it_did_not_check():
    factors = {"ULS": {"dead": 1.35}}
    unchecked = " ".join(
        fn.verify(fn.solve(strut({"dead": 9}, stability=fn.Stability(), combinations=factors))).unchecked
    )
    assert all(word in unchecked for word in ("buckling", "second-order", "combination's factors", "movements"))
    assert "moving loads" in " ".join(fn.verify(fn.solve(king_post(10))).unchecked)
    assert fn.verify(fn.solve(fn.Cable(span=10, thrust=25, loads=[fn.PointLoad(at=5, down=10)]))).unchecked == ()


def test_a_joint_goes_before_an_end_of_the_same_name():
    beam = fn.Structure(
        joints={"A": [0, 0], "B": [6, 0], "C": [8, 0], "crown": [2, 0], "D": [8, 2]},
        members=[fn.Member(name="beam", ends=["A", "C"]), fn.Member(name="post", ends=["C", "D"])],
        supports={"A": "pin", "B": "roller"},
        loads=[fn.PointLoad(at="C", down=15)],
    )
    members = fn.solve(beam).members
    assert pytest.approx(-30) == members["beam"].at("B").M
    assert pytest.approx([0, -10, -30, -15, 0]) == members["beam"].at(["A", "crown", "B", 7, "C"]).M
    with pytest.raises(fn.InputError, match="does not lie on this member"):
        members["post"].at("B")
    with pytest.raises(fn.InputError, match="there is no joint 'E'"):
        members["beam"].at("E")


def portal(axle, lane=0.0):
    """A beam, free to sway, on one post that is fixed at its foot, and a roller. The post buckles at π²EI/4h² = 100."""
    return fn.Structure(
        joints={"A": [0, 0], "B": [0, 5], "C": [6, 5]},
        members=[fn.Member(name="post", ends=["A", "B"], hinges=["B"]), fn.Member(name="beam", ends=["B", "C"])],
        supports={"A": "fixed", "C": "roller"},
        section=fn.Section(E=10_000 / math.pi**2, I=1),
        moving=fn.Moving(on=["beam"], axles=[fn.Axle(down=axle), fn.Axle(down=axle, offset=3)], lane=lane),
    )


@pytest.mark.parametrize(("axle", "lane"), [(40, 10), (60, 5), (70, 0), (10, 40)])
def test_the_traffic_buckles_a_whole_structure(axle, lane):
    factor = 100 / (1.5 * axle + 3 * lane)
    result = fn.solve(portal(axle, lane))
    assert result.fails is (factor < 1)
    line = next(line for line in str(result).splitlines() if "With traffic: buckles at" in line)
    assert float(line.split()[4]) == pytest.approx(factor, rel=1e-3)


def test_the_factor_of_an_arch_under_traffic_is_that_of_its_worst_position():
    """Beside the same axle as an ordinary load, at every twentieth of the span."""
    arch = fn.Arch(fn.Parabola(span=40, rise=8), section=fn.Section(E=2e8, I=1e-4), loads=[fn.DistributedLoad(down=4)])
    placed = [replace(arch, loads=[*arch.loads, fn.PointLoad(at=x, down=300)]) for x in range(2, 21, 2)]
    least = min(fn.solve(each).buckling.factor for each in placed)
    result = fn.solve(replace(arch, moving=fn.Moving(axles=[fn.Axle(down=300)])))
    assert least < 1 < result.buckling.factor
    assert result.fails
    line = next(line for line in str(result).splitlines() if "With traffic: buckles at" in line)
    assert float(line.split()[4]) == pytest.approx(least, rel=3e-3)


def test_a_part_of_a_section_runs_to_the_joint_of_that_name(tmp_path):
    def tip(**part):
        section = fn.Section(E=1000, I=1, parts=[fn.SectionPart(I=2, **part)])
        cantilever = fn.Structure(
            joints={"A": [0, 0], "B": [2, 0], "C": [4, 0]},
            members=[fn.Member(ends=["A", "C"], section=section)],
            supports={"A": "fixed"},
            loads=[fn.PointLoad(at="C", down=3)],
        )
        return -fn.solve(fn.read(fn.write(cantilever, tmp_path / "beam.toml"))).joints["C"].uy

    # By virtual work, ∫P·x²/EI from the tip.
    assert tip(end="B") == pytest.approx((2**3 + (4**3 - 2**3) / 2) / 1000)
    assert tip() == pytest.approx(4**3 / 2 / 1000)


def test_bars_with_no_bending_stiffness_may_still_snap_through():
    """Two bars of rise h give way under 2·EA·(h/L)³ / (3√3), which is 9.6 here."""
    rafters = fn.Structure(
        joints={"A": [0, 0], "C": [10, 0.5], "B": [20, 0]},
        bars=["A-C", "C-B"],
        supports={"A": "pin", "B": "pin"},
        EA=2e5,
        loads=[fn.PointLoad(at="C", down=12)],
    )
    result = fn.solve(rafters)
    assert result.fails
    assert "snaps through at 79." in result.warnings[0] or "snaps through at 80" in result.warnings[0]


@pytest.mark.parametrize(("weight", "is_in_doubt"), [(18, False), (38.4, True)])
def test_a_bar_under_its_own_weight_is_not_passed_on_its_mean_force(weight, is_in_doubt):
    """A pinned column buckles under an own weight of 18.57 EI / L², which is 188 here. Its mean N is half that."""
    column = fn.Structure(
        joints={"A": [0, 0], "T": [0, 5]},
        bars=["A-T"],
        supports={"A": "pin", "T": {"type": "roller", "angle": 0}},
        EA=1e6,
        EI=2500 / math.pi**2,
        loads=[fn.DistributedLoad(down=weight, per="length", on="A-T")],
    )
    assert str(fn.solve(column)).startswith("NOT SETTLED") is is_in_doubt


def test_what_is_unchecked_is_worded_for_python():
    arch = fn.Arch(fn.Parabola(span=20, rise=4), hinges=["crown"], loads=[fn.DistributedLoad(down=10)])
    [said] = fn.solve(arch).unchecked
    assert "fn.Section(" in said
    assert "[section]" not in said


def test_an_arch_that_is_nearly_flat_says_so_once():
    axis, loads = fn.Polyline(points=[[0, 0], [5, 0.002], [10, 0]]), [fn.PointLoad(at=5, down=10)]
    arch = fn.Arch(axis, hinges=[5], loads=loads, combinations={"one": {"dead": 1}, "two": {"dead": 2}})
    assert sum("nearly" in said for said in fn.solve(arch).warnings) == 1
