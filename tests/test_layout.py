"""The package stays easy to find one's way in."""

import ast
from collections import Counter

import pytest

import funicular as fn
from funicular.core.model.problem import BaseProblem
from funicular.kinds.catalogue import KINDS
from tests.problems import ROOT

PACKAGE, TESTS = ROOT / "funicular", ROOT / "tests"


def folders(root, pattern):
    return {path.parent.relative_to(root) for path in root.rglob(pattern)}


@pytest.mark.parametrize("part", ["solve", "report", "figure"])
def test_every_kind_has_a_folder_with_the_same_file_names(part):
    homes = {type(kind).__module__.split(".")[2] for kind in KINDS}
    assert homes == {path.parent.name for path in (PACKAGE / "kinds").glob("*/kind.py")} >= {"cable", "dome"}
    assert [home for home in homes if not (PACKAGE / "kinds" / home / f"{part}.py").exists()] == []


def test_a_problem_of_an_unknown_kind_is_refused():
    class Truss(BaseProblem):
        kind = "truss"

    with pytest.raises(fn.InputError, match=r"is not a problem; give one of Arch, .*Cable"):
        fn.solve(Truss())


def test_the_folders_of_tests_mirror_the_package():
    tested, packages = folders(TESTS, "test_*.py"), folders(PACKAGE, "__init__.py")
    assert len(tested) > 1
    assert tested - packages == set()


def modules():
    return {path.relative_to(PACKAGE): ast.parse(path.read_text("utf-8")) for path in PACKAGE.rglob("*.py")}


def test_each_constant_has_a_line_of_its_own():
    shared_lines = [
        f"{path}:{line.lineno}"
        for path, module in modules().items()
        for line in module.body
        if isinstance(line, ast.Assign) and isinstance(line.targets[0], ast.Tuple)
    ]
    assert shared_lines == []


def test_no_two_classes_have_one_name():
    classes = [line.name for module in modules().values() for line in module.body if isinstance(line, ast.ClassDef)]
    assert len(classes) > 100
    assert [name for name, count in Counter(classes).items() if count > 1] == []
