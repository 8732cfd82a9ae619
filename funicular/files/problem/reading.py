"""A problem from its file, with the tables and drawings that it names."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import Any, TypeVar

from funicular.errors import FunicularError, InputError
from funicular.files.problem.file_layout import in_file_terms, to_fields
from funicular.files.problem.syntax import parsed
from funicular.files.quantities import Converter
from funicular.files.text import decoded, read_bytes
from funicular.model import limits
from funicular.model.fields import TEXT, is_list
from funicular.model.parts import Units
from funicular.model.problems import Arch, BaseProblem, Forces
from funicular.model.provenance import Provenance
from funicular.model.record import spelled, validated

Read = TypeVar("Read")


def _named(key: str, value: Any) -> Any:
    try:
        return None if value is None else TEXT.check(value, None) and value
    except InputError as error:
        raise InputError(error.cause + " (in a path, write / for \\)" * ("control" in error.cause), key) from None


class Reader:
    """Without a `folder`, data that names a file is refused."""

    def __init__(self, folder: Path | None) -> None:
        self._folder = folder
        self.notes: list[str] = []
        self.sources: list[Path] = []
        self._convert = Converter(Units())

    def _open(self, key: str, name: Any, read: Callable[[Path], Read]) -> Read:
        if self._folder is None:
            raise InputError("no file is opened from here; put its data in the problem itself", key)
        if not isinstance(name, Path) and not _named(key, name):
            raise InputError("give the name of a file", key)
        path = name.absolute() if isinstance(name, Path) else self._folder / name.replace("\\", "/")
        self.sources.append(path)
        limits.at_most(len(self.sources), 100, "files", key)
        try:
            return read(path)
        except FunicularError as error:
            raise InputError(": ".join(filter(None, (str(name), error.key, error.cause))), key) from None

    def _table_loads(self, key: str, entry: Mapping[str, Any], loose: bool) -> list[tuple[str, Any]]:
        from funicular.files.tables.load_table import read_loads

        try:
            entry = spelled(entry, ("type", "file", "sheet", "name", "case", "on"))
        except InputError as error:
            raise InputError(error.cause, f"{key}.{error.key}") from None
        name, sheet = entry.get("file"), _named(f"{key}.sheet", entry.get("sheet"))
        where = key if isinstance(name, Path) else f"{key}.file"
        rows = self._open(where, name, lambda path: read_loads(path, sheet, loose, self._convert, self.notes))
        shared = {each: entry[each] for each in ("name", "case", "on") if each in entry}
        return [(f"{where}: {name}: {place}", shared | load) for place, load in rows]

    def _loads(self, listed: list[Any], table: Path | None, loose: bool) -> list[tuple[str, Any]]:
        """Every load, tables opened, each with the key that an error about it should name."""
        loads = []
        for index, entry in enumerate(listed):
            kinds = (
                [value for key, value in entry.items() if key.lower() == "type"] if isinstance(entry, Mapping) else []
            )
            is_table = [str(kind).strip().lower() for kind in kinds] == ["table"]
            loads += self._table_loads(f"loads[{index}]", entry, loose) if is_table else [(f"loads[{index}]", entry)]
        return loads + (self._table_loads("--loads", {"file": table}, loose) if table else [])

    def _shape(self, table: Mapping[str, Any], axis: Path | None) -> Mapping[str, Any]:
        """The shape's keys, with the geometry from its file if it names one."""
        shape = {key.lower(): value for key, value in table.items()}
        if not axis and "file" not in shape:
            return table
        name, sheet, layer = shape.pop("file", None), shape.pop("sheet", None), shape.pop("layer", [])
        layers = [_named("arch.layer", each) for each in (layer if is_list(layer) else [layer])]
        kind, key = str(shape.pop("shape", "")).strip().lower(), "--axis" if axis else "arch.file"
        if shape and not axis:
            raise InputError("the file gives the whole axis; remove this key", f"arch.{next(iter(shape))}")
        is_drawing = str(axis or name).lower().endswith((".dxf", ".dwg"))
        if not axis and (sheet if is_drawing else layers):
            raise InputError(
                "a drawing has layers and a workbook has sheets; remove this key",
                f"arch.{'sheet' if is_drawing else 'layer'}",
            )
        if is_drawing:
            from funicular.files.cad.dxf_axis import read_axis

            unit = self._convert.units.length
            return {
                "shape": "bezier",
                "segments": self._open(key, axis or name, lambda path: read_axis(path, layers, unit, self.notes)),
            }
        from funicular.files.tables.axis_table import read_points

        sheet = _named("arch.sheet", sheet)
        points = self._open(key, axis or name, lambda path: read_points(path, sheet, self._convert, self.notes))
        if not kind or (
            axis and kind not in ("polyline", "spline") and (len(points) != 3 or kind not in ("parabola", "circle"))
        ):
            kind = "polyline"
            self.notes.append(
                'The points of the axis are joined by straight lines; shape = "spline" makes them a smooth curve.'
            )
        return {"shape": kind, "points": points}

    def _check_degrees(self, problem: BaseProblem) -> None:
        """Beside a named degree a plain number is in kelvin, which is a trap for those who think in Fahrenheit."""
        holders = [problem, getattr(problem, "section", None), getattr(problem, "tie", None), *problem.loads]
        count = sum(getattr(holder, key, None) is not None for holder in holders for key in ("alpha", "change"))
        degrees = self._convert.degrees
        if 0 < len(degrees) < count and (set(degrees) != {1.0} or problem.units.length in ("ft", "in")):
            raise InputError(
                'give units on every temperature change and every alpha, or on none: "6.5e-6 /degF"', "alpha"
            )

    def problem(self, document: Any, loads: Path | None = None, axis: Path | None = None) -> BaseProblem:
        kind, fields = to_fields(document)
        try:
            self._convert = Converter(validated(Units, fields.get("units", {}), None))
        except InputError as error:
            raise InputError(error.cause, f"units.{error.key}".rstrip(".")) from None
        keys: list[str] = []
        if isinstance(listed := fields.get("loads", []), list):
            limits.at_most(len(listed), limits.LOAD_ENTRIES, "separate loads", "loads")
            keyed = self._loads(listed, loads, kind is Forces)
            keys, fields["loads"] = [key for key, _ in keyed], [load for _, load in keyed]
        if kind is Arch:
            fields["shape"] = self._shape(fields["shape"], axis)
        elif axis:
            raise InputError(f"only an [arch] has a given axis, and this is a [{kind.kind}]", "--axis")
        try:
            problem = validated(kind, fields, self._convert)
        except FunicularError as error:
            raise in_file_terms(error, kind).from_loads(keys) from None
        self._check_degrees(problem)
        provenance = Provenance(tuple(self.sources), tuple(self.notes), problem.loads, tuple(keys))
        object.__setattr__(problem, "_provenance", provenance)
        return problem


def read(
    path: str | os.PathLike[str],
    *,
    loads: str | os.PathLike[str] | None = None,
    axis: str | os.PathLike[str] | None = None,
) -> BaseProblem:
    """Read a TOML or JSON problem file. `loads` adds a table of point loads; `axis` replaces an arch's shape."""
    file = Path(path)
    reader = Reader(file.absolute().parent)
    reader.sources.append(file.absolute())
    try:
        document = parsed(decoded(read_bytes(file, limits.PROBLEM_BYTES), file.name, reader.notes))
        return reader.problem(document, Path(loads) if loads else None, Path(axis) if axis else None)
    except FunicularError as error:
        raise error.in_file(path) from None
