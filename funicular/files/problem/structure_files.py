"""The joints and bars of a [structure], from the drawing or the tables that it names."""

import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from funicular.core.model.faults import UNREAD, Faults
from funicular.core.model.loads import MomentLoad, PointLoad, PointLoads, SettlementLoad
from funicular.core.model.parts import Section
from funicular.core.model.problem import BaseProblem
from funicular.core.model.quantities import Converter
from funicular.core.model.record import field_checks, spelled
from funicular.errors import FunicularError, InputError, shown
from funicular.files.problem.file_layout import in_file_terms
from funicular.files.problem.path_arguments import as_layers, as_name, is_drawing
from funicular.kinds.structure.model import Structure, Support

if TYPE_CHECKING:
    from funicular.files.cad.dxf_bars import DrawnBars
    from funicular.files.tables.joint_table import TabledJoints
    from funicular.files.tables.support_columns import TabledSupport


def _ends(part: Any, joints: Mapping[str, Any]) -> Sequence[str]:
    """Empty if they are not known, which is refused when the structure is assembled."""
    if not isinstance(part, str):
        return part.ends if all(end in joints for end in part.ends) else ()
    splits = [(part[: dash.start()].strip(), part[dash.end() :].strip()) for dash in re.finditer("[-–]", part)]
    return next((ends for ends in splits if all(end in joints for end in ends)), ())


def _straight(parts: Mapping[str, Sequence[Any]], joints: Mapping[str, Any]) -> Iterator[tuple[str, Sequence[str]]]:
    """The key and the ends of each straight part that has coordinates for both."""
    for kind, listed in parts.items():
        key = kind if kind == "members" else f"structure.{kind}"
        for index, part in enumerate(listed):
            ends = _ends(part, joints)
            is_placed = bool(ends) and all(isinstance(joints[end], tuple) for end in ends)
            if is_placed and getattr(part, "shape", "straight") == "straight":
                yield f"{key}[{index}]", ends


def not_written(drawn: "DrawnBars", parts: Mapping[str, Sequence[Any]]) -> list[tuple[str, str]]:
    """The drawn bars, less those that a written part stands for. One that runs along several would double them."""
    pairs, replaced = set(map(frozenset, drawn.bars)), set()
    lines = np.array([[complex(*drawn.joints[end]) for end in ends] for ends in drawn.bars])
    for key, ends in _straight(parts, drawn.joints):
        start, end = (complex(*drawn.joints[name]) for name in ends)
        if frozenset(ends) in pairs:
            replaced.add(frozenset(ends))
        elif length := abs(end - start):
            # Turned so that the part runs along x from the origin.
            seen = (lines - start) * length / (end - start)
            shared = np.ptp(seen.real.clip(0, length), axis=1)
            along = np.flatnonzero((np.abs(seen.imag).max(axis=1) <= drawn.reach) & (shared > drawn.reach))
            if len(along):
                raise InputError(
                    f"it runs along the drawn bar {'-'.join(drawn.bars[along[0]])}, and both would carry load; "
                    "move that line to a layer that is not read, or write one of these for each bar",
                    key,
                )
    return [ends for ends in drawn.bars if frozenset(ends) not in replaced]


_KEY = "joints.file"
# More supports than this would bury a message.
_MOST_LISTED = 10


def tabled_supports(table: "TabledJoints", file: str, notes: list[str]) -> dict[str, Any]:
    """For a problem that gives none of its own."""
    for support, text, place in table.supports[0].values():
        if support is None:
            cause = f"{shown(text)} does not say how the joint is held; write pin, roller or fixed"
            raise InputError(f"{file}: {place}: {cause}, or give supports in [structure]", _KEY)
    listed = [f"{name} ({each.text})" for name, each in table.supports[0].items()]
    if len(table.supports) > 1:
        notes.append(f"{file}: 1 or yes is taken as held, so the supports are {', '.join(listed[:_MOST_LISTED])}.")
    return {name: each.support for name, each in table.supports[0].items()}


def _joint_at(place: Any, table: "TabledJoints") -> str:
    """The name of the joint that a support or a load is given at. Whether it is near enough is checked on solving."""
    if isinstance(place, tuple):
        return min(table.places, key=lambda name: math.dist(table.places[name], place))
    return f"{place:.15g}" if isinstance(place, float) else str(place)


def _agrees(tabled: Any, given: str | Support, has_members: bool) -> bool:
    kind = given if isinstance(given, str) else given.type
    if isinstance(tabled, Mapping):
        return isinstance(given, Support) and kind == "roller" and given.angle in (0, 180, -180)
    # A table does not give a roller's angle, and among bars a fixed joint is a pin.
    return tabled in (None, kind) or (not has_members and {tabled, kind} == {"pin", "fixed"})


