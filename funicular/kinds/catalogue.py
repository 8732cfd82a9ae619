"""Every kind of problem, found by its folder. Nothing else in the package asks which kind it has before it."""

from importlib import import_module
from importlib.util import find_spec
from pkgutil import iter_modules

from funicular import kinds
from funicular.core.model.problem import BaseProblem
from funicular.errors import InputError, shown
from funicular.kinds.kind import AnyKind


def _found() -> tuple[AnyKind, ...]:
    """The `KINDS` of each folder's kind.py; the special ones first."""
    found: list[AnyKind] = []
    for folder in iter_modules(kinds.__path__, f"{kinds.__name__}."):
        if folder.ispkg and find_spec(f"{folder.name}.kind"):
            found += import_module(f"{folder.name}.kind").KINDS
    return tuple(sorted(found, key=lambda kind: not kind.is_special))


KINDS = _found()
# The classes of problem, by the name of their table in a file.
MODELS: dict[str, type[BaseProblem]] = dict(
    sorted((kind.model.kind, kind.model) for kind in KINDS if not kind.is_special)
)


def kind_of(problem: object) -> AnyKind:
    for kind in KINDS:
        if isinstance(problem, kind.model) and kind.applies(problem):
            return kind
    names = ", ".join(sorted(model.__name__ for model in MODELS.values()))
    raise InputError(f"{shown(problem)} is not a problem; give one of {names}, or read() a file")
