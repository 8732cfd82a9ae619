"""The one family of exceptions."""

import re
from collections.abc import Callable, Iterable, Sequence
from difflib import get_close_matches
from typing import Self

# More than anyone mends in one go; the search for faults stops here.
MOST_FAULTS = 50
# A value quoted in a message leaves room on the line for the cause.
_LONGEST_QUOTE = 60


class FunicularError(ValueError):
    """Anything the package refuses: `cause` says why, `key` and `file` say where.

    Those are of the first fault. `faults` holds all that were found, and `print` gives a line for each.

    >>> import funicular as fn
    >>> try:
    ...     fn.Parabola(span=-20, rise="high")
    ... except fn.FunicularError as error:
    ...     print(error.key, [fault.key for fault in error.faults])
    span ['span', 'rise']
    """

    def __init__(self, cause: str, key: str = "", file: str = "") -> None:
        super().__init__(cause, key, file)
        self.cause, self.key, self.file = cause, key, file
        self._later: tuple[FunicularError, ...] = ()

    @property
    def faults(self) -> tuple["FunicularError", ...]:
        """Every fault that was found, each as an error of its own."""
        return (type(self)(self.cause, self.key, self.file), *self._later)

    def lines(self) -> list[str]:
        """One for each fault."""
        lines = [": ".join(filter(None, (fault.file, fault.key, fault.cause))) for fault in self.faults]
        if len(lines) >= MOST_FAULTS:
            lines.append(f"these are the first {MOST_FAULTS} faults; there may be more")
        return lines

    def __str__(self) -> str:
        return "\n".join(self.lines())

    def followed_by(self, errors: Iterable["FunicularError"]) -> Self:
        """This error's first fault, and then those of `errors`."""
        joined = type(self)(self.cause, self.key, self.file)
        later = tuple(fault for error in errors for fault in error.faults)
        joined._later = later[: MOST_FAULTS - 1]  # noqa: SLF001  (its own class)
        return joined

    def rekeyed(self, rename: Callable[[str], str]) -> Self:
        """The same faults, each under the key that `rename` makes of its own."""
        later = [fault.rekeyed(rename) for fault in self._later]
        return type(self)(self.cause, rename(self.key), self.file).followed_by(later)

    def reword(self, reworded: Callable[[str], str]) -> None:
        """Changes every cause in place, for an error that is on its way out to the user."""
        self.cause = reworded(self.cause)
        self.args = (self.cause, self.key, self.file)
        for fault in self._later:
            fault.reword(reworded)

    def within(self, outer: str) -> Self:
        """The same faults, seen from the table or list that holds them under the key `outer`."""

        def joined(key: str) -> str:
            if not key or not outer or key.startswith("["):
                return outer + key
            return f"{outer}.{key}"

        return self.rekeyed(joined)

    def in_file(self, file: object) -> Self:
        """The same faults, naming a file unless they name one already."""
        later = [fault.in_file(file) for fault in self._later]
        return type(self)(self.cause, self.key, self.file or str(file)).followed_by(later)

    def from_loads(self, keys: Sequence[str]) -> Self:
        """The same faults, naming where a load came from: the rows of a table are loads of their own."""

        def as_read(key: str) -> str:
            found = re.fullmatch(r"loads\[(\d+)\](.*)", key)
            if not found or int(found[1]) >= len(keys):
                return key
            source = keys[int(found[1])]
            is_row_of_table = ":" in source
            return source if is_row_of_table else source + found[2]

        return self.rekeyed(as_read)


class InputError(FunicularError):
    """The problem is wrongly stated, or a file cannot be read or written.

    >>> import funicular as fn
    >>> fn.Circle(span=-3, rise=1)
    Traceback (most recent call last):
    funicular.errors.InputError: span: it is -3; it must be greater than 0
    """


class NoSolutionError(FunicularError):
    """The problem is well stated, but no structure in equilibrium answers it.

    >>> import funicular as fn
    >>> fn.solve(fn.Cable(span=40, length=39, loads=[fn.DistributedLoad(down=2)]))
    Traceback (most recent call last):
    funicular.errors.NoSolutionError: cable.length: the chord is 40 m; length must exceed it
    """


def shown(value: object) -> str:
    """A user's value, short and on one line."""
    try:
        text = re.sub(r"\n\s*", " ", repr(value)[: 10 * _LONGEST_QUOTE])
    except Exception:  # An integer of thousands of digits has no repr, and a user's class may have a broken one.
        return f"this {type(value).__name__}"
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 3] + "..."


def as_word(value: object) -> str:
    """Text as it is, and anything else as it is shown."""
    return value if isinstance(value, str) else shown(value)


def nearest(word: object, known: Iterable[str]) -> str | None:
    """The known word that this one looks like a misspelling of."""
    spelling = {name.lower(): name for name in known}
    close = get_close_matches(as_word(word).lower(), spelling, n=1)
    return spelling[close[0]] if close else None


def suggestion(word: object, known: Iterable[str]) -> str:
    """What to write in place of an unknown word."""
    names = list(dict.fromkeys(known))
    if close := nearest(word, names):
        return f"did you mean {close!r}?"
    return "use one of " + ", ".join(names) if names else "there is none to choose from"
