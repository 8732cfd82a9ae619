import csv
import json
import shutil
from pathlib import Path

import pytest
from pytest import approx

import funicular as fn
from funicular.files.problem.starters import STARTERS
from tests.problems import GALLERY, ROOT, three_hinged

MIXED = ROOT / "gallery" / "4-determinate-arches" / "both-halves.toml"


@pytest.mark.parametrize("kind", STARTERS)
def test_a_starter_solves_draws_and_verifies(kind, command):
    for words in ("new", kind), *((verb, f"{kind}.toml") for verb in ("solve", "draw", "verify")):
        assert command(*words).exit_code == 0
    assert Path(f"{kind}.svg").read_text(encoding="utf-8").startswith("<svg")
    again = command("new", kind)
    assert (again.exit_code, "exists already" in again.stderr) == (2, True)


@pytest.mark.parametrize("path", GALLERY, ids=lambda path: path.stem)
@pytest.mark.sampled(9)
def test_every_gallery_problem_reports_and_verifies(path, command):
    assert fn.read(path).title in command("solve", path, "--csv", "out.csv").stdout
    assert command("verify", path).exit_code == 0


def test_the_report_names_the_structure_and_compares_a_beam(command):
    report = command("solve", MIXED).stdout
    assert "Three-hinged arch, statically determinate (degree 0)" in report
    assert "M = 1280 kN m; this has 16% of it" in report


def test_verify_exits_with_1_on_a_difference_and_2_on_bad_input(command):
    Path("wrong.toml").write_text(MIXED.read_text().replace("thrust = 150", "thrust = 160"))
    run = command("verify", MIXED, "wrong.toml")
    assert run.exit_code == 1
    assert [line.split() for line in run.stdout.splitlines() if "DIFFERS" in line] == [
        ["thrust", "150", "150", "160", "DIFFERS"]
    ]
    assert command("verify", "nowhere.toml", "wrong.toml").exit_code == 2


def test_version_and_help(command):
    assert command("--version").stdout == f"funicular {fn.__version__}\n"
    assert "--steps" in command("draw", "--help").stdout


def test_markup_and_escapes_stay_text_in_the_terminal(command):
    fn.write(three_hinged(title="[bold red]<b>$x_ & é[/]"), "arch.toml")
    assert command("solve", "arch.toml").stdout.startswith("[bold red]<b>$x_ & é[/]\n")
    Path("key.toml").write_text('"\\u001b[2J" = 1')
    assert "\\x1b[2J: unknown key" in command("solve", "key.toml").stderr


def test_csv_holds_both_sides_of_a_jump_and_sets_the_axis_out(command):
    command("solve", MIXED, "--csv", "out.csv")
    with Path("out.csv").open(newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert [float(row["V (kN)"]) for row in rows if float(row["x (m)"]) == 10] == approx(
        [20 / 1.16**0.5, -20 / 1.16**0.5]
    )
    assert all(float(row["y (m)"]) == approx(float(row["x (m)"]) * (40 - float(row["x (m)"])) / 50) for row in rows)


def test_a_name_cannot_become_a_spreadsheet_formula(command):
    fn.write(
        three_hinged(fn.PointLoad(at=5, down=1), combinations={"=1+1": {"dead": 1}, "@é": {"dead": 2}}), "arch.toml"
    )
    command("solve", "arch.toml", "--csv", "out.csv")
    with Path("out.csv").open(newline="", encoding="utf-8-sig") as stream:
        assert {row["part"] for row in csv.DictReader(stream)} == {"arch", "'=1+1", "'@é"}


def test_loads_and_axis_from_the_command_line_are_never_written_over(command):
    fn.write(three_hinged(), "arch.toml")
    Path("loads.csv").write_text("x,down\n5,16\n")
    Path("axis.csv").write_text("x,y\n0,0\n10,2\n20,0\n")
    assert (
        json.loads(command("solve", "arch.toml", "--json", "--loads", "loads.csv", "--axis", "axis.csv").stdout)[
            "thrust"
        ]
        == 20
    )
    for name in ("loads.csv", "./arch.toml"):
        before = Path(name).read_bytes()
        run = command("solve", "arch.toml", "--loads", "loads.csv", "--csv", name)
        assert (run.exit_code, "is an input" in run.stderr, Path(name).read_bytes()) == (2, True, before)


def test_an_output_that_fails_leaves_nothing_behind(command, monkeypatch):
    run = command("draw", MIXED, "-o", "nowhere/sheet.svg")
    assert (run.exit_code, "cannot be written" in run.stderr) == (2, True)
    Path("sheet.svg").write_text("the old one")

    def interrupt(_):
        raise KeyboardInterrupt

    monkeypatch.setattr("os.fsync", interrupt)
    assert command("draw", MIXED, "-o", "sheet.svg").exit_code != 0
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"sheet.svg": "the old one"}


def test_drawing_choices_are_the_same_in_file_command_and_python(command):
    table = '[drawing]\npanels = ["form", "force"]\ntheme = "dark"\ncolours.load = "#fff"\n'
    Path("styled.toml").write_text(MIXED.read_text() + table + 'paper = "A4"\nscale = 400\nforce_scale = 50')
    command("draw", "styled.toml")
    flags = "--panels form,force --theme dark --colours load=#fff --paper a4 --scale 400 --force-scale 50"
    command("draw", MIXED, "-o", "flags.svg", "--steps", *flags.split())
    drawing = fn.draw(
        fn.solve(fn.read(MIXED)),
        panels=["form", "force"],
        theme="dark",
        colours={"load": "#fff"},
        paper="A4",
        scale=400,
        force_scale=50,
    )
    assert Path("styled.svg").read_text("utf-8") == Path("flags.svg").read_text("utf-8") == drawing.svg()
    assert Path("flags-step-03.svg").read_text("utf-8") == drawing.steps[2].svg()


@pytest.mark.slow
def test_a_gallery_reports_a_bad_file_and_draws_the_rest(command):
    Path("in/1-my arches").mkdir(parents=True)
    shutil.copy(MIXED, "in")
    fn.write(three_hinged(title="<b>|*x*"), "in/1-my arches/odd #1.toml")
    Path("in/bad.toml").write_text("[arch]")
    Path("in/README.md").write_text("Mine")
    run = command("gallery", "in", "-o", "out")
    assert (run.exit_code, "bad.toml: arch" in run.stderr) == (2, True)
    assert sorted(path.name for path in Path("out").rglob("*.svg")) == ["both-halves.svg", "odd #1.svg"]
    index, readme = Path("out/index.html").read_text("utf-8"), Path("out/README.md").read_text("utf-8")
    assert all(part in index for part in ("<h2>My arches</h2>", 'src="1-my%20arches/odd%20%231.svg"', "&lt;b&gt;|*x*"))
    assert r"&lt;b&gt;\|\*x\*" in readme
    Path("in/bad.toml").unlink()
    assert ("left alone" in command("gallery", "in").stderr, Path("in/README.md").read_text()) == (True, "Mine")


def test_the_committed_gallery_index_is_not_stale():
    from funicular.files.gallery import Entry, index_page, problem_files, readme

    folder = ROOT / "gallery"
    problems = {path: fn.read(path) for path in problem_files(folder)}
    entries = [Entry(path, path.with_suffix(".svg"), each.title, each.description) for path, each in problems.items()]
    assert (folder / "README.md").read_text("utf-8") == readme(entries, folder)
    assert (folder / "index.html").read_text("utf-8") == index_page(entries, folder)


def test_no_summary_of_a_command_is_cut_short(command):
    assert "..." not in command("--help").stdout.partition("Commands:")[2]
