"""A problem from its file, with the tables and drawings that it names."""

import os
from collections.abc import Callable, Mapping
from functools import partial
from pathlib import Path
from typing import Any, TypeVar

from funicular.core.model import limits
from funicular.core.model.faults import UNREAD, Faults
from funicular.core.model.guesses import respelled
from funicular.core.model.parts import Units
from funicular.core.model.problem import BaseProblem
from funicular.core.model.provenance import Provenance
from funicular.core.model.quantities import Converter
from funicular.core.model.record import checked, field_checks, keys, validated
from funicular.core.model.stated import converter_for
from funicular.errors import FunicularError, InputError, shown
from funicular.files.problem.file_layout import in_file_terms, to_fields
from funicular.files.problem.path_arguments import as_layers, as_name, as_path, is_drawing
from funicular.files.problem.structure_files import StructureFiles
from funicular.files.problem.syntax import parsed
from funicular.files.text import decoded, read_bytes
from funicular.kinds.catalogue import MODELS

Read = TypeVar("Read")
# Far more tables and drawings than one problem draws on.
_MOST_FILES = 100


def _is_table_of_loads(entry: Any) -> bool:
    if not isinstance(entry, Mapping):
        return False
    return [str(value).strip().lower() for key, value in entry.items() if key.lower() == "type"] == ["table"]


def _can_pass_through(shape: str, count: int) -> bool:
    return shape in ("polyline", "spline") or (shape in ("parabola", "circle") and count == 3)


def _with_article(name: str) -> str:
    return f"{'an' if name[0] in 'aeiou' else 'a'} [{name}]"


def _optional_path(path: Any, key: str) -> Path | None:
    if path is None or (isinstance(path, str) and not path):
        return None
    return as_path(path, key)


