"""The examples in the README and the docs run, and what they state stays true."""

import doctest
import json
import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import funicular as fn
from funicular.core.model import limits
from funicular.files.problem.schema import schema
from tests.problems import ROOT
from tests.sheet.test_svg import same_drawing

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def run_session(block, command):
    for typed, shown in re.findall(r"^\$ (.*)\n((?:(?!\$ ).*\n)*)", block, re.M):
        program, *arguments = shlex.split(typed)
        if program == "mkdir":
            Path(*arguments).mkdir()
        else:
            printed = command(*arguments).stdout.replace("\\", "/")
            assert doctest.OutputChecker().check_output(shown, printed, doctest.ELLIPSIS), printed


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES if re.search("```(pycon|toml|console)", page.read_text("utf-8"))],
    ids=lambda page: page.name,
)
def test_the_examples_run(page, command):
    names = {}
    for language, block in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text("utf-8"), re.M | re.S):
        if language in ("toml", "csv"):
            name, _, content = block.removeprefix("# ").partition("\n")
            Path(name).write_text(content, encoding="utf-8")
            assert language == "csv" or fn.solve(fn.read(name))
        elif language == "console":
            run_session(block, command)
        elif language == "pycon":
            examples = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
            assert doctest.DocTestRunner().run(examples, clear_globs=False).failed == 0
            names = examples.globs


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", page.read_text("utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            assert anchor in [
                heading.lower().replace(" ", "-") for heading in re.findall("^#+ (.*)", path.read_text("utf-8"), re.M)
            ]


def test_the_reference_names_every_key_and_every_public_name():
    def keys(node):
        children = node.values() if isinstance(node, dict) else node if isinstance(node, list) else ()
        return set(node.get("properties", ()) if isinstance(node, dict) else ()).union(*map(keys, children))

    reference = (ROOT / "docs" / "format.md").read_text("utf-8")
    assert [key for key in keys(schema()) - {"$schema"} if not re.search(rf"[`\[{{ ]{key}\b", reference)] == []
    assert [name for name in fn.__all__ if name not in (ROOT / "docs" / "python.md").read_text("utf-8")] == []


def test_the_limits_are_listed():
    listed = re.findall(r"\| ([\d,]+)(?: bytes)? \|", (ROOT / "docs" / "limits.md").read_text("utf-8"))
    counts = [value for name, value in vars(limits).items() if name.isupper() and isinstance(value, int)]
    assert sorted(int(each.replace(",", "")) for each in listed) == sorted(counts)


def test_the_schema_and_the_figure_are_not_stale():
    script = "import sys; from scripts.figures import conventions; sys.stdout.buffer.write(conventions().encode())"
    figure = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, check=True).stdout.decode()
    assert same_drawing(figure, (ROOT / "docs" / "conventions.svg").read_text("utf-8")), "run scripts/figures.py"
    committed = json.loads((ROOT / "docs" / "problem.schema.json").read_text("utf-8"))
    assert committed == json.loads(json.dumps(schema())), "run scripts/figures.py"
