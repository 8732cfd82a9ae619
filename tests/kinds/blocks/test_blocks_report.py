"""A pier 2 wide and 4 high that weighs 80, under 20 down and a push at its top left corner."""

import funicular as fn


def report(push, friction=None, case="dead"):
    pier = fn.Pier(name="pier", outline=[[0, 0], [2, 0], [2, 4], [0, 4]], courses=2)
    load = fn.PointLoad(at=[0, 4], right=push, down=20, case=case)
    return " ".join(str(fn.solve(fn.Blocks(weight=10, friction=friction, piers=[pier], loads=[load]))).split())


def test_a_pier_says_how_near_it_is_to_turning_and_to_sliding():
    # At the foot e = (4 H - 20) / 100, and half-way up V / N = H / 60.
    said = report(12, friction=0.5)
    assert "e = 0.28 m on the 2 m joint at (1, 0): in its middle third" in said
    assert "V / N 0.2 at (1, 2); friction allows 0.5" in said
    assert 'give it case = "live"' in said
    assert "e = 0.4 m on the 2 m joint at (1, 0): outside its middle third" in report(15)
    assert "downward part" in report(12, case="live")


def test_a_pier_that_falls_says_where():
    said = report(35)
    assert "e = 1.2 m on the 2 m joint at (1, 0): outside it " in said
    assert "How it falls between and x (m) y (m) the ground pier, course 1 hinge 2 0" in said
