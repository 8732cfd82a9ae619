"""Every solver under every kind of load. The table, and the independent solvers, are in `tests/pairs`."""

import dataclasses
from functools import cache
from typing import get_args

import numpy as np
import pytest

import funicular as fn
from funicular.core.model.loads import Load, amounts_of
from funicular.kinds.catalogue import KINDS, kind_of
from tests.pairs.kinds_of_load import KINDS_OF_LOAD, Extra, extra_of
from tests.pairs.table import CHANGES, IDLE, PAIRS, REFUSED, SOLVERS

# A load must change an expected value by so many tolerances, or a solver that dropped it might pass.
TELLING = 10
# Below this a value is rounding, in any of the problems' units.
NOUGHT = 1e-9


def marked(*marks):
    return [pytest.param(*pair, id=" / ".join(pair)) for pair, mark in PAIRS.items() if mark in marks]


def within(tolerance, values):
    return pytest.approx(np.ravel(values), rel=0, abs=max(tolerance * np.abs(values).max(), NOUGHT))


@cache
def without_the_load(name):
    return SOLVERS[name].expected(SOLVERS[name].problem(Extra()))


@pytest.mark.parametrize(("name", "kind"), marked(CHANGES, IDLE))
def test_a_pair_agrees_with_an_independent_solver(name, kind):
    solver = SOLVERS[name]
    problem = solver.problem(extra_of(kind))
    found, expected = solver.found(fn.solve(problem)), solver.expected(problem)
    assert found.keys() == expected.keys()
    for key, values in expected.items():
        assert np.ravel(found[key]) == within(solver.tolerance, values), key

    plain = without_the_load(name)
    is_idle = all(np.ravel(plain[key]) == within(TELLING * solver.tolerance, expected[key]) for key in expected)
    assert PAIRS[name, kind] == (IDLE if is_idle else CHANGES)


@pytest.mark.parametrize(("name", "kind"), marked(REFUSED))
def test_a_pair_is_refused_and_the_cause_named(name, kind):
    extra = KINDS_OF_LOAD[kind]
    cause = "load" if extra.load else kind if extra.keys else "points|symmetric"
    with pytest.raises(fn.InputError, match=cause):
        fn.solve(SOLVERS[name].problem(extra))


def test_every_solver_has_a_row_and_takes_some_load():
    assert {name for (name, _), mark in PAIRS.items() if mark == CHANGES} == SOLVERS.keys()
    assert set(PAIRS.values()) == {CHANGES, IDLE, REFUSED}


def test_every_kind_of_problem_has_a_row():
    assert {kind_of(solver.problem(Extra())) for solver in SOLVERS.values()} == set(KINDS)


def test_every_class_of_load_has_a_column():
    exported = {getattr(fn, name) for name in fn.__all__ if name.endswith(("Load", "Loads"))}
    assert {type(extra.load) for extra in KINDS_OF_LOAD.values() if extra.load} == {*get_args(Load), *exported}


@pytest.mark.parametrize("model", get_args(Load), ids=lambda model: model.type)
def test_every_amount_of_a_load_is_in_some_column(model):
    samples = [extra.load for extra in KINDS_OF_LOAD.values() if isinstance(extra.load, model)]
    assert [key for key in amounts_of(samples[0]) if not any(np.any(getattr(each, key)) for each in samples)] == []


def test_every_key_of_a_bar_that_is_a_load_has_a_column():
    properties = {"ends", "name", "EA", "alpha", "EI", "I"}
    keys = {field.name for field in dataclasses.fields(fn.Bar)} - properties
    assert keys == {key for extra in KINDS_OF_LOAD.values() for key in extra.keys}
