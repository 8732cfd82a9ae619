"""All of a file's faults at once, and the words that a student guesses."""

import pytest

import funicular as fn

GUESSED = """title = Homework 3
[arch]
type = parabolic
L = 20 m
height = 4
support = [pinned, pinned]
hinges = ["crown"]
stations = [5, 25]

[[load]]
type = "udl"
w = 2,5
from = 0
to = 10

[[load]]
type = "P"
magnitude = 16
x = 22
"""
ARCH = '[arch]\nshape = "parabola"\nspan = 20\nrise = 4\nhinges = ["crown"]\n'


@pytest.fixture
def faults(tmp_path):
    def of(text):
        (tmp_path / "problem.toml").write_text(text, encoding="utf-8")
        try:
            fn.solve(fn.read(tmp_path / "problem.toml"))
        except fn.InputError as error:
            first = error.faults[0]
            assert (error.cause, error.key, error.file) == (first.cause, first.key, first.file)
            assert len({fault.key for fault in error.faults}) == len(error.faults), str(error)
            return {fault.key: fault.cause for fault in error.faults}
        return {}

    return of


def mended(text, found, mends):
    """Each mend is made only if the message under its key gives the advice; no other message may be there."""
    assert set(found) == set(mends)
    for key, (advice, wrong, right) in mends.items():
        assert advice in found[key]
        text = text.replace(wrong, right)
    return text


def test_a_guessed_file_takes_two_rounds(faults):
    first = {
        "line 1": ('title = "Homework 3"', "Homework 3", '"Homework 3"'),
        "line 3": ('type = "parabolic"', "parabolic", '"parabolic"'),
        "line 4": ('L = "20 m"', "20 m", '"20 m"'),
        "line 6": ('["pinned", "pinned"]', "pinned", '"pinned"'),
        "line 12": ("w = 2.5", "2,5", "2.5"),
        "load": ("'loads'", "[[load]]", "[[loads]]"),
        "arch.stations": ("at the top", "stations = [5, 25]\n", ""),
        "arch.type": ("'shape'", 'type = "parabolic"', 'shape = "parabolic"'),
        "arch.shape": ("'parabola'", "parabolic", "parabola"),
        "arch.L": ("span = ", "L =", "span ="),
        "arch.height": ("rise = ", "height", "rise"),
        "arch.support": ("supports = ", "support", "supports"),
        "arch.supports[0]": ("'pin'", "pinned", "pin"),
        "arch.supports[1]": ("'pin'", "pinned", "pin"),
        "loads[0].type": ('type = "distributed"', "udl", "distributed"),
        "loads[0].w": ("down = ", "\nw =", "\ndown ="),
        "loads[0].from": ("start = ", "from", "start"),
        "loads[0].to": ("end = ", "to =", "end ="),
        "loads[1].type": ('type = "point"', '"P"', '"point"'),
        "loads[1].magnitude": ("down = ", "magnitude", "down"),
        "loads[1].x": ("at = ", "x =", "at ="),
    }
    text = "stations = [5, 25]\n" + mended(GUESSED, faults(GUESSED), first)
    second = {"loads[1].at": ("off the span", "22", "12"), "stations[1]": ("off the span", "25", "15")}
    assert faults(mended(text, faults(text), second)) == {}


@pytest.mark.parametrize(
    ("text", "key", "advice"),
    [
        ("[cable]\nspan = 9\nH = 4", "cable.H", "thrust = 150"),
        ("[cable]\nspan = 9\nheight = 4", "cable.height", "sag = 4"),
        ("height = 4\n[form]\nspan = 9\nrise = 1", "height", "belongs below the line [form]"),
        (ARCH + "udl = 4", "arch.udl", '[[loads]] above type = "distributed"'),
        (ARCH + '[[loads]]\ntype = "point"\nat = 1\nP = 4', "loads[0].P", "down = 10"),
        (ARCH + '[[loads]]\ntype = "point"\nat = 1\nmagnitude = 4\nangle = 9', "loads[0].magnitude", "'force'"),
        ("[truss]\nbars = []", "truss", "[structure] with bars"),
        ("[beam]\nlength = 5", "beam", "[[members]]"),
    ],
)
def test_a_natural_word_is_answered(faults, text, key, advice):
    found = faults(text)
    assert advice in found[key]
    assert len(found) == 1 or key == "height"


def test_faults_of_every_sort_come_together(faults):
    text = (
        'units = { length = "yd" }\n[arch]\nshape = "circle"\nspan = -2\n[tie]\nzzz = 1\n[section]\nE = "3 m"\nI = 1\n'
    )
    text += '[[loads]]\ntype = "table"\nfile = "a.csv"\n[[loads]]\ntype = "table"\nfile = "b.csv"\n'
    text += '[[loads]]\ntype = "moment"\nat = 1\n[combinations]\none = { snow = 1 }'
    assert set(faults(text)) == {
        *("units.length", "arch.span", "arch.rise", "tie.zzz", "section.E"),
        *("loads[0].file", "loads[1].file", "loads[2].ccw"),
    }


def test_a_line_without_a_mend_has_no_echo(faults):
    assert set(faults(ARCH.replace("20", "2 * 10").replace("4", "4,5"))) == {"line 3", "line 4"}


def test_single_brackets_round_several_loads(faults):
    found = faults(ARCH + '[loads]\ntype = "point"\nat = 1\n[loads]\ntype = "point"\nx = 2')
    assert set(found) == {"line 9", "loads[1].x"}


@pytest.mark.parametrize("table", [ARCH, "[cable]\nspan = 20\nsag = 2\n"])
def test_everything_off_the_span(faults, table):
    loads = "".join(f'[[loads]]\ntype = "point"\nat = {x}\ndown = 1\n' for x in (30, 5, 30, -1))
    found = faults("stations = [21, 2, 22]\n" + table + loads)
    assert set(found) == {"loads[0].at", "loads[2].at", "loads[3].at", "stations[0]", "stations[2]"}


def test_the_command_gives_a_line_for_each_fault_up_to_a_limit(command, tmp_path):
    (tmp_path / "many.toml").write_text(ARCH + '[[loads]]\ntype = "point"\nx = 1\n' * 80)
    outcome = command("solve", "many.toml")
    *lines, last = outcome.stderr.splitlines()
    assert outcome.exit_code == 2
    assert [line.split(": ")[:3] for line in lines] == [["error", "many.toml", f"loads[{at}].x"] for at in range(50)]
    assert "there may be more" in last


@pytest.mark.parametrize(
    ("angle", "degrees"),
    [('"270 deg"', 270), ('"90°"', 90), ('"30 deg"', 30), ('"30"', 30), ("30", 30), ('"3.141592653589793 rad"', 180)],
)
def test_an_angle_in_a_file(tmp_path, angle, degrees):
    path = tmp_path / "problem.toml"
    path.write_text(ARCH + f'[[loads]]\ntype = "point"\nat = 1\nforce = "2000 N"\nangle = {angle}', encoding="utf-8")
    assert fn.read(path).loads == (fn.PointLoad(at=1, force=2, angle=degrees),)
