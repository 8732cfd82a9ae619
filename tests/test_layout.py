"""The package stays easy to find one's way in."""

from collections import Counter

import pytest

import funicular as fn
from funicular.api.kind import part
from funicular.api.table_of_kinds import KINDS
from funicular.model.base_problem import BaseProblem
from tests.problems import ROOT

PACKAGE, TESTS = ROOT / "funicular", ROOT / "tests"


def folders(root, pattern):
    return {path.parent.relative_to(root) for path in root.rglob(pattern)}


def test_file_names_are_unique_in_the_package():
    names = Counter(path.name for path in PACKAGE.rglob("*.py") if path.name != "__init__.py")
    assert {"catenary.py", "programme.py", "labels.py"} <= names.keys()
    assert [name for name, count in names.items() if count > 1] == []


@pytest.mark.parametrize("kind", KINDS, ids=lambda kind: kind.name)
def test_every_part_of_a_kind_exists(kind):
    for name in (kind.solver, kind.construction, kind.report, kind.figure, kind.handles):
        assert callable(part(name)), name


def test_a_problem_of_an_unknown_kind_is_refused():
    class Truss(BaseProblem):
        kind = "truss"

    with pytest.raises(fn.InputError, match=r"is not a problem; give one of Arch, .*Cable"):
        fn.solve(Truss())


def test_the_folders_of_tests_mirror_the_package():
    tested, packages = folders(TESTS, "test_*.py"), folders(PACKAGE, "__init__.py")
    assert len(tested) > 1
    assert tested - packages == set()
