"""No output costs the user a file."""

import copy
import dataclasses
import inspect
import pickle

import pytest

import funicular as fn

ARCH = """[arch]
file = "axis.csv"
hinges = [10]

[[loads]]
type = "table"
file = "loads.csv"
"""


@pytest.fixture
def source(tmp_path):
    (tmp_path / "axis.csv").write_text("x,y\n0,0\n10,4\n20,0\n")
    (tmp_path / "loads.csv").write_text("x,down\n5,10\n8,0\n")
    (tmp_path / "arch.toml").write_text(ARCH)
    return tmp_path / "arch.toml"


@pytest.mark.parametrize("carried", [copy.copy, copy.deepcopy, lambda problem: pickle.loads(pickle.dumps(problem))])
def test_a_changed_problem_never_replaces_its_sources(source, carried):
    changed = dataclasses.replace(carried(dataclasses.replace(fn.read(source), title="Other")), loads=[])
    with pytest.raises(fn.InputError, match="an input of the problem"):
        fn.write(changed, source)
    assert source.read_text() == ARCH
    link = source.with_name("sheet.svg")
    link.hardlink_to(source.with_name("loads.csv"))
    with pytest.raises(fn.InputError, match="an input of the problem"):
        fn.draw(fn.solve(dataclasses.replace(changed, loads=[fn.PointLoad(at=5, down=1)]))).save(link)


def test_a_copy_keeps_the_warnings_and_names_only_unchanged_loads_by_their_rows(source):
    problem = fn.read(source)
    said = " ".join(fn.solve(dataclasses.replace(problem, title="Other")).warnings)
    assert "joined by straight lines" in said
    assert "loads.csv" in said
    said = " ".join(fn.solve(dataclasses.replace(problem, loads=problem.loads[::-1])).warnings)
    assert "joined by straight lines" in said
    assert "The load at loads[0] has no force." in said
    with pytest.raises(fn.InputError, match=r"^loads\[2\]\.at"):
        fn.solve(dataclasses.replace(problem, loads=[*problem.loads, fn.PointLoad(at=99, down=1)]))


def test_where_a_problem_came_from_is_no_part_of_it(source):
    problem = dataclasses.replace(fn.read(source))
    plain = fn.Arch(**{field.name: getattr(problem, field.name) for field in dataclasses.fields(problem)})
    assert (problem, repr(problem), hash(problem)) == (plain, repr(plain), hash(plain))
    written = [fn.write(each, source.with_name("copy.toml")).read_text() for each in (problem, plain)]
    assert written[0] == written[1]
    assert "_provenance" not in inspect.signature(fn.Arch).parameters
    source.write_text("_provenance = 1\n" + ARCH)
    with pytest.raises(fn.InputError, match="unknown key"):
        fn.read(source)


def test_a_read_only_file_is_not_replaced(source):
    kept = source.with_name("kept.toml")
    kept.write_text("signed off")
    kept.chmod(0o444)
    with pytest.raises(fn.InputError, match="read-only"):
        fn.write(fn.read(source), kept)
    assert kept.read_text() == "signed off"