def check_supports(table: "TabledJoints", problem: Structure, file: str) -> None:
    given = problem.supports
    by_joint = dict(given) if isinstance(given, Mapping) else {_joint_at(each.at, table): each for each in given}

    def differences(reading: Mapping[str, "TabledSupport"]) -> list[str]:
        has_members = bool(problem.members)
        return [
            name
            for name, each in reading.items()
            if name not in by_joint or not _agrees(each.support, by_joint[name], has_members)
        ]

    likeliest, *others = table.supports
    if not differences(likeliest) or any(
        other.keys() == by_joint.keys() and not differences(other) for other in others
    ):
        return
    name = differences(likeliest)[0]
    _, text, place = likeliest[name]
    own = "another support" if name in by_joint else "no support"
    cause = f"this says {shown(text)}, and [structure] gives the joint {name} {own}; mend one"
    raise InputError(f"{file}: {place}: {cause}, or leave supports out of [structure]", _KEY)


def check_loads(table: "TabledJoints", problem: Structure, file: str) -> None:
    if not table.loaded:
        return
    places: list[Any] = []
    for load in problem.loads:
        if isinstance(load, PointLoad | MomentLoad):
            places.append(load.at)
        elif isinstance(load, SettlementLoad):
            places.append(load.support)
        elif isinstance(load, PointLoads):
            at: Any = load.at
            y: Any = load.y
            places += list(at) if y is None else list(np.broadcast(at, y))
    loaded = {_joint_at(place, table) for place in places}
    for name, place in table.loaded.items():
        if name not in loaded:
            cause = f"no load acts on the joint {name}, so this would be passed over"
            advice = f'add [[loads]] with type = "table" and file = "{file}", or begin the heading with \'note\''
            raise InputError(f"{file}: {place}: {cause}; {advice}", _KEY)


# Reads the file that is named under a key.
Open: TypeAlias = Callable[[str, Any, Callable[[Path], Any]], Any]
_TABLE_KEYS = ("file", "sheet")


def _names_table(value: Any) -> bool:
    """A joint may be called "file", but its place is never text."""
    return isinstance(value, Mapping) and any(
        str(key).lower() in _TABLE_KEYS and isinstance(each, str) for key, each in value.items()
    )


def _entry(bar: Mapping[str, Any]) -> Any:
    """As "A-B" wherever that says it all."""
    if len(bar) == 1 and all(end.isalnum() for end in bar["ends"]):
        return "-".join(bar["ends"])
    return bar


def _lacking_supports(joints: Mapping[str, Any], unit: str) -> str:
    """Until it is solved, nothing else tells the user where the joints of a drawing have come to lie."""
    places = [place for place in joints.values() if isinstance(place, tuple)]
    ends = {"pin": min(places), "roller": min(places, key=lambda place: (-place[0], place[1]))}
    example = ", ".join(f'{{ at = [{x:.10g}, {y:.10g}], type = "{kind}" }}' for kind, (x, y) in ends.items())
    return f"this key is missing; for the two ends of the drawing, in {unit}, write supports = [{example}]"


