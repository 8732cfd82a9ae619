"""Carrying on past a fault, so that one error can report them all."""

from collections.abc import Callable
from typing import Any, NoReturn

from funicular.errors import MOST_FAULTS, FunicularError, InputError, shown


class UnreadValueError(Exception):
    """A rule has come to a value whose fault is already known, and can go no further."""


class _Unread:
    """A value whose fault is already known. It counts as given; any use of it is an `UnreadValueError`."""

    def _refuse(self, *_: object, **__: object) -> NoReturn:
        raise UnreadValueError

    __bool__ = __float__ = __complex__ = __index__ = __format__ = __array__ = _refuse
    __eq__ = __ne__ = __lt__ = __le__ = __gt__ = __ge__ = __hash__ = _refuse
    __len__ = __iter__ = __getitem__ = __contains__ = _refuse
    __neg__ = __abs__ = __add__ = __sub__ = __mul__ = __truediv__ = __pow__ = _refuse
    __radd__ = __rsub__ = __rmul__ = __rtruediv__ = _refuse

    def __getattr__(self, name: str) -> NoReturn:
        # Python and numpy ask for special names to learn what an object is.
        raise AttributeError(name) if name.startswith("__") else UnreadValueError


UNREAD: Any = _Unread()
# The attribute of an error that holds the value as it would be with the advice taken.
_STAND_IN = "stand_in"


class Faults:
    """The faults of one list, table or file. It is `whole` while every part has a value, or a stand-in for one."""

    __slots__ = ("found", "whole")

    def __init__(self) -> None:
        self.found: list[FunicularError] = []
        self.whole = True

    @property
    def full(self) -> bool:
        return len(self.found) >= MOST_FAULTS

    def add(self, cause: str, key: str = "") -> None:
        self.found.append(InputError(cause, key))

    def attempt(self, key: str | int, check: Callable[[Any, Any], Any], value: Any, convert: Any = None) -> Any:
        """The checked value. Failing that the fault is kept, under a key or an index, and a stand-in is given."""
        result = UNREAD
        try:
            if value is not UNREAD:
                result = check(value, convert)
        except FunicularError as error:
            self.found.append(error.within(_as_key(key)))
            result = getattr(error, _STAND_IN, UNREAD)
        except Exception as error:  # A user's object may fail in any way when it is measured, compared or walked.
            self.add(f"{shown(value)} cannot be read here ({type(error).__name__})", _as_key(key))
        if result is UNREAD:
            self.whole = False
        return result

    def settle(self, value: Any = UNREAD) -> Any:
        """The value if nothing is wrong; otherwise one error for all the faults, with the value as its stand-in."""
        if not self.whole:
            value = UNREAD
        if not self.found:
            return value
        first, *later = (fault for error in self.found for fault in error.faults)
        error = first.followed_by(later)
        if value is not UNREAD:
            setattr(error, _STAND_IN, value)
        raise error from None


def _as_key(key: str | int) -> str:
    return f"[{key}]" if isinstance(key, int) else key
