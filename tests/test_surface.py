"""All that is public, pinned in surface.txt. A release may add lines to that file, and may never remove one."""

import dataclasses
import doctest
import inspect
import json
import pickle
import pydoc
import re

import pytest

import funicular as fn
from funicular.cli.commands import app
from funicular.web.app import routes
from tests.problems import GALLERY, ROOT

EXAMPLES = [
    *GALLERY,
    *(path for path in (ROOT / "tests" / "format-1").glob("*.toml") if path.stem != "bridge-under-an-axle"),
    ROOT / "tests" / "cases" / "elastic-cable-clamped-load.toml",
]


def json_keys(data, path="", by_name=False):
    """With `by_name`, the supports too have names of the user's."""
    if isinstance(data, list):
        return set().union(*(json_keys(each, path, by_name) for each in data))
    if not isinstance(data, dict):
        return {path}
    if path.rpartition(".")[2] in ("joints", "bars", "members", "rings") or (path.endswith("reactions") and by_name):
        return set().union(*(json_keys(each, f"{path}.NAME", by_name) for each in data.values()))
    # A family's members and the combinations are whole results again.
    return set().union(
        *(
            {key} if key in ("family", "combinations") else json_keys(value, f"{path}.{key}".lstrip("."), by_name)
            for key, value in data.items()
        )
    )


def surface():
    lines, instances = set(), {}
    for name in fn.__all__:
        thing = getattr(fn, name)
        lines.add(f"python {name}")
        if inspect.isfunction(thing) or (dataclasses.is_dataclass(thing) and name != "Verification"):
            lines |= {f"python {name}({argument})" for argument in inspect.signature(thing).parameters}
    for result in map(fn.solve, map(fn.read, EXAMPLES)):
        lines |= {f"json {key}" for key in json_keys(result.to_dict(), by_name=result.problem.kind == "structure")}
        instances.setdefault(type(result).__name__.replace("Masonry", "Arch").replace("Family", "Cable"), result)
    instances |= {"Drawing": fn.draw(result), "Verification": fn.verify(result)}
    lines |= {f"python {name}.{each}" for name, one in instances.items() for each in dir(one) if each[0] != "_"}
    for kind in ("ArchResult", "CableResult", "StructureResult"):
        ways = ("__getattr__", "__getitem__", "__iter__", "get", "items", "keys", "values")
        lines |= {f"python {kind}.reactions.{way}" for way in ways if hasattr(instances[kind].reactions, way)}
    if "__str__" in vars(fn.Verification):
        lines.add("python Verification.__str__")
    for name, command in app.commands.items():
        lines |= {f"command {name} {flag}" for parameter in command.params for flag in parameter.opts} | {
            f"command {name}"
        }
    return sorted(lines | {f"route {route.path}" for route in routes(None)})


def test_the_public_surface_is_the_pinned_one():
    pinned = (ROOT / "tests" / "surface.txt").read_text().splitlines()
    # The first release showed *args and **kwargs in place of a class's keywords; nobody could pass those by name.
    assert surface() == [line for line in pinned if not line.endswith(("(args)", "(kwargs)"))]


@pytest.mark.parametrize("name", fn.__all__)
def test_every_public_name_has_an_example_that_runs(name):
    found = doctest.DocTestFinder().find(getattr(fn, name), name, globs={})
    assert any(test.examples for test in found if test.name == name), f"{name} has no example"
    report = []
    failures = sum(doctest.DocTestRunner(verbose=False).run(test, out=report.append).failed for test in found)
    assert failures == 0, "".join(report)


@pytest.mark.parametrize("name", [name for name in fn.__all__ if inspect.isclass(getattr(fn, name))])
def test_a_signature_shows_real_keywords_and_plain_types(name):
    assert not re.search(r"\*\w|Annotated|Checked|_provenance", str(inspect.signature(getattr(fn, name))))


def test_help_shows_the_keywords():
    text = pydoc.render_doc(fn.Tie, renderer=pydoc.plaintext)
    assert "Tie(*, EA: float | None = None, alpha: float | None = None, at:" in text


def test_the_graphical_entry_of_the_json(command):
    graphical = json.loads(
        command("solve", ROOT / "tests" / "cases" / "core-arch-parabola-mixed.toml", "--json").stdout
    )["graphical"]
    assert list(graphical) == ["method", "handed", "reactions", "thrust", "stations", "extremes", "difference"]
    assert graphical["stations"][1]["after"]["M"] == 200


def test_problems_results_and_errors_can_cross_between_processes():
    for path in GALLERY[:9]:
        result = fn.solve(fn.read(path))
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
    assert str(pickle.loads(pickle.dumps(fn.InputError("cause", "key", "file")))) == "file: key: cause"
