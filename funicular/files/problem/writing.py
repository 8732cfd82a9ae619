"""A problem as a file."""

import json
import os
from pathlib import Path
from typing import Any

from funicular.core.model.problem import BaseProblem, provenance_of
from funicular.core.model.record import given
from funicular.core.saving import save
from funicular.errors import InputError
from funicular.files.problem.file_layout import FORMAT, SHARED
from funicular.files.problem.path_arguments import as_path

_ABOVE_THE_TABLES = ("title", "description", "units", "stations")


def to_document(problem: BaseProblem) -> dict[str, Any]:
    fields = given(problem)
    own = fields.pop("shape", {}) | {key: value for key, value in fields.items() if key not in SHARED}
    shared = {key: fields[key] for key in SHARED if key in fields}
    head = {key: value for key, value in shared.items() if key in _ABOVE_THE_TABLES}
    return {"format": FORMAT, **head, problem.kind: own} | shared


def to_toml(problem: BaseProblem) -> str:
    import tomli_w

    return tomli_w.dumps(to_document(problem))


def write(problem: BaseProblem, path: str | os.PathLike[str]) -> Path:
    """Save a problem as .toml or .json, with the data of any tables and drawings in it. It reads back equal.

    Numbers are written plain, in the problem's `units`.

    >>> import pathlib, tempfile
    >>> import funicular as fn
    >>> cable = fn.Cable(span=40, sag=4, loads=[fn.DistributedLoad(down=2)])
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     fn.read(fn.write(cable, pathlib.Path(folder, "cable.toml"))) == cable
    True
    """
    if not isinstance(problem, BaseProblem):
        raise InputError("write() takes a problem; for a result's, write(result.problem, path)")
    suffix = as_path(path, "path").suffix.lower()
    if suffix not in (".toml", ".json"):
        raise InputError("the name must end in .toml or .json", file=str(path))
    text = to_toml(problem) if suffix == ".toml" else json.dumps(to_document(problem), indent=1) + "\n"
    return save(path, text, provenance_of(problem).sources)
