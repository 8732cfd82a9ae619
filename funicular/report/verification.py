"""Constructed, computed and claimed values side by side."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from funicular.core.numerics.rounding import tidy
from funicular.core.tolerances import NOISE
from funicular.errors import InputError, suggestion
from funicular.report.measured import Measured

# The two routes must agree to this fraction of the load scale.
AGREEMENT = 1e-9
# A claim in `expect` holds if it is within this share of the computed value, unless it gives its own tolerance.
DEFAULT_TOLERANCE = 0.005


@dataclass(frozen=True)
class Comparison:
    """One quantity. None means that this source does not give it."""

    key: str
    constructed: float | None
    computed: float | None
    expected: float | None
    ok: bool


@dataclass(frozen=True)
class Verification:
    """The construction beside the computation, made by `verify`. It is true if all its `rows` are `ok`.

    `handed` is what the construction took from the computed route; `difference` is over the load scale.
    `unchecked` names the results that no board constructs, such as a buckling factor.
    `print` gives the table and the notes of `funicular verify`.

    >>> import funicular as fn
    >>> check = fn.verify(fn.solve(fn.Cable(span=10, thrust=25, loads=[fn.PointLoad(at=5, down=10)])))
    >>> check.ok, check.handed
    (True, ())
    """

    method: str
    handed: tuple[str, ...]
    rows: tuple[Comparison, ...]
    difference: float
    unchecked: tuple[str, ...] = ()

    @property
    def ok(self) -> bool:
        return all(row.ok for row in self.rows)

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        from funicular.report.verification_words import verification_lines

        return "\n".join(verification_lines(self))


def graphical_entry(verification: Verification, data: dict[str, Any]) -> dict[str, Any]:
    """For the JSON results `data`: the constructed values under the keys of the computed ones."""
    nested: dict[str, Any] = {}
    for row in verification.rows:
        if row.constructed is not None and row.computed is not None:
            *path, leaf = _parts(row.key, data)
            table = nested
            for part in path:
                table = table.setdefault(part, {})
            table[leaf] = row.constructed
    method, handed = verification.method, list(verification.handed)
    return {"method": method, "handed": handed, **_listed(nested), "difference": verification.difference}


def _listed(value: Any, key: str = "") -> Any:
    if not isinstance(value, dict):
        return value
    inner = {name: _listed(each, name) for name, each in value.items()}
    return list(inner.values()) if key in ("stations", "family", "feet") else inner


def _children(value: Any) -> Iterator[str]:
    if isinstance(value, list | tuple):
        yield from map(str, range(len(value)))
    elif isinstance(value, dict):
        yield from value


def _parts(key: str, data: Any) -> list[str]:
    """A path's steps. A name may itself hold dots, as "1.35 G" does, so the longest that the results have is taken."""
    words, parts = key.split("."), []
    while words:
        lengths = range(len(words), 1, -1) if isinstance(data, dict) else ()
        length = next((length for length in lengths if ".".join(words[:length]) in data), 1)
        parts.append(".".join(words[:length]))
        data, words = data.get(parts[-1]) if isinstance(data, dict) else None, words[length:]
    return parts


def look_up(data: Any, key: str) -> float | None:
    """The number at a dotted path in the results."""
    for part in _parts(key, data):
        if isinstance(data, list) and part.isdigit() and int(part) < len(data):
            data = data[int(part)]
        elif isinstance(data, dict) and part in data:
            data = data[part]
        else:
            known = list(_children(data))[:30]
            raise InputError(f"the results have no {part!r} here; {suggestion(part, known)}", f"expect.{key}")
    if isinstance(data, dict | list | str | bool):
        further = next(_children(data), None)
        advice = f"name a number in it, such as {key}.{further}" if further else "only numbers can be claimed"
        raise InputError(f"this is not a number; {advice}", f"expect.{key}")
    return data  # type: ignore[no-any-return]


def compare(measured: Measured, data: dict[str, Any], claims: dict[str, float]) -> Verification:
    """`data` is the result as a dictionary."""
    tolerance = claims.pop("tolerance", DEFAULT_TOLERANCE)
    if not 0 <= tolerance < 1:
        raise InputError("the tolerance is a fraction of each value: 0.005 is half a percent", "expect.tolerance")
    rows, differences = [], [0.0, *measured.checks.values()]
    for key in dict.fromkeys([*measured.values, *claims]):
        computed, claim = look_up(data, key), claims.get(key)
        constructed, scale = measured.values.get(key, (None, 0.0))
        ok = computed is not None
        if constructed is not None and computed is not None:
            differences.append(abs(constructed - computed) / scale)
            ok, constructed = differences[-1] <= AGREEMENT, tidy(constructed, scale)
        if claim is not None and computed is not None:
            # NOISE keeps rounding from failing a claim that lies just on its tolerance.
            ok = ok and abs(claim - computed) <= (tolerance + NOISE) * abs(computed)
        rows.append(Comparison(key, constructed, computed, claim, bool(ok)))
    rows += [
        Comparison(name, float(residual), None, None, bool(residual <= AGREEMENT))
        for name, residual in measured.checks.items()
    ]
    return Verification(measured.method, measured.handed, tuple(rows), float(max(differences)))
