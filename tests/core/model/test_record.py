import dataclasses
import datetime
import decimal
import fractions
import inspect
import itertools
import math
import pickle
import random

import numpy as np
import pandas as pd
import pytest

import funicular as fn
from funicular.core.model.fields import Several, Size
from funicular.core.model.loads import Load
from funicular.core.model.record import checked, record, validated
from funicular.core.model.shapes import Shape


@record
class Rib:
    depth: Size
    shape: Shape | None = None
    loads: Several[Load] = ()


def test_a_new_record_is_checked_from_its_hints():
    data = {"DEPTH": 1, "shape": {"Shape": "Circle", "span": 4, "rise": 1}, "loads": [{"type": "point", "at": 2}]}
    rib = Rib(depth=1, shape=fn.Circle(span=4, rise=1), loads=iter([fn.PointLoad(at=2)]))
    assert validated(Rib, data, None) == checked(Rib).check(data, None) == rib == pickle.loads(pickle.dumps(rib))
    with pytest.raises(fn.InputError) as caught:
        checked(Several[Rib]).check([data, {"loads": [{"type": "point", "at": True}]}], None)
    assert [fault.key for fault in pickle.loads(pickle.dumps(caught.value)).faults] == ["[1].depth", "[1].loads[0].at"]


@pytest.mark.parametrize(
    ("angle", "down", "right"), [(0, 0, 10), (90, -10, 0), (180, 0, -10), (270, 10, 0), (-90, 10, 0), (810, -10, 0)]
)
def test_a_force_along_an_axis_is_exact(angle, down, right):
    assert repr(fn.PointLoad(at=1, force=10, angle=angle)) == repr(fn.PointLoad(at=1, down=down, right=right))


@pytest.mark.parametrize("angle", [30, 135, 200, 300, -20.5])
def test_a_force_at_an_angle(angle):
    load = fn.PointLoad(at=1, force=10, angle=angle)
    assert complex(load.right, -load.down) == pytest.approx(10 * np.exp(1j * math.radians(angle)))
    assert dataclasses.replace(load, down=3) == fn.PointLoad(at=1, down=3, right=load.right)


@pytest.mark.parametrize(
    ("keywords", "message"),
    [
        ({"force": 1}, "angle: this key is missing"),
        ({"angle": 0}, "force: this key is missing"),
        ({"force": 1, "angle": 0, "down": 0}, "not both"),
        ({"right": 1, "angle": 30}, "not both"),
    ],
)
def test_force_and_angle_go_together_and_alone(keywords, message):
    with pytest.raises(fn.InputError, match=message):
        fn.PointLoad(at=1, **keywords)


class Broken:
    def __repr__(self):
        raise RuntimeError

    def __array__(self, dtype=None, copy=None):
        raise RuntimeError


ENDLESS = []
ENDLESS += [ENDLESS, ENDLESS]
POINT, PARABOLA = fn.PointLoad(at=1, down=1), fn.Parabola(span=4, rise=1)
ODD = [
    *(None, True, 0, -1, 2, 1e-300, 1e30, 10**5000, math.nan, 1j, fractions.Fraction(10**400), decimal.Decimal(1)),
    *("", "A", "crown", "\0", b"1", [], [[]], [1, 2], [[0, 0], [1, 1], [2, 0]], [[1], [1, 2]], [None], {1}, ENDLESS),
    *({}, {1: 2}, {"s": []}, {"type": []}, {"shape": None}, {"a": ENDLESS}, {Broken(): 1}, {"a": {"dead": 1}}),
    *(range(10**30), Broken(), object(), int, np.ndarray, pd.DataFrame, len, datetime.date(2000, 1, 1)),
    *(np.array(1.0), np.zeros((2, 2, 2)), np.array(["a"]), np.ma.masked_all(2), np.timedelta64(1, "s")),
    *(pd.NA, pd.Series([], dtype=float), pd.DataFrame(), pd.DataFrame({"a": [1], "b": ["x"]}), memoryview(b"12")),
    *(POINT, [POINT], PARABOLA, fn.Units(), fn.Arch),
]
SOUND = {"span": 4, "rise": 2, "sag": 1, "at": 1, "down": 1, "loads": [POINT], "shape": PARABOLA, "thickness": 1}
SOUND |= {"weight": 1, "blocks": 4, "level": 1, "ccw": 1, "change": 1, "support": "A"}
RECORDS = [name for name in fn.__all__ if "model" in getattr(getattr(fn, name), "__module__", "")]


@pytest.mark.parametrize("name", RECORDS)
@pytest.mark.sampled(5)
def test_whatever_is_passed_gives_a_record_or_our_own_error(name):
    kind, rng = getattr(fn, name), random.Random(name)
    keys = list(inspect.signature(kind).parameters)
    sound = {key: SOUND[key] for key in keys if key in SOUND and not isinstance(getattr(kind, key, None), str)}
    trials = [sound | {key: value} for key, value in itertools.product([*keys, "_provenance", "self"], ODD)]
    trials += [sound | {rng.choice(keys): rng.choice(ODD) for _ in range(3)} for _ in range(200)]
    for keywords in trials:
        try:
            made = kind(**keywords)
        except fn.InputError as error:
            assert error.cause
        else:
            assert hash(dataclasses.replace(made)) == hash(made)


def test_whatever_is_passed_for_a_path_or_a_problem(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for value in ODD:
        for call in (fn.read, fn.solve, fn.Arch, fn.Tie, lambda path: fn.write(fn.Arch(PARABOLA), path)):
            if not (call is fn.Arch and value is PARABOLA):
                with pytest.raises(fn.InputError):
                    call(value)


@pytest.mark.parametrize("slip", [lambda: len(1), lambda: None.depth])
def test_a_slip_in_a_rule_is_not_hidden_by_a_bad_value(slip):
    @record
    class Slipping:
        depth: Size

        def __post_init__(self):
            slip()

    with pytest.raises((TypeError, AttributeError)):
        Slipping(depth=-1)