class Reader:
    """Without a `folder`, data that names a file is refused, unless `sent` holds a file of that name."""

    def __init__(self, folder: Path | None, sent: Mapping[str, Path] | None = None) -> None:
        self._folder, self._sent = folder, sent
        self.notes: list[str] = []
        self.sources: list[Path] = []
        self._convert = Converter(Units())
        self._structure: StructureFiles | None = None

    def _path(self, key: str, name: Any) -> Path:
        if self._sent is not None:
            # A browser tells a file's name, but not its folder.
            bare = str(name).replace("\\", "/").rpartition("/")[2]
            if bare not in self._sent:
                raise InputError(f"{shown(bare)} was not sent; choose it together with the problem", key)
            return self._sent[bare]
        if self._folder is None:
            raise InputError("no file is opened from here; put its data in the problem itself", key)
        if not isinstance(name, Path) and not as_name(key, name):
            raise InputError("give the name of a file", key)
        return name.absolute() if isinstance(name, Path) else self._folder / str(name).replace("\\", "/")

    def _open(self, key: str, name: Any, read: Callable[[Path], Read]) -> Read:
        path = self._path(key, name)
        self.sources.append(path)
        limits.at_most(len(self.sources), _MOST_FILES, "files", key)
        try:
            return read(path)
        except FunicularError as error:
            raise InputError(": ".join(filter(None, (str(name), error.key, error.cause))), key) from None

    def _with_stones(self, home: str, fields: dict[str, Any]) -> list[Any]:
        """The piers that are written, and one for each outline of the drawing, named by where it is."""
        from funicular.files.cad.dxf_outlines import read_outlines

        name, layer, piers = fields.pop("file", None), fields.pop("layer", []), fields.get("piers", [])
        if name is None:
            raise InputError('a layer is part of a drawing; add file = "stones.dxf", or remove it', f"{home}.layer")
        layers, unit = as_layers(f"{home}.layer", layer), self._convert.units.length
        outlines = self._open(f"{home}.file", name, lambda path: read_outlines(path, layers, unit, self.notes))
        stones = [
            {"name": "the stone at ({:.6g}, {:.6g})".format(*outline[0]), "outline": outline} for outline in outlines
        ]
        return [*piers, *stones] if isinstance(piers, list) else [piers, *stones]

    def _table_loads(self, key: str, entry: Mapping[str, Any], loose: bool, faults: Faults) -> list[tuple[str, Any]]:
        from funicular.files.tables.load_joints import LoadedJoints
        from funicular.files.tables.load_table import read_loads

        in_entry = Faults()
        entry = respelled(entry, ("type", "file", "sheet", "name", "case", "on"), in_entry)
        faults.found += [fault.within(key) for fault in in_entry.found]
        name, sheet = entry.get("file"), as_name(f"{key}.sheet", entry.get("sheet"))
        where = key if isinstance(name, Path) else f"{key}.file"
        joints = None
        if self._structure and "on" not in entry:
            if self._structure.joints is UNREAD:
                return [(key, UNREAD)]
            joints = LoadedJoints(self._structure.joints, self._structure.has_one_member(), self._convert)
        rows = self._open(where, name, lambda path: read_loads(path, sheet, loose, self._convert, self.notes, joints))
        shared = {each: entry[each] for each in ("name", "case", "on") if each in entry}
        return [(f"{where}: {name}: {place}", shared | load) for place, load in rows]

    def _loads(self, listed: list[Any], table: Path | None, loose: bool, faults: Faults) -> list[tuple[str, Any]]:
        """Every load, tables opened, each with the key that an error about it should name."""
        limits.at_most(len(listed), limits.LOAD_ENTRIES, "separate loads", "loads")

        def rows(key: str, entry: Mapping[str, Any]) -> list[tuple[str, Any]]:
            try:
                return self._table_loads(key, entry, loose, faults)
            except FunicularError as error:
                faults.found.append(error)
                return [(key, UNREAD)]

        loads = []
        for index, entry in enumerate(listed):
            key = f"loads[{index}]"
            loads += rows(key, entry) if _is_table_of_loads(entry) else [(key, entry)]
        if table:
            loads += rows("--loads", {"file": table})
        return loads

    def _shape(self, home: str, table: Mapping[str, Any], axis: Path | None) -> Mapping[str, Any]:
        """The shape's keys, with the geometry from its file if it names one."""
        shape = {key.lower(): value for key, value in table.items()}
        if not axis and "file" not in shape:
            return table
        name, sheet, layer = shape.pop("file", None), shape.pop("sheet", None), shape.pop("layer", [])
        layers = as_layers(f"{home}.layer", layer)
        kind, key = str(shape.pop("shape", "")).strip().lower(), "--axis" if axis else f"{home}.file"
        if shape and not axis:
            raise InputError("the file gives the whole axis; remove this key", f"{home}.{next(iter(shape))}")
        is_drawn = is_drawing(axis or name)
        if not axis and (sheet if is_drawn else layers):
            raise InputError(
                "a drawing has layers and a workbook has sheets; remove this key",
                f"{home}.{'sheet' if is_drawn else 'layer'}",
            )
        if is_drawn:
            from funicular.files.cad.dxf_axis import read_axis

            unit = self._convert.units.length
            return {
                "shape": "bezier",
                "segments": self._open(key, axis or name, lambda path: read_axis(path, layers, unit, self.notes)),
            }
        from funicular.files.tables.axis_table import read_points

        sheet = as_name(f"{home}.sheet", sheet)
        points = self._open(key, axis or name, lambda path: read_points(path, sheet, self._convert, self.notes))
        if not kind or (axis and not _can_pass_through(kind, len(points))):
            kind = "polyline"
            self.notes.append(
                'The points of the axis are joined by straight lines; shape = "spline" makes them a smooth curve.'
            )
        return {"shape": kind, "points": points}

    def _check_shared(self, fields: Mapping[str, Any], faults: Faults) -> None:
        """Where the kind of problem is not known, each further table can still be checked by itself."""
        checks = {key: check for kind in MODELS.values() for key, check in field_checks(kind).items()}
        for key, value in fields.items():
            faults.attempt(key, checks[key].check, value, self._convert)

    def problem(self, document: Any, loads: Path | None = None, axis: Path | None = None) -> BaseProblem:
        faults = Faults()
        kind, fields = to_fields(document, faults)
        fields["units"] = faults.attempt("units", checked(Units).check, fields.get("units", {}))
        if fields["units"] is not UNREAD:
            self._convert = Converter(fields["units"])
        self._structure = None
        # What is read from other files follows from the keys that the kind has.
        takes = keys(kind) if kind else ()
        if kind and "bars" in takes:
            self._structure = StructureFiles(kind, fields, self._open, self._convert, self.notes, faults)
            self._structure.read()
        if kind and "piers" in takes and ("file" in fields or "layer" in fields):
            fields["piers"] = faults.attempt("", lambda given, _: self._with_stones(kind.kind, given), fields)
        load_keys: list[str] = []
        if isinstance(listed := fields.get("loads", []), list):
            # With neither an axis nor joints to act on, a load needs both its coordinates.
            are_loose = kind is not None and not {"shape", "stations", "joints"} & set(takes)
            keyed = self._loads(listed, loads, are_loose, faults)
            load_keys, fields["loads"] = [key for key, _ in keyed], [load for _, load in keyed]
        if kind and "shape" in takes:
            fields["shape"] = faults.attempt("", partial(self._shape, kind.kind), fields["shape"], axis)
        elif kind and axis:
            shaped = " or ".join(_with_article(name) for name, each in MODELS.items() if "shape" in keys(each))
            faults.add(f"only {shaped} has a given axis, and this is a [{kind.kind}]", "--axis")
        if kind is None:
            shared = Faults()
            self._check_shared(fields, shared)
            faults.found += [error.from_loads(load_keys) for error in shared.found]
        else:
            try:
                problem = validated(kind, fields, converter_for(kind, self._convert))
                if self._structure and not faults.found:
                    self._structure.check_against_table(problem)
            except FunicularError as error:
                faults.found.append(in_file_terms(error, kind).from_loads(load_keys))
        faults.settle()
        self._convert.check_degrees(problem)
        provenance = Provenance(tuple(self.sources), tuple(self.notes), problem.loads, tuple(load_keys), is_read=True)
        object.__setattr__(problem, "_provenance", provenance)
        return problem


