"""The parts of a result by their names: `reactions.A` or `reactions["A"]`, and a bar from either end."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import cached_property
from typing import Any, Generic, TypeVar, cast

from funicular.core.model.fields import Table
from funicular.core.naming import listed
from funicular.errors import nearest, shown

Entry = TypeVar("Entry")
# The error for a wrong name lists at most so many right ones.
_MOST_LISTED = 30
# A near spelling is sought among at most so many names, which keeps the error quick in a large truss.
_MOST_COMPARED = 2000
# The things that are named after their joints, as "A-B" is, and may be asked for from either end.
_BETWEEN_JOINTS = ("bar", "member")


class UnknownNameError(KeyError):
    """Its arguments are the wrong name, and a sentence that lists the right ones."""

    def __str__(self) -> str:
        return str(self.args[-1])


class _ByName(Generic[Entry]):
    """How every mapping in a result is read. `_thing` says what its names are of, such as "support"."""

    _thing: str

    def _spelt_exactly(self, name: Any) -> Entry:
        """Raises a plain KeyError."""
        raise NotImplementedError

    def _entry(self, name: Any) -> Entry:
        """Raises a plain KeyError, which costs less than one that lists the names."""
        try:
            return self._spelt_exactly(name)
        except KeyError:
            if self._thing not in _BETWEEN_JOINTS or not isinstance(name, str):
                raise
        # A joint's name may itself hold a hyphen, so each hyphen is tried as the one between the two ends.
        turned = {f"{name[at + 1 :]}-{name[:at]}" for at, letter in enumerate(name) if letter == "-"}
        found = []
        for spelling in turned:
            with suppress(KeyError):
                found.append(self._spelt_exactly(spelling))
        if len(found) != 1:
            raise KeyError(name)
        return found[0]

    def _right_names(self, wrong: object) -> str:
        names, unknown = list(cast("Iterable[str]", self)), f"there is no {self._thing} {shown(wrong)}"
        if not names:
            return f"{unknown}; this result has none"
        said = f"{unknown}; this result has {listed([repr(name) for name in names], _MOST_LISTED)}"
        close = nearest(wrong, names[:_MOST_COMPARED])
        return f"{said}. Did you mean {close!r}?" if close else said

    def __getitem__(self, name: str) -> Entry:
        try:
            return self._entry(name)
        except KeyError:
            raise UnknownNameError(name, self._right_names(name)) from None

    def __getattr__(self, name: str) -> Entry:
        # Pickle and notebooks ask for private names, and pickle does so before there are any entries.
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self._entry(name)
        except KeyError:
            raise AttributeError(self._right_names(name)) from None

    def __contains__(self, name: object) -> bool:
        try:
            self._entry(name)
        except KeyError:
            return False
        return True

    def get(self, name: str, default: Any = None, /) -> Any:
        return self._entry(name) if name in self else default


class NamedTable(_ByName[Entry], Table[Entry]):
    """For an attribute of a result. It cannot be changed."""

    def __init__(self, entries: Mapping[str, Entry], thing: str) -> None:
        super().__init__(entries)
        self._thing = thing

    def _spelt_exactly(self, name: Any) -> Entry:
        return Table.__getitem__(self, name)


class NamedDict(_ByName[Entry], dict[str, Entry]):
    """For a field of a record, since `dataclasses.asdict` and `json` look only into a real dict."""

    def __init__(self, entries: Mapping[str, Entry] | Iterable[tuple[str, Entry]] = (), thing: str = "entry") -> None:
        super().__init__(entries)
        self._thing = thing

    def _spelt_exactly(self, name: Any) -> Entry:
        return dict.__getitem__(self, name)


class NamedOnDemand(_ByName[Entry], Mapping[str, Entry]):
    """Each entry is made from its number when it is read: a truss may have a hundred thousand."""

    def __init__(self, names: Sequence[str], make: Callable[[int], Entry], thing: str) -> None:
        self._names, self._make, self._thing = names, make, thing

    @cached_property
    def _numbers(self) -> dict[str, int]:
        return dict(zip(self._names, range(len(self._names)), strict=True))

    def _spelt_exactly(self, name: Any) -> Entry:
        return self._make(self._numbers[name])

    def __iter__(self) -> Iterator[str]:
        return iter(self._names)

    def __len__(self) -> int:
        return len(self._names)

    def __repr__(self) -> str:
        return repr(dict(self))


class AtBothEnds(_ByName[Entry], Mapping[str, Entry]):
    """The base of a record with the fields A and B, the two supports of one span."""

    _thing = "support"

    def _spelt_exactly(self, name: Any) -> Entry:
        entry: Entry = vars(self)[name]
        return entry

    def __iter__(self) -> Iterator[str]:
        return iter(("A", "B"))

    def __len__(self) -> int:
        return 2