class StructureFiles:
    """Fills in `fields`. What cannot be read is left UNREAD there, with its fault in `faults`."""

    def __init__(
        self,
        kind: type[BaseProblem],
        fields: dict[str, Any],
        open_file: Open,
        convert: Converter,
        notes: list[str],
        faults: Faults,
    ) -> None:
        self._kind = kind
        self._fields, self._open, self._convert, self._notes, self._faults = fields, open_file, convert, notes, faults
        self._joint_file = ""
        self._tabled: TabledJoints | None = None

    def _attempt(self, step: Callable[[], None], *keys: str) -> None:
        try:
            step()
        except FunicularError as error:
            self._faults.found.append(error)
            self._fields.update(dict.fromkeys(keys, UNREAD))

    def _checked(self, key: str) -> Any:
        """A field ahead of its turn, since a file is read in the light of it."""
        if key not in self._fields:
            return {} if key == "joints" else ()
        faults = Faults()
        value = faults.attempt(key, field_checks(self._kind)[key].check, self._fields[key], self._convert)
        self._faults.found += [in_file_terms(error, self._kind) for error in faults.found]
        self._fields[key] = value
        return value

    @cached_property
    def joints(self) -> Any:
        """All of them, checked, or else UNREAD. It is asked for only once those in files have been read."""
        return self._checked("joints")

    def has_one_member(self) -> bool:
        members = self._checked("members")
        return members is not UNREAD and len(members) == 1

    def _table(self, key: str, entry: Mapping[str, Any], read: Callable[[Path, str | None], Any]) -> Any:
        try:
            entry = spelled(entry, _TABLE_KEYS)
        except FunicularError as error:
            raise error.within(key) from None
        name, sheet = entry.get("file"), as_name(f"{key}.sheet", entry.get("sheet"))
        if is_drawing(name):
            raise InputError('a drawing gives joints and bars together; write file = "..." in [structure]', key)
        return self._open(f"{key}.file", name, lambda path: read(path, sheet))

    def _joint_table(self) -> None:
        from funicular.files.tables.joint_table import read_joints

        given = self._fields["joints"]
        entry = {key: value for key, value in given.items() if _names_table({key: value})}
        written = {key: value for key, value in given.items() if key not in entry}
        read = self._table("joints", entry, lambda path, sheet: read_joints(path, sheet, self._convert, self._notes))
        for name in written:
            if name in read.places:
                raise InputError("the table has a joint of this name too; keep one", f"joints.{name}")
        self._fields["joints"] = read.places | written
        self._joint_file, self._tabled = str(next(each for key, each in entry.items() if key.lower() == "file")), read
        if "supports" not in self._fields and read.supports[0]:
            # It stays unread if a cell is refused, and so is not reported as missing too.
            self._fields["supports"] = UNREAD
            self._fields["supports"] = tabled_supports(read, self._joint_file, self._notes)

    def check_against_table(self, problem: Any) -> None:
        """The supports and loads in a table of joints must be in the problem, or they would be lost."""
        if self._tabled:
            check_supports(self._tabled, problem, self._joint_file)
            check_loads(self._tabled, problem, self._joint_file)

    def _section_of_bars(self) -> Section | None:
        """Beside members, the section is theirs."""
        section = self._checked("section") if "section" in self._fields and not self._fields.get("members") else None
        return section if isinstance(section, Section) else None

    def _bar_tables(self, entries: Mapping[str, Any]) -> None:
        from funicular.files.tables.bar_table import read_bar_table

        section = self._section_of_bars()

        def read(key: str) -> Any:
            return self._table(
                f"structure.{key}",
                entries[key],
                lambda path, sheet: read_bar_table(
                    path, sheet, self.joints, section, key == "cables", self._convert, self._notes
                ),
            )

        if self.joints is UNREAD:
            self._fields["bars"] = UNREAD
            return
        if not self.joints:
            raise InputError('the bars need their joints; add [joints] with file = "joints.csv"', "joints")
        for table in map(read, entries):
            self._add("bars", table.bars)
            self._add("cables", table.cables)

    def _add(self, key: str, bars: Sequence[Mapping[str, Any]]) -> None:
        """After those that are written, which so keep their numbers in messages."""
        if bars and (written := self._checked(key)) is not UNREAD:
            self._fields[key] = [*written, *map(_entry, bars)]

    def _drawing(self, name: Any, layer: Any) -> None:
        from funicular.files.cad.dxf_bars import read_bars

        pass

        layers, unit = as_layers("structure.layer", layer), self._convert.units.length
        if isinstance(name, str) and name.lower().endswith((".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")):
            raise InputError(
                'this key takes a DXF drawing; for tables write bars = { file = "..." }, and file = "..." in [joints]',
                "structure.file",
            )
        written = self._checked("joints")
        if written is UNREAD:
            self._fields["bars"] = UNREAD
            return
        supports = self._checked("supports")
        supported = [each.at for each in supports] if isinstance(supports, tuple) else []
        drawn = self._open(
            "structure.file", name, lambda path: read_bars(path, layers, written, unit, self._notes, supported)
        )
        self._fields["joints"] = drawn.joints
        if "supports" not in self._fields:
            self._fields["supports"] = UNREAD
            self._faults.add(_lacking_supports(drawn.joints, unit), "structure.supports")
        parts = {key: self._checked(key) for key in ("bars", "cables", "members")}
        if not any(part is UNREAD for part in parts.values()):
            self._add("bars", [{"ends": list(ends)} for ends in not_written(drawn, parts)])

    def read(self) -> None:
        fields = self._fields
        tables = {key: fields.pop(key) for key in ("bars", "cables") if _names_table(fields.get(key))}
        if _names_table(fields.get("joints")):
            self._attempt(self._joint_table, "joints")
        if "file" in fields:
            name, layer = fields.pop("file"), fields.pop("layer", [])
            self._attempt(lambda: self._drawing(name, layer), "joints", "bars")
            for key in tables:
                self._faults.add("the drawing gives the bars; remove it or this table", f"structure.{key}")
            return
        if "layer" in fields:
            del fields["layer"]
            self._faults.add('a layer is part of a drawing; add file = "truss.dxf", or remove it', "structure.layer")
        if tables:
            self._attempt(lambda: self._bar_tables(tables), "bars", "joints")