def read(
    path: str | os.PathLike[str],
    *,
    loads: str | os.PathLike[str] | None = None,
    axis: str | os.PathLike[str] | None = None,
) -> BaseProblem:
    """Read a TOML or JSON problem file. `loads` adds a table of point loads; `axis` replaces an arch's shape.

    Quantities such as "2500 mm" are converted to the file's `units`. One `InputError` reports all its faults.

    >>> import pathlib, tempfile
    >>> import funicular as fn
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "cable.toml")
    ...     _ = path.write_text('cable = { span = 40, sag = "2500 mm" }')
    ...     fn.read(path).sag
    2.5
    """
    file = as_path(path, "path")
    table, drawing = _optional_path(loads, "loads"), _optional_path(axis, "axis")
    reader = Reader(file.absolute().parent)
    reader.sources.append(file.absolute())
    faults = Faults()
    try:
        text = decoded(read_bytes(file, limits.PROBLEM_BYTES), file.name, reader.notes)
        document = faults.attempt("", lambda text, _: parsed(text), text)
        if document is not UNREAD:
            problem = reader.problem(document, table, drawing)
        elif is_drawing(file):
            cause = f'a drawing has no supports or loads; write file = "{file.name}" in a problem file'
            faults.found = [InputError(f"{cause}, under [structure], [arch] or [blocks]")]
    except FunicularError as error:
        faults.found.append(error)
    faults.found = [error.in_file(path) for error in faults.found]
    faults.settle()
    return problem
