"""Supports in a table of joints: a column of words, or one of yes and no for each direction."""

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from funicular.files.tables.headers import squeezed, word_set
from funicular.files.tables.other_columns import NO, YES, OtherColumn, plain_text

_HEADINGS = word_set("support supports supported restraint restraints fixity constraint constraints bc boundary lager")
_KINDS = {
    "pin": word_set("pin pinned hinge hinged xy pinsupport pinnedsupport"),
    "fixed": word_set("fixed clamped encastre encastré builtin"),
    "roller": word_set("roller rollersupport"),
}
_FREE = NO | word_set("free none – —")
_HELD = YES | word_set("fixed fix held restrained")
_HOLDS = "(?:u|r|t|d|fix|fixed|fixity|restraint|restrained|support|bc|held|constraint|dof)"
_DIRECTION = re.compile(rf"{_HOLDS}([xyz])|([xyz]){_HOLDS}")


class TabledSupport(NamedTuple):
    """`support` is as in a problem file, or None if the table says only that the joint is held in some way."""

    support: Any
    text: str
    place: str


def is_about_supports(column: OtherColumn) -> bool:
    is_direction = _DIRECTION.fullmatch("".join(column.words)) and (_HELD | _FREE).issuperset(column.texts)
    return bool(is_direction) or (column.says(_HEADINGS) and not column.unit)


def _kind(text: str) -> str | None:
    return next((kind for kind, words in _KINDS.items() if squeezed(text) in words), None)


def _by_word(column: OtherColumn, names: Mapping[int, str]) -> dict[str, TabledSupport]:
    texts = {number: plain_text(cell) for number, cell in column.cells if number in names}
    return {
        names[number]: TabledSupport(_kind(text), text, f"row {number}, column {column.title}")
        for number, text in texts.items()
        if text not in _FREE
    }


def _direction_columns(columns: Sequence[OtherColumn], plane: Sequence[str]) -> list[OtherColumn]:
    """Those for x and for the height, or none. Beside Ux and Uy, Rx and Ry are rotations."""
    by_axis: dict[str, OtherColumn] = {}
    for column in sorted(columns, key=lambda column: column.title.lower().startswith("r")):
        found = _DIRECTION.fullmatch("".join(column.words))
        if found and (_HELD | _FREE).issuperset(column.texts):
            by_axis.setdefault(found[1] or found[2], column)
    return [by_axis[axis] for axis in plane] if all(axis in by_axis for axis in plane) else []


def _by_direction(
    across: OtherColumn, upright: OtherColumn, names: Mapping[int, str], holding: frozenset[str]
) -> dict[str, TabledSupport]:
    kinds = {(True, True): "pin", (False, True): "roller", (True, False): {"type": "roller", "angle": 0}}
    supports = {}
    for (number, one), (_, other) in zip(across.cells, upright.cells, strict=True):
        held = plain_text(one) in holding, plain_text(other) in holding
        if number in names and any(held):
            titles = [column.title for column, holds in zip((across, upright), held, strict=True) if holds]
            place = f"row {number}, column {titles[0]}"
            supports[names[number]] = TabledSupport(kinds[held], f"held in {' and '.join(titles)}", place)
    return supports


def supports_in(
    columns: Sequence[OtherColumn], names: Mapping[int, str], plane: Sequence[str]
) -> tuple[list[dict[str, TabledSupport]], list[OtherColumn]]:
    """The readings, likeliest first, and the columns that gave them. `names` has the joint of each row."""
    if pair := _direction_columns(columns, plane):
        # Some books write 1 for a direction that is free. The problem's own supports may show that this one does.
        return [_by_direction(pair[0], pair[1], names, holding) for holding in (_HELD, _FREE)], pair
    for column in columns:
        is_named = column.says(_HEADINGS) and not column.says(("x", "y", "z", "angle", "reaction", "width"))
        is_type = column.words in (["type"], ["kind"]) and "roller" in column.texts
        if is_type:
            return [{name: each for name, each in _by_word(column, names).items() if each.support}], [column]
        if is_named and not column.is_remark:
            return [_by_word(column, names)], [column]
    return [{}], []
