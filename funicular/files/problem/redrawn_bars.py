"""Bars, cables and members that a problem writes out where its drawing has a line already."""

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

import numpy as np

from funicular.errors import InputError
from funicular.files.cad.dxf_bars import DrawnBars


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


def not_written(drawn: DrawnBars, parts: Mapping[str, Sequence[Any]]) -> list[tuple[str, str]]:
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
