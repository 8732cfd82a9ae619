import funicular as fn


def test_a_joint_is_not_taken_for_the_number_that_its_name_spells(tmp_path):
    (tmp_path / "truss.toml").write_text(
        'joints = { "1.1" = [0, 0], "1.10" = [4, 3], "07" = [8, 0] }\n'
        'loads = [{ type = "point", at = "1.10", down = 6 }, { type = "points", at = ["1.10", "07"], down = 2 }]\n'
        '[structure]\nbars = ["1.1-1.10", "1.10-07", "1.1-07"]\nsupports = { "1.1" = "pin", "07" = "roller" }\n'
    )
    assert [each.fy for each in fn.solve(fn.read(tmp_path / "truss.toml")).reactions.values()] == [4, 6]


def test_on_one_span_it_is_that_number(tmp_path):
    (tmp_path / "cable.toml").write_text(
        'loads = [{ type = "point", at = "5.0", down = 6 }, { type = "points", at = ["2.50", "5"], down = 4 }]\n'
        "[cable]\nspan = 10\nsag = 1\n"
    )
    assert fn.solve(fn.read(tmp_path / "cable.toml")).reactions.A.fy == 8
